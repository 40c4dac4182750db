//! States in words, and the part of an assertion that is false in one.

use super::limits::STEPS_TO_EXPLAIN;
use crate::budget::Budget;
use crate::eval::{self, LONGEST_ARRAY, State, Value};
use crate::prelude::*;
use crate::program::Program;
use crate::report::{Text, text};
use crate::term::{Head, Name, Op, Sort, Term};

const MOST_CHARACTERS: usize = 200;
const MOST_ENTRIES_NAMED: usize = 4;

/// Whether the user wrote this variable. Start values, and what a reader makes up, have names that
/// no program can spell.
pub(super) fn is_written(name: &Name) -> bool {
    let is_made_up = |letter: char| letter.is_ascii_punctuation() && !"_'?$".contains(letter);
    !name.as_str().contains(is_made_up)
}

/// The values of the user's variables, and of any start values that the conjunct speaks of.
pub(super) fn shown(names: &[Name], state: &State, conjunct: &Term) -> Vec<(String, String)> {
    let is_shown = |name: &&Name| is_written(name) || conjunct.mentions(name);
    let pair = |name: &Name| Some((name.to_string(), abridged(state.get(name)?)));
    names.iter().filter(is_shown).filter_map(pair).collect()
}

/// `x = 1, y = 2`.
pub(crate) fn assignments(values: &[(String, String)]) -> String {
    if values.is_empty() {
        return "any state".into();
    }
    let pairs = values
        .iter()
        .map(|(name, value)| format!("{name} = {value}"));
    Vec::from_iter(pairs).join(", ")
}

pub(super) fn abridged(value: &Value) -> String {
    let whole = value.to_string();
    match value.as_array() {
        _ if whole.len() <= MOST_CHARACTERS => whole,
        Some(array) => {
            let end = whole[..MOST_CHARACTERS / 2]
                .rfind(", ")
                .map_or(1, |comma| comma + 2);
            format!("{}…] ({} entries)", &whole[..end], array.size())
        }
        None => format!(
            "{}… ({} digits)",
            &whole[..20],
            whole.trim_start_matches('-').len()
        ),
    }
}

/// The first conjunct that is false in the state, or else the whole assertion.
pub(super) fn false_conjunct(program: &Program, assertion: &Term, state: &State) -> Term {
    let budget = Budget::new(STEPS_TO_EXPLAIN);
    let is_false =
        |conjunct: &Term| eval::truth(conjunct, state, &program.definitions, &budget) == Ok(false);
    (assertion.conjuncts().into_iter())
        .find(is_false)
        .unwrap_or_else(|| assertion.clone())
}

/// For a false conjunct that speaks of all indices: a sentence on one at which it fails, with a
/// space before it. For any other conjunct, nothing.
pub(super) fn failing_index(program: &Program, conjunct: &Term, state: &State) -> Text {
    let budget = Budget::new(STEPS_TO_EXPLAIN);
    let value = |term: &Term| eval::value(term, state, &program.definitions, &budget).ok();
    let is_false = |term: &Term| value(term) == Some(Value::Truth(false));
    let (mut part, mut indices) = (conjunct.clone(), Vec::new());
    loop {
        let inner = match part.view() {
            (Head::Op(Op::Implies), [_, conclusion]) => Some(conclusion.clone()),
            (Head::Op(Op::And), parts) => parts.iter().find(|part| is_false(part)).cloned(),
            (Head::All(hint), [body]) => {
                let sizes = (0..=LONGEST_ARRAY as i64).take_while(|_| !budget.is_exhausted());
                let mut tried = sizes.flat_map(|size| [size, -size - 1]);
                tried.find_map(|index| {
                    (index >= 0 || hint.0.sort() == Sort::Int).then_some(())?;
                    budget.spend(body.size()).ok()?;
                    let instance = Some(body.open(&Term::integer(index))).filter(is_false)?;
                    indices.push((hint.0.to_string(), index.to_string()));
                    Some(instance)
                })
            }
            _ => None,
        };
        match inner {
            Some(inner) => part = inner,
            None if indices.is_empty() => return Text::new(),
            None => break,
        }
    }
    let mut words = text![
        format!(" It fails at {}, where ", assignments(&indices)),
        &part,
        " is false"
    ];
    // An array whose length is never mentioned has no range to be out of.
    let is_length = |term: &Term| *term.head() == Head::Length;
    let has_lengths = program.terms().iter().any(|term| term.contains(is_length));
    let is_outside = |entry: &Term| {
        let length = Term::length(entry.args()[0].clone());
        has_lengths && is_false(&entry.args()[1].within(Term::zero(), length))
    };
    let entries = part.subterms(&|term| *term.head() == Head::Select);
    let known = entries
        .iter()
        .filter_map(|entry| Some((entry, value(entry)?)));
    for (count, (entry, value)) in known.take(MOST_ENTRIES_NAMED).enumerate() {
        let link = if count == 0 { ": " } else { " and " };
        let place = if is_outside(entry) {
            " (out of range)"
        } else {
            ""
        };
        words.extend(text![
            link,
            entry,
            format!(" is {}{place}", abridged(&value))
        ]);
    }
    words.extend(text!["."]);
    words
}
