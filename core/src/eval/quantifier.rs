//! Decides a quantifier by counting up until a witness appears or none can any more.

use super::Stop;
use super::machine::Machine;
use super::scope::Scope;
use crate::term::{Head, Integer, Name, Op, Sort, Term};

/// The most values that are tried where the range is not bounded.
const MOST_TRIES: u32 = 5000;

impl<'a> Machine<'a> {
    /// Whether some value of the variable gives a quantifier's body the `wanted` truth value.
    pub fn some(
        &mut self,
        variable: &Name,
        body: &'a Term,
        wanted: bool,
        scope: &Scope<'a>,
    ) -> Result<bool, Stop> {
        self.ranging(|this| match this.range(variable, body, wanted, scope)? {
            [Some(mut value), Some(high)] => {
                while value <= high && !this.gives(value.clone(), body, wanted, scope)? {
                    value += 1;
                }
                Ok(value <= high)
            }
            [Some(low), None] => this.count_up(&low, body, wanted, scope),
            [None, high] => {
                for tried in 0..MOST_TRIES {
                    let value = match &high {
                        Some(high) => high - tried,
                        None if tried % 2 == 0 => -Integer::from(tried / 2),
                        None => Integer::from(tried / 2 + 1),
                    };
                    if this.gives(value, body, wanted, scope)? {
                        return Ok(true);
                    }
                }
                Err(Stop::Undecided)
            }
        })
    }

    fn gives(
        &mut self,
        value: Integer,
        body: &'a Term,
        wanted: bool,
        scope: &Scope<'a>,
    ) -> Result<bool, Stop> {
        self.budget.spend(2)?;
        Ok(self.run(body, &scope.bind(value)?)?.truth()? == wanted)
    }

    fn count_up(
        &mut self,
        low: &Integer,
        body: &'a Term,
        wanted: bool,
        scope: &Scope<'a>,
    ) -> Result<bool, Stop> {
        for value in (0..MOST_TRIES).map(|tried| low + tried) {
            if self.is_past(body, wanted, &scope.bind(value.clone())?, 1)? {
                return Ok(false);
            }
            if self.gives(value, body, wanted, scope)? {
                return Ok(true);
            }
        }
        Err(Stop::Undecided)
    }

    /// Whether the formula cannot have the `wanted` value, however much the innermost `growing`
    /// bound variables grow from their values in this scope.
    fn is_past(
        &mut self,
        formula: &'a Term,
        wanted: bool,
        scope: &Scope<'a>,
        growing: u32,
    ) -> Result<bool, Stop> {
        self.budget.spend(1)?;
        if !depends(formula, growing) {
            return Ok(self.run(formula, scope)?.truth()? != wanted);
        }
        match formula.view() {
            (Head::Not, [operand]) => self.is_past(operand, !wanted, scope, growing),
            (Head::All(hint) | Head::Exists(hint), [body]) if hint.0.sort() == Sort::Nat => {
                self.is_past(body, wanted, &scope.bind(Integer::ZERO)?, growing + 1)
            }
            (Head::Op(op @ (Op::And | Op::Or | Op::Implies)), [left, right]) => {
                let needs_both = wanted == (*op == Op::And);
                let left = self.is_past(left, wanted != (*op == Op::Implies), scope, growing)?;
                if left == needs_both {
                    return Ok(left);
                }
                self.is_past(right, wanted, scope, growing)
            }
            (Head::Op(op), [left, right]) if let Some(opposite) = op.negated() => {
                let (low, high, strict) = match if wanted { *op } else { opposite } {
                    Op::Eq if depends(left, growing) => (left, right, false),
                    Op::Le => (left, right, false),
                    Op::Lt => (left, right, true),
                    Op::Eq | Op::Ge => (right, left, false),
                    Op::Gt => (right, left, true),
                    _ => return Ok(false),
                };
                if depends(high, growing) || !self.never_falls(low, scope, growing)? {
                    return Ok(false);
                }
                let low = self.run(low, scope)?.number()?;
                let high = self.run(high, scope)?.number()?;
                Ok(low > high || (strict && low == high))
            }
            _ => Ok(false),
        }
    }

    fn never_falls(
        &mut self,
        term: &'a Term,
        scope: &Scope<'a>,
        growing: u32,
    ) -> Result<bool, Stop> {
        Ok(match term.view() {
            _ if !depends(term, growing) => true,
            (Head::Bound(_), _) => true,
            (Head::Succ, [operand]) => self.never_falls(operand, scope, growing)?,
            (Head::Op(op), [left, right]) => {
                // The least values that the operands must have already.
                let least = match (op, depends(right, growing)) {
                    (Op::Add, _) | (Op::Sub | Op::Monus, false) => [None, None],
                    (Op::Mul, _) => [Some(0), Some(0)],
                    (Op::Div | Op::Quot | Op::FloorDiv, false) => [None, Some(0)],
                    (Op::Pow, false) => [Some(0), None],
                    (Op::Pow, true) => [Some(1), None],
                    _ => return Ok(false),
                };
                for (operand, least) in [left, right].into_iter().zip(least) {
                    if !self.never_falls(operand, scope, growing)? {
                        return Ok(false);
                    }
                    if let Some(least) = least
                        && self.run(operand, scope)?.number()? < Integer::from(least)
                    {
                        return Ok(false);
                    }
                }
                true
            }
            _ => false,
        })
    }
}

/// Whether the term may mention one of the innermost `growing` bound variables.
pub(super) fn depends(term: &Term, growing: u32) -> bool {
    match term.head() {
        _ if !term.has_loose_variables() => false,
        Head::Bound(index) => *index < growing,
        head => (term.args().iter().enumerate()).any(|(position, arg)| {
            depends(arg, growing + u32::from(head.binder(position).is_some()))
        }),
    }
}
