//! The ways to find invariants, and the order in which a program meets them.

mod algorithm;
mod auto;
mod automatic;
mod background;
mod conclusion;
mod derive;
mod distilling;
mod iteration;
mod paper;
mod session;
mod shapes;
pub(crate) mod termination;
mod textbook;

pub(crate) use auto::rewrites;
pub(crate) use paper::Variables;
pub(crate) use paper::steps::{differences, embedding_check};
pub(crate) use session::{Allowance, Attempt, Failure, LoopFindings, Session};

use crate::budget::Budget;
use crate::checker::{
    self, Proved, Refuted, Thoroughness, judgements, judgements_with_runs, refute_with,
    run_within_cells,
};
use crate::prelude::*;
use crate::program::StatementKind;
use crate::prover::Effort;
use crate::report::{Fault, Judgement, Method, Requirement, Status, Trace, text};
use conclusion::{record_failure, record_judgements, record_proof, record_refutation};

/// The work allowed for finding a proof, and then for finding a failing run.
const STEPS_TO_PROVE: u64 = 9_000_000;
const STEPS_TO_REFUTE: u64 = 3_000_000;
/// Proving the program only so as to spare that second search.
const STEPS_TO_ACQUIT: u64 = 600_000;

pub(crate) enum Outcome {
    Proved(Proved),
    Refuted(Refuted),
    Unknown(Box<Failure>),
}

/// Finds and proves invariants, keeping any that are written.
/// `amend` has the last word on a proof before its steps are told.
pub(crate) fn verify(
    session: &mut Session,
    method: Method,
    iterations: u32,
    amend: &dyn Fn(&mut Session, Proved) -> Proved,
) -> Outcome {
    let budget = session.budget(STEPS_TO_PROVE);
    let mut failure = match search(session, method, iterations, &budget) {
        Outcome::Unknown(failure) => failure,
        Outcome::Proved(proved) => {
            let amended = amend(session, proved);
            return conclude(session, Outcome::Proved(amended));
        }
        decided => return conclude(session, decided),
    };
    // Showing that the program is right is far quicker than looking in vain for a failing run.
    let second_opinion =
        (!matches!(method, Method::Auto | Method::Guess)).then(|| unobserved(session, &budget));
    let refuted = match second_opinion {
        Some(Outcome::Proved(_)) => {
            let hint = || text!["The program is right: the automatic method proves it."];
            failure.details.suggestion.get_or_insert_with(hint);
            return conclude(session, Outcome::Unknown(failure));
        }
        Some(Outcome::Refuted(refuted)) => Some(refuted),
        _ => failing_run_unless_right(session),
    };
    if let Some(refuted) = refuted {
        return conclude(session, Outcome::Refuted(refuted));
    }
    blame_written_invariant(session, &mut failure);
    conclude(session, Outcome::Unknown(failure))
}

/// Judges the written invariants, and searches for none.
pub(crate) fn check(session: &mut Session) -> (Outcome, Vec<Judgement>) {
    let (program, prover) = (session.program, session.prover);
    let examination = match checker::examine(
        program,
        &session.program.written(),
        prover,
        &session.budget(STEPS_TO_PROVE),
    ) {
        Ok(proved) => {
            let judgements = judgements(program, proved.examination());
            let outcome =
                refused_definition(session).map_or(Outcome::Proved(proved), Outcome::Unknown);
            return (conclude(session, outcome), judgements);
        }
        Err(examination) => examination,
    };
    let mut judgements = judgements_with_runs(
        program,
        &examination,
        prover,
        &session.budget(STEPS_TO_REFUTE / 2),
    );
    for judgement in judgements
        .iter_mut()
        .filter(|it| it.requirement == Requirement::Exit && it.status != Status::Proved)
    {
        if let Some(each) = judgement
            .loop_index
            .map(|index| program.loops()[index as usize])
            .filter(|each| each.invariant.is_none())
        {
            judgement.span = each.head;
            judgement.explanation = match each.visible {
                None => text![
                    "This loop has no invariant, and `True` is too weak. Write one in braces directly \
                 after DO; an assertion before the loop, or a comment, does not count as one."
                ],
                Some(_) => text![
                    "This loop has no invariant, and needs one. An assertion before the loop does not count as one."
                ],
            };
        }
    }
    record_judgements(session, judgements.clone());
    if let Some(refuted) = failing_run_unless_right(session) {
        return (conclude(session, Outcome::Refuted(refuted)), judgements);
    }
    let failure = refused_definition(session).unwrap_or_else(|| {
        let worst = judgements
            .iter()
            .max_by_key(|judgement| core::cmp::Reverse(mildness(judgement)));
        let worst = worst.expect("an obligation failed, so there is a judgement");
        Failure::new(worst.explanation.clone(), Some(worst.span))
    });
    (Outcome::Unknown(failure), judgements)
}

