//! Proof by distillation and by induction.
//!
//! Distillation proves what unfolding alone can. Beyond that comes well-founded induction, with
//! lemmas about the user's functions, and with the arithmetic for what is left of each case.

mod distillation;
mod instances;
mod laws;
mod leaves;
mod lemmas;
mod samples;
mod schemes;
mod search;
mod sequent;
mod study;
#[cfg(test)]
mod tests;
mod witnesses;

pub(crate) use laws::Law;
pub(crate) use lemmas::{Lemma, Lemmas, closed_forms, facts};
pub(crate) use search::Proof;
pub(crate) use study::{Studies, study};

use super::{Prover, Technique};
use crate::budget::Budget;
use crate::distiller::{Level, Process, is_unwieldy, text};
use crate::prelude::*;
use crate::report::plain;
use crate::term::Term;
use distillation::by_distillation;
use search::Induction;
use sequent::implication;

/// The most steps for distilling a statement at level 1 and at level 2.
const LEVELS: [(Level, u64); 2] = [(Level::One, 40_000), (Level::Two, 150_000)];

/// Proves what the arithmetic alone has left open.
pub(crate) fn prove(
    prover: &Prover,
    hypotheses: &[Term],
    goal: &Term,
    budget: &Budget,
) -> Option<Technique> {
    let statement = implication(hypotheses, goal);
    if !is_admissible(prover, &statement)
        || samples::refute(&statement, prover.definitions(), budget).is_some()
    {
        return None;
    }
    if distil(prover, &statement, &LEVELS[..1], budget).is_some() {
        return Some(Technique::new("distillation"));
    }
    study(prover, &statement);
    let proof = Induction::new(prover, budget).prove(&statement)?;
    Some(Technique::new(
        &match (&proof.induction, proof.witnesses.is_empty()) {
            (Some(scheme), _) => format!("induction {}", plain(&text(scheme)).replace('`', "")),
            (None, false) => "a witness and algebra".into(),
            (None, true) if !sequent::calls(&statement).is_empty() => {
                "lemmas that hold by induction".into()
            }
            (None, true) => "cases and algebra".into(),
        },
    ))
}

/// How a statement can be proved, for showing. It decides no verdict.
pub(crate) enum Explanation {
    Distillation(Process),
    /// The proof, and the lemmas that were at hand for it.
    Induction(Proof, Vec<Rc<Lemma>>),
}

/// Prefers a proof by distillation alone, even where the arithmetic is quicker.
pub(crate) fn explain(prover: &Prover, statement: &Term, budget: &Budget) -> Option<Explanation> {
    if !is_admissible(prover, statement) {
        return None;
    }
    if !sequent::is_quantified(statement)
        && let Some(process) = distil(prover, statement, &LEVELS, budget)
    {
        return Some(Explanation::Distillation(process));
    }
    study(prover, statement);
    let proof = Induction::new(prover, budget).prove(statement)?;
    let functions = prover.definitions().reachable_from(statement);
    let lemmas = functions
        .iter()
        .flat_map(|function| lemmas::about(prover, function));
    let lemmas = lemmas
        .filter(|lemma| proof.uses_lemmas || lemma.plain_side().is_some())
        .collect();
    Some(Explanation::Induction(proof, lemmas))
}

fn distil(
    prover: &Prover,
    statement: &Term,
    levels: &[(Level, u64)],
    budget: &Budget,
) -> Option<Process> {
    if !prover.is_over_naturals(statement) {
        return None;
    }
    let (rules, statement) = (
        &lemmas::groundwork(prover).rules,
        sequent::skolemised(statement),
    );
    let at = |&(level, steps): &(Level, u64)| {
        by_distillation(
            &statement,
            rules,
            level,
            &budget.share(steps.min(budget.left() / 2)),
        )
    };
    levels.iter().find_map(at)
}

/// A function that may not terminate has no part in a proof.
fn is_admissible(prover: &Prover, statement: &Term) -> bool {
    !is_unwieldy(statement)
        && (prover.definitions().reachable_from(statement).iter())
            .all(|function| prover.trusts(function))
}
