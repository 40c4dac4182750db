//! Dijkstra's guarded commands: `do B -> S [] C -> T od` and `if B -> S [] C -> T fi`.

use super::braces::Contents;
use super::clause::{Clause, ClauseForm};
use super::{Context, Parsed, Parser};
use crate::notation::Level;
use crate::syntax::token::{Cue, Keyword, Kind};
use crate::syntax::tree::Control;
use crate::term::Op;

impl ClauseForm {
    pub(super) fn opens_guards(&self) -> bool {
        match self {
            ClauseForm::Loop(clause) => matches!(clause.head.control, Control::Guarded),
            other => matches!(other, ClauseForm::Choice),
        }
    }
}

impl Parser<'_> {
    /// The `do`, the `if` or a guard, if one is next.
    pub(super) fn guarded_clause(&mut self, last: Option<&Clause>) -> Parsed<Option<ClauseForm>> {
        let separator = self.box_length();
        if separator > 0
            || last.is_some_and(|last| last.form.opens_guards() && self.follows_head(last))
        {
            self.at += separator;
            let guard = self.within(Context::Enclosed, |parser| parser.operators(Level::Or))?;
            self.expect(Kind::Operator(Op::Implies), "`->` after the guard")?;
            return Ok(Some(ClauseForm::Arm(guard)));
        }
        let is_annotated = matches!(self.cue(1), Some(Cue::Invariant | Cue::Variant))
            || self
                .group(1)
                .is_some_and(|group| group.contents != Contents::Statements);
        if self.is_keyword(Keyword::Do) && (is_annotated || self.is_guard_ahead(1)) {
            return self.loop_head().map(Some);
        }
        if self.is_keyword(Keyword::If) && self.is_guard_ahead(1) {
            let start = self.at;
            self.take();
            if !self.is_ahead(Keyword::Then) {
                return Ok(Some(ClauseForm::Choice));
            }
            self.at = start;
        }
        Ok(None)
    }

    /// After an error in the first guard, the head is still the last clause.
    fn follows_head(&self, head: &Clause) -> bool {
        self.previous().place.end == head.place.end
    }

    /// How many tokens the sign between two guarded commands takes, if it is next.
    pub(super) fn box_length(&self) -> usize {
        match (self.kind(0), self.kind(1)) {
            (Kind::LeftSquare, Kind::RightSquare) => 2,
            (Kind::Box, _) => 1,
            (Kind::Bar, _) => usize::from(self.is_guard_ahead(1)),
            _ => 0,
        }
    }

    /// Whether an arrow comes before any statement does.
    fn is_guard_ahead(&self, mut ahead: usize) -> bool {
        use Keyword::*;
        loop {
            match self.kind(ahead) {
                Kind::Operator(Op::Implies) => return true,
                Kind::Keyword(Do | Then | While | If | Begin | End | Skip) => return false,
                Kind::Semicolon | Kind::Becomes | Kind::LeftBrace | Kind::Bar | Kind::EndOfText => {
                    return false;
                }
                _ => ahead += 1,
            }
        }
    }
}
