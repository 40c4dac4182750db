//! Says why a requirement fails: in a state that the prover found, or in a real run.

use super::Refuted;
use super::cells::edit_arrays;
use super::states::{assignments, failing_index, false_conjunct, is_written, shown};
use crate::budget::Budget;
use crate::eval::{self, State};
use crate::hoare::{Obligation, Source};
use crate::prelude::*;
use crate::program::{Assertion, Loop, Program, Role, Span, Statement, StatementKind};
use crate::report::{Breach, Fault, Requirement, Text, formula, text};
use crate::term::{Name, Substitution, Term};

const STEPS_PER_VALUE: u64 = 100_000;

/// The prover's model, in which this conjunct of the obligation is false, as states and in words.
pub(super) fn false_in_model(
    program: &Program,
    obligation: &Obligation,
    requirement: Requirement,
    conjunct: &Term,
    model: &State,
) -> (Text, Breach) {
    let mut mentioned = Set::from_iter(obligation.assertion.free_variables());
    if let Source::Body(index) | Source::Exit(index) = obligation.source {
        let each = program.loops()[index];
        mentioned.extend(
            each.body
                .assigned()
                .into_iter()
                .chain(each.guard.free_variables()),
        );
    }
    let mut names = program.names();
    names.retain(|name| mentioned.contains(name) || model.contains_key(name));
    let state = |values: &Substitution| -> State {
        let value = |name: &Name| {
            let term = Term::var(name).substitute(values);
            let known = |symbol: Name| (symbol.clone(), eval::value_in(model, &symbol));
            let state = term.free_variables().into_iter().map(known).collect();
            let budget = Budget::new(STEPS_PER_VALUE);
            Some((
                name.clone(),
                eval::value(&term, &state, &program.definitions, &budget).ok()?,
            ))
        };
        names.iter().filter_map(value).collect()
    };
    let last = state(&obligation.after);
    let (first, head) = match obligation.source {
        Source::Start => (last.clone(), None),
        Source::Body(index) | Source::Exit(index) => {
            (state(&obligation.before), Some(program.loops()[index]))
        }
    };
    let before = at_head(head, &names, &first, conjunct, head.is_none());
    let after = at_head(head, &names, &last, conjunct, true);
    let breach = Breach {
        fault: fault(program, obligation, requirement),
        after: (after != before).then_some(after),
        state: before,
        conjunct: formula(conjunct),
    };
    let mut words = why_broken(obligation, requirement, &breach);
    words.extend(match obligation.role {
        // An index that is out of range is the very fault, and has been named.
        Role::Demanded(_) | Role::Modelled(_) => failing_index(program, conjunct, &last),
        _ => entries_read(program, conjunct, &last),
    });
    let closing = match (&obligation.role, breach.fault, obligation.source) {
        (Role::Modelled(_), ..) => " What would happen then is not modelled.",
        (Role::Given, ..) => {
            " The language is taken to guarantee that, so it has to be proved too."
        }
        (_, Fault::NotInductive, _) => {
            " If no real run reaches that state, add a conjunct that rules it out."
        }
        (_, Fault::TooWeak, Source::Start) => {
            " Calls are judged by their contracts, so a contract may be too weak."
        }
        _ => return (words, breach),
    };
    words.extend(text![closing]);
    (words, breach)
}

/// The values that an invariant of this loop could speak of, with arrays as their cells. Where the
/// conjunct `is_judged` in this state, its own variables are there too.
fn at_head(
    each: Option<&Loop>,
    names: &[Name],
    state: &State,
    conjunct: &Term,
    is_judged: bool,
) -> Vec<(String, String)> {
    let visible = each.and_then(|each| each.visible.as_ref());
    let mut names = names.to_vec();
    names.retain(|name| {
        visible.is_none_or(|visible| visible.contains(name))
            || (conjunct.mentions(name) && (is_judged || !is_written(name)))
    });
    let mut state = state.clone();
    edit_arrays(&mut state, &|array| array.outside = Map::new());
    shown(&names, &state, conjunct)
}

/// The index at which the conjunct fails, or else an entry that the state has outside its cells.
fn entries_read(program: &Program, conjunct: &Term, state: &State) -> Text {
    let words = failing_index(program, conjunct, state);
    let stray = state.iter().find_map(|(name, value)| {
        let (index, entry) = value.as_array()?.outside.iter().next()?;
        let place = Term::select(Term::var(name), Term::integer(index.clone()));
        let sentence = text![
            " This takes ",
            &place,
            format!(", which is out of range, to be {entry}.")
        ];
        Some(sentence).filter(|_| words.is_empty() && is_written(name))
    });
    stray.unwrap_or(words)
}

fn fault(program: &Program, obligation: &Obligation, requirement: Requirement) -> Fault {
    let takes_a_promise = |kind: &StatementKind| {
        matches!(kind, StatementKind::Assume(promise)
            if promise.role == Role::Promised && promise.span.start <= obligation.span.end)
    };
    match (&obligation.role, obligation.source) {
        (Role::Modelled(_), _) | (Role::Demanded(_), Source::Body(_)) => Fault::TooWeak,
        _ if requirement == Requirement::Preservation => Fault::NotInductive,
        (_, Source::Start) if !program.body.contains(takes_a_promise) => Fault::FalseInRun,
        _ => Fault::TooWeak,
    }
}

