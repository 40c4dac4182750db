//! A program as a flat list of clauses.

use super::braces::Contents;
use super::{Context, Parsed, Parser};
use crate::prelude::*;
use crate::syntax::problem::{Place, Reported};
use crate::syntax::scan::Layout;
use crate::syntax::token::{Cue, Keyword, Kind};
use crate::syntax::tree::{
    Assertion, Equation, Expr, LoopHead, Statement, StatementForm, Variant, Word,
};
use crate::term::Name;
use alloc::collections::BTreeMap;

pub(super) struct Clause {
    pub form: ClauseForm,
    pub place: Place,
    pub layout: Layout,
}

pub(super) enum ClauseForm {
    /// Statements with none inside them, and the names that they declare as C does.
    Simple(Vec<Statement<Expr>>, Vec<Word>),
    Assertion(Assertion<Expr>),
    If(Expr),
    Else,
    /// The `if` of guarded commands, and each guard with its arrow.
    Choice,
    Arm(Expr),
    Loop(Box<LoopClause>),
    Begin,
    OpenBrace,
    Locals(Vec<Word>),
    Close(Closer),
    /// Closes a `repeat`, with the test that ends its body.
    Until(Statement<Expr>),
    Separator,
}

pub(super) struct LoopClause {
    pub head: LoopHead<Expr>,
    /// What C's `for` does before the loop, and after each pass.
    pub first: Vec<Statement<Expr>>,
    pub step: Vec<Statement<Expr>>,
    pub declared: Vec<Word>,
    /// Whether it is a `repeat`, which only `until` closes.
    pub is_repeat: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Closer {
    /// A bare `END`, which may close a block, a loop or a branch.
    End,
    Loop,
    If,
    Brace,
    Until,
}

/// A whole program, not yet nested.
#[derive(Default)]
pub(super) struct Clauses {
    pub list: Vec<Clause>,
    pub requires: Option<Assertion<Expr>>,
    pub ensures: Option<Assertion<Expr>>,
    pub equations: Vec<Equation<Expr>>,
    pub occurrences: BTreeMap<Name, Vec<u32>>,
    pub end: Place,
    /// An `invariant` clause that stands before its loop.
    pub waiting: Option<Assertion<Expr>>,
    pub waiting_variant: Option<Variant<Expr>>,
    /// What the declarations say of the arrays' lengths.
    pub lengths: Option<Assertion<Expr>>,
    pub has_code: bool,
}

impl Parser<'_> {
    pub(super) fn clauses(mut self) -> Parsed<Clauses> {
        let mut clauses = Clauses::default();
        let mut outcome = Ok(());
        self.context = Context::Statement;
        while !self.is(Kind::EndOfText) && !self.is_keyword(Keyword::Where) {
            // Only the errors of the last reading are shown, so the others stop at their first.
            if self.problems.is_full() || (self.problems.has_error() && !self.is_extended()) {
                return Err(Reported);
            }
            let start = self.at;
            if let Err(reported) = self.clause(&mut clauses) {
                outcome = Err(reported);
                self.at = self.at.max(start + 1).min(self.tokens.len() - 1);
                self.skip_damage(start);
                if self.is_keyword(Keyword::Do) || self.is_keyword(Keyword::Then) {
                    self.take();
                }
            }
        }
        outcome = self.refuse_waiting(&mut clauses).and(outcome);
        clauses.end = self.previous().place;
        if self.eat(Kind::Keyword(Keyword::Where)) {
            clauses.equations =
                self.equations(|parser| Ok(parser.open_ended(Context::Equation)))?;
            self.expect(Kind::EndOfText, "`;` and another definition")?;
        }
        clauses.occurrences = self.survey.occurrences;
        outcome.map(|()| clauses)
    }

