//! Linear dependencies between columns of numbers. The work is done modulo a large prime, so that
//! no number grows, and small whole coefficients are recovered afterwards.

use super::Integer;
use crate::prelude::*;
use dashu_base::RemEuclid;

const PRIME: u64 = (1 << 61) - 1;
const LARGEST_NUMERATOR: u64 = 1 << 36;
const LARGEST_DENOMINATOR: i64 = 1 << 14;

/// One residue for each sample.
pub(crate) type Column = Vec<u64>;

/// Independent columns in echelon form.
#[derive(Default)]
pub(crate) struct Basis(Vec<Reduced>);

struct Reduced {
    /// The row of its first entry that is not 0. That entry is 1.
    pivot: usize,
    column: Column,
    /// How it is made from the columns as they were inserted.
    recipe: Vec<u64>,
}

impl Basis {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Forgets all but the first columns.
    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    /// Adds the column if it is independent. Otherwise gives weights, for the earlier columns and
    /// then for this one, under which they sum to 0.
    pub fn insert(&mut self, mut column: Column) -> Option<Vec<u64>> {
        let mut recipe = vec![0; self.len() + 1];
        recipe[self.len()] = 1;
        for earlier in &self.0 {
            let factor = column[earlier.pivot];
            if factor != 0 {
                add_multiple(
                    &mut column[earlier.pivot..],
                    &earlier.column[earlier.pivot..],
                    PRIME - factor,
                );
                add_multiple(&mut recipe, &earlier.recipe, PRIME - factor);
            }
        }
        let Some(pivot) = column.iter().position(|&entry| entry != 0) else {
            return Some(recipe);
        };
        let scale = inverse(column[pivot]);
        column
            .iter_mut()
            .chain(&mut recipe)
            .for_each(|entry| *entry = multiply(*entry, scale));
        self.0.push(Reduced {
            pivot,
            column,
            recipe,
        });
        None
    }
}

/// Whole numbers in the same proportion as the weights, if there are small ones.
pub(crate) fn whole_numbers(weights: &[u64]) -> Option<Vec<Integer>> {
    let mut denominator = 1;
    for &weight in weights {
        denominator *= fraction(multiply(weight, denominator as u64))?.1;
        (denominator <= LARGEST_DENOMINATOR).then_some(())?;
    }
    weights
        .iter()
        .map(|&weight| Some(fraction(multiply(weight, denominator as u64))?.0.into()))
        .collect()
}

pub(crate) fn residue(number: &Integer) -> u64 {
    number.rem_euclid(Integer::from(PRIME)) % PRIME
}

/// The product is taken in halves, since wasm has no wide multiplication. 2⁶¹ counts as 1.
pub(crate) fn multiply(left: u64, right: u64) -> u64 {
    let halves = |value: u64| (value >> 32, value & 0xffff_ffff);
    let ((left_high, left_low), (right_high, right_low)) = (halves(left), halves(right));
    let high = left_high * right_high;
    let middle = left_high * right_low + left_low * right_high;
    let low = left_low * right_low;
    let sum = (high << 3) + (middle >> 29) + ((middle << 32) & PRIME) + (low >> 61) + (low & PRIME);
    reduce((sum & PRIME) + (sum >> 61))
}

fn reduce(sum: u64) -> u64 {
    if sum >= PRIME { sum - PRIME } else { sum }
}

fn add_multiple(target: &mut [u64], source: &[u64], factor: u64) {
    for (entry, &other) in target.iter_mut().zip(source) {
        *entry = reduce(*entry + multiply(other, factor));
    }
}

/// The remainders of Euclid's algorithm on the prime and the residue, each with the multiple of
/// the residue that it is congruent to.
fn remainders(residue: u64) -> impl Iterator<Item = (u64, i64)> {
    let first = ((PRIME, 0), (residue, 1));
    let pairs = core::iter::successors(
        Some(first),
        |&((larger, previous), (smaller, multiple)): &((u64, i64), (u64, i64))| {
            let quotient = larger.checked_div(smaller)?;
            Some((
                (smaller, multiple),
                (larger % smaller, previous - quotient as i64 * multiple),
            ))
        },
    );
    pairs.map(|(_, latest)| latest)
}

fn inverse(residue: u64) -> u64 {
    let (_, multiple) = remainders(residue)
        .find(|&(remainder, _)| remainder == 1)
        .expect("the modulus is prime");
    multiple.rem_euclid(PRIME as i64) as u64
}

/// The small fraction that the residue stands for, with a positive denominator.
fn fraction(residue: u64) -> Option<(i64, i64)> {
    let (numerator, denominator) =
        remainders(residue).find(|&(remainder, _)| remainder <= LARGEST_NUMERATOR)?;
    (denominator.abs() <= LARGEST_DENOMINATOR)
        .then_some((numerator as i64 * denominator.signum(), denominator.abs()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn dependency(columns: &[&dyn Fn(u64) -> u64]) -> Option<Vec<Integer>> {
        let mut basis = Basis::default();
        whole_numbers(
            &columns
                .iter()
                .find_map(|column| basis.insert((0..10).map(column).collect()))?,
        )
    }

    proptest::proptest! {
        #[test]
        fn multiplying_agrees_with_wide_arithmetic(left in 0..PRIME, right in 0..PRIME) {
            for (left, right) in [(left, right), (PRIME - 1, right), (PRIME - 1, PRIME - 1)] {
                let wide = u128::from(left) * u128::from(right) % u128::from(PRIME);
                assert_eq!(u128::from(multiply(left, right)), wide);
            }
        }
    }

    #[test]
    fn fractions_are_cleared() {
        let squares = |n: u64| (0..=n).map(|k| k * k).sum();
        let found = dependency(&[&|_| 1, &|n| n, &|n| n * n, &|n| n * n * n, &squares]);
        assert_eq!(found, Some([0, -1, -3, -2, 6].map(Integer::from).to_vec()));
    }

    #[test]
    fn independent_columns_give_nothing() {
        assert_eq!(dependency(&[&|_| 1, &|n| n, &|n| n * n, &|n| 1 << n]), None);
    }
}
