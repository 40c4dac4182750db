//! Equations as polynomials: solving them, using them in each other, and wording them.

use crate::arithmetic::{Integer, Monomial, Polynomial};
use crate::term::{Numbers, Op, Term};
use dashu_base::Abs;

/// Subtraction is read as exact, so whatever comes of it is still to be proved.
pub fn polynomial(term: &Term) -> Polynomial {
    Polynomial::from_term_signed(term)
}

/// The left side of a comparison less its right side.
pub fn gap(comparison: &Term) -> Option<(Op, Polynomial)> {
    let (op, left, right) = comparison.as_binary()?;
    (op.is_relation() && left.sort().is_number())
        .then(|| (op, &polynomial(left) - &polynomial(right)))
}

/// What is 0 when a guard fails that held one small step before.
pub fn just_missed(guard: &Term) -> Option<(Op, Polynomial)> {
    let (op, gap) = gap(guard)?;
    match op {
        Op::Ne | Op::Lt | Op::Gt => Some((op, gap)),
        Op::Le => Some((op, gap.plus(-1))),
        Op::Ge => Some((op, gap.plus(1))),
        _ => None,
    }
}

/// The term with each linear part multiplied out, where that is shorter: `2 * (i - 1) + 1`.
pub fn neat(term: &Term, numbers: Numbers) -> Term {
    let term = term.map_args(|arg| neat(arg, numbers));
    if !matches!(term.as_binary(), Some((Op::Add | Op::Sub | Op::Monus, ..)))
        || term.has_loose_variables()
    {
        return term;
    }
    let sum = polynomial(&term);
    let shorter = written(&sum, numbers);
    let is_safe = !sum.sides().0.is_zero() && sum.occurrences().all(|atom| atom.args().len() < 2);
    if is_safe && sum.degree() == 1 && shorter.size() < term.size() {
        shorter
    } else {
        term
    }
}

pub fn divides(term: &Term) -> bool {
    term.contains(|part| {
        part.as_binary()
            .is_some_and(|(op, ..)| op.is_quotient() || op.is_remainder())
    })
}

/// What an equation says is 0.
pub fn zero_of(equation: &Term) -> Option<Polynomial> {
    gap(equation).and_then(|(op, gap)| (op == Op::Eq).then_some(gap))
}

/// The number `c` and the rest `r` for which `zero = 0` says `c * atom = r`, with `c` positive.
pub fn isolate(zero: &Polynomial, atom: &Term) -> Option<(Integer, Polynomial)> {
    let (factor, rest) = zero.divide(&Monomial::atom(atom.clone()));
    let factor = factor.as_constant().filter(|factor| !factor.is_zero())?;
    let is_inside = |other: &Term| other.contains(|part| part == atom);
    let rest = if factor < Integer::ZERO { rest } else { -&rest };
    let is_apart = !rest.occurrences().any(is_inside);
    is_apart.then(|| (factor.abs(), rest))
}

/// The value of the atom where `zero = 0`, unless that takes a division.
pub fn solve(zero: &Polynomial, atom: &Term) -> Option<Polynomial> {
    isolate(zero, atom).and_then(|(factor, rest)| factor.is_one().then_some(rest))
}

/// The same for an equation of any sort. A side that is the value already stays as it is written.
pub fn value_in(equation: &Term, atom: &Term, numbers: Numbers) -> Option<Term> {
    let (Op::Eq | Op::Iff, left, right) = equation.as_binary()? else {
        return None;
    };
    for (side, value) in [(left, right), (right, left)] {
        if side == atom && !value.contains(|part| part == atom) {
            return Some(value.clone());
        }
    }
    Some(solve(&zero_of(equation)?, atom)?.to_term_in(numbers))
}

/// A multiple of `target` in which `zero = 0` has been used to remove the atom.
pub fn eliminate(target: &Polynomial, atom: &Term, zero: &Polynomial) -> Option<Polynomial> {
    let (factor, value) = isolate(zero, atom)?;
    let mut target = target.clone();
    while target.mentions(atom) {
        let (multiple, rest) = target.divide(&Monomial::atom(atom.clone()));
        target = &multiple.checked_mul(&value)? + &rest.scale(&factor);
    }
    Some(target.primitive())
}

/// `zero = 0` multiplied through by the numerals that it divides by, as if that were exact.
pub fn undivided(zero: &Polynomial) -> Polynomial {
    let cleared = |zero: &Polynomial, atom: &Term| {
        let (op, dividend, divisor) = atom.as_binary()?;
        let whole = Polynomial::atom(atom.clone()).scale(&divisor.as_integer()?);
        eliminate(zero, atom, &(&whole - &polynomial(dividend))).filter(|_| op.is_quotient())
    };
    (zero.atoms().iter()).fold(zero.clone(), |zero, atom| {
        cleared(&zero, atom).unwrap_or(zero)
    })
}

pub fn put(target: &Polynomial, atom: &Term, value: &Polynomial) -> Polynomial {
    (target.substitute(|other| (other == atom).then(|| value.clone())))
        .unwrap_or_else(|| target.clone())
}

/// `term + amount`, with nothing added for 0 and numerals gathered.
pub fn plus(term: &Term, amount: &Polynomial, numbers: Numbers) -> Term {
    match amount.is_zero() {
        true => term.clone(),
        false => written(&(&polynomial(term) + amount), numbers),
    }
}

/// As a term of the program, in which a negative number is a numeral with a sign.
pub fn written(value: &Polynomial, numbers: Numbers) -> Term {
    match value.as_constant() {
        Some(number) if numbers == Numbers::Integers => Term::integer(number),
        _ => value.to_term_in(numbers),
    }
}
