//! Branches, and the `IF` that each `ELSE` belongs to.

use super::{Nest, Statement};
use crate::prelude::*;
use crate::syntax::limits::NESTING;
use crate::syntax::parse::Parsed;
use crate::syntax::parse::clause::{Clause, ClauseForm};
use crate::syntax::parse::closers::continues_chain;
use crate::syntax::problem::Place;
use crate::syntax::scan::Layout;
use crate::syntax::tree::{Expr, StatementForm};

/// The enclosing `IF` that an `ELSE` could also belong to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Awaiting {
    Nothing,
    OpenIf,
    ClosedIf,
    /// No `IF`, but the next guard of guarded commands.
    Guard,
}

impl Nest<'_> {
    #[inline(never)]
    pub(super) fn conditional(
        &mut self,
        condition: Expr,
        start: Place,
        layout: Layout,
        closer: Option<usize>,
    ) -> Parsed<Statement> {
        let outer = self.awaiting;
        self.awaiting = match (closer, outer) {
            (Some(_), _) | (_, Awaiting::ClosedIf) => Awaiting::ClosedIf,
            _ => Awaiting::OpenIf,
        };
        let then = self.body(layout, closer)?;
        self.awaiting = outer;
        self.skip_separators();
        let mut otherwise = None;
        if let Some(ClauseForm::Else) = self.peek()
            && (closer.is_some() || self.claims_else(layout))
        {
            let is_chained = self
                .rest
                .get(1)
                .is_some_and(|next| continues_chain(&self.rest[0], next));
            let (place, layout) = (self.rest[0].place, self.rest[0].layout);
            self.take();
            if closer.is_some() {
                self.awaiting = Awaiting::Nothing;
            }
            let shares_closer = is_chained && !self.closers.contains_key(&self.index());
            let branch = match closer {
                Some(closer) if shares_closer => self.deeper(|nest| nest.chained(closer))?,
                _ => self.body(layout, closer)?,
            };
            self.awaiting = outer;
            otherwise = Some((place, branch));
        }
        let form = StatementForm::If {
            condition,
            then,
            otherwise,
        };
        Ok(Statement::new(form, start.to(self.last)))
    }

    /// The guarded commands before the clause at `end`.
    #[inline(never)]
    pub(super) fn guarded(&mut self, end: Option<usize>) -> Parsed<Statement> {
        let outer = core::mem::replace(&mut self.awaiting, Awaiting::Guard);
        let (mut arms, start) = (Vec::new(), self.last);
        while let Some(ClauseForm::Arm(_)) = self.peek()
            && let Some(Clause {
                form: ClauseForm::Arm(guard),
                place,
                ..
            }) = self.take()
        {
            if arms.len() == NESTING {
                return Err(self.too_deep());
            }
            let statements = self.deeper(|nest| nest.sequence(end.unwrap_or(nest.total), None))?;
            if statements.is_empty() {
                let message =
                    "A statement should follow this guard. For one that does nothing, write SKIP.";
                return Err(self.problems.error(place, message));
            }
            let place = statements[0].place.to(self.last);
            arms.push((guard, Statement::group(Vec::new(), statements, place)));
        }
        self.awaiting = outer;
        Ok(Statement::new(
            StatementForm::Guarded(arms),
            start.to(self.rest.front().map_or(self.last, |next| next.place)),
        ))
    }

    /// The `if` of an `else if` that ends where the whole chain does.
    #[inline(never)]
    fn chained(&mut self, closer: usize) -> Parsed<Statement> {
        let Some(Clause {
            form: ClauseForm::If(condition),
            place,
            layout,
        }) = self.take()
        else {
            return Err(self.problems.error(self.last, "An IF should follow here."));
        };
        self.conditional(condition, place, layout, Some(closer))
    }

    /// Whether the `ELSE` ahead belongs to the `IF` with this layout, which has no closing word.
    fn claims_else(&mut self, branch: Layout) -> bool {
        let next = &self.rest[0];
        let is_outdented = next.layout.starts_line && next.layout.indent < branch.indent;
        if is_outdented && self.awaiting == Awaiting::OpenIf {
            let message = "This ELSE belongs to the nearest IF, whatever its indentation. \
                To give it to an outer one, put the inner IF between BEGIN and END.";
            self.problems.warning(next.place, message, None);
        }
        !(is_outdented && self.awaiting == Awaiting::ClosedIf)
    }
}
