//! Gives inner loops their postconditions beforehand, so that each is searched only once.

use super::body::given_postcondition;
use super::{Attempt, Paper, STAGE};
use crate::budget::Budget;
use crate::checker::Proved;
use crate::methods::Session;
use crate::methods::background::Background;
use crate::prelude::*;
use crate::program::{Assertion, Loop, Statement, StatementKind};
use crate::prover::Effort;
use crate::report::{Note, Picture, Rewrite, formula, text};
use crate::term::Term;

/// The paper's method, unless a loop makes a free choice, which its language lacks, or an inner loop
/// has neither a postcondition nor a summary. `summaries` gives them by loop index, and is asked only if one is needed.
pub(in crate::methods) fn search_with_summaries(
    session: &mut Session,
    summaries: &dyn Fn() -> Option<Vec<Term>>,
    budget: &Budget,
) -> Option<Attempt<Proved>> {
    let program = session.program;
    let is_choice = |kind: &StatementKind| matches!(kind, StatementKind::Choose(_));
    if (program.loops().iter()).any(|each| each.body.contains(is_choice)) {
        return None;
    }
    let bare = bare_inner_loops(&program.body);
    let summaries = if bare.is_empty() {
        Vec::new()
    } else {
        session.depart();
        summaries()?
    };
    if bare
        .iter()
        .any(|each| summaries[each.index].conjuncts().is_empty())
    {
        return None;
    }
    session.trace.begin_stage(STAGE);
    for each in &bare {
        session.trace.position.loop_index = Some(each.index as u32);
        session.trace.record(|| step(each, &summaries[each.index]));
    }
    let mut body = program.body.clone();
    body.edit(&mut |statement| {
        if let StatementKind::While(each) = &statement.kind
            && bare.iter().any(|it| it.index == each.index)
        {
            let span = each.head;
            let kind =
                StatementKind::Assert(Assertion::written(summaries[each.index].clone(), span));
            statement.kind =
                StatementKind::Sequence(vec![statement.clone(), Statement { kind, span }]);
        }
    });
    let backgrounds = Background::of(program, session.prover, budget);
    Some(Paper::new(session, &backgrounds, budget).prove(&body, Effort::Algebra))
}

fn bare_inner_loops(body: &Statement) -> Vec<&Loop> {
    let mut given = Vec::new();
    body.visit(&mut |statement| {
        if let StatementKind::Sequence(parts) = &statement.kind {
            given.extend(
                (0..parts.len())
                    .filter_map(|place| Some(given_postcondition(parts, place)?.0.index)),
            );
        }
    });
    let mut loops = body.loops();
    let inner = Vec::from_iter(
        loops
            .iter()
            .flat_map(|each| each.body.loops())
            .map(|each| each.index),
    );
    loops.retain(|each| inner.contains(&each.index) && !given.contains(&each.index));
    loops
}

fn step(each: &Loop, summary: &Term) -> Note {
    Note {
        heading: "Summarise the inner loop".into(),
        explanation: text![
            "No postcondition is written for the inner loop. Solving its recurrences suggests ",
            summary,
            ", so that is taken as its postcondition. It is then searched once, and not anew in each pass of the outer search."
        ],
        span: Some(each.head),
        picture: Picture::Rewrite(Rewrite {
            before: formula(&each.guard.negated()),
            after: formula(summary),
        }),
    }
}
