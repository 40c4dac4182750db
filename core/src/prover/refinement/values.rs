//! Corrects a model that gives a product, a power or a call the wrong value.
//!
//! Each hint has the form "either the arguments are what the model says and the value is the true
//! one, or they differ". The search tries the first, so models become real a few values at a time.

use super::Refinement;
use crate::arithmetic::unknown::Polynomial;
use crate::arithmetic::{Fact, Integer, Literal, Model, Monomial, Unknown};
use crate::budget::Exhausted;
use crate::prelude::*;
use crate::prover::encoding::Symbol;
use crate::term::{Natural, Op};
use dashu_base::BitTest;

/// Values with more bits than this get no hint.
const MOST_BITS: usize = 64;
/// The largest exponent at which a power of an unknown is multiplied out.
const MOST_EXPANSION: u8 = 4;

impl Refinement<'_> {
    /// Adds hints about what the facts mention, if a round is left. Tells whether any was new.
    pub(super) fn add_values(&mut self, facts: &[Fact], model: &Model) -> Result<bool, Exhausted> {
        if self.value_rounds == 0 {
            return Ok(false);
        }
        let mut hints = Vec::new();
        let summands = facts.iter().flat_map(|fact| fact.sum.varying());
        let mut products: Set<_> = summands.map(|(monomial, _)| monomial.clone()).collect();
        let unknowns: Set<Unknown> = products
            .iter()
            .flat_map(Monomial::factors)
            .copied()
            .collect();
        for unknown in unknowns {
            hints.extend(self.call_hint(unknown, model)?);
            hints.extend(self.power_hint(unknown, model, &mut products)?);
        }
        while let Some(product) = products.pop_last().filter(|last| last.degree() > 1) {
            hints.extend(self.product_hint(&product, model, &mut products)?);
        }
        let circuit = &mut self.encoding.circuit;
        let added = hints.into_iter().filter(|hint| circuit.hint(*hint)).count();
        self.value_rounds -= u32::from(added > 0);
        Ok(added > 0)
    }

    /// a = v /\ a * b = v * b  \/  a > v /\ a * b >= (v + 1) * b  \/  a < v /\ a * b + b <= v * b,
    /// with the inequalities only where `b` is not negative.
    fn product_hint(
        &mut self,
        product: &Monomial<Unknown>,
        model: &Model,
        pending: &mut Set<Monomial<Unknown>>,
    ) -> Result<Option<Literal>, Exhausted> {
        self.encoding.budget.spend(4 + product.degree() as u64)?;
        let whole = Polynomial::monomial(product.clone(), 1);
        let values = product
            .factors()
            .iter()
            .map(|&factor| (model.of(factor), factor));
        let fits = values
            .clone()
            .all(|(value, _)| value.bit_len() <= MOST_BITS);
        let Some((mut value, factor)) = values.min().filter(|_| fits) else {
            return Ok(None);
        };
        if model.value(&whole) == whole.evaluate(|factor| model.of(*factor)) {
            return Ok(None);
        }
        if product.powers().count() == 1
            && factor.is_natural
            && model.value(&whole).bit_len() <= MOST_BITS
        {
            // Where the model wants a large power, its root is a better guess than the next value.
            value = value.max(model.value(&whole).nth_root(product.degree()));
        }
        let rest = product.without(&Monomial::atom(factor));
        pending.insert(rest.clone());
        let at = |offset: i8| Polynomial::monomial(rest.clone(), &value + offset);
        let bounds =
            [-1, 0, 1].map(|offset| (offset == 0 || rest.is_non_negative()).then(|| at(offset)));
        (self.trichotomy(&Polynomial::atom(factor), &value, &whole, bounds)).map(Some)
    }

    /// n = v /\ a ^ n = a ^ v  \/  n > v  \/  n < v, with bounds on the power where a is positive.
    fn power_hint(
        &mut self,
        unknown: Unknown,
        model: &Model,
        pending: &mut Set<Monomial<Unknown>>,
    ) -> Result<Option<Literal>, Exhausted> {
        let Some((base, exponent)) = self.encoding.operation(unknown, Op::Pow) else {
            return Ok(None);
        };
        let (power, mut value) = (Polynomial::atom(unknown), model.value(&exponent));
        let base_value = Polynomial::constant(model.value(&base));
        if let Ok(wanted) = Natural::try_from(model.of(unknown))
            && let Some(Ok(numeral)) = base.as_constant().map(Natural::try_from)
            && numeral > Natural::ONE
            && !wanted.is_zero()
            && wanted.bit_len() <= MOST_BITS
        {
            value = value.max(wanted.ilog(&numeral).into());
        }
        let raise =
            |base: &Polynomial, offset: i8| base.checked_pow(u64::try_from(&value + offset).ok()?);
        let Some(truth) = raise(&base_value, 0) else {
            return Ok(None);
        };
        self.encoding.budget.spend(4 * truth.cost())?;
        if truth == Polynomial::constant(model.of(unknown)) && value == model.value(&exponent) {
            return Ok(None);
        }
        if base.degree() > 0 && (value > MOST_EXPANSION.into() || base.monomials().len() > 2) {
            let point = [(base, base_value), (exponent, Polynomial::constant(value))];
            return self.point_hint(&point, &power, &truth).map(Some);
        }
        let is_positive = base.plus(-1).is_non_negative();
        let bounds =
            [-1, 0, 1].map(|offset| raise(&base, offset).filter(|_| is_positive || offset == 0));
        pending.extend(
            bounds[1]
                .iter()
                .flat_map(Polynomial::varying)
                .map(|part| part.0.clone()),
        );
        self.trichotomy(&exponent, &value, &power, bounds).map(Some)
    }

    fn call_hint(&mut self, unknown: Unknown, model: &Model) -> Result<Option<Literal>, Exhausted> {
        let atom = &self.encoding.entry(unknown).atom;
        let Symbol::Call(name) = &atom.symbol else {
            return Ok(None);
        };
        let value = |sum| Polynomial::constant(model.value(sum));
        let values: Vec<Polynomial> = atom.arguments.iter().map(value).collect();
        match self.encoding.evaluate(name, &values) {
            Some(truth) if truth != Polynomial::constant(model.of(unknown)) => {
                let point: Vec<_> = atom.arguments.iter().cloned().zip(values).collect();
                self.point_hint(&point, &Polynomial::atom(unknown), &truth)
                    .map(Some)
            }
            _ => Ok(None),
        }
    }

    /// If each argument has its value, the result is `truth`.
    fn point_hint(
        &mut self,
        point: &[(Polynomial, Polynomial)],
        result: &Polynomial,
        truth: &Polynomial,
    ) -> Result<Literal, Exhausted> {
        self.encoding.budget.spend(20 + 20 * point.len() as u64)?;
        let circuit = &mut self.encoding.circuit;
        let equalities: Vec<Literal> = point.iter().map(|(a, b)| circuit.equal(a, b)).collect();
        let (is_here, is_true) = (circuit.all(equalities), circuit.equal(result, truth));
        Ok(circuit.choice(is_here, is_true, Literal::TRUE))
    }

    /// For a result that never falls as the argument grows, given its values at `value - 1`,
    /// `value` and `value + 1` where they are known.
    fn trichotomy(
        &mut self,
        argument: &Polynomial,
        value: &Integer,
        result: &Polynomial,
        [below, here, above]: [Option<Polynomial>; 3],
    ) -> Result<Literal, Exhausted> {
        self.encoding.budget.spend(50)?;
        let circuit = &mut self.encoding.circuit;
        let value = Polynomial::constant(value.clone());
        let cases = [
            [
                Some(circuit.equal(argument, &value)),
                here.map(|here| circuit.equal(result, &here)),
            ],
            [
                Some(circuit.less(&value, argument)),
                above.map(|above| circuit.at_most(&above, result)),
            ],
            [
                Some(circuit.less(argument, &value)),
                below.map(|below| circuit.at_most(result, &below)),
            ],
        ];
        let cases = cases.map(|parts| circuit.all(parts.into_iter().flatten()));
        Ok(circuit.any(cases))
    }
}
