//! Products, truncated subtraction and division. Comments give the laws used.

use super::{Encoded, Encoding, Symbol};
use crate::arithmetic::unknown::Polynomial;
use crate::arithmetic::{Integer, Literal};
use crate::budget::Exhausted;
use crate::prelude::*;
use crate::term::Op;
use dashu_base::{DivEuclid, RemEuclid};

impl Encoding<'_> {
    pub fn operate(
        &mut self,
        op: Op,
        left: &Polynomial,
        right: &Polynomial,
    ) -> Encoded<Polynomial> {
        match op {
            Op::Add => Ok(left + right),
            Op::Sub => Ok(left - right),
            Op::Monus => self.difference(left, right),
            Op::Mul => self.product(left, right),
            Op::Div => Ok(self.division(left, right)?.0),
            Op::Mod => Ok(self.division(left, right)?.1),
            Op::Quot | Op::Rem | Op::FloorDiv | Op::FloorMod => self.rounded(op, left, right),
            Op::Pow => {
                // a ^ n = a ^ max(n, 0)
                let exponent = self.difference(right, &Polynomial::zero())?;
                self.power(left, &exponent)
            }
            Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge => Err(Exhausted),
            Op::And | Op::Or | Op::Implies | Op::Iff => Err(Exhausted),
        }
    }

    pub fn product(&mut self, left: &Polynomial, right: &Polynomial) -> Encoded<Polynomial> {
        let Some(product) = left.checked_mul(right) else {
            let factors = vec![left.min(right).clone(), left.max(right).clone()];
            let is_natural = left.is_non_negative() && right.is_non_negative();
            return Ok(self.opaque(Symbol::Op(Op::Mul), factors, is_natural));
        };
        let pairs = left.monomials().len() * right.monomials().len();
        self.budget.spend(2 * pairs as u64 + product.cost())?;
        Ok(product)
    }

    /// `max(left - right, 0)`, as a sum whose form shows that it is not negative.
    fn difference(&mut self, left: &Polynomial, right: &Polynomial) -> Encoded<Polynomial> {
        // (a + c) - (b + c) = a - b
        let (mut left, mut right) = (left - right).sides();
        let are_natural = left.is_non_negative() && right.is_non_negative();
        if are_natural && (left.is_zero() || right.is_zero()) {
            return Ok(left);
        }
        // (a - b) - c = a - (b + c)
        if let Some((first, second)) = left.as_atom().and_then(|&u| self.operation(u, Op::Monus))
            && right.degree() == 0
        {
            (left, right) = (first, &second + &right);
        }
        let arguments = vec![left.clone(), right.clone()];
        let (unknown, is_new) = self.intern(Symbol::Op(Op::Monus), arguments, true);
        let value = Polynomial::atom(unknown);
        if is_new {
            let exact = &left - &right;
            self.budget.spend(20 + 8 * exact.cost())?;
            let circuit = &mut self.circuit;
            // a <= (a - b) + b,  IF b <= a THEN (a - b) + b <= a ELSE a - b = 0
            let cases = [
                circuit.non_negative(&exact),
                circuit.at_most(&value, &exact),
                !circuit.positive(&value),
            ];
            let laws = [
                circuit.at_most(&exact, &value),
                // 0 <= a /\ 0 <= b => a - b <= a
                match left.is_non_negative() && right.is_non_negative() {
                    true => circuit.at_most(&value, &left),
                    false => Literal::TRUE,
                },
                circuit.choice(cases[0], cases[1], cases[2]),
            ];
            laws.into_iter()
                .for_each(|law| _ = circuit.define(unknown, law));
        }
        Ok(value)
    }

    /// C's and Python's operators are the Euclidean ones where the dividend, or the divisor, is
    /// not negative. Otherwise, in Euclidean terms:
    /// quot a b = -(-a / b),  rem a b = -(-a % b),  a // b = -a / -b,  mod a b = -(-a % -b)
    fn rounded(
        &mut self,
        op: Op,
        dividend: &Polynomial,
        divisor: &Polynomial,
    ) -> Encoded<Polynomial> {
        let is_towards_zero = matches!(op, Op::Quot | Op::Rem);
        let part = |(quotient, remainder)| {
            if op.is_quotient() {
                quotient
            } else {
                remainder
            }
        };
        let is_plain = self.sign(if is_towards_zero { dividend } else { divisor });
        let plain = match is_plain {
            Literal::FALSE => Polynomial::zero(),
            _ => part(self.division(dividend, divisor)?),
        };
        if is_plain == Literal::TRUE {
            return Ok(plain);
        }
        let divisor = if is_towards_zero {
            divisor.clone()
        } else {
            -divisor
        };
        let mirrored = part(self.division(&-dividend, &divisor)?);
        let mirrored = if op == Op::FloorDiv {
            mirrored
        } else {
            -&mirrored
        };
        self.choice(is_plain, &plain, &mirrored)
    }

    /// The Euclidean quotient and remainder.
    pub fn division(
        &mut self,
        dividend: &Polynomial,
        divisor: &Polynomial,
    ) -> Encoded<(Polynomial, Polynomial)> {
        let Some(constant) = divisor.as_constant() else {
            return self.division_by_unknown(dividend, divisor);
        };
        if constant.is_zero() {
            return Ok((Polynomial::zero(), dividend.clone()));
        }
        if constant < Integer::ZERO {
            // a / -b = -(a / b),  a % -b = a % b
            let (quotient, remainder) = self.division(dividend, &-divisor)?;
            return Ok((-&quotient, remainder));
        }
        // b > 0 => (b * c + a) / b = c + a / b,  (b * c + a) % b = a % b
        self.budget.spend(2 * dividend.cost())?;
        let whole = dividend.map_coefficients(|factor| factor.div_euclid(&constant));
        let rest = dividend.map_coefficients(|factor| factor.rem_euclid(&constant).into());
        if rest.degree() == 0 {
            return Ok((whole, rest));
        }
        let (quotient, remainder) = self.plain_division(&rest, divisor)?;
        Ok((&whole + &quotient, remainder))
    }

    /// (b * c + a) / b = (IF b <> 0 THEN c ELSE 0) + a / b,  (b * c + a) % b = a % b
    fn division_by_unknown(
        &mut self,
        dividend: &Polynomial,
        divisor: &Polynomial,
    ) -> Encoded<(Polynomial, Polynomial)> {
        self.budget.spend(4 * dividend.cost())?;
        let (whole, rest) = dividend.divide_naturally(divisor);
        let (quotient, remainder) = self.plain_division(&rest, divisor)?;
        if whole.is_zero() {
            return Ok((quotient, remainder));
        }
        let is_zero = self.circuit.zero(divisor);
        let whole = self.choice(!is_zero, &whole, &Polynomial::zero())?;
        Ok((&whole + &quotient, remainder))
    }

    fn plain_division(
        &mut self,
        dividend: &Polynomial,
        divisor: &Polynomial,
    ) -> Encoded<(Polynomial, Polynomial)> {
        if dividend.is_zero() {
            return Ok((Polynomial::zero(), Polynomial::zero()));
        }
        let arguments = vec![dividend.clone(), divisor.clone()];
        let signs = [
            self.sign(dividend),
            self.sign(divisor),
            self.sign(&divisor.plus(-1)),
        ];
        let [is_natural, by_natural, by_positive] = signs.map(|sign| sign == Literal::TRUE);
        let (first, is_new) = self.intern(
            Symbol::Op(Op::Div),
            arguments.clone(),
            is_natural && by_natural,
        );
        let (second, _) = self.intern(Symbol::Op(Op::Mod), arguments, is_natural || by_positive);
        let (quotient, remainder) = (Polynomial::atom(first), Polynomial::atom(second));
        if is_new {
            self.budget
                .spend(30 + 8 * (dividend.cost() + divisor.cost()))?;
            let multiple = self.product(divisor, &quotient)?;
            let circuit = &mut self.circuit;
            // a = b * (a / b) + a % b,  IF b = 0 THEN a / b = 0 /\ a % b = a ELSE 0 <= a % b < |b|
            let by_zero = [circuit.zero(&quotient), circuit.equal(&remainder, dividend)];
            let is_positive = circuit.positive(divisor);
            let in_range = [
                circuit.non_negative(&remainder),
                circuit.less(&remainder, divisor),
            ];
            let in_range = circuit.all(in_range);
            let mut otherwise = circuit.all(by_zero);
            if !by_natural {
                let in_range = [
                    circuit.non_negative(&remainder),
                    circuit.less(&remainder, &-divisor),
                ];
                let in_range = circuit.all(in_range);
                otherwise = circuit.choice(signs[1], otherwise, in_range);
            }
            let laws = [
                circuit.equal(dividend, &(&multiple + &remainder)),
                circuit.choice(is_positive, in_range, otherwise),
            ];
            for law in laws {
                circuit.define(first, law);
                circuit.define(second, law);
            }
        }
        Ok((quotient, remainder))
    }
}
