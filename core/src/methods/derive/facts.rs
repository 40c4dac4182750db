//! The conjuncts that the passes arrive at.

use crate::prelude::*;
use crate::term::Term;

/// Where a conjunct comes from. The earlier kinds are the first to be left out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Origin {
    /// A variable stays beyond its start, or behind another.
    Bound,
    Sign,
    /// The bound that the guard gives.
    Guard,
    Forwards,
    Backwards,
}

#[derive(Clone)]
pub(super) struct Fact {
    /// Ways to say it, the best first. A later one is weaker, or subtracts less.
    pub forms: Vec<Term>,
    /// How many of them have failed.
    pub failed: usize,
    pub is_proved: bool,
    pub origin: Origin,
}

impl Fact {
    pub fn new(origin: Origin, forms: Vec<Term>) -> Fact {
        Fact {
            forms: distinct(forms),
            failed: 0,
            is_proved: false,
            origin,
        }
    }

    pub fn term(&self) -> Option<&Term> {
        self.forms.get(self.failed)
    }

    pub fn plainest(&self) -> &Term {
        &self.forms[self.forms.len() - 1]
    }

    /// Gives the forms that failed another chance, now that more is known.
    pub fn revive(&mut self) {
        self.is_proved &= self.failed == 0;
        self.failed = 0;
    }
}
