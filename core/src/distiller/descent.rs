//! Structural descent: what the size-change principle shows from `CASE`s alone.

use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use crate::size_change::{Change, Graph, always_descends};
use crate::term::{Definition, Definitions, Head, Name, Natural, Term};

/// Whether every endless chain of calls through one of the `watched` functions would shrink some
/// natural number for ever. Only `CASE` counts as shrinking.
pub(crate) fn descends(
    definitions: &Definitions,
    watched: &dyn Fn(&Name) -> bool,
    budget: &Budget,
) -> Result<bool, Exhausted> {
    let mut calls = Set::new();
    for caller in definitions.iter() {
        budget.spend(10 * caller.body.size())?;
        collect(caller, &caller.body, &mut Vec::new(), &mut calls);
    }
    always_descends(&calls, watched, budget)
}

/// The path holds what each variable was found to be: zero, or the successor of a newer one.
fn collect(caller: &Definition, term: &Term, path: &mut Vec<(Name, Term)>, calls: &mut Set<Graph>) {
    if let (Head::Case(_), [subject, zero, successor]) = term.view()
        && let Some(name) = subject.as_var()
    {
        let field = Term::var(&Name::new(&format!("#field{}", path.len())));
        let successor = successor.open(&field);
        for (pattern, branch) in [(Term::zero(), zero), (Term::succ(field), &successor)] {
            path.push((name.clone(), pattern));
            collect(caller, branch, path, calls);
            path.pop();
        }
        return;
    }
    if let Head::Call(callee) = term.head() {
        let mut arcs = Map::new();
        for (row, parameter) in caller.parameters.iter().enumerate() {
            for (column, arg) in term.args().iter().enumerate() {
                let change = change(&Term::var(parameter), arg, path);
                arcs.extend(change.map(|change| ((row, column), change)));
            }
        }
        calls.insert(Graph {
            caller: caller.name.clone(),
            callee: callee.clone(),
            arcs,
        });
    }
    for arg in term.args() {
        collect(caller, arg, path, calls);
    }
}

fn change(before: &Term, after: &Term, path: &[(Name, Term)]) -> Option<Change> {
    let (high, old_base) = height(before, path)?;
    let (low, new_base) = height(after, path)?;
    (low <= high && (new_base.is_none() || new_base == old_base)).then(|| {
        if low < high {
            Change::Strict
        } else {
            Change::Weak
        }
    })
}

/// The term as so many successors of a variable, or of zero.
fn height(term: &Term, path: &[(Name, Term)]) -> Option<(Natural, Option<Name>)> {
    match term.view() {
        (Head::Num(value), _) => Some((value.clone(), None)),
        (Head::Succ, [inner]) => {
            height(inner, path).map(|(count, base)| (count + Natural::ONE, base))
        }
        (Head::Var(name), _) => match path.iter().find(|(refined, _)| refined == name) {
            Some((_, pattern)) => height(pattern, path),
            None => Some((Natural::ZERO, Some(name.clone()))),
        },
        _ => None,
    }
}
