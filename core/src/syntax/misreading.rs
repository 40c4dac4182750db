//! Signs that a text was written in another notation, or says something where we do not look.

use super::problem::{Positions, Problems, Reported};
use super::scan::{Comment, Scan, Token, scan};
use super::token::{Cue, Keyword, Kind};
use super::{Reading, lines_with_errors};
use crate::prelude::*;
use crate::report::Diagnostic;

/// Later messages about a text with errors mostly follow from the first ones.
const SHOWN_WITH_ERRORS: usize = 3;
/// Each fix that is tried reads the whole text again.
const TRIES: usize = 4;

/// Adds the warnings that need no tree.
pub(super) fn review<T>(
    reading: &mut Reading<T>,
    source: &str,
    reread: &dyn Fn(&str) -> Vec<Diagnostic>,
) {
    let scan = scan(source);
    let errors = lines_with_errors(&reading.diagnostics).len();
    let mut problems = Problems::default();
    warn_of_exclusive_or(&scan, &mut problems);
    let annotations = scan
        .comments
        .iter()
        .filter_map(|comment| Some((comment, annotation(comment)?)));
    for (count, (comment, claim)) in annotations.enumerate() {
        let (before, after) = (
            &source[..comment.place.start as usize],
            &source[comment.place.end as usize..],
        );
        let reads = |fix: &String| {
            count < TRIES
                && lines_with_errors(&reread(&[before, fix, after].concat())).len() <= errors
        };
        let message = "This looks like an annotation, but it is in a comment, so it is neither assumed nor checked.";
        problems.warning(comment.place, message, Some(claim).filter(reads));
    }
    if !problems.is_empty() {
        reading
            .diagnostics
            .extend(problems.into_diagnostics(&Positions::new(source)));
    }
    if errors > 0 {
        reading.diagnostics.truncate(SHOWN_WITH_ERRORS);
    }
}

/// The comment's text, if it is an assertion in braces or starts as a clause of a contract does.
fn annotation(comment: &Comment) -> Option<String> {
    let text = comment.text.trim();
    let is_marked = text.starts_with(['@', '#']);
    let lines = text
        .lines()
        .map(|line| line.trim().trim_start_matches(['@', '#', '*', '/']).trim());
    let lines = Vec::from_iter(lines.map(|line| {
        line.trim_start_matches("loop")
            .trim_start_matches([' ', '_'])
    }));
    let is_clause = |line: &&str| {
        let word = line
            .split(|c: char| !c.is_ascii_alphabetic())
            .next()
            .unwrap_or("");
        let rest = line[word.len()..]
            .trim_start_matches("-condition")
            .trim_start();
        let is_labelled = matches!(
            Cue::of(&word.to_ascii_lowercase()),
            Some(
                Cue::Requires
                    | Cue::Ensures
                    | Cue::Invariant
                    | Cue::Assert
                    | Cue::Assume
                    | Cue::Variant
            )
        );
        let is_braced = line.starts_with('{') && line.ends_with('}');
        let compares = rest.contains(['=', '<', '>', '≤', '≥', '≠', '(']);
        (is_labelled && (is_marked || compares || rest.starts_with(':'))) || (is_braced && compares)
    };
    lines
        .iter()
        .any(is_clause)
        .then(|| lines.join("\n").trim().into())
}

/// Where `=` assigns and `==` compares, `^` is rarely meant as a power in a statement.
fn warn_of_exclusive_or(scan: &Scan, problems: &mut Problems) {
    let is = |token: &Token, text| token.place.of(scan.source) == text;
    if scan.tokens.iter().any(|token| token.kind == Kind::Becomes)
        || !scan.tokens.iter().any(|token| is(token, "=="))
    {
        return;
    }
    let (mut is_claim, mut caret) = (false, None);
    for token in &scan.tokens {
        is_claim &= !token.layout.starts_line && token.kind != Kind::Semicolon;
        is_claim |= is(token, "==")
            || matches!(
                token.cue,
                Some(Cue::Assert | Cue::Requires | Cue::Ensures | Cue::Invariant)
            );
        if token.kind == Kind::Keyword(Keyword::Where) {
            break;
        }
        caret = caret.or((!is_claim && is(token, "^")).then_some(token.place));
    }
    if let Some(place) = caret {
        problems.warning(
            place,
            "`^` raises to a power here. In C, Java and Python it is the exclusive or.",
            None,
        );
    }
}

/// A program has one kind of numbers, so a `nat` among integers would not stay one.
pub(super) fn refuse_naturals(scan: &Scan, problems: &mut Problems) -> Result<(), Reported> {
    let is_natural = |token: &Token| {
        let word = token.place.of(scan.source);
        ["nat", "natural", "unsigned"]
            .iter()
            .any(|each| word.eq_ignore_ascii_case(each))
    };
    let declares = |three: &&[Token]| {
        is_natural(&three[1])
            && (matches!(three[0].kind, Kind::Colon | Kind::Keyword(Keyword::Of))
                || three[2].kind == Kind::Name
                    && three[2].cue.is_none()
                    && !three[2].layout.starts_line)
    };
    let padded = [&scan.tokens[..1], &scan.tokens].concat();
    match padded.windows(3).find(declares) {
        Some(three) => Err(problems.error(
            three[1].place,
            "This program's numbers are integers, and it cannot have naturals too. \
            Say in the assertions what is at least 0.",
        )),
        None => Ok(()),
    }
}
