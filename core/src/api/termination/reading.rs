//! Reads the user's own variants into a program.

use crate::api::reading::Loaded;
use crate::prelude::*;
use crate::program::{StatementKind, Variant};
use crate::prover::Prover;
use crate::report::Diagnostic;
use crate::syntax::read_assertion;
use crate::term::Op;

impl Loaded {
    /// Reads a variant in the scope of a loop, and puts it in the place of the one that is written
    /// there. The diagnostics point into its text.
    pub fn set_variant(&mut self, index: usize, text: &str) -> Result<(), Vec<Diagnostic>> {
        let Some(head) = self.program.loops().get(index).map(|each| each.head) else {
            return Ok(());
        };
        if let Some(document) = &mut self.document {
            document.set_variant(&self.source, index, text)?;
            self.program = document.units[0].program.clone();
        } else {
            let mut terms = Vec::new();
            for component in components(text) {
                // Only an assertion can be read in a program's scope.
                let reading = read_assertion(&format!("0 < ({component})"), &self.program);
                let about = |it: Diagnostic| Diagnostic::about_whole(it.message);
                let read = (reading.value)
                    .ok_or_else(|| Vec::from_iter(reading.diagnostics.into_iter().map(about)))?;
                let Some((Op::Lt, _, term)) = read.term.as_binary() else {
                    let message = "A variant is a number, or numbers with commas between them.";
                    return Err(vec![Diagnostic::about_whole(message.into())]);
                };
                terms.push(term.clone());
                self.program.definitions = read.definitions;
            }
            self.program
                .body
                .edit(&mut |statement| match &mut statement.kind {
                    StatementKind::While(each) if each.index == index => {
                        let terms = terms.clone();
                        each.variant = Some(Variant { terms, span: head });
                    }
                    _ => {}
                });
        }
        self.prover = Prover::new(&self.program.definitions);
        Ok(())
    }
}

/// The parts of `a, b` or of `(a, b)`.
fn components(text: &str) -> Vec<&str> {
    let split = |text| {
        let mut depth = 0;
        let separates = |next| {
            depth += i32::from(matches!(next, '(' | '[')) - i32::from(matches!(next, ')' | ']'));
            next == ',' && depth == 0
        };
        Vec::from_iter(str::split(text, separates))
    };
    let inside = text
        .trim()
        .strip_prefix('(')
        .and_then(|it| it.strip_suffix(')'));
    inside
        .map(split)
        .filter(|parts| parts.len() > 1)
        .unwrap_or_else(|| split(text))
}
