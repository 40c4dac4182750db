//! Polynomials with exact integer coefficients.

use super::{Integer, Monomial};
use crate::prelude::*;
use crate::term::Term;
use core::cmp::Ordering;
use core::ops::{Add, Mul, Neg, Sub};
use dashu_base::{BitTest, Gcd, UnsignedAbs};

/// The limits of the `checked_` operations: pairs of monomials multiplied, degree, and bits in a
/// coefficient.
const MOST_PAIRS: usize = 2048;
const HIGHEST_DEGREE: usize = 128;
const MOST_BITS: usize = 16384;

/// A sum of distinct monomials in ascending order, none with coefficient 0. So polynomials are
/// equal exactly when they are the same function of their atoms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Polynomial<A: Ord + Clone = Term>(Vec<(Monomial<A>, Integer)>);

impl<A: Ord + Clone> Polynomial<A> {
    pub fn zero() -> Self {
        Polynomial(Vec::new())
    }

    pub fn one() -> Self {
        Self::constant(1)
    }

    pub fn constant(value: impl Into<Integer>) -> Self {
        Self::monomial(Monomial::one(), value)
    }

    pub fn atom(atom: A) -> Self {
        Self::monomial(Monomial::atom(atom), 1)
    }

    pub fn monomial(monomial: Monomial<A>, coefficient: impl Into<Integer>) -> Self {
        match coefficient.into() {
            coefficient if coefficient.is_zero() => Self::zero(),
            coefficient => Polynomial(vec![(monomial, coefficient)]),
        }
    }

    /// The monomials with their coefficients, the constant first and the highest degree last.
    pub fn monomials(&self) -> &[(Monomial<A>, Integer)] {
        &self.0
    }

