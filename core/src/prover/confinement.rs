//! Which functions look only within the ranges of their arrays.
//!
//! Such a function gives equal results on arrays that are alike there, as two slices may be.

use super::guards::{Tables, guarded};
use super::limits::STEPS_TO_CONFINE;
use super::{Effort, Prover};
use crate::budget::Budget;
use crate::prelude::*;
use crate::term::{Head, Name, Term};

impl Prover {
    pub(super) fn is_confined(&self, function: &Name) -> bool {
        if let Some(known) = self.confined.borrow().get(function) {
            return *known;
        }
        // The proof may meet the function again, and must then assume nothing of it.
        self.confined.borrow_mut().insert(function.clone(), false);
        let budget = Budget::new(STEPS_TO_CONFINE);
        let call = Term::call(function, Vec::new());
        let is_confined = (self.definitions.reachable_from(&call).iter())
            .all(|name| self.trusts(name) && self.reads_in_range(name, &budget));
        (self.confined.borrow_mut()).insert(function.clone(), is_confined);
        is_confined
    }

    fn reads_in_range(&self, function: &Name, budget: &Budget) -> bool {
        let is_read = |part: &Term| *part.head() == Head::Select;
        let reads = (self.definitions.get(function))
            .and_then(|found| guarded(found, &is_read, Tables::InRange, budget).ok());
        let is_in_range = |(read, guards): &(Term, Vec<Term>)| {
            let length = Term::length(read.args()[0].clone());
            let goal = read.args()[1].within(Term::zero(), length);
            let answer = self.attempt(guards, &goal, Effort::Algebra, budget);
            answer.is_ok_and(|answer| answer.is_valid())
        };
        reads.is_some_and(|reads| reads.iter().all(is_in_range))
    }
}
