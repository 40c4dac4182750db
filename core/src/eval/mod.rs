//! The meaning of terms: exact evaluation under a budget.

mod machine;
mod quantifier;

use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use crate::term::{Definitions, Name, Natural, Op, Term};
use dashu_base::BitTest;
use machine::Machine;

/// The values of variables. One that stands for a truth value is `False` when it holds 0.
pub(crate) type State = Map<Name, Natural>;

/// The largest number that is computed has this many bits, or about 19,700 digits.
pub(crate) const MOST_BITS: usize = 1 << 16;

/// Why a term was given no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    OutOfSteps,
    TooLarge,
    /// A quantifier ranges over too many values.
    Undecided,
    /// A variable or a function has no meaning here, or a value has the wrong type.
    Meaningless,
}

impl From<Exhausted> for Stop {
    fn from(_: Exhausted) -> Self {
        Stop::OutOfSteps
    }
}

pub(crate) fn natural(
    term: &Term,
    state: &State,
    definitions: &Definitions,
    budget: &Budget,
) -> Result<Natural, Stop> {
    Machine::new(definitions, budget)
        .evaluate(term, state)?
        .natural()
}

pub(crate) fn truth(
    term: &Term,
    state: &State,
    definitions: &Definitions,
    budget: &Budget,
) -> Result<bool, Stop> {
    Machine::new(definitions, budget)
        .evaluate(term, state)?
        .truth()
}

/// Applies one of `+ - * / % ^`.
pub(crate) fn arithmetic(
    op: Op,
    left: &Natural,
    right: &Natural,
    budget: &Budget,
) -> Result<Natural, Stop> {
    let value = match op {
        Op::Add => left + right,
        Op::Sub if left < right => Natural::ZERO,
        Op::Sub => left - right,
        Op::Mul => left * right,
        Op::Div if right.is_zero() => Natural::ZERO,
        Op::Div => left / right,
        Op::Mod if right.is_zero() => left.clone(),
        Op::Mod => left % right,
        Op::Pow => power(left, right)?,
        _ => return Err(Stop::Meaningless),
    };
    let bits = value.bit_len().max(left.bit_len());
    if bits > MOST_BITS {
        return Err(Stop::TooLarge);
    }
    if bits > 128 {
        let words = bits as u64 / 64;
        let is_linear = matches!(op, Op::Add | Op::Sub);
        budget.spend(if is_linear {
            words / 8
        } else {
            words + words * words / 128
        })?;
    }
    Ok(value)
}

/// Applies one of `= <> < <= > >=`.
pub(crate) fn relation(op: Op, left: &Natural, right: &Natural) -> Result<bool, Stop> {
    Ok(match op {
        Op::Eq => left == right,
        Op::Ne => left != right,
        Op::Lt => left < right,
        Op::Le => left <= right,
        Op::Gt => left > right,
        Op::Ge => left >= right,
        _ => return Err(Stop::Meaningless),
    })
}

fn power(base: &Natural, exponent: &Natural) -> Result<Natural, Stop> {
    if exponent.is_zero() {
        return Ok(Natural::ONE);
    }
    if *base <= Natural::ONE {
        return Ok(base.clone());
    }
    match u32::try_from(exponent) {
        Ok(times) if (base.bit_len() as u64 - 1) * u64::from(times) <= MOST_BITS as u64 => {
            Ok(base.pow(times as usize))
        }
        _ => Err(Stop::TooLarge),
    }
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
