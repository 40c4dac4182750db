//! Laws that cancel within a quotient, or relate two.

use super::Refinement;
use super::equalities::Operation;
use crate::arithmetic::unknown::Polynomial;
use crate::arithmetic::{Branch, Unknown};
use crate::budget::Exhausted;
use crate::prelude::*;
use crate::term::Op;

impl Refinement<'_> {
    /// Adds each law whose equation the branch already satisfies.
    pub(super) fn relate_quotients(
        &mut self,
        unknowns: &Set<Unknown>,
        branch: &Branch,
    ) -> Result<bool, Exhausted> {
        let mut quotients = self.operations(unknowns, Op::Div);
        quotients.retain(|quotient| self.encoding.entry(quotient.unknown).generation <= 1);
        self.encoding.generation = 2;
        let mut is_news = false;
        for first in &quotients {
            is_news |= self.cancel_powers(first)?;
            for second in &quotients {
                self.encoding.budget.spend(1)?;
                if first.unknown != second.unknown
                    && first.right.degree() + second.right.degree() > 0
                {
                    is_news |= self.join_divisors(first, second, branch)?;
                    is_news |= first.unknown < second.unknown
                        && self.equate_ratios(first, second, branch)?;
                }
            }
        }
        Ok(is_news)
    }

    /// a > 0 /\ m <= n => a ^ n / a ^ m = a ^ (n - m) /\ a ^ n % a ^ m = 0
    fn cancel_powers(&mut self, quotient: &Operation) -> Result<bool, Exhausted> {
        let power = |sum: &Polynomial| self.encoding.operation(*sum.as_atom()?, Op::Pow);
        let powers = power(&quotient.left).zip(power(&quotient.right));
        let Some(((base, n), (_, m))) = powers.filter(|(whole, part)| whole.0 == part.0) else {
            return Ok(false);
        };
        let gap = self.encoding.operate(Op::Monus, &n, &m)?;
        let rest = self.encoding.power(&base, &gap)?;
        let (_, remainder) = self.encoding.division(&quotient.left, &quotient.right)?;
        let circuit = &mut self.encoding.circuit;
        let premises = [circuit.positive(&base), circuit.at_most(&m, &n)];
        let conclusions = [
            circuit.equal(&quotient.value, &rest),
            circuit.zero(&remainder),
        ];
        let [premise, conclusion] = [premises, conclusions].map(|parts| circuit.all(parts));
        let law = circuit.implies(premise, conclusion);
        Ok(circuit.define(quotient.unknown, law))
    }

    /// 0 <= b /\ 0 <= c /\ q = a / b => q / c = a / (b * c)
    fn join_divisors(
        &mut self,
        inner: &Operation,
        outer: &Operation,
        branch: &Branch,
    ) -> Result<bool, Exhausted> {
        let gap = &outer.left - &inner.value;
        if branch
            .vanishes(gap.clone(), self.encoding.budget)?
            .is_none()
        {
            return Ok(false);
        }
        let divisor = self.encoding.product(&inner.right, &outer.right)?;
        let (quotient, _) = self.encoding.division(&inner.left, &divisor)?;
        let circuit = &mut self.encoding.circuit;
        let premises = [
            circuit.zero(&gap),
            circuit.non_negative(&inner.right),
            circuit.non_negative(&outer.right),
        ];
        let (premise, conclusion) = (
            circuit.all(premises),
            circuit.equal(&outer.value, &quotient),
        );
        let law = circuit.implies(premise, conclusion);
        Ok(circuit.define(outer.unknown, law))
    }

    /// b > 0 /\ d > 0 /\ a * d = c * b => a / b = c / d
    fn equate_ratios(
        &mut self,
        first: &Operation,
        second: &Operation,
        branch: &Branch,
    ) -> Result<bool, Exhausted> {
        let gap = &self.encoding.product(&first.left, &second.right)?
            - &self.encoding.product(&second.left, &first.right)?;
        let is_known = branch
            .vanishes(&first.value - &second.value, self.encoding.budget)?
            .is_some();
        if is_known
            || branch
                .vanishes(gap.clone(), self.encoding.budget)?
                .is_none()
        {
            return Ok(false);
        }
        let circuit = &mut self.encoding.circuit;
        let premises = [
            circuit.positive(&first.right),
            circuit.positive(&second.right),
            circuit.zero(&gap),
        ];
        let (premise, conclusion) = (
            circuit.all(premises),
            circuit.equal(&first.value, &second.value),
        );
        let law = circuit.implies(premise, conclusion);
        Ok(circuit.define(second.unknown, law))
    }
}
