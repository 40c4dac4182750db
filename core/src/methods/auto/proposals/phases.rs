//! Equations that hold in one phase of a loop, where a phase is one way for all its tests to come out.

use super::Proposer;
use crate::eval::State;
use crate::methods::auto::pool::Origin;
use crate::prelude::*;
use crate::term::Term;

const MOST_TESTS: usize = 8;
const MOST_PHASES: usize = 12;
const MOST_PREMISES: usize = 3;

impl Proposer<'_> {
    pub fn phases(&mut self) {
        let mut tests = self.here.tests();
        tests.truncate(MOST_TESTS);
        let mut phases: Map<Vec<bool>, Vec<&State>> = Map::new();
        for state in self.states {
            let outcome = |test| self.evaluator.holds(test, state, self.budget) == Some(true);
            let outcomes = tests.iter().map(outcome).collect();
            phases.entry(outcomes).or_default().push(state);
        }
        for (outcomes, states) in phases.iter().take(MOST_PHASES).filter(|_| tests.len() > 1) {
            for equation in self.fit(states).up_to(1, usize::MAX) {
                let fact = self.equation(&equation);
                let mut failing = Vec::new();
                for (other, states) in phases.iter() {
                    failing
                        .extend((!self.holds_in(&fact, states.iter().copied())).then_some(other));
                }
                // A test stays among the premises only if it keeps out a phase where the equation fails.
                let mut needed: Vec<usize> = (0..tests.len()).collect();
                for spare in (0..tests.len()).rev() {
                    let differs = |other: &&Vec<bool>| {
                        (needed.iter()).any(|&it| it != spare && other[it] != outcomes[it])
                    };
                    if failing.iter().all(differs) {
                        needed.retain(|&it| it != spare);
                    }
                }
                let premise = |&place: &usize| match outcomes[place] {
                    true => tests[place].clone(),
                    false => tests[place].negated(),
                };
                if (1..=MOST_PREMISES).contains(&needed.len()) {
                    let premises = Term::conjunction(needed.iter().map(premise));
                    self.offer(premises.implies(&fact), Origin::Case);
                }
            }
        }
    }
}