fn search(session: &mut Session, method: Method, iterations: u32, budget: &Budget) -> Outcome {
    if let Some(failure) = refused_definition(session) {
        return Outcome::Unknown(failure);
    }
    let loops = session.program.loops();
    if loops.iter().all(|each| each.invariant.is_some()) {
        let share = budget.share(if loops.is_empty() {
            budget.left()
        } else {
            budget.left() / 2
        });
        match checker::check(
            session.program,
            &session.program.written(),
            session.prover,
            Effort::Full,
            &share,
        ) {
            Ok(proved) => return Outcome::Proved(proved),
            Err(open) if loops.is_empty() => {
                return Outcome::Unknown(Failure::open(session.program, Vec::new(), &open));
            }
            Err(_) => {}
        }
    }
    let found = match method {
        Method::Paper => paper::search(session, Effort::Full, budget),
        Method::Distil => distilling::alone(session, budget),
        Method::Derive => derive::search(session, &budget.share(budget.left() / 2)),
        Method::Iteration => iteration::search(session, iterations, budget),
        Method::Auto | Method::Guess => {
            return automatic::search(session, method == Method::Auto, budget);
        }
    };
    found.map_or_else(Outcome::Unknown, Outcome::Proved)
}

/// What the automatic method makes of the program, leaving no mark on the session.
fn unobserved(session: &Session, budget: &Budget) -> Outcome {
    let Session {
        program, prover, ..
    } = *session;
    search(
        &mut Session::new(program, prover, Trace::silent()),
        Method::Auto,
        0,
        budget,
    )
}

/// Most often it is the written invariants that are wrong, and the program is soon proved without them.
fn failing_run_unless_right(session: &Session) -> Option<Refuted> {
    let mut bare = session.program.clone();
    let mut had_invariant = false;
    bare.body.edit(&mut |statement| {
        if let StatementKind::While(each) = &mut statement.kind {
            had_invariant |= each.invariant.take().is_some();
        }
    });
    let without_them = Session::new(&bare, session.prover, Trace::silent());
    let outcome = || unobserved(&without_them, &session.budget(STEPS_TO_ACQUIT));
    if had_invariant && matches!(outcome(), Outcome::Proved(_)) {
        return None;
    }
    find_failing_run(session, Thoroughness::Search)
}

fn conclude(session: &mut Session, mut outcome: Outcome) -> Outcome {
    if let Outcome::Refuted(refuted) = outcome {
        outcome = Outcome::Refuted(run_within_cells(session.program, session.program, refuted));
    }
    match &outcome {
        Outcome::Proved(proved) => record_proof(session, proved),
        Outcome::Refuted(refuted) => record_refutation(session, refuted),
        Outcome::Unknown(failure) => record_failure(session, "No proof was found", failure),
    }
    outcome
}

pub(crate) fn find_failing_run(session: &Session, thoroughness: Thoroughness) -> Option<Refuted> {
    let (program, budget) = (session.program, session.budget(STEPS_TO_REFUTE));
    let sampled = match thoroughness {
        Thoroughness::Search if !program.loops().is_empty() => (session.suspect.clone())
            .or_else(|| auto::suspect(session, &budget.share(budget.left() / 10))),
        Thoroughness::Search | Thoroughness::Peek | Thoroughness::Glance => None,
    };
    refute_with(program, session.prover, thoroughness, sampled, &budget)
}

/// The failure of a program that calls a function which is not known to terminate.
fn refused_definition(session: &Session) -> Option<Box<Failure>> {
    let program = session.program;
    let mut called = program
        .terms()
        .into_iter()
        .flat_map(|term| program.definitions.reachable_from(term));
    let function = called.find(|function| session.prover.untrusted().contains(function))?;
    let reason = text![
        "The definition of ",
        &function,
        " is refused: it was not shown to terminate, so no proof may use it."
    ];
    let mut failure = Failure::new(
        reason,
        program.origins.get(&function).map(|origin| origin.span),
    );
    failure.details.suggestion = Some(text![
        "Make some argument smaller in every recursive call, under a test that it is not 0."
    ]);
    Some(failure)
}

/// No strengthening can save a written invariant that is false in a real run, so that is the reason to give.
fn blame_written_invariant(session: &Session, failure: &mut Box<Failure>) {
    let written = session.program.written();
    if written
        .iter()
        .all(|invariant| invariant.conjuncts().is_empty())
    {
        return;
    }
    let budget = session.budget(STEPS_TO_REFUTE / 2);
    let share = budget.share(budget.left() / 3);
    let Err(examination) = checker::examine(session.program, &written, session.prover, &share)
    else {
        return;
    };
    let judgements = judgements_with_runs(session.program, &examination, session.prover, &budget);
    if let Some(judgement) = judgements
        .into_iter()
        .find(|judgement| mildness(judgement) == 0)
    {
        *failure = Failure::new(judgement.explanation.clone(), Some(judgement.span));
        failure.details.open = Some(judgement);
        failure.details.suggestion = Some(text![
            "Correct the invariant, or remove it to have one found."
        ]);
    }
}

/// Ranks judgements by which a user should hear first, from 0.
fn mildness(judgement: &Judgement) -> u8 {
    match (judgement.status, &judgement.breach) {
        (_, Some(breach)) if breach.fault == Fault::FalseInRun => 0,
        (Status::Broken, _) => 1,
        (Status::Unknown, _) => 2,
        (Status::Proved, _) => 3,
    }
}
