//! Unknowns, polynomials over them, and what the form of one says of its sign.

use super::{Integer, Monomial};

/// Stands for an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Unknown {
    pub index: u32,
    /// Whether it is known to be at least 0.
    pub is_natural: bool,
}

pub(crate) type Polynomial = super::Polynomial<Unknown>;

impl Monomial<Unknown> {
    /// Whether it is at least 0 whatever its unknowns are.
    pub fn is_non_negative(&self) -> bool {
        self.factors().iter().all(|unknown| unknown.is_natural)
            || (self.powers()).all(|(unknown, times)| unknown.is_natural || times % 2 == 0)
    }
}

impl Polynomial {
    /// Whether it is at least 0 whatever its unknowns are, because each summand is.
    pub fn is_non_negative(&self) -> bool {
        let mut summands = self.monomials().iter();
        summands.all(|(monomial, factor)| *factor > Integer::ZERO && monomial.is_non_negative())
    }
}
