//! Writes invariants into a program's source.

use super::print::{Page, triple_of};
use super::problem::Place;
use super::scan::{Scan, scan};
use super::token::{Keyword, Kind};
use super::{read, read_program};
use crate::prelude::*;
use crate::program::{Program, Span};
use crate::term::Term;

/// The program with `invariants`, by loop index, written into it, in the plain notation.
///
/// A source that is in that notation, or uses its later additions, keeps its layout. Any other
/// keeps its comments.
pub(crate) fn annotate(source: &str, program: &Program, invariants: &[Term]) -> String {
    let printed = |program: &Program, invariants: &[Term], source| {
        Page::of_triple(&triple_of(program, invariants)).text(&scan(source))
    };
    let is_faithful = |text: &String| {
        let read_back = read_program(text).value;
        read_back.is_some_and(|read| printed(&read, &[], "") == printed(program, invariants, ""))
    };
    spliced(source, program, invariants)
        .filter(|text| is_faithful(text) && is_plain(text))
        .unwrap_or_else(|| printed(program, invariants, source))
}

fn spliced(source: &str, program: &Program, invariants: &[Term]) -> Option<String> {
    let mut text = String::new();
    let mut copied = 0;
    for (repetition, invariant) in program.loops().into_iter().zip(invariants) {
        // A variant that has no place in the source is a new one.
        let variant = (repetition.variant.as_ref()).filter(|it| it.span == Span::default());
        let (start, end, space) = match &repetition.invariant {
            Some(written) if written.term == *invariant && variant.is_none() => continue,
            Some(written) => (written.span.start, written.span.end, ""),
            None => (repetition.head.end, repetition.head.end, " "),
        };
        text.push_str(source.get(copied..start as usize)?);
        text.push_str(&format!("{space}{{ {invariant} }}"));
        if let Some(variant) = variant {
            let terms = Vec::from_iter(variant.terms.iter().map(ToString::to_string));
            text.push_str(&format!(" VARIANT {{ {} }}", terms.join(", ")));
        }
        copied = end as usize;
    }
    Some(text + source.get(copied..)?)
}

/// Whether a text needs nothing but the plain notation: it spells each word and symbol as the
/// formatter would, and has none of the shorthands that the formatter keeps.
fn is_plain(text: &str) -> bool {
    let verdict = read(text, |attempt| {
        let (triple, _) = attempt.program()?;
        let tidy = Page::of_triple(&triple).text(&scan(""));
        let is_ours = |place: Place| place.of(text).starts_with("//");
        Some(
            attempt.is_recent
                || !attempt.has_shorthand
                    && attempt.scan.comments.iter().all(|each| is_ours(each.place))
                    && essentials(attempt.scan) == essentials(&scan(&tidy))
                    && has_plain_spacing(attempt.scan),
        )
    });
    verdict.value == Some(true)
}

/// The tokens, without the parentheses and the semicolons that are a matter of taste.
fn essentials(scan: &Scan) -> Vec<String> {
    let mut words = Vec::new();
    for (index, token) in scan.tokens.iter().enumerate() {
        let text = token.place.of(scan.source);
        let is_optional = || {
            let next = scan.tokens[index + 1].kind;
            next == Kind::Keyword(Keyword::End)
                || (next == Kind::LeftBrace && text == ";")
                || scan.tokens[index.saturating_sub(1)].kind == Kind::RightBrace
        };
        match token.kind {
            Kind::LeftParen | Kind::RightParen => {}
            Kind::Semicolon if text == ";" && is_optional() => {}
            Kind::Keyword(_) => words.push(text.to_ascii_uppercase()),
            _ => words.push(text.into()),
        }
    }
    words
}

/// Whether only ASCII spaces stand between the tokens, and no line ends in a lone CR.
fn has_plain_spacing(scan: &Scan) -> bool {
    let tokens = scan.tokens.iter().map(|token| token.place);
    let comments = scan.comments.iter().map(|comment| comment.place);
    let foreign = |text: &str| text.bytes().filter(|byte| !byte.is_ascii()).count();
    let inside: usize = tokens
        .chain(comments)
        .map(|place| foreign(place.of(scan.source)))
        .sum();
    inside == foreign(scan.source)
        && scan
            .source
            .split('\r')
            .skip(1)
            .all(|rest| rest.starts_with('\n'))
}
