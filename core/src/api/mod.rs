//! The entry points: text in, plain data out.

mod bench;
mod execute;
mod options;
#[doc(hidden)]
pub mod playground;
mod reading;
#[cfg(test)]
mod typescript;
mod verify;

pub use crate::program::Span;
pub use crate::report::{
    Counterexample, Diagnostic, Fault, LoopReport, Method, Requirement, RequirementReport, Run,
    Severity, Status, Verdict,
};
pub use execute::{Executed, execute};
pub use options::Options;
pub use reading::{decode, format};
pub use verify::{check, verify};
