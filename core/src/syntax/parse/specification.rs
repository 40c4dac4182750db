//! `requires`, `ensures`, `invariant` and `assert` clauses.

use super::clause::{Clause, ClauseForm, Clauses};
use super::{Context, Parsed, Parser};
use crate::syntax::problem::{Place, Reported};
use crate::syntax::token::{Cue, Kind};
use crate::syntax::tree::{Assertion, Expr, Form};
use crate::term::Op;

impl Parser<'_> {
    pub(super) fn starts_specification(&self, cue: Cue) -> bool {
        self.cue(0) == Some(cue) && !self.starts_any_assignment(0)
    }

    /// `requires A` and its like.
    pub(super) fn specification(&mut self) -> Parsed<Assertion<Expr>> {
        let start = self.take();
        self.eat(Kind::Colon);
        let claim = if self.is(Kind::LeftBrace) {
            self.assertion()?.claim
        } else {
            self.open_ended(Context::Statement)
        };
        let place = self.since(start);
        self.eat(Kind::Semicolon);
        Ok(Assertion { claim, place })
    }

    pub(super) fn specification_clause(&mut self, cue: Cue, clauses: &mut Clauses) -> Parsed<()> {
        let assertion = self.specification()?;
        let slot = match (cue, &mut clauses.list[..]) {
            (Cue::Requires, _) if clauses.has_code => {
                let message = "A precondition must come before the first statement.";
                return Err(self.problems.error(assertion.place, message));
            }
            (Cue::Requires, _) => &mut clauses.requires,
            (Cue::Ensures, _) => &mut clauses.ensures,
            (
                _,
                [
                    ..,
                    Clause {
                        form: ClauseForm::Loop(enclosing),
                        ..
                    },
                    Clause {
                        form: ClauseForm::Begin | ClauseForm::OpenBrace,
                        ..
                    },
                ],
            ) => &mut enclosing.head.invariant,
            _ => &mut clauses.waiting,
        };
        self.conjoin(slot, assertion)
    }

    pub(super) fn conjoin(
        &mut self,
        slot: &mut Option<Assertion<Expr>>,
        more: Assertion<Expr>,
    ) -> Parsed<()> {
        *slot = Some(match slot.take() {
            None => more,
            Some(earlier) => Assertion {
                claim: self.within_limit(conjunction(earlier.claim, more.claim))?,
                place: earlier.place.to(more.place),
            },
        });
        Ok(())
    }

    pub(super) fn stray_invariant(&mut self, place: Place) -> Reported {
        let message = "An invariant belongs directly before or after the head of its loop.";
        self.problems.error(place, message)
    }
}

/// Joins to the right, as one assertion with `/\` between the two would be read.
fn conjunction(left: Expr, right: Expr) -> Expr {
    let place = left.place.to(right.place);
    let form = match *left.form {
        Form::Binary(Op::And, first, rest) => {
            Form::Binary(Op::And, first, conjunction(rest, right))
        }
        form => Form::Binary(Op::And, Expr::new(form, left.place), right),
    };
    Expr::new(form, place)
}
