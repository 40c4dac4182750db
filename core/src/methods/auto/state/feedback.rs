//! What a failed selection teaches: states that samples missed, and what its obligations ask for.

use super::SearchState;
use crate::budget::Budget;
use crate::eval::State;
use crate::hoare::Target;
use crate::methods::auto::facts::{Clause, LoopFacts};
use crate::methods::auto::pool::Candidate;
use crate::methods::auto::selection::Event;
use crate::prelude::*;
use crate::term::{Head, Op, Term};

const MOST_IMAGINED_RUNS: usize = 12;
const MOST_DEMANDS: usize = 12;
const MOST_TURNS_AHEAD: usize = 4;

impl SearchState<'_> {
    /// Runs on from the states that broke candidates. No candidate rules them out, so they may be real.
    /// Gives each run's states by loop index.
    pub(super) fn imagine(&mut self, budget: &Budget) -> Vec<Vec<Vec<State>>> {
        // An equation breaks where a phase ends, which is the place most worth seeing.
        let has_equation = |term: &Term| match term.as_binary() {
            Some((Op::Implies, _, conclusion)) => conclusion.head() == &Head::Op(Op::Eq),
            _ => term.head() == &Head::Op(Op::Eq),
        };
        let mut events: Vec<&Event> = self.events.iter().collect();
        events.arrange_by(|event| !has_equation(&self.pool[event.candidate()].term));
        let broken = events.into_iter().filter_map(|event| match event {
            Event::Dropped(id, why) => Some((
                self.pool[*id].loop_index,
                why.counterexample.as_ref()?.end.clone(),
            )),
            Event::Chosen(..) => None,
        });
        let is_new = |start: &(usize, State)| self.imagined_from.insert(start.clone());
        let starts: Vec<_> = broken.filter(is_new).take(MOST_IMAGINED_RUNS).collect();
        let mut runs = Vec::new();
        for (index, state) in starts {
            let run = self
                .samples
                .imagine(&self.facts.loops[index], state, budget);
            for (known, states) in self.imagined.iter_mut().zip(&run) {
                *known = distinct(known.drain(..).chain(states.iter().cloned()));
            }
            runs.push(run);
        }
        runs
    }

    /// What the candidates that were needed, but could not be kept, ask of this loop one turn ahead, and a few more.
    pub(super) fn demands(&self, here: &LoopFacts) -> Vec<Term> {
        let mut dropped: Vec<(&Candidate, &Clause)> = Vec::new();
        for event in &self.events {
            if let Event::Dropped(id, why) = event {
                dropped.push((&self.pool[*id], &self.facts.clauses[why.clause]));
            }
        }
        dropped.arrange_by(|(candidate, _)| candidate.rank());
        let mut demands = Vec::new();
        for (candidate, clause) in dropped.into_iter().take(MOST_DEMANDS) {
            let is_turn = clause.obligation.target == Target::Preservation(here.each.index);
            let mut wanted = candidate.term.clone();
            let looks_ahead = is_turn && candidate.is_telling();
            let turns = if looks_ahead { MOST_TURNS_AHEAD } else { 1 };
            for _ in 0..turns {
                let Some((premises, goal)) = here.weakest(clause, &wanted) else {
                    break;
                };
                wanted = Term::conjunction(premises).implies(&goal);
                demands.extend([goal, wanted.clone()]);
            }
        }
        distinct(demands)
    }
}
