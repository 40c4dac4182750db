//! The entry points: text in, plain data out.

#[doc(hidden)]
pub mod command;
mod comparison;
mod distill;
mod doubts;
mod execute;
mod export;
mod findings;
mod granted;
mod options;
#[doc(hidden)]
pub mod playground;
mod reading;
mod scenes;
mod solution;
mod teaching;
mod termination;
mod theorem;
mod total;
#[cfg(test)]
mod typescript;
mod verify;
mod warnings;

pub use crate::program::Span;
pub use crate::report::{
    Counterexample, Diagnostic, Fault, FunctionReport, Language, LoopReport, Method, Requirement,
    RequirementReport, Run, Severity, Status, Verdict,
};
pub use options::Options;
#[cfg(test)]
pub(crate) use teaching::testing;
pub use theorem::prove;
pub use verify::{check, check_with, verify};
