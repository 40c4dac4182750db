//! The heads of loops and branches: all that comes before the body.

use super::braces::Contents;
use super::clause::{ClauseForm, LoopClause};
use super::{Context, Parsed, Parser};
use crate::prelude::*;
use crate::syntax::problem::Place;
use crate::syntax::token::{Cue, Keyword, Kind};
use crate::syntax::tree::{Control, Expr, Form, LoopHead, Range, Word};
use crate::term::Op;

impl Parser<'_> {
    /// `IF b THEN`
    pub(super) fn branch_head(&mut self) -> ClauseForm {
        self.take();
        let condition = self.guard(Keyword::Then);
        self.introduction(Keyword::Then);
        ClauseForm::If(condition)
    }

    /// `WHILE b DO` or a `for`, with the invariants that stand before or after the `DO`.
    pub(super) fn loop_head(&mut self) -> Parsed<ClauseForm> {
        let (start, indent) = (self.place(), self.token(0).layout.indent);
        let (kind, cue) = (self.kind(0), self.cue(0));
        self.take();
        let mut clause = if kind == Kind::Keyword(Keyword::While) {
            LoopClause::new(Control::While(self.guard(Keyword::Do)))
        } else if kind == Kind::Keyword(Keyword::Do) {
            LoopClause::new(Control::Guarded)
        } else if cue != Some(Cue::For) {
            LoopClause {
                is_repeat: cue == Some(Cue::Repeat),
                ..LoopClause::new(Control::While(Expr::new(Form::Truth(true), start)))
            }
        } else if self.is(Kind::LeftParen) {
            self.in_parentheses(Self::three_parts)?
        } else {
            LoopClause::new(Control::For(self.range()?))
        };
        let has_control = kind == Kind::Keyword(Keyword::While) || cue == Some(Cue::For);
        let mut introduced = !has_control || self.introduction(Keyword::Do);
        clause.head.place = self.since(start);
        if let (Control::For(range), false) = (&clause.head.control, introduced) {
            self.warn_of_open_range(range);
        }
        loop {
            if self.starts_specification(Cue::Variant) || self.label() == Some(Cue::Variant) {
                let variant = self.variant()?;
                self.set_variant(&mut clause.head.variant, variant)?;
                introduced = introduced || self.introduction(Keyword::Do);
                continue;
            }
            let invariant = if self.starts_specification(Cue::Invariant) {
                self.specification()?
            } else if self.is(Kind::LeftBrace)
                && (self.label() == Some(Cue::Invariant)
                    || (clause.head.invariant.is_none() && !self.opens_body(introduced, indent)))
            {
                let (opening, contents) = (self.at, self.group(0).map(|group| group.contents));
                let assertion = self.assertion()?;
                if contents == Some(Contents::DoubledAssertion)
                    && ends_with_guard(&assertion.claim, &clause.head.control)
                {
                    self.at = opening;
                    break;
                }
                assertion
            } else {
                if clause.head.invariant.is_none() {
                    self.check_plainly_body()?;
                }
                break;
            };
            self.conjoin(&mut clause.head.invariant, invariant)?;
            introduced = introduced || self.introduction(Keyword::Do);
        }
        Ok(ClauseForm::Loop(Box::new(clause)))
    }

    /// Pascal's `for` needs a `do`, and Dafny's has braces instead.
    fn warn_of_open_range(&mut self, range: &Range<Expr>) {
        if self.is(Kind::LeftBrace) || self.cue(0) == Some(Cue::Invariant) {
            let message = format!(
                "This range includes `{}`, as in Pascal. In Dafny it would not.",
                range.last
            );
            self.problems.warning(range.last.place, message, None);
        }
    }

    fn guard(&mut self, introduction: Keyword) -> Expr {
        if self.text(0) == "(*)" || (self.text(0) == "*" && !self.starts_operand(1)) {
            return Expr::new(Form::Either, self.take());
        }
        if !self.is_borrowing() || self.is_ahead(introduction) {
            return self.open_ended(Context::Guard);
        }
        let guard = self.open_ended(Context::Statement);
        match *guard.form {
            // These belong to C's statement, not to the expression.
            Form::Parenthesised(inner) if !matches!(*inner.form, Form::Where(..)) => inner,
            form => Expr::new(form, guard.place),
        }
    }

    /// Whether this `DO` or `THEN` comes before any statement does.
    pub(super) fn is_ahead(&self, introduction: Keyword) -> bool {
        use Keyword::*;
        let (mut parentheses, mut conditionals) = (0, 0);
        let mut follows_operand = false;
        let mut ahead = 0;
        loop {
            let kind = self.kind(ahead);
            match kind {
                Kind::LeftParen | Kind::LeftSquare | Kind::Raise => parentheses += 1,
                Kind::RightParen | Kind::RightSquare => parentheses -= 1,
                Kind::Keyword(If) if parentheses > 0 || !follows_operand => conditionals += 1,
                Kind::Keyword(Then) if conditionals > 0 => conditionals -= 1,
                Kind::Semicolon if parentheses > 0 => {}
                Kind::Keyword(Then)
                    if self.cue(ahead.max(1) - 1) == Some(Cue::Operator(Op::And))
                        && self.is_extended() => {}
                _ if self.cue(ahead) == Some(Cue::Loop) && follows_operand && parentheses == 0 => {
                    return introduction == Do;
                }
                Kind::Keyword(word @ (Do | Then)) => return word == introduction,
                Kind::Keyword(If | While | Begin | End)
                | Kind::Semicolon
                | Kind::LeftBrace
                | Kind::Becomes
                | Kind::EndOfText => return false,
                _ if matches!(self.cue(ahead), Some(Cue::For | Cue::If | Cue::ElseIf)) => {
                    return false;
                }
                _ => {}
            }
            follows_operand = match kind {
                Kind::Operator(_) | Kind::Not | Kind::Dot => false,
                Kind::Keyword(word) => !matches!(word, If | Then | Else | Case),
                _ => true,
            };
            ahead += 1;
        }
    }

    /// Takes `DO` or `THEN`, which other notations leave out.
    fn introduction(&mut self, keyword: Keyword) -> bool {
        if self.is(Kind::Colon) {
            let word = if keyword == Keyword::Do { "DO" } else { "THEN" };
            let message = format!(
                "Write `{word}` in place of `:`. Indentation does not group statements here, \
                so put a longer body between BEGIN and END."
            );
            let place = self.take();
            self.problems.fixable(place, message, format!(" {word}"));
            return true;
        }
        let is_loop = keyword == Keyword::Do
            && self.cue(0) == Some(Cue::Loop)
            && !self.starts_any_assignment(0);
        let found = self.eat(if is_loop {
            Kind::Name
        } else {
            Kind::Keyword(keyword)
        });
        if !found && !self.is_borrowing() {
            self.unexpected("`DO` or `THEN`");
        }
        found
    }

    /// C's `first; guard; step`.
    fn three_parts(&mut self) -> Parsed<LoopClause> {
        let mut declared = Vec::new();
        let mut part = |parser: &mut Self| match parser.kind(0) {
            Kind::Semicolon | Kind::RightParen => Ok(Vec::new()),
            _ => parser.assignments(&mut declared, true),
        };
        let first = part(self)?;
        self.expect(Kind::Semicolon, "`;`")?;
        let guard = if self.is(Kind::Semicolon) {
            Expr::new(Form::Truth(true), self.place())
        } else {
            self.enclosed()?
        };
        self.expect(Kind::Semicolon, "`;`")?;
        let step = part(self)?;
        Ok(LoopClause {
            first,
            step,
            declared,
            ..LoopClause::new(Control::While(guard))
        })
    }

    /// Pascal's `i := first to last`.
    fn range(&mut self) -> Parsed<Range<Expr>> {
        let counter = self.word()?;
        if self.text(0).eq_ignore_ascii_case("in") {
            return self.range_of_ada(counter);
        }
        if self.text(0).eq_ignore_ascii_case("from") {
            self.take();
        } else {
            self.assignment_sign()?;
        }
        let first = self.within(Context::Range, Self::expression)?;
        let downwards = match self.cue(0) {
            Some(Cue::To) => false,
            Some(Cue::DownTo) => true,
            _ => return Err(self.unexpected("`to` or `downto`")),
        };
        self.take();
        let last = self.within(Context::Range, Self::expression)?;
        let mut step = None;
        if self.cue(0) == Some(Cue::Step) && !self.starts_line(0) {
            self.take();
            step = Some(self.within(Context::Range, Self::expression)?);
        }
        Ok(Range {
            counter,
            first,
            last,
            downwards,
            step,
        })
    }

    /// `in first .. last loop`. Without the last word it might be Rust's, which stops earlier.
    fn range_of_ada(&mut self, counter: Word) -> Parsed<Range<Expr>> {
        let start = self.take();
        let downwards = self.text(0).eq_ignore_ascii_case("reverse");
        self.at += usize::from(downwards);
        let mut ends = vec![self.within(Context::Range, Self::expression)?];
        if self.is_dots(0) {
            self.at += 2;
            ends.insert(
                usize::from(!downwards),
                self.within(Context::Range, Self::expression)?,
            );
        }
        match (<[Expr; 2]>::try_from(ends), self.cue(0)) {
            (Ok([first, last]), Some(Cue::Loop)) => Ok(Range {
                counter,
                first,
                last,
                downwards,
                step: None,
            }),
            _ => Err(self.problems.error(
                start,
                "Languages differ on where such a range ends. Write `for i := 1 to n do`, \
                which includes n, or `for (i = 0; i < n; i++)`.",
            )),
        }
    }
}

impl LoopClause {
    fn new(control: Control<Expr>) -> Self {
        LoopClause {
            head: LoopHead {
                control,
                invariant: None,
                variant: None,
                place: Place::default(),
            },
            first: Vec::new(),
            step: Vec::new(),
            declared: Vec::new(),
            is_repeat: false,
        }
    }
}

/// Software Foundations starts a loop's body with `{{ I /\ b }}`. That is an assertion in the body:
/// as an invariant, it would say that the loop never ends.
fn ends_with_guard(claim: &Expr, control: &Control<Expr>) -> bool {
    match (&*claim.bare().form, control) {
        (Form::Binary(Op::And, _, last), _) => ends_with_guard(last, control),
        (Form::Truth(_), _) | (_, Control::For(_) | Control::Guarded) => false,
        (_, Control::While(guard)) => claim.bare().to_string() == guard.bare().to_string(),
    }
}
