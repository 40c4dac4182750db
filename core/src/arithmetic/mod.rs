//! Exact arithmetic: polynomials, and decision procedures for constraints on them.
//!
//! A [`Circuit`] combines inequalities between polynomials over integer unknowns. The [`Solver`]
//! decides it as if every monomial were an unknown of its own. What that overlooks is left to
//! [`Branch`], which reasons about one conjunction of inequalities at a time. The smallest
//! linear problems need none of that, and go to [`elimination`].

mod branch;
mod circuit;
mod clauses;
pub(crate) mod elimination;
mod fact;
mod feasibility;
mod ideal;
mod monomial;
pub(crate) mod null_space;
mod omega;
mod polynomial;
mod products;
mod search;
mod simplex;
mod terms;
pub(crate) mod unknown;

pub(crate) use branch::Branch;
pub(crate) use circuit::{Circuit, Literal, Model};
pub(crate) use fact::{Fact, Halt, Premises};
pub(crate) use feasibility::sparse_solution;
pub(crate) use monomial::Monomial;
pub(crate) use polynomial::{Polynomial, common_divisor};
pub(crate) use search::{Case, Solver};
pub(crate) use unknown::Unknown;

pub(crate) use crate::term::Integer;
