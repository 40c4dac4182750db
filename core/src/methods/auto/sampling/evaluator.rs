//! Evaluates many small terms in many states. It remembers calls, and gives up early on huge values.

use crate::budget::Budget;
use crate::eval::{self, State};
use crate::prelude::*;
use crate::term::{Definitions, Head, Name, Natural, Op, Term};
use core::cell::RefCell;
use dashu_base::BitTest;

const STEPS_PER_CALL: u64 = 6000;
const MOST_BITS: u64 = 6000;
const MOST_DEPTH: u32 = 40;
const MOST_REMEMBERED: usize = 20_000;

pub(crate) struct Evaluator<'p> {
    definitions: &'p Definitions,
    calls: RefCell<Map<(Name, Vec<Natural>), Natural>>,
    /// For each function, arguments at which it was too costly. Larger ones are not tried.
    costly: RefCell<Map<Name, Vec<Vec<Natural>>>>,
}

impl<'p> Evaluator<'p> {
    pub fn new(definitions: &'p Definitions) -> Self {
        Evaluator {
            definitions,
            calls: RefCell::default(),
            costly: RefCell::default(),
        }
    }

    /// The term's value, with 1 and 0 for truth values; `None` where it is out of reach.
    pub fn value(&self, term: &Term, state: &State, budget: &Budget) -> Option<Natural> {
        budget.spend(1 + term.size() / 5).ok()?;
        (term.depth() <= MOST_DEPTH).then(|| self.compute(term, state, budget))?
    }

    pub fn holds(&self, formula: &Term, state: &State, budget: &Budget) -> Option<bool> {
        self.value(formula, state, budget)
            .map(|value| !value.is_zero())
    }

    fn compute(&self, term: &Term, state: &State, budget: &Budget) -> Option<Natural> {
        let part = |term| self.compute(term, state, budget);
        let truth = |term| part(term).map(|value| !value.is_zero());
        Some(match term.view() {
            (Head::Num(value), _) => value.clone(),
            (Head::Bool(value), _) => (*value).into(),
            (Head::Var(name), _) => state.get(name)?.clone(),
            (Head::Not, [operand]) => (!truth(operand)?).into(),
            (Head::If, [condition, then, otherwise]) => {
                part(if truth(condition)? { then } else { otherwise })?
            }
            (Head::Op(Op::And), [left, right]) => (truth(left)? && truth(right)?).into(),
            (Head::Op(Op::Or), [left, right]) => (truth(left)? || truth(right)?).into(),
            (Head::Op(Op::Implies), [left, right]) => (!truth(left)? || truth(right)?).into(),
            (Head::Op(Op::Iff), [left, right]) => (truth(left)? == truth(right)?).into(),
            (Head::Op(op), [left, right]) => operate(*op, &part(left)?, &part(right)?, budget)?,
            (Head::Call(function), args) if let Some(args) = args.iter().map(part).collect() => {
                self.call(function, args, budget)?
            }
            (Head::Lambda(_), _) => return None,
            _ => self.in_full(term, state, budget)?,
        })
    }

    fn call(&self, function: &Name, args: Vec<Natural>, budget: &Budget) -> Option<Natural> {
        budget.spend(3).ok()?;
        let key = (function.clone(), args);
        if let Some(value) = self.calls.borrow().get(&key) {
            return Some(value.clone());
        }
        let mut costly = self.costly.borrow_mut();
        let costly = costly.entry(function.clone()).or_default();
        if costly
            .iter()
            .any(|limits| limits.iter().zip(&key.1).all(|(limit, arg)| arg >= limit))
        {
            return None;
        }
        let call = Term::call(function, key.1.iter().cloned().map(Term::num).collect());
        let Some(value) = self.in_full(&call, &State::new(), budget) else {
            if !budget.is_exhausted() {
                costly.push(key.1);
            }
            return None;
        };
        let mut calls = self.calls.borrow_mut();
        if calls.len() < MOST_REMEMBERED {
            calls.insert(key, value.clone());
        }
        Some(value)
    }

    fn in_full(&self, term: &Term, state: &State, budget: &Budget) -> Option<Natural> {
        let budget = budget.share(STEPS_PER_CALL);
        match is_formula(term, self.definitions) {
            true => eval::truth(term, state, self.definitions, &budget)
                .ok()
                .map(Natural::from),
            false => eval::natural(term, state, self.definitions, &budget).ok(),
        }
    }
}

fn operate(op: Op, left: &Natural, right: &Natural, budget: &Budget) -> Option<Natural> {
    if op.is_relation() {
        return eval::relation(op, left, right).ok().map(Natural::from);
    }
    if op == Op::Pow && *left > Natural::ONE {
        let bits = u64::try_from(right)
            .ok()?
            .checked_mul(left.bit_len() as u64)?;
        (bits <= MOST_BITS).then_some(())?;
    }
    eval::arithmetic(op, left, right, budget).ok()
}

/// Whether the term has a truth value.
pub(crate) fn is_formula(term: &Term, definitions: &Definitions) -> bool {
    match term.view() {
        (Head::Bool(_) | Head::Not | Head::All(_) | Head::Exists(_), _) => true,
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
