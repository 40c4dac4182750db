//! The order in which `auto` tries the methods: the paper's, then deriving, and only then guessing.

use super::conclusion::record_failure;
use super::derive::Deriving;
use super::{Failure, Outcome, Session, auto, derive, find_failing_run, paper};
use crate::budget::Budget;
use crate::checker::{self, Proved, Thoroughness};
use crate::prover::Effort;
use crate::report::{formula, text};
use crate::term::Term;

/// Deriving mostly takes a twentieth of this. Lemmas about recursive functions take longer.
const STEPS_TO_DERIVE: u64 = 400_000;
const STEPS_TO_DERIVE_WITH_LEMMAS: u64 = 2_000_000;
/// Seeing whether the program needs no invariant at all.
const STEPS_TO_GLANCE: u64 = 10_000;

pub(super) fn search(session: &mut Session, may_derive: bool, budget: &Budget) -> Outcome {
    if let Some(refuted) = find_failing_run(session, Thoroughness::Peek) {
        return Outcome::Refuted(refuted);
    }
    let reasoned = match may_derive {
        true => reason(session, budget),
        false => reason_without_deriving(session, budget),
    };
    if let Some(proved) = reasoned {
        return Outcome::Proved(proved);
    }
    if let Some(refuted) = find_failing_run(session, Thoroughness::Glance) {
        // Attempts to prove a wrong program teach nothing.
        session.start_again();
        return Outcome::Refuted(refuted);
    }
    // The generalisation variables of a failed attempt say nothing about the invariants to come.
    (session.loops.iter_mut()).for_each(|each| each.solutions.clear());
    auto::search(session, budget).map_or_else(Outcome::Unknown, Outcome::Proved)
}

/// The methods that guess nothing.
fn reason(session: &mut Session, budget: &Budget) -> Option<Proved> {
    let (program, prover) = (session.program, session.prover);
    // With no postcondition there is often nothing to find, and a search would only confuse.
    if program.postcondition.term.as_bool() == Some(true) {
        let (written, share) = (program.written(), budget.share(STEPS_TO_GLANCE));
        if let Ok(proved) = checker::check(program, &written, prover, Effort::Linear, &share) {
            session.depart();
            return Some(proved);
        }
    }
    let recurs = (program.definitions.iter()).any(|function| prover.is_recursive(&function.name));
    let steps = if recurs {
        STEPS_TO_DERIVE_WITH_LEMMAS
    } else {
        STEPS_TO_DERIVE
    };
    let summaries = || Deriving::new(program, prover, &budget.share(STEPS_TO_DERIVE)).summaries();
    match paper::search_with_summaries(session, &summaries, &budget.share(budget.left() / 16)) {
        Some(Ok(proved)) => {
            let proved = auto::polish(session, proved, budget);
            return Some(plainer(session, proved, &budget.share(steps)));
        }
        Some(Err(failure)) => record_failure(session, "Hamilton's method stops here", &failure),
        None => {}
    }
    session.depart();
    let derived = derive::search(session, &budget.share(steps));
    (derived.inspect_err(|failure| record_failure(session, "Deriving stops here", failure))).ok()
}

/// What the first release tried before guessing. Its links name these steps.
fn reason_without_deriving(session: &mut Session, budget: &Budget) -> Option<Proved> {
    let steps = budget.left() / 16;
    let proved = match paper::search(session, Effort::Algebra, &budget.share(steps)) {
        Ok(proved) => proved,
        Err(failure) => {
            record_failure(session, "Hamilton's method stops here", &failure);
            paper::repair(session, &failure, steps)?
        }
    };
    Some(auto::polish(session, proved, budget))
}

/// The derived invariants, where they read better than those of the paper's method.
fn plainer(session: &mut Session, proved: Proved, budget: &Budget) -> Proved {
    let program = session.program;
    let Some(clumsy) = auto::clumsy_conjunct(program, proved.invariants()) else {
        return proved;
    };
    let mut deriving = Deriving::new(program, session.prover, budget);
    let weight = |proved: &Proved| auto::reading_weight(program, proved.invariants());
    let Some(derived) = deriving
        .derive()
        .ok()
        .filter(|it| weight(it) < weight(&proved))
    else {
        return proved;
    };
    session.depart();
    let reason = text![
        "It makes a proof, but ",
        &clumsy,
        " is not what a person would write."
    ];
    let mut failure = Failure::new(reason, None);
    failure.details.best = Some(formula(&Term::conjunction(proved.invariants().to_vec())));
    record_failure(
        session,
        "Hamilton's method gives a clumsy invariant",
        &failure,
    );
    deriving.tell(session);
    derived
}
