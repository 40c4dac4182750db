//! Verdicts on statements. A statement holds just when `{ True } SKIP { statement }` does.

use super::{Thoroughness, refute};
use crate::budget::Budget;
use crate::eval::State;
use crate::program::{Assertion, Program, Span, Statement, StatementKind};
use crate::prover::{Answer, Effort, Prover, Technique};
use crate::term::{Definitions, Term};

pub(crate) enum Theorem {
    Proved(Technique),
    /// The statement has been evaluated to `False` in this state, the smallest found.
    Refuted(State),
    Unknown,
}

pub(crate) fn theorem(
    statement: &Term,
    definitions: &Definitions,
    prover: &Prover,
    budget: &Budget,
) -> Theorem {
    let program = Program::of_statement(statement, definitions);
    let refuted = |thoroughness, steps| {
        let run = refute(&program, prover, thoroughness, &budget.share(steps))?;
        Some(Theorem::Refuted(run.start().inputs.clone()))
    };
    if let Some(verdict) = refuted(Thoroughness::Glance, budget.left() / 8) {
        return verdict;
    }
    match prover.prove(
        &[],
        statement,
        Effort::Full,
        &budget.share(budget.left() / 4 * 3),
    ) {
        Answer::Valid(technique) => Theorem::Proved(technique),
        _ => refuted(Thoroughness::Search, budget.left()).unwrap_or(Theorem::Unknown),
    }
}

impl Program {
    fn of_statement(statement: &Term, definitions: &Definitions) -> Program {
        let assertion = |term| Assertion {
            term,
            span: Span::default(),
        };
        Program {
            precondition: assertion(Term::truth(true)),
            body: Statement {
                kind: StatementKind::Skip,
                span: Span::default(),
            },
            postcondition: assertion(statement.clone()),
            definitions: definitions.clone(),
            origins: Default::default(),
        }
    }
}
