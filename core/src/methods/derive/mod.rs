//! Deriving: the paper's algorithm with stronger parts.
//!
//! A loop's body is read as a few [`turns`]. The [`backward`] pass starts from what must hold at
//! the exit, and the [`forward`] pass from the start state. Both run the paper's [`search`] on
//! normal forms, and solve for its variables. Nothing is run, and only the checker says "proved".

mod backward;
mod bounds;
mod conserved;
mod course;
mod entry;
mod equations;
mod facts;
mod findings;
mod forward;
mod goals;
mod growing;
mod kept;
mod ranges;
mod reading;
mod scene;
mod search;
mod sifting;
mod steps;
mod turns;

use super::{Attempt, Session, distilling};
use crate::budget::Budget;
use crate::checker::Proved;
use crate::prelude::*;
use crate::program::Program;
use crate::prover::{Effort, Prover};
use crate::term::Term;
use course::Course;

pub(super) fn search(session: &mut Session, budget: &Budget) -> Attempt<Proved> {
    session.trace.begin_stage(steps::BACKWARDS);
    let mut deriving = Deriving::new(session.program, session.prover, budget);
    deriving.read_loops()?;
    if deriving.consumes_arguments()
        && let Ok(proved) = distilling::search(session, &budget.share(budget.left() / 2))
    {
        return Ok(proved);
    }
    let outcome = deriving.derive();
    deriving.tell(session);
    outcome
}

/// One attempt at a whole program.
pub(super) struct Deriving<'a> {
    program: &'a Program,
    prover: &'a Prover,
    budget: &'a Budget<'a>,
    /// By loop index.
    loops: Vec<Course<'a>>,
    /// The steps that the latest check took.
    cost_of_proof: u64,
    /// What the checker may put into a conjunct. It is raised only when that is called for.
    effort: Effort,
}

impl<'a> Deriving<'a> {
    pub fn new(program: &'a Program, prover: &'a Prover, budget: &'a Budget<'a>) -> Self {
        Deriving {
            program,
            prover,
            budget,
            loops: Vec::new(),
            cost_of_proof: 0,
            effort: Effort::Algebra,
        }
    }

    /// By loop index: what an inner loop leaves in its variables, as far as that does not depend
    /// on what they held before.
    pub fn summaries(mut self) -> Option<Vec<Term>> {
        self.read_loops().ok()?;
        Some(self.loops.iter().map(Course::results).collect())
    }

    pub fn derive(&mut self) -> Attempt<Proved> {
        if self.loops.is_empty() {
            self.read_loops()?;
        }
        self.add_bounds();
        // Working backwards gives the invariant in the postcondition's words, so it is tried alone first.
        if !self.loops.iter().any(Course::has_inner_loops) {
            if let Ok(proved) = self.pass_backwards().and_then(|()| self.prove()) {
                return Ok(self.trim(proved));
            }
            self.forget_backwards();
        }
        self.pass_forwards();
        self.pass_backwards()?;
        let proved = self.prove()?;
        Ok(self.trim(proved))
    }
}
