//! Tidies a source: our own spelling and layout, with its comments, names and parentheses kept.

use super::print::Page;
use super::problem::Place;
use super::token::{Keyword, Kind};
use super::tree::Form;
use super::typing::Scope;
use super::{Attempt, Reading, ascii_with, limits, print_program, read};
use crate::prelude::*;

/// Formats a program, or a statement to prove. Text with errors is left alone.
pub(crate) fn format(source: &str) -> Reading<String> {
    let Reading { value, diagnostics } = read(source, tidy);
    let Some(first) = value else {
        let value = None;
        return Reading { value, diagnostics };
    };
    // Indentation and parentheses can take a text past a limit, and nobody's work may be spoilt.
    let again = read(&first.text, tidy).value;
    if again.is_none_or(|again| again.meaning != first.meaning) {
        return limits::refusal(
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

fn tidy(attempt: &mut Attempt) -> Option<Tidied> {
    let is_theorem = !attempt.scan.tokens.iter().any(|token| {
        matches!(
            token.kind,
            Kind::LeftBrace | Kind::Becomes | Kind::Keyword(Keyword::While | Keyword::Skip)
        ) || token.cue == Some(super::token::Cue::Ensures)
    });
    let (page, meaning) = if is_theorem && attempt.scan.tokens.len() > 1 {
        let (expr, theorem) = attempt.expression(Scope::Theorem)?;
        let page = match &*expr.form {
            Form::Where(claim, equations) => Page::of_theorem(claim, expr.place.start, equations),
            _ => Page::of_theorem(&expr, expr.place.start, &[]),
        };
        (page, ascii_with(&theorem.term, &theorem.definitions))
    } else {
        let (triple, program) = attempt.program()?;
        (Page::of_triple(&triple), print_program(&program))
    };
    let text = page.text(attempt.scan);
    Some(Tidied { text, meaning })
}
