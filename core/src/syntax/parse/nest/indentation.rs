//! Indentation groups nothing outside pseudocode, but where it contradicts the grouping, the
//! writer is told.

use super::{Nest, Statement};
use crate::prelude::*;
use crate::syntax::parse::Parsed;
use crate::syntax::parse::clause::{Clause, ClauseForm};
use crate::syntax::problem::Place;
use crate::syntax::scan::Layout;

impl Nest<'_> {
    /// A body of one statement. It is an error if the layout says that there are more.
    pub(super) fn lone_statement(&mut self, head: Layout) -> Parsed<Vec<Statement>> {
        let (start, first) = (self.rest[0].place, self.rest[0].layout);
        let mut statements = Vec::new();
        self.statement(&mut statements)?;
        let end = self.last;
        while let Some(waiting) = self.next_statement()
            && continues_body(head, first, self.rest[waiting].layout)
        {
            statements.extend(self.sequence(self.index() + waiting, None)?);
            self.statement(&mut statements)?;
        }
        if self.last == end {
            self.warn_if_attached(head);
        } else if !self.is_pseudocode {
            self.refuse_ungrouped(start.to(self.last));
        }
        Ok(statements)
    }

    #[cold]
    fn refuse_ungrouped(&mut self, place: Place) {
        let message = "Only the first of these statements is inside the loop or branch: \
            indentation does not group them. Put BEGIN and END around the body.";
        let fix = format!("BEGIN {} END", place.of(self.source));
        self.problems.fixable(place, message, fix);
    }

    /// The statement after a body of one may be laid out as if it were inside.
    fn warn_if_attached(&mut self, head: Layout) {
        let Some(next) = self.next_statement().map(|waiting| &self.rest[waiting]) else {
            return;
        };
        let message = if next.layout.starts_line && next.layout.column > head.column {
            "This statement is indented, but it is not inside the loop or branch \
            above it. If it should be, put BEGIN and END around the body."
        } else if head.starts_line && next.layout.line == head.line {
            "This statement is on the line of a loop or branch, but it is not \
            inside it. If it should be, put BEGIN and END around the body."
        } else {
            return;
        };
        self.problems.warning(next.place, message, None);
    }

    /// How many clauses come before the next statement of this sequence, if there is one.
    fn next_statement(&self) -> Option<usize> {
        let is_filler = |clause: &Clause| {
            matches!(
                clause.form,
                ClauseForm::Separator | ClauseForm::Assertion(_)
            )
        };
        let waiting = self.rest.iter().position(|clause| !is_filler(clause))?;
        let ends = matches!(
            self.rest[waiting].form,
            ClauseForm::Else | ClauseForm::Arm(_) | ClauseForm::Close(_) | ClauseForm::Until(_)
        );
        (!ends).then_some(waiting)
    }

    /// The head's indent, if a body that runs to a closing word starts to the right of it.
    pub(super) fn margin(&self, head: Layout) -> Option<u32> {
        let first = self.rest.front()?.layout;
        (first.starts_line && first.column > head.indent).then_some(head.indent)
    }

    /// One `END` too many would otherwise draw the statements before it into a loop, unseen.
    pub(super) fn warn_if_outdented(&mut self, margin: u32) {
        if let Some(next) = self.rest.front()
            && next.layout.starts_line
            && next.layout.column <= margin
        {
            let message = "This statement is not indented, but it is inside the loop or branch \
                above it, which runs to its closing word.";
            self.problems.warning(next.place, message, None);
        }
    }
}

/// Whether `next` is laid out as part of the body that starts with `first`.
fn continues_body(head: Layout, first: Layout, next: Layout) -> bool {
    let follows_first = if next.starts_line {
        next.column >= first.column
    } else {
        first.starts_line && next.line == first.line
    };
    follows_first && first.column > head.indent
}
