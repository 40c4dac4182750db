//! The meaning of the operators on numbers.

use super::{MOST_BITS, Stop};
use crate::budget::Budget;
use crate::term::{Integer, Op};
use dashu_base::{BitTest, DivRemEuclid, UnsignedAbs};

/// Applies an operator that gives a number.
pub(crate) fn arithmetic(
    op: Op,
    left: &Integer,
    right: &Integer,
    budget: &Budget,
) -> Result<Integer, Stop> {
    arithmetic_within(MOST_BITS, op, left, right, budget)
}

pub(super) fn arithmetic_within(
    most_bits: usize,
    op: Op,
    left: &Integer,
    right: &Integer,
    budget: &Budget,
) -> Result<Integer, Stop> {
    let value = match op {
        Op::Add => left + right,
        Op::Monus if left < right => Integer::ZERO,
        Op::Sub | Op::Monus => left - right,
        Op::Mul => left * right,
        Op::Div | Op::Quot | Op::FloorDiv if right.is_zero() => Integer::ZERO,
        Op::Mod | Op::Rem | Op::FloorMod if right.is_zero() => left.clone(),
        Op::Div => left.div_rem_euclid(right).0,
        Op::Mod => left.div_rem_euclid(right).1.into(),
        Op::Quot => left / right,
        Op::Rem => left % right,
        Op::FloorDiv => floor(left, right),
        Op::FloorMod => left - right * floor(left, right),
        Op::Pow => power(left, right, most_bits)?,
        Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge => return Err(Stop::Meaningless),
        Op::And | Op::Or | Op::Implies | Op::Iff => return Err(Stop::Meaningless),
    };
    let bits = value.bit_len().max(left.bit_len());
    if bits > MOST_BITS {
        return Err(Stop::TooLarge);
    }
    if bits > 128 {
        let words = bits as u64 / 64;
        let is_linear = matches!(op, Op::Add | Op::Sub | Op::Monus);
        budget.spend(if is_linear {
            words / 8
        } else {
            words + words * words / 128
        })?;
    }
    Ok(value)
}

/// Applies one of `= <> < <= > >=`.
pub(crate) fn relation(op: Op, left: &Integer, right: &Integer) -> Result<bool, Stop> {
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

fn floor(dividend: &Integer, divisor: &Integer) -> Integer {
    if *divisor < Integer::ZERO {
        (-dividend).div_rem_euclid(-divisor).0
    } else {
        dividend.div_rem_euclid(divisor).0
    }
}

fn power(base: &Integer, exponent: &Integer, most_bits: usize) -> Result<Integer, Stop> {
    if *exponent <= Integer::ZERO {
        return Ok(Integer::ONE);
    }
    let bits = base.unsigned_abs().bit_len() as u64;
    if bits <= 1 {
        let is_odd = exponent.bit(0);
        return Ok(if is_odd { base.clone() } else { base * base });
    }
    match u32::try_from(exponent) {
        Ok(times) if (bits - 1) * u64::from(times) <= most_bits as u64 => {
            Ok(base.pow(times as usize))
        }
        _ => Err(Stop::TooLarge),
    }
}
