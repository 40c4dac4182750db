//! The integer variables that a query's facts plainly keep from being negative.
//!
//! They are encoded as naturals, of which the arithmetic knows much more.

use super::query::Query;
use crate::arithmetic::{Integer, Polynomial};
use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use crate::term::{Name, Op, Sort, Term};

const LARGEST_FACT: u64 = 40;
/// How long a chain such as `0 <= i`, `i < j`, `j < n` is followed.
const MOST_ROUNDS: usize = 6;

impl Query<'_> {
    pub fn natural_variables(&self, budget: &Budget) -> Result<Set<Name>, Exhausted> {
        let mut slacks = Vec::new();
        let is_relevant = |term: &Term| !term.is_over_naturals() && term.size() <= LARGEST_FACT;
        for (term, holds) in self.facts.iter().filter(|fact| is_relevant(&fact.0)) {
            budget.spend(term.size())?;
            slacks.extend(slacks_of(term, *holds));
        }
        for (name, term) in &self.bindings {
            if name.sort() == Sort::Int && term.size() <= LARGEST_FACT {
                budget.spend(term.size())?;
                slacks.extend(slacks_of(&Term::var(name).equals(term), true));
            }
        }
        let mut naturals = Set::new();
        for _ in 0..MOST_ROUNDS {
            budget.spend(slacks.len() as u64)?;
            let known = naturals.len();
            for slack in &slacks {
                naturals.extend(bounded_below(slack, &naturals));
            }
            if naturals.len() == known {
                break;
            }
        }
        Ok(naturals)
    }
}

/// Polynomials that are at least 0 if the comparison has this truth value.
fn slacks_of(term: &Term, holds: bool) -> Vec<Polynomial> {
    let Some((op, left, right)) = term.as_binary().filter(|found| found.0.is_relation()) else {
        return Vec::new();
    };
    let excess = &Polynomial::from_term(left) - &Polynomial::from_term(right);
    match if holds { Some(op) } else { op.negated() } {
        Some(Op::Ge) => vec![excess],
        Some(Op::Gt) => vec![excess.plus(-1)],
        Some(Op::Le) => vec![-&excess],
        Some(Op::Lt) => vec![(-&excess).plus(-1)],
        Some(Op::Eq) => vec![-&excess, excess],
        _ => Vec::new(),
    }
}

/// The `x` of `c * x - naturals + d >= 0`, where `d < c`.
fn bounded_below(slack: &Polynomial, naturals: &Set<Name>) -> Option<Name> {
    let (above, below) = slack.sides();
    let [(monomial, factor)] = above.varying() else {
        return None;
    };
    let name = monomial.as_atom()?.as_var()?;
    let is_natural = |atom: &Term| {
        atom.sort() == Sort::Nat || atom.as_var().is_some_and(|name| naturals.contains(name))
    };
    let is_non_negative = |(monomial, _): &(crate::arithmetic::Monomial, Integer)| {
        (monomial.powers()).all(|(atom, times)| times % 2 == 0 || is_natural(atom))
    };
    (above.constant_part() < *factor && below.varying().iter().all(is_non_negative))
        .then(|| name.clone())
}
