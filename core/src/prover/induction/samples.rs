//! Testing on small values. It proves nothing, but it keeps the search away from falsehoods.

use crate::budget::Budget;
use crate::eval::{self, State, Value};
use crate::prover::limits::STEPS_PER_SAMPLE;
use crate::random::Random;
use crate::term::{Definitions, Integer, Name, Sort, Term};

/// How many states a statement is tried on.
const STATES: usize = 100;

/// A small state in which the statement is false.
pub(super) fn refute(
    statement: &Term,
    definitions: &Definitions,
    budget: &Budget,
) -> Option<State> {
    let budget = budget.share(15 * STEPS_PER_SAMPLE);
    states(&statement.free_variables(), STATES)
        .find(|state| holds(statement, state, definitions, &budget) == Some(false))
}

pub(super) fn holds(
    term: &Term,
    state: &State,
    definitions: &Definitions,
    budget: &Budget,
) -> Option<bool> {
    budget.spend(4 + 2 * state.len() as u64).ok()?;
    eval::truth(term, state, definitions, &budget.share(STEPS_PER_SAMPLE)).ok()
}

pub(super) fn value(
    term: &Term,
    state: &State,
    definitions: &Definitions,
    budget: &Budget,
) -> Option<Integer> {
    budget.spend(3).ok()?;
    eval::number(term, state, definitions, &budget.share(STEPS_PER_SAMPLE)).ok()
}

/// At most `count` states: a full grid of the smallest values first, then scattered larger ones.
pub(super) fn states(variables: &[Name], count: usize) -> impl Iterator<Item = State> {
    let cells = |side: u64| side.saturating_pow(variables.len() as u32);
    let side = (1..=24)
        .rev()
        .find(|&side| cells(side) <= count as u64 * 2 / 3)
        .unwrap_or(1);
    let count = if variables.len() < 2 {
        cells(side)
    } else {
        count as u64
    };
    let grid = cells(side);
    let (mut random, mut entries) = (Random::new(1), Random::new(2));
    (0..count).map(move |index| {
        let mut digits = index;
        let mut next = || {
            let digit = digits % side;
            digits /= side;
            if index < grid {
                digit
            } else {
                random.below(2 * side + 2)
            }
        };
        let mut value = |sort: Sort| match sort.entry() {
            // Arrays of one length meet most preconditions.
            Some(entry) => {
                let cell = |_| Value::from_number(entry, entries.below(4).into());
                Value::array(sort, (0..index % 5).map(cell).collect())
            }
            None if sort == Sort::Int && index % 4 == 3 => (-Integer::from(next())).into(),
            None => Value::from_number(sort, next().into()),
        };
        variables
            .iter()
            .map(|name| (name.clone(), value(name.sort())))
            .collect()
    })
}
