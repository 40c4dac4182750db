//! Removes what SMT-LIB lacks: lambdas, functions as arguments, `CASE`, `^`, folds and tables.
//!
//! A function that is not recursive is replaced by its body. A recursive one gets a copy for each
//! choice of the functions that are passed to it.

use super::{TOO_MUCH_WORK, spelled_out};
use crate::budget::Budget;
use crate::prelude::*;
use crate::prover::Prover;
use crate::term::{Aggregate, Definition, Definitions, Head, Name, Op, Sort, Substitution, Term};

const MOST_COPIES: usize = 200;
const GREATEST_DEPTH: u32 = 600;
const LARGEST_SIZE: u64 = 200_000;
/// A power with a numeral up to this as its exponent is written as a product.
const LARGEST_EXPONENT: u8 = 16;

pub(super) struct FirstOrder<'a> {
    prover: Prover,
    budget: &'a Budget<'a>,
    /// The new functions, by the term that each stands for, over its parameters.
    names: Map<Term, Name>,
    /// The copies whose bodies are yet to be lowered.
    pending: Vec<Definition>,
    finished: Definitions,
    symbols: u32,
    steps: u64,
}

impl<'a> FirstOrder<'a> {
    pub fn new(definitions: &Definitions, budget: &'a Budget<'a>) -> Self {
        FirstOrder {
            prover: Prover::new(definitions),
            budget,
            names: Map::new(),
            pending: Vec::new(),
            finished: Definitions::default(),
            symbols: 0,
            steps: 0,
        }
    }

    /// An equal term whose calls are to the functions that `finish` returns.
    pub fn lower(&mut self, term: &Term) -> Result<Term, String> {
        self.steps = 0;
        let lowered = self.lower_at(term, 0)?;
        let is_paid = self.budget.spend(4 * (self.steps + lowered.size())).is_ok();
        is_paid
            .then_some(lowered)
            .ok_or_else(|| TOO_MUCH_WORK.into())
    }

    pub fn finish(mut self) -> Result<Definitions, String> {
        while let Some(mut definition) = self.pending.pop() {
            definition.body = self.lower(&definition.body)?;
            self.finished.insert(definition);
        }
        Ok(self.finished)
    }

