//! Spells out, in the operators that a language has, those that it lacks.

use super::super::ranges::is_zero;
use super::super::tree::Dialect;
use crate::prelude::*;
use crate::term::{Head, Integer, Op, Term};

/// A power up to this one is written as a product, where there is no operator for it.
const HIGHEST_PRODUCT: usize = 6;

pub(super) fn own_division(term: &Term, dialect: Dialect) -> Term {
    let term = term.map_args(|part| own_division(part, dialect));
    match term.head() {
        Head::Op(op) if op.is_quotient() || op.is_remainder() => Term::new(
            Head::Op(dialect.division()[usize::from(op.is_remainder())]),
            term.args().to_vec(),
        ),
        _ => term,
    }
}

pub(super) fn spelt_out(term: &Term, dialect: Dialect) -> Term {
    let [quotient, remainder] = dialect.division();
    let apply = |op, left: &Term, right: &Term| Term::binary(op, left.clone(), right.clone());
    // Whether a remainder is 0 does not depend on the rounding.
    if let Some((relation @ (Op::Eq | Op::Ne), left, right)) = term.as_binary()
        && let Some((op, dividend, divisor)) = left
            .as_binary()
            .filter(|(op, ..)| op.is_remainder() && *op != remainder)
    {
        let left = apply(
            remainder,
            &spelt_out(dividend, dialect),
            &spelt_out(divisor, dialect),
        );
        if is_zero(right) {
            return apply(relation, &left, right);
        } else if op == Op::Mod
            && dialect.is_like_c()
            && *divisor == Term::num(2u8)
            && *right == Term::one()
        {
            return apply(relation, &left, &Term::zero()).negated();
        }
    }
    let term = term.map_args(|part| spelt_out(part, dialect));
    let (op, left, right) = match term.view() {
        (Head::Op(op), [left, right]) => (*op, left, right),
        (Head::Succ, [number]) => return apply(Op::Add, number, &Term::one()),
        _ => return term,
    };
    let is_positive = right
        .as_integer()
        .is_some_and(|divisor| divisor > Integer::ZERO);
    let sign = |number: &Term, then: Term, otherwise: Term| {
        Term::conditional(apply(Op::Ge, number, &Term::zero()), then, otherwise)
    };
    let minus = |number: &Term| Term::negation(number.clone());
    let size = if is_positive {
        right.clone()
    } else {
        sign(right, right.clone(), minus(right))
    };
    let euclidean_remainder = |dividend: &Term| match remainder {
        Op::Mod => apply(Op::Mod, dividend, right),
        Op::FloorMod => apply(Op::FloorMod, dividend, &size),
        _ => apply(
            Op::Rem,
            &apply(Op::Add, &apply(Op::Rem, dividend, right), &size),
            right,
        ),
    };
    let euclidean_quotient = |dividend: &Term| match quotient {
        Op::Div => apply(Op::Div, dividend, right),
        Op::FloorDiv if is_positive => apply(Op::FloorDiv, dividend, right),
        _ => apply(
            quotient,
            &apply(Op::Sub, dividend, &euclidean_remainder(dividend)),
            right,
        ),
    };
    let floor = || match is_positive {
        true => euclidean_quotient(left),
        false => sign(
            right,
            euclidean_quotient(left),
            minus(&euclidean_quotient(&minus(left))),
        ),
    };
    match op {
        _ if op == quotient || op == remainder => term.clone(),
        Op::Div => euclidean_quotient(left),
        Op::Mod => euclidean_remainder(left),
        Op::Quot => sign(
            left,
            euclidean_quotient(left),
            minus(&euclidean_quotient(&minus(left))),
        ),
        Op::Rem => sign(
            left,
            euclidean_remainder(left),
            minus(&euclidean_remainder(&minus(left))),
        ),
        Op::FloorDiv => floor(),
        Op::FloorMod if is_positive => euclidean_remainder(left),
        Op::FloorMod => apply(Op::Sub, left, &apply(Op::Mul, right, &floor())),
        Op::Monus => Term::conditional(
            apply(Op::Ge, left, right),
            apply(Op::Sub, left, right),
            Term::zero(),
        ),
        Op::Pow if dialect != Dialect::Python => {
            let times = right
                .as_num()
                .and_then(|times| usize::try_from(times).ok())
                .filter(|times| *times <= HIGHEST_PRODUCT);
            times.map_or(term.clone(), |times| {
                Term::chain(Op::Mul, vec![left.clone(); times]).unwrap_or(Term::one())
            })
        }
        _ => term.clone(),
    }
}
