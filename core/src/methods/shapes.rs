//! Small ways to take guesses apart and to put them together. They ignore that subtraction of
//! naturals stops at 0, which is harmless: a guess is tested and proved as it comes out.

use crate::arithmetic::{Integer, Polynomial};
use crate::budget::Budget;
use crate::eval;
use crate::prelude::*;
use crate::term::{Head, Name, Op, Sort, Term};
use dashu_base::UnsignedAbs;

/// The parts of a formula that its connectives join, with negations absorbed.
pub(super) fn atoms(formula: &Term) -> Vec<Term> {
    match formula.view() {
        (Head::Bool(_), _) => Vec::new(),
        (Head::Not, [operand]) => atoms(operand).iter().map(Term::negated).collect(),
        (Head::Op(op), operands) if op.is_connective() => operands.iter().flat_map(atoms).collect(),
        _ => vec![formula.clone()],
    }
}

pub(super) fn as_comparison(formula: &Term) -> Option<(Op, &Term, &Term)> {
    formula.as_binary().filter(|(op, ..)| op.is_relation())
}

/// Whether it is a number that may be negative.
pub(super) fn is_signed(term: &Term) -> bool {
    term.sort() == Sort::Int && !term.is_over_naturals()
}

/// `left - right`, which is exact if either is an integer.
pub(super) fn difference(left: &Term, right: &Term) -> Term {
    let is_exact = is_signed(left) || is_signed(right);
    let minus = if is_exact { Op::Sub } else { Op::Monus };
    tidy(&Term::binary(minus, left.clone(), right.clone()))
}

/// `term + by`, with the numerals at its end gathered into one.
pub(super) fn shifted(term: &Term, by: impl Into<Integer>) -> Term {
    shifted_as(is_signed(term), term, by.into())
}

fn shifted_as(is_exact: bool, term: &Term, by: Integer) -> Term {
    let (base, offset) = split_offset(term);
    let offset = offset + by;
    let op = match offset < Integer::ZERO {
        true if is_exact => Op::Sub,
        true => Op::Monus,
        false => Op::Add,
    };
    match base {
        None if op == Op::Monus => Term::zero(),
        None => Term::integer(offset),
        Some(base) if offset.is_zero() => base.clone(),
        Some(base) => Term::binary(op, base.clone(), Term::num(offset.unsigned_abs())),
    }
}

/// `left <= right + slack`, as a person would write it.
pub(super) fn at_most(left: &Term, right: &Term, slack: impl Into<Integer>) -> Term {
    let slack: Integer = slack.into();
    let is_exact = is_signed(left) || is_signed(right);
    match (split_offset(left), split_offset(right)) {
        ((Some(left), by), (Some(right), more))
            if (by > Integer::ZERO && more >= Integer::ZERO)
                || (is_exact && !(by.is_zero() && more.is_zero())) =>
        {
            return at_most(left, right, slack + more - by);
        }
        ((Some(left), by), (None, more)) if is_exact => {
            return Term::binary(Op::Le, left.clone(), Term::integer(slack + more - by));
        }
        ((None, by), (Some(right), more)) if is_exact => {
            return Term::binary(Op::Ge, right.clone(), Term::integer(by - more - slack));
        }
        _ => {}
    }
    if left.as_num().is_some() {
        return Term::binary(Op::Ge, right.clone(), shifted(left, -slack));
    }
    if slack == Integer::NEG_ONE && right.as_num().is_none() {
        return Term::binary(Op::Lt, left.clone(), right.clone());
    }
    if slack < Integer::ZERO && right.as_num().is_none() {
        return Term::binary(Op::Le, shifted(left, -slack), right.clone());
    }
    Term::binary(Op::Le, left.clone(), shifted(right, slack))
}

/// `form op level`, with what the form subtracts on the right.
pub(super) fn compared(form: &Polynomial, op: Op, level: &Integer) -> Term {
    let (plus, minus) = form.sides();
    if plus.is_zero() && !minus.is_zero() {
        return compared(&minus, op.mirrored().unwrap_or(op), &-level);
    }
    let (left, right) = (plus.to_term(), minus.to_term());
    match op {
        _ if minus.is_zero() => Term::binary(op, left, Term::integer(level.clone())),
        Op::Le => at_most(&left, &right, level.clone()),
        Op::Ge => at_most(&right, &left, -level),
        _ if *level < Integer::ZERO => Term::binary(op, right, shifted(&left, -level)),
        _ => Term::binary(op, left, shifted(&right, level.clone())),
    }
}

/// The variable as a number: an array's length, and otherwise itself.
pub(super) fn measure(name: &Name) -> Term {
    match name.sort().is_array() {
        true => Term::length(Term::var(name)),
        false => Term::var(name),
    }
}

/// Whether arithmetic and comparisons are applied to no truth value and no array.
pub(super) fn is_well_sorted(formula: &Term) -> bool {
    let is_number = |term: &Term| !matches!(term.sort(), Sort::Bool | Sort::Array(_));
    !formula.contains(|part| match part.view() {
        (Head::Op(op), operands) if !op.is_connective() => !operands.iter().all(is_number),
        (Head::Select | Head::Store | Head::Length, [array, ..]) => !array.sort().is_array(),
        _ => false,
    })
}

