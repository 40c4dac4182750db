//! Products of atoms.

use crate::prelude::*;
use crate::term::Term;
use core::cmp::Ordering;

/// A product of atoms, greatest first, each repeated as often as its exponent says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Monomial<A = Term>(Option<Rc<[A]>>);

impl<A: Ord + Clone> Monomial<A> {
    pub fn one() -> Self {
        Monomial(None)
    }

    pub fn atom(atom: A) -> Self {
        Monomial(Some(Rc::new([atom])))
    }

    pub fn new(mut factors: Vec<A>) -> Self {
        factors.arrange_with(|left, right| right.cmp(left));
        Monomial((!factors.is_empty()).then(|| factors.into()))
    }

    /// The atoms, with repeats.
    pub fn factors(&self) -> &[A] {
        self.0.as_deref().unwrap_or(&[])
    }

    /// Each atom once, with its exponent.
    pub fn powers(&self) -> impl Iterator<Item = (&A, usize)> {
        (self.factors().chunk_by(A::eq)).map(|run| (&run[0], run.len()))
    }

    pub fn degree(&self) -> usize {
        self.factors().len()
    }

    pub fn is_one(&self) -> bool {
        self.0.is_none()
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
        (self.degree().cmp(&other.degree())).then_with(|| self.factors().cmp(other.factors()))
    }
}

impl<A: Ord + Clone> PartialOrd for Monomial<A> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
