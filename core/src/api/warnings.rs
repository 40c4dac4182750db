//! Programs that read well but probably do not say what was meant.

use crate::budget::Budget;
use crate::foreign;
use crate::hoare::is_left_early;
use crate::prelude::*;
use crate::program::{Loop, Program, StatementKind};
use crate::prover::{Effort, Prover};
use crate::report::{Diagnostic, Language, Severity};
use crate::term::{Name, Term};

const STEPS_FOR_PRECONDITION: u64 = 20_000;

pub(super) fn warnings(program: &Program, prover: &Prover) -> Vec<Diagnostic> {
    let mut warnings = Vec::from_iter(impossible_precondition(program, prover));
    warnings.extend(program.loops().into_iter().filter_map(endless_loop));
    warnings.extend(strangers_in_invariants(program));
    warnings
}

/// A text that the plain notation reads may be a program in another language too.
pub(super) fn other_language(source: &str) -> Option<Diagnostic> {
    let language = Some(foreign::detect(source)).filter(|language| *language != Language::Imp)?;
    foreign::read(source, language, None).ok()?;
    let message = format!(
        "This looks like {0}, but it is read in the plain notation, whose numbers, division and loops may differ from {0}'s.",
        language.name()
    );
    Some(Diagnostic {
        severity: Severity::Warning,
        language: Some(language),
        ..Diagnostic::about_whole(message)
    })
}

fn impossible_precondition(program: &Program, prover: &Prover) -> Option<Diagnostic> {
    let conjuncts = program.precondition.term.conjuncts();
    let budget = Budget::new(STEPS_FOR_PRECONDITION);
    let is_impossible = !conjuncts.is_empty()
        && prover.proves(&conjuncts, &Term::truth(false), Effort::Algebra, &budget);
    let message =
        "No inputs satisfy this precondition, so any postcondition at all can be proved from it.";
    is_impossible
        .then(|| Diagnostic::new(Severity::Warning, program.precondition.span, message.into()))
}

/// A forgotten increment makes any postcondition provable, since a triple speaks of runs that end.
fn endless_loop(each: &Loop) -> Option<Diagnostic> {
    let (tested, assigned) = (each.guard.free_variables(), each.body.assigned());
    if tested.is_empty() || is_left_early(each) || tested.iter().any(|name| assigned.contains(name))
    {
        return None;
    }
    let names: Vec<String> = tested
        .iter()
        .take(4)
        .map(|name| format!("`{name}`"))
        .collect();
    let message = format!(
        "Nothing in the body changes {}, so once entered this loop never ends. A proof says nothing about such runs.",
        names.join(" or ")
    );
    Some(Diagnostic::new(Severity::Warning, each.head, message))
}

fn strangers_in_invariants(program: &Program) -> Vec<Diagnostic> {
    let loops = program.loops();
    let written: Vec<_> = loops
        .iter()
        .filter_map(|each| each.invariant.as_ref())
        .collect();
    if written.is_empty() {
        return Vec::new();
    }
    let mut bare = program.clone();
    bare.body.edit(&mut |statement| {
        if let StatementKind::While(each) = &mut statement.kind {
            each.invariant = None;
        }
    });
    let known: Set<Name> = bare.names().into_iter().collect();
    let warn = |invariant: &crate::program::Assertion| {
        let name = invariant
            .term
            .free_variables()
            .into_iter()
            .find(|name| !known.contains(name))?;
        let message = format!(
            "`{name}` occurs only in an invariant, so it may hold any value. Is it misspelt?"
        );
        Some(Diagnostic::new(Severity::Warning, invariant.span, message))
    };
    written.into_iter().filter_map(warn).collect()
}
