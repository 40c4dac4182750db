//! The one walk backwards through statements. Its users differ in what they carry up, and in what
//! they make of loops.

use crate::prelude::*;
use crate::program::{Assertion, Label, Loop, Statement, StatementKind};
use crate::term::{Name, Term};

/// What must hold on arriving at each enclosing label, the nearest last.
pub(crate) type Exits<C> = [(Label, C)];

/// A statement that is about to be passed, with what must hold below it.
pub(crate) enum Passage<'s, C> {
    Assignment(&'s Name, &'s Term, C),
    Choice(&'s Name, C),
    Assertion(&'s Assertion, C),
    Assumption(&'s Assertion, C),
    /// With what must hold at the top of each branch.
    Conditional(&'s Term, [C; 2]),
    /// With the locals, and what must hold at the top of the body.
    Block(&'s [Name], C),
    /// With what must hold at the label, unless the walk was given nothing for it.
    Jump(Label, Option<C>),
}

pub(crate) trait Backward {
    /// What must hold at a point.
    type Condition: Clone;
    type Error;

    /// What must hold above a statement that is neither a sequence nor a loop.
    fn pass(
        &mut self,
        statement: &Statement,
        passage: Passage<Self::Condition>,
    ) -> Result<Self::Condition, Self::Error>;

    fn while_loop(
        &mut self,
        statement: &Statement,
        each: &Loop,
        below: Self::Condition,
        exits: &Exits<Self::Condition>,
    ) -> Result<Self::Condition, Self::Error>;

    /// What must hold above any statement. A user that watches them all wraps [`walk`] here.
    fn statement(
        &mut self,
        statement: &Statement,
        below: Self::Condition,
        exits: &Exits<Self::Condition>,
    ) -> Result<Self::Condition, Self::Error> {
        walk(self, statement, below, exits)
    }

    fn sequence(
        &mut self,
        parts: &[Statement],
        below: Self::Condition,
        exits: &Exits<Self::Condition>,
    ) -> Result<Self::Condition, Self::Error> {
        (parts.iter().rev()).try_fold(below, |below, part| self.statement(part, below, exits))
    }

    fn branches(
        &mut self,
        [then, otherwise]: [&Statement; 2],
        below: Self::Condition,
        exits: &Exits<Self::Condition>,
    ) -> Result<[Self::Condition; 2], Self::Error> {
        let first = self.statement(then, below.clone(), exits)?;
        Ok([first, self.statement(otherwise, below, exits)?])
    }
}

/// Takes the statement apart, and hands its pieces to the user.
pub(crate) fn walk<B: Backward + ?Sized>(
    user: &mut B,
    statement: &Statement,
    below: B::Condition,
    exits: &Exits<B::Condition>,
) -> Result<B::Condition, B::Error> {
    let passage = match &statement.kind {
        StatementKind::Skip => return Ok(below),
        StatementKind::Sequence(parts) => return user.sequence(parts, below, exits),
        StatementKind::While(each) => return user.while_loop(statement, each, below, exits),
        StatementKind::Labelled(label, body) => {
            let mut exits = Vec::from(exits);
            exits.push((*label, below.clone()));
            return user.statement(body, below, &exits);
        }
        StatementKind::Assign(name, value) => Passage::Assignment(name, value, below),
        StatementKind::Choose(name) => Passage::Choice(name, below),
        StatementKind::Assert(assertion) => Passage::Assertion(assertion, below),
        StatementKind::Assume(assumption) => Passage::Assumption(assumption, below),
        StatementKind::If {
            condition,
            then,
            otherwise,
        } => Passage::Conditional(condition, user.branches([then, otherwise], below, exits)?),
        StatementKind::Block { locals, body } => {
            Passage::Block(locals, user.statement(body, below, exits)?)
        }
        StatementKind::Leave(label) => {
            let exit = exits.iter().rfind(|(known, _)| known == label);
            Passage::Jump(*label, exit.map(|(_, there)| there.clone()))
        }
    };
    user.pass(statement, passage)
}

/// Whether some jump in the loop's body goes to a label outside that body.
pub(crate) fn is_left_early(each: &Loop) -> bool {
    let mut inner = Vec::new();
    let mut is_left = false;
    each.body.visit(&mut |statement| {
        if let StatementKind::Labelled(label, _) = &statement.kind {
            inner.push(*label);
        }
        is_left |= matches!(&statement.kind, StatementKind::Leave(to) if !inner.contains(to));
    });
    is_left
}

impl Label {
    /// The statement that jumps to it, in the plain notation.
    pub fn keyword(self) -> &'static str {
        match self {
            Label::Break(_) | Label::Other(_) => "BREAK",
            Label::Continue(_) => "CONTINUE",
            Label::Return => "RETURN",
        }
    }
}