    fn clause(&mut self, clauses: &mut Clauses) -> Parsed<()> {
        if let Some(cue) = self.specification_ahead(clauses) {
            // Like any assertion, one in braces parts two statements.
            if self.is(Kind::LeftBrace)
                && matches!(
                    clauses.list.last().map(|last| &last.form),
                    Some(ClauseForm::Simple(..))
                )
            {
                let (form, place, layout) =
                    (ClauseForm::Separator, self.place(), self.token(0).layout);
                clauses.list.push(Clause {
                    form,
                    place,
                    layout,
                });
            }
            return self.specification_clause(cue, clauses);
        }
        if self.is_extended() && !clauses.has_code && self.heading_declaration(clauses)? {
            return Ok(());
        }
        let (start, layout) = (self.place(), self.token(0).layout);
        if self.cue(0) == Some(Cue::ElseIf) && !self.starts_any_assignment(0) {
            let (form, place) = (ClauseForm::Else, start);
            clauses.list.push(Clause {
                form,
                place,
                layout,
            });
        }
        let mut form = self.clause_form(clauses.list.last())?;
        match &mut form {
            ClauseForm::Separator => {}
            ClauseForm::Loop(next) => {
                if let Some(waiting) = clauses.waiting.take() {
                    self.conjoin(&mut next.head.invariant, waiting)?;
                }
                if let Some(waiting) = clauses.waiting_variant.take() {
                    self.set_variant(&mut next.head.variant, waiting)?;
                }
            }
            _ => self.refuse_waiting(clauses)?,
        }
        clauses.has_code |= !matches!(form, ClauseForm::Separator);
        let follows_else = clauses.list.last().is_some_and(|last| last.place == start);
        clauses.list.push(Clause {
            form,
            place: self.since(start),
            layout: Layout {
                starts_line: layout.starts_line && !follows_else,
                ..layout
            },
        });
        Ok(())
    }

    fn clause_form(&mut self, last: Option<&Clause>) -> Parsed<ClauseForm> {
        if self.is_extended()
            && let Some(form) = self.guarded_clause(last)?
        {
            return Ok(form);
        }
        if self.starts_any_assignment(0) || self.starts_declaration() {
            return self.simple();
        }
        let form = match (self.kind(0), self.cue(0)) {
            (Kind::Keyword(_), _) if self.kind(1) == Kind::Becomes => return Err(self.reserved()),
            (Kind::Keyword(Keyword::If), _) | (_, Some(Cue::If | Cue::ElseIf)) => {
                return Ok(self.branch_head());
            }
            (Kind::Keyword(Keyword::While), _) | (_, Some(Cue::For | Cue::Loop | Cue::Repeat)) => {
                return self.loop_head();
            }
            (
                _,
                Some(cue @ (Cue::Break | Cue::Continue | Cue::Return | Cue::Assume | Cue::Swap)),
            ) => {
                return Ok(ClauseForm::Simple(vec![self.worded(cue)?], Vec::new()));
            }
            (Kind::Keyword(Keyword::Var), _) => return self.locals(),
            (Kind::Keyword(Keyword::End), _) => return Ok(ClauseForm::Close(self.end())),
            (Kind::LeftBrace, _) if !self.opens_block(last) => {
                return Ok(ClauseForm::Assertion(self.assertion()?));
            }
            (_, Some(Cue::Until)) => return Ok(self.until()),
            (_, Some(Cue::Assert)) => return Ok(ClauseForm::Assertion(self.specification()?)),
            (Kind::Keyword(Keyword::Skip), _) => {
                let skip = Statement::new(StatementForm::Skip, self.place());
                ClauseForm::Simple(vec![skip], Vec::new())
            }
            (Kind::Keyword(Keyword::Else), _) => ClauseForm::Else,
            (Kind::Keyword(Keyword::Begin), _) => ClauseForm::Begin,
            (Kind::LeftBrace, _) => ClauseForm::OpenBrace,
            (Kind::RightBrace, _) => ClauseForm::Close(Closer::Brace),
            (_, Some(Cue::EndLoop)) => ClauseForm::Close(Closer::Loop),
            (_, Some(Cue::EndIf)) => ClauseForm::Close(Closer::If),
            (Kind::Semicolon, _) => ClauseForm::Separator,
            (Kind::Dot, _)
                if self.previous().kind == Kind::Keyword(Keyword::End)
                    || self.kind(1) == Kind::EndOfText =>
            {
                ClauseForm::Separator
            }
            _ => return self.other_statement(),
        };
        self.take();
        Ok(form)
    }

    fn simple(&mut self) -> Parsed<ClauseForm> {
        let mut declared = Vec::new();
        let statements = self.assignments(&mut declared, false)?;
        Ok(ClauseForm::Simple(statements, declared))
    }

