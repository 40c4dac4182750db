//! The statements that start with a word which is no keyword: jumps, `assume`, `swap` and `until`.

use super::clause::ClauseForm;
use super::{Context, Parsed, Parser};
use crate::syntax::token::{Cue, Kind};
use crate::syntax::tree::{Expr, Statement, StatementForm};
use crate::term::Op;

impl Parser<'_> {
    pub(super) fn worded(&mut self, cue: Cue) -> Parsed<Statement<Expr>> {
        let start = self.place();
        if cue == Cue::Assume {
            let assumption = self.specification()?;
            // The separator is left for the caller.
            self.at -= usize::from(self.previous().kind == Kind::Semicolon);
            return Ok(Statement::new(
                StatementForm::Assume(assumption),
                self.since(start),
            ));
        }
        let is_exit = self.text(0).eq_ignore_ascii_case("exit");
        self.take();
        let form = match cue {
            Cue::Swap => StatementForm::Assign(self.swap()?),
            Cue::Return => StatementForm::Return(
                self.has_operand()
                    .then(|| self.open_ended(Context::Statement)),
            ),
            Cue::Continue => StatementForm::Continue,
            _ if is_exit && self.text(0).eq_ignore_ascii_case("when") => {
                self.take();
                let condition = self.open_ended(Context::Guard);
                leave_if(condition)
            }
            _ if is_exit => {
                let message = "Languages differ on what `exit` leaves. Write BREAK for the loop, or RETURN for the program.";
                return Err(self.problems.error(start, message));
            }
            _ => StatementForm::Break,
        };
        Ok(Statement::new(form, self.since(start)))
    }

    fn has_operand(&self) -> bool {
        let is_signed = matches!(self.kind(0), Kind::Operator(Op::Monus) | Kind::LeftSquare);
        let is_closer = matches!(
            self.cue(0),
            Some(Cue::EndLoop | Cue::EndIf | Cue::Until | Cue::ElseIf)
        );
        (self.starts_operand(0) || is_signed)
            && !self.starts_line(0)
            && !is_closer
            && self.box_length() == 0
    }

    /// `until B` closes a loop, whose body it ends with `IF B THEN BREAK`.
    pub(super) fn until(&mut self) -> ClauseForm {
        let start = self.take();
        let condition = self.open_ended(Context::Statement);
        ClauseForm::Until(Statement::new(leave_if(condition), self.since(start)))
    }
}

fn leave_if(condition: Expr) -> StatementForm<Expr> {
    StatementForm::If {
        then: Statement::new(StatementForm::Break, condition.place),
        condition,
        otherwise: None,
    }
}
