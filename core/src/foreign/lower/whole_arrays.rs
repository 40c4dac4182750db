//! Operations on whole arrays: conversion, concatenation and comparison.

use super::super::ranges::{add, subtract};
use super::super::tree::*;
use super::Lowering;
use super::value::*;
use crate::syntax::Place;
use crate::term::{Op, Term};

impl Lowering<'_> {
    pub(super) fn converted_array(
        &mut self,
        value: Value,
        kind: Type,
        place: Place,
    ) -> Read<Value> {
        let value = if value.kind.shape == kind.shape {
            value
        } else {
            // Neither side may be a multiset or a sorted list.
            self.as_array(Value::new(value.term.clone(), kind), place)?;
            self.as_array(value, place)?
        };
        if value.kind.sort() == kind.sort() {
            return Ok(value);
        }
        self.revise(
            value.guess.as_ref().filter(|_| kind.scalar != Scalar::Bool),
            kind,
        )?;
        let is_literal = matches!(value.term.head(), crate::term::Head::Table(_));
        if !is_literal && (value.is_shared || self.dialect == Dialect::Dafny) {
            return Err(problem(
                place,
                "An array of numbers and one of truth values are mixed here.".into(),
            ));
        }
        let length = value
            .term
            .args()
            .first()
            .filter(|_| is_literal && value.range.is_none())
            .cloned();
        Ok(self.table(
            &length.unwrap_or_else(|| value.length()),
            kind,
            &|index| match kind.scalar {
                Scalar::Bool => nonzero(&value.at(index)),
                _ => indicator(&value.at(index)),
            },
        ))
    }

    /// Concatenation, and Python's repetition.
    pub(super) fn combine_arrays(
        &mut self,
        op: Op,
        left: Value,
        right: Value,
        place: Place,
    ) -> Read<Value> {
        if self.dialect.is_like_c() {
            return Err(unsupported(place, "arithmetic on pointers"));
        }
        if op == Op::Mul && self.dialect == Dialect::Python {
            let (list, times) = if left.kind.is_single() {
                (right, left)
            } else {
                (left, right)
            };
            let (list, times) = (self.as_array(list, place)?, self.as_number(&times, place)?);
            if list.length() != Term::one() {
                return Err(unsupported(
                    place,
                    "the repetition of a list with several entries",
                ));
            }
            let entry = match list.term.view() {
                (crate::term::Head::Table(_), [_, body]) if !body.has_loose_variables() => {
                    body.clone()
                }
                _ => list.at(&Term::zero()),
            };
            return Ok(self.table(&times, list.kind, &|_| entry.clone()));
        }
        if op != Op::Add {
            return Err(unsupported(place, "this operator on arrays"));
        }
        let are_bags = left.kind.shape == Shape::Bag && right.kind.shape == Shape::Bag;
        let (left, right) = if are_bags {
            (left, right)
        } else {
            (self.as_array(left, place)?, self.as_array(right, place)?)
        };
        let mut kind = if left.length() == Term::zero() {
            right.kind
        } else {
            left.kind
        };
        if left.kind.scalar != right.kind.scalar
            && left.length() != Term::zero()
            && right.length() != Term::zero()
        {
            kind.scalar = Scalar::Int;
        }
        let (left, right) = (
            self.converted_array(left, kind, place)?,
            self.converted_array(right, kind, place)?,
        );
        let middle = left.length();
        let entry = |index: &Term| {
            either(
                &compare(Op::Lt, index, &middle),
                &left.at(index),
                &right.at(&subtract(index, &middle)),
            )
        };
        Ok(self.table(&add(&middle, &right.length()), kind, &entry))
    }

    pub(super) fn compare_arrays(
        &mut self,
        op: Op,
        left: &Value,
        right: &Value,
        place: Place,
    ) -> Read<Term> {
        for side in [left, right]
            .into_iter()
            .filter(|side| side.kind.is_single())
        {
            self.as_array(side.clone(), place)?;
        }
        let permutation = || Term::permutation(self.whole(left), self.whole(right));
        let equal = match (left.kind.shape, right.kind.shape) {
            _ if !matches!(op, Op::Eq | Op::Ne) => {
                return Err(unsupported(place, "an order between arrays"));
            }
            (Shape::Bag, Shape::Bag) | (Shape::Sorted, Shape::Sorted) => permutation(),
            (Shape::Bag, _) | (_, Shape::Bag) => {
                return Err(unsupported(place, "this use of a multiset"));
            }
            (Shape::Sorted, _) | (_, Shape::Sorted) => {
                let ordered = self.is_sorted(if left.kind.shape == Shape::Sorted {
                    right
                } else {
                    left
                });
                if self.whole(left) == self.whole(right) {
                    ordered
                } else {
                    and(&ordered, &permutation())
                }
            }
            _ if self.dialect != Dialect::Python && left.kind.is_reference() => {
                self.identical(left, right, place)?
            }
            _ => self.same_entries(left, right),
        };
        Ok(if op == Op::Eq { equal } else { equal.negated() })
    }

    /// Each way for parameters to be the same array is judged apart, so their names tell.
    pub(super) fn identical(&mut self, left: &Value, right: &Value, place: Place) -> Read<Term> {
        let is_parameter = |value: &Value| {
            value.term.as_var().is_some_and(|name| {
                self.entries.contains(name)
                    && !self.effects[self.plan.function]
                        .ever(self.voice.spelling(name), super::super::effects::REBINDING)
            })
        };
        let is_new = |value: &Value| {
            self.dialect == Dialect::Dafny
                && value
                    .term
                    .as_var()
                    .is_some_and(|name| self.is_always_new(self.voice.spelling(name)))
        };
        let is_given = |value: &Value| {
            self.function().parameters.iter().any(|it| {
                value
                    .term
                    .as_var()
                    .is_some_and(|name| *name.as_str() == *it.word)
            })
        };
        if self.callers.is_empty()
            && (is_new(left) && is_given(right) || is_given(left) && is_new(right))
        {
            return Ok(Term::truth(false));
        }
        if !is_parameter(left) || !is_parameter(right) || self.is_defining {
            return Err(unsupported(
                place,
                "a test of whether two arrays are the same one, except between parameters",
            ));
        }
        self.tests_identity = true;
        Ok(Term::truth(left.term == right.term))
    }

    pub(super) fn same_entries(&self, left: &Value, right: &Value) -> Term {
        let lengths = [left.length(), right.length()];
        let same_length = if lengths[0] == lengths[1] {
            Term::truth(true)
        } else {
            lengths[0].equals(&lengths[1])
        };
        if lengths.contains(&Term::zero()) {
            return same_length;
        }
        // Slices over one range are compared at the indices of their arrays.
        let is_aligned = left.bounds()[0] == right.bounds()[0];
        let [low, high] = if is_aligned {
            left.bounds()
        } else {
            [Term::zero(), left.length()]
        };
        let name = self.index_name();
        let index = Term::var(&name);
        let [left, right] = [left, right].map(|side| {
            if is_aligned {
                select(&side.term, &index)
            } else {
                side.at(&index)
            }
        });
        and(
            &same_length,
            &Term::all(
                &name,
                &index.within(low, high).implies(&same(&left, &right)),
            ),
        )
    }

    fn is_sorted(&self, array: &Value) -> Term {
        let first = self.index_name();
        let second = self
            .bound_name("j")
            .variant(|name| *name == first || self.bound_name(name.as_str()) != *name);
        let ([low, high], [left, right]) = (array.bounds(), [&first, &second].map(Term::var));
        let range = and(
            &left.within(low, right.clone()),
            &compare(Op::Lt, &right, &high),
        );
        let [left, right] = [left, right].map(|index| select(&array.term, &index));
        let ordered = if array.kind.scalar == Scalar::Bool {
            left.implies(&right)
        } else {
            compare(Op::Le, &left, &right)
        };
        Term::all(&first, &Term::all(&second, &range.implies(&ordered)))
    }
}
