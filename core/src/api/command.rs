//! What the `loopstill` command and the tests need beyond the released interface.
//!
//! They ship with the engine, so all of this may change in any release.

pub use super::distill::{Distilled, distill};
pub use super::execute::{Executed, execute, execute_unwatched, execute_with};
pub use super::export::{Format, export, link};
pub use super::reading::{decode, format, inputs};
pub use super::theorem::{RunWithTree, prove_with_tree};
pub use super::verify::find_counterexample;
pub use crate::distiller::Level;
pub use crate::export::Part;

use crate::prelude::*;
use crate::report::{Diagnostic, Language, Run, Verdict};

/// The language that a file's extension, without its dot, stands for.
pub fn language_of_extension(extension: &str) -> Option<Language> {
    match extension.to_ascii_lowercase().as_str() {
        "imp" => Some(Language::Imp),
        "c" | "c0" | "java" => Some(Language::C),
        "py" => Some(Language::Python),
        "dfy" => Some(Language::Dafny),
        _ => None,
    }
}

/// A failure of the caller's own, such as a missing file, in the engine's terms.
pub fn error(message: String) -> Diagnostic {
    Diagnostic::about_whole(message)
}

/// The run of a text that could not be used.
pub fn refused(diagnostics: Vec<Diagnostic>) -> Run {
    Run::new(Verdict::Error, diagnostics)
}
