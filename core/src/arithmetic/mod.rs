//! Exact arithmetic: polynomials, and decision procedures for constraints on them.
//!
//! A [`Circuit`] combines inequalities between polynomials over integer unknowns. The [`Search`]
//! decides it as if every monomial were an unknown of its own. What that overlooks is left to
//! [`Branch`], which reasons about one conjunction of inequalities at a time.

mod branch;
mod circuit;
mod clauses;
mod fact;
mod ideal;
pub(crate) mod kernel;
mod monomial;
mod omega;
mod polynomial;
mod products;
mod search;
mod signs;
mod simplex;
mod terms;

pub(crate) use branch::Branch;
pub(crate) use circuit::{Circuit, Literal, Model};
pub(crate) use fact::{Fact, Halt, Premises};
pub(crate) use monomial::Monomial;
pub(crate) use polynomial::{Polynomial, common_divisor};
pub(crate) use search::{Case, Search};

pub(crate) use crate::term::Integer;

/// Stands for an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Unknown {
    pub index: u32,
    /// Whether it is known to be at least 0.
    pub is_natural: bool,
}

/// A polynomial over unknowns.
pub(crate) type Sum = Polynomial<Unknown>;
