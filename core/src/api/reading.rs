//! Gets text ready for the engine.

use super::warnings::warnings;
use crate::hoare;
use crate::prelude::*;
use crate::program::Program;
use crate::prover::Prover;
use crate::report::{Diagnostic, Severity};
use crate::syntax::{self, Reading};

/// Obligations repeat what is known before them, so their total size can grow with the square of this.
const MOST_STATEMENTS: usize = 4000;

/// Turns a file's bytes into text, whether it is in UTF-8, UTF-16 or Windows-1252.
///
/// # Errors
/// The bytes are not text, or there are too many.
pub fn decode(bytes: &[u8]) -> Result<String, Vec<Diagnostic>> {
    let Reading { value, diagnostics } = syntax::decode(bytes);
    value.ok_or(diagnostics)
}

/// Lays a program out in the standard way, keeping its comments.
///
/// # Errors
/// The text is not a program.
pub fn format(source: &str) -> Result<String, Vec<Diagnostic>> {
    let Reading { value, diagnostics } = syntax::format(source);
    value.ok_or(diagnostics)
}

/// The variables that the program may read before it assigns them.
///
/// # Errors
/// The text is not a program.
pub fn inputs(source: &str) -> Result<Vec<String>, Vec<Diagnostic>> {
    let Reading { value, diagnostics } = syntax::read_program(source);
    let names = hoare::inputs(&value.ok_or(diagnostics)?);
    Ok(names.iter().map(ToString::to_string).collect())
}

/// A program with its prover, and the warnings about it.
pub(crate) struct Loaded {
    pub program: Program,
    pub prover: Prover,
    pub diagnostics: Vec<Diagnostic>,
}

pub(crate) fn load(source: &str) -> Result<Loaded, Vec<Diagnostic>> {
    let Reading {
        value,
        mut diagnostics,
    } = syntax::read_program(source);
    let Some(program) = value else {
        return Err(diagnostics);
    };
    let mut statements = Vec::new();
    program
        .body
        .visit(&mut |statement| statements.push(statement.span));
    if let Some(&span) = statements.get(MOST_STATEMENTS) {
        let message =
            format!("This program has more than {MOST_STATEMENTS} statements, which is the limit.");
        diagnostics.push(Diagnostic::new(Severity::Error, span, message));
        return Err(diagnostics);
    }
    let prover = Prover::new(&program.definitions);
    diagnostics.extend(warnings(&program, &prover));
    Ok(Loaded {
        program,
        prover,
        diagnostics,
    })
}
