//! Products, truncated subtraction and division. Comments give the laws used.

use super::{Encoded, Encoding, Symbol};
use crate::arithmetic::Sum;
use crate::prelude::*;
use crate::term::Op;

impl Encoding<'_> {
    pub fn operate(&mut self, op: Op, left: &Sum, right: &Sum) -> Encoded<Sum> {
        match op {
            Op::Monus => self.difference(left, right),
            Op::Mul => self.product(left, right),
            Op::Div => Ok(self.division(left, right)?.0),
            Op::Mod => Ok(self.division(left, right)?.1),
            Op::Pow => self.power(left, right),
            _ => Ok(left + right),
        }
    }

    pub fn product(&mut self, left: &Sum, right: &Sum) -> Encoded<Sum> {
        let Some(product) = left.checked_mul(right) else {
            let factors = vec![left.min(right).clone(), left.max(right).clone()];
            return Ok(self.opaque(Symbol::Op(Op::Mul), factors));
        };
        let pairs = left.monomials().len() * right.monomials().len();
        self.budget.spend(2 * pairs as u64 + product.cost())?;
        Ok(product)
    }

    fn difference(&mut self, left: &Sum, right: &Sum) -> Encoded<Sum> {
        // (a + c) - (b + c) = a - b
        let (mut left, mut right) = (left - right).sides();
        if left.is_zero() || right.is_zero() {
            return Ok(left);
        }
        // (a - b) - c = a - (b + c)
        if let Some((first, second)) = left.as_atom().and_then(|&u| self.operation(u, Op::Monus))
            && right.degree() == 0
        {
            (left, right) = (first, &second + &right);
        }
        let (unknown, is_new) =
            self.intern(Symbol::Op(Op::Monus), vec![left.clone(), right.clone()]);
        let value = Sum::atom(unknown);
        if is_new {
            let exact = &left - &right;
            self.budget.spend(20 + 8 * exact.cost())?;
            let circuit = &mut self.circuit;
            // a <= (a - b) + b,  a - b <= a,  IF b <= a THEN (a - b) + b <= a ELSE a - b = 0
            let cases = [
                circuit.non_negative(&exact),
                circuit.at_most(&value, &exact),
                !circuit.positive(&value),
            ];
            let laws = [
                circuit.at_most(&exact, &value),
                circuit.at_most(&value, &left),
                circuit.choice(cases[0], cases[1], cases[2]),
            ];
            laws.into_iter()
                .for_each(|law| _ = circuit.define(unknown, law));
        }
        Ok(value)
    }

    /// The quotient and the remainder.
    pub fn division(&mut self, dividend: &Sum, divisor: &Sum) -> Encoded<(Sum, Sum)> {
        let Some(constant) = divisor.as_constant() else {
            return self.division_by_unknown(dividend, divisor);
        };
        if constant.is_zero() {
            return Ok((Sum::zero(), dividend.clone()));
        }
        // b > 0 => (b * c + a) / b = c + a / b,  (b * c + a) % b = a % b
        self.budget.spend(2 * dividend.cost())?;
        let whole = dividend.map_coefficients(|factor| factor / &constant);
        let rest = dividend.map_coefficients(|factor| factor % &constant);
        if rest.degree() == 0 {
            return Ok((whole, rest));
        }
        let (quotient, remainder) = self.plain_division(&rest, divisor)?;
        Ok((&whole + &quotient, remainder))
    }

    /// (b * c + a) / b = (IF b > 0 THEN c ELSE 0) + a / b,  (b * c + a) % b = a % b
    fn division_by_unknown(&mut self, dividend: &Sum, divisor: &Sum) -> Encoded<(Sum, Sum)> {
        self.budget.spend(4 * dividend.cost())?;
        let (whole, rest) = dividend.divide_naturally(divisor);
        let (quotient, remainder) = self.plain_division(&rest, divisor)?;
        if whole.is_zero() {
            return Ok((quotient, remainder));
        }
        let is_positive = self.circuit.positive(divisor);
        let whole = self.choice(is_positive, &whole, &Sum::zero())?;
        Ok((&whole + &quotient, remainder))
    }

    fn plain_division(&mut self, dividend: &Sum, divisor: &Sum) -> Encoded<(Sum, Sum)> {
        if dividend.is_zero() {
            return Ok((Sum::zero(), Sum::zero()));
        }
        let arguments = vec![dividend.clone(), divisor.clone()];
        let (first, is_new) = self.intern(Symbol::Op(Op::Div), arguments.clone());
        let (second, _) = self.intern(Symbol::Op(Op::Mod), arguments);
        let (quotient, remainder) = (Sum::atom(first), Sum::atom(second));
        if is_new {
            self.budget
                .spend(30 + 8 * (dividend.cost() + divisor.cost()))?;
            let multiple = self.product(divisor, &quotient)?;
            let circuit = &mut self.circuit;
            // a = b * (a / b) + a % b,  IF b > 0 THEN a % b < b ELSE a / b = 0 /\ a % b = a
            let by_zero = [
                !circuit.positive(&quotient),
                circuit.equal(&remainder, dividend),
            ];
            let cases = [
                circuit.positive(divisor),
                circuit.less(&remainder, divisor),
                circuit.all(by_zero),
            ];
            let laws = [
                circuit.equal(dividend, &(&multiple + &remainder)),
                circuit.choice(cases[0], cases[1], cases[2]),
            ];
            for law in laws {
                circuit.define(first, law);
                circuit.define(second, law);
            }
        }
        Ok((quotient, remainder))
    }
}
