//! Finds how a column of values is a combination of other columns, with small rational coefficients.

use crate::arithmetic::null_space::{Basis, Column, whole_numbers};
use crate::prelude::*;

/// The largest denominator that is believed.
const LARGEST_SCALE: u64 = 2_000;
/// The rows that must be left over, or anything would fit.
const SPARE_ROWS: usize = 3;

/// `scale * target` is the sum of the columns times their coefficients.
pub(super) struct Fit {
    pub scale: u64,
    pub coefficients: Vec<i64>,
}

/// Prefers earlier columns.
pub(super) fn fit(columns: Vec<Column>, target: &Column) -> Option<Fit> {
    let mut coefficients = vec![0; columns.len()];
    let (mut basis, mut independent) = (Basis::default(), Vec::new());
    for (place, column) in columns.into_iter().enumerate() {
        if basis.len() + SPARE_ROWS < target.len() && basis.insert(column).is_none() {
            independent.push(place);
        }
    }
    let mut weights = whole_numbers(&basis.insert(target.clone())?)?;
    let scale = u64::try_from(weights.pop()?).ok()?;
    for (place, weight) in independent.into_iter().zip(weights) {
        coefficients[place] = i64::try_from(-weight).ok()?;
    }
    (scale <= LARGEST_SCALE).then_some(Fit {
        scale,
        coefficients,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn column(value: impl Fn(u64) -> u64) -> Column {
        (0..12).map(value).collect()
    }

    #[test]
    fn fractions_and_signs_are_recovered() {
        let powers = [column(|_| 1), column(|n| n), column(|n| n * n)];
        let found = fit(powers.to_vec(), &column(|n| (n * n - n) / 2)).unwrap();
        assert_eq!((found.scale, found.coefficients), (2, vec![0, -1, 1]));
        assert!(fit(powers.to_vec(), &column(|n| 1 << n)).is_none());
    }
}
