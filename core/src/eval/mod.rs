//! The meaning of terms: exact evaluation under a budget.

mod arrays;
mod machine;
mod memory;
mod operators;
mod quantifier;
mod range;
mod scope;
mod value;

pub(crate) use memory::Memory;
pub(crate) use operators::{arithmetic, relation};
pub(crate) use value::{Array, LONGEST_ARRAY, Value};

use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use crate::term::{Definitions, Integer, Name, Term};
use machine::Machine;
use scope::{Outcome, Scope};

/// The values of variables.
pub(crate) type State = Map<Name, Value>;

/// The largest number that is computed has this many bits, or about 19,700 digits.
pub(crate) const MOST_BITS: usize = 1 << 16;

/// Why a term was given no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    OutOfSteps,
    TooLarge,
    /// An array would have more than [`LONGEST_ARRAY`] entries.
    TooLong,
    /// A quantifier ranges over too many values, or a table is read outside its range.
    Undecided,
    /// A variable or a function has no meaning here, or a value has the wrong type.
    Meaningless,
}

impl From<Exhausted> for Stop {
    fn from(_: Exhausted) -> Self {
        Stop::OutOfSteps
    }
}

pub(crate) fn value(
    term: &Term,
    state: &State,
    definitions: &Definitions,
    budget: &Budget,
) -> Result<Value, Stop> {
    value_with(&Memory::default(), term, state, definitions, budget)
}

/// As [`value`], with the calls that earlier evaluations have made.
pub(crate) fn value_with(
    memory: &Memory,
    term: &Term,
    state: &State,
    definitions: &Definitions,
    budget: &Budget,
) -> Result<Value, Stop> {
    let mut machine = Machine {
        definitions,
        budget,
        memory,
        ranges: 0,
    };
    machine.run(term, &Scope::State(state))?.value()
}

pub(crate) fn number(
    term: &Term,
    state: &State,
    definitions: &Definitions,
    budget: &Budget,
) -> Result<Integer, Stop> {
    Outcome::Value(value(term, state, definitions, budget)?).number()
}

pub(crate) fn truth(
    term: &Term,
    state: &State,
    definitions: &Definitions,
    budget: &Budget,
) -> Result<bool, Stop> {
    Outcome::Value(value(term, state, definitions, budget)?).truth()
}

/// The value that a state gives a variable, or else the least of its sort.
pub(crate) fn value_in(state: &State, name: &Name) -> Value {
    let known = state.get(name).cloned();
    known.unwrap_or_else(|| Value::least(name.sort()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::testing::expression;

    fn holds(source: &str) -> Result<bool, Stop> {
        let read = expression(source);
        truth(
            &read.term,
            &State::new(),
            &read.definitions,
            &Budget::new(10_000_000),
        )
    }

    #[test]
    fn every_operator_is_total() {
        assert_eq!(
            holds(r"2 - 5 = 0 /\ 7 / 0 = 0 /\ 7 % 0 = 7 /\ 0 ^ 0 = 1"),
            Ok(true)
        );
    }

    #[test]
    fn numbers_are_exact() {
        assert_eq!(holds("2 ^ 100 = 1267650600228229401496703205376"), Ok(true));
        assert_eq!(holds("2 ^ 200 + 1 = 2 ^ 200"), Ok(false));
    }

    #[test]
    fn functions_are_values() {
        assert_eq!(
            holds(r"twice (\a. a * 3) 2 = 18 WHERE twice f x = f (f x)"),
            Ok(true)
        );
        assert_eq!(holds("(CASE 4 OF Zero -> 9 | Succ p -> p) = 3"), Ok(true));
    }

    #[test]
    fn deep_and_branching_recursion_both_finish() {
        assert_eq!(
            holds("s 20000 = 20000 WHERE s a = IF a = 0 THEN 0 ELSE 1 + s (a - 1)"),
            Ok(true)
        );
        let fibonacci =
            "f 80 = 23416728348467685 WHERE f a = IF a < 2 THEN a ELSE f (a - 1) + f (a - 2)";
        assert_eq!(holds(fibonacci), Ok(true));
    }

    #[test]
    fn limits_stop_the_evaluation() {
        assert_eq!(holds("9 ^ 9 ^ 9 ^ 9 = 0"), Err(Stop::TooLarge));
        assert_eq!(holds("f 0 = 0 WHERE f a = f a + 1"), Err(Stop::OutOfSteps));
    }

    #[test]
    fn quantifiers_are_decided_where_their_range_is_bounded() {
        assert_eq!(holds("EX k. 1024 = 2 ^ k"), Ok(true));
        assert_eq!(holds("EX k. 1000 = 2 ^ k"), Ok(false));
        assert_eq!(holds("EX a b. 7 = a * a + b * b"), Ok(false));
        assert_eq!(holds(r"ALL d. 1 < d /\ d < 13 => 13 % d <> 0"), Ok(true));
        assert_eq!(holds("ALL a. a < 500"), Ok(false));
    }

    #[test]
    fn other_quantifiers_are_left_undecided() {
        assert_eq!(holds("ALL a. a + 1 > a"), Err(Stop::Undecided));
        assert_eq!(holds("EX a. 1000000 - a <= 3"), Err(Stop::Undecided));
        assert_eq!(holds("EX a. 0 ^ a <= 0"), Ok(true));
    }
}
