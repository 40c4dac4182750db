//! What the form of a polynomial says of its sign.

use super::{Integer, Monomial, Sum, Unknown};

impl Monomial<Unknown> {
    /// Whether it is at least 0 whatever its unknowns are.
    pub fn is_non_negative(&self) -> bool {
        self.factors().iter().all(|unknown| unknown.is_natural)
            || (self.powers()).all(|(unknown, times)| unknown.is_natural || times % 2 == 0)
    }
}

impl Sum {
    /// Whether it is at least 0 whatever its unknowns are, because each summand is.
    pub fn is_non_negative(&self) -> bool {
        let mut summands = self.monomials().iter();
        summands.all(|(monomial, factor)| *factor > Integer::ZERO && monomial.is_non_negative())
    }
}
