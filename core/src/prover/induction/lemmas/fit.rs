//! Finds how a column of values is a combination of other columns, with small rational
//! coefficients. The arithmetic is modulo a prime, which is quick, and good enough for a guess.

use crate::prelude::*;
use crate::term::Natural;

const PRIME: u64 = (1 << 31) - 1;
/// The largest numerator or denominator that is believed.
const LARGEST: i64 = 2_000;

pub(super) type Column = Vec<u64>;

/// `scale * target` is the sum of the columns times their coefficients.
pub(super) struct Fit {
    pub scale: u64,
    pub coefficients: Vec<i64>,
}

pub(super) fn residue(value: &Natural) -> u64 {
    value % PRIME
}

pub(super) fn product(left: &Column, right: &Column) -> Column {
    left.iter().zip(right).map(|(a, b)| a * b % PRIME).collect()
}

/// Prefers earlier columns. A few rows must be left over, or anything would fit.
pub(super) fn fit(columns: &[Column], target: &Column) -> Option<Fit> {
    let width = columns.len();
    let mut rows: Vec<Column> = (0..target.len())
        .map(|row| {
            columns
                .iter()
                .chain([target])
                .map(|column| column[row])
                .collect()
        })
        .collect();
    let mut pivots = Vec::new();
    for column in 0..width {
        let rank = pivots.len();
        if rank + 3 >= rows.len() || rows[rank..].iter().all(|row| row[width] == 0) {
            break;
        }
        let Some(place) = (rank..rows.len()).find(|&row| rows[row][column] != 0) else {
            continue;
        };
        rows.swap(rank, place);
        let inverse = inverse(rows[rank][column]);
        let pivot: Column = rows[rank]
            .iter()
            .map(|entry| entry * inverse % PRIME)
            .collect();
        for row in &mut rows {
            let factor = PRIME - row[column];
            for (entry, by) in row.iter_mut().zip(&pivot).skip(column) {
                *entry = (*entry + factor * by) % PRIME;
            }
        }
        rows[rank] = pivot;
        pivots.push(column);
    }
    if rows[pivots.len()..].iter().any(|row| row[width] != 0) {
        return None;
    }
    let mut scale = 1;
    for row in &rows[..pivots.len()] {
        scale *= denominator(row[width] * scale % PRIME)?;
        if scale > LARGEST as u64 {
            return None;
        }
    }
    let mut coefficients = vec![0; width];
    for (row, &column) in rows.iter().zip(&pivots) {
        let scaled = (row[width] * scale % PRIME) as i64;
        coefficients[column] = if scaled > PRIME as i64 / 2 {
            scaled - PRIME as i64
        } else {
            scaled
        };
    }
    Some(Fit {
        scale,
        coefficients,
    })
}

fn inverse(value: u64) -> u64 {
    let (mut result, mut base, mut exponent) = (1, value, PRIME - 2);
    while exponent > 0 {
        if exponent % 2 == 1 {
            result = result * base % PRIME;
        }
        (base, exponent) = (base * base % PRIME, exponent / 2);
    }
    result
}

/// The denominator of the small fraction that has this residue, by Euclid's algorithm.
fn denominator(residue: u64) -> Option<u64> {
    let (mut older, mut newer) = ((PRIME as i64, 0i64), (residue as i64, 1i64));
    while newer.0 > LARGEST {
        let times = older.0 / newer.0;
        (older, newer) = (
            newer,
            (older.0 - times * newer.0, older.1 - times * newer.1),
        );
    }
    (newer.1.abs() <= LARGEST).then_some(newer.1.unsigned_abs())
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
        let found = fit(&powers, &column(|n| (n * n - n) / 2)).unwrap();
        assert_eq!((found.scale, found.coefficients), (2, vec![0, -1, 1]));
        assert!(fit(&powers, &column(|n| 1 << n)).is_none());
    }
}
