//! Words that are one typo of the fingers away from what was meant.

use super::problem::{Positions, Problems};
use super::scan::Scan;
use super::token::{Cue, Kind};
use crate::prelude::*;
use crate::report::Diagnostic;

const KEYWORDS: &str = "while do begin end if then else skip where for true false \
    invariant requires ensures assert";
/// Each try reads the whole text again.
const TRIES: usize = 8;

/// The error that names a misspelt keyword, if putting one right cures the text or its line.
///
/// A misspelt keyword is a legal name, so the reader stumbles only later, and over something else.
/// `errors` are the lines that have one, and `reread` gives the same for another text.
pub(super) fn misspelt_keyword(
    scan: &Scan,
    errors: &[u32],
    reread: &mut dyn FnMut(&str) -> Vec<u32>,
) -> Option<Vec<Diagnostic>> {
    let (source, mut seen) = (scan.source, Vec::new());
    let names = scan.tokens.iter();
    for token in
        names.filter(|token| token.kind == Kind::Name && token.cue.is_none_or(Cue::is_recent))
    {
        let (place, line) = (token.place, token.layout.line + 1);
        let word = place.of(source);
        if word.len() < 2 || seen.contains(&word) {
            continue;
        }
        for keyword in KEYWORDS.split(' ').filter(|each| is_typo(word, each)) {
            if seen.len() == TRIES {
                return None;
            }
            seen.push(word);
            let (before, after) = (..place.start as usize, place.end as usize..);
            let left = reread(&[&source[before], keyword, &source[after]].concat());
            // Many short names are close to a keyword by chance.
            let cures_line = word.len() > 3 && errors.contains(&line) && !left.contains(&line);
            if left.is_empty() || cures_line {
                let meant = in_case_of(word, keyword);
                let message = format!("`{word}` is not a keyword. Did you mean `{meant}`?");
                let mut problems = Problems::default();
                problems.fixable(place, message, meant);
                return Some(problems.into_diagnostics(&Positions::new(source)));
            }
        }
    }
    None
}

/// Whether the two differ, case aside, by at most one letter or one swap of neighbours.
pub(crate) fn is_typo(written: &str, meant: &str) -> bool {
    let (mut written, mut meant) = (written.as_bytes(), meant.as_bytes());
    while let ([a, more_written @ ..], [b, more_meant @ ..]) = (written, meant)
        && a.eq_ignore_ascii_case(b)
    {
        (written, meant) = (more_written, more_meant);
    }
    let agree_after = |one: usize, other: usize| {
        let rests = written.get(one..).zip(meant.get(other..));
        rests.is_some_and(|(one, other)| one.eq_ignore_ascii_case(other))
    };
    let is_swap = matches!((written, meant), ([a, b, ..], [c, d, ..])
        if [*a, *b].eq_ignore_ascii_case(&[*d, *c]));
    agree_after(0, 0)
        || agree_after(1, 0)
        || agree_after(0, 1)
        || agree_after(1, 1)
        || (is_swap && agree_after(2, 2))
}

fn in_case_of(word: &str, keyword: &str) -> String {
    if word.bytes().any(|letter| letter.is_ascii_lowercase()) {
        keyword.into()
    } else {
        keyword.to_ascii_uppercase()
    }
}
