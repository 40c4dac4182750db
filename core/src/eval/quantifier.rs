//! Decides a quantifier by counting up until a witness appears or none can any more.

use super::Stop;
use super::machine::{Machine, Scope, Value};
use crate::term::{Head, Natural, Op, Term};

const MOST_TRIES: u32 = 5000;
const MOST_NESTED: u32 = 16;

impl<'a> Machine<'a> {
    /// Whether some natural gives the body of a quantifier the `wanted` truth value.
    pub fn some(&mut self, body: &'a Term, wanted: bool, scope: &Scope<'a>) -> Result<bool, Stop> {
        if self.quantifiers == MOST_NESTED {
            return Err(Stop::Undecided);
        }
        self.quantifiers += 1;
        let answer = self.count_up(body, wanted, scope);
        self.quantifiers -= 1;
        answer
    }

    fn count_up(&mut self, body: &'a Term, wanted: bool, scope: &Scope<'a>) -> Result<bool, Stop> {
        for value in 0..MOST_TRIES {
            self.budget.spend(2)?;
            let scope = scope.bind(Value::Natural(value.into()))?;
            if self.is_past(body, wanted, &scope, 1)? {
                return Ok(false);
            }
            if self.run(body, &scope)?.truth()? == wanted {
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
            (Head::All(_) | Head::Exists(_), [body]) => self.is_past(
                body,
                wanted,
                &scope.bind(Value::Natural(Natural::ZERO))?,
                growing + 1,
            ),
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
                let low = self.run(low, scope)?.natural()?;
                let high = self.run(high, scope)?.natural()?;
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
            (Head::Op(Op::Add | Op::Mul), [left, right]) => {
                self.never_falls(left, scope, growing)?
                    && self.never_falls(right, scope, growing)?
            }
            (Head::Op(Op::Sub | Op::Div | Op::Pow), [left, right]) if !depends(right, growing) => {
                self.never_falls(left, scope, growing)?
            }
            (Head::Op(Op::Pow), [base, exponent]) => {
                self.never_falls(base, scope, growing)?
                    && self.never_falls(exponent, scope, growing)?
                    && !self.run(base, scope)?.natural()?.is_zero()
            }
            _ => false,
        })
    }
}

/// Whether the term may mention one of the innermost `growing` bound variables.
fn depends(term: &Term, growing: u32) -> bool {
    match term.head() {
        _ if !term.has_loose_variables() => false,
        Head::Bound(index) => *index < growing,
        head => (term.args().iter().enumerate()).any(|(position, arg)| {
            depends(arg, growing + u32::from(head.binder(position).is_some()))
        }),
    }
}
