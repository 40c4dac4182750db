//! The steps that carry an assertion backwards: the exit, WLP and simplification.

use super::super::path::Path;
use super::super::state::LoopSearch;
use super::listed;
use super::listing::Listing;
use crate::hoare::is_left_early;
use crate::notation::unicode;
use crate::prelude::*;
use crate::program::{Statement, StatementKind};
use crate::report::{
    Exit, Note, Picture, Simplification, SimplifiedPath, Text, Wlp, WlpPath, formula, text,
};
use crate::simplifier::Simplifier;
use crate::term::{Name, Op, Substitution, Term};

/// A long body is shown this many lines to either side of the current one.
const LINES_AROUND: usize = 8;

pub fn exit(search: &LoopSearch, known: &[Term], assertion: &Term) -> Note {
    let LoopSearch {
        each, guard, post, ..
    } = search;
    let mut explanation = match *guard == each.guard {
        true => text!["When the loop ends, its guard ", guard, " is false, and "],
        false => text![
            "Only a jump can end this loop. At the start of the turn that jumps, ",
            &guard.negated(),
            " holds, and "
        ],
    };
    explanation.extend(text![
        post,
        " must be true. The search starts from there and works backwards, one iteration at a time."
    ]);
    if *guard == each.guard && is_left_early(each) {
        explanation.extend(text![
            " It follows the runs that end this way; those that jump out earlier are left to the proof."
        ]);
    }
    if !known.is_empty() {
        explanation.extend(text![
            " It takes as known what always holds at the loop's head: "
        ]);
        explanation.extend(listed(known.iter().map(|fact| text![fact])));
        explanation.extend(text!["."]);
    }
    Note {
        heading: "Start where the loop ends".into(),
        explanation,
        span: Some(each.head),
        picture: Picture::Exit(Exit {
            guard: formula(guard),
            postcondition: formula(post),
            assertion: formula(assertion),
        }),
    }
}

