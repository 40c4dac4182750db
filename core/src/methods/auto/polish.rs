//! Makes the invariants that the paper's method found as readable as those of the later stages.

use super::narration;
use crate::budget::Budget;
use crate::checker::{self, Proved};
use crate::methods::Session;
use crate::prelude::*;
use crate::prover::Effort;
use crate::report::text;
use crate::term::{Head, Op, Term};

const STEPS_TO_SEARCH: u64 = 500_000;
const STEPS_PER_TRIAL: u64 = 20_000;
const STEPS_TO_TRIM: u64 = 200_000;
/// A conjunct larger than this is worth trying to replace.
const LARGEST_PLAIN: u64 = 17;

/// Changes nothing, and records no step, where the invariants are good as they are.
pub(in crate::methods) fn polish(session: &mut Session, proved: Proved, budget: &Budget) -> Proved {
    let proved = trim(session, proved, &budget.share(STEPS_TO_TRIM));
    if !added(session, proved.invariants())
        .iter()
        .any(|(_, conjunct)| is_clumsy(conjunct))
    {
        return proved;
    }
    let (paused, position) = (session.trace.pause(), session.trace.position);
    let found = super::search(session, &budget.share(STEPS_TO_SEARCH));
    session.trace.resume(paused);
    session.trace.position = position;
    let weight = |proved: &Proved| proved.invariants().iter().map(weight).sum::<u64>();
    let Some(simpler) = found.ok().filter(|found| weight(found) < weight(&proved)) else {
        return proved;
    };
    narration::rewrites(
        session,
        "A simpler invariant",
        proved.invariants(),
        simpler.invariants(),
        |before, after| {
            text![
                before,
                " is proved, but it is not what a person would write. Sample runs suggest ",
                after,
                ", which proves the program too."
            ]
        },
    );
    simpler
}

/// Drops the conjuncts that the proof can do without, the last first.
fn trim(session: &mut Session, mut proved: Proved, budget: &Budget) -> Proved {
    let original = proved.invariants().to_vec();
    for (index, conjunct) in added(session, &original).into_iter().rev() {
        let mut fewer = proved.invariants().to_vec();
        fewer[index] = Term::conjunction(
            fewer[index]
                .conjuncts()
                .into_iter()
                .filter(|other| *other != conjunct),
        );
        let share = budget.share(STEPS_PER_TRIAL);
        if !share.is_exhausted()
            && let Ok(still) = checker::check(
                session.program,
                &fewer,
                session.prover,
                Effort::Algebra,
                &share,
            )
        {
            proved = still;
        }
    }
    narration::rewrites(
        session,
        "Drop what the proof does not need",
        &original,
        proved.invariants(),
        |_, after| {
            text![
                "The requirements can all be proved from ",
                after,
                " alone, so the rest goes."
            ]
        },
    );
    proved
}

/// The conjuncts that the user did not write, each with its loop.
fn added(session: &Session, invariants: &[Term]) -> Vec<(usize, Term)> {
    let mut added = Vec::new();
    for (index, (invariant, written)) in invariants.iter().zip(session.written()).enumerate() {
        let written = written.conjuncts();
        added.extend(
            invariant
                .conjuncts()
                .into_iter()
                .filter(|it| !written.contains(it))
                .map(|it| (index, it)),
        );
    }
    added
}

fn is_clumsy(conjunct: &Term) -> bool {
    weight(conjunct) > conjunct.size() || conjunct.size() > LARGEST_PLAIN
}

/// The size, with extra for what counts the turns that are left: differences, quantifiers and conditionals.
fn weight(invariant: &Term) -> u64 {
    let mut weight = invariant.size();
    invariant.visit(|part| match part.view() {
        (Head::Op(Op::Sub), [_, amount]) if amount.as_num().is_none() => weight += 4,
        (Head::Exists(_) | Head::If, _) => weight += 4,
        _ => {}
    });
    weight
}
