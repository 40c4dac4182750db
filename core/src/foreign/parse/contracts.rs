//! Decides from where it stands whether a clause speaks of a whole function, and of which.

use super::super::scan::{is_line_end, line_end};
use super::super::tree::*;
use super::{Parser, arrange};
use crate::prelude::*;
use core::mem::take;

impl Parser<'_> {
    /// Moves the pre- and postconditions that are not about one point of the body to the contract.
    pub(super) fn lift_contract(&mut self, function: &mut Function) {
        let Some(body) = &mut function.body else {
            return;
        };
        let is_inside = function.nature != Nature::Outside;
        let mut locals = declared(body);
        locals.retain(|word| function.parameters.iter().all(|it| it.word != *word));
        let last = body.iter().rposition(|it| it.purpose().is_none());
        // A variable called `result` is the result only if that is what the function returns.
        let has_other_result = is_inside
            && locals.contains(&"result".into())
            && !matches!(last.map(|last| &body[last].action), Some(Action::Return(values))
                if values.iter().all(Expr::is_result));
        let (mut has_begun, mut has_looped, mut has_returned) = (false, false, false);
        let mut may_have_left = false;
        for (position, statement) in take(body).into_iter().enumerate() {
            let Action::Clause(clause) = &statement.action else {
                has_begun = true;
                visit(core::slice::from_ref(&statement), &mut |inner| {
                    has_looped |= matches!(inner.action, Action::Loop(_));
                    may_have_left |= matches!(inner.action, Action::Return(_));
                });
                has_returned = always_returns(&statement);
                body.push(statement);
                continue;
            };
            let is_local = |part: &Expr| part.as_name().is_some_and(|word| locals.contains(word));
            let ends_procedure = may_have_left
                && function.results.is_empty()
                && Some(position) > last
                && !clause.expr.contains(&is_local);
            let is_of_whole = match clause.purpose {
                Purpose::Requires => !has_begun,
                Purpose::Ensures if clause.manner == Manner::Formal && is_inside => !has_begun,
                Purpose::Ensures => {
                    !has_looped
                        || has_returned
                        || ends_procedure
                        || clause.expr.contains(&Expr::is_result) && !has_other_result
                }
                _ => false,
            };
            if is_of_whole {
                function.contract.push(clause.clone());
                continue;
            }
            if clause.purpose == Purpose::Ensures && may_have_left {
                let phrase = "a postcondition after a loop not checked at an earlier `return`";
                let warning = "This is checked only on the runs that reach it. To have it checked \
                               at every `return`, move it to the top of the function.";
                self.remark(clause.place, phrase, Some(warning));
            }
            body.push(statement);
        }
        arrange::attach(body, false);
    }

    /// Gives the function that has just ended the comments that follow it and belong to it.
    /// `next` is the name of the function that starts here, if one does.
    pub(super) fn give_back(&mut self, outside: &mut Vec<Stmt>, next: Option<&str>) {
        let (source, end, resumes) = (self.source, self.last().end, self.peek().place.start);
        let has_ended = |it: &&mut Function| it.nature == Nature::Method && it.whole.end >= end;
        let Some((function, earlier)) = self.functions.split_last_mut() else {
            return;
        };
        let Some(function) = Some(function).filter(has_ended) else {
            return;
        };
        // A prototype is often followed by its whole contract.
        let is_prototype = function.body.is_none()
            && function.parameters.iter().all(|it| !it.word.is_empty())
            && earlier.iter().all(|it| it.word != function.word)
            && !earlier
                .last()
                .is_some_and(|it| it.body.is_none() && it.contract.is_empty());
        let first = outside.partition_point(|it| it.place.start < end);
        let (mut reached, mut count, mut names_result) = (end, 0, false);
        for statement in &outside[first..] {
            match &statement.action {
                Action::Clause(clause)
                    if clause.manner == Manner::Informal
                        && (clause.purpose == Purpose::Ensures
                            || clause.purpose == Purpose::Requires && is_prototype)
                        && (count == 0 || touch(source, reached, clause.place.start)) =>
                {
                    (reached, count) = (clause.place.end, count + 1);
                    names_result |= clause.expr.contains(&Expr::is_result);
                }
                _ => break,
            }
        }
        if count == 0 {
            return;
        }
        let place = outside[first].place;
        let touches_last = touch(source, function.whole.end, place.start);
        let touches_next = touch(source, reached, resumes);
        let lacks_one =
            !function.has(Purpose::Ensures) && (function.body.is_some() || is_prototype);
        let opens_another =
            outside.get(first + count).and_then(Stmt::purpose) == Some(Purpose::Requires);
        let is_its_own =
            lacks_one && !touches_next && (touches_last || opens_another && !is_prototype)
                || next.is_none() && names_result;
        if is_its_own {
            let mut rest = outside.split_off(first + count);
            let clauses = arrange::extract(&mut outside.split_off(first), &mut |_| true);
            outside.append(&mut rest);
            function.contract.extend(clauses);
            function.whole.end = reached;
        } else if let Some(next) =
            next.filter(|_| lacks_one && !is_prototype && touches_last == touches_next)
        {
            let warning = format!(
                "This was taken to be about `{next}`. If it is about `{}`, move it above that function.",
                function.word
            );
            let phrase = format!("a postcondition between two functions given to `{next}`");
            self.remark(place, &phrase, Some(&warning));
        }
    }
}

/// Whether no blank line stands between two offsets.
fn touch(source: &str, from: u32, to: u32) -> bool {
    let gap = source.get(from as usize..to as usize).unwrap_or_default();
    let mut lines = gap.split_inclusive(line_end(gap)).skip(1);
    !lines.any(|line| line.ends_with(is_line_end) && line.trim().is_empty())
}

/// The names that the statements declare or assign.
fn declared(list: &[Stmt]) -> Vec<Word> {
    let mut words = Vec::new();
    visit(list, &mut |statement| match &statement.action {
        Action::Declare(variables, _) => words.extend(variables.iter().map(|it| it.word.clone())),
        Action::Assign(targets, _) => words.extend(targets.iter().flat_map(Expr::as_name).cloned()),
        Action::Loop(each) => {
            if let Style::Each(target) = &each.style {
                target.visit(&mut |part| words.extend(part.as_name().cloned()));
            }
        }
        _ => {}
    });
    words
}

/// Whether its form shows that no run goes on after it.
fn always_returns(statement: &Stmt) -> bool {
    let any = |list: &[Stmt]| list.iter().any(always_returns);
    match &statement.action {
        Action::Return(_) => true,
        Action::If(_, then, otherwise) => any(then) && any(otherwise),
        Action::Block(list) => {
            any(list) && !list.iter().any(|it| matches!(it.action, Action::Label(_)))
        }
        Action::Loop(each) => {
            let mut may_end = match &each.subject.form {
                Form::Number(value) => *value == 0u32.into(),
                form => !matches!(form, Form::Truth(true)),
            };
            visit(&each.body, &mut |inner| {
                may_end |= matches!(inner.action, Action::Break | Action::Goto(_));
            });
            !may_end
        }
        _ => false,
    }
}