/// How an assertion got past a statement.
pub enum Move<'a> {
    Assignment(&'a Name, &'a Term),
    Conditional(&'a Term),
    /// A conditional that the paths pass only where this holds.
    OneWay(&'a Term),
    Choice(&'a Name),
    Assertion(&'a Term),
    Assumption(&'a Term),
    Jump,
    Summary(Substitution),
    InnerSearch,
}

impl Listing<'_> {
    pub fn step(&self, statement: &Statement, how: &Move, below: &[Path], above: &[Path]) -> Note {
        let current = self
            .0
            .iter()
            .position(|line| line.1.is_some_and(|own| core::ptr::eq(own, statement)))
            .unwrap_or(0);
        let first = current.saturating_sub(LINES_AROUND);
        let is_replaced = |term: &Term| match (how, term.as_var()) {
            (Move::Assignment(assigned, _), Some(name)) => name == *assigned,
            (Move::Summary(summary), Some(name)) => summary.contains_key(name),
            _ => false,
        };
        let paths: Vec<WlpPath> = (below.iter().zip(above))
            .map(|(below, above)| WlpPath {
                conditions: above.conditions.iter().map(formula).collect(),
                below: formula(&below.assertion),
                above: formula(&above.assertion),
                changed: below.assertion.positions(&is_replaced),
            })
            .collect();
        let is_changed = paths.iter().any(|path| !path.changed.is_empty());
        let (heading, explanation) = wording(how, is_changed);
        let is_same = |(below, above): (&Path, &Path)| {
            below.assertion == above.assertion && below.conditions == above.conditions
        };
        let is_test = matches!(how, Move::Conditional(_) | Move::OneWay(_) | Move::Jump);
        let is_idle = !is_test && below.iter().zip(above).all(is_same);
        let lines = self
            .0
            .iter()
            .skip(first)
            .take(2 * LINES_AROUND + 1)
            .map(|line| line.0.clone())
            .collect();
        let span = match &statement.kind {
            StatementKind::While(inner) => inner.head,
            _ => statement.span,
        };
        Note {
            heading,
            explanation,
            span: Some(span),
            picture: Picture::Wlp(Wlp {
                lines,
                current: (current - first) as u32,
                paths,
                is_idle,
            }),
        }
    }
}

/// The heading and the sentence for a move, which may have left the assertion as it was.
fn wording(how: &Move, is_changed: bool) -> (String, Text) {
    match how {
        Move::Assignment(name, value) => (
            format!("Back through the assignment to {name}"),
            match is_changed {
                true => text![
                    "Whatever must be true of ",
                    *name,
                    " afterwards must be true of ",
                    *value,
                    " before. So put ",
                    *value,
                    " for ",
                    *name,
                    "."
                ],
                false => text![
                    "The assertion does not mention ",
                    *name,
                    ", so it passes this assignment unchanged."
                ],
            },
        ),
        Move::Conditional(condition) => (
            test_heading(condition),
            text![
                "The body can go either way, so the assertion splits into paths: where ",
                *condition,
                " holds, and where it does not."
            ],
        ),
        Move::OneWay(condition) => (
            test_heading(condition),
            text![
                "The other branch jumps out of the loop, so the loop goes on only where ",
                *condition,
                " holds."
            ],
        ),
        Move::Choice(name) => (
            format!("Back through the choice of {name}"),
            text![
                "Nothing earlier has a say in what ",
                *name,
                " becomes here, so whatever is said of it is left out."
            ],
        ),
        Move::Assumption(assumed) => (
            "Back through the assumption".into(),
            text![
                "A run gets past here only if ",
                *assumed,
                " holds, so that becomes a condition of the path."
            ],
        ),
        Move::Jump => (
            "Back through the jump".into(),
            text!["What must hold before a jump is what must hold where it lands."],
        ),
        Move::Assertion(_) => (
            "Back through the assertion".into(),
            text!["It must hold here too, so it joins the conjunction."],
        ),
        Move::Summary(_) => (
            "Back through the inner loop".into(),
            match is_changed {
                true => text![
                    "The inner loop's postcondition says what it computes, so the loop is passed like an assignment."
                ],
                false => text![
                    "The inner loop assigns nothing that the assertion mentions, so the assertion passes it unchanged."
                ],
            },
        ),
        Move::InnerSearch => (
            "Back through the inner loop".into(),
            text![
                "The search just made found an invariant of the inner loop for this assertion. That invariant is what must hold before it."
            ],
        ),
    }
}

fn test_heading(condition: &Term) -> String {
    match condition.size() {
        ..=12 => format!("Back through the test {}", unicode(condition)),
        _ => "Back through the conditional".into(),
    }
}

pub fn simplification(
    search: &LoopSearch,
    number: u32,
    guard: Option<&Term>,
    paths: &[Path],
    results: &[(Simplifier, Term)],
    mut explainer: Simplifier,
) -> Note {
    let describe = |(path, (simplifier, simplified)): (&Path, &(Simplifier, Term))| {
        let before = path.conjunction(guard);
        let dropped = (simplified.as_bool() == Some(false)).then(|| {
            let conflict = listed(
                explainer
                    .conflict(&before)
                    .iter()
                    .map(|conjunct| text![conjunct]),
            );
            [
                text!["No state satisfies "],
                conflict,
                text![", so no run comes this way."],
            ]
            .concat()
        });
        SimplifiedPath {
            conditions: path.conditions.iter().map(formula).collect(),
            before: formula(&before),
            after: formula(simplified),
            laws: simplifier.laws_used(),
            dropped,
        }
    };
    let described: Vec<SimplifiedPath> = paths.iter().zip(results).map(describe).collect();
    let left: Vec<&Term> = results
        .iter()
        .map(|result| &result.1)
        .filter(|it| it.as_bool() != Some(false))
        .collect();
    let guard = guard.filter(|_| search.guard == search.each.guard);
    let opening = match guard {
        None => text!["Assertions are put in one standard form, so that they can be compared. "],
        Some(guard) => text![
            "The body runs only if the guard ",
            guard,
            " holds, so that is added. "
        ],
    };
    let closing = match left[..] {
        [] => text![format!(
            "Nothing satisfies the result, so approximation ({number}) is False."
        )],
        [only, ..] if left.iter().all(|other| *other == only) => {
            let what = if paths.len() > 1 {
                "What remains simplifies"
            } else {
                "It simplifies"
            };
            text![format!("{what} to approximation ({number}): "), only, "."]
        }
        _ => text![format!(
            "Each path is simplified on its own; {} remain, and are generalised next.",
            left.len()
        )],
    };
    Note {
        heading: if guard.is_some() {
            "Add the guard and simplify"
        } else {
            "Simplify"
        }
        .into(),
        explanation: [opening, closing, left_standing(&left)].concat(),
        span: Some(search.each.head),
        picture: Picture::Simplification(Simplification { paths: described }),
    }
}

/// Why a sum or product of numerals has not been worked out, if there is one.
fn left_standing(results: &[&Term]) -> Text {
    let is_standing = |part: &Term| {
        matches!(part.as_binary(), Some((Op::Add | Op::Mul, left, right))
            if left.as_num().is_some() && right.as_num().is_some())
    };
    let mut standing = results.iter().flat_map(|it| it.subterms(&is_standing));
    standing.next().map_or(Text::new(), |part| {
        text![
            " The numerals in ",
            &part,
            " are left standing on purpose: the search compares shapes, and one numeral would hide that the term grows with each turn."
        ]
    })
}
