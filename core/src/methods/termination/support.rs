//! The guesses at invariants that may support a variant.

use super::EndingSearch;
use super::guesses::Guesser;
use super::runs::numerals;
use super::shape::{Shape, quantity};
use super::sifting::Guesses;
use crate::budget::Budget;
use crate::eval::State;
use crate::hoare::variant::remembered;
use crate::prelude::*;
use crate::program::StatementKind;
use crate::term::{Name, Term};

/// The states that a run gives from its start, and about as many from the rest of it.
const STATES_PER_RUN: usize = 8;
const MOST_STATES: usize = 120;

/// Some of a run's visits to loop heads.
pub(super) fn some(visits: &[(usize, State)]) -> impl Iterator<Item = &(usize, State)> {
    let (first, rest) = visits.split_at(visits.len().min(STATES_PER_RUN));
    // An odd stride sees both halves of an alternation.
    let stride = (rest.len() / STATES_PER_RUN) | 1;
    first.iter().chain(rest.iter().rev().step_by(stride))
}

impl EndingSearch<'_> {
    pub(super) fn guesses(
        &self,
        shape: &Shape,
        visits: &[&(usize, State)],
        budget: &Budget,
    ) -> Guesses {
        let each = shape.each;
        let own = visits.iter().filter(|(index, _)| *index == each.index);
        let own = Vec::from_iter(own.map(|(_, state)| state));
        let guesser = Guesser {
            shape,
            states: (own.iter().copied().step_by(1 + own.len() / MOST_STATES)).collect(),
            numerals: &numerals(self.program),
            is_framed: true,
            prover: self.prover,
            budget,
        };
        let mut earlier = Vec::new();
        for outer in shape.outer.iter().map(|&index| &self.shapes[index]) {
            let pair = |name: &Name| quantity(name).zip(quantity(&remembered(name, outer.each)));
            let names = outer.changing.iter();
            earlier.extend(
                names
                    .filter(|it| outer.variables.contains(it))
                    .filter_map(pair),
            );
        }
        let written = each.invariant.iter().flat_map(|it| it.term.conjuncts());
        let stated = each.given.iter().cloned().chain(written);
        let mut ladders = Vec::from_iter(stated.map(|conjunct| vec![conjunct]));
        ladders.extend(guesser.ladders(&self.tests(shape), &[], &earlier));
        ladders.into_iter().map(|it| (each.index, it)).collect()
    }

    /// The loop's own tests, and then all the others in the program.
    pub(super) fn tests(&self, shape: &Shape) -> Vec<Term> {
        let mut tests = [&shape.guards[..], &shape.tests].concat();
        self.program.body.visit(&mut |statement| {
            if !matches!(statement.kind, StatementKind::Assign(..)) {
                tests.extend(statement.terms().first().copied().cloned());
            }
        });
        tests.push(self.program.precondition.term.clone());
        tests
    }
}
