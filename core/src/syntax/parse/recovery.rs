//! Carrying on after an error, so that one reading reports several.

use super::{Context, Parser};
use crate::syntax::token::{Cue, Keyword, Kind};
use crate::syntax::tree::{Expr, Form};

impl Parser<'_> {
    /// An expression that no bracket ends. After an error, reading goes on at the next clause.
    pub(super) fn open_ended(&mut self, context: Context) -> Expr {
        let (start, place) = (self.at, self.place());
        self.within(context, |parser| {
            let expr = parser.expression().and_then(|expr| match parser.kind(0) {
                Kind::Bar if parser.box_length() > 0 => Ok(expr),
                Kind::RightSquare | Kind::Stray | Kind::Bar | Kind::Fraction => {
                    Err(parser.unexpected("an operator"))
                }
                Kind::RightParen if parser.parentheses == 0 => {
                    Err(parser.error("There is no `(` for this `)` to close."))
                }
                _ => Ok(expr),
            });
            expr.unwrap_or_else(|_| {
                parser.skip_damage(start);
                Expr::new(Form::Invalid, parser.since(place))
            })
        })
    }

    /// Moves on to where a clause seems to start. The damaged one began at token `start`.
    pub(super) fn skip_damage(&mut self, start: usize) {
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
