//! The paper's method: work backwards from the postcondition until an assertion repeats.
//!
//! [`search`] has the paper's parts for its algorithm. [`definition`], [`closed_form`] and [`forms`]
//! turn its putative invariant into closed assertions, and [`plan`] does all that for every loop of
//! a program and has the checker choose among the results.

mod alignment;
mod body;
mod closed_form;
mod definition;
mod forms;
mod lost;
mod path;
mod plan;
mod repair;
mod search;
mod state;
pub(crate) mod steps;
mod summaries;
#[cfg(test)]
mod tests;
mod variables;

pub(super) use repair::repair;
pub(super) use summaries::search_with_summaries;
pub(crate) use variables::Variables;

use super::background::Background;
use super::{Attempt, Session};
use crate::budget::Budget;
use crate::checker::Proved;
use crate::prelude::*;
use crate::prover::Effort;
use crate::report::Stage;
use crate::term::{Substitution, Term};

const STAGE: Stage = Stage {
    name: "Hamilton's method",
    credit: "Hamilton (2017)",
};

/// `effort` is what the checker may put into each proposal.
pub(super) fn search(session: &mut Session, effort: Effort, budget: &Budget) -> Attempt<Proved> {
    session.trace.begin_stage(STAGE);
    let body = &session.program.body;
    let backgrounds = Background::of(session.program, session.prover, budget);
    Paper::new(session, &backgrounds, budget).prove(body, effort)
}

/// One attempt at a whole program.
struct Paper<'a, 's> {
    session: &'a mut Session<'s>,
    /// By loop index.
    backgrounds: &'a [Background],
    budget: &'a Budget<'a>,
    /// By loop index: what the assigned variables hold on entry, where that can be said in the loop.
    entries: Vec<Substitution>,
    /// By loop index: the closed assertions to try, the most readable first.
    proposals: Vec<Vec<Term>>,
    /// By loop index: the assertion that was read off the closed form.
    solved: Vec<Option<Term>>,
}

impl<'a, 's> Paper<'a, 's> {
    fn new(
        session: &'a mut Session<'s>,
        backgrounds: &'a [Background],
        budget: &'a Budget<'a>,
    ) -> Self {
        let entries = plan::entry_values(session.program);
        let (proposals, solved) = (vec![Vec::new(); entries.len()], vec![None; entries.len()]);
        Paper {
            session,
            backgrounds,
            budget,
            entries,
            proposals,
            solved,
        }
    }
}
