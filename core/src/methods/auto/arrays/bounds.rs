//! Candidates that say where the indices lie.

use super::Source;
use super::scene::{Boundary, Scene};
use crate::prelude::*;
use crate::term::{Op, Term};

impl Scene<'_, '_> {
    /// Compares each moving index with 0, the lengths and the other indices, from the left.
    pub(super) fn index_bounds(&mut self) {
        let mut marks = Vec::from_iter(self.boundaries.iter().filter(|it| {
            it.is_mark()
                && (it.term == Term::zero() || it.values.iter().any(|value| *value != it.values[0]))
        }));
        marks.arrange_by(|mark| mark.values.iter().sum::<i64>());
        let moves = |mark: &Boundary| mark.term.as_var().is_some() && self.here.moves(&mark.term);
        let mut guesses = Vec::new();
        for low in &marks {
            for high in marks.iter().filter(|it| it.term != low.term) {
                let slack = excess(low, high).max(-1);
                let is_from_zero = low.term == Term::zero();
                let is_free = is_from_zero && slack >= 0 && !self.facts.dialect.is_signed();
                if slack > 2 || is_free || !(moves(low) || moves(high)) {
                    continue;
                }
                let is_between = |middle: &&Boundary| {
                    let gaps = [excess(low, middle), excess(middle, high)].map(|it| it.max(-1));
                    are_neighbours(low, middle)
                        && are_neighbours(middle, high)
                        && gaps[0] + gaps[1] <= slack
                };
                let is_link = are_neighbours(low, high) && !marks.iter().any(is_between);
                let (low, high) = (low.term.clone(), high.term.clone());
                let bound = match slack {
                    _ if is_from_zero => Term::binary(Op::Le, self.plus(&low, -slack), high),
                    -1 => Term::binary(Op::Lt, low, high),
                    _ => Term::binary(Op::Le, low, self.plus(&high, slack)),
                };
                guesses.push((bound, if is_link { Source::Link } else { Source::Bound }));
            }
        }
        let all = self.cases[0].clone();
        // A flag that is set only on the way out never changes at the head.
        for flag in self
            .here
            .flags()
            .iter()
            .flat_map(|flag| [flag.clone(), flag.negated()])
        {
            guesses.extend(self.holds_in(&flag, &all).then_some((flag, Source::Bound)));
        }
        for (guess, source) in guesses {
            self.offer(&all, guess, source);
        }
    }
}

/// Whether the first lies below the second, or passes it by a step in more than a few states.
fn are_neighbours(low: &Boundary, high: &Boundary) -> bool {
    let passed = low
        .values
        .iter()
        .zip(&high.values)
        .filter(|(low, high)| low > high)
        .count();
    low.values.iter().sum::<i64>() < high.values.iter().sum()
        && (passed == 0 || (excess(low, high) == 1 && passed * 16 > low.values.len()))
}

/// The most by which the first boundary lies above the second.
fn excess(low: &Boundary, high: &Boundary) -> i64 {
    let pairs = low.values.iter().zip(&high.values);
    pairs.map(|(low, high)| low - high).max().unwrap_or(0)
}
