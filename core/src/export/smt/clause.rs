//! Horn clauses, and functions as predicates over their arguments and result.

use super::text::{self, Writer};
use crate::prelude::*;
use crate::term::{Definition, Head, Name, Op, Term};

/// The most clauses for one function.
const MOST_PATHS: usize = 1_000;

#[derive(Clone)]
pub(super) struct Atom {
    pub predicate: String,
    pub arguments: Vec<Term>,
}

/// Without a head, a clause says that its body is impossible.
#[derive(Clone, Default)]
pub(super) struct Clause {
    pub atoms: Vec<Atom>,
    pub constraints: Vec<Term>,
    pub head: Option<Atom>,
}

/// Replaces calls by variables that an atom relates to the arguments.
#[derive(Default)]
pub(super) struct Relations {
    variables: u32,
}

impl Clause {
    pub fn write(&self, writer: &Writer) -> String {
        let atoms = self.atoms.iter().chain(&self.head);
        let terms = atoms
            .flat_map(|atom| &atom.arguments)
            .chain(&self.constraints);
        let names: Set<Name> = terms.flat_map(Term::free_variables).collect();
        let mut names = Vec::from_iter(names);
        if names.is_empty() {
            names.push(Name::new("unused"));
        }
        let write = |atom: &Atom| {
            let arguments = atom
                .arguments
                .iter()
                .map(|argument| writer.number(argument));
            text::application(atom.predicate.clone(), arguments.collect())
        };
        let mut body: Vec<String> = self.atoms.iter().map(write).collect();
        body.extend(names.iter().map(text::is_natural));
        body.extend(self.constraints.iter().map(|term| writer.formula(term)));
        let (binders, body) = (text::binders(&names), text::conjunction(body));
        let head = self.head.as_ref().map_or("false".into(), write);
        format!("(assert (forall {binders}\n  (=> {body}\n      {head})))")
    }
}

impl Relations {
    /// One clause for each way through the body, so that a call is needed only where it is made.
    pub fn define(&mut self, definition: &Definition) -> Result<Vec<Clause>, String> {
        let mut clauses = Vec::new();
        let result = self.variable();
        let value = if definition.is_predicate {
            Term::conditional(definition.body.clone(), Term::one(), Term::zero())
        } else {
            definition.body.clone()
        };
        let arguments = definition.parameters.iter().map(Term::var);
        let head = Atom {
            predicate: relation(&definition.name),
            arguments: arguments.chain([result.clone()]).collect(),
        };
        let mut pending = vec![vec![Term::binary(Op::Eq, result, value)]];
        while let Some(constraints) = pending.pop() {
            if clauses.len() + pending.len() > MOST_PATHS {
                return Err(format!(
                    "The function {} has too many cases.",
                    definition.name
                ));
            }
            let Some((choice, [condition, then, otherwise])) =
                constraints.iter().find_map(lazy_choice)
            else {
                clauses.push(self.without_calls(Clause {
                    atoms: Vec::new(),
                    constraints,
                    head: Some(head.clone()),
                }));
                continue;
            };
            for (guard, branch) in [(condition.negated(), otherwise), (condition, then)] {
                let taken =
                    |term: &Term| term.replace(|part| (*part == choice).then(|| branch.clone()));
                pending.push(
                    [guard]
                        .into_iter()
                        .chain(constraints.iter().map(taken))
                        .collect(),
                );
            }
        }
        Ok(clauses)
    }

    /// Every function is total, so a call can be made whether or not its result is used.
    pub fn without_calls(&mut self, mut clause: Clause) -> Clause {
        let mut results = Map::new();
        for constraint in core::mem::take(&mut clause.constraints) {
            let constraint = self.extract(&constraint, &mut results, &mut clause);
            clause.constraints.push(constraint);
        }
        clause
    }

    fn extract(&mut self, term: &Term, results: &mut Map<Term, Term>, clause: &mut Clause) -> Term {
        let term = term.map_args(|part| self.extract(part, results, clause));
        if let Some((op @ (Op::Div | Op::Mod), dividend, divisor)) = term.as_binary()
            && divisor.as_num().is_none_or(|numeral| numeral.is_zero())
            && !term.has_loose_variables()
        {
            let [quotient, remainder] = self.divide(dividend, divisor, clause);
            return if op == Op::Div { quotient } else { remainder };
        }
        let (Head::Call(name), false) = (term.head(), term.has_loose_variables()) else {
            return term;
        };
        let result = results.entry(term.clone()).or_insert_with(|| {
            let mut arguments = Vec::new();
            for argument in term.args() {
                arguments.push(self.variable());
                let passed = arguments[arguments.len() - 1].clone();
                clause
                    .constraints
                    .push(Term::binary(Op::Eq, passed, argument.clone()));
            }
            let result = self.variable();
            arguments.push(result.clone());
            clause.atoms.push(Atom {
                predicate: relation(name),
                arguments,
            });
            result
        });
        result.clone()
    }

    /// Horn solvers know `div` and `mod` by numerals only, so any other division is spelled out.
    fn divide(&mut self, dividend: &Term, divisor: &Term, clause: &mut Clause) -> [Term; 2] {
        let [quotient, remainder] = [self.variable(), self.variable()];
        let multiple = Term::binary(Op::Mul, divisor.clone(), quotient.clone());
        let whole = Term::binary(Op::Add, multiple, remainder.clone());
        let is_zero = |term: &Term| Term::binary(Op::Eq, term.clone(), Term::zero());
        let is_less = Term::binary(Op::Lt, remainder.clone(), divisor.clone());
        clause.constraints.extend([
            Term::binary(Op::Eq, dividend.clone(), whole),
            Term::conditional(is_zero(divisor), is_zero(&quotient), is_less),
        ]);
        [quotient, remainder]
    }

    fn variable(&mut self) -> Term {
        self.variables += 1;
        Term::var(&Name::new(&format!(".{}", self.variables)))
    }
}

/// The outermost subterm that makes a call only on some condition, with that condition and its
/// values where the condition holds and where it does not.
fn lazy_choice(term: &Term) -> Option<(Term, [Term; 3])> {
    let calls = |part: &Term| part.contains(|inner| matches!(inner.head(), Head::Call(_)));
    let [yes, no] = [true, false].map(Term::truth);
    let parts = match term.view() {
        _ if is_quantifier(term) => return None,
        (Head::If, [condition, then, otherwise]) => Some([condition, then, otherwise]),
        (Head::Op(Op::And), [left, right]) => Some([left, right, &no]),
        (Head::Op(Op::Or), [left, right]) => Some([left, &yes, right]),
        (Head::Op(Op::Implies), [left, right]) => Some([left, right, &yes]),
        _ => None,
    };
    match parts.filter(|[_, then, otherwise]| calls(then) || calls(otherwise)) {
        Some(parts) => Some((term.clone(), parts.map(Term::clone))),
        None => term.args().iter().find_map(lazy_choice),
    }
}

pub(super) fn is_quantifier(term: &Term) -> bool {
    matches!(term.head(), Head::All(_) | Head::Exists(_))
}

pub(super) fn relation(function: &Name) -> String {
    text::symbol("graph.", function)
}