    /// The monomials without the constant.
    pub fn varying(&self) -> &[(Monomial<A>, Integer)] {
        match self.0.as_slice() {
            [(first, _), rest @ ..] if first.is_one() => rest,
            all => all,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn coefficient(&self, monomial: &Monomial<A>) -> Integer {
        (self.0.binary_search_by(|(other, _)| other.cmp(monomial)))
            .map_or(Integer::ZERO, |place| self.0[place].1.clone())
    }

    pub fn constant_part(&self) -> Integer {
        self.coefficient(&Monomial::one())
    }

    pub fn as_constant(&self) -> Option<Integer> {
        self.varying().is_empty().then(|| self.constant_part())
    }

    pub fn as_atom(&self) -> Option<&A> {
        match self.monomials() {
            [(monomial, coefficient)] if coefficient.is_one() => monomial.as_atom(),
            _ => None,
        }
    }

    pub fn degree(&self) -> usize {
        self.0.last().map_or(0, |(monomial, _)| monomial.degree())
    }

    /// Every occurrence of an atom.
    pub fn occurrences(&self) -> impl Iterator<Item = &A> {
        self.0.iter().flat_map(|(monomial, _)| monomial.factors())
    }

    pub fn atoms(&self) -> Set<A> {
        self.occurrences().cloned().collect()
    }

    pub fn mentions(&self, atom: &A) -> bool {
        self.occurrences().any(|other| other == atom)
    }

    /// Whether no coefficient is negative, so that natural atoms give a natural value.
    pub fn is_natural(&self) -> bool {
        self.0.iter().all(|(_, factor)| *factor > Integer::ZERO)
    }

    /// The polynomials `p` and `q` without negative coefficients for which this one is `p - q`.
    pub fn sides(&self) -> (Self, Self) {
        let (positive, negative) =
            (self.0.iter().cloned()).partition(|(_, factor)| *factor > Integer::ZERO);
        (Polynomial(positive), -&Polynomial(negative))
    }

    pub fn plus(&self, constant: impl Into<Integer>) -> Self {
        self + &Self::constant(constant)
    }

    pub fn scale(&self, factor: &Integer) -> Self {
        self.map_coefficients(|coefficient| coefficient * factor)
    }

    pub fn map_coefficients(&self, change: impl Fn(&Integer) -> Integer) -> Self {
        let changed = (self.0.iter()).map(|(monomial, factor)| (monomial.clone(), change(factor)));
        Polynomial(changed.filter(|(_, factor)| !factor.is_zero()).collect())
    }

    /// This polynomial divided by the greatest common divisor of its coefficients.
    pub fn primitive(&self) -> Self {
        let divisor = common_divisor(self.0.iter().map(|(_, factor)| factor));
        self.map_coefficients(|coefficient| coefficient / &divisor)
    }

    /// The polynomials `a` and `b` for which this one is `a * divisor + b`, with `b` least.
    pub fn divide(&self, divisor: &Monomial<A>) -> (Self, Self) {
        let (mut multiples, rest): (Vec<_>, _) =
            (self.0.iter().cloned()).partition(|(monomial, _)| divisor.divides(monomial));
        for (monomial, _) in &mut multiples {
            *monomial = monomial.without(divisor);
        }
        (Polynomial(multiples), Polynomial(rest))
    }

    /// Polynomials `a` and `b` for which this one is `a * divisor + b`. If this one and the divisor
    /// have no negative coefficient, then neither have they. `b` need not be least.
    pub fn divide_naturally(&self, divisor: &Self) -> (Self, Self) {
        if let Some((leading, factor)) = divisor.0.last() {
            let quotient = self.divide(leading).0.map_coefficients(|own| own / factor);
            let rest = quotient.checked_mul(divisor).map(|whole| self - &whole);
            if let Some(rest) = rest.filter(Self::is_natural) {
                return (quotient, rest);
            }
        }
        (Self::zero(), self.clone())
    }

    pub fn derivative(&self, atom: &A) -> Self {
        let divisor = Monomial::atom(atom.clone());
        let derive = |(monomial, factor): &(Monomial<A>, Integer)| {
            let (_, exponent) = monomial.powers().find(|(other, _)| *other == atom)?;
            Some((monomial.without(&divisor), factor * exponent))
        };
        self.0.iter().filter_map(derive).collect()
    }

    pub fn evaluate(&self, mut value: impl FnMut(&A) -> Integer) -> Integer {
        let summands = self.0.iter().map(|(monomial, factor)| {
            (monomial.factors().iter()).fold(factor.clone(), |product, atom| product * value(atom))
        });
        summands.sum()
    }

    /// The number of bits in the largest coefficient.
    pub fn bits(&self) -> usize {
        let lengths = self.0.iter().map(|(_, factor)| factor.bit_len());
        lengths.max().unwrap_or(0)
    }

    /// The steps that one pass over this polynomial takes.
    pub fn cost(&self) -> u64 {
        let summands = self
            .0
            .iter()
            .map(|(monomial, factor)| cost_of(factor) + monomial.degree() as u64 / 4);
        1 + summands.sum::<u64>()
    }

    /// The product, unless it would be unreasonably large.
    pub fn checked_mul(&self, other: &Self) -> Option<Self> {
        let fits = self.0.len().saturating_mul(other.0.len()) <= MOST_PAIRS
            && self.degree() + other.degree() <= HIGHEST_DEGREE
            && self.bits() + other.bits() <= MOST_BITS;
        fits.then(|| self * other)
    }

    /// The power, unless it would be unreasonably large.
    pub fn checked_pow(&self, exponent: u64) -> Option<Self> {
        match exponent {
            0 => Some(Self::one()),
            1 => Some(self.clone()),
            _ => {
                let square = self.checked_mul(self)?.checked_pow(exponent / 2)?;
                square.checked_mul(&self.checked_pow(exponent % 2)?)
            }
        }
    }

    /// Replaces at once the atoms for which `value` has an answer, unless the result would be
    /// unreasonably large.
    pub fn substitute(&self, mut value: impl FnMut(&A) -> Option<Self>) -> Option<Self> {
        let mut summands = Vec::new();
        for (monomial, factor) in &self.0 {
            let values: Vec<_> = monomial.powers().map(|(atom, _)| value(atom)).collect();
            if values.iter().all(Option::is_none) {
                summands.push((monomial.clone(), factor.clone()));
                continue;
            }
            let mut product = Self::constant(factor.clone());
            for ((atom, exponent), base) in monomial.powers().zip(values) {
                let base = base.unwrap_or_else(|| Self::atom(atom.clone()));
                product = product.checked_mul(&base.checked_pow(exponent as u64)?)?;
            }
            summands.extend(product.0);
            if summands.len() > 4 * MOST_PAIRS {
                return None;
            }
        }
        Some(summands.into_iter().collect())
    }

    fn gathered(mut summands: Vec<(Monomial<A>, Integer)>) -> Self {
        summands.arrange_with(|left, right| left.0.cmp(&right.0));
        summands.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += &next.1;
            }
            same
        });
        summands.retain(|(_, factor)| !factor.is_zero());
        Polynomial(summands)
    }

    fn merge(&self, other: &Self, signed: impl Fn(&Integer) -> Integer) -> Self {
        let mut sum = Vec::with_capacity(self.0.len() + other.0.len());
        let mut left = self.0.iter().peekable();
        for (monomial, factor) in &other.0 {
            let mut factor = signed(factor);
            while let Some(next) = left.peek() {
                match next.0.cmp(monomial) {
                    Ordering::Less => sum.push((*next).clone()),
                    Ordering::Equal => factor += &next.1,
                    Ordering::Greater => break,
                }
                left.next();
            }
            if !factor.is_zero() {
                sum.push((monomial.clone(), factor));
            }
        }
        sum.extend(left.cloned());
        Polynomial(sum)
    }
}

