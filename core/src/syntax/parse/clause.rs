//! A program as a flat list of clauses, and how to carry on after an error in one.

use super::braces::Contents;
use super::{Context, Parsed, Parser};
use crate::prelude::*;
use crate::syntax::problem::{Place, Reported};
use crate::syntax::scan::Layout;
use crate::syntax::token::{Cue, Keyword, Kind};
use crate::syntax::tree::{
    Assertion, Equation, Expr, Form, LoopHead, Statement, StatementForm, Word,
};
use crate::term::Op;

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
    Loop(Box<LoopClause>),
    Begin,
    OpenBrace,
    Locals(Vec<Word>),
    Close(Closer),
    Separator,
}

pub(super) struct LoopClause {
    pub head: LoopHead<Expr>,
    /// What C's `for` does before the loop, and after each pass.
    pub first: Vec<Statement<Expr>>,
    pub step: Vec<Statement<Expr>>,
    pub declared: Vec<Word>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Closer {
    /// A bare `END`, which may close a block, a loop or a branch.
    End,
    Loop,
    If,
    Brace,
}

/// A whole program, not yet nested.
#[derive(Default)]
pub(super) struct Clauses {
    pub list: Vec<Clause>,
    pub requires: Option<Assertion<Expr>>,
    pub ensures: Option<Assertion<Expr>>,
    pub equations: Vec<Equation<Expr>>,
    /// The names that first occur where they are declared.
    pub declared_first: BTreeSet<crate::term::Name>,
    pub end: Place,
    /// An `invariant` clause that stands before its loop.
    waiting: Option<Assertion<Expr>>,
    has_code: bool,
}

impl Parser<'_> {
    pub(super) fn clauses(mut self) -> Parsed<Clauses> {
        let mut clauses = Clauses::default();
        let mut outcome = Ok(());
        self.context = Context::Statement;
        while !self.is(Kind::EndOfText) && !self.is_keyword(Keyword::Where) {
            let start = self.at;
            if let Err(reported) = self.clause(&mut clauses) {
                if self.problems.is_full() || !self.is_borrowing() {
                    return Err(reported);
                }
                outcome = Err(reported);
                self.at = self.at.max(start + 1).min(self.tokens.len() - 1);
                self.skip_damage(start);
            }
        }
        if let Some(invariant) = clauses.waiting.take() {
            outcome = Err(self.stray_invariant(invariant.place));
        }
        clauses.end = self.previous().place;
        if self.eat(Kind::Keyword(Keyword::Where)) {
            clauses.equations =
                self.equations(|parser| Ok(parser.open_ended(Context::Equation)))?;
            self.expect(Kind::EndOfText, "`;` and another definition")?;
        }
        clauses.declared_first = self.survey.declared_first;
        outcome.map(|()| clauses)
    }

