//! Verdicts that are right, but may not say what their reader takes them to say.
//!
//! Every verification pays for these checks, so their budgets are small.

use super::reading::Loaded;
use crate::budget::Budget;
use crate::checker::{Proved, Refuted, Start, Thoroughness, refute};
use crate::eval::Stop;
use crate::foreign::line_end;
use crate::hoare::{Halt, Obligation, Source, Target, inputs, is_left_early};
use crate::methods::Outcome;
use crate::prelude::*;
use crate::program::{Program, Role, StatementKind};
use crate::prover::{Effort, Prover};
use crate::report::{Diagnostic, Severity};
use crate::syntax::{Place, Positions, read_over_integers};
use crate::term::{Head, Name, Numbers, Op, Term};

const STEPS_FOR_EXITS: u64 = 8_000;
const STEPS_OVER_INTEGERS: u64 = 8_000;
const SHOWN_INPUTS: usize = 6;

pub(super) fn add_doubts(
    loaded: &Loaded,
    program: &Program,
    outcome: &Outcome,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if let Outcome::Proved(proved) = outcome
        && !program.loops().is_empty()
    {
        let own =
            (!core::ptr::eq(program, &loaded.program)).then(|| Prover::new(&program.definitions));
        let doubt = unreached_exit(program, proved, own.as_ref().unwrap_or(&loaded.prover));
        // The cause may have been named already.
        let is_told = |doubt: &Diagnostic| {
            let spans = [doubt.span, program.precondition.span];
            let is_near = |told: &Diagnostic| {
                spans
                    .iter()
                    .any(|span| (span.start..span.end).contains(&told.span.start))
            };
            diagnostics
                .iter()
                .any(|told| told.language.is_none() && is_near(told))
        };
        diagnostics.extend(doubt.filter(|doubt| !is_told(doubt)));
    }
    if loaded.document.is_none() && program.numbers == Numbers::Naturals {
        diagnostics.extend(over_integers(loaded, outcome));
    }
}

/// A triple speaks only of the runs that end, so it says nothing where a loop does not.
fn unreached_exit(program: &Program, proved: &Proved, prover: &Prover) -> Option<Diagnostic> {
    let findings = proved.examination().findings().iter();
    let all = findings.map(|finding| &finding.obligation);
    let budget = Budget::new(STEPS_FOR_EXITS);
    let follows = |each: &Obligation, goal: &Term| {
        let share = budget.share(STEPS_FOR_EXITS / 4);
        prover.proves(&each.hypotheses, goal, Effort::Algebra, &share)
    };
    let is_dead = |each: &&Obligation| follows(each, &Term::truth(false));
    // `assert(false)` is meant never to be reached.
    let is_claim = |each: &&Obligation| {
        each.target == Target::Assertion
            && each.role == Role::Written
            && each.assertion.as_bool().is_none()
    };
    for repetition in program.loops() {
        let index = repetition.index;
        let exits = all
            .clone()
            .filter(is_claim)
            .filter(|each| each.source == Source::Exit(index));
        let Some(claim) = exits.clone().next() else {
            continue;
        };
        let mut turns = all
            .clone()
            .filter(|each| each.target == Target::Preservation(index));
        let keeps_guard =
            |turn: &Obligation| follows(turn, &repetition.guard.substitute(&turn.after));
        let is_reached = || {
            all.clone()
                .any(|each| each.span == claim.span && !is_dead(&each))
        };
        let message = if !is_left_early(repetition)
            && turns.clone().all(keeps_guard)
            && !turns.all(|turn| is_dead(&turn))
        {
            "Once entered, this loop never ends. The proof holds of such runs only because they never reach the exit."
        } else if !is_reached() {
            "No run reaches the assertion after this loop, so the proof would hold whatever it said."
        } else {
            continue;
        };
        return Some(Diagnostic::new(
            Severity::Warning,
            repetition.head,
            message.into(),
        ));
    }
    None
}

