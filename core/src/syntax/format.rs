//! Tidies a source: our own spelling and layout, with its comments, names and parentheses kept.

use super::parse::heading;
use super::print::Page;
use super::tree::{Form, Triple};
use super::typing::Scope;
use super::{Attempt, Place, Reading, print_program, read};
use crate::notation::ascii_with;
use crate::prelude::*;
use crate::term::Numbers;

/// Formats a program, or a statement to prove. Text with errors is left alone.
pub(crate) fn format(source: &str) -> Reading<String> {
    let Reading { value, diagnostics } = tidy(source);
    let Some(first) = value else {
        let value = None;
        return Reading { value, diagnostics };
    };
    // Indentation and parentheses can take a text past a limit, and nobody's work may be spoilt.
    let again = tidy(&first.text).value;
    if again.is_none_or(|again| again.meaning != first.meaning) {
        return Reading::refusal(
            "This text cannot be formatted: the result would be too large, or read differently."
                .into(),
        );
    }
    Reading {
        value: Some(first.text),
        diagnostics,
    }
}

struct Tidied {
    text: String,
    /// The same for two texts that mean the same.
    meaning: String,
}

fn tidy(source: &str) -> Reading<Tidied> {
    let as_program = read(source, tidy_program);
    if as_program.value.is_some() {
        return as_program;
    }
    // If neither reading succeeds, a text that assigns is a program. Otherwise the reading that
    // gets further is the one that was meant.
    let as_theorem = read(source, tidy_theorem);
    let reach =
        |reading: &Reading<Tidied>| reading.diagnostics.first().map(|first| first.span.start);
    let seems_theorem = !source.contains(":=") && reach(&as_theorem) > reach(&as_program);
    if as_theorem.value.is_some() || seems_theorem {
        as_theorem
    } else {
        as_program
    }
}

fn tidy_program(attempt: &mut Attempt) -> Option<Tidied> {
    let (triple, program) = attempt.program()?;
    // The `int` that made them integers is not kept.
    let setting = attempt.setting();
    let is_declared = setting.numbers == Numbers::Integers
        || (setting.declares_integers && program.numbers == Numbers::Integers);
    let heading = triple.heading.or(is_declared.then(Place::default));
    Some(Tidied {
        text: Page::of_triple(&Triple { heading, ..triple }).text(attempt.scan),
        meaning: print_program(&program),
    })
}

fn tidy_theorem(attempt: &mut Attempt) -> Option<Tidied> {
    let (expr, theorem) = attempt.expression(Scope::Theorem)?;
    let heading = heading(attempt.scan);
    let page = match &*expr.form {
        Form::Where(claim, equations) => Page::of_theorem(heading, claim, equations),
        _ => Page::of_theorem(heading, &expr, &[]),
    };
    Some(Tidied {
        text: page.text(attempt.scan),
        meaning: ascii_with(&theorem.term, &theorem.definitions),
    })
}
