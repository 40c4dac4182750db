//! Evaluates many small terms in many states. It remembers calls, and gives up early on huge values.

use crate::budget::Budget;
use crate::eval::{self, Memory, State, Value};
use crate::methods::auto::limits::STEPS_PER_TERM;
use crate::term::{Definitions, Head, Integer, Term};

const MOST_DEPTH: u32 = 40;

pub(crate) struct Evaluator<'p> {
    definitions: &'p Definitions,
    memory: Memory,
}

impl<'p> Evaluator<'p> {
    pub fn new(definitions: &'p Definitions) -> Self {
        Evaluator {
            definitions,
            memory: Memory::hasty(),
        }
    }

    /// The term's value; `None` where it is out of reach.
    pub fn value(&self, term: &Term, state: &State, budget: &Budget) -> Option<Value> {
        (term.depth() <= MOST_DEPTH).then_some(())?;
        let own = Budget::new(STEPS_PER_TERM.min(3 * budget.left()));
        let is_short = own.left() < STEPS_PER_TERM;
        let before = own.left();
        let evaluate = || eval::value_with(&self.memory, term, state, self.definitions, &own);
        let value = self.memory.excusing(evaluate, || is_short);
        // Without calls a step of evaluation is far quicker than the usual one.
        let steps = (before - own.left()) / if term.is_direct() { 3 } else { 1 };
        budget.spend(1 + steps).ok()?;
        value.ok()
    }

    /// As [`Self::value`], with 1 and 0 for truth values.
    pub fn number(&self, term: &Term, state: &State, budget: &Budget) -> Option<Integer> {
        Some(self.value(term, state, budget)?.to_number())
    }

    pub fn holds(&self, formula: &Term, state: &State, budget: &Budget) -> Option<bool> {
        Some(match self.value(formula, state, budget)? {
            Value::Truth(truth) => truth,
            other => other.to_number() > Integer::ZERO,
        })
    }
}

/// Whether the term has a truth value.
pub(crate) fn is_formula(term: &Term, definitions: &Definitions) -> bool {
    match term.view() {
        (Head::Bool(_) | Head::Not | Head::All(_) | Head::Exists(_), _) => true,
        _ if term.sort() == crate::term::Sort::Bool => true,
        (Head::Op(op), _) => !op.is_arithmetic(),
        (Head::Call(name), _) => definitions
            .get(name)
            .is_some_and(|definition| definition.is_predicate),
        (Head::If | Head::Case(_), [_, branch, _])
        | (Head::Lambda(_), [branch])
        | (Head::Apply, [branch, _]) => is_formula(branch, definitions),
        _ => false,
    }
}