/// Those who write `n` or `a - b` often think of integers.
fn over_integers(loaded: &Loaded, outcome: &Outcome) -> Option<Diagnostic> {
    let natural = &loaded.program;
    let bodies = natural
        .definitions
        .iter()
        .map(|definition| &definition.body);
    let is_difference = |part: &Term| *part.head() == Head::Op(Op::Monus);
    let subtracts = natural
        .terms()
        .into_iter()
        .chain(bodies)
        .any(|term| term.contains(is_difference));
    let chooses = natural
        .body
        .contains(|kind| matches!(kind, StatementKind::Choose(_) | StatementKind::Block { .. }));
    let is_signed = chooses || !inputs(natural).is_empty();
    let budget = Budget::new(STEPS_OVER_INTEGERS);
    let finding = match outcome {
        Outcome::Proved(_) if subtracts || is_signed => {
            let program = read_over_integers(&loaded.source)?;
            let refuted = failing_run(&program, subtracts, &budget)?;
            let finding = format!(
                "Over the integers it fails{}",
                when(&program, refuted.start())
            );
            format!("This is proved for natural numbers, where `a - b` stops at 0. {finding}")
        }
        Outcome::Refuted(refuted) if subtracts => {
            let program = read_over_integers(&loaded.source)?;
            let mut start = refuted.start().clone();
            let variables = program.variables();
            let signed = |name: &Name| {
                variables
                    .iter()
                    .find(|each| each.as_str() == name.as_str())
                    .cloned()
            };
            start.inputs = (start.inputs.iter())
                .filter_map(|(name, value)| Some((signed(name)?, value.clone())))
                .collect();
            let when = when(&program, &start);
            match start.run(&program, &budget, &mut |_, _| {}).ending {
                Ok(_) => format!(
                    "This fails because `a - b` stops at 0 for natural numbers. Over the integers the run{when} succeeds"
                ),
                Err(Halt::Stopped(Stop::OutOfSteps)) if ends_soon(natural, refuted.start()) => {
                    format!(
                        "Here `a - b` stops at 0, as the numbers are natural. Over the integers the run{when} goes on much longer, and may never end"
                    )
                }
                Err(_) => return None,
            }
        }
        _ => return None,
    };
    let message = format!("{finding}. For integers, write INTEGERS as the first word.");
    let source = &loaded.source;
    let start = source.len() - source.trim_start_matches('\u{feff}').len();
    let span = Positions::new(source).span(Place::from(start..start));
    Some(Diagnostic {
        fix: Some(format!("INTEGERS{}", line_end(source))),
        ..Diagnostic::new(Severity::Note, span, message)
    })
}

fn ends_soon(program: &Program, start: &Start) -> bool {
    let run = start.run(
        program,
        &Budget::new(STEPS_OVER_INTEGERS / 4),
        &mut |_, _| {},
    );
    !matches!(run.ending, Err(Halt::Stopped(_)))
}

/// A negative input shows at a glance. A difference may need larger numbers to go below 0.
fn failing_run(program: &Program, subtracts: bool, budget: &Budget) -> Option<Refuted> {
    let prover = Prover::new(&program.definitions);
    let search = |thoroughness| refute(program, &prover, thoroughness, budget);
    search(Thoroughness::Glance).or_else(|| subtracts.then(|| search(Thoroughness::Search))?)
}

/// ` from n = -1, k = 0`, or nothing if the program has no inputs.
fn when(program: &Program, start: &Start) -> String {
    let names = inputs(program);
    let value = |name: &Name| Some(format!("{name} = {}", start.inputs.get(name)?));
    let mut values = Vec::from_iter(names.iter().filter_map(value));
    if values.len() > SHOWN_INPUTS {
        values.retain(|value| !value.ends_with("= 0"));
    }
    if values.is_empty() {
        String::new()
    } else {
        format!(" from {}", values.join(", "))
    }
}
