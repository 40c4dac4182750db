//! Looks for a real counterexample at and around the states that models suggest.

use crate::budget::Budget;
use crate::eval::{State, Value};
use crate::prover::limits::{STEPS_FOR_RANDOM_STATES, STEPS_PER_STATE};
use crate::prover::query::Query;
use crate::random::Random;
use crate::term::{Definitions, Integer, Sort};

/// Random values lie below one of these bounds.
const BOUNDS: [u64; 4] = [2, 4, 4, 9];

const MOST_CELLS: usize = 12;

pub(super) struct States<'a> {
    query: &'a Query<'a>,
    definitions: &'a Definitions,
    steps: u64,
    latest: Option<State>,
    random: Random,
}

impl<'a> States<'a> {
    pub fn new(query: &'a Query<'a>, definitions: &'a Definitions, encoding_steps: u64) -> Self {
        States {
            query,
            definitions,
            steps: STEPS_PER_STATE + 2 * encoding_steps,
            latest: None,
            random: Random::new(0),
        }
    }

    /// Tries the state itself. After 4, 8, 16, ... turns it also tries random changes to it.
    pub fn try_near(&mut self, state: State, turn: u64, budget: &Budget) -> Option<State> {
        if self.latest.as_ref() != Some(&state) {
            self.latest = Some(state.clone());
            let found =
                self.query
                    .confirm(state.clone(), self.definitions, &budget.share(self.steps));
            if found.is_some() {
                return found;
            }
        }
        if turn < 4 || !turn.is_power_of_two() {
            return None;
        }
        let share = budget.share(STEPS_FOR_RANDOM_STATES * turn);
        while share.spend(10 + 4 * state.len() as u64).is_ok() {
            let (bound, changes) = (*self.random.pick(&BOUNDS), 1 + self.random.below(3));
            let mut near = state.clone();
            for (name, value) in state.iter() {
                near.insert(
                    name.clone(),
                    self.changed(name.sort(), value, bound, changes),
                );
            }
            let found = self.query.confirm(
                near,
                self.definitions,
                &share.share(STEPS_FOR_RANDOM_STATES * 2),
            );
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// The value, with each number in it replaced by a small one `changes` times out of three.
    fn changed(&mut self, sort: Sort, value: &Value, bound: u64, changes: u64) -> Value {
        if let (Some(entry), Some(array)) = (sort.entry(), value.as_array()) {
            let cells = array.cells.iter().take(MOST_CELLS);
            let cells = cells.map(|cell| self.changed(entry, cell, bound, changes));
            return Value::array(sort, cells.collect());
        }
        if self.random.below(3) >= changes {
            return value.clone();
        }
        let size = Integer::from(self.random.below(bound));
        let is_negative = sort == Sort::Int && self.random.below(4) == 0;
        Value::from_number(sort, if is_negative { -size } else { size })
    }
}
