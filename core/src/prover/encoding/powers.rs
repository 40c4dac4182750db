//! Powers in normal form: products of `b ^ m`, where `m` is a monomial and `b` is no product.

use super::{Encoded, Encoding, Symbol};
use crate::arithmetic::{Integer, Monomial, Sum, Unknown, common_divisor};
use crate::prelude::*;
use crate::term::Op;

/// Numerals in a base are split into these primes and one further factor.
const PRIMES: [u8; 6] = [2, 3, 5, 7, 11, 13];

impl Encoding<'_> {
    /// a ^ (m + n) = a ^ m * a ^ n,  a ^ (m * n) = (a ^ m) ^ n
    pub fn power(&mut self, base: &Sum, exponent: &Sum) -> Encoded<Sum> {
        let mut result = Sum::one();
        for (monomial, times) in exponent.monomials() {
            let factor = if monomial.is_one() {
                base.clone()
            } else {
                let exponent = Sum::monomial(monomial.clone(), 1);
                self.nested(|this| this.power_by_factors(base, &exponent))?
            };
            let factor = self.repeated(&factor, times)?;
            result = self.product(&result, &factor)?;
        }
        Ok(result)
    }

    /// The natural `k` for which `dividend ^ n = (dividend % divisor) ^ n + divisor * k`.
    pub fn excess(&mut self, dividend: &Sum, divisor: &Sum, n: &Sum) -> Sum {
        let arguments = vec![dividend.clone(), divisor.clone(), n.clone()];
        self.opaque(Symbol::Excess, arguments)
    }

    /// (a * b) ^ n = a ^ n * b ^ n
    fn power_by_factors(&mut self, base: &Sum, exponent: &Sum) -> Encoded<Sum> {
        let mut result = Sum::one();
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
    fn factors(&self, base: &Sum) -> Encoded<Vec<(Sum, usize)>> {
        let mut factors = match base.monomials() {
            [(monomial, _)] => (monomial.powers())
                .map(|(unknown, times)| (Sum::atom(*unknown), times))
                .collect(),
            _ => vec![(base.primitive(), 1)],
        };
        let mut numeral = common_divisor(base.monomials().iter().map(|(_, factor)| factor));
        for prime in PRIMES.map(Integer::from) {
            let mut times = 0;
            while (&numeral % &prime).is_zero() {
                self.budget.spend(1 + base.bits() as u64 / 256)?;
                numeral /= &prime;
                times += 1;
            }
            factors.extend((times > 0).then(|| (Sum::constant(prime), times)));
        }
        factors.extend((!numeral.is_one()).then(|| (Sum::constant(numeral), 1)));
        Ok(factors)
    }

    /// A power with a numeral as its exponent, multiplied out if that is reasonable.
    fn repeated(&mut self, base: &Sum, times: &Integer) -> Encoded<Sum> {
        let small = u64::try_from(times).ok();
        let Some(power) = small.and_then(|times| base.checked_pow(times)) else {
            self.budget.spend(2_000)?;
            return Ok(self.plain_power(base, &Sum::constant(times.clone())));
        };
        self.budget
            .spend(power.cost() * power.degree().min(8) as u64)?;
        Ok(power)
    }

    fn plain_power(&mut self, base: &Sum, exponent: &Sum) -> Sum {
        let power = self.opaque(Symbol::Op(Op::Pow), vec![base.clone(), exponent.clone()]);
        if let Some(&unknown) = power.as_atom()
            && base.constant_part() > Integer::ZERO
        {
            // a > 0 => a ^ n > 0
            let law = self.circuit.positive(&power);
            self.circuit.define(unknown, law);
        }
        power
    }
}
