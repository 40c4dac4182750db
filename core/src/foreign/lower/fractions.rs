//! Python's `/` in a comment, where it is exact: a comparison is cleared of its denominators.

use super::super::tree::*;
use super::Lowering;
use super::value::*;
use crate::term::{Op, Term};

/// Whether a `/` bears on the value through nothing but sums and products.
pub(super) fn is_fraction(expr: &Expr) -> bool {
    match expr.form {
        Form::Unsupported(TRUE_DIVISION) => true,
        Form::Op(Op::Add | Op::Sub | Op::Mul) | Form::Negate => expr.parts.iter().any(is_fraction),
        Form::Op(Op::Pow) => is_fraction(&expr.parts[0]),
        _ => false,
    }
}

fn times(left: &Term, right: &Term) -> Term {
    match (left.as_integer(), right.as_integer()) {
        (Some(left), Some(right)) => Term::integer(left * right),
        _ if *left == Term::one() => right.clone(),
        _ if *right == Term::one() => left.clone(),
        (_, Some(_)) => compare(Op::Mul, right, left),
        _ => compare(Op::Mul, left, right),
    }
}

impl Lowering<'_> {
    /// A numerator and a denominator.
    fn fraction(&mut self, expr: &Expr) -> Read<[Term; 2]> {
        if !is_fraction(expr) {
            return Ok([self.number(expr)?, Term::one()]);
        }
        self.descend(expr.place)?;
        let [a, b] = self.fraction(&expr.parts[0])?;
        let [c, d] = match expr.parts.get(1) {
            Some(second) => self.fraction(second)?,
            None => [Term::integer(-1), Term::one()],
        };
        self.depth -= 1;
        self.spend(b.size() + d.size(), expr.place)?;
        Ok(match expr.form {
            Form::Op(Op::Pow) if d != Term::one() || c.as_num().is_none() => {
                return Err(unsupported(expr.place, "this power of a fraction"));
            }
            Form::Op(Op::Pow) => [compare(Op::Pow, &a, &c), compare(Op::Pow, &b, &c)],
            Form::Op(Op::Mul) | Form::Negate => [times(&a, &c), times(&b, &d)],
            Form::Op(op) => [compare(op, &times(&a, &d), &times(&c, &b)), times(&b, &d)],
            _ => {
                let is_defined = compare(Op::Ne, &c, &Term::zero());
                self.demand(&is_defined, "divides by zero", expr.place);
                [times(&a, &d), times(&b, &c)]
            }
        })
    }

    #[inline(never)]
    pub(super) fn compare_fractions(&mut self, ops: &[Op], expr: &Expr) -> Read<Term> {
        self.remark(expr.place, "`/` in a comment taken as exact".into());
        let mut whole = Term::truth(true);
        for (&op, pair) in ops.iter().zip(expr.parts.windows(2)) {
            let (link, checks) = self.under(&whole, &mut |this| {
                let ([a, b], [c, d]) = (this.fraction(&pair[0])?, this.fraction(&pair[1])?);
                let (left, right) = (times(&a, &d), times(&c, &b));
                let keeps_order = compare(Op::Gt, &times(&b, &d), &Term::zero());
                let link = compare(op, &left, &right);
                let is_plain = matches!(op, Op::Eq | Op::Ne) || this.is_evident(&keeps_order);
                Ok(Value::truth(match is_plain {
                    true => link,
                    false => either(&keeps_order, &link, &compare(op, &right, &left)),
                }))
            })?;
            self.emit_for_all(&[], &whole, checks, expr.place)?;
            whole = and(&whole, &link.term);
        }
        Ok(whole)
    }
}
