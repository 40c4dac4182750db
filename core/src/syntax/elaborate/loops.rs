//! Loops and the jumps out of them. A `for` loop is spelled out as a `WHILE`.

use super::arrays::length;
use super::statement::Written;
use super::{Built, Elaborator};
use crate::prelude::*;
use crate::program::{Label, Loop, Statement, StatementKind, Variant};
use crate::syntax::problem::Place;
use crate::syntax::tree::{Control, Expr, Form, LoopHead, Range, StatementForm};
use crate::syntax::typing::{RESULT, Variable};
use crate::term::{Head, Name, Numbers, Op, Term};

impl Elaborator<'_> {
    /// The program's body. A `RETURN` that is its last statement needs no jump.
    pub(super) fn whole(&mut self, mut statements: &[Written], nowhere: Place) -> Built<Statement> {
        let mut parts = Vec::new();
        let mut result = None;
        if let [before @ .., last] = statements
            && let StatementForm::Return(value) = &*last.form
        {
            (statements, result) = (before, value.as_ref());
        }
        for statement in statements {
            self.statement(statement, &mut parts)?;
        }
        self.give(result, &mut parts)?;
        self.label(Label::Return, &mut parts, nowhere);
        Ok(self.join(parts, nowhere))
    }

    pub(super) fn give(&mut self, value: Option<&Expr>, parts: &mut Vec<Statement>) -> Built<()> {
        let (Some(value), result) = (value, Variable::Free(RESULT.into())) else {
            return Ok(());
        };
        let term = self.evaluated(value, parts)?;
        if self.typing.variables.contains_key(&result) {
            parts.push(self.at(
                value.place,
                StatementKind::Assign(self.sorted(&result), term),
            ));
        }
        Ok(())
    }

    pub(super) fn leave(&mut self, label: Label) -> StatementKind {
        self.labels.insert(label);
        StatementKind::Leave(label)
    }

    /// `BREAK` or `CONTINUE`.
    pub(super) fn leave_loop(
        &mut self,
        label: fn(usize) -> Label,
        place: Place,
    ) -> Built<StatementKind> {
        match self.enclosing.last() {
            Some(&index) => Ok(self.leave(label(index))),
            None => Err(self.problems.error(
                place,
                "This is not inside a loop. To end the program, write RETURN.",
            )),
        }
    }

    /// Puts the label on the statements, if some jump goes to it.
    fn label(&self, label: Label, parts: &mut Vec<Statement>, nowhere: Place) {
        if self.labels.contains(&label) {
            let body = self.join(core::mem::take(parts), nowhere);
            parts.push(self.at(
                body.span.into(),
                StatementKind::Labelled(label, Box::new(body)),
            ));
        }
    }

    #[inline(never)]
    pub(super) fn repetition(
        &mut self,
        head: &LoopHead<Expr>,
        body: &Written,
        place: Place,
        before: &mut Vec<Statement>,
    ) -> Built<()> {
        let index = self.loops;
        self.loops += 1;
        self.enclosing.push(index);
        let is_free =
            matches!(&head.control, Control::While(guard) if matches!(*guard.form, Form::Either));
        let choice = is_free.then(|| self.enter_choice());
        let (mut parts, mut guards) = (Vec::new(), Vec::new());
        match (&head.control, &*body.form) {
            (Control::Guarded, StatementForm::Guarded(arms)) => {
                guards = self.guards(arms)?;
                self.choose_among(arms, &guards, body.place, &mut parts)?;
            }
            _ => self.statement(body, &mut parts)?,
        }
        self.enclosing.pop();
        self.label(Label::Continue(index), &mut parts, body.place);
        if let Some(choice) = &choice {
            parts.push(self.at(head.place, StatementKind::Choose(choice.clone())));
            guards.push(Term::var(choice).equals(&Term::zero()));
        }
        self.close_loop(index, head, guards, [before, &mut parts], place)?;
        if let Some(choice) = choice {
            let mut whole = before.split_off(before.len() - 1);
            self.leave_choice(choice, &mut whole, place);
            before.append(&mut whole);
        }
        Ok(())
    }

    /// Adds the loop to `before`. It has these guards, unless its head has one.
    #[inline(never)]
    fn close_loop(
        &mut self,
        index: usize,
        head: &LoopHead<Expr>,
        mut guards: Vec<Term>,
        [before, body]: [&mut Vec<Statement>; 2],
        place: Place,
    ) -> Built<()> {
        let mut tested = head.place;
        let guard = match &head.control {
            Control::For(range) => self.counting(range, before, body)?,
            control => {
                if let (Control::While(written), []) = (control, &guards[..]) {
                    guards.push(self.term(written)?);
                    tested = written.place;
                }
                self.demand_bounds(&Vec::from_iter(&guards), tested, before)?;
                self.demand_bounds(&Vec::from_iter(&guards), tested, body)?;
                Term::disjunction(guards)
            }
        };
        let invariant = head
            .invariant
            .as_ref()
            .map(|written| self.assertion(written));
        let mut variant = None;
        if let Some(written) = &head.variant {
            let terms = written
                .terms
                .iter()
                .map(|term| self.term(term))
                .collect::<Built<_>>()?;
            let span = self.positions.span(written.place);
            variant = Some(Variant { terms, span });
        }
        let repetition = Loop {
            index,
            guard,
            invariant: invariant.transpose()?,
            given: Vec::new(),
            variant,
            visible: None,
            body: Box::new(self.join(core::mem::take(body), Place::at(place.end))),
            head: self.positions.span(head.place),
        };
        let mut whole = vec![self.at(place, StatementKind::While(repetition))];
        self.label(Label::Break(index), &mut whole, place);
        before.append(&mut whole);
        Ok(())
    }

    /// Starts the counter before the loop and moves it at the end of the body. Gives the guard.
    #[inline(never)]
    fn counting(
        &mut self,
        range: &Range<Expr>,
        before: &mut Vec<Statement>,
        body: &mut Vec<Statement>,
    ) -> Built<Term> {
        let counter = self.target(&range.counter);
        let (first, last) = (
            self.evaluated(&range.first, before)?,
            self.evaluated(&range.last, before)?,
        );
        let step = range
            .step
            .as_ref()
            .map_or(Ok(Term::one()), |step| self.evaluated(step, before))?;
        let place = range.counter.place.to(range.last.place);

        if step.as_negation().is_some() {
            let message = "A step is positive. To count down, write DOWNTO.";
            return Err(self.problems.error(place, message));
        }
        // Storing an entry leaves the length as it is.
        let mut resized = Set::new();
        for statement in body.iter() {
            statement.visit(&mut |inner| match &inner.kind {
                StatementKind::Assign(name, value) if length(value) == length(&Term::var(name)) => {
                }
                _ => resized.extend(inner.target().cloned()),
            });
        }
        let is_fixed = |part: &Term| matches!(part.view(), (Head::Length, [array]) if array.as_var().is_some_and(|name| !resized.contains(name)));
        let moving = |end: &Term| {
            end.replace(|part| is_fixed(part).then(Term::zero))
                .free_variables()
        };
        let mut fixed = [moving(&last), moving(&step)].concat();
        let bound_moves = fixed.contains(&counter);
        fixed.push(counter.clone());
        let assigned: Set<Name> = body.iter().flat_map(Statement::assigned).collect();
        let changed = fixed.iter().find(|name| assigned.contains(name));
        if let Some(name) = changed.or(bound_moves.then_some(&counter)) {
            let message = format!(
                "This loop changes `{name}`, on which its range depends, and languages differ \
                on what that means. Write it with WHILE."
            );
            return Err(self.problems.error(place, message));
        }
        let stays_natural =
            (step.as_num().zip(last.as_num())).is_some_and(|(step, last)| step <= last);
        if range.downwards && !stays_natural && self.typing.numbers == Numbers::Naturals {
            let message = "The counter cannot go below 0, so this loop might never end. \
                Count down to 1, or write INTEGERS as the first word.";
            return Err(self.problems.error(place, message));
        }

        let (relation, direction) = match range.downwards {
            true => (Op::Ge, self.typing.numbers.minus()),
            false => (Op::Le, Op::Add),
        };
        let next = Term::binary(direction, Term::var(&counter), step);
        before.push(self.at(place, StatementKind::Assign(counter.clone(), first)));
        body.push(self.at(place, StatementKind::Assign(counter.clone(), next)));
        Ok(Term::binary(relation, Term::var(&counter), last))
    }
}
