//! Programs as text that reads back.

use super::Page;
use super::layout::Printed;
use crate::prelude::*;
use crate::program::{Assertion, Label, Loop, Program, Role, Statement, StatementKind};
use crate::syntax::elaborate::OUT_OF_BOUNDS;
use crate::syntax::problem::Place;
use crate::syntax::scan::scan;
use crate::syntax::tree::{self, Control, Equation, LoopHead, StatementForm, Triple, Word};
use crate::term::{Head, Name, Numbers, Term};

/// The program in the plain notation, with every definition that it uses written out.
pub(crate) fn print_program(program: &Program) -> String {
    Page::of_triple(&triple_of(program, &[])).text(&scan(""))
}

/// The program as a tree to lay out. `invariants`, by loop, take the place of the written ones.
pub(in crate::syntax) fn triple_of(program: &Program, invariants: &[Term]) -> Triple<Term> {
    let statements = sequence(&program.body, invariants, &[]);
    // Without one, an assertion at the start would be read as the precondition.
    let precondition = &program.precondition;
    let is_needed = precondition.term.as_bool() != Some(true)
        || precondition.span.end > 0
        || statements
            .first()
            .is_some_and(tree::Statement::is_assertion);
    let equations = program.definitions.iter().map(|definition| {
        let origin = program.origins.get(&definition.name);
        let place = origin.map(|origin| Place::from(origin.span));
        Equation {
            function: Word {
                name: definition.name.clone(),
                place: place.unwrap_or_default(),
            },
            parameters: definition.parameters.iter().map(word).collect(),
            listed: false,
            body: definition.body.clone(),
        }
    });
    Triple {
        heading: (program.numbers == Numbers::Integers).then(Place::default),
        precondition: is_needed.then(|| assertion(precondition)),
        statements,
        postcondition: assertion(&program.postcondition),
        equations: equations.collect(),
    }
}

/// `step` is what a `CONTINUE` still has to do: the rest of a `for` loop's body.
fn sequence(
    statement: &Statement,
    invariants: &[Term],
    step: &[Statement],
) -> Vec<tree::Statement<Term>> {
    let inner = |statement| sequence(statement, invariants, step);
    let body = |body: &Statement, step| {
        tree::Statement::group(
            Vec::new(),
            sequence(body, invariants, step),
            body.span.into(),
        )
    };
    let mut statements = Vec::new();
    let form = match &statement.kind {
        StatementKind::Sequence(parts) => return parts.iter().flat_map(inner).collect(),
        StatementKind::Labelled(_, body) => return inner(body),
        // Reading brings these back.
        StatementKind::Assign(name, _) if name.as_old().is_some() => return Vec::new(),
        StatementKind::Assert(Assertion {
            role: Role::Demanded(fault),
            ..
        }) if **fault == *OUT_OF_BOUNDS => return Vec::new(),
        StatementKind::Skip => StatementForm::Skip,
        StatementKind::Choose(name) => StatementForm::Choose(word(name)),
        StatementKind::Assume(assumption) => StatementForm::Assume(assertion(assumption)),
        StatementKind::Leave(Label::Return) => StatementForm::Return(None),
        // The plain notation makes no other labels.
        StatementKind::Leave(Label::Break(_) | Label::Other(_)) => StatementForm::Break,
        StatementKind::Leave(Label::Continue(_)) => {
            statements.extend(step.iter().flat_map(inner));
            StatementForm::Continue
        }
        StatementKind::Assign(name, value) => {
            StatementForm::Assign(vec![(word(name), value.clone())])
        }
        StatementKind::Assert(written) => StatementForm::Assert(assertion(written)),
        StatementKind::If {
            condition,
            then,
            otherwise,
        } => StatementForm::If {
            condition: condition.clone(),
            then: body(then, step),
            otherwise: match otherwise.kind {
                StatementKind::Skip => None,
                _ => Some((Place::default(), body(otherwise, step))),
            },
        },
        StatementKind::Block { locals, body } => StatementForm::Block {
            locals: locals.iter().map(word).collect(),
            statements: inner(body),
        },
        StatementKind::While(repetition) => {
            let step = match &repetition.body.kind {
                StatementKind::Sequence(parts) => parts.get(1..).unwrap_or_default(),
                _ => &[],
            };
            StatementForm::Loop(
                loop_head(repetition, invariants),
                body(&repetition.body, step),
            )
        }
    };
    statements.push(tree::Statement::new(form, statement.span.into()));
    statements
}

#[inline(never)]
fn loop_head(repetition: &Loop, invariants: &[Term]) -> LoopHead<Term> {
    let written = repetition.invariant.as_ref().map(|written| &written.term);
    let place = repetition.head.into();
    let invariant = invariants.get(repetition.index).or(written).cloned();
    LoopHead {
        control: Control::While(repetition.guard.clone()),
        invariant: invariant.map(|claim| tree::Assertion { claim, place }),
        variant: repetition.variant.as_ref().map(|variant| tree::Variant {
            terms: variant.terms.clone(),
            place,
        }),
        place,
    }
}

fn assertion(assertion: &Assertion) -> tree::Assertion<Term> {
    tree::Assertion {
        claim: assertion.term.clone(),
        place: assertion.span.into(),
    }
}

impl Printed for Term {
    fn as_store(&self) -> Option<&[Term]> {
        (*self.head() == Head::Store).then(|| self.args())
    }

    fn is_variable(&self, name: &Name) -> bool {
        self.as_var() == Some(name)
    }
}

fn word(name: &Name) -> Word {
    Word {
        name: name.clone(),
        place: Place::default(),
    }
}
