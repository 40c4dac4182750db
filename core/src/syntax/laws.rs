//! What must hold of the reader on any bytes at all. The fuzzer and the tests share these checks.

use super::problem::span_of;
use super::{
    Reading, annotate, decode, format, print_program, read_expression, read_program, read_theorem,
};
use crate::notation::ascii_with;
use crate::prelude::*;
use crate::report::{Severity, formula};
use crate::term::Term;

/// Reads, prints, formats and annotates the bytes.
///
/// # Panics
/// One of the reader's laws does not hold.
pub fn check_reader(bytes: &[u8]) {
    let Some(source) = decode(bytes).value else {
        return;
    };
    let program = well_formed(read_program(&source), &source);
    if let Some(program) = &program {
        let printed = print_program(program);
        if let Some(read_back) = own_text(read_program(&printed), &printed) {
            assert_eq!(print_program(&read_back), printed);
        }
        let invariants = vec![Term::truth(false); program.loops().len()];
        let annotated = annotate(&source, program, &invariants);
        if let Some(read_back) = own_text(read_program(&annotated), &annotated) {
            let written = read_back
                .loops()
                .into_iter()
                .flat_map(|each| &each.invariant);
            assert!(written.map(|invariant| &invariant.term).eq(&invariants));
        }
    }
    if let Some(expression) = well_formed(read_expression(&source), &source) {
        let shown = formula(&expression.term);
        assert_eq!(shown.size(), expression.term.size());
        assert!(!shown.tree().label.is_empty());
        let printed = ascii_with(&expression.term, &expression.definitions);
        if let Some(read_back) = own_text(read_expression(&printed), &printed) {
            assert_eq!(ascii_with(&read_back.term, &read_back.definitions), printed);
        }
    }
    match well_formed(format(&source), &source) {
        Some(tidy) => assert_eq!(format(&tidy).value.as_ref(), Some(&tidy)),
        None => assert!(program.is_none() && read_theorem(&source).value.is_none()),
    }
}

/// There is a value or an error, and every message points at a stretch of the source.
fn well_formed<T>(reading: Reading<T>, source: &str) -> Option<T> {
    let has_error = reading
        .diagnostics
        .iter()
        .any(|each| each.severity == Severity::Error);
    assert_eq!(reading.value.is_none(), has_error);
    for span in reading.diagnostics.iter().map(|each| each.span) {
        assert_eq!(
            span,
            span_of(source, span.start as usize..span.end as usize)
        );
    }
    reading.value
}

/// What we print reads back, unless spelling things out has taken it past a limit.
fn own_text<T>(reading: Reading<T>, text: &str) -> Option<T> {
    let is_past_limit = reading
        .diagnostics
        .iter()
        .any(|each| each.message.contains("the limit"));
    assert!(
        reading.value.is_some() || is_past_limit,
        "{text}\n{:?}",
        reading.diagnostics
    );
    reading.value
}
