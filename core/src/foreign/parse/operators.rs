//! Expressions: one table of operators, with each language's precedence.

use super::super::scan::is_among;
use super::super::tree::*;
use super::Parser;
use crate::prelude::*;
use crate::syntax::limits;
use crate::term::Op;

/// A level of words takes much more of the stack than one of signs.
const DEEPEST_WORDS: usize = 20;

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Assignment,
    Conditional,
    Iff,
    Implies,
    Or,
    And,
    /// Python's `not`.
    Not,
    /// C's `|`, `^` and `&`. Only `&` is ever given a meaning, so their order does not matter.
    LooseBits,
    Equality,
    Relation,
    Bits,
    Shift,
    Sum,
    Product,
    Prefix,
    Power,
}

pub(super) enum Infix {
    Op(Op),
    /// `<==`.
    Explies,
    /// One that has no [`Op`], and stands in the tree as a call.
    Named(&'static str),
    Negated(&'static str),
    Refused(&'static str),
    Assign,
    Conditional,
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Read<Expr> {
        self.binary(Level::Assignment)
    }

    /// Expressions with commas between them.
    pub(super) fn expressions(&mut self) -> Read<Vec<Expr>> {
        let mut list = vec![self.expression()?];
        while self.eat(",") {
            list.push(self.expression()?);
            self.check_length(list.len())?;
        }
        Ok(list)
    }

    /// An expression whose operators bind at least this tightly.
    pub(super) fn binary(&mut self, least: Level) -> Read<Expr> {
        self.descend(0)?;
        let operand = self.prefixed()?;
        let whole = self.operators_after(operand, Some(least), None)?;
        self.depth[0] -= 1;
        Ok(whole)
    }

    /// An expression whose operators bind more tightly than this.
    pub(super) fn tighter(&mut self, level: Level) -> Read<Expr> {
        self.descend(0)?;
        let operand = self.prefixed()?;
        let whole = self.operators_after(operand, None, Some(level))?;
        self.depth[0] -= 1;
        Ok(whole)
    }

    #[inline(never)]
    fn operators_after(
        &mut self,
        mut left: Expr,
        from: Option<Level>,
        above: Option<Level>,
    ) -> Read<Expr> {
        let mut previous = None;
        loop {
            if left.depth as usize > limits::NESTING {
                return Err(Self::too_deep(left.place));
            }
            let binds = |level| Some(level) >= from && Some(level) > above;
            if self.manner == Manner::Informal && self.extend_in_words(&mut left, &binds)? {
                previous = None;
                continue;
            }
            let Some((level, infix)) = self.infix(self.peek().text).filter(|it| binds(it.0)) else {
                return Ok(left);
            };
            left = self.apply(left, level, infix, previous == Some(level))?;
            previous = Some(level);
        }
    }

    fn apply(
        &mut self,
        mut left: Expr,
        level: Level,
        infix: Infix,
        is_repeated: bool,
    ) -> Read<Expr> {
        let sign = self.next();
        if sign.text == "^" && self.manner == Manner::Informal {
            self.remark(sign.place, "`^` in a comment taken as a power", None);
        }
        let is_plain_link = matches!((&infix, &left.form), (Infix::Op(_), Form::Chain(_)));
        if self.dialect == Dialect::Python
            && level == Level::Relation
            && is_repeated
            && !is_plain_link
        {
            return Err(unsupported(
                sign.place,
                "`in` or `is` in a chain of comparisons",
            ));
        }
        Ok(match infix {
            Infix::Op(op) if op.is_relation() => {
                let right = self.tighter(level)?;
                let is_chain = is_repeated && self.has_chains(level);
                if is_repeated && !is_chain && level == Level::Relation {
                    let warning = "Here `a < b < c` compares the truth of `a < b`, as 0 or 1, with `c`. \
                        For a range, write `a < b && b < c`.";
                    self.remark(sign.place, "comparisons in code not chained", Some(warning));
                }
                match &mut left.form {
                    Form::Chain(ops) if is_chain => {
                        ops.push(op);
                        self.check_length(ops.len())?;
                        left.parts.push(right);
                        Expr::new(left.form, left.parts, left.place)
                    }
                    _ => left.with(Form::Chain(vec![op]), right),
                }
            }
            Infix::Op(Op::Implies) if self.manner == Manner::Informal => {
                return self.implication(left);
            }
            Infix::Op(op @ (Op::Implies | Op::Pow)) => left.with(Form::Op(op), self.binary(level)?),
            Infix::Op(op) => left.with(Form::Op(op), self.tighter(level)?),
            Infix::Explies => self.tighter(level)?.with(Form::Op(Op::Implies), left),
            Infix::Named(name) => left.with(Form::Call(name.into()), self.tighter(level)?),
            Infix::Negated(name) => {
                self.next();
                left.with(Form::Call(name.into()), self.tighter(level)?)
                    .under(Form::Not)
            }
            Infix::Refused(construct) => {
                left.with(Form::Unsupported(construct), self.tighter(level)?)
            }
            Infix::Assign => {
                let value = self.expression()?;
                self.assignment(left, sign.text, value)
            }
            Infix::Conditional if self.dialect == Dialect::Python => {
                let condition = self.tighter(level)?;
                self.expect("else")?;
                Expr::new(
                    Form::If,
                    vec![condition, left, self.binary(level)?],
                    sign.place,
                )
            }
            Infix::Conditional => {
                let then = self.expression()?;
                self.expect(":")?;
                Expr::new(Form::If, vec![left, then, self.binary(level)?], sign.place)
            }
        })
    }

    /// `target = value`, or `target += value` and the like.
    pub(super) fn assignment(&self, target: Expr, sign: &str, value: Expr) -> Expr {
        let form = match self.infix(&sign[..sign.len() - 1]) {
            Some((_, Infix::Op(op))) => Form::Assign(Some(op)),
            Some((_, Infix::Refused(construct))) => Form::Unsupported(construct),
            Some((_, Infix::Named(name))) if target.as_name().is_some() => {
                let value = target.clone().with(Form::Call(name.into()), value);
                return target.with(Form::Assign(None), value);
            }
            Some(_) => Form::Unsupported("this operator on an entry of an array"),
            None => Form::Assign(None),
        };
        target.with(form, value)
    }

    pub(super) fn is_at_assignment(&self) -> bool {
        self.is_any("= += -= *= /= %= //= **= <<= >>= &= |= ^=")
    }

    fn has_chains(&self, level: Level) -> bool {
        !self.dialect.is_like_c() || (self.manner != Manner::Code && level == Level::Relation)
    }

    pub(super) fn infix(&self, sign: &str) -> Option<(Level, Infix)> {
        use Level::*;
        let (is_c, is_python) = (self.dialect.is_like_c(), self.dialect == Dialect::Python);
        let is_informal = self.manner == Manner::Informal;
        let has_words = is_python || is_informal;
        let has_one_level =
            !is_c || is_informal || (self.dialect, self.manner) == (Dialect::C, Manner::Formal);
        let equality = if has_one_level { Relation } else { Equality };
        let bits = if is_c { LooseBits } else { Bits };
        let [quotient, remainder] = self.dialect.division();
        let second = self.ahead(1).text;
        let (level, op) = match sign {
            "<==>" | "<=>" => (Iff, Op::Iff),
            "==>" => (Implies, Op::Implies),
            "=>" | "->" | "-->" | "implies" if is_informal => (Implies, Op::Implies),
            "iff" | "IFF" if is_informal => (Iff, Op::Iff),
            "OR" if is_informal => (Or, Op::Or),
            "AND" if is_informal => (And, Op::And),
            "equals" if is_informal => (equality, Op::Eq),
            "div" if is_informal => (Product, Op::Div),
            "mod" if is_informal => (Product, Op::Mod),
            "||" | "\\/" => (Or, Op::Or),
            "&&" | "/\\" => (And, Op::And),
            "or" if has_words => (Or, Op::Or),
            "and" if has_words => (And, Op::And),
            "==" => (equality, Op::Eq),
            "=" if is_informal => (equality, Op::Eq),
            "!=" | "<>" => (equality, Op::Ne),
            "<" => (Relation, Op::Lt),
            "<=" => (Relation, Op::Le),
            ">" => (Relation, Op::Gt),
            ">=" => (Relation, Op::Ge),
            "+" => (Sum, Op::Add),
            "-" => (Sum, Op::Sub),
            "*" => (Product, Op::Mul),
            "/" if !is_python => (Product, quotient),
            "//" => (Product, quotient),
            "%" => (Product, remainder),
            "**" => (Power, Op::Pow),
            "^" if is_informal => (Power, Op::Pow),
            _ => {
                return Some(match sign {
                    "<==" => (Implies, Infix::Explies),
                    "?" if is_c => (Conditional, Infix::Conditional),
                    "if" if is_python => (Conditional, Infix::Conditional),
                    "in" if !is_c || is_informal => (Relation, Infix::Named("in")),
                    "!" | "not" if (!is_c || is_informal) && second == "in" => {
                        (Relation, Infix::Negated("in"))
                    }
                    "is" if is_python && second == "not" => (Relation, Infix::Negated("is")),
                    "is" if is_python => (Relation, Infix::Named("is")),
                    "<<" => (Shift, Infix::Named("<<")),
                    ">>" => (Shift, Infix::Named(">>")),
                    "&" => (bits, Infix::Named("&")),
                    "|" if self.dialect != Dialect::Dafny => {
                        (bits, Infix::Refused("the bitwise `|`"))
                    }
                    "^" => (
                        bits,
                        Infix::Refused("`^`, which is the bitwise exclusive or and not a power"),
                    ),
                    "<=!=>" => (Iff, Infix::Refused("`<=!=>`")),
                    "/" => (Product, Infix::Refused(TRUE_DIVISION)),
                    _ if is_c
                        && self.manner == Manner::Code
                        && is_among(sign, "= += -= *= /= %= <<= >>= &= |= ^=") =>
                    {
                        (Assignment, Infix::Assign)
                    }
                    _ => return None,
                });
            }
        };
        Some((level, Infix::Op(op)))
    }

    fn prefixed(&mut self) -> Read<Expr> {
        if self.manner == Manner::Informal && self.depth[0] <= DEEPEST_WORDS {
            return self.in_words().transpose().unwrap_or_else(|| self.signed());
        }
        self.signed()
    }

    fn signed(&mut self) -> Read<Expr> {
        let sign = self.peek();
        let is_c = self.dialect.is_like_c();
        let (form, level) = match sign.text {
            "-" => (Form::Negate, Level::Prefix),
            "+" => (Form::Call("+".into()), Level::Prefix),
            "!" => (Form::Not, Level::Prefix),
            "not" if self.dialect == Dialect::Python || self.manner == Manner::Informal => {
                (Form::Not, Level::Not)
            }
            "NOT" if self.manner == Manner::Informal => (Form::Not, Level::Not),
            "~" => (Form::Unsupported("the bitwise `~`"), Level::Prefix),
            "&" | "*" | "++" | "--" if is_c => (Form::Call("&x".into()), Level::Prefix),
            // Dafny lets a list of conjuncts or disjuncts start with its operator.
            "&&" | "||" if self.dialect == Dialect::Dafny => {
                self.next();
                return self.tighter(Level::And);
            }
            _ => return self.operand(),
        };
        self.next();
        let operand = self.binary(level)?;
        Ok(match sign.text {
            "*" => operand.with(Form::Index, Expr::number(0, sign.place)),
            "++" | "--" => Self::stepped(operand, sign),
            _ => Expr::new(form, vec![operand], sign.place),
        })
    }

    /// `++target` or `--target`.
    pub(super) fn stepped(target: Expr, sign: super::Token) -> Expr {
        let op = if sign.text == "++" { Op::Add } else { Op::Sub };
        target.with(Form::Assign(Some(op)), Expr::number(1, sign.place))
    }
}
