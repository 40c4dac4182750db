//! Words an equation from linear algebra as a textbook would.

mod factors;

use super::shapes::{is_linear, is_signed, shifted, tidy};
use crate::arithmetic::{Integer, Monomial, Polynomial};
use crate::prelude::*;
use crate::term::{Head, Name, Numbers, Op, Term};
pub(super) use factors::factored;

pub(super) struct Forms {
    /// Means the same as the equation.
    pub balanced: Term,
    /// Reads better but subtracts, as `2 * s = k * (k - 1)` does, so it has to be proved again.
    pub solved: Option<Term>,
}

/// The variables of a loop, those of the innermost first.
pub(super) struct Roles<'a> {
    pub moving: &'a [Name],
    pub fixed: &'a [Name],
}

impl Roles<'_> {
    fn moves(&self, term: &Term) -> bool {
        term.mentions_any(self.moving)
    }
}

/// The ways to write `difference = 0`.
pub(super) fn equation(difference: &Polynomial, here: &Roles) -> Forms {
    with_solved(balanced(difference, here), difference, here)
}

pub(super) fn with_solved(balanced: Term, difference: &Polynomial, here: &Roles) -> Forms {
    let solved = here
        .moving
        .iter()
        .filter_map(|name| solved_for(&Term::var(name), difference, here));
    let solved = solved
        .min_by_key(Term::size)
        .filter(|solved| solved.size() <= balanced.size() + 4 && !has_subject(&balanced));
    // A sum that equals an input says what is kept, and is best left so.
    let is_kept = |side: &Term| side.as_var().is_some() && is_signed(side) && !here.moves(side);
    let solved = solved.filter(|_| !is_kept(&balanced.args()[1]));
    Forms { balanced, solved }
}

/// The term with the program's own subtraction throughout.
pub(super) fn spelt(term: &Term, numbers: Numbers) -> Term {
    let minus = numbers.minus();
    let is_foreign =
        |part: &Term| matches!(*part.head(), Head::Op(op @ (Op::Monus | Op::Sub)) if op != minus);
    if !term.contains(is_foreign) {
        return term.clone();
    }
    term.replace(|part| {
        let operands = || part.args().iter().map(|it| spelt(it, numbers)).collect();
        is_foreign(part).then(|| Term::new(Head::Op(minus), operands()))
    })
}

/// The conjuncts with each lower bound on an integer just before its upper bound, as in
/// `0 <= i /\ i <= n`.
pub(super) fn with_ranges(mut conjuncts: Vec<Term>) -> Vec<Term> {
    for bound in conjuncts.clone() {
        let (op, low, variable) = match bound.as_binary() {
            Some((op @ (Op::Ge | Op::Gt), variable, low)) => {
                (op.mirrored().unwrap_or(op), low, variable)
            }
            Some((op @ (Op::Le | Op::Lt), low, variable)) => (op, low, variable),
            _ => continue,
        };
        let is_upper = |it: &Term| matches!(it.as_binary(), Some((Op::Le | Op::Lt, left, _)) if left == variable);
        if variable.as_var().is_some()
            && is_signed(variable)
            && low.as_integer().is_some()
            && conjuncts.iter().any(is_upper)
        {
            conjuncts.retain(|other| *other != bound);
            let place = conjuncts.iter().position(is_upper).unwrap_or(0);
            conjuncts.insert(place, Term::binary(op, low.clone(), variable.clone()));
        }
    }
    conjuncts
}

/// Both sides without subtraction. What the loop computes stands on the left, and what it leaves alone on the right.
fn balanced(difference: &Polynomial, here: &Roles) -> Term {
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
fn side(sum: &Polynomial, here: &Roles) -> Term {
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
fn solved_for(variable: &Term, difference: &Polynomial, here: &Roles) -> Option<Term> {
    let coefficient = difference
        .derivative(variable)
        .as_constant()
        .filter(|coefficient| !coefficient.is_zero())?;
    let subject = Polynomial::atom(variable.clone()).scale(&coefficient);
    let (subject, rest) = match subject.is_natural() {
        true => (subject.clone(), &subject - difference),
        false => (-&subject, difference - &subject),
    };
    let value = as_product(&rest).or_else(|| layers(rest, here, is_signed(variable)))?;
    Some(subject.to_term().equals(&value))
}

/// The summands grouped by their innermost variable, the outermost group first, if each group reads well.
/// Over the integers a group may be subtracted.
fn layers(mut rest: Polynomial, here: &Roles, is_exact: bool) -> Option<Term> {
    let mut layers = Vec::new();
    for variable in here.moving.iter().chain(here.fixed).map(Term::var) {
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
    (rest.is_zero() && layers.len() > 1).then_some(())?;
    let is_subtracted = |layer: &Polynomial| is_exact && (-layer).is_natural();
    layers.arrange_by(is_subtracted);
    let first = word(&layers[0])?;
    layers[1..].iter().try_fold(first, |sum, layer| {
        Some(match is_subtracted(layer) {
            true => Term::binary(Op::Sub, sum, word(&-layer)?),
            false => Term::binary(Op::Add, sum, word(layer)?),
        })
    })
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
