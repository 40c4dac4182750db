//! Builds the tree of statements from the list of clauses.

mod branches;
mod declarations;
mod indentation;

use super::clause::{Clause, ClauseForm, Clauses, LoopClause};
use super::specification::conjunction;
use super::{Parsed, Vocabulary, is_pseudocode};
use crate::prelude::*;
use crate::syntax::limits::NESTING;
use crate::syntax::problem::{Place, Problems, Reported};
use crate::syntax::scan::{Layout, Scan};
use crate::syntax::tree::{self, Assertion, Control, Expr, Form, StatementForm, Triple, Word};
use alloc::collections::VecDeque;
use branches::Awaiting;
use declarations::Declarations;

type Statement = tree::Statement<Expr>;

pub(super) fn triple(
    clauses: Clauses,
    closers: Map<usize, usize>,
    scan: &Scan,
    vocabulary: Vocabulary,
    problems: &mut Problems,
) -> Parsed<Triple<Expr>> {
    let (source, is_extended) = (scan.source, vocabulary == Vocabulary::Extended);
    if clauses.list.is_empty() && clauses.ensures.is_none() {
        let message = "There is no program here. Write statements and then a postcondition, \
            as in `x := 1 { x = 1 }`.";
        return Err(problems.error(clauses.end, message));
    }
    let mut nest = Nest {
        source,
        is_pseudocode: is_extended && is_pseudocode(scan),
        problems,
        total: clauses.list.len(),
        rest: clauses.list.into(),
        closers,
        last: Place::default(),
        needs_separator: false,
        depth: 0,
        awaiting: Awaiting::Nothing,
        declarations: Declarations::new(clauses.occurrences),
    };
    let mut statements = nest.sequence(nest.total, None)?;
    if is_extended && clauses.ensures.is_none() {
        uncover_postcondition(&mut statements);
    }
    let postcondition = clauses
        .ensures
        .or_else(|| take_assertion(statements.len().checked_sub(1)?, &mut statements))
        .unwrap_or_else(|| {
            let message = "The postcondition is missing. End the program with what should \
                then hold, in braces, as in `{ x = n }`.";
            problems.error(clauses.end, message);
            Assertion {
                claim: Expr::new(Form::Invalid, clauses.end),
                place: clauses.end,
            }
        });
    let written = (clauses.requires).or_else(|| take_precondition(&mut statements, source));
    let precondition = match (clauses.lengths, written) {
        (Some(lengths), Some(Assertion { claim, place })) => Some(Assertion {
            claim: conjunction(lengths.claim, claim),
            place,
        }),
        (lengths, written) => lengths.or(written),
    };
    Ok(Triple {
        heading: None,
        precondition,
        statements,
        postcondition,
        equations: clauses.equations,
    })
}

/// The last assertion may stand inside a block around the program, or before a last `return`.
fn uncover_postcondition(statements: &mut Vec<Statement>) {
    while let Some(last) = statements.pop() {
        match *last.form {
            StatementForm::Block {
                locals,
                statements: inner,
            } if locals.is_empty() => statements.extend(inner),
            StatementForm::Return(_) if statements.last().is_some_and(Statement::is_assertion) => {}
            form => return statements.push(Statement::new(form, last.place)),
        }
    }
}

/// Only braces are assumed. A leading `assert` has to be proved, like any other.
fn take_precondition(statements: &mut Vec<Statement>, source: &str) -> Option<Assertion<Expr>> {
    let first = statements.first().filter(|first| first.is_assertion())?;
    if first.place.of(source).starts_with(['{', '(', '⦇']) {
        return take_assertion(0, statements);
    }
    let place = Place::at(first.place.start);
    Some(Assertion {
        claim: Expr::new(Form::Truth(true), place),
        place,
    })
}

fn take_assertion(index: usize, statements: &mut Vec<Statement>) -> Option<Assertion<Expr>> {
    statements.get(index).filter(|found| found.is_assertion())?;
    match *statements.remove(index).form {
        StatementForm::Assert(assertion) => Some(assertion),
        _ => None,
    }
}

struct Nest<'a> {
    source: &'a str,
    is_pseudocode: bool,
    problems: &'a mut Problems,
    rest: VecDeque<Clause>,
    total: usize,
    closers: Map<usize, usize>,
    /// The place of the last clause taken, separators aside.
    last: Place,
    needs_separator: bool,
    depth: usize,
    awaiting: Awaiting,
    declarations: Declarations,
}

