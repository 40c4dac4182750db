//! Gives each clause to the loop or the function that it speaks of.

use super::super::idioms::{is_assertion, is_exit};
use super::super::tree::*;
use super::Parser;
use crate::prelude::*;
use core::mem::take;

fn is_of_loop(clause: &Clause) -> bool {
    matches!(
        clause.purpose,
        Purpose::Invariant | Purpose::Variant | Purpose::Modifies
    )
}

fn is_jump(statement: &Stmt) -> bool {
    matches!(
        statement.action,
        Action::Return(_) | Action::Break | Action::Continue | Action::Goto(_)
    )
}

/// Takes out the clauses that pass the test.
pub(super) fn extract(list: &mut Vec<Stmt>, test: &mut dyn FnMut(&Clause) -> bool) -> Vec<Clause> {
    let mut clauses = Vec::new();
    list.retain(|statement| match &statement.action {
        Action::Clause(clause) if test(clause) => {
            clauses.push(clause.clone());
            false
        }
        _ => true,
    });
    clauses
}

/// The loop that a statement is, or that ends it as in `for (int i = 0; ...)`.
fn loop_of(statement: &mut Stmt) -> Option<&mut Loop> {
    let place = statement.place;
    match &mut statement.action {
        Action::Loop(each) => Some(each),
        Action::Block(list) => list
            .last_mut()
            .filter(|last| last.place == place)
            .and_then(loop_of),
        _ => None,
    }
}

/// Moves each loop clause to the loop that follows it. In a loop's body only a loop that follows
/// at once can claim it, since otherwise it speaks of the loop around.
pub(super) fn attach(list: &mut Vec<Stmt>, is_loop_body: bool) {
    // No run passes a jump, so a comment after one speaks of the runs that take it.
    for at in 1..list.len() {
        let is_claim = matches!(&list[at].action, Action::Clause(clause)
            if clause.manner == Manner::Informal
                && matches!(clause.purpose, Purpose::Ensures | Purpose::Assert));
        if is_claim && is_jump(&list[at - 1]) {
            list.swap(at - 1, at);
        }
    }
    let mut waiting = Vec::new();
    for mut statement in take(list) {
        if let Some(each) = loop_of(&mut statement) {
            each.clauses
                .splice(0..0, extract(&mut waiting, &mut |_| true));
        } else if matches!(&statement.action, Action::Clause(clause) if is_of_loop(clause)) {
            waiting.push(statement);
            continue;
        } else if is_loop_body {
            list.append(&mut waiting);
        }
        list.push(statement);
    }
    list.append(&mut waiting);
}

/// Gives a loop its body, and the clauses that stand in that.
pub(super) fn fill(each: &mut Loop, mut body: Vec<Stmt>) {
    attach(&mut body, true);
    each.clauses
        .append(&mut extract(&mut body, &mut |clause| is_of_loop(clause)));
    each.body = body;
}

/// Takes the clauses that end the list, and so stand before what is read next.
pub(super) fn trailing(list: &mut Vec<Stmt>) -> Vec<Clause> {
    let start = list.iter().rposition(|last| last.purpose().is_none());
    extract(
        &mut list.split_off(start.map_or(0, |last| last + 1)),
        &mut |_| true,
    )
}

pub(super) fn as_loop_clauses(list: &mut Vec<Stmt>) -> Vec<Clause> {
    extract(list, &mut |clause| is_of_loop(clause))
}

/// The condition that a statement insists on, by asserting it or by raising an exception.
fn insisted(statement: &Stmt) -> Option<Expr> {
    match &statement.action {
        Action::Clause(clause) if clause.purpose == Purpose::Assert => Some(clause.expr.clone()),
        Action::Evaluate(call) if is_assertion(call.callee()) => call.parts.first().cloned(),
        Action::If(condition, then, otherwise) if otherwise.is_empty() => match &then[..] {
            [
                Stmt {
                    action: Action::Evaluate(call),
                    ..
                },
            ] if call.callee() == "raise" => Some(condition.clone().under(Form::Not)),
            _ => None,
        },
        _ => None,
    }
}

