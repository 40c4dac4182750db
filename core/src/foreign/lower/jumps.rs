//! Gives jumps their labels, and does without those that a conditional can replace.

use crate::prelude::*;
use crate::program::{Label, Span, Statement, StatementKind};

/// Each jump that is replaced puts what follows it one level deeper.
const MOST_REPLACED: u32 = 8;

pub(super) fn sequence(mut parts: Vec<Statement>, span: Span) -> Statement {
    match parts.len() {
        0 => Statement {
            kind: StatementKind::Skip,
            span,
        },
        1 => parts.remove(0),
        _ => Statement {
            kind: StatementKind::Sequence(parts),
            span,
        },
    }
}

pub(super) fn parts(statement: &mut Statement) -> Vec<Statement> {
    match core::mem::replace(&mut statement.kind, StatementKind::Skip) {
        StatementKind::Skip => Vec::new(),
        StatementKind::Sequence(parts) => parts,
        kind => vec![Statement {
            kind,
            span: statement.span,
        }],
    }
}

pub(super) fn is_jump(statement: &Statement, label: Label) -> bool {
    matches!(statement.kind, StatementKind::Leave(to) if to == label)
}

pub(super) fn has_jump(statement: &Statement, label: Label) -> bool {
    statement.contains(|kind| matches!(kind, StatementKind::Leave(to) if *to == label))
}

fn ends_in_jump(statement: &Statement, label: Label) -> bool {
    match &statement.kind {
        StatementKind::Sequence(parts) => parts.iter().any(|part| ends_in_jump(part, label)),
        StatementKind::If {
            then, otherwise, ..
        } => ends_in_jump(then, label) && ends_in_jump(otherwise, label),
        _ => is_jump(statement, label),
    }
}

/// Makes the jumps to this label go to the end of the list.
pub(super) fn settle(label: Label, list: &mut Vec<Statement>) {
    simplify(label, list, &mut { MOST_REPLACED });
    if let Some(first) = list.iter().position(|statement| has_jump(statement, label)) {
        let span = list[first].span;
        let body = Box::new(sequence(list.split_off(first), span));
        list.push(Statement {
            kind: StatementKind::Labelled(label, body),
            span,
        });
    }
}

fn simplify(label: Label, list: &mut Vec<Statement>, allowance: &mut u32) {
    let Some(mut position) = list.iter().position(|statement| has_jump(statement, label)) else {
        return;
    };
    let is_replaceable = match &list[position].kind {
        StatementKind::If {
            then, otherwise, ..
        } => *allowance > 0 && (ends_in_jump(then, label) || ends_in_jump(otherwise, label)),
        _ => false,
    };
    if !is_replaceable && !is_jump(&list[position], label) {
        position = list.len() - 1;
    }
    // What cannot be reached is kept if it has a loop, since that may have an invariant.
    let is_dead = ends_in_jump(&list[position], label);
    if is_dead
        && list[position + 1..]
            .iter()
            .any(|later| !later.loops().is_empty())
    {
        return;
    }
    let mut rest = list.split_off(position + 1);
    match &mut list[position].kind {
        StatementKind::Leave(to) if *to == label => _ = list.pop(),
        StatementKind::If {
            then, otherwise, ..
        } => {
            // Loops keep their order, so what follows cannot move in front of one.
            if ends_in_jump(otherwise, label)
                && !otherwise.loops().is_empty()
                && rest.iter().any(|it| !it.loops().is_empty())
            {
                return list.append(&mut rest);
            }
            *allowance -= u32::from(!rest.is_empty());
            for branch in [then, otherwise] {
                let goes_on = !ends_in_jump(branch, label);
                let mut inner = parts(branch);
                if goes_on {
                    inner.append(&mut rest);
                }
                simplify(label, &mut inner, allowance);
                **branch = sequence(inner, branch.span);
            }
        }
        _ => {}
    }
}