/// The term without the detours that substitution leaves, such as `i - 1 + 1` and `1 * x`.
pub(super) fn tidy(term: &Term) -> Term {
    if term.size() > 400 {
        return term.clone();
    }
    let term = term.map_args(tidy);
    if let (Head::Length, [array]) = term.view()
        && *array.head() == Head::Store
    {
        return tidy(&Term::length(array.args()[0].clone()));
    }
    let Some((op, left, right)) = term.as_binary() else {
        return term;
    };
    let is = |operand: &Term, value: u8| {
        operand
            .as_num()
            .is_some_and(|number| *number == value.into())
    };
    match op {
        Op::Add | Op::Monus | Op::Sub if right.as_integer().is_some() => shifted(&term, 0),
        Op::Eq
            if is(right, 0)
                && *left.head() == Head::Op(Op::Sub)
                && left.as_negation().is_none() =>
        {
            left.args()[0].equals(&left.args()[1])
        }
        Op::Add if is(left, 0) => right.clone(),
        Op::Mul if is(left, 1) => right.clone(),
        _ if op.is_remainder() && left == right => Term::zero(),
        Op::Mul | Op::Div | Op::Quot | Op::FloorDiv | Op::Pow if is(right, 1) => left.clone(),
        Op::Monus | Op::Sub if matches!(right.as_binary(), Some((other, inner, _)) if other == op && inner == left) => {
            right.args()[1].clone()
        }
        Op::Iff | Op::Implies | Op::And if left.as_bool() == Some(true) => right.clone(),
        Op::Iff if left.as_bool() == Some(false) => right.negated(),
        _ if let Some((left, right)) = left
            .as_integer()
            .zip(right.as_integer())
            .filter(|_| op.is_relation()) =>
        {
            eval::relation(op, &left, &right).map_or(term.clone(), Term::truth)
        }
        _ if op == Op::Mul || op.is_quotient() || op.is_remainder() => {
            (left.as_integer().zip(right.as_integer()))
                .and_then(|(left, right)| eval::arithmetic(op, &left, &right, &Budget::new(0)).ok())
                .map_or(term.clone(), Term::integer)
        }
        _ => term,
    }
}

fn split_offset(term: &Term) -> (Option<&Term>, Integer) {
    match term.view() {
        (Head::Num(value), _) => (None, value.clone().into()),
        (Head::Op(op @ (Op::Add | Op::Monus | Op::Sub)), [left, right])
            if let Some(amount) = right.as_integer() =>
        {
            let (base, offset) = split_offset(left);

            (
                base,
                if *op == Op::Add {
                    offset + amount
                } else {
                    offset - amount
                },
            )
        }
        _ => (Some(term), Integer::ZERO),
    }
}

/// The quotient, if the division leaves nothing over.
pub(super) fn exact_quotient(dividend: &Polynomial, divisor: &Polynomial) -> Option<Polynomial> {
    let (lead, lead_coefficient) = divisor.monomials().last()?;
    let (mut rest, mut quotient) = (dividend.clone(), Polynomial::zero());
    while let Some((monomial, coefficient)) = rest.monomials().last() {
        if !lead.divides(monomial) || !(coefficient % lead_coefficient).is_zero() {
            return None;
        }
        let part = Polynomial::monomial(monomial.without(lead), coefficient / lead_coefficient);
        rest = &rest - &(&part * divisor);
        quotient = &quotient + &part;
    }
    Some(quotient)
}

/// How hard the formula is to read and to reason with: its size, and more for what rounds or stops at 0.
pub(super) fn weight(formula: &Term) -> u64 {
    let mut weight = formula.size();
    formula.visit(|part| match part.view() {
        (Head::Op(Op::Monus), [_, amount]) if amount.as_num().is_some() => {}
        (Head::Op(Op::Monus) | Head::Exists(_) | Head::If, _) => weight += 5,
        (Head::Op(op), _) if op.is_quotient() => weight += 5,
        _ => {}
    });
    weight
}

/// Whether the root is an operation that polynomials cannot express.
pub(super) fn is_opaque(term: &Term) -> bool {
    match term.view() {
        (Head::Op(Op::Pow), [_, exponent]) => exponent.as_num().is_none(),
        (Head::Op(Op::Monus) | Head::Call(_), _) => true,
        (Head::Op(op), _) => op.is_quotient() || op.is_remainder(),
        _ => false,
    }
}

/// Whether the term keeps to sums, differences and multiples by numerals.
pub(super) fn is_linear(term: &Term) -> bool {
    !term.contains(|part| match part.view() {
        (Head::Op(Op::Mul), factors) => factors.iter().all(|factor| factor.as_integer().is_none()),
        (Head::Op(Op::Monus), _) => false,
        (Head::Op(Op::Pow) | Head::All(_) | Head::Exists(_), _) => true,
        (Head::Select | Head::Fold(..) | Head::Table(_) | Head::Permutation, _) => true,
        _ => is_opaque(part),
    })
}
