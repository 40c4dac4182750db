//! Products of atoms.

use crate::prelude::*;
use crate::term::Term;
use core::cmp::Ordering;

/// A product of atoms, greatest first, each repeated as often as its exponent says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Monomial<A = Term>(Factors<A>);

/// Most monomials are constant or linear, and those need no allocation.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Factors<A> {
    None,
    One(A),
    Several(Rc<[A]>),
}

impl<A: Ord + Clone> Monomial<A> {
    pub fn one() -> Self {
        Monomial(Factors::None)
    }

    pub fn atom(atom: A) -> Self {
        Monomial(Factors::One(atom))
    }

    pub fn new(mut factors: Vec<A>) -> Self {
        factors.arrange_with(|left, right| right.cmp(left));
        match factors.as_slice() {
            [] => Monomial::one(),
            [atom] => Monomial::atom(atom.clone()),
            _ => Monomial(Factors::Several(factors.into())),
        }
    }

    /// The atoms, with repeats.
    pub fn factors(&self) -> &[A] {
        match &self.0 {
            Factors::None => &[],
            Factors::One(atom) => core::slice::from_ref(atom),
            Factors::Several(atoms) => atoms,
        }
    }

    /// Each atom once, with its exponent.
    pub fn powers(&self) -> impl Iterator<Item = (&A, usize)> {
        (self.factors().chunk_by(A::eq)).map(|run| (&run[0], run.len()))
    }

    pub fn degree(&self) -> usize {
        self.factors().len()
    }

    pub fn is_one(&self) -> bool {
        self.factors().is_empty()
    }

    pub fn as_atom(&self) -> Option<&A> {
        match self.factors() {
            [atom] => Some(atom),
            _ => None,
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        match (self.factors(), other.factors()) {
            ([], _) => other.clone(),
            (_, []) => self.clone(),
            (left, right) => Monomial::new([left, right].concat()),
        }
    }

    pub fn divides(&self, multiple: &Self) -> bool {
        let mut available = multiple.factors().iter();
        (self.factors().iter()).all(|factor| available.any(|atom| atom == factor))
    }

    /// What is left after cancelling the factors shared with `other`.
    pub fn without(&self, other: &Self) -> Self {
        let mut factors = self.factors().to_vec();
        for factor in other.factors() {
            if let Some(place) = factors.iter().position(|atom| atom == factor) {
                factors.remove(place);
            }
        }
        Monomial::new(factors)
    }
}

/// By degree, then lexicographically. Multiplying both sides by a monomial keeps this order.
impl<A: Ord + Clone> Ord for Monomial<A> {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.factors(), other.factors()) {
            ([left], [right]) => left.cmp(right),
            (left, right) => left.len().cmp(&right.len()).then_with(|| left.cmp(right)),
        }
    }
}

impl<A: Ord + Clone> PartialOrd for Monomial<A> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
