//! Statements, with simultaneous assignments spelled out.

use super::{Built, Elaborator, Slot};
use crate::prelude::*;
use crate::program::{Assertion, Label, Statement, StatementKind};
use crate::syntax::problem::Place;
use crate::syntax::tree::{self, Expr, Form, StatementForm, Word};
use crate::syntax::typing::Variable;
use crate::term::{Name, Term};

pub(super) type Written = tree::Statement<Expr>;

impl Elaborator<'_> {
    pub(super) fn assertion(&mut self, assertion: &tree::Assertion<Expr>) -> Built<Assertion> {
        let term = self.term(&assertion.claim)?;
        Ok(Assertion::written(
            term,
            self.positions.span(assertion.place),
        ))
    }

    /// The statements as one. If there are none, the `SKIP` stands at `nowhere`.
    pub(super) fn sequence(&mut self, statements: &[Written], nowhere: Place) -> Built<Statement> {
        let mut parts = Vec::new();
        for statement in statements {
            self.statement(statement, &mut parts)?;
        }
        Ok(self.join(parts, nowhere))
    }

    pub(super) fn body(&mut self, statement: &Written) -> Built<Box<Statement>> {
        let body = self.sequence(core::slice::from_ref(statement), statement.place)?;
        Ok(Box::new(body))
    }

    pub(super) fn join(&self, mut parts: Vec<Statement>, nowhere: Place) -> Statement {
        let places = parts.iter().map(|part| Place::from(part.span));
        let place = places.reduce(Place::to).unwrap_or(nowhere);
        match parts.len() {
            0 => self.at(place, StatementKind::Skip),
            1 => parts.remove(0),
            _ => self.at(place, StatementKind::Sequence(parts)),
        }
    }

    pub(super) fn at(&self, place: Place, kind: StatementKind) -> Statement {
        let span = self.positions.span(place);
        Statement { kind, span }
    }

    /// Adds to `parts`, so that no sequence stands directly in another.
    pub(super) fn statement(
        &mut self,
        statement: &Written,
        parts: &mut Vec<Statement>,
    ) -> Built<()> {
        let place = statement.place;
        let kind = match &*statement.form {
            StatementForm::Skip => StatementKind::Skip,
            StatementForm::Assign(pairs) => return self.assignments(pairs, place, parts),
            StatementForm::Assert(assertion) => StatementKind::Assert(self.assertion(assertion)?),
            StatementForm::Assume(assumption) => StatementKind::Assume(self.assertion(assumption)?),
            StatementForm::Choose(word) => StatementKind::Choose(self.target(word)),
            StatementForm::Break => self.leave_loop(Label::Break, place)?,
            StatementForm::Continue => self.leave_loop(Label::Continue, place)?,
            StatementForm::Return(value) => {
                self.give(value.as_ref(), parts)?;
                self.leave(Label::Return)
            }
            StatementForm::Guarded(arms) => return self.selection(arms, place, parts),
            StatementForm::If {
                condition,
                then,
                otherwise,
            } if matches!(*condition.form, Form::Either) => {
                return self.either(then, otherwise.as_ref().map(|each| &each.1), place, parts);
            }
            StatementForm::If {
                condition,
                then,
                otherwise,
            } => StatementKind::If {
                condition: self.evaluated(condition, parts)?,
                then: self.body(then)?,
                otherwise: match otherwise {
                    Some((_, otherwise)) => self.body(otherwise)?,
                    None => Box::new(self.at(Place::at(place.end), StatementKind::Skip)),
                },
            },
            StatementForm::Loop(head, body) => return self.repetition(head, body, place, parts),
            StatementForm::Block { locals, statements } if locals.is_empty() => {
                return statements
                    .iter()
                    .try_for_each(|each| self.statement(each, parts));
            }
            StatementForm::Block { locals, statements } => self.block(locals, statements, place)?,
        };
        parts.push(self.at(place, kind));
        Ok(())
    }

    /// A term that the program computes, after the assertion that it can.
    pub(super) fn evaluated(&mut self, expr: &Expr, parts: &mut Vec<Statement>) -> Built<Term> {
        let term = self.term(expr)?;
        self.demand_bounds(&[&term], expr.place, parts)?;
        Ok(term)
    }

    #[inline(never)]
    fn block(
        &mut self,
        words: &[Word],
        statements: &[Written],
        place: Place,
    ) -> Built<StatementKind> {
        let mut locals = Vec::new();
        for word in words {
            let variable = Variable::declared(word);
            let name = self
                .enter_local(&word.name)
                .with_sort(self.typing.sort(&variable));
            if self.typing.bounded.contains(&variable) {
                self.bounded.insert(name.clone());
            } else {
                self.bounded.remove(&name);
            }
            self.slots.insert(variable, Slot::Named(name.clone()));
            locals.push(name);
        }
        let body = Box::new(self.sequence(statements, place)?);
        for word in words {
            self.locals.entry(word.name.clone()).or_default().1 -= 1;
        }
        Ok(StatementKind::Block { locals, body })
    }

    pub(super) fn enter_local(&mut self, wanted: &Name) -> Name {
        let name = self.spare_local(wanted);
        self.locals.entry(wanted.clone()).or_default().1 += 1;
        name
    }

    /// A name like `wanted` that hides nothing here. Blocks side by side get the same one.
    fn spare_local(&mut self, wanted: &Name) -> Name {
        let (names, in_scope) = self.locals.entry(wanted.clone()).or_default();
        if *in_scope == names.len() {
            names.push(self.names.claim(wanted));
        }
        names[*in_scope].clone()
    }

    pub(super) fn target(&self, word: &Word) -> Name {
        let variable = self.variable_at(&word.name, word.place);
        variable.as_var().unwrap_or(&word.name).clone()
    }

    /// Assigns one after another, in an order that spoils no value; failing that, through locals.
    #[inline(never)]
    fn assignments(
        &mut self,
        pairs: &[(Word, Expr)],
        place: Place,
        parts: &mut Vec<Statement>,
    ) -> Built<()> {
        let mut steps = Vec::new();
        for (word, value) in pairs {
            steps.push((self.target(word), self.term(value)?, word));
        }
        self.demand_bounds(
            &Vec::from_iter(steps.iter().map(|step| &step.1)),
            place,
            parts,
        )?;
        if !spoilt(steps.iter()).is_empty() && spoilt(steps.iter().rev()).is_empty() {
            steps.reverse();
        }
        let (mut locals, mut statements) = (Vec::new(), Vec::new());
        for index in spoilt(steps.iter()) {
            let (target, value, word) = &mut steps[index];
            let local = self.spare_local(&word.name).with_sort(target.sort());
            let value = core::mem::replace(value, Term::var(&local));
            statements.push(self.at(place, StatementKind::Assign(local.clone(), value)));
            locals.push(local);
        }
        for (target, value, _) in steps {
            statements.push(self.at(place, StatementKind::Assign(target, value)));
        }
        if locals.is_empty() {
            parts.extend(statements);
        } else {
            let body = Box::new(self.join(statements, place));
            parts.push(self.at(place, StatementKind::Block { locals, body }));
        }
        Ok(())
    }
}

/// The places of the steps whose value reads a variable that an earlier step assigns.
fn spoilt<'a>(steps: impl Iterator<Item = &'a (Name, Term, &'a Word)>) -> Vec<usize> {
    let mut assigned = Set::new();
    let mut places = Vec::new();
    for (place, (target, value, _)) in steps.enumerate() {
        let is_assigned = |part: &Term| part.as_var().is_some_and(|name| assigned.contains(name));
        if place > 0 && value.contains(is_assigned) {
            places.push(place);
        }
        assigned.insert(target);
    }
    places
}
