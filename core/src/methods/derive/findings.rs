//! What the two passes leave behind, for the steps to tell.

use super::facts::Fact;
use super::search::Search;
use crate::prelude::*;
use crate::term::{Name, Op, Term};

/// What the forward pass found.
pub(super) struct Forwards {
    pub search: Search,
    /// The variables that it follows, each with its hole.
    pub followed: Vec<(Name, Name)>,
    /// What its recurrences come to, in terms of the ghosts.
    pub solved: Vec<Fact>,
    /// Those of them that have yet to be said without ghosts.
    pub waiting: Vec<Fact>,
}

impl Forwards {
    /// The variables that were generalised, each with what stands for its value.
    pub fn open(&self) -> Vec<(Name, Term)> {
        let value =
            |(name, hole): &(Name, Name)| (name.clone(), self.search.settled()[hole].clone());
        let values = self.followed.iter().map(value);
        values
            .filter(|pair| self.search.variables.occur_in(&pair.1))
            .collect()
    }
}

/// What the backward pass found.
pub(super) struct Backwards {
    pub search: Search,
    pub kept: Vec<Kept>,
    pub growing: Vec<Growing>,
}

/// A conjunct that is its own WLP.
pub(super) struct Kept {
    /// As it is needed after the loop.
    pub wanted: Term,
    pub conjunct: Term,
    /// The equations that it needs beside it, each left over from the WLP of the one before.
    pub supports: Vec<Term>,
}

impl Kept {
    pub fn conjuncts(&self) -> Vec<Term> {
        [core::slice::from_ref(&self.conjunct), &self.supports].concat()
    }
}

/// An equation written so that one part, its hole, takes all the growth: `y * 1 = k ^ n`.
pub(super) struct Growing {
    /// As it reads at the exit.
    pub wanted: Term,
    pub frame: Term,
    pub hole: Name,
    /// What the hole holds at the exit.
    pub last: Term,
    /// The operator with which a turn joins something to the hole, and for each turn that
    /// something. Without it the hole only goes through the turn's assignments.
    pub step: Option<(Op, Vec<Term>)>,
    pub is_counter: bool,
    pub solved: Option<Solved>,
}

pub(super) struct Solved {
    /// The hole, or the whole side that has it.
    pub subject: Term,
    pub value: Term,
    pub closed: Term,
}
