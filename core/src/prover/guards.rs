//! What is known at each place in a definition's body.

use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use crate::term::{Aggregate, Definition, Head, Name, Op, Sort, Term};

/// At which indices the entries of a table count as being reached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tables {
    Everywhere,
    InRange,
}

/// The subterms that pass the test, each with the conditions under which evaluation reaches it.
/// Under a binder, a new variable stands for the bound one.
pub(super) fn guarded(
    definition: &Definition,
    test: &dyn Fn(&Term) -> bool,
    tables: Tables,
    budget: &Budget,
) -> Result<Vec<(Term, Vec<Term>)>, Exhausted> {
    let mut taken = definition.parameters.clone();
    let mut fresh = |hint: &Name| {
        taken.push(hint.variant(|name| taken.contains(name)));
        Term::var(&taken[taken.len() - 1])
    };
    let mut found = Vec::new();
    let mut pending = vec![(definition.body.clone(), Vec::new())];
    while let Some((term, guards)) = pending.pop() {
        if !term.contains(test) {
            continue;
        }
        budget.spend(term.size().min(1_000) + guards.len() as u64)?;
        for (position, part) in term.args().iter().enumerate() {
            let bound = term.head().binder(position).map(|hint| match term.head() {
                Head::Fold(..) | Head::Table(_) => fresh(&hint.with_sort(Sort::Int)),
                _ => fresh(hint),
            });
            let guard = guard(&term, position, bound.as_ref(), tables);
            let part = bound.map_or(part.clone(), |variable| part.open(&variable));
            pending.push((part, guards.iter().cloned().chain(guard).collect()));
        }
        if test(&term) {
            found.push((term, guards));
        }
    }
    Ok(found)
}

/// What holds whenever the argument at this position is evaluated.
fn guard(term: &Term, position: usize, bound: Option<&Term>, tables: Tables) -> Option<Term> {
    let subject = term.args()[0].clone();
    Some(match (term.head(), position, bound) {
        (Head::If | Head::Op(Op::And | Op::Implies), 1, _) => subject,
        (Head::If, 2, _) | (Head::Op(Op::Or), 1, _) => subject.negated(),
        (Head::Case(_), 1, _) => Term::binary(Op::Le, subject, Term::zero()),
        (Head::Case(_), _, Some(predecessor)) => subject.equals(&Term::succ(predecessor.clone())),
        (Head::Fold(aggregate, _), _, Some(index)) => {
            let in_range = index.within(subject.clone(), term.args()[1].clone());
            match aggregate {
                Aggregate::Sum | Aggregate::Product => in_range,
                Aggregate::Max | Aggregate::Min => {
                    Term::binary(Op::Or, in_range, index.equals(&subject))
                }
            }
        }
        (Head::Table(_), _, Some(index)) if tables == Tables::InRange => {
            index.within(Term::zero(), subject)
        }
        _ => return None,
    })
}