    fn clause(&mut self, clauses: &mut Clauses) -> Parsed<()> {
        if let Some(cue @ (Cue::Requires | Cue::Ensures | Cue::Invariant)) = self.cue(0)
            && self.starts_specification(cue)
        {
            return self.specification_clause(cue, clauses);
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
        match (&mut form, clauses.waiting.take()) {
            (ClauseForm::Separator, waiting) => clauses.waiting = waiting,
            (ClauseForm::Loop(next), Some(waiting)) => {
                self.conjoin(&mut next.head.invariant, waiting)?;
            }
            (_, Some(waiting)) => return Err(self.stray_invariant(waiting.place)),
            (_, None) => {}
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
        if self.starts_any_assignment(0) || self.starts_declaration() {
            return self.simple();
        }
        let form = match (self.kind(0), self.cue(0)) {
            (Kind::Keyword(_), _) if self.kind(1) == Kind::Becomes => return Err(self.reserved()),
            (Kind::Keyword(Keyword::If), _) | (_, Some(Cue::ElseIf)) => {
                return Ok(self.branch_head());
            }
            (Kind::Keyword(Keyword::While), _) | (_, Some(Cue::For)) => return self.loop_head(),
            (Kind::Keyword(Keyword::Var), _) => return self.locals(),
            (Kind::Keyword(Keyword::End), _) => return Ok(ClauseForm::Close(self.end())),
            (Kind::LeftBrace, _) if !self.opens_block(last) => {
                return Ok(ClauseForm::Assertion(self.assertion()?));
            }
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
            (Kind::Dot, _) if self.previous().kind == Kind::Keyword(Keyword::End) => {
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
        let message = match word.to_ascii_lowercase().as_str() {
            "break" | "continue" | "return" | "goto" => {
                format!("There is no `{word}`: a loop ends only when its guard is false.")
            }
            "do" | "repeat" => format!(
                "A loop cannot start with `{word}`. Write `WHILE guard DO` and then the body."
            ),
            "assume" => "There is no `assume`. Put what may be assumed in the precondition.".into(),
            "decreases" | "variant" => {
                format!("Termination is not proved here, so leave out the `{word}` clause.")
            }
            _ if self.cue(0) == Some(Cue::Type) && self.kind(1) == Kind::Name => {
                "Variables need no declaration: each holds a natural number.".into()
            }
            _ if matches!(self.kind(0), Kind::Name | Kind::UpdateByOne(_)) => return self.simple(),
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
                let introduced = matches!(
                    self.previous().kind,
                    Kind::Keyword(Keyword::Do | Keyword::Then)
                );
                self.opens_body(introduced, layout.indent)
            }
            _ => self
                .group(0)
                .is_some_and(|group| group.contents == Contents::Statements),
        }
    }

    /// `END`, or `end while` and its like.
    fn end(&mut self) -> Closer {
        self.take();
        let closer = match (self.kind(0), self.cue(0)) {
            (Kind::Keyword(Keyword::While | Keyword::Do), _) | (_, Some(Cue::For)) => Closer::Loop,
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
        loop {
            let continues = self.is(Kind::Name)
                && !self.starts_any_assignment(0)
                && !(self.starts_line(0) && self.cue(0).is_some());
            if !self.eat(Kind::Comma) && !continues {
                return Ok(ClauseForm::Locals(locals));
            }
            self.limit_list(locals.len())?;
            locals.push(self.word()?);
        }
    }

    pub(super) fn starts_specification(&self, cue: Cue) -> bool {
        self.cue(0) == Some(cue) && !self.starts_any_assignment(0)
    }

    /// `requires A` and its like.
    pub(super) fn specification(&mut self) -> Parsed<Assertion<Expr>> {
        let start = self.take();
        self.eat(Kind::Colon);
        let claim = if self.is(Kind::LeftBrace) {
            self.assertion()?.claim
        } else {
            self.open_ended(Context::Statement)
        };
        let place = self.since(start);
        self.eat(Kind::Semicolon);
        Ok(Assertion { claim, place })
    }

    fn specification_clause(&mut self, cue: Cue, clauses: &mut Clauses) -> Parsed<()> {
        let assertion = self.specification()?;
        let slot = match (cue, &mut clauses.list[..]) {
            (Cue::Requires, _) if clauses.has_code => {
                let message = "A precondition must come before the first statement.";
                return Err(self.problems.error(assertion.place, message));
            }
            (Cue::Requires, _) => &mut clauses.requires,
            (Cue::Ensures, _) => &mut clauses.ensures,
            (
                _,
                [
                    ..,
                    Clause {
                        form: ClauseForm::Loop(enclosing),
                        ..
                    },
                    Clause {
                        form: ClauseForm::Begin | ClauseForm::OpenBrace,
                        ..
                    },
                ],
            ) => &mut enclosing.head.invariant,
            _ => &mut clauses.waiting,
        };
        self.conjoin(slot, assertion)
    }

    pub(super) fn conjoin(
        &mut self,
        slot: &mut Option<Assertion<Expr>>,
        more: Assertion<Expr>,
    ) -> Parsed<()> {
        *slot = Some(match slot.take() {
            None => more,
            Some(earlier) => Assertion {
                claim: self.within_limit(conjunction(earlier.claim, more.claim))?,
                place: earlier.place.to(more.place),
            },
        });
        Ok(())
    }

    fn stray_invariant(&mut self, place: Place) -> Reported {
        let message = "An invariant belongs directly before or after the head of its loop.";
        self.problems.error(place, message)
    }

    /// An expression that no bracket ends. After an error, reading goes on at the next clause.
    pub(super) fn open_ended(&mut self, context: Context) -> Expr {
        let (start, place) = (self.at, self.place());
        self.within(context, |parser| {
            parser.expression().unwrap_or_else(|_| {
                parser.skip_damage(start);
                Expr::new(Form::Invalid, parser.since(place))
            })
        })
    }

    /// Moves on to where a clause seems to start. The damaged one began at token `start`.
    fn skip_damage(&mut self, start: usize) {
        use Keyword::*;
        let count = |keyword| {
            let taken = self.tokens[start..self.at].iter();
            taken.filter(|t| t.kind == Kind::Keyword(keyword)).count()
        };
        let mut conditionals = count(If).saturating_sub(count(Else));
        let in_equation = self.context == Context::Equation;
        loop {
            match self.kind(0) {
                Kind::Semicolon | Kind::EndOfText => return,
                _ if in_equation && self.starts_equation_line() => return,
                _ if in_equation => {}
                Kind::LeftBrace | Kind::RightBrace => return,
                Kind::Keyword(Do | While | Begin | End | Skip) => return,
                Kind::Keyword(If | Where) if self.starts_line(0) => return,
                Kind::Keyword(Then | Else) if conditionals == 0 => return,
                Kind::Keyword(If) => conditionals += 1,
                Kind::Keyword(Else) => conditionals -= 1,
                Kind::Name if self.starts_line(0) && self.infix().is_none() => return,
                Kind::Name if matches!(self.cue(0), Some(Cue::EndLoop | Cue::EndIf)) => return,
                _ => {}
            }
            self.take();
        }
    }
}

/// Joins to the right, as one assertion with `/\` between the two would be read.
fn conjunction(left: Expr, right: Expr) -> Expr {
    let place = left.place.to(right.place);
    let form = match *left.form {
        Form::Binary(Op::And, first, rest) => {
            Form::Binary(Op::And, first, conjunction(rest, right))
        }
        form => Form::Binary(Op::And, Expr::new(form, left.place), right),
    };
    Expr::new(form, place)
}
