//! A run as a table: the state at each loop head, and at the end.

use super::limits::{STEPS_PER_CELL, STEPS_TO_RUN};
use super::states::{abridged, assignments, failing_index, false_conjunct, is_written, shown};
use super::{Replay, Start};
use crate::budget::Budget;
use crate::eval::{self, LONGEST_ARRAY, State, Stop};
use crate::hoare::{Halt, inputs};
use crate::prelude::*;
use crate::program::{Assertion, Program, Role, StatementKind};
use crate::report::{
    Ending, Execution, ExecutionRow, Formula, Text, conjunct_formulas, formula, text,
};
use crate::term::{Name, Numbers, Op, Term};
use alloc::collections::VecDeque;

/// A long run shows this many rows from its start, and as many from its end.
const ROWS_AT_EACH_END: usize = 60;

/// What to show at one loop's head besides the program's variables.
#[derive(Clone, Default)]
pub(crate) struct Watch {
    pub invariant: Option<Term>,
    pub variant: Vec<Term>,
    /// Generalisation variables, or the factors that hold them, with their closed forms.
    pub solutions: Vec<(Term, Term)>,
}

impl Watch {
    fn conjuncts(&self) -> Option<Vec<Formula>> {
        self.invariant.as_ref().map(conjunct_formulas)
    }

    fn solution(&self, subject: &Term) -> Option<&Term> {
        let solved = self.solutions.iter().find(|(known, _)| known == subject);
        solved.map(|(_, value)| value)
    }
}

pub(crate) fn execution(program: &Program, start: &Start, watches: &[Watch]) -> Execution {
    opening(program, start, watches, usize::MAX)
}

/// The run as far as so many visits to loop heads.
pub(crate) fn opening(
    program: &Program,
    start: &Start,
    watches: &[Watch],
    mut visits: usize,
) -> Execution {
    let start = start.completed(program);
    let mut first = Vec::new();
    let mut last = VecDeque::new();
    let mut skipped = 0;
    let budget = Budget::new(STEPS_TO_RUN);
    let Replay {
        ending,
        state,
        is_hypothetical,
        ..
    } = start.run(program, &budget, &mut |each, state| {
        // Copying the state is work too. Should it exhaust the budget, the interpreter stops.
        let _ = budget.spend(state.len() as u64);
        visits = visits.saturating_sub(1);
        if visits == 0 {
            budget.stop();
        }
        let visit = (each.index, each.head.line, state.clone());
        if first.len() < ROWS_AT_EACH_END {
            return first.push(visit);
        }
        last.push_back(visit);
        if last.len() > ROWS_AT_EACH_END {
            last.pop_front();
            skipped += 1;
        }
    });

    let visits = first.iter().chain(&last);
    // A local gets a column only if some row is within its block.
    let mut variables = program.names();
    variables.retain(|name| {
        is_written(name)
            && (state.contains_key(name) || visits.clone().any(|visit| visit.2.contains_key(name)))
    });
    let table = Columns::new(program, variables, watches);
    let mut rows: Vec<_> = visits
        .map(|(index, line, state)| table.row(Some((*index, *line)), state))
        .collect();
    if let Some(row) = rows.get_mut(ROWS_AT_EACH_END) {
        row.skipped = skipped;
    }
    let (mut ending, mut summary, failed) = describe(program, ending, &state);
    if ending == Ending::Violated && is_hypothetical {
        ending = Ending::Undecided;
        summary.extend(text![
            " But it took a call's result from the contract alone, so it need not be a real run, and refutes nothing."
        ]);
    }
    if let Some(assertion) = failed.filter(|_| ending == Ending::Violated) {
        summary.extend(overwritten_input(program, assertion, &start.inputs, &state));
    }
    let is_checked = match ending {
        Ending::Satisfied => has_postcondition(program),
        _ => ending != Ending::Undecided,
    };
    let holds = is_checked.then_some(ending == Ending::Satisfied);
    rows.push(ExecutionRow {
        holds,
        ..table.row(None, &state)
    });
    Execution {
        inputs: (inputs(program).iter())
            .map(|name| (name.to_string(), start.inputs[name].to_string()))
            .collect(),
        invariants: watches.iter().map(Watch::conjuncts).collect(),
        variants: (watches.iter())
            .map(|watch| watch.variant.iter().map(formula).collect())
            .collect(),
        variables: table.variables.len() as u32,
        columns: table.headings().iter().map(formula).collect(),
        rows,
        ending,
        summary,
        span: failed.map(|assertion| assertion.span),
    }
}

