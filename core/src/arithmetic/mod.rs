//! Exact arithmetic: polynomials, and decision procedures for constraints on them.

mod monomial;
mod polynomial;
mod terms;

pub(crate) use monomial::Monomial;
pub(crate) use polynomial::{Polynomial, common_divisor};

/// An integer of any size.
pub(crate) type Integer = dashu_int::IBig;
