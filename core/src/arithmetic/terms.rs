//! From terms to polynomials, and back to terms that a person would write.

use super::{Integer, Monomial, Polynomial};
use crate::prelude::*;
use crate::term::{Head, Numbers, Op, Sort, Term};
use core::cmp::Reverse;
use dashu_base::UnsignedAbs;

/// Terms with more nodes than this are not looked into.
const LARGEST_SIZE: u64 = 1000;

impl Polynomial {
    /// Multiplies out `+`, exact `-`, `*`, `Succ` and `^` with a numeral. Any other subterm is an atom, and so
    /// is one whose expansion would be unreasonably large. The value is always the term's.
    pub fn from_term(term: &Term) -> Self {
        Self::expand(term, false)
    }

    /// Like `from_term`, but reads `-` as over the integers. The value is the term's only where no
    /// subtraction stops at 0, so this serves guesses and never proofs.
    pub fn from_term_signed(term: &Term) -> Self {
        Self::expand(term, true)
    }

    fn expand(term: &Term, signed: bool) -> Self {
        let part = |term| Self::expand(term, signed);
        let expansion = match term.view() {
            _ if term.size() > LARGEST_SIZE => None,
            (Head::Num(value), _) => Some(Self::constant(value.clone())),
            (Head::Succ, [predecessor]) => Some(part(predecessor).plus(1)),
            (Head::Op(Op::Add), [left, right]) => Some(&part(left) + &part(right)),
            (Head::Op(Op::Monus), [left, right]) if signed => Some(&part(left) - &part(right)),
            (Head::Op(Op::Sub), [left, right]) => Some(&part(left) - &part(right)),
            (Head::Op(Op::Mul), [left, right]) => part(left).checked_mul(&part(right)),
            (Head::Op(Op::Pow), [base, exponent]) => (exponent.as_num())
                .and_then(|exponent| u64::try_from(exponent).ok())
                .and_then(|exponent| part(base).checked_pow(exponent)),
            _ => None,
        };
        expansion.unwrap_or_else(|| Self::atom(term.clone()))
    }

    /// As [`Self::to_term_in`], over the integers if some atom is one.
    pub fn to_term(&self) -> Term {
        let is_integer = |atom: &Term| atom.sort() == Sort::Int && !atom.is_over_naturals();
        self.to_term_in(match self.occurrences().any(is_integer) {
            true => Numbers::Integers,
            false => Numbers::Naturals,
        })
    }

    /// `positive - negative`, highest degree first. Over the naturals it has the same value
    /// wherever that is not negative.
    pub fn to_term_in(&self, numbers: Numbers) -> Term {
        let (positive, negative) = self.sides();
        let first = Term::chain(Op::Add, positive.summands()).unwrap_or_else(Term::zero);
        (negative.summands().into_iter()).fold(first, |left, right| {
            Term::binary(numbers.minus(), left, right)
        })
    }

    /// `self relation 0`, with negative monomials moved to the right and common divisors cancelled.
    pub fn to_relation(&self, relation: Op) -> Term {
        let (left, right) = self.primitive().sides();
        Term::binary(relation, left.to_term(), right.to_term())
    }

    /// `self = 0`, with the simpler side on the left: `2 * s = i * i + i`.
    pub fn to_equation(&self) -> Term {
        let weight = |side: &Self| (side.degree() == 0, side.degree(), side.monomials().len());
        let (left, right) = self.sides();
        if weight(&left) <= weight(&right) {
            self.to_relation(Op::Eq)
        } else {
            (-self).to_relation(Op::Eq)
        }
    }

    fn summands(&self) -> Vec<Term> {
        let mut monomials: Vec<_> = self.monomials().iter().collect();
        monomials.arrange_by(|(monomial, _)| {
            let mut factors: Vec<_> = monomial.factors().iter().map(reading_order).collect();
            factors.arrange();
            (Reverse(monomial.degree()), factors)
        });
        (monomials.into_iter())
            .map(|(monomial, coefficient)| product(monomial, coefficient))
            .collect()
    }
}

fn product(monomial: &Monomial, coefficient: &Integer) -> Term {
    let mut powers: Vec<_> = monomial.powers().collect();
    powers.arrange_by(|(atom, _)| reading_order(atom));
    let mut factors = Vec::new();
    if !coefficient.is_one() {
        factors.push(Term::num(coefficient.unsigned_abs()));
    }
    for (atom, exponent) in powers {
        match exponent {
            1 => factors.push(atom.clone()),
            2 if atom.as_var().is_some() => factors.extend([atom.clone(), atom.clone()]),
            _ => factors.push(Term::binary(Op::Pow, atom.clone(), Term::num(exponent))),
        }
    }
    Term::chain(Op::Mul, factors).unwrap_or_else(Term::one)
}

/// Variables in alphabetical order, then larger atoms.
fn reading_order(atom: &Term) -> (u64, &Head) {
    (atom.size(), atom.head())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::testing::term;

    fn polynomial(source: &str) -> Polynomial {
        Polynomial::from_term(&term(source))
    }

    #[test]
    fn terms_are_multiplied_out_around_their_atoms() {
        let expanded =
            polynomial("(b + a) ^ 2 * Succ (n - 1)").divide(&Monomial::atom(term("n - 1")));
        assert_eq!(expanded.0, expanded.1);
        assert_eq!(expanded.0.to_term(), term("a * a + 2 * a * b + b * b"));
    }

    #[test]
    fn equations_have_small_natural_coefficients() {
        let difference = &polynomial("3 * i * (i + 1)") - &polynomial("6 * s");
        assert_eq!(difference.to_equation(), term("2 * s = i * i + i"));
    }

    #[test]
    fn a_huge_power_stays_an_atom() {
        assert!(polynomial("(a + b + c) ^ 1000").as_atom().is_some());
    }
}
