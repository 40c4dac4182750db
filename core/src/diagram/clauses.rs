//! Puts an assertion into clauses, so that a range looks the same however it was written.

use crate::prelude::*;
use crate::prover::Prover;
use crate::term::{Head, Name, Op, Sort, Term};

/// A disjunction that would multiply out to more is kept whole.
const MOST_CLAUSES: usize = 12;
/// The most calls of predicates that are unfolded for one conjunct.
const MOST_UNFOLDINGS: u32 = 8;

/// For all values of the binders, one of the literals holds.
#[derive(Clone)]
pub(super) struct Clause {
    pub binders: Vec<Name>,
    pub literals: Vec<Term>,
}

pub(super) struct Splitter<'a> {
    prover: &'a Prover,
    taken: Vec<Name>,
    unfoldings: u32,
}

impl<'a> Splitter<'a> {
    /// Binders will be named apart from the free variables of `whole`.
    pub fn new(prover: &'a Prover, whole: &Term) -> Self {
        Splitter {
            prover,
            taken: whole.free_variables(),
            unfoldings: 0,
        }
    }

    /// The clauses of the term, or of its negation.
    pub fn clauses(&mut self, term: &Term, holds: bool) -> Vec<Clause> {
        self.split(term, holds).unwrap_or_else(|| {
            let literal = if holds { term.clone() } else { term.negated() };
            vec![Clause {
                binders: Vec::new(),
                literals: vec![through_slices(&literal)],
            }]
        })
    }

    pub fn fresh(&mut self, hint: &Name) -> Name {
        let is_taken = |name: &Name| self.taken.iter().any(|it| it.as_str() == name.as_str());
        let name = hint.variant(is_taken);
        self.taken.push(name.clone());
        name
    }

    fn split(&mut self, term: &Term, holds: bool) -> Option<Vec<Clause>> {
        match (term.view(), holds) {
            ((Head::Not, [operand]), _) => Some(self.clauses(operand, !holds)),
            ((Head::Op(op @ (Op::And | Op::Or | Op::Implies)), [left, right]), _) => {
                let mut left = self.clauses(left, holds != (*op == Op::Implies));
                let right = self.clauses(right, holds);
                if (*op == Op::And) != holds {
                    return either(&left, &right);
                }
                left.extend(right);
                Some(left)
            }
            ((Head::Op(Op::Iff), [left, right]), true) if term.contains(is_quantifier) => {
                let both = Term::binary(Op::And, left.implies(right), right.implies(left));
                let is_flat = !term.args().iter().any(|side| side.contains(is_equivalence));
                is_flat.then(|| self.clauses(&both, true))
            }
            ((Head::All(hint), [body]), true) | ((Head::Exists(hint), [body]), false) => {
                let name = self.fresh(&hint.0);
                let mut clauses = self.clauses(&body.open(&Term::var(&name)), holds);
                for clause in &mut clauses {
                    clause.binders.insert(0, name.clone());
                }
                Some(clauses)
            }
            ((Head::Call(name), args), _) => {
                let is_plain = name.sort() == Sort::Bool && !self.prover.is_recursive(name);
                let definition = self.prover.definitions().get(name)?;
                self.unfoldings += 1;
                (is_plain && speaks_of_arrays(term) && self.unfoldings <= MOST_UNFOLDINGS)
                    .then(|| self.clauses(&definition.unfold(args), holds))
            }
            _ => None,
        }
    }
}

/// Whether it depends on the entries of an array, and not only on its length.
pub(super) fn speaks_of_arrays(term: &Term) -> bool {
    term.contains(|part| {
        *part.head() != Head::Length && part.args().iter().any(|arg| arg.sort().is_array())
    })
}

fn is_quantifier(term: &Term) -> bool {
    matches!(term.head(), Head::All(_) | Head::Exists(_))
}

fn is_equivalence(term: &Term) -> bool {
    *term.head() == Head::Op(Op::Iff)
}

fn either(left: &[Clause], right: &[Clause]) -> Option<Vec<Clause>> {
    let mut clauses = Vec::new();
    for one in left {
        for other in right {
            clauses.push(Clause {
                binders: [&one.binders[..], &other.binders].concat(),
                literals: [&one.literals[..], &other.literals].concat(),
            });
        }
    }
    (clauses.len() <= MOST_CLAUSES).then_some(clauses)
}

/// Reads the entries and the length of a slice from the array that it was cut out of.
fn through_slices(term: &Term) -> Term {
    let term = term.map_args(through_slices);
    let table = term.args().first().map(Term::view);
    match (term.view(), table) {
        ((Head::Select, [_, index]), Some((Head::Table(_), [_, body]))) => body.open(index),
        ((Head::Length, _), Some((Head::Table(_), [length, _]))) => length.clone(),
        _ => term,
    }
}
