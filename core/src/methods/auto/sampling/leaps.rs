//! Acceleration. Where each turn adds the same amounts, a run can leap to just before the next
//! test changes, and so reach a phase that begins after a million turns.

use super::Evaluator;
use super::runs::Row;
use crate::budget::Budget;
use crate::eval::{State, Value};
use crate::methods::auto::facts::LoopFacts;
use crate::methods::shapes::as_comparison;
use crate::prelude::*;
use crate::term::{Integer, Term};

/// The most turns after which the amounts may repeat.
const LONGEST_PERIOD: usize = 6;
/// The turns that are left before a test changes, so that both sides of the change are seen.
const MARGIN: u8 = 2;

/// The state many turns after `state`, which is the last of these rows.
pub(super) fn leap(
    here: &LoopFacts,
    rows: &[Row],
    state: &State,
    evaluator: &Evaluator,
    budget: &Budget,
) -> Option<State> {
    let steps = (1..=LONGEST_PERIOD).find_map(|period| steady_steps(rows, period))?;
    let after = |periods: &Integer| {
        let mut state = state.clone();
        for (name, step) in here.moving.iter().zip(&steps) {
            if let Some(Value::Number(number)) = state.get_mut(name) {
                *number += step * periods;
            }
        }
        state
    };
    let gap = |test: &Term, state: &State| {
        let number = |term| evaluator.number(term, state, budget);
        match as_comparison(test) {
            Some((_, left, right)) => Some(number(left)? - number(right)?),
            None => number(test),
        }
    };
    let next = after(&Integer::ONE);
    let mut lines = Vec::new();
    for test in here.tests() {
        let height = gap(&test, state)?;
        lines.push((gap(&test, &next)? - &height, height, test));
    }
    let nearing = lines
        .iter()
        .filter(|(slope, height, _)| !slope.is_zero() && slope * height <= Integer::ZERO);
    let periods = nearing.map(|(slope, height, _)| -height / slope).min()? - MARGIN;
    let periods = periods.max(Integer::ZERO);
    let landing = after(&periods);
    let is_straight = (lines.iter())
        .all(|(slope, height, test)| gap(test, &landing) == Some(height + slope * &periods));
    let is_sorted = landing.iter().all(|(name, it)| it.has_sort(name.sort()));
    (is_straight && is_sorted).then_some(landing)
}

/// What the last three periods each added to every value, if that was the same.
fn steady_steps(rows: &[Row], period: usize) -> Option<Vec<Integer>> {
    let back = |periods: usize| rows.get(rows.len().checked_sub(1 + periods * period)?);
    let steps = |periods: usize| -> Option<Vec<Integer>> {
        let pairs = back(periods)?.iter().zip(back(periods + 1)?);
        let step = |pair: (&Value, &Value)| match pair {
            (Value::Number(later), Value::Number(earlier)) => Some(later - earlier),
            (later, earlier) => (later == earlier).then_some(Integer::ZERO),
        };
        pairs.map(step).collect()
    };
    let last = steps(0)?;
    (steps(1)? == last && steps(2)? == last).then_some(last)
}
