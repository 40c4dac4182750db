//! The last steps of a run, which are the same whatever the method.

use super::{Failure, Session};
use crate::checker::{Proved, Refuted, Watch, assignments, execution, judgements, outline};
use crate::hoare::is_left_early;
use crate::prelude::*;
use crate::program::Program;
use crate::report::{Judgement, Note, Picture, Requirement, Stage, Status, Text, text};

pub(super) fn record_proof(session: &mut Session, proved: &Proved) {
    if !session.trace.is_enabled() {
        return;
    }
    let program = session.program;
    record_judgements(session, judgements(program, proved.examination()));
    crate::diagram::record(
        &mut session.trace,
        program,
        session.prover,
        proved.invariants(),
    );
    session.trace.position.loop_index = None;
    session.trace.record(|| Note {
        heading: "The whole proof".into(),
        explanation: text![
            "Read it from the bottom up: each assertion is what must hold for the one below it. \
             Where two meet, the upper implies the lower, and each of those implications has been proved.",
            match program.loops().iter().any(|each| !each.given.is_empty()) {
                true => " The invariant here begins with what the language guarantees, such as the range of a counter, which you need not write.",
                false => "",
            }
        ],
        span: None,
        picture: Picture::Outline(outline(program, proved)),
    });
}

pub(super) fn record_judgements(session: &mut Session, judgements: Vec<Judgement>) {
    session.trace.begin_stage(Stage::CHECKING);
    record_requirements(session, judgements);
}

pub(super) fn record_requirements(session: &mut Session, judgements: Vec<Judgement>) {
    for judgement in judgements {
        let program = session.program;
        session.trace.position.loop_index = judgement.loop_index;
        session.trace.record(|| Note {
            heading: heading(program, &judgement),
            explanation: meaning(program, &judgement),
            span: Some(judgement.span),
            picture: Picture::Requirement(judgement),
        });
    }
}

pub(super) fn record_refutation(session: &mut Session, refuted: &Refuted) {
    let program = session.program;
    let watch = |each: &&crate::program::Loop| Watch {
        invariant: each.invariant.as_ref().map(|written| written.term.clone()),
        ..Watch::default()
    };
    let watches: Vec<Watch> = program.loops().iter().map(watch).collect();
    session.trace.begin_stage(Stage {
        name: "The failing run",
        credit: "Loopstill",
    });
    if !session.trace.is_enabled() {
        return;
    }
    let run = session.shown(execution(program, refuted.start(), &watches));
    session.trace.record(|| {
        let opening = match run.inputs.is_empty() {
            true => "No invariant can exist, because the program breaks its specification. ".into(),
            false => format!(
                "No invariant can exist: start with {}. ",
                assignments(&run.inputs)
            ),
        };
        Note {
            heading: "A run that breaks the specification".into(),
            explanation: [text![opening], run.summary.clone()].concat(),
            span: run.span,
            picture: Picture::FailingRun(run),
        }
    });
}

pub(super) fn record_failure(session: &mut Session, heading: &str, failure: &Failure) {
    session.trace.position.search = None;
    session.trace.position.approximation = None;
    session.trace.record(|| Note {
        heading: heading.into(),
        explanation: failure.reason.clone(),
        span: failure.span,
        picture: Picture::Stuck(failure.details.clone()),
    });
}

fn heading(program: &Program, judgement: &Judgement) -> String {
    let question = match judgement.requirement {
        Requirement::Entry => "Entry: does the invariant hold at the start?",
        Requirement::Preservation => "Preservation: does the body keep it?",
        Requirement::Exit => "Exit: is it strong enough?",
        Requirement::Assertion => "Does the assertion hold?",
        Requirement::Bound => "Bound: is the variant at least 0?",
        Requirement::Descent => "Descent: does each turn lower it?",
    };
    let answer = match judgement.status {
        Status::Proved => "Yes",
        Status::Broken => "No",
        Status::Unknown => "Unknown",
    };
    let place = judgement
        .loop_index
        .map(|index| loop_label(program, index as usize));
    format!("{}{question} {answer}", place.unwrap_or_default())
}

/// The start of a heading that tells this loop from the others, if there are any.
pub(super) fn loop_label(program: &Program, index: usize) -> String {
    match &program.loops()[..] {
        [_] => String::new(),
        loops => format!("Line {}. ", loops[index].head.line),
    }
}

fn meaning(program: &Program, judgement: &Judgement) -> Text {
    let Some(index) = judgement.loop_index else {
        return text![
            "No loop comes before it, so it must follow from the precondition and the assignments alone."
        ];
    };
    let each = program.loops()[index as usize];
    let guard = &each.guard;
    match judgement.requirement {
        Requirement::Preservation => text![
            "Suppose that the invariant and the guard ",
            guard,
            " hold. After the body has run, by any path, the invariant must hold again."
        ],
        Requirement::Exit if is_left_early(each) => text![
            "The loop ends when ",
            guard,
            " is false, or by a jump out of a turn. Either way the invariant held at its head just before, and must give what the rest of the program needs."
        ],
        Requirement::Exit => text![
            "When the loop ends, the invariant holds and so does ",
            &guard.negated(),
            ". Together they must give what the rest of the program needs."
        ],
        Requirement::Bound => text![
            "A number could fall for ever if it could go below 0. So when a turn begins, the invariant and the guard ",
            guard,
            " must imply that what it lowers is not negative."
        ],
        Requirement::Descent => text![
            "Suppose that the invariant and the guard ",
            guard,
            " hold. After the body has run, by any path that stays in the loop, the variant must be less than before."
        ],
        _ => text![
            "What is known when the loop is first reached must imply the invariant, with the variables' values at that point put in."
        ],
    }
}
