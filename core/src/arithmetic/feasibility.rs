//! Rational solutions of linear inequalities, for searches that solve for coefficients.

use super::simplex::Simplex;
use super::unknown::Polynomial;
use super::{Fact, Halt, Integer, Unknown};
use crate::budget::Budget;
use crate::prelude::*;

/// Values for `wanted` with which every sum is at least 0, multiplied by a positive number that
/// makes them whole. Each in turn is 0 if it can be. Constants are rounded as over the integers.
pub(crate) fn sparse_solution(
    sums: &[Polynomial],
    wanted: &[Unknown],
    budget: &Budget,
) -> Option<Vec<Integer>> {
    let mut simplex = Simplex::default();
    let add = |simplex: &mut Simplex, sums: &[Polynomial]| -> Result<(), Halt> {
        for sum in sums {
            simplex.assume(&Fact::given(sum.clone()), budget)?;
        }
        simplex.check(budget)
    };
    add(&mut simplex, sums).ok()?;
    let wanted = Vec::from_iter(wanted.iter().copied().map(Polynomial::atom));
    for unknown in &wanted {
        let mark = simplex.mark();
        if add(&mut simplex, &[unknown.clone(), -unknown]).is_err() {
            simplex.retract(mark);
        }
    }
    simplex.check(budget).ok()?;
    let mut scale = Integer::ONE;
    for unknown in &wanted {
        scale *= (simplex.value(unknown) * &scale).denominator();
    }
    let whole = |unknown| (simplex.value(unknown) * &scale).numerator().clone();
    Some(wanted.iter().map(whole).collect())
}
