//! Repairs for the paper's weak spot: a generalisation that loses a variable which the loop assigns.

use super::{Paper, Tactics};
use crate::budget::Budget;
use crate::checker::Proved;
use crate::methods::background::Background;
use crate::methods::{Failure, LoopFindings, Session};
use crate::notation::ascii;
use crate::prelude::*;
use crate::program::{Loop, Span, Statement, StatementKind};
use crate::prover::Effort;
use crate::report::{Edit, Note, Picture, Rewrite, Stage, Stuck, formula, text};
use crate::term::{Name, Numbers, Op, Term};

/// Each repair includes those before it.
const REPAIRS: [(Stage, Tactics); 3] = [
    (
        Stage {
            name: "Repair: reorder operands",
            credit: "Loopstill, after a remark by Hamilton (2017)",
        },
        Tactics {
            delay: false,
            collect: false,
        },
    ),
    (
        Stage {
            name: "Repair: generalise later",
            credit: "Loopstill",
        },
        Tactics {
            delay: true,
            collect: false,
        },
    ),
    (
        Stage {
            name: "Repair: generalise modulo arithmetic",
            credit: "Loopstill",
        },
        Tactics {
            delay: true,
            collect: true,
        },
    ),
];

/// An assignment whose operands are better in another order.
struct Swap {
    variable: Name,
    before: Term,
    after: Term,
    span: Span,
}

/// Tries the repairs in turn, and shows only one that works. `failure` is the unrepaired method's.
pub(in crate::methods) fn repair(
    session: &mut Session,
    failure: &Failure,
    budget: &Budget,
) -> Option<Proved> {
    let mut body = session.program.body.clone();
    let mut swaps = Vec::new();
    body.edit(&mut |statement| {
        if let StatementKind::While(each) = &mut statement.kind {
            swaps.extend(reorder(&mut each.body));
        }
    });
    let mut may_help = failure.is_of_shape;
    let mut has_tried = false;
    let mut backgrounds = None;
    for (stage, tactics) in REPAIRS {
        let could_matter = if tactics.delay {
            may_help
        } else {
            !swaps.is_empty()
        };
        if !could_matter {
            continue;
        }
        has_tried = true;
        let backgrounds = &*backgrounds
            .get_or_insert_with(|| Background::of(session.program, session.prover, budget));
        let (allowance, findings) = (budget.left() / 2, session.loops.clone());
        let paused = session.trace.pause();
        let attempt = Paper::new(session, backgrounds, tactics, &budget.share(allowance))
            .prove(&body, Effort::Algebra);
        session.trace.resume(paused);
        match attempt {
            Ok(proved) => {
                if session.trace.is_enabled() {
                    session.trace.begin_stage(stage);
                    for swap in &swaps {
                        session.trace.record(|| swap.step());
                    }
                    session.loops = findings;
                    // The same attempt again, this time watched. It has been paid for already.
                    let _ = Paper::new(session, backgrounds, tactics, &Budget::new(allowance))
                        .prove(&body, Effort::Algebra);
                }
                return Some(proved);
            }
            Err(failure) => may_help = failure.is_of_shape,
        }
        for (kept, tried) in findings.into_iter().zip(&mut session.loops) {
            *tried = LoopFindings {
                proposals: core::mem::take(&mut tried.proposals),
                ..kept
            };
        }
    }
    if has_tried {
        session.trace.begin_stage(Stage {
            name: "Repairs",
            credit: "Loopstill",
        });
        session.trace.record(|| Note {
            heading: "Repairing it does not help".into(),
            explanation: text![
                "Reordering operands, generalising later and generalising modulo arithmetic were each tried where they \
                 could matter. None gave an invariant that could be proved, so the search turns to other ideas."
            ],
            span: None,
            picture: Picture::Stuck(Stuck::default()),
        });
    }
    None
}

/// The failure of a search whose putative invariant no longer mentions an assigned variable.
pub(super) fn lost_variable(
    each: &Loop,
    variable: &Name,
    step: Option<u32>,
    putative: &Term,
    numbers: Numbers,
) -> Box<Failure> {
    let reason = text![
        "Generalisation lost ",
        variable,
        ", which the loop assigns, so the putative invariant says nothing about it."
    ];
    let swap = reorder(&mut each.body.clone())
        .into_iter()
        .find(|swap| swap.variable == *variable);
    let mut failure = Failure::new(
        reason,
        Some(swap.as_ref().map_or(each.head, |swap| swap.span)),
    );
    failure.is_of_shape = true;
    failure.details = Stuck {
        best: Some(formula(putative)),
        culprit: step,
        suggestion: swap.as_ref().map(|swap| {
            text![
                "Swap the operands: write ",
                &swap.after,
                " for ",
                &swap.before,
                ". Terms grow to the right, so a variable on the left survives."
            ]
        }),
        // The edit is in the plain notation, and a program over the integers may be in another.
        edit: swap.filter(|_| numbers == Numbers::Naturals).map(|swap| {
            let replacement = format!("{variable} := {}", ascii(&swap.after));
            Edit {
                label: format!("Write {replacement}"),
                span: swap.span,
                replacement,
            }
        }),
        ..Stuck::default()
    };
    failure
}

/// Moves each assigned variable to the front of its own new value, and lists the changes.
fn reorder(body: &mut Statement) -> Vec<Swap> {
    let mut swaps = Vec::new();
    body.edit(&mut |statement| {
        if let StatementKind::Assign(variable, value) = &mut statement.kind {
            let after = leading_with(variable, value);
            if after != *value {
                let before = core::mem::replace(value, after.clone());
                swaps.push(Swap {
                    variable: variable.clone(),
                    before,
                    after,
                    span: statement.span,
                });
            }
        }
    });
    swaps
}

fn leading_with(variable: &Name, term: &Term) -> Term {
    let Some((op @ (Op::Add | Op::Mul), ..)) = term.as_binary() else {
        return term.clone();
    };
    let mut operands = term.operands(op);
    let Some(place) = operands
        .iter()
        .position(|operand| operand.mentions(variable))
    else {
        return term.clone();
    };
    let first = leading_with(variable, &operands[place]);
    if place == 0 && first == operands[0] {
        return term.clone();
    }
    operands.remove(place);
    Term::chain(op, [first].into_iter().chain(operands)).expect("there is a first operand")
}

impl Swap {
    fn step(&self) -> Note {
        Note {
            heading: format!("Put {} first", self.variable),
            explanation: text![
                "Terms grow to the right, and generalisation keeps what stands on the left. So the search reads ",
                &self.before,
                " as ",
                &self.after,
                ", which is equal, and starts again."
            ],
            span: Some(self.span),
            picture: Picture::Rewrite(Rewrite {
                before: formula(&self.before),
                after: formula(&self.after),
            }),
        }
    }
}
