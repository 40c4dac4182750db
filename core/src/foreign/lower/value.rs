//! The value of an expression, and short ways to build terms that need no tidying afterwards.

use super::super::ranges::{add, is_zero, subtract};
use super::super::tree::*;
use crate::term::{Head, Name, Op, Term};

/// A variable whose type is inferred: where its function's name stands, and its own name.
pub(in crate::foreign) type Guess = (u32, Word);

/// A guess is only ever revised to a type of a higher rank.
pub(super) fn rank(kind: Type) -> (bool, bool) {
    (!kind.is_single(), kind.scalar != Scalar::Bool)
}

#[derive(Clone, Debug)]
pub(super) struct Value {
    pub term: Term,
    pub kind: Type,
    /// For a slice, the part of `term` that it is. For a pointer, the indices that are valid.
    pub range: Option<[Term; 2]>,
    /// The variable that it is read from, if that one's type is only a guess.
    pub guess: Option<Guess>,
    /// It is an array that has a name already.
    pub is_shared: bool,
}

impl Value {
    pub fn new(term: Term, kind: Type) -> Value {
        Value {
            term,
            kind,
            range: None,
            guess: None,
            is_shared: false,
        }
    }

    pub fn number(term: Term) -> Value {
        Value::new(term, Type::INT)
    }

    pub fn truth(term: Term) -> Value {
        Value::new(term, Type::BOOL)
    }

    fn slice(&self) -> Option<&[Term; 2]> {
        self.range
            .as_ref()
            .filter(|_| self.kind.shape != Shape::Pointer)
    }

    /// The indices of `term` that belong to it.
    pub fn bounds(&self) -> [Term; 2] {
        self.range
            .clone()
            .unwrap_or_else(|| [Term::zero(), length(&self.term)])
    }

    pub fn length(&self) -> Term {
        let [low, high] = self.bounds();
        subtract(&high, &low)
    }

    /// The entry at an index that counts from the start of the slice.
    pub fn at(&self, index: &Term) -> Term {
        match self.slice() {
            Some([low, _]) => select(&self.term, &add(low, index)),
            None => select(&self.term, index),
        }
    }

    pub fn entry_kind(&self) -> Type {
        self.kind.shaped(Shape::Single)
    }

    /// The value as one term. `index` is a name that does not occur in it.
    pub fn whole(&self, index: &Name) -> Term {
        match self.slice() {
            Some([low, high]) if !is_zero(low) || *high != length(&self.term) => {
                Term::table(self.length(), index, &self.at(&Term::var(index)))
            }
            _ => self.term.clone(),
        }
    }
}

pub(super) fn length(array: &Term) -> Term {
    match array.view() {
        (Head::Store, [inner, ..]) => length(inner),
        (Head::Table(_), [size, _]) if is_plainly_natural(size) => size.clone(),
        _ => Term::length(array.clone()),
    }
}

fn is_plainly_natural(term: &Term) -> bool {
    term.sort() == crate::term::Sort::Nat
}

pub(super) fn select(array: &Term, index: &Term) -> Term {
    match array.view() {
        (Head::Table(_), [_, body]) => body.open(index),
        _ => Term::select(array.clone(), index.clone()),
    }
}

pub(super) fn compare(op: Op, left: &Term, right: &Term) -> Term {
    Term::binary(op, left.clone(), right.clone())
}

pub(super) fn at_least_zero(term: &Term) -> Term {
    compare(Op::Ge, term, &Term::zero())
}

/// A connective, without the operands that are plainly true or false.
pub(super) fn connect(op: Op, left: &Term, right: &Term) -> Term {
    match (op, left.as_bool(), right.as_bool()) {
        (Op::And | Op::Implies, Some(true), _) | (Op::Or, Some(false), _) => right.clone(),
        (Op::And, Some(false), _) | (Op::Or, Some(true), _) => left.clone(),
        (Op::And, _, Some(true)) | (Op::Or, _, Some(false)) => left.clone(),
        (Op::Implies, Some(false), _) | (Op::Implies, _, Some(true)) => Term::truth(true),
        (Op::Implies, _, Some(false)) => left.negated(),
        _ => compare(op, left, right),
    }
}

pub(super) fn and(left: &Term, right: &Term) -> Term {
    connect(Op::And, left, right)
}

/// `guard => claim`, with the guards of a nested implication gathered.
pub(super) fn provided(guard: &Term, claim: &Term) -> Term {
    match claim.as_binary() {
        Some((Op::Implies, inner, claim)) => connect(Op::Implies, &and(guard, inner), claim),
        _ => connect(Op::Implies, guard, claim),
    }
}

pub(super) fn either(condition: &Term, then: &Term, otherwise: &Term) -> Term {
    match (condition.as_bool(), then.as_bool(), otherwise.as_bool()) {
        (Some(true), ..) => then.clone(),
        (Some(false), ..) => otherwise.clone(),
        (_, Some(true), Some(false)) => condition.clone(),
        (_, Some(false), Some(true)) => condition.negated(),
        _ => Term::conditional(condition.clone(), then.clone(), otherwise.clone()),
    }
}

/// 1 or 0.
pub(super) fn indicator(condition: &Term) -> Term {
    either(condition, &Term::one(), &Term::zero())
}

/// `number != 0`.
pub(super) fn nonzero(number: &Term) -> Term {
    match number.view() {
        _ if let Some(value) = number.as_integer() => Term::truth(!value.is_zero()),
        (Head::If, [condition, then, otherwise])
            if then.as_num().is_some() && otherwise.as_num().is_some() =>
        {
            either(condition, &nonzero(then), &nonzero(otherwise))
        }
        _ => relation(Op::Ne, number, &Term::zero()),
    }
}

/// Compares numbers. Whether a remainder is 0 does not depend on how the division rounds.
pub(super) fn relation(op: Op, left: &Term, right: &Term) -> Term {
    match left.as_binary() {
        Some((Op::Rem | Op::FloorMod, dividend, divisor))
            if matches!(op, Op::Eq | Op::Ne) && is_zero(right) =>
        {
            compare(op, &compare(Op::Mod, dividend, divisor), right)
        }
        _ => compare(op, left, right),
    }
}

/// That two numbers, or two truth values, are the same.
pub(super) fn same(left: &Term, right: &Term) -> Term {
    let [is_left_truth, is_right_truth] =
        [left, right].map(|side| side.sort() == crate::term::Sort::Bool);
    match (is_left_truth, is_right_truth, right.as_bool()) {
        (true, _, Some(true)) => left.clone(),
        (true, _, Some(false)) => left.negated(),
        (true, true, _) => compare(Op::Iff, left, right),
        (true, false, _) if is_zero(right) => left.negated(),
        (true, false, _) if *right == Term::one() => left.clone(),
        (true, false, _) => indicator(left).equals(right),
        (false, true, _) => left.equals(&indicator(right)),
        (false, false, _) => relation(Op::Eq, left, right),
    }
}
