//! The simplifier's many small questions, which it often asks again.

use super::query::Query;
use super::sketch::{Glimpse, glimpse};
use super::{Prover, refinement};
use crate::budget::Budget;
use crate::prelude::*;
use crate::term::Term;
use core::cell::RefCell;

const MOST_CACHED: usize = 2000;

/// By goal and hypotheses: the answer, and the steps that it took.
pub(super) type Answers = RefCell<Map<(Term, Vec<Term>), (bool, u64)>>;

impl Prover {
    /// Whether linear arithmetic shows the implication. This guides a search and decides no verdict.
    pub fn follows_linearly(&self, hypotheses: &[Term], goal: &Term, budget: &Budget) -> bool {
        match glimpse(hypotheses, goal, budget) {
            Glimpse::Valid => return true,
            Glimpse::Broken(..) => return false,
            Glimpse::Unclear => {}
        }
        let question = (goal.clone(), hypotheses.to_vec());
        // A cached answer costs the same steps, so that no run depends on what was asked before.
        if let Some(&(follows, steps)) = self.cached.borrow().get(&question) {
            return budget.spend(steps).is_ok() && follows;
        }
        let before = budget.left();
        let query = Query::new(hypotheses, goal, budget);
        let answer = query.and_then(|query| refinement::has_no_case(self, &query, budget));
        let mut cached = self.cached.borrow_mut();
        if let Ok(follows) = answer
            && !budget.is_exhausted()
            && cached.len() < MOST_CACHED
        {
            cached.insert(question, (follows, before - budget.left()));
        }
        answer == Ok(true)
    }
}
