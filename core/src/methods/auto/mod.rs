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
use pool::Id;
use rounds::{Round, rounds};
use sampling::Evaluator;
use survey::Survey;
use workshop::Workshop;

/// Finds invariants round by round, and stops at the first round that suffices.
pub(super) fn search(session: &mut Session, budget: &Budget) -> Result<Proved, Box<Failure>> {
    let survey = Survey::new(session.program, &session.written());
    let evaluator = Evaluator::new(&session.program.definitions);
    let mut workshop = Workshop::new(&survey, session.prover, &evaluator);
    // The rest is kept for checking a proof, or for explaining why there is none.
    let searching = budget.share(budget.left() / 8 * 7);
    let mut tried = Vec::new();
    for round in rounds(&survey) {
        if searching.spend(survey.duties.len() as u64).is_err() {
            break;
        }
        workshop.sample(round.samples(), &searching.share(searching.left() / 6));
        if let Some(failure) = stuck::hopeless(&workshop, &searching) {
            return Err(failure);
        }
        let is_first = tried.is_empty();
        tried.push(round);
        let fresh = workshop.propose(
            round,
            &session.loops,
            &searching.share(searching.left() / 4),
        );
        if fresh.is_empty() && !is_first && !(round == Round::Persistence && workshop.had_doubts) {
            continue;
        }
        narration::proposals(session, &workshop, round, &fresh, is_first);
        let share = if round == Round::Persistence {
            searching.left()
        } else {
            searching.left() / 2
        };
        let outcome = workshop.select(round, &searching.share(share));
        narration::selection(session, &workshop, outcome.as_ref().err());
        if let Some(proved) = outcome
            .ok()
            .and_then(|chosen| finish(session, &mut workshop, &chosen, budget))
        {
            return Ok(proved);
        }
    }
    Err(stuck::explain(session, &mut workshop, &tried, budget))
}

/// Makes the chosen candidates as few and as readable as they can be, and has the checker judge them.
fn finish(
    session: &mut Session,
    workshop: &mut Workshop,
    chosen: &BTreeSet<Id>,
    budget: &Budget,
) -> Option<Proved> {
    let needed = workshop.minimise(chosen, &budget.share(budget.left() / 4));
    let plain = workshop.invariants(&needed, |candidate| candidate.term.clone());
    let sites = &workshop.survey.sites;
    let rewritten = |may_subtract| {
        workshop.invariants(&needed, |candidate| {
            textbook::form(candidate, &sites[candidate.loop_index], may_subtract)
        })
    };
    let versions = shapes::distinct([rewritten(true), rewritten(false), plain.clone()]);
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
    narration::minimisation(session, workshop, chosen, &needed);
    narration::rewriting(session, &plain, &version);
    Some(proved)
}