struct Columns<'a> {
    program: &'a Program,
    variables: Vec<Name>,
    /// Loops that use one name share its column, since each row is about one loop.
    subjects: Vec<Term>,
    watches: &'a [Watch],
    budget: Budget<'static>,
}

impl<'a> Columns<'a> {
    fn new(program: &'a Program, variables: Vec<Name>, watches: &'a [Watch]) -> Self {
        let solutions = watches.iter().flat_map(|watch| &watch.solutions);
        Columns {
            subjects: distinct(solutions.map(|(subject, _)| subject.clone())),
            program,
            variables,
            watches,
            budget: Budget::new(STEPS_TO_RUN / 2),
        }
    }

    fn headings(&self) -> Vec<Term> {
        let variables = self.variables.iter().map(Term::var);
        variables.chain(self.subjects.iter().cloned()).collect()
    }

    /// The row at the head of a loop, given by index and line, or at the end.
    fn row(&self, head: Option<(usize, u32)>, state: &State) -> ExecutionRow {
        let definitions = &self.program.definitions;
        let budget = || self.budget.share(STEPS_PER_CELL);
        let mut values: Vec<_> = self
            .variables
            .iter()
            .map(|name| state.get(name).map(abridged))
            .collect();
        let watch = head.and_then(|(index, _)| self.watches.get(index));
        values.extend(self.subjects.iter().map(|subject| {
            let value = eval::value(watch?.solution(subject)?, state, definitions, &budget());
            Some(abridged(&value.ok()?))
        }));
        let invariant = watch.and_then(|watch| watch.invariant.as_ref());
        let holds =
            invariant.and_then(|term| eval::truth(term, state, definitions, &budget()).ok());
        let value = |term| {
            Some(abridged(
                &eval::value(term, state, definitions, &budget()).ok()?,
            ))
        };
        let variant = watch.and_then(|watch| watch.variant.iter().map(value).collect());
        ExecutionRow {
            variant: variant.unwrap_or_default(),
            loop_index: head.map(|(index, _)| index as u32),
            line: head.map(|(_, line)| line),
            values,
            holds,
            skipped: 0,
        }
    }
}

fn has_postcondition(program: &Program) -> bool {
    program.postcondition.term.as_bool() != Some(true)
}

fn describe<'p>(
    program: &'p Program,
    ending: Result<(), Halt<'p>>,
    state: &State,
) -> (Ending, Text, Option<&'p Assertion>) {
    match ending {
        Ok(()) => {
            let is_assertion = |kind: &StatementKind| matches!(kind, StatementKind::Assert(it) if it.role == Role::Written);
            let words = match has_postcondition(program) {
                true => "The run ends, and the postcondition holds.",
                false if program.body.contains(is_assertion) => {
                    "The run ends, and no assertion fails on the way."
                }
                false => "The run ends. There is no postcondition to check.",
            };
            (Ending::Satisfied, text![words], None)
        }
        Err(Halt::PreconditionFalse) => {
            let conjunct = false_conjunct(program, &program.precondition.term, state);
            let mut words = text![
                "These inputs do not satisfy the precondition: ",
                &conjunct,
                " is false."
            ];
            words.extend(failing_index(program, &conjunct, state));
            (
                Ending::PreconditionFalse,
                words,
                Some(&program.precondition),
            )
        }
        Err(Halt::Violated(assertion)) => {
            let (ending, words) = violation(program, assertion, state);
            (ending, words, Some(assertion))
        }
        Err(Halt::Excluded(promise)) if promise.role == Role::Promised => {
            let conjunct = false_conjunct(program, &promise.term, state);
            let place = format!(
                "The result that was chosen for the call on line {} does not meet its contract: ",
                promise.span.line
            );
            (
                Ending::PreconditionFalse,
                text![place, &conjunct, " is false."],
                Some(promise),
            )
        }
        Err(Halt::Excluded(assumption)) => {
            let conjunct = false_conjunct(program, &assumption.term, state);
            let place = format!(
                "This run is ruled out on line {}, where ",
                assumption.span.line
            );
            let words = text![place, &conjunct, " is assumed but false."];
            (Ending::PreconditionFalse, words, Some(assumption))
        }
        Err(Halt::Stopped(Stop::TooLong)) => {
            let words = format!(
                "The run was stopped because an array would have more than {LONGEST_ARRAY} entries, which is the limit."
            );
            (Ending::Undecided, text![words], None)
        }
        Err(Halt::Stopped(stop)) => {
            let words = match stop {
                Stop::OutOfSteps => "The run was stopped at the limit on work; it may never end.",
                Stop::TooLarge | Stop::TooLong => {
                    "The run was stopped because a number grew past the limit on size."
                }
                Stop::Undecided | Stop::Meaningless => {
                    "The run was stopped at an assertion that trying values cannot decide."
                }
            };
            (Ending::Undecided, text![words], None)
        }
    }
}

