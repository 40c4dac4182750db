//! Laws that relate a power to new, smaller powers.

use super::equalities::Operation;
use super::{Analysis, Refinement};
use crate::arithmetic::unknown::Polynomial;

use crate::budget::Exhausted;
use crate::term::Op;

impl Refinement<'_> {
    /// a ^ n = IF n > 0 THEN a * a ^ (n - 1) ELSE 1
    pub(super) fn peel_powers(&mut self, analysis: &Analysis) -> Result<bool, Exhausted> {
        let mut is_news = false;
        for power in self.operations(&analysis.unknowns, Op::Pow) {
            let generation = self.encoding.entry(power.unknown).generation;
            if generation > 0 || !self.unfolded.insert(power.unknown) {
                continue;
            }
            self.encoding.generation = 1;
            let fewer = self
                .encoding
                .operate(Op::Monus, &power.right, &Polynomial::one())?;
            let rest = self.encoding.power(&power.left, &fewer)?;
            let product = self.encoding.product(&power.left, &rest)?;
            let circuit = &mut self.encoding.circuit;
            let cases =
                [&product, &Polynomial::one()].map(|value| circuit.equal(&power.value, value));
            let is_positive = circuit.positive(&power.right);
            let law = circuit.choice(is_positive, cases[0], cases[1]);
            is_news |= circuit.define(power.unknown, law);
        }
        Ok(is_news)
    }

    /// Keeps the case's equations between powers for all cases, and splits bases into factors.
    pub(super) fn relate_powers(&mut self, analysis: &Analysis) -> Result<bool, Exhausted> {
        let mut is_news = false;
        for (unknown, equation) in &analysis.power_equations {
            if self.encoding.entry(*unknown).generation == 0 {
                let circuit = &mut self.encoding.circuit;
                let premises = circuit.all(equation.premises.literals().iter().copied());
                let conclusion = circuit.zero(&equation.sum);
                let law = circuit.implies(premises, conclusion);
                is_news |= circuit.define(*unknown, law);
            }
        }
        let mut powers = self.operations(&analysis.unknowns, Op::Pow);
        powers.retain(|power| self.encoding.entry(power.unknown).generation == 0);
        self.encoding.generation = 2;
        for part in &powers {
            for whole in powers.iter().filter(|whole| whole.left != part.left) {
                self.encoding.budget.spend(4)?;
                is_news |= self.split_base(whole, &part.left)?;
            }
        }
        Ok(is_news)
    }

    /// (a * b) ^ n = a ^ n * b ^ n
    fn split_base(&mut self, whole: &Operation, factor: &Polynomial) -> Result<bool, Exhausted> {
        let (cofactor, rest) = whole.left.divide_naturally(factor);
        if !rest.is_zero() {
            return Ok(false);
        }
        let first = self.encoding.power(factor, &whole.right)?;
        let second = self.encoding.power(&cofactor, &whole.right)?;
        let product = self.encoding.product(&first, &second)?;
        let law = self.encoding.circuit.equal(&whole.value, &product);
        Ok(self.encoding.circuit.define(whole.unknown, law))
    }
}
