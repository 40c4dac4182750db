//! A second try for the paper's method, with each assigned variable first in its own new value.

use super::Paper;
use super::lost::{Swap, reorder};
use crate::budget::Budget;
use crate::checker::Proved;
use crate::methods::background::Background;
use crate::methods::conclusion::record_failure;
use crate::methods::{Failure, Session};
use crate::prelude::*;
use crate::program::StatementKind;
use crate::prover::Effort;
use crate::report::{Note, Picture, Rewrite, Stage, Trace, formula, text};

const STAGE: Stage = Stage {
    name: "Repair: reorder operands",
    credit: "Loopstill, after a remark by Hamilton (2017)",
};

/// Shows the repair only if it works. `failure` is that of the unrepaired method.
pub(in crate::methods) fn repair(
    session: &mut Session,
    failure: &Failure,
    steps: u64,
) -> Option<Proved> {
    let (program, prover) = (session.program, session.prover);
    let (mut body, mut swaps) = (program.body.clone(), Vec::new());
    body.edit(&mut |statement| {
        if let StatementKind::While(each) = &mut statement.kind {
            swaps.extend(reorder(&mut each.body));
        }
    });
    if swaps.is_empty() && failure.details.culprit.is_none() {
        return None;
    }
    let attempt = |session: &mut Session| {
        let budget = Budget::new(steps);
        let backgrounds = Background::of(program, prover, &budget);
        let paper = Paper::new(session, &backgrounds, &budget);
        paper.prove(&body, Effort::Algebra).ok()
    };
    session.trace.begin_stage(STAGE);
    if swaps.is_empty() || attempt(&mut Session::new(program, prover, Trace::silent())).is_none() {
        let reason = text![
            "Putting each assigned variable first in its new value does not mend that, so the search turns to guessing."
        ];
        let heading = "Repairing it does not help";
        record_failure(session, heading, &Failure::new(reason, None));
        return None;
    }
    for swap in &swaps {
        session.trace.record(|| step(swap));
    }
    attempt(session)
}

fn step(swap: &Swap) -> Note {
    Note {
        heading: format!("Put {} first", swap.variable),
        explanation: text![
            "Terms grow to the right, and generalisation keeps what stands on the left. So the search reads ",
            &swap.before,
            " as ",
            &swap.after,
            ", which is equal, and starts again."
        ],
        span: Some(swap.span),
        picture: Picture::Rewrite(Rewrite {
            before: formula(&swap.before),
            after: formula(&swap.after),
        }),
    }
}
