//! The range of a bound variable, read off the comparisons that guard it.

use crate::prelude::*;
use crate::term::{Integer, Name, Op, Term};

/// A term as something and a number that is added to it. A numeral's something is 0.
pub(super) fn split(term: &Term) -> (Term, Integer) {
    if let Some(number) = term.as_integer() {
        return (Term::zero(), number);
    }
    match term.as_binary() {
        Some((op @ (Op::Add | Op::Sub), rest, last)) if let Some(number) = last.as_integer() => {
            let (base, offset) = split(rest);
            (
                base,
                if op == Op::Add {
                    offset + number
                } else {
                    offset - number
                },
            )
        }
        _ => (term.clone(), Integer::ZERO),
    }
}

pub(super) fn is_zero(term: &Term) -> bool {
    term.as_num().is_some_and(|number| number.is_zero())
}

/// `term + number`, as a person would write it.
pub(super) fn plus(term: &Term, number: impl Into<Integer>) -> Term {
    let (base, offset) = split(term);
    match offset + number.into() {
        sum if is_zero(&base) => Term::integer(sum),
        sum if sum.is_zero() => base,
        sum if sum < Integer::ZERO => Term::binary(Op::Sub, base, Term::integer(-sum)),
        sum => Term::binary(Op::Add, base, Term::integer(sum)),
    }
}

pub(super) fn add(left: &Term, right: &Term) -> Term {
    match (left.as_integer(), right.as_integer()) {
        (_, Some(number)) => plus(left, number),
        (Some(number), _) => plus(right, number),
        _ => Term::binary(Op::Add, left.clone(), right.clone()),
    }
}

pub(super) fn subtract(left: &Term, right: &Term) -> Term {
    match right.as_integer() {
        Some(number) => plus(left, -number),
        None => Term::binary(Op::Sub, left.clone(), right.clone()),
    }
}

/// A comparison as `low + gap <= high`, where the gap is 0 or 1.
pub(super) fn as_order(term: &Term) -> Option<(&Term, u8, &Term)> {
    match term.as_binary()? {
        (Op::Le, low, high) | (Op::Ge, high, low) => Some((low, 0, high)),
        (Op::Lt, low, high) | (Op::Gt, high, low) => Some((low, 1, high)),
        _ => None,
    }
}

/// Finds `low <= variable < high` in the guards, with bounds that name none of the `inner`
/// variables, and takes out the guards that say just that.
pub(super) fn take_range(
    variable: &Name,
    inner: &[Name],
    guards: &mut Vec<Term>,
) -> Option<[Term; 2]> {
    let mut unusable = inner.to_vec();
    unusable.push(variable.clone());
    let (low, first) = bound(variable, &unusable, guards, false, 3)?;
    let (high, second) = bound(variable, &unusable, guards, true, 3)?;
    let mut positions = 0..;
    guards.retain(|_| ![first, second].contains(&positions.next()));
    Some([low, plus(&high, 1)])
}

/// An inclusive bound, with the position of its guard if it takes only one.
fn bound(
    variable: &Name,
    unusable: &[Name],
    guards: &[Term],
    is_upper: bool,
    hops: u8,
) -> Option<(Term, Option<usize>)> {
    let mut indirect = None;
    for (position, guard) in guards.iter().enumerate().take(16) {
        let Some((low, gap, high)) = as_order(guard) else {
            continue;
        };
        let (near, far, gap) = if is_upper {
            (low, high, -i32::from(gap))
        } else {
            (high, low, gap.into())
        };
        let (base, offset) = split(near);
        if base.as_var() != Some(variable) {
            continue;
        }
        let limit = plus(far, gap - offset);
        if !limit.mentions_any(unusable) {
            return Some((limit, Some(position)));
        }
        let (through, offset) = split(&limit);
        if let Some(other) = through.as_var().filter(|_| hops > 0 && indirect.is_none()) {
            indirect = bound(other, unusable, guards, is_upper, hops - 1)
                .map(|(limit, _)| (plus(&limit, offset), None));
        }
    }
    indirect
}
