//! Floyd-Hoare logic: what a program does, and what must be proved about it.

mod backward;
mod carried;
mod forward;
mod interpreter;
mod obligations;
mod symbolic;
mod unrolling;
pub(crate) mod variant;
mod wlp;

pub(crate) use backward::{Backward, Exits, Passage, is_left_early, walk};
pub(crate) use carried::carried;
pub(crate) use forward::{Flow, Forward, Path};
pub(crate) use interpreter::{Halt, Interpreter, inputs};
pub(crate) use obligations::{Obligation, Source, Target, obligations};
pub(crate) use symbolic::{Symbolic, Symbols, variable_of};
pub(crate) use unrolling::unroll;
pub(crate) use wlp::for_all;

#[cfg(test)]
mod tests;
