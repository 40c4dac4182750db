//! Powers in normal form: products of `b ^ m`, where `m` is a monomial and `b` is no product.

use super::{Encoded, Encoding, Symbol};
use crate::arithmetic::unknown::Polynomial;
use crate::arithmetic::{Integer, common_divisor};
use crate::prelude::*;
use crate::term::Op;
use dashu_base::BitTest;

/// A numeral in a base is recognised as a square, cube or higher power up to this many bits.
const MOST_BITS: usize = 64;

impl Encoding<'_> {
    /// a ^ (m + n) = a ^ m * a ^ n,  a ^ (m * n) = (a ^ m) ^ n, for naturals `m` and `n`.
    pub fn power(&mut self, base: &Polynomial, exponent: &Polynomial) -> Encoded<Polynomial> {
        if !exponent.is_non_negative() {
            return self.operate(Op::Pow, base, exponent);
        }
        let mut result = Polynomial::one();
        for (monomial, times) in exponent.monomials() {
            let factor = if monomial.is_one() {
                base.clone()
            } else {
                let exponent = Polynomial::monomial(monomial.clone(), 1);
                self.nested(|this| this.power_by_factors(base, &exponent))?
            };
            let factor = self.repeated(&factor, times)?;
            result = self.product(&result, &factor)?;
        }
        Ok(result)
    }

    /// `large ^ n - small ^ n - m * k`. There is a `k` that makes it 0, provided that `large` is
    /// `small` plus a multiple of `m`; a natural multiple, if all three are naturals.
    pub fn congruent_powers(
        &mut self,
        large: &Polynomial,
        small: &Polynomial,
        m: &Polynomial,
        n: &Polynomial,
    ) -> Encoded<Polynomial> {
        let arguments = [large, small, m, n].map(Polynomial::clone).into();
        let is_natural = [large, small, m].iter().all(|sum| sum.is_non_negative());
        let excess = self.opaque(Symbol::Excess, arguments, is_natural);
        let multiple = self.product(m, &excess)?;
        Ok(&(&self.power(large, n)? - &self.power(small, n)?) - &multiple)
    }

    /// (a * b) ^ n = a ^ n * b ^ n
    fn power_by_factors(
        &mut self,
        base: &Polynomial,
        exponent: &Polynomial,
    ) -> Encoded<Polynomial> {
        let mut result = Polynomial::one();
        for (factor, times) in self.factors(base)? {
            let inner = factor.as_atom().and_then(|&u| self.operation(u, Op::Pow));
            let power = match inner {
                Some((base, first)) => {
                    let exponent = self.product(&first, exponent)?;
                    self.power(&base, &exponent)?
                }
                None => self.plain_power(&factor, exponent),
            };
            let power = self.repeated(&power, &times.into())?;
            result = self.product(&result, &power)?;
        }
        Ok(result)
    }

    /// Factors whose product is the base, each with its multiplicity.
    fn factors(&self, base: &Polynomial) -> Encoded<Vec<(Polynomial, usize)>> {
        let mut factors = match base.monomials() {
            [(monomial, _)] => (monomial.powers())
                .map(|(unknown, times)| (Polynomial::atom(*unknown), times))
                .collect(),
            _ => vec![(base.primitive(), 1)],
        };
        if matches!(base.monomials(), [(_, factor)] if *factor < Integer::ZERO) {
            factors.push((Polynomial::constant(-1), 1));
        }
        let numeral = common_divisor(base.monomials().iter().map(|(_, factor)| factor));
        if !numeral.is_one() {
            let bits = numeral.bit_len();
            let mut roots = (2..bits)
                .rev()
                .filter(|_| bits <= MOST_BITS)
                .map(|times| (numeral.nth_root(times), times));
            self.budget.spend(4 * bits as u64)?;
            let root = roots.find(|(root, times)| root.pow(*times) == numeral);
            let (root, times) = root.unwrap_or((numeral, 1));
            factors.push((Polynomial::constant(root), times));
        }
        Ok(factors)
    }

    /// A power with a numeral as its exponent, multiplied out if that is reasonable.
    fn repeated(&mut self, base: &Polynomial, times: &Integer) -> Encoded<Polynomial> {
        let small = u64::try_from(times).ok();
        let Some(power) = small.and_then(|times| base.checked_pow(times)) else {
            self.budget.spend(2_000)?;
            return Ok(self.plain_power(base, &Polynomial::constant(times.clone())));
        };
        self.budget
            .spend(power.cost() * power.degree().min(8) as u64)?;
        Ok(power)
    }

    fn plain_power(&mut self, base: &Polynomial, exponent: &Polynomial) -> Polynomial {
        let arguments = vec![base.clone(), exponent.clone()];
        let power = self.opaque(Symbol::Op(Op::Pow), arguments, base.is_non_negative());
        if let Some(&unknown) = power.as_atom()
            && base.plus(-1).is_non_negative()
        {
            // a > 0 => a ^ n > 0
            let law = self.circuit.positive(&power);
            self.circuit.define(unknown, law);
        }
        power
    }
}