impl Nest<'_> {
    fn index(&self) -> usize {
        self.total - self.rest.len()
    }

    fn peek(&self) -> Option<&ClauseForm> {
        self.rest.front().map(|clause| &clause.form)
    }

    #[inline(never)]
    fn take(&mut self) -> Option<Clause> {
        let clause = self.rest.pop_front()?;
        self.needs_separator = matches!(clause.form, ClauseForm::Simple(..));
        if !matches!(clause.form, ClauseForm::Separator) {
            self.last = clause.place;
        }
        Some(clause)
    }

    #[inline(never)]
    fn skip_separators(&mut self) {
        while let Some(ClauseForm::Separator) = self.peek() {
            self.take();
        }
    }

    /// The statements before the clause at `end`, or before an `ELSE` or a guard that is awaited.
    /// They are expected to stand to the right of `margin`.
    fn sequence(&mut self, end: usize, margin: Option<u32>) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        loop {
            self.skip_separators();
            let is_awaited = matches!(
                (self.peek(), self.awaiting),
                (Some(ClauseForm::Else), Awaiting::ClosedIf)
                    | (Some(ClauseForm::Arm(_)), Awaiting::Guard)
            );
            if self.index() >= end || is_awaited {
                return Ok(statements);
            }
            if let Some(margin) = margin {
                self.warn_if_outdented(margin);
            }
            self.statement(&mut statements)?;
        }
    }

    /// Adds the next statement. One clause may stand for several, as C's `for` does.
    fn statement(&mut self, statements: &mut Vec<Statement>) -> Parsed<()> {
        self.check_separator();
        let closer = self.closers.get(&self.index()).copied();
        let Some(Clause {
            form,
            place,
            layout,
        }) = self.take()
        else {
            return Ok(());
        };
        let mut statement = match form {
            ClauseForm::Simple(simple, declared) => {
                self.declarations.declare(&declared, self.problems);
                statements.extend(simple);
                return Ok(());
            }
            ClauseForm::Assertion(assertion) => {
                Statement::new(StatementForm::Assert(assertion), place)
            }
            ClauseForm::If(condition) => self.conditional(condition, place, layout, closer)?,
            ClauseForm::Choice => self.guarded(closer)?,
            ClauseForm::Loop(clause) => {
                self.repetition(clause, place, layout, closer, statements)?
            }
            ClauseForm::Begin | ClauseForm::OpenBrace => {
                self.deeper(|nest| nest.block(place, closer))?
            }
            other => return Err(self.problems.error(place, misplaced(&other))),
        };
        if closer.is_some() {
            self.take();
        }
        statement.place = place.to(self.last);
        statements.push(statement);
        Ok(())
    }

    #[inline(never)]
    fn check_separator(&mut self) {
        let Some(next) = self.rest.front() else {
            return;
        };
        let is_statement = !matches!(
            next.form,
            ClauseForm::Assertion(_) | ClauseForm::Else | ClauseForm::Arm(_)
        );
        if self.needs_separator && is_statement && !next.layout.starts_line {
            let message = "A `;` is missing between these two statements.";
            self.problems
                .fixable(Place::at(self.last.end), message, ";");
        }
    }

    #[inline(never)]
    fn repetition(
        &mut self,
        mut clause: Box<LoopClause>,
        start: Place,
        layout: Layout,
        closer: Option<usize>,
        before: &mut Vec<Statement>,
    ) -> Parsed<Statement> {
        before.append(&mut clause.first);
        self.declarations.open_scope();
        self.declarations.declare(&clause.declared, self.problems);
        let outer = self.awaiting;
        if closer.is_some() {
            self.awaiting = Awaiting::Nothing;
        }
        let mut body = match clause.head.control {
            Control::Guarded => self.guarded(closer)?,
            Control::While(_) | Control::For(_) => self.body(layout, closer)?,
        };
        self.end_body(&body, &mut clause)?;
        self.awaiting = outer;
        self.declarations.close_scope(self.last.end);
        match &mut *body.form {
            _ if clause.step.is_empty() => {}
            StatementForm::Block { locals, statements } if locals.is_empty() => {
                statements.extend(clause.step);
            }
            _ => {
                let place = body.place;
                let statements = [body].into_iter().chain(clause.step).collect();
                body = Statement::group(Vec::new(), statements, place);
            }
        }
        Ok(Statement::new(
            StatementForm::Loop(clause.head, body),
            start,
        ))
    }

    /// Takes the test of a `repeat` for its step.
    #[inline(never)]
    fn end_body(&mut self, body: &Statement, clause: &mut LoopClause) -> Parsed<()> {
        if let Some(Clause {
            form: ClauseForm::Until(test),
            ..
        }) = self.rest.front_mut().filter(|_| clause.is_repeat)
        {
            clause.step.push(core::mem::replace(
                test,
                Statement::new(StatementForm::Skip, body.place),
            ));
        }
        match (!clause.step.is_empty())
            .then(|| body.continuation())
            .flatten()
        {
            Some(place) => Err(self.problems.error(
                place,
                "CONTINUE is read only in loops with WHILE, `do … od` or FOR … TO.",
            )),
            None => Ok(()),
        }
    }

    /// What follows `DO`, `THEN` or `ELSE`: all up to the closing word, or else one statement.
    fn body(&mut self, head: Layout, closer: Option<usize>) -> Parsed<Statement> {
        let start = self.rest.front().map_or(self.last, |first| first.place);
        let (locals, statements) = match (closer, self.peek()) {
            (Some(end), _) => self.deeper(|nest| nest.scope(end, nest.margin(head)))?,
            (None, Some(ClauseForm::Begin | ClauseForm::OpenBrace)) => {
                let mut block = Vec::new();
                self.statement(&mut block)?;
                (Vec::new(), block)
            }
            (
                None,
                Some(
                    ClauseForm::Simple(..)
                    | ClauseForm::If(_)
                    | ClauseForm::Choice
                    | ClauseForm::Loop(_),
                ),
            ) => (Vec::new(), self.deeper(|nest| nest.lone_statement(head))?),
            (None, _) => {
                let message = "A statement should follow here. For one that does nothing, \
                    write SKIP; for several, or with assertions, use BEGIN and END.";
                return Err(self.problems.error(self.last, message));
            }
        };
        let end = closer
            .and_then(|_| self.rest.front())
            .map_or(self.last, |next| next.place);
        Ok(Statement::group(locals, statements, start.to(end)))
    }

    #[inline(never)]
    fn block(&mut self, start: Place, closer: Option<usize>) -> Parsed<Statement> {
        let outer = core::mem::replace(&mut self.awaiting, Awaiting::Nothing);
        let (locals, statements) = self.scope(closer.unwrap_or(self.total), None)?;
        self.awaiting = outer;
        Ok(Statement::new(
            StatementForm::Block { locals, statements },
            start,
        ))
    }

    /// Locals, and then statements.
    fn scope(&mut self, end: usize, margin: Option<u32>) -> Parsed<(Vec<Word>, Vec<Statement>)> {
        let mut locals = Vec::new();
        if let Some(ClauseForm::Locals(declared)) = self.rest.front_mut().map(|next| &mut next.form)
        {
            locals = core::mem::take(declared);
            self.take();
        }
        Ok((locals, self.sequence(end, margin)?))
    }

    fn deeper<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == NESTING {
            return Err(self.too_deep());
        }
        self.depth += 1;
        self.declarations.open_scope();
        let parsed = parse(self);
        self.declarations.close_scope(self.last.end);
        self.depth -= 1;
        parsed
    }

    #[cold]
    fn too_deep(&mut self) -> Reported {
        let message =
            format!("The statements are nested too deeply: the limit is {NESTING} levels.");
        self.problems.error(self.last, message)
    }
}

fn misplaced(form: &ClauseForm) -> &'static str {
    match form {
        ClauseForm::Else => {
            "This ELSE has no IF. \
            If several statements follow THEN, put them between BEGIN and END."
        }
        ClauseForm::Locals(_) => {
            "VAR declares locals, once, directly after BEGIN. Other variables need no declaration."
        }
        ClauseForm::Arm(_) => {
            "A guarded command stands between `do` and `od`, or between `if` and `fi`."
        }
        _ => "A statement should stand here.",
    }
}
