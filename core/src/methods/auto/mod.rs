//! The stages that go past the paper: guess many small assertions, weed them on sample runs, and
//! let the prover's counterexamples pick the few that make a proof.

mod narration;
mod polish;
mod pool;
mod proposals;
mod rounds;
mod sampling;
mod selection;
mod shapes;
mod stuck;
mod survey;
mod textbook;
mod workshop;

pub(super) use polish::polish;

use super::{Failure, Session};
use crate::budget::Budget;
use crate::checker::{self, Proved};
use crate::prelude::*;
use crate::term::Term;
use pool::Id;
use rounds::{Round, rounds};
use sampling::Evaluator;
use survey::Survey;
use workshop::Workshop;

/// The work allowed for finding a neater proof than one that is already in hand.
const STEPS_TO_IMPROVE: u64 = 300_000;

/// Finds invariants round by round, and stops at the first round that gives neat ones.
pub(super) fn search(session: &mut Session, budget: &Budget) -> Result<Proved, Box<Failure>> {
    let survey = Survey::new(session.program, &session.program.written());
    let evaluator = Evaluator::new(&session.program.definitions);
    let mut workshop = Workshop::new(&survey, session.prover, &evaluator);
    // The rest is kept for checking a proof, or for explaining why there is none.
    let searching = budget.share(budget.left() / 8 * 7);
    let rounds = rounds(&survey);
    let mut tried = 0;
    // The survey counts no steps of its own, so it is paid for by its size.
    let _ = searching.spend(survey.size() * survey.duties.len() as u64);
    while let Some(&round) = rounds.get(tried).filter(|_| !searching.is_exhausted()) {
        tried += 1;
        workshop.sample(round.samples(), &searching.share(searching.left() / 6));
        if let Some(failure) = stuck::hopeless(&workshop, &searching) {
            return Err(failure);
        }
        if let Some(needed) = play(session, &mut workshop, round, &searching) {
            let needed = improve(
                session,
                &mut workshop,
                needed,
                &rounds[tried..],
                &searching.share(STEPS_TO_IMPROVE),
            );
            if let Some(proved) = finish(session, &workshop, &needed, budget) {
                return Ok(proved);
            }
        }
    }
    stuck::conclude(session, &mut workshop, &rounds[..tried], budget)
}

/// Plays one round, and gives the candidates that a proof needs if it finds one.
fn play(
    session: &mut Session,
    workshop: &mut Workshop,
    round: Round,
    budget: &Budget,
) -> Option<Set<Id>> {
    let fresh = workshop.propose(round, &session.loops, &budget.share(budget.left() / 4));
    let is_due =
        round == Round::Recurrences || (round == Round::Persistence && workshop.had_doubts);
    if fresh.is_empty() && !is_due {
        return None;
    }
    narration::proposals(session, workshop, round, &fresh);
    let share = if round == Round::Persistence {
        budget.left()
    } else {
        budget.left() / 2
    };
    let outcome = workshop.select(round, &budget.share(share));
    narration::selection(session, workshop, outcome.as_ref().err());
    let chosen = outcome.ok()?;
    let needed = workshop.minimise(&chosen, &budget.share(budget.left() / 2));
    narration::minimisation(session, workshop, &chosen, &needed);
    Some(needed)
}

/// Equations often say in one line what the first proof says in several. The rounds that this
/// takes are shown only by their result.
fn improve(
    session: &mut Session,
    workshop: &mut Workshop,
    first: Set<Id>,
    later: &[Round],
    budget: &Budget,
) -> Set<Id> {
    let mut best = first.clone();
    quietly(session, |session| {
        for &round in later {
            if !round.may_improve(&workshop.pool, &best) {
                continue;
            }
            workshop.sample(round.samples(), &budget.share(budget.left() / 3));
            let other = play(session, workshop, round, budget);
            if let Some(other) =
                other.filter(|other| workshop.pool.weight(other) < workshop.pool.weight(&best))
            {
                best = other;
            }
        }
    });
    let [before, after] =
        [&first, &best].map(|ids| workshop.invariants(ids, |candidate| candidate.term.clone()));
    narration::replacement(session, &before, &after);
    best
}

/// Words the candidates as well as they can be, and has the checker judge them.
fn finish(
    session: &mut Session,
    workshop: &Workshop,
    needed: &Set<Id>,
    budget: &Budget,
) -> Option<Proved> {
    let plain = workshop.invariants(needed, |candidate| candidate.term.clone());
    let worded = |may_subtract: bool| {
        workshop.invariants(needed, |candidate| {
            let mut forms =
                textbook::forms(candidate, &workshop.survey.sites[candidate.loop_index]);
            let holds = |form: &Term| {
                may_subtract && workshop.holds_in_samples(candidate.loop_index, form, budget)
            };
            forms
                .solved
                .take_if(|form| holds(form))
                .unwrap_or(forms.balanced)
        })
    };
    let versions = distinct([worded(true), worded(false), plain.clone()]);
    let (version, proved) = versions.into_iter().find_map(|version| {
        let share = budget.share(if version == plain {
            budget.left()
        } else {
            budget.left() / 2
        });
        let invariants = session.with_written(&version);
        let proved = checker::check(
            session.program,
            &invariants,
            session.prover,
            workshop.oracle.effort,
            &share,
        );
        Some((version, proved.ok()?))
    })?;
    narration::rewriting(session, &plain, &version);
    Some(proved)
}

/// Does the work without recording its steps.
fn quietly<T>(session: &mut Session, work: impl FnOnce(&mut Session) -> T) -> T {
    let (paused, position) = (session.trace.pause(), session.trace.position);
    let result = work(session);
    session.trace.resume(paused);
    session.trace.position = position;
    result
}
