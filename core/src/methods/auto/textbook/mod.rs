//! Words an equation from linear algebra as a textbook would.

mod factors;

use super::facts::LoopFacts;
use super::pool::{Candidate, Origin};
use super::shapes::{is_linear, shifted, tidy};
use crate::arithmetic::{Integer, Monomial, Polynomial};
use crate::prelude::*;
use crate::term::{Op, Term};
pub(super) use factors::factored;

pub(super) struct Forms {
    /// Means the same as the candidate.
    pub balanced: Term,
    /// Reads better but subtracts, as `2 * s = k * (k - 1)` does, so it has to be proved again.
    pub solved: Option<Term>,
}

pub(super) fn forms(candidate: &Candidate, here: &LoopFacts) -> Forms {
    let (
        Origin::LinearEquation
        | Origin::PolynomialEquation
        | Origin::EquationWith(_)
        | Origin::EntryEquation,
        Some((Op::Eq, left, right)),
    ) = (&candidate.origin, candidate.term.as_binary())
    else {
        return Forms {
            balanced: candidate.term.clone(),
            solved: None,
        };
    };
    let difference = &Polynomial::from_term(left) - &Polynomial::from_term(right);
    // A sum that equals a negative number is best left so.
    let balanced = match right.as_negation() {
        Some(_) => candidate.term.clone(),
        None => balanced(&difference, here),
    };
    let solved = here
        .moving
        .iter()
        .filter_map(|name| solved_for(&Term::var(name), &difference, here));
    let solved = solved
        .min_by_key(Term::size)
        .filter(|solved| solved.size() <= balanced.size() + 4 && !has_subject(&balanced));
    Forms { balanced, solved }
}

/// Both sides without subtraction. What the loop computes stands on the left, and what it leaves alone on the right.
fn balanced(difference: &Polynomial, here: &LoopFacts) -> Term {
    let (first, second) = difference.sides();
    let mut sides = [side(&first, here), side(&second, here)];
    sides.arrange_by(|side| {
        (
            !here.moves(side),
            Polynomial::from_term(side).degree(),
            side.size(),
        )
    });
    sides[0].equals(&sides[1])
}

/// The sum in its shortest form: factored whole, or as one variable's multiple and the factored rest.
fn side(sum: &Polynomial, here: &LoopFacts) -> Term {
    let apart = sum
        .varying()
        .iter()
        .filter(|(monomial, _)| monomial.as_atom().is_some_and(|atom| here.moves(atom)));
    let apart = apart
        .filter(|_| sum.degree() > 1)
        .filter_map(|(monomial, factor)| {
            let summand = Polynomial::monomial(monomial.clone(), factor.clone());
            let rest = sum - &summand;
            let product = factored(&rest, false);
            (product != rest.to_term()).then(|| Term::binary(Op::Add, summand.to_term(), product))
        });
    let whole = factored(sum, false);
    let is_factored = whole != sum.to_term();
    apart
        .min_by_key(Term::size)
        .filter(|_| !is_factored)
        .unwrap_or(whole)
}

/// `c * variable = product`, or else a sum with one product for each loop of a nest.
fn solved_for(variable: &Term, difference: &Polynomial, here: &LoopFacts) -> Option<Term> {
    let coefficient = difference
        .derivative(variable)
        .as_constant()
        .filter(|coefficient| !coefficient.is_zero())?;
    let subject = Polynomial::atom(variable.clone()).scale(&coefficient);
    let (subject, rest) = match subject.is_natural() {
        true => (subject.clone(), &subject - difference),
        false => (-&subject, difference - &subject),
    };
    let value = as_product(&rest).or_else(|| Term::chain(Op::Add, layers(rest, here)?))?;
    Some(subject.to_term().equals(&value))
}

/// The summands grouped by their innermost variable, the outermost group first, if each group reads well.
fn layers(mut rest: Polynomial, here: &LoopFacts) -> Option<Vec<Term>> {
    let mut layers = Vec::new();
    for variable in here.variables().map(Term::var) {
        let is_inner =
            |(monomial, _): &&(Monomial, Integer)| monomial.factors().contains(&variable);
        let mut layer: Polynomial = rest.monomials().iter().filter(is_inner).cloned().collect();
        if !layer.is_zero() {
            layer = layer.plus(rest.constant_part());
            rest = &rest - &layer;
            layers.insert(0, layer);
        }
    }
    let word = |layer: &Polynomial| match layer.monomials() {
        _ if layer.is_natural() => Some(factored(layer, false)),
        [(_, offset), (counter, factor)]
            if *factor == -offset
                && !layer.constant_part().is_zero()
                && *offset < Integer::ZERO =>
        {
            let turns = shifted(counter.as_atom()?, -1);
            Some(tidy(&Term::binary(
                Op::Mul,
                Polynomial::constant(factor.clone()).to_term(),
                turns,
            )))
        }
        _ => as_product(layer),
    };
    (rest.is_zero() && layers.len() > 1).then(|| layers.iter().map(word).collect())?
}

/// The polynomial as a product in which only linear factors subtract.
fn as_product(polynomial: &Polynomial) -> Option<Term> {
    let product = factored(polynomial, true);
    let is_plain = |factor: &Term| {
        !matches!(factor.as_binary(), Some((Op::Monus | Op::Sub, ..))) || is_linear(factor)
    };
    let is_product =
        polynomial.degree() > 1 && matches!(product.as_binary(), Some((Op::Mul | Op::Pow, ..)));
    (is_product && product.operands(Op::Mul).iter().all(is_plain)).then_some(product)
}

/// Whether the left side is a variable or a multiple of one.
fn has_subject(equation: &Term) -> bool {
    let left = Polynomial::from_term(&equation.args()[0]);
    left.degree() == 1 && left.monomials().len() == 1
}
