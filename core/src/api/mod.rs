//! The entry points: text in, plain data out.

mod bench;
mod distill;
mod execute;
mod export;
mod options;
#[doc(hidden)]
pub mod playground;
mod reading;
mod refusal;
mod theorem;
#[cfg(test)]
mod typescript;
mod verify;
mod warnings;

pub use crate::distiller::Level;
pub use crate::export::Part;
pub use crate::program::Span;
pub use crate::report::{
    Counterexample, Diagnostic, Fault, LoopReport, Method, Requirement, RequirementReport, Run,
    Severity, Status, Verdict,
};
pub use distill::{Distilled, distill};
pub use execute::{Executed, execute};
pub use export::{Format, export, link};
pub use options::Options;
pub use reading::{decode, format};
pub use theorem::{RunWithTree, prove, prove_with_tree};
pub use verify::{check, find_counterexample, verify};
