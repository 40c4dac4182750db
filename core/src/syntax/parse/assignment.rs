//! Assignments in all their spellings.

use super::{Context, Parsed, Parser};
use crate::prelude::*;
use crate::syntax::limits::NESTING;
use crate::syntax::token::{Cue, Keyword, Kind};
use crate::syntax::tree::{Expr, Form, Statement, StatementForm, Word};
use crate::term::Op;

impl Parser<'_> {
    /// Whether an assignment starts at a token ahead that could be nothing else.
    pub(super) fn starts_assignment(&self, ahead: usize) -> bool {
        self.sign_after_targets(ahead)
            .is_some_and(|sign| match self.kind(sign) {
                Kind::Becomes | Kind::Update(_) => true,
                Kind::UpdateByOne(_) => !self.starts_line(sign),
                Kind::Operator(Op::Eq) => sign > ahead + 1 && self.starts_line(ahead),
                _ => false,
            })
    }

    /// The same, where `=` may assign.
    pub(super) fn starts_any_assignment(&self, ahead: usize) -> bool {
        self.starts_assignment(ahead)
            || self
                .sign_after_targets(ahead)
                .is_some_and(|sign| self.text(sign) == "=")
    }

    /// How far ahead the token after `x` or `x, y, z` is.
    fn sign_after_targets(&self, ahead: usize) -> Option<usize> {
        (ahead..ahead + 2 * NESTING)
            .step_by(2)
            .take_while(|&target| self.kind(target) == Kind::Name)
            .map(|target| target + 1)
            .find(|&next| self.kind(next) != Kind::Comma)
    }

    /// Whether `int x = 0` or `var x := 0` starts here.
    pub(super) fn starts_declaration(&self) -> bool {
        let is_type = self.cue(0) == Some(Cue::Type)
            || (self.is_keyword(Keyword::Var)
                && self.previous().kind != Kind::Keyword(Keyword::Begin));
        is_type && !self.starts_line(1) && self.starts_any_assignment(1) && {
            // `VAR t, u x := 1` declares locals, and `VAR x, y := 1, 2` is not told from it.
            self.cue(0).is_some() || self.kind(2) != Kind::Comma
        }
    }

    /// One assignment; after a type, as many as are listed. Adds the names that a type declares.
    pub(super) fn assignments(
        &mut self,
        declared: &mut Vec<Word>,
        commas: bool,
    ) -> Parsed<Vec<Statement<Expr>>> {
        let declares = self.starts_declaration();
        if declares {
            self.take();
        }
        let mut statements = Vec::new();
        loop {
            let start = self.place();
            let pairs = self.assignment()?;
            if declares {
                declared.extend(pairs.iter().map(|(target, _)| target.clone()));
            }
            let form = StatementForm::Assign(pairs);
            statements.push(Statement::new(form, self.since(start)));
            if !((commas || declares) && self.eat(Kind::Comma)) {
                return Ok(statements);
            }
        }
    }

    fn assignment(&mut self) -> Parsed<Vec<(Word, Expr)>> {
        if let Kind::UpdateByOne(op) = self.kind(0) {
            let one = Expr::new(Form::Number(1u8.into()), self.take());
            let target = self.word()?;
            return self.update(target, op, one);
        }
        let mut targets = self.listed(Self::word)?;
        match self.kind(0) {
            Kind::UpdateByOne(op) if targets.len() == 1 => {
                let one = Expr::new(Form::Number(1u8.into()), self.take());
                self.update(targets.remove(0), op, one)
            }
            Kind::Update(op) if targets.len() == 1 => {
                self.take();
                let amount = self.open_ended(Context::Statement);
                self.update(targets.remove(0), op, amount)
            }
            _ => {
                self.assignment_sign()?;
                self.values(targets)
            }
        }
    }

    pub(super) fn assignment_sign(&mut self) -> Parsed<()> {
        let length = match (self.text(0), self.text(1)) {
            _ if self.is(Kind::Becomes) => 1,
            ("=", _) if self.is_borrowing() => 1,
            ("<", "-") | (":", "=") => 2,
            ("==", _) => {
                let message = "`==` compares. To assign, write `:=`.";
                return Err(self.problems.fixable(self.place(), message, ":="));
            }
            _ => return Err(self.unexpected("`:=`")),
        };
        self.at += length;
        Ok(())
    }

    fn update(&mut self, target: Word, op: Op, amount: Expr) -> Parsed<Vec<(Word, Expr)>> {
        let place = target.place.to(amount.place);
        let old = Expr::new(Form::Name(target.name.clone()), target.place);
        let value = self.within_limit(Expr::new(Form::Binary(op, old, amount), place))?;
        Ok(vec![(target, value)])
    }

    fn values(&mut self, targets: Vec<Word>) -> Parsed<Vec<(Word, Expr)>> {
        let (start, count) = (targets[0].place, targets.len());
        let mut values = vec![self.open_ended(Context::Statement)];
        while self.is(Kind::Comma)
            && !self.starts_any_assignment(1)
            && !matches!(self.kind(1), Kind::UpdateByOne(_))
        {
            self.take();
            values.push(self.open_ended(Context::Statement));
        }
        if values.len() != count {
            let message = format!(
                "Each variable on the left needs one value on the right: here are {count} and {}.",
                values.len()
            );
            return Err(self.problems.error(self.since(start), message));
        }
        Ok(targets.into_iter().zip(values).collect())
    }
}
