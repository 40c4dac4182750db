//! Finds and proves loop invariants, and records every step.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(test)]
extern crate std;

// The layers, lowest first. Each uses only those above it in this list.

mod budget;
mod collections;
mod prelude;
mod random;
mod term;

mod eval;
mod notation;

mod program;
mod report;

mod syntax;

mod hoare;

mod embedding;
mod generalisation;
mod size_change;

mod arithmetic;

mod distiller;

mod prover;

mod checker;

mod simplifier;

mod methods;

mod export;

mod api;

pub use api::*;
#[cfg(fuzzing)]
pub use syntax::laws::check_reader;
