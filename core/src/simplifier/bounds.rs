//! The rewrites of a conjunction that rest on what its other conjuncts imply.

use super::{Reason, Simplifier, without};
use crate::prelude::*;
use crate::prover::Law;
use crate::term::{Head, Op, Term};

impl Simplifier<'_> {
    /// Drops each conjunct that the rest imply, the earliest first: guards come before what they guard.
    pub(super) fn drop_implied(&mut self, conjuncts: &mut Vec<Term>) {
        let mut place = 0;
        while place < conjuncts.len() {
            let rest = without(conjuncts, place);
            if may_follow(&conjuncts[place], &rest) && self.implies(&rest, &conjuncts[place]) {
                let before = Term::conjunction(core::mem::replace(conjuncts, rest));
                let reason = Reason::Arithmetic("A conjunct that the rest imply is dropped");
                self.rewrite(
                    reason,
                    &before,
                    Term::conjunction(conjuncts.iter().cloned()),
                );
            } else {
                place += 1;
            }
        }
    }

    /// Turns the last bound that another one meets into an equation, and says whether there was one.
    pub(super) fn meet_bounds(&mut self, conjuncts: &mut [Term]) -> bool {
        for place in (0..conjuncts.len()).rev() {
            let Some(equation) = tightest(&conjuncts[place]) else {
                continue;
            };
            let variables = conjuncts[place].free_variables();
            let mut partners = without(conjuncts, place);
            partners.retain(|other| {
                matches!(other.as_binary(), Some((op, ..)) if op.is_relation() && op != Op::Eq)
                    && variables.iter().any(|name| other.mentions(name))
            });
            if partners.is_empty() {
                continue;
            }
            partners.push(conjuncts[place].clone());
            if self.implies(&partners, &equation) {
                let is_strict =
                    |bound: &Term| matches!(bound.as_binary(), Some((Op::Lt | Op::Gt, ..)));
                let law = if partners.iter().any(is_strict) {
                    Law::BoundsMeet
                } else {
                    Law::Antisymmetry
                };
                let equation = self.normal_form(&equation);
                conjuncts[place] =
                    self.rewrite(Reason::Law(law), &Term::conjunction(partners), equation);
                return true;
            }
        }
        false
    }

    /// Rewrites `x - 1 = v` as `x = 1 + v`, and the like, where the subtraction is exact.
    pub(super) fn move_subtrahends(&mut self, conjuncts: &mut [Term]) {
        for place in 0..conjuncts.len() {
            let conjunct = conjuncts[place].clone();
            let Some((op, left, right)) = conjunct.as_binary().filter(|(op, ..)| op.is_relation())
            else {
                continue;
            };
            let (op, difference, other) = match op.mirrored() {
                _ if is_difference(left) => (op, left, right),
                Some(mirrored) if is_difference(right) && left.as_integer().is_some() => {
                    (mirrored, right, left)
                }
                _ => continue,
            };
            let never_stops = *difference.head() == Head::Op(Op::Sub);
            let (op, other) = match op {
                Op::Lt if *other == Term::one() => (Op::Le, Term::zero()),
                Op::Lt if never_stops && *other == Term::zero() => (Op::Le, Term::integer(-1)),
                _ => (op, other.clone()),
            };
            let (minuend, subtrahend) = (&difference.args()[0], &difference.args()[1]);
            let is_exact = Term::binary(Op::Ge, minuend.clone(), subtrahend.clone());
            if never_stops
                || matches!(op, Op::Le | Op::Gt)
                || self.implies(conjuncts, &is_exact)
                    && self.is_reversible(conjuncts, place, &is_exact, op)
            {
                // Constants stay unfolded so that they can be seen to grow, which a negative one does not.
                let sum = match (subtrahend.as_integer(), other.as_integer()) {
                    (Some(moved), Some(kept)) if other.as_negation().is_some() => {
                        Term::integer(moved + kept)
                    }
                    _ => self.normal_form(&Term::binary(Op::Add, subtrahend.clone(), other)),
                };
                let reason = Reason::Arithmetic("What is subtracted moves to the other side");
                conjuncts[place] =
                    self.rewrite(reason, &conjunct, Term::binary(op, minuend.clone(), sum));
            }
        }
    }

    /// Whether the subtraction is still known to be exact once the conjunct has been rewritten.
    fn is_reversible(&self, conjuncts: &[Term], place: usize, is_exact: &Term, op: Op) -> bool {
        matches!(op, Op::Eq | Op::Ge) || self.implies(&without(conjuncts, place), is_exact)
    }
}

fn is_difference(term: &Term) -> bool {
    matches!(term.head(), Head::Op(Op::Monus | Op::Sub)) && term.as_negation().is_none()
}

/// The equation that holds when a bound is only just met. `x <= 0` is as plain as its equation.
fn tightest(bound: &Term) -> Option<Term> {
    let (op, left, right) = bound.as_binary()?;
    let next = |term: &Term| Term::binary(Op::Add, term.clone(), Term::one());
    let (left, right) = match op {
        Op::Le if *right == Term::zero() => return None,
        Op::Le | Op::Ge => (left.clone(), right.clone()),
        Op::Lt => (next(left), right.clone()),
        Op::Gt => (left.clone(), next(right)),
        _ => return None,
    };
    Some(Term::binary(Op::Eq, left, right))
}

/// Saves the prover a question: an equation hardly follows from conjuncts that lack one of its variables.
fn may_follow(conjunct: &Term, rest: &[Term]) -> bool {
    match conjunct.as_binary() {
        Some((Op::Eq, left, right)) if left != right => (conjunct.free_variables().iter())
            .all(|name| rest.iter().any(|other| other.mentions(name))),
        _ => true,
    }
}
