//! The paper's weak spot: a generalisation that loses a variable which the loop assigns.

use crate::methods::Failure;
use crate::notation::ascii;
use crate::prelude::*;
use crate::program::{Loop, Span, Statement, StatementKind};
use crate::report::{Edit, Stuck, formula, text};
use crate::term::{Name, Numbers, Op, Term};

/// An assignment whose operands are better in another order.
pub(super) struct Swap {
    pub variable: Name,
    pub before: Term,
    pub after: Term,
    pub span: Span,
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
pub(super) fn reorder(body: &mut Statement) -> Vec<Swap> {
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
