//! Gives a program the shape of an exercise: inputs and a precondition, a body, a postcondition.

use super::jumps::{parts, sequence};
use super::value::provided;
use crate::prelude::*;
use crate::program::{Assertion, Label, Program, Role, Span, Statement, StatementKind};
use crate::term::{Name, Term};

pub(super) fn finish(
    program: &mut Program,
    mut statements: Vec<Statement>,
    temporaries: &Set<Name>,
) {
    if program.postcondition.term.as_bool() == Some(true)
        && let Some((claim, span)) = statements.last().and_then(as_claim)
    {
        program.postcondition = Assertion::written(claim, span);
        statements.pop();
    }
    let mut seen: Set<Name> = program
        .precondition
        .term
        .free_variables()
        .into_iter()
        .collect();
    // To speak of an old value is to read the variable at the start.
    let mut note_old =
        |term: &Term| seen.extend(term.free_variables().iter().filter_map(Name::as_old));
    note_old(&program.postcondition.term);
    for statement in &statements {
        statement.visit(&mut |inner| inner.terms().into_iter().for_each(&mut note_old));
    }
    drop_idle_start_values(&mut statements);
    drop_first_choices(&mut statements, &mut seen, temporaries);
    hoist_assumptions(&mut program.precondition, &mut statements);
    program.body = sequence(statements, program.body.span);
    drop_unread(program, temporaries);
    number_loops(&mut program.body);
}

/// What a statement that only asserts, perhaps under conditions, claims; and where.
fn as_claim(statement: &Statement) -> Option<(Term, Span)> {
    match &statement.kind {
        StatementKind::Assert(Assertion {
            term,
            span,
            role: Role::Written,
        }) => Some((term.clone(), *span)),
        StatementKind::If {
            condition,
            then,
            otherwise,
        } if matches!(otherwise.kind, StatementKind::Skip) => {
            as_claim(then).map(|(claim, span)| (provided(condition, &claim), span))
        }
        _ => None,
    }
}

/// C sets a global variable to zero, though the first thing done with it may be to choose it.
fn drop_idle_start_values(statements: &mut Vec<Statement>) {
    let is_plain = |it: &&Statement| matches!(&it.kind, StatementKind::Assign(_, term) if term.as_num().is_some());
    for at in (0..statements.iter().take_while(is_plain).count()).rev() {
        let name = statements[at].target();
        let mut later = statements[at + 1..].iter();
        let next = later.find(|it| {
            !is_plain(it)
                && !matches!(&it.kind, StatementKind::Choose(other) if Some(other) != name)
        });
        if next.is_some_and(|it| matches!(it.kind, StatementKind::Choose(_))) {
            statements.remove(at);
        }
    }
}

/// A variable that is chosen before anything has touched it might as well be an input.
fn drop_first_choices(
    statements: &mut Vec<Statement>,
    seen: &mut Set<Name>,
    temporaries: &Set<Name>,
) {
    statements.retain_mut(|statement| {
        match &mut statement.kind {
            StatementKind::Choose(name) if !seen.contains(name) && !temporaries.contains(name) => {
                return false;
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                seen.extend(condition.free_variables());
                for branch in [then, otherwise] {
                    let mut inner = parts(branch);
                    drop_first_choices(&mut inner, seen, temporaries);
                    **branch = sequence(inner, branch.span);
                }
            }
            _ => statement.visit(&mut |inner| {
                seen.extend(inner.target().cloned());
                seen.extend(inner.terms().into_iter().flat_map(Term::free_variables));
            }),
        }
        true
    });
}

/// An assumption about inputs belongs to the precondition, unless something could fail before it.
fn hoist_assumptions(precondition: &mut Assertion, statements: &mut Vec<Statement>) {
    let mut conjuncts = precondition.term.conjuncts();
    let (mut changed, mut is_leading, mut hoisted) = (Vec::new(), true, Vec::new());
    statements.retain(|statement| match &statement.kind {
        StatementKind::Assume(claim)
            if is_leading && claim.role == Role::Written && !claim.term.mentions_any(&changed) =>
        {
            if conjuncts.is_empty() && hoisted.is_empty() {
                precondition.span = claim.span;
            }
            hoisted.extend(claim.term.conjuncts());
            false
        }
        _ => {
            changed.extend(statement.assigned());
            is_leading &= !statement.contains(|kind| {
                matches!(
                    kind,
                    StatementKind::Assert(_) | StatementKind::While(_) | StatementKind::Leave(_)
                )
            });
            true
        }
    });
    hoisted.append(&mut conjuncts);
    precondition.term = Term::conjunction(distinct(hoisted));
}

/// Takes out the assignments to temporaries that nothing reads.
fn drop_unread(program: &mut Program, temporaries: &Set<Name>) {
    let mut terms = program.terms();
    for each in program.loops() {
        terms.extend(
            each.given
                .iter()
                .chain(each.variant.iter().flat_map(|variant| &variant.terms)),
        );
    }
    let read: Set<Name> = terms.into_iter().flat_map(Term::free_variables).collect();
    let is_idle = |statement: &Statement| {
        statement
            .target()
            .is_some_and(|name| temporaries.contains(name) && !read.contains(name))
    };
    program.body.edit(&mut |statement| {
        if matches!(statement.kind, StatementKind::Sequence(_)) {
            let mut kept = parts(statement);
            kept.retain(|part| !is_idle(part));
            *statement = sequence(kept, statement.span);
        }
    });
}

/// Loops are numbered as they are met, and some are then dropped or moved.
fn number_loops(body: &mut Statement) {
    let order: Vec<usize> = body.loops().iter().map(|each| each.index).collect();
    let renumber = |index: &mut usize| {
        *index = order
            .iter()
            .position(|found| found == index)
            .unwrap_or(*index)
    };
    body.edit(&mut |statement| match &mut statement.kind {
        StatementKind::While(each) => renumber(&mut each.index),
        StatementKind::Labelled(Label::Break(index) | Label::Continue(index), _)
        | StatementKind::Leave(Label::Break(index) | Label::Continue(index)) => renumber(index),
        _ => {}
    });
}
