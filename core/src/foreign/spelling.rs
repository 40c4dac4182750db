//! Variables that need no declaration, and so may be slips of the fingers.

use super::effects::{ANY_CHANGE, Change};
use super::tree::*;
use super::{Text, Unit};
use crate::prelude::*;
use crate::syntax::{Place, is_typo};

/// More names than this are not held against each other.
const MOST_NAMES: usize = 200;

/// `sum` and `num`, `x` and `xs`, or `sum1` and `sum2`, differ on purpose.
fn is_slip(written: &str, meant: &str) -> bool {
    let stem = |word: &'_ str| word.trim_end_matches(|it: char| it.is_ascii_digit()).len();
    let is_plural = |one: &str, other| one.strip_suffix('s') == Some(other);
    written.len().min(meant.len()) >= 3
        && written.as_bytes()[0].eq_ignore_ascii_case(&meant.as_bytes()[0])
        && written[..stem(written)] != meant[..stem(meant)]
        && !is_plural(written, meant)
        && !is_plural(meant, written)
        && is_typo(written, meant)
}

impl Text {
    /// What there is to say of the names that the unit only assigns, or only reads.
    pub(super) fn lone_names(&self, unit: &Unit) -> Vec<Remark> {
        let function = &self.file.functions[unit.plan.function];
        let effects = &self.effects[unit.plan.function];
        let is_fragment = function.nature == Nature::Outside;
        let is_parameter = |word: &Word| function.parameters.iter().any(|it| it.word == *word);
        let is_input = |word: &Word| unit.entries.iter().any(|it| *it.as_str() == **word);
        let mut words = distinct(effects.mentions.iter().map(|it| &it.word));
        words.truncate(MOST_NAMES);
        let (mut remarks, mut inputs) = (Vec::new(), Vec::new());
        for &word in &words {
            let mentions = || effects.mentions.iter().filter(|it| it.word == *word);
            let is_set = effects.ever(word, &[Change::Assigned]);
            if is_parameter(word) || effects.ever(word, &[Change::Declared]) {
                continue;
            }
            let is_shared = |other: &super::effects::Effects| {
                is_fragment
                    && other
                        .mentions
                        .iter()
                        .any(|it| it.word == *word && it.is_read)
            };
            let finding = if is_set {
                if mentions().any(|it| it.is_read)
                    || self.effects.iter().any(is_shared)
                    || !is_fragment && self.global_words.contains(word)
                {
                    continue;
                }
                "is assigned but never read"
            } else if is_fragment && is_input(word) {
                inputs.push(format!("`{word}`"));
                "is never given a value, so it may hold any"
            } else {
                continue;
            };
            let is_variable = |other: &Word| {
                is_parameter(other) || is_input(other) || effects.ever(other, ANY_CHANGE)
            };
            let meant = (words.iter()).find(|other| is_slip(word, other) && is_variable(other));
            let question = match meant {
                Some(meant) => format!("Is it meant to be `{meant}`?"),
                None if !is_set && mentions().all(|it| it.is_claimed) => {
                    "Only an assertion names it. Is it misspelt?".into()
                }
                None => continue,
            };
            remarks.push(Remark {
                warning: Some(format!("`{word}` {finding}. {question}")),
                ..Remark::new(mentions().next().map_or(function.place, |it| it.place), "")
            });
        }
        if !inputs.is_empty() {
            let phrase = format!("{} taken as input", inputs.join(", "));
            remarks.push(Remark::new(Place::at(0), &phrase));
        }
        remarks
    }
}
