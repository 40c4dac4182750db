//! What total correctness adds to a solution.

use crate::prelude::*;
use crate::program::{Loop, Program, Span, StatementKind, Variant};
use crate::report::{Counterexample, Text};
use crate::term::{Name, Term};

/// What `total` adds to a solution.
#[derive(Default)]
pub(super) struct Total {
    /// By loop index, if the program ends.
    pub variants: Vec<Vec<Term>>,
    /// Whether the solution's invariants are all that the variants need.
    pub is_supported: bool,
    /// A run that never ends: why, where, and its start.
    pub endless: Option<(Text, Span, Counterexample)>,
}

impl Total {
    /// The variants to write into the program, each with the head of its loop. One that is left out
    /// is found again when the text is checked.
    pub fn additions(&self, program: &Program) -> Vec<(Span, Vec<Term>)> {
        let pairs = program.loops().into_iter().zip(&self.variants);
        let is_new = |(each, variant): &(&Loop, &Vec<Term>)| {
            each.variant.is_none() && variant.iter().all(|term| can_be_written(each, term))
        };
        (pairs.filter(|pair| self.is_supported && is_new(pair)))
            .map(|(each, variant)| (each.head, variant.clone()))
            .collect()
    }
}

/// The program with these variants in its loops. They have no place in the source yet.
pub(super) fn with_variants(program: &Program, additions: &[(Span, Vec<Term>)]) -> Program {
    let mut program = program.clone();
    program.body.edit(&mut |statement| {
        if let StatementKind::While(each) = &mut statement.kind
            && let Some((_, terms)) = additions.iter().find(|(head, _)| *head == each.head)
        {
            let (terms, span) = (terms.clone(), Span::default());
            each.variant = Some(Variant { terms, span });
        }
    });
    program
}

pub(super) fn can_be_written(each: &Loop, term: &Term) -> bool {
    let is_visible = |name: &Name| each.visible.as_ref().is_none_or(|it| it.contains(name));
    term.free_variables().iter().all(is_visible)
}
