//! Lets a caller report its own failures, such as a missing file, in the engine's terms.

use crate::prelude::*;
use crate::program::Span;
use crate::report::{Diagnostic, Run, Severity, Verdict};

impl Diagnostic {
    /// An error about a text as a whole. Its span is empty and stands at the start.
    pub fn error(message: String) -> Self {
        let start = Span {
            line: 1,
            column: 1,
            ..Span::default()
        };
        super::reading::diagnostic(Severity::Error, start, message)
    }
}

/// The run of a text that could not be used.
impl From<Vec<Diagnostic>> for Run {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Run::new(Verdict::Error, diagnostics)
    }
}
