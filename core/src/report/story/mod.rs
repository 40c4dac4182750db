//! A run as a story: the idea in a few lines, and the route that worked.
//!
//! It is read off the finished steps, so every method gets one. No step is removed or moved: those
//! off the route are folded into asides, and links to them keep working.

mod asides;
mod idea;
mod lines;

use super::{Derivation, Text};
use crate::prelude::*;

data! {
    pub(crate) struct Story {
        /// Empty if the route is too short to need an opening.
        pub idea: Vec<Point>,
        /// In order. The steps in none of them are the route, and the last step is always on it.
        pub asides: Vec<Aside>,
    }

    /// One line of the idea.
    pub(crate) struct Point {
        pub title: String,
        pub text: Text,
        /// The first of the steps that it stands for.
        pub step: u32,
    }

    /// Consecutive steps that are told in one line.
    pub(crate) struct Aside {
        pub kind: AsideKind,
        pub title: String,
        pub summary: Text,
        pub first: u32,
        pub last: u32,
    }

    #[derive(Copy, Eq)]
    pub(crate) enum AsideKind {
        /// A method that stopped short of a proof.
        Attempt,
        /// Rounds of guessing that did.
        Guesses,
        /// A search for a loop that is searched again later.
        Search,
        /// A pass through a body that an earlier pass has shown statement by statement.
        Pass,
        /// Statements that leave the assertion as it is.
        Idle,
    }
}

impl Story {
    pub fn of(derivation: &Derivation) -> Story {
        let mut story = Story {
            idea: Vec::new(),
            asides: asides::of(derivation),
        };
        story.idea = idea::of(derivation, &story.route(derivation));
        story
    }

    /// The places of the steps that are told one by one.
    pub fn route(&self, derivation: &Derivation) -> Vec<usize> {
        let places = 0..derivation.steps.len();
        places
            .filter(|&place| !self.asides.iter().any(|aside| aside.holds(place)))
            .collect()
    }
}

impl Aside {
    pub fn holds(&self, place: usize) -> bool {
        (self.first..=self.last).contains(&(place as u32))
    }
}
