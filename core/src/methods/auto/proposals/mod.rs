//! The sources of candidates. Each guesses freely; only what holds in every sample enters the pool.

mod bounds;
mod cases;
mod closed_forms;
mod congruences;
mod equations;
mod extra_terms;
mod flags;
mod inequalities;
mod inheritance;
mod mutation;

use super::facts::{LoopFacts, ProgramFacts};
use super::pool::{Origin, Pool};
use super::sampling::Evaluator;
use super::shapes::{is_well_sorted, measure};
use crate::budget::Budget;
use crate::eval::State;
use crate::prelude::*;
use crate::term::Term;

/// Makes the candidates of one loop.
pub(super) struct Proposer<'a> {
    pub facts: &'a ProgramFacts<'a>,
    pub here: &'a LoopFacts<'a>,
    /// The states that every candidate must hold in.
    pub states: &'a [State],
    pub evaluator: &'a Evaluator<'a>,
    pub pool: &'a mut Pool,
    /// Guesses that some sample ruled out, but that may hold under a condition.
    pub rejected: &'a mut Vec<(Term, Origin)>,
    pub budget: &'a Budget<'a>,
}

impl<'a> Proposer<'a> {
    /// Adds the guess to the pool if it holds in the samples, and says whether it is there now.
    pub fn offer(&mut self, guess: Term, origin: Origin) -> bool {
        let (index, guess) = (self.here.each.index, self.facts.dialect.spelt(&guess));
        if self.budget.spend(4 + guess.size()).is_err()
            || !self.here.moves(&guess)
            || !self.here.knows(&guess)
            || !is_well_sorted(&guess)
        {
            return false;
        }
        if self.pool.contains(index, &guess) {
            return true;
        }
        let holds = self.holds_in(&guess, self.states);
        match origin {
            _ if holds => self.pool.add(index, guess, origin),
            Origin::Case
            | Origin::Inequality
            | Origin::Demand
            | Origin::Growth(_)
            | Origin::Mutation { apt: false, .. } => {}
            _ => self.rejected.push((guess, origin)),
        }
        holds
    }

    /// Whether no state makes the formula false, and most give it a value.
    fn holds_in<'s>(&self, formula: &Term, states: impl IntoIterator<Item = &'s State>) -> bool {
        let (mut true_in, mut unknown_in) = (0, 0);
        for state in states {
            match self.evaluator.holds(formula, state, self.budget) {
                Some(true) => true_in += 1,
                None if unknown_in < 6 + true_in && !self.budget.is_exhausted() => unknown_in += 1,
                _ => return false,
            }
        }
        true_in >= unknown_in
    }

    fn states_where(&self, condition: &Term) -> Vec<&'a State> {
        let holds =
            |state: &&State| self.evaluator.holds(condition, state, self.budget) == Some(true);
        self.states.iter().filter(holds).collect()
    }

    /// The first of the numbers that the loop changes.
    fn moving(&self, most: usize) -> Vec<Term> {
        let names = self.here.measured(&self.here.moving);
        names.into_iter().take(most).map(measure).collect()
    }

    /// The first of the numbers that it leaves alone.
    fn fixed(&self, most: usize) -> Vec<Term> {
        let names = self.here.measured(&self.here.fixed);
        names.into_iter().take(most).map(measure).collect()
    }
}
