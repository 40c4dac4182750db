//! The forms that reach as far to the right as they can: binders, `IF`, `CASE` and `WHERE`.

use super::{Context, Parsed, Parser};
use crate::prelude::*;
use crate::syntax::token::{Cue, Keyword, Kind};
use crate::syntax::tree::{Binder, Equation, Expr, Form, Pattern, Word};
use crate::term::{Name, Op};
use unicode_ident::is_xid_start;

impl Parser<'_> {
    pub(super) fn starts_open_form(&self) -> bool {
        self.is_keyword(Keyword::If)
            || self.is_keyword(Keyword::Case)
            || self.binder_at(0).is_some()
    }

    pub(super) fn open_form(&mut self) -> Parsed<Expr> {
        let start = self.place();
        // As in `{ ALL k : k < n : P }`, whose braces stand in for the parentheses.
        if self.is_extended()
            && let Some(quantifier) = self.quantifier()
        {
            return self.ranged(quantifier);
        }
        let form = match self.binder_at(0) {
            Some(binder) => Form::Bind(binder, self.bound_names()?, self.expression()?),
            None if self.is_keyword(Keyword::If) => self.conditional()?,
            None => self.case()?,
        };
        self.node(form, start)
    }

    pub(super) fn binder_at(&self, ahead: usize) -> Option<Binder> {
        let next = ahead + 1;
        let has_name =
            self.kind(next) == Kind::Name && !self.starts_line(next) && self.cue(next).is_none();
        match (self.kind(ahead), self.cue(ahead)) {
            (Kind::Lambda, _) => Some(Binder::Lambda),
            (Kind::Keyword(Keyword::All), _) => Some(Binder::All),
            (Kind::Keyword(Keyword::Ex), _) => Some(Binder::Exists),
            (_, Some(Cue::All)) if has_name => Some(Binder::All),
            (_, Some(Cue::Ex)) if has_name => Some(Binder::Exists),
            // λ is also a letter. It binds only where a dot follows the names.
            (Kind::Name, _) if self.text(ahead).starts_with(['λ', '𝜆']) => {
                let after = ahead + self.names_ahead(ahead);
                (self.kind(after) == Kind::Dot && !self.is_dots(after)).then_some(Binder::Lambda)
            }
            _ => None,
        }
    }

    /// Takes the binder's sign, its names and the dot.
    #[inline(never)]
    fn bound_names(&mut self) -> Parsed<Vec<Word>> {
        let mut words = Vec::new();
        if !self.is(Kind::Name) && !matches!(self.kind(1), Kind::Name | Kind::Keyword(_)) {
            return Err(match self.kind(0) {
                Kind::Keyword(_) if self.text(0).is_ascii() => self.reserved(),
                _ => self.error("A variable should follow this sign."),
            });
        }
        let sign = self.name(0);
        let place = self.take();
        if let Some(joined) = sign.as_str().strip_prefix('λ').filter(|rest| is_name(rest)) {
            let name = Name::new(joined);
            words.push(Word { name, place });
        } else if sign.as_str().starts_with('λ') && sign.as_str() != "λ" {
            return Err(self.problems.error(place, "A variable should follow `λ`."));
        }
        // Coq ends the names with a comma; others put commas between them.
        let length = self.names_ahead(0);
        let starts_binder = |ahead| matches!(self.cue(ahead), Some(Cue::All | Cue::Ex));
        let commas_separate = self.ends_bound_names(length) && !(0..length).any(starts_binder);
        while words.is_empty() || self.is(Kind::Name) {
            self.limit_list(words.len())?;
            words.push(self.word()?);
            if !self.eat(Kind::Comma) {
                continue;
            }
            if !commas_separate {
                return Ok(words);
            }
            if self.kind(self.names_ahead(0)) == Kind::Operator(Op::Mul) {
                return Err(self.error(
                    "It is unclear whether this is a bound variable or a factor. \
                    End the bound variables with `.`.",
                ));
            }
        }
        if !self.ends_bound_names(0) && !self.is(Kind::Operator(Op::Implies)) {
            return Err(self.unexpected("`.` after the bound variables"));
        }
        self.take();
        Ok(words)
    }

    fn ends_bound_names(&self, ahead: usize) -> bool {
        matches!(self.text(ahead), "." | ":" | "::" | "·" | "•")
    }

    fn conditional(&mut self) -> Parsed<Form> {
        self.take();
        let condition = self.enclosed()?;
        self.expect(Kind::Keyword(Keyword::Then), "`THEN`")?;
        let then = self.enclosed()?;
        self.expect(
            Kind::Keyword(Keyword::Else),
            "the `ELSE` that an IF in an expression needs",
        )?;
        Ok(Form::If([condition, then, self.expression()?]))
    }

    #[inline(never)]
    fn case(&mut self) -> Parsed<Form> {
        let start = self.take();
        let scrutinee = self.enclosed()?;
        self.expect(Kind::Keyword(Keyword::Of), "`OF`")?;
        self.eat(Kind::Bar);
        let first = (self.pattern()?, self.enclosed()?);
        self.expect(Kind::Bar, "`|` and the second branch of the CASE")?;
        let second = (self.pattern()?, self.expression()?);
        match (&first.0, &second.0) {
            (Pattern::Zero, Pattern::Succ(_))
            | (Pattern::Succ(_), Pattern::Zero)
            | (Pattern::Truth(true), Pattern::Truth(false))
            | (Pattern::Truth(false), Pattern::Truth(true)) => {
                Ok(Form::Case(scrutinee, [first, second]))
            }
            _ => Err(self.problems.error(
                start,
                "A CASE has a branch each for `Zero` and `Succ`, or for `True` and `False`.",
            )),
        }
    }

    /// Takes a pattern and its arrow.
    #[inline(never)]
    fn pattern(&mut self) -> Parsed<Pattern> {
        let pattern = if self.eat(Kind::Keyword(Keyword::Succ)) {
            Pattern::Succ(if self.is(Kind::LeftParen) {
                self.in_parentheses(Self::word)?
            } else {
                self.word()?
            })
        } else {
            let pattern = match self.kind(0) {
                Kind::Keyword(Keyword::Zero) => Pattern::Zero,
                Kind::Number if self.text(0) == "0" => Pattern::Zero,
                Kind::Keyword(Keyword::True) => Pattern::Truth(true),
                Kind::Keyword(Keyword::False) => Pattern::Truth(false),
                _ => return Err(self.unexpected("`Zero`, `Succ`, `True` or `False`")),
            };
            self.take();
            pattern
        };
        self.expect(Kind::Operator(Op::Implies), "`->`")?;
        Ok(pattern)
    }

    /// The expression with its `WHERE`, if one follows.
    pub(super) fn with_equations(&mut self, body: Expr) -> Parsed<Expr> {
        if !self.eat(Kind::Keyword(Keyword::Where)) {
            return Ok(body);
        }
        let start = body.place;
        let equations = self.equations(Self::expression)?;
        self.node(Form::Where(body, equations), start)
    }

    #[inline(never)]
    pub(super) fn equations(
        &mut self,
        body: fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Vec<Equation<Expr>>> {
        let mut equations = Vec::new();
        loop {
            let function = self.word()?;
            let listed = self.is(Kind::LeftParen);
            let parameters = self.parameters()?;
            equations.push(Equation {
                function,
                parameters,
                listed,
                body: self.within(Context::Equation, body)?,
            });
            let mut separated = self.starts_equation_line();
            while self.eat(Kind::Semicolon) {
                separated = true;
            }
            if !separated || !self.is(Kind::Name) {
                return Ok(equations);
            }
        }
    }

    /// Takes the parameters and the `=`.
    #[inline(never)]
    fn parameters(&mut self) -> Parsed<Vec<Word>> {
        let by_cases = |kind| {
            matches!(
                kind,
                Kind::Number | Kind::Keyword(Keyword::Zero | Keyword::Succ)
            )
        };
        if by_cases(self.kind(usize::from(self.is(Kind::LeftParen)))) {
            return Err(self.error(
                "A function has one equation, whose parameters are names. \
                Tell cases apart with IF, as in `f m = IF m = 0 THEN 1 ELSE m * f (m - 1)`.",
            ));
        }
        let mut parameters = Vec::new();
        if self.is(Kind::LeftParen) {
            parameters = self.in_parentheses(|parser| parser.listed(Self::word))?;
        }
        while self.is(Kind::Name) {
            self.limit_list(parameters.len())?;
            parameters.push(self.word()?);
        }
        if !self.eat(Kind::Becomes) {
            self.expect(Kind::Operator(Op::Eq), "`=`")?;
        }
        Ok(parameters)
    }

    /// Whether a new line starts with `f a b =` or `f(a, b) =`.
    pub(super) fn starts_equation_line(&self) -> bool {
        if !(self.is_borrowing() && self.starts_line(0) && self.is(Kind::Name)) {
            return false;
        }
        if self.infix().is_some() {
            return false;
        }
        let sign = match self.kind(1) {
            Kind::LeftParen => 2 + self.names_ahead(2) + 1,
            _ => self.names_ahead(0),
        };
        matches!(self.kind(sign), Kind::Operator(Op::Eq) | Kind::Becomes)
    }
}

fn is_name(text: &str) -> bool {
    text.starts_with(|first| first == '_' || is_xid_start(first))
        && Keyword::of(&text.to_ascii_lowercase()).is_none()
}
