//! Verdicts on statements. A statement holds just when `{ True } SKIP { statement }` does.

use super::proof::validate;
use super::{Refuted, Thoroughness, Valid, refute};
use crate::budget::Budget;
use crate::program::{Assertion, Program, Span, Statement, StatementKind};
use crate::prover::Prover;
use crate::term::{Definitions, Numbers, Op, Term};

pub(crate) enum Theorem {
    Proved(Valid),
    /// In the smallest state found.
    Refuted(Refuted),
    Unknown,
}

pub(crate) fn theorem(statement: &Term, prover: &Prover, budget: &Budget) -> Theorem {
    let program = skipping_to(statement, prover.definitions());
    let refuted = |thoroughness, steps| {
        refute(&program, prover, thoroughness, &budget.share(steps)).map(Theorem::Refuted)
    };
    if let Some(verdict) = refuted(Thoroughness::Glance, budget.left() / 8) {
        return verdict;
    }
    match validate(statement, prover, &budget.share(budget.left() / 4 * 3)) {
        Some(valid) => Theorem::Proved(valid),
        None => refuted(Thoroughness::Search, budget.left()).unwrap_or(Theorem::Unknown),
    }
}

fn skipping_to(statement: &Term, definitions: &Definitions) -> Program {
    let assertion = |term| Assertion::written(term, Span::default());
    let is_over_naturals = statement.is_over_naturals();
    Program {
        precondition: assertion(Term::truth(true)),
        body: Statement {
            kind: StatementKind::Skip,
            span: Span::default(),
        },
        postcondition: assertion(statement.clone()),
        definitions: definitions.clone(),
        origins: Default::default(),
        remainder: Op::Mod,
        numbers: if is_over_naturals {
            Numbers::Naturals
        } else {
            Numbers::Integers
        },
    }
}
