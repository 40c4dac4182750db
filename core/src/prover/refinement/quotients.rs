//! Laws that relate two quotients.

use super::Refinement;
use super::equalities::Operation;
use crate::arithmetic::{Branch, Unknown};
use crate::budget::Exhausted;
use crate::prelude::*;
use crate::term::Op;

impl Refinement<'_> {
    /// Adds each law whose equation the branch already satisfies.
    pub(super) fn relate_quotients(
        &mut self,
        unknowns: &BTreeSet<Unknown>,
        branch: &Branch,
    ) -> Result<bool, Exhausted> {
        let mut quotients = self.operations(unknowns, Op::Div);
        quotients.retain(|quotient| self.encoding.entry(quotient.unknown).generation <= 1);
        self.encoding.generation = 2;
        let mut is_news = false;
        for first in &quotients {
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

    /// q = a / b => q / c = a / (b * c)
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
        let (premise, conclusion) = (circuit.zero(&gap), circuit.equal(&outer.value, &quotient));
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