fn why_broken(obligation: &Obligation, requirement: Requirement, breach: &Breach) -> Text {
    let (state, conjunct) = (assignments(&breach.state), breach.conjunct.clone());
    let mut then = match &breach.after {
        // Where the way on only sets further variables, the rest need not be said again.
        Some(after) if breach.state.iter().all(|it| after.contains(it)) => {
            let set = after
                .iter()
                .filter(|it| !breach.state.contains(it))
                .cloned();
            format!("it leads to {}, where", assignments(&Vec::from_iter(set)))
        }
        Some(after) => format!("it leads to {}, where", assignments(after)),
        None => "then".into(),
    };
    if let Role::Demanded(fault) | Role::Modelled(fault) = &obligation.role {
        let line = obligation.span.line;
        if obligation.source == Source::Start {
            let opening = format!("A run that reaches line {line} with {state} {fault}, since ");
            return text![opening, conjunct, " is false."];
        }
        then = format!("{then} the run {fault} on line {line}, since");
    }
    let opening = match (requirement, obligation.source) {
        (_, Source::Start) => {
            return text![
                conjunct,
                format!(" is false when this point is reached with {state}.")
            ];
        }
        (Requirement::Preservation, Source::Body(_)) if breach.fault == Fault::TooWeak => {
            format!("The invariant is too weak: {state} satisfies it and the guard")
        }
        (Requirement::Preservation, Source::Body(_)) => {
            format!("The invariant is not inductive: {state} satisfies it and the guard")
        }
        (Requirement::Exit, Source::Body(_)) => {
            format!(
                "The invariant is too weak: it allows a turn that jumps out to start with {state}"
            )
        }
        (Requirement::Exit, _) => {
            format!("The invariant is too weak: it allows the loop to end with {state}")
        }
        (_, Source::Body(_)) => {
            format!("The outer loop's invariant is too weak: it allows {state}")
        }
        (_, Source::Exit(_)) => {
            format!("The invariant of the loop before this point allows it to end with {state}")
        }
    };
    text![format!("{opening}, but {then} "), conjunct, " is false."]
}

/// The run that breaks the program from [`testing_invariant`], as states and in words.
pub(super) fn false_in_run(
    tested: &Program,
    index: usize,
    requirement: Requirement,
    run: &Refuted,
) -> (Text, Breach) {
    let mut head = None;
    let _ = (run.start()).run(tested, &Budget::new(u64::MAX), &mut |each, state| {
        if each.index == index && requirement == Requirement::Preservation {
            head = Some(state.clone());
        }
    });
    let conjunct = false_conjunct(tested, &run.assertion().term, run.state());
    let each = tested.loops().into_iter().find(|each| each.index == index);
    let pairs = |state: &State| at_head(each, &tested.names(), state, &conjunct, false);
    let (state, after) = match head {
        Some(head) => (pairs(&head), Some(pairs(run.state()))),
        None => (pairs(run.state()), None),
    };
    let when = match &after {
        Some(after) => format!(
            "the body takes {} to {}",
            assignments(&state),
            assignments(after)
        ),
        None => format!("the loop is reached with {}", assignments(&state)),
    };
    let mut words = text![
        format!("The invariant is false in a real run: {when}, where "),
        &conjunct,
        " is false."
    ];
    words.extend(entries_read(tested, &conjunct, run.state()));
    let breach = Breach {
        fault: Fault::FalseInRun,
        state,
        after,
        conjunct: formula(&conjunct),
    };
    (words, breach)
}

/// The program that asserts nothing but this invariant, before its loop or after each turn that began with it true.
pub(super) fn testing_invariant(
    program: &Program,
    index: usize,
    invariant: &Term,
    requirement: Requirement,
) -> Program {
    let plain = |kind| Statement {
        kind,
        span: Span::default(),
    };
    let test = || {
        plain(StatementKind::Assert(Assertion::written(
            invariant.clone(),
            Span::default(),
        )))
    };
    let mut tested = program.clone();
    tested.postcondition.term = Term::truth(true);
    tested.body.edit(&mut |statement| match &statement.kind {
        StatementKind::Assert(written) if written.role == Role::Written => {
            statement.kind = StatementKind::Skip;
        }
        // No real run gets past a fault.
        StatementKind::Assert(demand) => statement.kind = StatementKind::Assume(demand.clone()),
        StatementKind::While(each) if each.index == index && requirement == Requirement::Entry => {
            statement.kind = StatementKind::Sequence(vec![test(), statement.clone()]);
        }
        StatementKind::While(each) if each.index == index => {
            let then = Box::new(plain(StatementKind::Sequence(vec![
                (*each.body).clone(),
                test(),
            ])));
            let body = plain(StatementKind::If {
                condition: invariant.clone(),
                then,
                otherwise: each.body.clone(),
            });
            statement.kind = StatementKind::While(Loop {
                body: Box::new(body),
                ..each.clone()
            });
        }
        _ => {}
    });
    tested
}
