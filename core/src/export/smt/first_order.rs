//! Removes what SMT-LIB lacks: lambdas, functions as arguments, `CASE` and `^`.
//!
//! A function that is not recursive is replaced by its body. A recursive one gets a copy for each
//! choice of the functions that are passed to it.

use crate::prelude::*;
use crate::prover::Prover;
use crate::term::{Definition, Definitions, Head, Name, Op, Term};

const MOST_COPIES: usize = 200;
const GREATEST_DEPTH: u32 = 600;
const LARGEST_SIZE: u64 = 200_000;
/// A power with a numeral up to this as its exponent is written as a product.
const LARGEST_EXPONENT: u8 = 16;
/// The name of the function that stands for `^`.
const POWER: &str = "^";

pub(super) struct FirstOrder {
    prover: Prover,
    /// The copies, by the call that each stands for, over its parameters.
    names: Map<Term, Name>,
    /// Their bodies are yet to be lowered.
    pending: Vec<Definition>,
    symbols: u32,
    steps: u64,
}

impl FirstOrder {
    pub fn new(definitions: &Definitions) -> FirstOrder {
        let (base, exponent) = (Name::new("a"), Name::new("n"));
        let [a, n] = [&base, &exponent].map(Term::var);
        let fewer = Term::binary(Op::Monus, n.clone(), Term::one());
        let rest = Term::call(&POWER.into(), vec![a.clone(), fewer]);
        let mut definitions = definitions.clone();
        definitions.insert(Definition {
            name: POWER.into(),
            parameters: vec![base, exponent],
            body: Term::conditional(
                Term::binary(Op::Eq, n, Term::zero()),
                Term::one(),
                Term::binary(Op::Mul, a, rest),
            ),
            is_predicate: false,
        });
        FirstOrder {
            prover: Prover::new(&definitions),
            names: Map::new(),
            pending: Vec::new(),
            symbols: 0,
            steps: 0,
        }
    }

    /// An equal term whose calls are to the functions that `finish` returns.
    pub fn lower(&mut self, term: &Term) -> Result<Term, String> {
        self.steps = 0;
        self.lower_at(term, 0)
    }

    pub fn finish(mut self) -> Result<Definitions, String> {
        let mut definitions = Definitions::default();
        while let Some(mut definition) = self.pending.pop() {
            definition.body = self.lower(&definition.body)?;
            definitions.insert(definition);
        }
        Ok(definitions)
    }

    /// A variable that nothing else is called.
    pub fn symbol(&mut self, hint: &Name) -> Name {
        self.symbols += 1;
        Name::new(&format!("{hint}.{}", self.symbols))
    }

    fn lower_at(&mut self, term: &Term, depth: u32) -> Result<Term, String> {
        self.steps += 1;
        let lowered = if depth < GREATEST_DEPTH && self.steps < LARGEST_SIZE {
            Some(self.lower_root(term, depth + 1)?)
        } else {
            None
        };
        (lowered.filter(|lowered| lowered.size() < LARGEST_SIZE))
            .ok_or_else(|| "An expression is too large to write out.".into())
    }

    fn lower_root(&mut self, term: &Term, depth: u32) -> Result<Term, String> {
        let (function, extra) = term.spine();
        if let Some(reduct) = term.beta_reduct() {
            return self.lower_at(&reduct, depth);
        }
        match function.view() {
            (Head::Call(name), own) => self.call(name, &[own, &extra].concat(), depth),
            _ if !extra.is_empty() || matches!(term.head(), Head::Lambda(_)) => {
                Err("A function is used as a value in a way that SMT-LIB cannot express.".into())
            }
            (Head::Case(_), [subject, zero, successor]) => {
                let is_zero = Term::binary(Op::Eq, subject.clone(), Term::zero());
                let successor =
                    successor.open(&Term::binary(Op::Monus, subject.clone(), Term::one()));
                self.lower_at(&Term::conditional(is_zero, zero.clone(), successor), depth)
            }
            (Head::Op(Op::Pow), [base, exponent]) => {
                let small = exponent.as_num().and_then(|value| u8::try_from(value).ok());
                match small.filter(|times| *times <= LARGEST_EXPONENT || base.as_num().is_some()) {
                    Some(times) => {
                        let factors = vec![self.lower_at(base, depth)?; times.into()];
                        Ok(Term::chain(Op::Mul, factors).unwrap_or_else(Term::one))
                    }
                    None => self.call(&POWER.into(), term.args(), depth),
                }
            }
            (Head::All(hint) | Head::Exists(hint), [body]) => {
                let name = self.symbol(&hint.0);
                let body = self.lower_at(&body.open(&Term::var(&name)), depth)?;
                Ok(term.with_args(vec![body.close(&name)]))
            }
            (_, parts) => {
                let parts = parts.iter().map(|part| self.lower_at(part, depth));
                Ok(term.with_args(parts.collect::<Result<_, _>>()?))
            }
        }
    }

    fn call(&mut self, name: &Name, arguments: &[Term], depth: u32) -> Result<Term, String> {
        let definition = (self.prover.definitions().get(name).cloned())
            .filter(|_| !self.prover.untrusted().contains(name))
            .ok_or_else(|| format!("The function {name} was not shown to terminate."))?;
        let body = |arguments: &[Term]| {
            let (own, extra) = arguments.split_at(definition.parameters.len());
            definition.unfold(own).applied_to(extra)
        };
        if !self.prover.is_recursive(name) {
            return self.lower_at(&body(arguments), depth);
        }
        // The copy takes the numbers that are passed, and those that the functions passed mention.
        let (mut parameters, mut passed, mut general) = (Vec::new(), Vec::new(), Vec::new());
        for (place, argument) in arguments.iter().enumerate() {
            let mut abstracted = |value: &Term| {
                let hint = definition.parameters.get(place).map_or("a", Name::as_str);
                parameters.push(Name::new(&format!("{hint}:{}", passed.len())));
                passed.push(value.clone());
                Term::var(&parameters[parameters.len() - 1])
            };
            general.push(if self.is_function(argument, 0) {
                let captured = argument.free_variables().into_iter();
                let renaming = captured.map(|name| (name.clone(), abstracted(&Term::var(&name))));
                argument.substitute(&renaming.collect())
            } else {
                abstracted(argument)
            });
        }
        let key = Term::call(name, general.clone());
        if !self.names.contains_key(&key) {
            if self.names.len() >= MOST_COPIES {
                return Err(format!("The function {name} is passed ever new functions."));
            }
            let copy = name.variant(|taken| self.names.values().any(|other| other == taken));
            self.names.insert(key.clone(), copy.clone());
            self.pending.push(Definition {
                name: copy,
                parameters,
                body: body(&general),
                is_predicate: definition.is_predicate,
            });
        }
        let passed = passed.iter().map(|value| self.lower_at(value, depth));
        let passed = passed.collect::<Result<_, _>>()?;
        Ok(Term::call(&self.names[&key], passed))
    }

    fn is_function(&self, term: &Term, unfoldings: u32) -> bool {
        let (function, extra) = term.spine();
        match (function.view(), term.beta_reduct()) {
            _ if unfoldings > 16 => false,
            (_, Some(reduct)) => self.is_function(&reduct, unfoldings + 1),
            ((Head::Lambda(_), _), _) => true,
            ((Head::If | Head::Case(_), [_, first, _]), _) => self.is_function(first, unfoldings),
            ((Head::Call(name), own), _) => {
                self.prover.definitions().get(name).is_some_and(|found| {
                    self.is_function(&found.unfold(own).applied_to(&extra), unfoldings + 1)
                })
            }
            _ => false,
        }
    }
}
