//! Floyd-Hoare logic: what a program does, and what must be proved about it.

mod forward;
mod interpreter;
mod obligations;
mod symbolic;
mod unrolling;
mod wlp;

pub(crate) use interpreter::{Halt, Interpreter, inputs};
pub(crate) use obligations::{Obligation, Source, Target, obligations};
pub(crate) use symbolic::variable_of;
pub(crate) use unrolling::unroll;
pub(crate) use wlp::{for_all, wlp};

#[cfg(test)]
mod tests;