    /// A variable that nothing else is called.
    pub fn symbol(&mut self, hint: &Name) -> Name {
        self.symbols += 1;
        hint.respelt(&format!("{hint}.{}", self.symbols))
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
                let (is_zero, predecessor) = spelled_out::countdown(subject);
                let successor = successor.open(&predecessor);
                self.lower_at(&Term::conditional(is_zero, zero.clone(), successor), depth)
            }
            (Head::Op(Op::Pow), [base, exponent]) => {
                let small = exponent.as_num().and_then(|value| u8::try_from(value).ok());
                match small.filter(|times| *times <= LARGEST_EXPONENT || base.as_num().is_some()) {
                    Some(times) => {
                        let factors = vec![self.lower_at(base, depth)?; times.into()];
                        Ok(Term::chain(Op::Mul, factors).unwrap_or_else(Term::one))
                    }
                    None => {
                        let lowered = self.lower_parts(term, depth)?;
                        let name = match base.is_over_naturals() && exponent.is_over_naturals() {
                            true => Name::new("^"),
                            false => Name::of("^.int", Sort::Int),
                        };
                        self.finished.insert(spelled_out::power(name.clone()));
                        Ok(Term::call(&name, lowered.args().to_vec()))
                    }
                }
            }
            (Head::Permutation, [first, second]) => {
                let indices = ["k", "j"].map(|text| self.symbol(&Name::of(text, Sort::Int)));
                self.lower_at(&spelled_out::permutation(first, second, indices), depth)
            }
            _ => {
                let lowered = self.lower_parts(term, depth)?;
                Ok(self.spell_out(lowered))
            }
        }
    }

    fn lower_parts(&mut self, term: &Term, depth: u32) -> Result<Term, String> {
        let mut parts = Vec::new();
        for (position, part) in term.args().iter().enumerate() {
            parts.push(match term.head().binder(position) {
                Some(hint) => {
                    // The index of a table or a fold is any integer that is asked for.
                    let sort = if position == 0 {
                        hint.sort()
                    } else {
                        Sort::Int
                    };
                    let name = self.symbol(&hint.with_sort(sort));
                    self.lower_at(&part.open(&Term::var(&name)), depth)?
                        .close(&name)
                }
                None => self.lower_at(part, depth)?,
            });
        }
        Ok(term.with_args(parts))
    }

    /// Lowers the root of a term whose parts are lowered.
    fn spell_out(&mut self, term: Term) -> Term {
        match term.view() {
            (Head::Select, [array, index]) => spelled_out::entry(array, index),
            (Head::Op(Op::Eq), sides @ [left, right])
                if sides.iter().any(spelled_out::is_tabulated) =>
            {
                spelled_out::same_arrays(left, right, &self.symbol(&Name::of("k", Sort::Int)))
            }
            (Head::Fold(aggregate, _), [low, high, body]) => {
                // Folds that differ only in their variables share one function.
                let captured = body.free_variables();
                let parameter = |(place, name): (usize, &Name)| {
                    (
                        name.clone(),
                        Term::var(&name.respelt(&format!("a:{place}"))),
                    )
                };
                let renaming: Substitution = captured.iter().enumerate().map(parameter).collect();
                let body = body.substitute(&renaming);
                let key = term.with_args(vec![Term::zero(), Term::zero(), body.clone()]);
                let word = match aggregate {
                    Aggregate::Sum => "sum",
                    Aggregate::Product => "product",
                    Aggregate::Max => "max",
                    Aggregate::Min => "min",
                };
                let fresh = Name::of(&format!("{word}.{}", self.names.len() + 1), Sort::Int);
                let name = self.names.entry(key).or_insert(fresh).clone();
                self.finished
                    .insert(spelled_out::fold(name.clone(), *aggregate, &body));
                let bounds = [low.clone(), high.clone()].into_iter();
                Term::call(
                    &name,
                    bounds.chain(captured.iter().map(Term::var)).collect(),
                )
            }
            _ => spelled_out::euclidean(term),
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
        if name.sort().is_array() {
            return Err(format!(
                "The function {name} is recursive and gives an array, which SMT-LIB cannot express."
            ));
        }
        // The copy takes the values that are passed, and those that the functions passed mention.
        let (mut parameters, mut passed, mut general) = (Vec::new(), Vec::new(), Vec::new());
        for (place, argument) in arguments.iter().enumerate() {
            let mut abstracted = |value: Term| {
                let declared = definition.parameters.get(place);
                // Numbers are passed as declared. Anything else gets a copy for its own sort.
                let sort = (declared.map(Name::sort))
                    .filter(|sort| sort.is_number() && value.sort().is_number())
                    .unwrap_or(value.sort());
                let hint = declared.map_or("a", Name::as_str);
                parameters.push(Name::of(&format!("{hint}:{}", passed.len()), sort));
                passed.push(value);
                Term::var(&parameters[parameters.len() - 1])
            };
            general.push(if self.is_function(argument, 0) {
                let captured = argument.free_variables().into_iter();
                let renaming = captured.map(|name| (name.clone(), abstracted(Term::var(&name))));
                argument.substitute(&renaming.collect())
            } else {
                abstracted(self.lower_at(argument, depth)?)
            });
        }
        let key = Term::call(name, general.clone());
        if !self.names.contains_key(&key) {
            if self.names.len() >= MOST_COPIES {
                return Err(format!("The function {name} is passed ever new functions."));
            }
            let is_taken = |new: &Name| self.names.values().any(|old| old.as_str() == new.as_str());
            let is_predicate = definition.is_predicate || name.sort() == Sort::Bool;
            let sort = match is_predicate {
                true => Sort::Bool,
                false if name.sort() == Sort::Nat => Sort::Nat,
                false => Sort::Int,
            };
            let copy = name.with_sort(sort).variant(is_taken);
            self.names.insert(key.clone(), copy.clone());
            self.pending.push(Definition {
                name: copy,
                parameters,
                body: body(&general),
                is_predicate,
            });
        }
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