/// The steps that an operation on a number of this size takes.
pub(super) fn cost_of(number: &Integer) -> u64 {
    (1 + number.bit_len() as u64 / 256).pow(2)
}

/// The greatest common divisor, which is positive; 1 if every number is 0.
pub(crate) fn common_divisor<'a>(numbers: impl IntoIterator<Item = &'a Integer>) -> Integer {
    let mut divisor = None;
    for number in numbers.into_iter().filter(|number| !number.is_zero()) {
        let next = match divisor {
            Some(divisor) => number.unsigned_abs().gcd(divisor),
            None => number.unsigned_abs(),
        };
        if next.is_one() {
            return Integer::ONE;
        }
        divisor = Some(next);
    }
    divisor.map_or(Integer::ONE, Integer::from)
}

impl<A: Ord + Clone> FromIterator<(Monomial<A>, Integer)> for Polynomial<A> {
    fn from_iter<I: IntoIterator<Item = (Monomial<A>, Integer)>>(summands: I) -> Self {
        Self::gathered(summands.into_iter().collect())
    }
}

impl<A: Ord + Clone> Add for &Polynomial<A> {
    type Output = Polynomial<A>;

    fn add(self, other: Self) -> Polynomial<A> {
        self.merge(other, Integer::clone)
    }
}

impl<A: Ord + Clone> Sub for &Polynomial<A> {
    type Output = Polynomial<A>;

    fn sub(self, other: Self) -> Polynomial<A> {
        self.merge(other, |factor| -factor)
    }
}

impl<A: Ord + Clone> Neg for &Polynomial<A> {
    type Output = Polynomial<A>;

    fn neg(self) -> Polynomial<A> {
        self.map_coefficients(|factor| -factor)
    }
}

impl<A: Ord + Clone> Mul for &Polynomial<A> {
    type Output = Polynomial<A>;

    fn mul(self, other: Self) -> Polynomial<A> {
        let products = self.0.iter().flat_map(|(left, first)| {
            (other.0.iter()).map(move |(right, second)| (left.times(right), first * second))
        });
        products.collect()
    }
}
