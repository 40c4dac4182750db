//! Says why no proof was found, what came closest, and what the user could do.

use super::facts::LoopFacts;
use super::limits::STEPS_TO_EXAMINE;
use super::rounds::Round;
use super::state::SearchState;
use crate::budget::Budget;
use crate::checker::{self, Proved, judgements};
use crate::methods::{Failure, Session};
use crate::notation::ascii;
use crate::prelude::*;
use crate::program::Role;
use crate::report::{Edit, Requirement, Status, Text, formula, text};
use crate::term::{Head, Name, Op, Term};

/// No invariant can help once a sample run breaks an assertion or a written invariant.
pub(super) fn hopeless(search: &SearchState, budget: &Budget) -> Option<Box<Failure>> {
    let written = search.facts.loops.iter().find_map(|here| {
        let written = here.each.invariant.as_ref()?;
        let mut states = search.samples.real[here.each.index].iter().rev().take(24);
        states
            .any(|state| search.evaluator.holds(&written.term, state, budget) == Some(false))
            .then_some(written)
    });
    let broken = search.samples.violated.or(written)?;
    let line = broken.span.line;
    let reason = match &broken.role {
        Role::Modelled(event) => text![format!(
            "A sample run {event} on line {line}, which is not modelled, so no proof can exist."
        )],
        _ => text![
            "In a sample run ",
            &broken.term,
            format!(" on line {line} was false, so no proof can exist.")
        ],
    };
    Some(Failure::new(reason, Some(broken.span)))
}

/// Has the checker judge the best that was found. That seldom gives a proof, and otherwise shows what is missing.
pub(super) fn conclude(
    session: &Session,
    search: &mut SearchState,
    tried: &[Round],
    budget: &Budget,
) -> Result<Proved, Box<Failure>> {
    let (program, loops) = (session.program, &search.facts.loops);
    let nearest = search.nearest.take().filter(|ids| !ids.is_empty());
    let is_doubt = nearest.is_some();
    let ids = nearest.unwrap_or_else(|| search.provable(&budget.share(budget.left() / 4)));
    let found = search.invariants(&ids, |candidate| {
        candidate.forms(&loops[candidate.loop_index]).balanced
    });
    let best = session.with_written(&found);

    let share = budget.share((budget.left() / 2).min(STEPS_TO_EXAMINE));
    let examination = match checker::examine(program, &best, session.prover, &share) {
        Ok(proved) => return Ok(proved),
        Err(examination) => examination,
    };
    let unproved = examination
        .findings()
        .iter()
        .find(|finding| finding.failure.is_some());
    let unproved = unproved.expect("an examination that proves nothing has a failure");
    let mut failure = Failure::open(program, best.clone(), unproved);
    let open = judgements(program, &examination)
        .into_iter()
        .find(|judgement| judgement.status != Status::Proved);
    let here = open
        .as_ref()
        .and_then(|open| open.loop_index)
        .map_or(loops.last(), |index| loops.get(index as usize));
    let details = &mut failure.details;
    details.tried = distinct(tried.iter().map(|round| round.subject()))
        .into_iter()
        .map(sentence)
        .collect();
    if let Some(here) = here {
        let invariant = &best[here.each.index];
        let is_undecided = is_doubt
            && open
                .as_ref()
                .is_none_or(|open| open.status == Status::Unknown);
        // One that is merely too weak is a good start; one that the loop breaks is not.
        let is_kept = (open.as_ref()).is_none_or(|open| {
            open.status == Status::Unknown || open.requirement == Requirement::Exit
        });
        details.best = Some(formula(invariant));
        details.suggestion = Some(suggestion(search, here, invariant, is_undecided));
        details.edit = (here.each.invariant.is_none()
            && here.each.visible.is_none()
            && is_kept
            && !invariant.conjuncts().is_empty())
        .then(|| Edit {
            label: "Write this invariant into the loop".into(),
            span: here.each.head,
            replacement: format!(
                "WHILE {} DO {{ {} }}",
                ascii(&here.each.guard),
                ascii(invariant)
            ),
        });
    }
    details.open = open;
    failure.best = Some(best);
    Err(failure)
}

fn sentence(subject: &str) -> Text {
    text![format!(
        "{}{}.",
        subject[..1].to_ascii_uppercase(),
        &subject[1..]
    )]
}

fn suggestion(
    search: &SearchState,
    here: &LoopFacts,
    invariant: &Term,
    is_undecided: bool,
) -> Text {
    let (index, line) = (here.each.index, here.each.head.line);
    let (place, function) = match here.each.visible {
        None => ("in braces after DO", "a WHERE function"),
        Some(_) => ("as the loop's invariant", "a function of your own"),
    };
    if is_undecided {
        return text![
            "The invariant ",
            invariant,
            " held in every sample state, and may well be right: the prover found neither a proof nor a counterexample. \
             Try adding the fact that your own proof would use, as a conjunct of the invariant or as an assertion in the body."
        ];
    }
    if search.samples.real[index].is_empty() {
        return text![format!(
            "No sample run reached the loop on line {line}. Write what holds there {place}."
        )];
    }
    let is_described = |name: &Name| {
        let mut conjuncts = invariant.conjuncts().into_iter();
        conjuncts.any(|it| it.head() == &Head::Op(Op::Eq) && it.mentions(name))
    };
    let is_asked_for = |name: &Name| here.goals.iter().any(|goal| goal.mentions(name));
    let is_loose = |name: &&Name| {
        is_asked_for(name) && !is_described(name) && here.recurrences[*name].stride().is_none()
    };
    match here.moving.iter().find(is_loose) {
        Some(name) => text![
            "Nothing was found that says what ",
            name,
            format!(
                " holds after each turn of the loop on line {line}. Write that {place}, with {function} if \
                     it has no closed form. Bounds and other simple facts will be added for you."
            )
        ],
        None => text![format!(
            "Write what you know of the loop on line {line} {place}; it need not be complete. \
             Check also that the precondition says all that the program relies on."
        )],
    }
}
