//! The words and pictures of induction-iteration.

use super::Round;
use crate::hoare::is_left_early;
use crate::methods::Failure;
use crate::prelude::*;
use crate::program::Loop;
use crate::report::{Growth, Iteration, Note, Picture, formula, text, with_separators};
use crate::term::Term;

pub(super) fn false_on_entry(each: &Loop, index: u32) -> Box<Failure> {
    let reason = format!(
        "The precondition does not establish I{}, so no later round can succeed.",
        subscript(index)
    );
    Failure::new(text![reason], Some(each.head))
}

pub(super) fn out_of_rounds(each: &Loop, limit: u32, clauses: usize) -> Box<Failure> {
    let clauses = with_separators(clauses as u64);
    let reason = format!(
        "The limit of {limit} iterations was reached with {clauses} clauses, and they still were not shown to imply the next."
    );
    Failure::new(text![reason], Some(each.head))
}

pub(super) fn step(
    each: &Loop,
    round: &Round,
    established: Option<bool>,
    inductive: Option<bool>,
    growth: Growth,
) -> Note {
    let index = growth.iteration;
    let (now, next) = (subscript(index), subscript(index + 1));
    let meaning = match index {
        0 if is_left_early(each) => format!(
            "P{now} says that all is well if the loop ends at once, or jumps out in its first iteration."
        ),
        _ if is_left_early(each) => {
            format!(
                "P{now} says that P₀ holds if the loop gets through {index} whole iteration{}.",
                if index == 1 { "" } else { "s" }
            )
        }
        0 => format!("P{now} says that the postcondition holds if the loop ends at once."),
        1 => format!(
            "P{now} says that the postcondition holds if the loop ends after exactly one iteration."
        ),
        _ => format!(
            "P{now} says that the postcondition holds if the loop ends after exactly {index} iterations."
        ),
    };
    let (outcome, consequence) = match (established, inductive) {
        (Some(false), _) => (
            "false on entry",
            "is false in some state in which the loop is entered.".into(),
        ),
        (_, Some(true)) => (
            "inductive",
            format!("implies P{next}, so the body keeps it: it is the invariant."),
        ),
        (_, Some(false)) => (
            "not yet inductive",
            format!("does not imply P{next}, which must therefore be added."),
        ),
        (_, None) => (
            "not known to be inductive",
            format!("could not be shown to imply P{next}."),
        ),
    };
    let clauses = if growth.clauses == 1 {
        "1 clause".into()
    } else {
        format!("{} clauses", with_separators(growth.clauses))
    };
    Note {
        heading: format!("Round {index}: I{now} is {outcome}"),
        explanation: text![format!(
            "{meaning} I{now}, the conjunction of all so far, has {clauses} and {consequence}"
        )],
        span: Some(each.head),
        picture: Picture::Iteration(Iteration {
            index,
            raw: formula(&round.raw),
            simplified: formula(&Term::conjunction(round.clauses.iter().cloned())),
            established,
            inductive,
            growth,
        }),
    }
}

fn subscript(number: u32) -> String {
    number
        .to_string()
        .bytes()
        .filter_map(|digit| char::from_u32('₀' as u32 + u32::from(digit - b'0')))
        .collect()
}
