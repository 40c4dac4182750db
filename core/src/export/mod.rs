//! Programs and runs in other forms: for solvers, for paper, and as links.

mod execution;
mod handout;
mod link;
mod smt;

pub use handout::Part;
pub(crate) use handout::{Handout, latex, markdown};
pub(crate) use link::{fragment, pack};
pub(crate) use smt::{horn, smt2};
