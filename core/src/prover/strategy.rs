//! The order of attempts: with which conjuncts, hypotheses and lemmas a query is tried.

use super::limits::{STEPS_BEFORE_INDUCTION, STEPS_BEFORE_LEMMAS, STEPS_WORTH_LEMMAS};
use super::query::{self, Query};
use super::{Answer, Effort, Prover, Technique, induction, refinement, slicing};
use crate::budget::{Budget, Exhausted};
use crate::eval::State;
use crate::prelude::*;
use crate::term::{Head, Op, Term};

/// A query with at most this many facts and bindings is not searched for independent parts.
const SMALL_QUERY: usize = 10;
/// The most calls in one query to which lemmas are applied.
const MOST_CALLS: usize = 32;

impl Prover {
    /// Beyond linear arithmetic each conjunct is proved alone, so that none distracts from another.
    pub(super) fn prove_conjuncts(
        &self,
        hypotheses: &[Term],
        goal: &Term,
        effort: Effort,
        budget: &Budget,
    ) -> Answer {
        let conjuncts = query::operands(goal, Op::And);
        if effort == Effort::Linear || conjuncts.len() > 1 {
            let answer =
                (self.attempt(hypotheses, goal, Effort::Linear, budget)).unwrap_or(Answer::Open);
            if effort == Effort::Linear || !matches!(answer, Answer::Open) {
                return answer;
            }
        }
        let is_full = effort == Effort::Full;
        let mut technique = Technique::linear();
        let (mut open, mut was_cut_short) = (Vec::new(), false);
        for conjunct in conjuncts {
            let share = budget.share(if is_full {
                STEPS_BEFORE_INDUCTION.min(budget.left() / 2)
            } else {
                budget.left()
            });
            let before = share.left();
            match self.with_lemmas(hypotheses, &conjunct, effort, &share) {
                Answer::Valid(found) => technique = technique.and(found),
                Answer::Open => {
                    was_cut_short |= share.left() < before / 2;
                    open.push(conjunct);
                }
                invalid => return invalid,
            }
        }
        if open.is_empty() {
            return Answer::Valid(technique);
        }
        if !is_full {
            return Answer::Open;
        }
        let rest = Term::conjunction(open);
        let share = budget.share(if was_cut_short {
            budget.left() / 2
        } else {
            budget.left()
        });
        let answer = match induction::prove(self, hypotheses, &rest, &share) {
            Some(found) => Answer::Valid(found),
            None if was_cut_short => {
                self.prove_conjuncts(hypotheses, &rest, Effort::Algebra, budget)
            }
            None => Answer::Open,
        };
        match answer {
            Answer::Valid(found) => Answer::Valid(technique.and(found)),
            other => other,
        }
    }

    /// Finding lemmas is slow and most of them distract, so they come in by stages.
    fn with_lemmas(
        &self,
        hypotheses: &[Term],
        goal: &Term,
        effort: Effort,
        budget: &Budget,
    ) -> Answer {
        let attempt = |hypotheses: &[Term], goal, steps| {
            self.attempt(hypotheses, goal, effort, &budget.share(steps))
        };
        let is_studied = |part: &Term| matches!(part.head(), Head::Call(name) if self.trusts(name));
        if self.recursive.is_empty()
            || budget.left() < STEPS_WORTH_LEMMAS
            || !hypotheses
                .iter()
                .chain([goal])
                .any(|term| term.contains(is_studied))
        {
            return attempt(hypotheses, goal, budget.left()).unwrap_or(Answer::Open);
        }
        let unaided = attempt(hypotheses, goal, STEPS_BEFORE_LEMMAS.min(budget.left() / 4));
        match unaided {
            Ok(Answer::Open) | Err(Exhausted) => {}
            Ok(answer) => return answer,
        }
        for term in hypotheses.iter().chain([goal]) {
            induction::study(self, term);
        }
        let close = |term| induction::closed_forms(self, term);
        let (mut aided, closed_goal) = (Vec::from_iter(hypotheses.iter().map(close)), close(goal));
        let mut is_new = aided != hypotheses || closed_goal != *goal;
        let facts = induction::facts(self, &self.calls(aided.iter().chain([&closed_goal])));
        let (plain, others) = facts
            .into_iter()
            .partition(|fact| !fact.contains(slicing::is_nonlinear));
        let stages: [Vec<Term>; 2] = [plain, others];
        for facts in stages {
            is_new |= !facts.is_empty();
            aided.extend(facts);
            if core::mem::take(&mut is_new) {
                match attempt(&aided, &closed_goal, budget.left() / 2) {
                    Ok(Answer::Valid(technique)) => {
                        return Answer::Valid(
                            technique.and(Technique::new("lemmas proved by induction")),
                        );
                    }
                    Ok(invalid @ Answer::Invalid(_)) => return invalid,
                    Ok(Answer::Open) | Err(Exhausted) => {}
                }
            }
        }
        (unaided.or_else(|_| attempt(hypotheses, goal, budget.left()))).unwrap_or(Answer::Open)
    }

    /// The calls that the terms make, in themselves or through functions that are not recursive.
    fn calls<'a>(&self, terms: impl Iterator<Item = &'a Term>) -> Vec<Term> {
        let mut calls = Set::new();
        let mut pending = Vec::from_iter(terms.cloned());
        while let Some(term) = pending.pop() {
            term.visit(|part| {
                if let Head::Call(name) = part.head()
                    && !part.has_loose_variables()
                    && calls.len() < MOST_CALLS
                    && calls.insert(part.clone())
                    && !self.is_recursive(name)
                {
                    pending.extend(
                        self.definitions
                            .get(name)
                            .map(|found| found.unfold(part.args())),
                    );
                }
            });
        }
        calls.into_iter().collect()
    }

    /// Decides a query from the definitions alone. Parts that share no variable are decided apart:
    /// one contradiction is enough, and a counterexample needs a state for each.
    pub(super) fn attempt(
        &self,
        hypotheses: &[Term],
        goal: &Term,
        effort: Effort,
        budget: &Budget,
    ) -> Result<Answer, Exhausted> {
        let query = Query::new(hypotheses, goal, budget)?;
        if query.facts.len() + query.bindings.len() <= SMALL_QUERY {
            return refinement::decide(self, &query, effort, budget);
        }
        let mut state = Some(State::new());
        for part in query.parts(budget)? {
            match (refinement::decide(self, &part, effort, budget)?, &mut state) {
                (valid @ Answer::Valid(_), _) => return Ok(valid),
                (Answer::Invalid(found), Some(state)) => state.extend(found),
                _ => state = None,
            }
        }
        Ok(state.map_or(Answer::Open, Answer::Invalid))
    }
}