fn violation(program: &Program, assertion: &Assertion, state: &State) -> (Ending, Text) {
    let conjunct = false_conjunct(program, &assertion.term, state);
    let line = assertion.span.line;
    let event = match &assertion.role {
        Role::Demanded(fault) | Role::Modelled(fault) => format!("{fault} on line {line}"),
        _ if core::ptr::eq(assertion, &program.postcondition) => "ends".into(),
        Role::Written | Role::Promised | Role::Given => {
            format!("reaches the assertion on line {line}")
        }
    };
    let with = match &shown(&conjunct.free_variables(), state, &conjunct)[..] {
        [] => String::new(),
        values => format!(" with {}", assignments(values)),
    };
    // A fault that is one whatever the state has no condition to show.
    let is_fault = matches!(assertion.role, Role::Demanded(_) | Role::Modelled(_));
    let mut words = if is_fault && assertion.term.as_bool() == Some(false) {
        text![format!("The run {event}.")]
    } else {
        let opening = format!("The run {event}{with}, where ");
        text![opening, &conjunct, " is false."]
    };
    words.extend(failing_index(program, &conjunct, state));
    if !matches!(assertion.role, Role::Modelled(_)) {
        return (Ending::Violated, words);
    }
    words.extend(text![
        " What happens then is not modelled, so the run stops here and refutes nothing."
    ]);
    (Ending::Undecided, words)
}

/// A reminder for the common slip of reading an input's name as the value that it started with.
fn overwritten_input(
    program: &Program,
    assertion: &Assertion,
    first: &State,
    last: &State,
) -> Text {
    // In the other languages an assertion among the statements misleads nobody.
    if program.numbers == Numbers::Integers && !core::ptr::eq(assertion, &program.postcondition) {
        return Text::new();
    }
    let conjunct = false_conjunct(program, &assertion.term, last);
    // A result that is set only by `return` may pass for an input, but nothing reads it.
    let is_read = |name: &Name| {
        let mut is_read =
            program.numbers != Numbers::Integers || program.precondition.term.mentions(name);
        program.body.visit(&mut |statement| {
            is_read |= statement.terms().iter().any(|term| term.mentions(name));
        });
        is_read
    };
    let is_overwritten = |name: &Name| {
        name.sort().is_number()
            && first.get(name) != last.get(name)
            && conjunct.mentions(name)
            && !conjunct.mentions(&name.old())
            && is_read(name)
            && !program.precondition.term.conjuncts().iter().any(|known| {
                matches!(known.as_binary(), Some((Op::Eq, ..))) && known.mentions(name)
            })
    };
    let Some(name) = inputs(program).into_iter().find(is_overwritten) else {
        return Text::new();
    };
    let taken = program.names();
    let start = Term::var(
        &name
            .respelt(&format!("{name}0"))
            .variant(|other| taken.contains(other)),
    );
    let naming = Term::binary(Op::Eq, Term::var(&name), start);
    text![
        " There ",
        &name,
        " is the value that the run has left in it; to speak of its start value, put ",
        &naming,
        " in the precondition."
    ]
}
