//! Operators on numbers and conversions between types, with the checks that each needs.

use super::super::tree::*;
use super::Lowering;
use super::scope::is_choice;
use super::value::*;
use crate::program::Role;
use crate::syntax::Place;
use crate::term::{Integer, Op, Term};

const WRAPS: &str = "takes an unsigned number below zero, where it wraps around";
const OVERFLOWS: &str = "takes a `char` or a `short` out of its range, where it wraps around";

impl Lowering<'_> {
    fn is_unsigned(&self, left: &Value, right: &Value) -> bool {
        self.manner == Manner::Code
            && (left.kind.scalar == Scalar::Unsigned || right.kind.scalar == Scalar::Unsigned)
    }

    /// C converts a signed operand that meets an unsigned one.
    pub(super) fn meet_unsigned(&mut self, left: &Value, right: &Value, place: Place) -> Read<()> {
        if self.is_unsigned(left, right) {
            for side in [left, right] {
                self.converted(side.clone(), Type::single(Scalar::Unsigned), place)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn binary(&mut self, op: Op, expr: &Expr) -> Read<Value> {
        let mut values = self.values(&expr.parts)?;
        let right = values.swap_remove(1);
        self.arithmetic(op, values.swap_remove(0), right, expr.place)
    }

    #[inline(never)]
    pub(super) fn arithmetic(
        &mut self,
        mut op: Op,
        left: Value,
        right: Value,
        place: Place,
    ) -> Read<Value> {
        if !left.kind.is_single() || !right.kind.is_single() {
            return self.combine_arrays(op, left, right, place);
        }
        let (first, second) = (
            self.as_number(&left, place)?,
            self.as_number(&right, place)?,
        );
        if op.is_quotient() || op.is_remainder() {
            self.meet_unsigned(&left, &right, place)?;
            self.demand(
                &compare(Op::Ne, &second, &Term::zero()),
                "divides by zero",
                place,
            );
        } else if op == Op::Pow {
            self.model(
                &at_least_zero(&second),
                "raises a number to a negative power",
                place,
            );
        }
        if second
            .as_integer()
            .is_some_and(|divisor| divisor > Integer::ZERO)
        {
            op = match op {
                Op::FloorDiv => Op::Div,
                Op::FloorMod => Op::Mod,
                other => other,
            };
        }
        let term = Term::binary(op, first, second);
        if !self.is_unsigned(&left, &right) {
            return Ok(Value::number(term));
        }
        if op == Op::Sub || left.kind != right.kind {
            self.model(&at_least_zero(&term), WRAPS, place);
        }
        Ok(Value::new(term, Type::single(Scalar::Unsigned)))
    }

    /// The value as one of another type, with a check that it is in that type's range.
    #[inline(never)]
    pub(super) fn converted(&mut self, value: Value, kind: Type, place: Place) -> Read<Value> {
        // A type hint converts nothing.
        let is_cut = kind.scalar == Scalar::Bool && value.kind.scalar != Scalar::Bool;
        let is_kept = || match value.kind.is_single() {
            true => [Term::zero(), Term::one()].contains(&value.term),
            false => value.length() == Term::zero(),
        };
        if self.dialect == Dialect::Python && is_cut && !is_kept() {
            return Err(unsupported(place, "a number where a `bool` is declared"));
        }
        let mut converted = match kind {
            Type::BOOL => Value::truth(self.as_truth(&value, place)?),
            _ if kind.is_single() => Value::new(self.as_number(&value, place)?, kind),
            _ => self.converted_array(value.clone(), kind, place)?,
        };
        converted.kind = kind;
        if let Scalar::Narrow(_, is_signed) = kind.scalar {
            let range = self.range_of(&converted);
            // Any number at all wraps around to any that fits.
            let is_any = match value.kind.scalar {
                Scalar::Unsigned => !is_signed,
                _ => matches!(self.out.last(), Some(last) if last.target() == value.term.as_var()),
            };
            let is_unnamed = self.bindings.iter().all(|it| it.value.term != value.term);
            if is_any && is_unnamed && value.term.as_var().is_some_and(is_choice) {
                self.assume(range, Role::Written, place);
            } else if value.kind.scalar != kind.scalar {
                self.model(&range, OVERFLOWS, place);
            }
        } else if !value.kind.is_natural() {
            let range = self.range_of(&converted);
            match kind.scalar {
                Scalar::Unsigned => self.model(&range, WRAPS, place),
                _ => self.demand(&range, "takes a `nat` below zero", place),
            }
        }
        Ok(converted)
    }
}
