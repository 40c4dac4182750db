//! The leaves of a proof: the arithmetic, given what the lemmas and the laws say of the case.

use super::instances::MOST_CALLS;
use super::lemmas::{facts, links};
use super::sequent::{Sequent, calls};
use crate::budget::Budget;
use crate::prelude::*;
use crate::prover::slicing::is_nonlinear;
use crate::prover::{Answer, Effort, Prover, Technique};
use crate::term::Term;

/// How a technique says that it needed the lemmas.
pub(super) const LEMMAS: &str = "the lemmas";

/// Gives each attempt on each conjunct of the goal at most `steps`. The `unfoldings` are equations
/// for calls that the statement had before it was simplified. The caller vouches that every
/// function in it terminates.
pub(super) fn by_arithmetic(
    prover: &Prover,
    statement: &Term,
    unfoldings: &[Term],
    steps: u64,
    budget: &Budget,
) -> Answer {
    let Sequent { hypotheses, goal } = Sequent::of(statement);
    let mut present = calls(statement);
    present.truncate(MOST_CALLS);
    // Most facts only distract, so they come in by stages.
    let (hard, mut plain): (Vec<_>, Vec<_>) =
        (facts(prover, &present).into_iter()).partition(|fact| fact.contains(is_nonlinear));
    for unfolding in unfoldings {
        let links = links(prover, &unfolding.args()[0], &present);
        plain.extend((!links.is_empty()).then(|| unfolding.clone()));
        plain.extend(links);
    }
    let stages = [Vec::new(), plain, hard];
    let mut technique = Technique::linear();
    'conjuncts: for conjunct in goal.conjuncts() {
        let mut known = hypotheses.clone();
        for (place, stage) in stages.iter().enumerate() {
            if place > 0 && stage.is_empty() {
                continue;
            }
            known.extend_from_slice(stage);
            let share = budget.share(steps.min(budget.left() / 3));
            match prover.attempt(&known, &conjunct, Effort::Algebra, &share) {
                Ok(Answer::Valid(found)) => {
                    technique = technique.and(found);
                    if place > 0 {
                        technique = technique.and(Technique::new(LEMMAS));
                    }
                    continue 'conjuncts;
                }
                Ok(invalid @ Answer::Invalid(_)) => return invalid,
                Ok(Answer::Open) | Err(_) => {}
            }
        }
        return Answer::Open;
    }
    Answer::Valid(technique)
}
