//! Assignments in all their spellings.

use super::arrays::past_index;
use super::{Context, Parsed, Parser};
use crate::prelude::*;
use crate::syntax::limits::NESTING;
use crate::syntax::token::{Cue, Keyword, Kind};
use crate::syntax::tree::{Expr, Form, Statement, StatementForm, Word};
use crate::term::Op;

/// `x`, or `a[i]`.
struct Target(Word, Option<Expr>);

impl Target {
    fn value(&self) -> Expr {
        let array = variable(&self.0);
        match &self.1 {
            Some(index) => Expr::new(
                Form::Index([array, index.clone()]),
                self.0.place.to(index.place),
            ),
            None => array,
        }
    }
}

impl Parser<'_> {
    /// Whether an assignment starts at a token ahead that could be nothing else.
    pub(super) fn starts_assignment(&self, ahead: usize) -> bool {
        self.sign_after_targets(ahead)
            .is_some_and(|sign| match self.kind(sign) {
                Kind::Becomes | Kind::Update(_) => true,
                Kind::UpdateByOne(_) => !self.starts_line(sign),
                Kind::Operator(Op::Eq) => sign > ahead + 1 && self.starts_line(ahead),
                Kind::Operator(Op::Lt) => {
                    let is_arrow = self.text(sign + 1) == "-"
                        && self.token(sign).place.end == self.token(sign + 1).place.start;
                    is_arrow && self.is_extended()
                }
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

    /// How far ahead the token after `x`, `a[i]` or `x, y, z` is.
    fn sign_after_targets(&self, mut ahead: usize) -> Option<usize> {
        for _ in 0..NESTING {
            if self.kind(ahead) != Kind::Name {
                break;
            }
            ahead += 1;
            while self.kind(ahead) == Kind::LeftSquare {
                ahead = past_index(&self.tokens[self.at..], ahead)?;
            }
            if self.kind(ahead) != Kind::Comma {
                return Some(ahead);
            }
            ahead += 1;
        }
        None
    }

    fn target(&mut self) -> Parsed<Target> {
        let word = self.word()?;
        if !self.starts_index() {
            return Ok(Target(word, None));
        }
        match *self.index(variable(&word))?.form {
            Form::Index([_, index]) if !self.starts_index() => Ok(Target(word, Some(index))),
            _ => {
                let message = "Only a variable or one entry of an array, `a[i]`, can be assigned.";
                Err(self.problems.error(self.since(word.place), message))
            }
        }
    }

    /// Whether `int x = 0` or `var x := 0` starts here.
    pub(super) fn starts_declaration(&self) -> bool {
        let is_type = self.cue(0) == Some(Cue::Type)
            || (self.is_keyword(Keyword::Var)
                && self.previous().kind != Kind::Keyword(Keyword::Begin));
        is_type
            && !self.starts_line(1)
            && self.kind(2) != Kind::LeftSquare
            && self.starts_any_assignment(1)
            && {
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
            if self.starts_free_choice() {
                let form = StatementForm::Choose(self.word()?);
                self.at += 2;
                statements.push(Statement::new(form, self.since(start)));
                return Ok(statements);
            }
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

    /// `x := *`
    fn starts_free_choice(&self) -> bool {
        let is_alone = !self.starts_operand(3) || self.starts_line(3) || self.cue(3).is_some();
        self.kind(1) == Kind::Becomes && matches!(self.text(2), "*" | "?") && is_alone
    }

    /// Pascal's `inc(x)` and `dec(x)`.
    pub(super) fn step_by_one(&mut self) -> Parsed<Statement<Expr>> {
        let op = if self.text(0).starts_with(['i', 'I']) {
            Op::Add
        } else {
            Op::Monus
        };
        let start = self.take();
        let target = match self.is(Kind::LeftParen) {
            true => self.in_parentheses(Self::target)?,
            false => self.target()?,
        };
        let pairs = self.update(target, op, Expr::new(Form::Number(1u8.into()), start))?;
        Ok(Statement::new(
            StatementForm::Assign(pairs),
            self.since(start),
        ))
    }

    /// What follows `swap`: `(x, y)`, `(a, i, j)`, or `a[i] with a[j]`.
    pub(super) fn swap(&mut self) -> Parsed<Vec<(Word, Expr)>> {
        let is_listed = self.eat(Kind::LeftParen);
        let mut first = self.target()?;
        if !matches!(self.text(0), "," | "and" | "with" | "↔" | "<->") {
            return Err(self.unexpected("`,` and the second variable"));
        }
        self.take();
        let start = self.at;
        let index = (is_listed && first.1.is_none())
            .then(|| self.enclosed())
            .transpose()?;
        let second = if index.is_some() && self.eat(Kind::Comma) {
            first.1 = index;
            Target(first.0.clone(), Some(self.enclosed()?))
        } else {
            self.at = start;
            self.target()?
        };
        if is_listed {
            self.expect(Kind::RightParen, "`)`")?;
        }
        let values = vec![second.value(), first.value()];
        self.pairs(vec![first, second], values)
    }

    fn assignment(&mut self) -> Parsed<Vec<(Word, Expr)>> {
        if let Kind::UpdateByOne(op) = self.kind(0) {
            let one = Expr::new(Form::Number(1u8.into()), self.take());
            let target = self.target()?;
            return self.update(target, op, one);
        }
        let mut targets = self.listed(Self::target)?;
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

    fn update(&mut self, target: Target, op: Op, amount: Expr) -> Parsed<Vec<(Word, Expr)>> {
        let place = target.0.place.to(amount.place);
        let old = target.value();
        let value = self.within_limit(Expr::new(Form::Binary(op, old, amount), place))?;
        self.pairs(vec![target], vec![value])
    }

    fn values(&mut self, targets: Vec<Target>) -> Parsed<Vec<(Word, Expr)>> {
        let (start, count) = (targets[0].0.place, targets.len());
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
        self.pairs(targets, values)
    }

    /// `a[i] := e` gives `a` the value `a[i := e]`, and several entries of `a` make one pair.
    fn pairs(&mut self, targets: Vec<Target>, values: Vec<Expr>) -> Parsed<Vec<(Word, Expr)>> {
        let mut pairs: Vec<(Word, Expr)> = Vec::new();
        let mut stored = Vec::new();
        for (Target(word, index), value) in targets.into_iter().zip(values) {
            let Some(index) = index else {
                pairs.push((word, value));
                continue;
            };
            let is_earlier =
                |pair: &(Word, Expr)| pair.0.name == word.name && stored.contains(&pair.0.place);
            let (word, array) = match pairs.iter().position(is_earlier) {
                Some(earlier) => pairs.remove(earlier),
                None => (word.clone(), variable(&word)),
            };
            let place = word.place.to(value.place);
            let value = self.within_limit(Expr::new(Form::Store([array, index, value]), place))?;
            stored.push(word.place);
            pairs.push((word, value));
        }
        Ok(pairs)
    }
}

fn variable(word: &Word) -> Expr {
    Expr::new(Form::Name(word.name.clone()), word.place)
}
