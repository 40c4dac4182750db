//! Gathers the multiples of a variable, so that generalisation can work modulo arithmetic.

use super::{Reason, Simplifier};
use crate::arithmetic::Polynomial;
use crate::term::{Numbers, Op, Term};

const GATHERING: Reason = Reason::Arithmetic("The multiples of a variable are gathered");

impl Simplifier<'_> {
    /// Writes each side of a relation as `y * a + b`, for the first collected variable `y` in it.
    pub(super) fn collect(&mut self, conjunct: &Term) -> Term {
        if self.collected.is_empty()
            || !matches!(conjunct.as_binary(), Some((op, ..)) if op.is_relation())
        {
            return conjunct.clone();
        }
        conjunct.map_args(|side| match self.gathered(side) {
            Some(gathered) => self.rewrite(GATHERING, side, gathered),
            None => side.clone(),
        })
    }

    fn gathered(&self, side: &Term) -> Option<Term> {
        let variable = Term::var(
            side.free_variables()
                .iter()
                .find(|name| self.collected.contains(name))?,
        );
        let polynomial = Polynomial::from_term(side);
        self.budget
            .spend(20 * polynomial.monomials().len() as u64)
            .ok()?;
        let factor = polynomial.derivative(&variable);
        if factor.is_zero() || factor.mentions(&variable) {
            return None;
        }
        let rest = polynomial.substitute(|atom| (*atom == variable).then(Polynomial::zero))?;
        let numbers = match side.is_over_naturals() {
            true => Numbers::Naturals,
            false => Numbers::Integers,
        };
        let multiple = match factor == Polynomial::one() {
            true => variable,
            false => Term::binary(Op::Mul, variable, factor.to_term_in(numbers)),
        };
        Some(if rest.is_zero() {
            multiple
        } else {
            Term::binary(Op::Add, multiple, rest.to_term_in(numbers))
        })
    }
}
