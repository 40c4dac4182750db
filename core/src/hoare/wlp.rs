//! The weakest liberal precondition.

use crate::prelude::*;
use crate::program::{Label, Statement, StatementKind};
use crate::term::{Name, Op, Term};

/// WLP(S, Q), with each loop's invariant taken from `invariants` by its index.
pub(crate) fn wlp(statement: &Statement, post: &Term, invariants: &[Term]) -> Term {
    within(&[], statement, post, invariants)
}

/// `exits` holds what must be true on arriving at each enclosing label, the nearest last.
fn within(
    exits: &[(Label, Term)],
    statement: &Statement,
    post: &Term,
    invariants: &[Term],
) -> Term {
    let wlp = |statement, post: &Term, invariants| within(exits, statement, post, invariants);
    let implies = |premise, conclusion| Term::binary(Op::Implies, premise, conclusion);
    let and = |left, right| Term::binary(Op::And, left, right);
    match &statement.kind {
        StatementKind::Skip => post.clone(),
        StatementKind::Assign(name, value) => post.assign(name, value),
        StatementKind::Sequence(parts) => parts
            .iter()
            .rev()
            .fold(post.clone(), |post, part| wlp(part, &post, invariants)),
        StatementKind::If {
            condition,
            then,
            otherwise,
        } => and(
            implies(condition.clone(), wlp(then, post, invariants)),
            implies(
                Term::not(condition.clone()),
                wlp(otherwise, post, invariants),
            ),
        ),
        StatementKind::Block { locals, body } => for_all(locals, wlp(body, post, invariants)),
        StatementKind::Assert(assertion) => and(assertion.term.clone(), post.clone()),
        StatementKind::Assume(assumption) => assumption.term.implies(post),
        StatementKind::Choose(name) => for_all(core::slice::from_ref(name), post.clone()),
        StatementKind::Labelled(label, body) => {
            let exits = [exits, &[(*label, post.clone())]].concat();
            within(&exits, body, post, invariants)
        }
        StatementKind::Leave(label) => {
            let exit = exits.iter().rfind(|(known, _)| known == label);
            exit.map_or(Term::truth(true), |(_, post)| post.clone())
        }
        StatementKind::While(each) => {
            let invariant = &invariants[each.index];
            let when = |guard| and(guard, invariant.clone());
            let kept = implies(
                when(each.guard.clone()),
                wlp(&each.body, invariant, invariants),
            );
            let enough = implies(when(Term::not(each.guard.clone())), post.clone());
            // Without the quantifier these two would speak of the first iteration only.
            and(
                invariant.clone(),
                for_all(&each.body.assigned(), and(kept, enough)),
            )
        }
    }
}

/// Quantifies over those of the names that occur.
pub(crate) fn for_all(names: &[Name], body: Term) -> Term {
    let free: Set<Name> = body.free_variables().into_iter().collect();
    let occurring = names.iter().rev().filter(|name| free.contains(name));
    occurring.fold(body, |body, name| Term::all(name, &body))
}
