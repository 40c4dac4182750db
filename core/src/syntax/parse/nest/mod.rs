//! Builds the tree of statements from the list of clauses.

mod indentation;

use super::Parsed;
use super::clause::{Clause, ClauseForm, Clauses, LoopClause};
use super::closers::continues_chain;
use crate::prelude::*;
use crate::syntax::limits::NESTING;
use crate::syntax::problem::{Place, Problems};
use crate::syntax::scan::Layout;
use crate::syntax::tree::{self, Assertion, Expr, Form, StatementForm, Triple, Word};
use crate::term::Name;
use alloc::collections::VecDeque;

type Statement = tree::Statement<Expr>;

pub(super) fn triple(
    clauses: Clauses,
    closers: BTreeMap<usize, usize>,
    source: &str,
    problems: &mut Problems,
) -> Parsed<Triple<Expr>> {
    if clauses.list.is_empty() && clauses.ensures.is_none() {
        let message = "There is no program here. Write statements and then a postcondition, \
            as in `x := 1 { x = 1 }`.";
        return Err(problems.error(clauses.end, message));
    }
    let mut nest = Nest {
        source,
        problems,
        total: clauses.list.len(),
        rest: clauses.list.into(),
        closers,
        last: Place::default(),
        needs_separator: false,
        depth: 0,
        awaiting: Awaiting::Nothing,
        occurrences: clauses.occurrences,
        scope_ends: BTreeMap::new(),
        declared: BTreeMap::new(),
        scopes: vec![0],
    };
    let mut statements = nest.sequence(nest.total, None)?;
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
    Ok(Triple {
        precondition: clauses
            .requires
            .or_else(|| take_precondition(&mut statements, source)),
        statements,
        postcondition,
        equations: clauses.equations,
    })
}

/// Only braces are assumed. A leading `assert` has to be proved, like any other.
fn take_precondition(statements: &mut Vec<Statement>, source: &str) -> Option<Assertion<Expr>> {
    let first = statements.first().filter(|first| first.is_assertion())?;
    if first.place.of(source).starts_with('{') {
        return take_assertion(0, statements);
    }
    let start = first.place.start;
    let place = Place { start, end: start };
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
    problems: &'a mut Problems,
    rest: VecDeque<Clause>,
    total: usize,
    closers: BTreeMap<usize, usize>,
    /// The place of the last clause taken, separators aside.
    last: Place,
    needs_separator: bool,
    depth: usize,
    awaiting: Awaiting,
    occurrences: BTreeMap<Name, Vec<u32>>,
    /// For each name declared as in C, the scope of its latest declaration.
    declared: BTreeMap<Name, usize>,
    /// The open scopes, each known by the index of its first clause.
    scopes: Vec<usize>,
    /// The offset at which each closed scope ends.
    scope_ends: BTreeMap<usize, u32>,
}

/// The enclosing `IF` that an `ELSE` could also belong to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Awaiting {
    Nothing,
    OpenIf,
    ClosedIf,
}

