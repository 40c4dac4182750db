//! The frame that textbooks put around pseudocode: `Algorithm Name(n)`, `Input:` and `Output:`.
//!
//! No other program starts with such a line, so none changes its meaning.

use super::limits::NESTING;
use super::problem::Place;
use super::scan::Scan;
use super::token::Cue;
use crate::prelude::*;

const TITLES: [&str; 3] = ["algorithm", "function", "procedure"];
/// The words that only say what sort an input has.
const SORTS: &str =
    "a an the two and of int integer integers natural number numbers array value values";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Line {
    /// It says nothing that could bear on the verdict.
    Title,
    /// `Input:` or `Output:` with an assertion.
    Clause(Cue),
    /// One of those in words.
    Description,
    /// `Input:` in words, which are all that is said of the precondition.
    Demand,
}

#[derive(Default)]
pub(super) struct Frame {
    is_open: bool,
    numbered: u32,
    /// What follows the first word of the title.
    title: Place,
}

impl Frame {
    /// Whether the numeral that starts a line is that line's number.
    pub fn counts(&mut self, numeral: &str, rest: &str) -> bool {
        let rest = rest.strip_prefix(['.', ':', ')']).unwrap_or(rest);
        let is_next = self.is_open
            && numeral.parse() == Ok(self.numbered + 1)
            && rest.starts_with([' ', '\t'])
            && rest
                .trim_start()
                .starts_with(|it: char| it.is_alphabetic() || "{/#".contains(it));
        self.numbered += u32::from(is_next);
        is_next
    }

    /// Who writes such a frame may well mean the value that a parameter had at first.
    pub fn warn_of_changed_inputs(&self, scan: &mut Scan) {
        let (source, tokens) = (scan.source, &scan.tokens);
        let list = self
            .title
            .of(source)
            .split_once('(')
            .filter(|_| self.is_open);
        let parameters = list.unwrap_or_default().1.split([',', ' ', ')', ':']);
        for word in parameters.filter(|it| !it.is_empty()).take(NESTING) {
            let is_assigned = tokens.windows(2).any(|pair| {
                pair[0].layout.starts_line
                    && pair[0].place.of(source) == word
                    && matches!(
                        pair[1].place.of(source),
                        ":=" | "←" | "<" | "<-" | "=" | "-=" | "+="
                    )
            });
            let mut line = None;
            let found = tokens.iter().find(|token| {
                line = line.filter(|_| token.place.of(source) != "old");
                line = (token.cue == Some(Cue::Ensures))
                    .then_some(token.layout.line)
                    .or(line);
                line == Some(token.layout.line) && token.place.of(source) == word
            });
            if let Some(token) = found.filter(|_| is_assigned) {
                let message =
                    format!("`{word}` here is its last value. For its first, write `old({word})`.");
                scan.problems.warning(token.place, message, None);
            }
        }
    }

    /// What the line that starts with this word is, if it belongs to the frame.
    pub fn line(&mut self, scan: &Scan, word: Place) -> Option<Line> {
        let is_first = match &scan.tokens[..] {
            [only] => only.place.of(scan.source).eq_ignore_ascii_case("integers"),
            tokens => tokens.is_empty(),
        };
        if !is_first && !self.is_open {
            return None;
        }
        let rest = scan.source[word.end as usize..]
            .split(['\n', '\r'])
            .next()?;
        let length = rest.len();
        let (label, rest) = (word.of(scan.source).to_ascii_lowercase(), rest.trim());
        let text = rest
            .strip_prefix(':')
            .filter(|it| !it.starts_with(['=', ':']));
        let words = || {
            rest.split(|it: char| !it.is_alphanumeric())
                .filter(|it| !it.is_empty())
        };
        let line = match label.as_str() {
            "end" if TITLES.contains(&rest.to_ascii_lowercase().as_str()) => Line::Title,
            "input" | "inputs" | "output" | "outputs" => {
                let is_input = label.starts_with('i');
                let is_plain = |word: &str| {
                    word.len() == 1 || SORTS.split(' ').any(|it| it.eq_ignore_ascii_case(word))
                };
                let is_word = |word: &&str| {
                    word.chars().all(char::is_alphabetic) && !matches!(*word, "and" | "or")
                };
                let pieces = Vec::from_iter(text?.split_whitespace());
                let is_prose = pieces.windows(2).any(|pair| pair.iter().all(is_word));
                // `input : int` declares a variable.
                if is_first && word.of(scan.source) == label {
                    return None;
                } else if !is_prose && rest.contains(['=', '<', '>', '≤', '≥', '≠']) {
                    Line::Clause(if is_input {
                        Cue::Requires
                    } else {
                        Cue::Ensures
                    })
                } else if is_input
                    && !rest.contains(['<', '>', '≤', '≥', '='])
                    && words().all(is_plain)
                {
                    Line::Title
                } else if is_input && !has_precondition(scan.source) {
                    Line::Demand
                } else {
                    Line::Description
                }
            }
            _ if is_first && TITLES.contains(&label.as_str()) => {
                self.title = Place::from(word.end as usize..word.end as usize + length);
                let name = text.unwrap_or(rest).trim_start().trim_end_matches(':');
                let is_in_title = |it: char| it.is_alphanumeric() || " _-,.:()[]".contains(it);
                let is_named =
                    name.starts_with(char::is_alphanumeric) && name.chars().all(is_in_title);
                // A theorem may start by applying a function of such a name.
                let assigns = [":=", "<-", "←"]
                    .iter()
                    .any(|sign| scan.source.contains(sign));
                let is_title = label == "algorithm" || !name.contains(':');
                let is_defined = scan.source.to_ascii_lowercase().contains("where") && !assigns;
                (is_named && is_title && !is_defined).then_some(Line::Title)?
            }
            _ => return None,
        };
        self.is_open = true;
        Some(line)
    }
}

fn has_precondition(source: &str) -> bool {
    source.split(['\n', '\r']).any(|line| {
        let word = line
            .trim_start()
            .split(|it: char| !it.is_alphabetic())
            .next();
        Cue::of(&word.unwrap_or_default().to_ascii_lowercase()) == Some(Cue::Requires)
    })
}
