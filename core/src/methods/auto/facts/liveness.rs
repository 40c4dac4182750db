//! Which variables can matter at each loop head.

use crate::prelude::*;
use crate::program::{Label, Program, Statement, StatementKind};
use crate::term::{Name, Term};

/// The most variables of one statement that count as neighbours, since their pairs are listed.
const MOST_NEIGHBOURS: usize = 32;

/// For each loop by index, the variables whose values at its head may still be read.
pub(super) fn live_variables(program: &Program) -> Vec<Set<Name>> {
    let mut heads = vec![Set::new(); program.loops().len()];
    let mut live = program
        .postcondition
        .term
        .free_variables()
        .into_iter()
        .collect();
    go_back(&program.body, &mut live, &Map::new(), Some(&mut heads));
    heads
}

/// Turns what is live after the statement into what is live before it. `labels` has what is live
/// where each jump lands.
fn go_back(
    statement: &Statement,
    live: &mut Set<Name>,
    labels: &Map<Label, Set<Name>>,
    mut heads: Option<&mut [Set<Name>]>,
) {
    match &statement.kind {
        StatementKind::Assign(name, _) | StatementKind::Choose(name) => {
            live.remove(name);
        }
        StatementKind::Sequence(parts) => {
            for part in parts.iter().rev() {
                go_back(part, live, labels, heads.as_deref_mut());
            }
        }
        StatementKind::If {
            then, otherwise, ..
        } => {
            let mut other = live.clone();
            go_back(then, live, labels, heads.as_deref_mut());
            go_back(otherwise, &mut other, labels, heads.as_deref_mut());
            live.extend(other);
        }
        StatementKind::Block { locals, body } => {
            go_back(body, live, labels, heads.as_deref_mut());
            live.retain(|name| !locals.contains(name));
        }
        StatementKind::While(each) => {
            let mut read_first = Set::new();
            go_back(&each.body, &mut read_first, labels, None);
            live.extend(read_first);
            live.extend(each.given.iter().flat_map(Term::free_variables));
        }
        StatementKind::Labelled(label, body) => {
            let mut labels = labels.clone();
            labels.insert(*label, live.clone());
            go_back(body, live, &labels, heads.as_deref_mut());
        }
        StatementKind::Leave(label) => *live = labels.get(label).cloned().unwrap_or_default(),
        StatementKind::Skip | StatementKind::Assert(_) | StatementKind::Assume(_) => {}
    }
    live.extend(statement.terms().into_iter().flat_map(Term::free_variables));
    if let (StatementKind::While(each), Some(heads)) = (&statement.kind, heads) {
        heads[each.index] = live.clone();
        go_back(&each.body, &mut live.clone(), labels, Some(heads));
    }
}

/// For each variable, those that share an assignment or a conjunct of an assertion with it.
pub(super) fn neighbours(program: &Program) -> Map<Name, Set<Name>> {
    let mut groups: Vec<Vec<Name>> = Vec::new();
    for assertion in [&program.precondition, &program.postcondition] {
        groups.extend(assertion.term.conjuncts().iter().map(Term::free_variables));
    }
    program.body.visit(&mut |statement| {
        let mut group: Vec<Name> = statement
            .terms()
            .into_iter()
            .flat_map(Term::free_variables)
            .collect();
        if let StatementKind::Assign(name, _) = &statement.kind {
            group.push(name.clone());
        }
        groups.push(group);
    });
    let mut neighbours: Map<Name, Set<Name>> = Map::new();
    for group in groups {
        let mut group = distinct(group);
        group.truncate(MOST_NEIGHBOURS);
        for name in &group {
            neighbours
                .entry(name.clone())
                .or_default()
                .extend(group.iter().cloned());
        }
    }
    neighbours
}