    /// The rarer assignments, and the statements of other languages that have no meaning here.
    fn other_statement(&mut self) -> Parsed<ClauseForm> {
        let word = self.text(0);
        let is_spaced_sign = matches!((self.text(1), self.text(2)), ("<", "-") | (":", "="));
        let message = match word.to_ascii_lowercase().as_str() {
            _ if is_spaced_sign && self.is(Kind::Name) => return self.simple(),
            "goto" => "There is no `goto`. To leave a loop, write BREAK.".into(),
            "do" => "A loop that starts with `do` has guards, as in `do x > 0 -> x := x - 1 od`. \
                To test after the body, write `repeat … until`."
                .into(),
            "inc" | "dec" | "incr" | "decr" if self.is_extended() && self.starts_operand(1) => {
                return Ok(ClauseForm::Simple(vec![self.step_by_one()?], Vec::new()));
            }
            "[" => "An assertion stands in braces: `{ A }`.".into(),
            "let" | "set" if self.kind(1) == Kind::Name => format!("An assignment needs no `{word}`: write `x := E`."),
            "null" | "pass" if self.is_extended() => {
                let skip = Statement::new(StatementForm::Skip, self.take());
                return Ok(ClauseForm::Simple(vec![skip], Vec::new()));
            }
            "print" | "write" | "writeln" | "read" | "readln" | "input" | "output" => format!(
                "There is no `{word}`: a variable that is not assigned is an input, \
                and the postcondition speaks of the results."
            ),
            "def" | "function" | "method" | "procedure" | "algorithm" => format!(
                "There is no `{word}`: write just the statements. \
                Functions are defined at the end, after WHERE."
            ),
            _ if self.cue(0) == Some(Cue::Type) && self.kind(1) == Kind::Name => {
                "Variables need no declaration. For negative numbers, write INTEGERS as the first word.".into()
            }
            _ if self.is(Kind::Name) => return self.simple(),
            _ if matches!(self.kind(0), Kind::UpdateByOne(_))
                && self.token(1).place.start == self.place().end =>
            {
                return self.simple();
            }
            _ => return Err(self.unexpected("a statement")),
        };
        Err(self.error(message))
    }

    fn opens_block(&self, last: Option<&Clause>) -> bool {
        match last {
            Some(Clause {
                form: ClauseForm::If(_) | ClauseForm::Else | ClauseForm::Loop(_),
                layout,
                ..
            }) => {
                let introduced = match self.previous().kind {
                    Kind::Keyword(Keyword::Do | Keyword::Then) => true,
                    Kind::Keyword(Keyword::Else) => self.survey.uses_becomes,
                    _ => false,
                };
                self.opens_body(introduced, layout.indent)
            }
            _ => self
                .group(0)
                .is_some_and(|group| group.contents == Contents::Statements && group.is_compound),
        }
    }

    /// `END`, or `end while` and its like.
    fn end(&mut self) -> Closer {
        self.take();
        if self.text(0) == "-" && self.touches() {
            self.take();
        }
        let closer = match (self.kind(0), self.cue(0)) {
            (Kind::Keyword(Keyword::While | Keyword::Do), _) | (_, Some(Cue::For | Cue::Loop)) => {
                Closer::Loop
            }
            (Kind::Keyword(Keyword::If), _) => Closer::If,
            _ => return Closer::End,
        };
        let guard_follows = self.starts_operand(1)
            && !self.starts_line(1)
            && !self.starts_assignment(1)
            && !matches!(self.cue(1), Some(Cue::EndLoop | Cue::EndIf));
        if self.starts_line(0) || guard_follows {
            return Closer::End;
        }
        self.take();
        closer
    }

    fn locals(&mut self) -> Parsed<ClauseForm> {
        self.take();
        let mut locals = vec![self.word()?];
        if self.is(Kind::Becomes) {
            let message = "A local is declared first and assigned afterwards: `VAR t; t := 1`.";
            return Err(self.problems.fixable(
                self.place(),
                message,
                format!("; {} :=", locals[0].name),
            ));
        }
        loop {
            let continues = self.is(Kind::Name)
                && !self.starts_any_assignment(0)
                && !(self.starts_line(0) && self.cue(0).is_some());
            if self.is_extended() && self.is(Kind::Colon) {
                self.declared_type(&[], &mut None)?;
            }
            if !self.eat(Kind::Comma) && !continues {
                return Ok(ClauseForm::Locals(locals));
            }
            self.limit_list(locals.len())?;
            locals.push(self.word()?);
        }
    }
}
