//! Small ways to take guesses apart and to put them together. They ignore that subtraction stops
//! at 0, which is harmless: a guess is tested and proved as it comes out.

use crate::arithmetic::{Integer, Polynomial};
use crate::budget::Budget;
use crate::eval;
use crate::prelude::*;
use crate::term::{Head, Op, Term};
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

/// `term + by`, with the numerals at its end gathered into one.
pub(super) fn shifted(term: &Term, by: impl Into<Integer>) -> Term {
    let (base, offset) = split_offset(term);
    let offset = offset + by.into();
    let is_negative = offset < Integer::ZERO;
    let amount = Term::num((&offset).unsigned_abs());
    match base {
        None if is_negative => Term::zero(),
        None => amount,
        Some(base) if offset.is_zero() => base.clone(),
        Some(base) => Term::binary(
            if is_negative { Op::Monus } else { Op::Add },
            base.clone(),
            amount,
        ),
    }
}

/// `left <= right + slack`, as a person would write it.
pub(super) fn at_most(left: &Term, right: &Term, slack: impl Into<Integer>) -> Term {
    let slack: Integer = slack.into();
    if let ((Some(left), by), (Some(right), more)) = (split_offset(left), split_offset(right))
        && by > Integer::ZERO
        && more >= Integer::ZERO
    {
        return at_most(left, right, slack + more - by);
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

/// The term without the detours that substitution leaves, such as `i - 1 + 1` and `1 * x`.
pub(super) fn tidy(term: &Term) -> Term {
    if term.size() > 400 {
        return term.clone();
    }
    let term = term.map_args(tidy);
    let Some((op, left, right)) = term.as_binary() else {
        return term;
    };
    let is = |operand: &Term, value: u8| {
        operand
            .as_num()
            .is_some_and(|number| *number == value.into())
    };
    match op {
        Op::Add | Op::Monus if right.as_num().is_some() => shifted(&term, 0),
        Op::Add if is(left, 0) => right.clone(),
        Op::Mul if is(left, 1) => right.clone(),
        Op::Mul | Op::Div | Op::Pow if is(right, 1) => left.clone(),
        Op::Monus if matches!(right.as_binary(), Some((Op::Monus, inner, _)) if inner == left) => {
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
        Op::Mul | Op::Div | Op::Mod => (left.as_integer().zip(right.as_integer()))
            .and_then(|(left, right)| eval::arithmetic(op, &left, &right, &Budget::new(0)).ok())
            .map_or(term.clone(), Term::integer),
        _ => term,
    }
}

fn split_offset(term: &Term) -> (Option<&Term>, Integer) {
    match term.view() {
        (Head::Num(value), _) => (None, value.clone().into()),
        (Head::Op(op @ (Op::Add | Op::Monus)), [left, right])
            if let Some(amount) = right.as_num() =>
        {
            let (base, offset) = split_offset(left);
            let amount = Integer::from(amount.clone());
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
        (Head::Op(Op::Monus | Op::Div) | Head::Exists(_) | Head::If, _) => weight += 5,
        _ => {}
    });
    weight
}

/// Whether the root is an operation that polynomials cannot express.
pub(super) fn is_opaque(term: &Term) -> bool {
    match term.view() {
        (Head::Op(Op::Pow), [_, exponent]) => exponent.as_num().is_none(),
        (Head::Op(Op::Div | Op::Mod | Op::Monus) | Head::Call(_), _) => true,
        _ => false,
    }
}

/// Whether the term keeps to sums, differences and multiples by numerals.
pub(super) fn is_linear(term: &Term) -> bool {
    !term.contains(|part| match part.view() {
        (Head::Op(Op::Mul), factors) => factors.iter().all(|factor| factor.as_num().is_none()),
        (Head::Op(Op::Monus), _) => false,
        (Head::Op(Op::Pow) | Head::All(_) | Head::Exists(_), _) => true,
        _ => is_opaque(part),
    })
}
