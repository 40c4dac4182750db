//! Factors a polynomial as far as a person would: a number, single atoms, and short linear factors.

use crate::arithmetic::{Integer, Polynomial, common_divisor};
use crate::methods::shapes::exact_quotient;
use crate::prelude::*;
use crate::term::{Op, Term};
use dashu_base::UnsignedAbs;

const MOST_MONOMIALS: usize = 24;

/// The product, or the sum where that is shorter. Factors such as `i - 1` are taken out only if
/// `may_subtract`, since over the naturals they can change the value.
pub(crate) fn factored(polynomial: &Polynomial, may_subtract: bool) -> Term {
    let expanded = polynomial.to_term();
    if !(2..=MOST_MONOMIALS).contains(&polynomial.monomials().len()) || polynomial.degree() < 2 {
        return expanded;
    }
    let content = common_divisor(
        polynomial
            .monomials()
            .iter()
            .map(|(_, coefficient)| coefficient),
    );
    let mut rest = polynomial.primitive();
    let mut factors: Vec<Term> = Vec::new();
    if !content.is_one() {
        factors.push(Term::num(content.unsigned_abs()));
    }
    for divisor in divisors(polynomial) {
        let mut exponent = 0u32;
        while let Some(quotient) = exact_quotient(&rest, &divisor)
            .filter(|quotient| may_subtract || (divisor.is_natural() && quotient.is_natural()))
        {
            (rest, exponent) = (quotient, exponent + 1);
        }
        let base = divisor.to_term();
        match exponent {
            0 => {}
            1 => factors.push(base),
            2 if base.as_var().is_some() => factors.extend([base.clone(), base]),
            _ => factors.push(Term::binary(Op::Pow, base, Term::num(exponent))),
        }
    }
    if rest != Polynomial::one() {
        factors.push(rest.to_term());
    }
    // A number alone is not worth the brackets.
    let is_worthwhile = !rest.sides().0.is_zero() && rest.degree() < polynomial.degree();
    Term::chain(Op::Mul, factors)
        .filter(|product| is_worthwhile && product.size() <= expanded.size())
        .unwrap_or(expanded)
}

/// The factors to try, in the order in which they are written.
fn divisors(polynomial: &Polynomial) -> Vec<Polynomial> {
    let mut atoms: Vec<Term> = polynomial.atoms().into_iter().take(6).collect();
    atoms.arrange_by(|atom| (atom.size(), atom.head().clone()));
    let atoms: Vec<Polynomial> = atoms.into_iter().map(Polynomial::atom).collect();
    let mut divisors = atoms.clone();
    for (factor, offset) in [
        (1, -1),
        (1, -2),
        (1, 1),
        (1, 2),
        (1, 3),
        (2, -1),
        (2, 1),
        (2, 3),
        (3, -1),
        (3, 1),
        (3, 2),
    ] {
        divisors.extend(
            atoms
                .iter()
                .map(|atom| atom.scale(&Integer::from(factor)).plus(offset)),
        );
    }
    for (place, first) in atoms.iter().enumerate() {
        divisors.extend(atoms[place + 1..].iter().map(|second| first + second));
    }
    divisors
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::testing::expression;

    fn factor(source: &str, may_subtract: bool) -> String {
        factored(
            &Polynomial::from_term_signed(&expression(source).term),
            may_subtract,
        )
        .to_string()
    }

    #[test]
    fn sums_of_powers_read_as_in_a_textbook() {
        assert_eq!(
            factor("2 * i ^ 3 + 3 * i * i + i", false),
            "i * (i + 1) * (2 * i + 1)"
        );
        assert_eq!(factor("a * a + 2 * a + 1", false), "(a + 1) ^ 2");
        assert_eq!(
            factor("3 * i * i + 3 * i + 1", false),
            "3 * i * i + 3 * i + 1"
        );
    }

    #[test]
    fn differences_are_factored_only_on_request() {
        assert_eq!(factor("k * k - k", true), "k * (k - 1)");
        assert_eq!(factor("k ^ 3 + 1", false), "k ^ 3 + 1");
    }
}