/// Whether it only declares something, or prints, or calls a function to try it out.
fn is_idle(statement: &Stmt) -> bool {
    let mut is_idle = true;
    visit(core::slice::from_ref(statement), &mut |inner| {
        is_idle &= match &inner.action {
            Action::Evaluate(call) => !is_assertion(call.callee()) && !is_exit(call.callee()),
            Action::Loop(_) | Action::Clause(_) => false,
            _ => true,
        };
    });
    is_idle
}

impl Parser<'_> {
    /// Moves the clauses about the whole function from its body to its contract.
    pub(super) fn gather_contract(&mut self, function: &mut Function) {
        let Some(body) = &mut function.body else {
            return;
        };
        let is_misplaced =
            |it: &mut Clause| it.purpose == Purpose::Invariant || it.purpose == Purpose::Assert;
        body.splice(
            0..0,
            function
                .contract
                .extract_if(.., is_misplaced)
                .map(Stmt::from),
        );
        self.lift_contract(function);
        if self.dialect != Dialect::Dafny && !function.parameters.is_empty() {
            self.opening_assertions(function);
        }
    }

    /// Assertions that open a function, speak of its parameters and are followed by a statement
    /// are its precondition.
    fn opening_assertions(&mut self, function: &mut Function) {
        let Function {
            body: Some(body),
            parameters,
            contract,
            ..
        } = function
        else {
            return;
        };
        let is_parameter = |part: &Expr| {
            (part.as_name()).is_some_and(|word| parameters.iter().any(|each| each.word == *word))
        };
        let changes = |part: &Expr| matches!(part.form, Form::Assign(_));
        // No local is declared yet, so any other name is a constant or a bound variable.
        let opening = body.iter().map_while(insisted);
        let opening: Vec<Expr> = opening
            .take_while(|claim| claim.contains(&is_parameter) && !claim.contains(&changes))
            .collect();
        if body.iter().all(|statement| insisted(statement).is_some()) {
            return;
        }
        for (statement, expr) in body.drain(..opening.len()).zip(opening) {
            let place = statement.place;
            let text = place.of(self.source).trim_end_matches(';');
            let words: Vec<&str> = text.split_whitespace().collect();
            self.remark(
                place,
                &format!("`{}` taken as the precondition", words.join(" ")),
                None,
            );
            let manner = match statement.action {
                Action::Clause(clause) => clause.manner,
                _ => Manner::Code,
            };
            contract.push(Clause {
                purpose: Purpose::Requires,
                expr,
                manner,
                place,
            });
        }
    }

    /// Adds what stands outside the functions, as the last of them.
    pub(super) fn finish_outside(&mut self, mut outside: Function, mut statements: Vec<Stmt>) {
        // A postcondition may follow the function that it speaks of.
        let is_declaration =
            |each: &Stmt| matches!(each.action, Action::Declare(..) | Action::Clause(_));
        if statements.iter().all(is_declaration)
            && let Some(last) = self.functions.last_mut()
        {
            let is_after = |clause: &Clause| clause.place.start >= last.whole.end;
            let after = extract(&mut statements, &mut |clause| {
                clause.purpose == Purpose::Ensures && is_after(clause)
            });
            last.whole = after
                .iter()
                .fold(last.whole, |whole, clause| whole.to(clause.place));
            last.contract.extend(after);
        }
        outside.body = Some(statements);
        self.gather_contract(&mut outside);
        let has_work = !outside.contract.is_empty() || !outside.statements().iter().all(is_idle);
        // Its name says whether it is worth judging.
        if !has_work
            && self
                .functions
                .iter()
                .any(|each| each.body.is_some() || each.problem.is_some())
        {
            outside.word = "".into();
        } else if !self.functions.is_empty() {
            outside.word = "(top level)".into();
        }
        self.functions.push(outside);
    }
}