impl Nest<'_> {
    fn index(&self) -> usize {
        self.total - self.rest.len()
    }

    fn peek(&self) -> Option<&ClauseForm> {
        self.rest.front().map(|clause| &clause.form)
    }

    fn take(&mut self) -> Option<Clause> {
        let clause = self.rest.pop_front()?;
        self.needs_separator = matches!(clause.form, ClauseForm::Simple(..));
        if !matches!(clause.form, ClauseForm::Separator) {
            self.last = clause.place;
        }
        Some(clause)
    }

    fn skip_separators(&mut self) {
        while let Some(ClauseForm::Separator) = self.peek() {
            self.take();
        }
    }

    /// The statements before the clause at `end`, or before an `ELSE` that a closed `IF` awaits.
    /// They are expected to stand to the right of `margin`.
    fn sequence(&mut self, end: usize, margin: Option<u32>) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        loop {
            self.skip_separators();
            let at_else = matches!(self.peek(), Some(ClauseForm::Else));
            if self.index() >= end || (at_else && self.awaiting == Awaiting::ClosedIf) {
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
        let form = match form {
            ClauseForm::Simple(simple, declared) => {
                self.declare(&declared);
                statements.extend(simple);
                return Ok(());
            }
            ClauseForm::Assertion(assertion) => StatementForm::Assert(assertion),
            ClauseForm::If(condition) => self.conditional(condition, layout, closer)?,
            ClauseForm::Loop(clause) => self.repetition(*clause, layout, closer, statements)?,
            ClauseForm::Begin | ClauseForm::OpenBrace => {
                let (locals, statements) = self.deeper(|nest| nest.block(closer))?;
                StatementForm::Block { locals, statements }
            }
            other => return Err(self.problems.error(place, misplaced(&other))),
        };
        if closer.is_some() {
            self.take();
        }
        statements.push(Statement::new(form, place.to(self.last)));
        Ok(())
    }

    fn check_separator(&mut self) {
        let Some(next) = self.rest.front() else {
            return;
        };
        let is_statement = !matches!(next.form, ClauseForm::Assertion(_) | ClauseForm::Else);
        if self.needs_separator && is_statement && !next.layout.starts_line {
            let end = self.last.end;
            let message = "A `;` is missing between these two statements.";
            self.problems
                .fixable(Place { start: end, end }, message, ";");
        }
    }

    fn conditional(
        &mut self,
        condition: Expr,
        layout: Layout,
        closer: Option<usize>,
    ) -> Parsed<StatementForm<Expr>> {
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
        Ok(StatementForm::If {
            condition,
            then,
            otherwise,
        })
    }

    /// The `if` of an `else if` that ends where the whole chain does.
    fn chained(&mut self, closer: usize) -> Parsed<Statement> {
        let Some(Clause {
            form: ClauseForm::If(condition),
            place,
            layout,
        }) = self.take()
        else {
            return Err(self.problems.error(self.last, "An IF should follow here."));
        };
        let form = self.conditional(condition, layout, Some(closer))?;
        Ok(Statement::new(form, place.to(self.last)))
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

    fn repetition(
        &mut self,
        clause: LoopClause,
        layout: Layout,
        closer: Option<usize>,
        before: &mut Vec<Statement>,
    ) -> Parsed<StatementForm<Expr>> {
        before.extend(clause.first);
        self.scopes.push(self.index());
        self.declare(&clause.declared);
        let outer = self.awaiting;
        if closer.is_some() {
            self.awaiting = Awaiting::Nothing;
        }
        let mut body = self.body(layout, closer)?;
        self.awaiting = outer;
        self.close_scope();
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
        Ok(StatementForm::Loop(clause.head, body))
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
            (None, Some(ClauseForm::Simple(..) | ClauseForm::If(_) | ClauseForm::Loop(_))) => {
                (Vec::new(), self.deeper(|nest| nest.lone_statement(head))?)
            }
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

    fn block(&mut self, closer: Option<usize>) -> Parsed<(Vec<Word>, Vec<Statement>)> {
        let outer = core::mem::replace(&mut self.awaiting, Awaiting::Nothing);
        let contents = self.scope(closer.unwrap_or(self.total), None);
        self.awaiting = outer;
        contents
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
            let message =
                format!("The statements are nested too deeply: the limit is {NESTING} levels.");
            return Err(self.problems.error(self.last, message));
        }
        self.depth += 1;
        self.scopes.push(self.index());
        let parsed = parse(self);
        self.close_scope();
        self.depth -= 1;
        parsed
    }

    fn close_scope(&mut self) {
        if let Some(scope) = self.scopes.pop() {
            self.scope_ends.insert(scope, self.last.end);
        }
    }

    /// `int t = 0` is read as an assignment, which is wrong only if C would make a second `t`.
    fn declare(&mut self, words: &[Word]) {
        let scope = self.scopes[self.scopes.len() - 1];
        for Word { name, place } in words {
            let earlier = self.declared.insert(name.clone(), scope);
            // Any mention since its last declaration went out of scope is of an outer variable.
            let free_from = earlier
                .and_then(|scope| self.scope_ends.get(&scope))
                .map_or(0, |end| *end);
            let offsets = self.occurrences.get(name).map_or(&[][..], Vec::as_slice);
            let before = &offsets[..offsets.partition_point(|offset| *offset < place.start)];
            let hides = before.last().is_some_and(|offset| *offset >= free_from);
            if hides && scope > 0 {
                let message = format!(
                    "This would declare a second `{name}`. Rename it, or drop the declaration."
                );
                self.problems.error(*place, message);
            }
        }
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
        _ => "A statement should stand here.",
    }
}
