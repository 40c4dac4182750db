//! The stages that go past the paper: guess many small assertions, weed them on sample runs, and
//! let the prover's counterexamples pick the few that make a proof.

mod arrays;
mod chains;
mod facts;
mod limits;
mod narration;
mod polish;
mod pool;
mod proposals;
mod rounds;
mod sampling;
mod selection;
mod state;
mod stuck;

pub(crate) use narration::rewrites;
pub(super) use polish::{clumsy_conjunct, polish, reading_weight};

use super::{Failure, Session, shapes};
use crate::budget::Budget;
use crate::checker::{self, Proved, Start};
use crate::prelude::*;
use crate::term::Term;
use facts::{ProgramFacts, has_entries};
use limits::{SAMPLES_TO_SUSPECT, STEPS_TO_IMPROVE};
use pool::Id;
use rounds::{Round, rounds};
use sampling::{Evaluator, Samples};
use state::SearchState;

/// Finds invariants round by round, and stops at the first round that gives neat ones.
pub(super) fn search(session: &mut Session, budget: &Budget) -> Result<Proved, Box<Failure>> {
    let facts = ProgramFacts::new(session.program, &session.program.written());
    let evaluator = Evaluator::new(&session.program.definitions);
    let mut search = SearchState::new(
        &facts,
        session.prover,
        &evaluator,
        &budget.share(budget.left() / 16),
    );
    // The rest is kept for checking a proof, or for explaining why there is none.
    let searching = budget.share(budget.left() / 8 * 7);
    let rounds = rounds(&facts);
    let mut tried = 0;
    // Reading off the facts counts no steps, so it is paid for by their size.
    let _ = searching.spend(facts.size() * facts.clauses.len() as u64);
    while let Some(&round) = rounds.get(tried).filter(|_| !searching.is_exhausted()) {
        tried += 1;
        search.sample(round.samples(), &searching.share(searching.left() / 6));
        session.suspect = search.samples.suspect.clone();
        if let Some(failure) = stuck::hopeless(&search, &searching) {
            return Err(failure);
        }
        if let Some(needed) = play(session, &mut search, round, &searching) {
            let needed = improve(
                session,
                &mut search,
                needed,
                &rounds[tried..],
                &searching.share(STEPS_TO_IMPROVE),
            );
            if let Some(proved) = finish(session, &search, &needed, budget) {
                return Ok(proved);
            }
        }
    }
    stuck::conclude(session, &mut search, &rounds[..tried], budget)
}

/// The start of a sample run that breaks an assertion.
pub(super) fn suspect(session: &Session, budget: &Budget) -> Option<Start> {
    let facts = ProgramFacts::new(session.program, &session.program.written());
    let evaluator = Evaluator::new(&session.program.definitions);
    budget
        .spend(facts.size() * facts.clauses.len() as u64)
        .ok()?;
    let mut samples = Samples::new(&facts, &evaluator, budget);
    samples.gather(SAMPLES_TO_SUSPECT, session.prover, budget);
    samples.suspect
}

/// Plays one round, and gives the candidates that a proof needs if it finds one.
fn play(
    session: &mut Session,
    search: &mut SearchState,
    round: Round,
    budget: &Budget,
) -> Option<Set<Id>> {
    let fresh = search.propose(round, &budget.share(budget.left() / 4));
    let is_due = matches!(round, Round::Recurrences | Round::Ranges)
        || (round == Round::Persistence && search.had_doubts);
    if fresh.is_empty() && !is_due {
        return None;
    }
    narration::proposals(session, search, round, &fresh);
    let share = if round == Round::Persistence {
        budget.left()
    } else {
        budget.left() / 2
    };
    let outcome = search.select(round, &budget.share(share));
    narration::selection(session, search, outcome.as_ref().err());
    let chosen = outcome.ok()?;
    let needed = search.minimise(&chosen, &budget.share(budget.left() / 2));
    narration::minimisation(session, search, &chosen, &needed);
    Some(needed)
}

/// Equations often say in one line what the first proof says in several. The rounds that this
/// takes are shown only by their result.
fn improve(
    session: &mut Session,
    search: &mut SearchState,
    first: Set<Id>,
    later: &[Round],
    budget: &Budget,
) -> Set<Id> {
    let mut best = search.lighten(first.clone(), &budget.share(budget.left() / 2));
    quietly(session, |session| {
        for &round in later {
            if !round.may_improve(search.facts, &search.pool, &best) {
                continue;
            }
            search.sample(round.samples(), &budget.share(budget.left() / 3));
            let other = play(session, search, round, budget);
            if let Some(other) =
                other.filter(|other| search.pool.weight(other) < search.pool.weight(&best))
            {
                best = other;
            }
        }
    });
    let [before, after] =
        [&first, &best].map(|ids| search.invariants(ids, |candidate| candidate.term.clone()));
    narration::replacement(session, &before, &after);
    best
}

/// Words the candidates as well as they can be, and has the checker judge them.
fn finish(
    session: &mut Session,
    search: &SearchState,
    needed: &Set<Id>,
    budget: &Budget,
) -> Option<Proved> {
    if has_entries(session.program) {
        return chains::conclude(session, search, needed, budget);
    }
    let plain = search.invariants(needed, |candidate| candidate.term.clone());
    let worded = |may_subtract: bool| {
        search.invariants(needed, |candidate| {
            let mut forms = candidate.forms(&search.facts.loops[candidate.loop_index]);
            let holds = |form: &Term| {
                may_subtract && search.holds_in_samples(candidate.loop_index, form, budget)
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
            search.oracle.effort,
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
