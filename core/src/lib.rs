//! Finds and proves loop invariants of small imperative programs, in C, Python, Dafny or the
//! notation of Hoare logic.
//!
//! | function | question |
//! |---|---|
//! | [`verify`] | Does the program meet its specification, and by which invariants? |
//! | [`check`] | Do the invariants that are written in it prove that? |
//! | [`prove`] | Is this assertion true for all values of its variables? |
//!
//! Each takes text and gives a [`Run`]. None reads a file or a clock, so a text always gets the
//! same answer, and a fault in the text comes back as a [`Diagnostic`].
//!
//! ```
//! use loopstill_core::{Options, Verdict, verify};
//!
//! let run = verify("s := 0; WHILE s < n DO s := s + 2 { s = n }", &Options::default());
//! assert_eq!(run.verdict, Verdict::Refuted);
//! assert_eq!(run.counterexample.unwrap().inputs["n"], "1");
//! ```
//!
//! What is documented here keeps working in every later release. The wording of messages may
//! change, and so may the invariant that is found; an unknown verdict may become a known one.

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

mod foreign;

mod embedding;
mod generalisation;
mod size_change;

mod arithmetic;

mod distiller;

mod prover;

mod checker;

mod diagram;
mod hints;
mod simplifier;
mod worked;

mod methods;

mod export;

mod api;

pub use api::*;
#[cfg(fuzzing)]
pub use syntax::laws::check_reader;
