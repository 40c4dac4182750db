//! Words an equation from linear algebra as a textbook would.

mod factors;

use super::pool::{Candidate, Origin};
use super::shapes::equation;
use super::survey::Site;
use crate::arithmetic::Polynomial;
use crate::term::{Op, Term};
use factors::factored;

/// Unless `may_subtract`, the result means the same as the candidate. Otherwise it may be a little
/// weaker, as `2 * s = k * (k - 1)` could be, and has to be proved again.
pub(super) fn form(candidate: &Candidate, site: &Site, may_subtract: bool) -> Term {
    match (&candidate.origin, candidate.term.as_binary()) {
        (
            Origin::LinearEquation | Origin::PolynomialEquation | Origin::EquationWith(_),
            Some((Op::Eq, left, right)),
        ) => {
            let difference = &Polynomial::from_term(left) - &Polynomial::from_term(right);
            let balanced = balanced(&difference, site);
            let solved = site
                .moving
                .iter()
                .filter_map(|name| solved_for(&Term::var(name), &difference));
            let shortest = solved.filter(|_| may_subtract).min_by_key(Term::size);
            shortest
                .filter(|solved| solved.size() <= balanced.size() && !has_subject(&balanced))
                .unwrap_or(balanced)
        }
        _ => candidate.term.clone(),
    }
}

/// Both sides without subtraction. What the loop computes stands on the left, and what it leaves alone on the right.
fn balanced(difference: &Polynomial, site: &Site) -> Term {
    let (first, second) = difference.sides();
    let mut sides = [factored(&first, false), factored(&second, false)];
    sides.sort_by_key(|side| {
        (
            !site.moves(side),
            Polynomial::from_term(side).degree(),
            side.size(),
        )
    });
    equation(&sides[0], &sides[1])
}

/// `c * variable = product`, where the equation is linear in the variable and the rest has factors.
fn solved_for(variable: &Term, difference: &Polynomial) -> Option<Term> {
    let coefficient = difference
        .derivative(variable)
        .as_constant()
        .filter(|coefficient| !coefficient.is_zero())?;
    let subject = Polynomial::atom(variable.clone()).scale(&coefficient);
    let (subject, rest) = match subject.is_natural() {
        true => (subject.clone(), &subject - difference),
        false => (-&subject, difference - &subject),
    };
    let product = factored(&rest, true);
    let is_product =
        rest.degree() > 1 && matches!(product.as_binary(), Some((Op::Mul | Op::Pow, ..)));
    is_product.then(|| equation(&subject.to_term(), &product))
}

/// Whether the left side is a variable or a multiple of one.
fn has_subject(equation: &Term) -> bool {
    let left = Polynomial::from_term(&equation.args()[0]);
    left.degree() == 1 && left.monomials().len() == 1
}
