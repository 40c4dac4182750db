//! What stands between operators: literals, names, calls, subscripts, brackets and binders.

use super::super::scan::{Kind, Token, is_among};
use super::super::tree::*;
use super::Parser;
use super::operators::Level;
use crate::prelude::*;
use crate::syntax::{Place, limits};
use crate::term::{Aggregate, Natural, Op};

/// A name after one of these and a dot is a name in a library.
const LIBRARIES: &str = "Math math System System.out System.err Integer Long Arrays random sys";

impl Parser<'_> {
    pub(super) fn operand(&mut self) -> Read<Expr> {
        let first = self.peek();
        let mut operand = match (first.kind, first.text) {
            (Kind::Number, _) => self.numeral(),
            (Kind::Quoted, _) => Ok(self.quoted()),
            (Kind::Word, _) => self.worded(),
            (_, "(") => self.parenthesised(),
            (_, "[" | "{" | "|" | "*") => self.bracketed(),
            _ => Err(self.expected("an expression")),
        }?;
        while self.is_at_suffix(&operand) {
            operand = self.suffixed(operand)?;
            if operand.depth as usize > limits::NESTING {
                return Err(Self::too_deep(operand.place));
            }
        }
        Ok(operand)
    }

    fn is_at_suffix(&self, operand: &Expr) -> bool {
        let (is_informal, second) = (self.manner == Manner::Informal, self.ahead(1).text);
        match self.peek().text {
            // No function is applied to itself, so `n(n + 1)` is a product.
            "(" => operand
                .as_name()
                .is_some_and(|word| !is_informal || **word != *second || word.len() > 1),
            "!" => is_informal && second != "in",
            "²" | "³" => is_informal,
            "." => self.ahead(1).kind == Kind::Word,
            "[" => true,
            "as" => self.dialect == Dialect::Dafny,
            "++" | "--" | "->" => self.dialect.is_like_c() && self.manner != Manner::Informal,
            _ => false,
        }
    }

    #[inline(never)]
    fn suffixed(&mut self, operand: Expr) -> Read<Expr> {
        let (start, sign) = (operand.place, self.next());
        let word = operand.as_name().cloned().unwrap_or_default();
        let (form, parts) = match sign.text {
            "(" => (Form::Call(word), self.members(")")?),
            "[" => self.subscript(operand)?,
            "." => {
                let member = format!(".{}", self.word()?.text);
                if is_among(&word, LIBRARIES) {
                    return Ok(Expr::name(&format!("{word}{member}"), self.since(start)));
                }
                let mut parts = vec![operand];
                if self.eat("(") {
                    parts.append(&mut self.members(")")?);
                }
                (Form::Call(member.into()), parts)
            }
            "!" => (Form::Call("\\factorial".into()), vec![operand]),
            "²" | "³" => {
                let exponent = Expr::number(if sign.text == "²" { 2 } else { 3 }, sign.place);
                (Form::Op(Op::Pow), vec![operand, exponent])
            }
            "as" => (Form::Cast(self.dafny_type()?), vec![operand]),
            "->" => return Err(unsupported(sign.place, "pointers to structures")),
            _ => (Form::Postfix, vec![Self::stepped(operand, sign)]),
        };
        Ok(Expr::new(form, parts, self.since(start)))
    }

    fn subscript(&mut self, array: Expr) -> Read<(Form, Vec<Expr>)> {
        let mut parts = vec![array, self.optional(": ..")?];
        let mut form = Form::Index;
        let is_loose = self.manner == Manner::Informal && self.is("..") && !parts[1].is_absent();
        if self.eat(":") || self.eat("..") {
            form = Form::Slice;
            let high = self.optional(": ]")?;
            parts.push(if is_loose {
                self.end_of_slice(high)
            } else {
                high
            });
            if self.eat(":") {
                form = Form::Call("[::]".into());
                parts.push(self.optional("]")?);
            }
        } else if self.eat(":=") {
            form = Form::Call("[:=]".into());
            parts.push(self.expression()?);
        } else if self.is(",") {
            return Err(unsupported(
                self.peek().place,
                "arrays of several dimensions",
            ));
        }
        self.expect("]")?;
        Ok((form, parts))
    }

    /// An expression, unless one of these tokens comes first.
    pub(super) fn optional(&mut self, followers: &str) -> Read<Expr> {
        if self.is_any(followers) {
            return Ok(Expr::leaf(Form::Absent, Place::at(self.peek().place.start)));
        }
        self.expression()
    }

    /// Arguments or entries, with the bracket that closes them.
    fn members(&mut self, closer: &str) -> Read<Vec<Expr>> {
        let mut members = Vec::new();
        while !self.eat(closer) {
            let is_unpacked = self.dialect == Dialect::Python && self.eat("*");
            let member = self.expression()?;
            members.push(self.member(member, is_unpacked)?);
            self.check_length(members.len())?;
            if !self.is(closer) && !self.eat(",") {
                return Err(self.expected(&format!("`,` or `{closer}`")));
            }
        }
        Ok(members)
    }

    /// The rest of a member that starts with this expression.
    #[inline(never)]
    fn member(&mut self, first: Expr, is_unpacked: bool) -> Read<Expr> {
        if is_unpacked {
            Ok(first.under(Form::Unsupported("unpacking with `*`")))
        } else if self.dialect == Dialect::Python && self.is("for") {
            self.generator(first)
        } else if self.dialect == Dialect::Dafny && self.is_any("=> requires reads") {
            self.lambda(&first)
        } else if self.eat("=") || self.eat(":=") {
            let form = Form::Unsupported("named arguments");
            Ok(Expr::new(form, vec![self.expression()?], first.place))
        } else {
            Ok(first)
        }
    }

    fn lambda(&mut self, parameter: &Expr) -> Read<Expr> {
        let word = parameter.as_name().ok_or_else(|| self.expected("`,`"))?;
        // The entries are checked for every index, whatever the function requires.
        self.dafny_clauses()?;
        self.expect("=>")?;
        let place = parameter.place;
        let form = Form::Binder(Quantity::Table, vec![Variable::new(word, place, None)]);
        Ok(Expr::leaf(Form::Absent, place).with(form, self.expression()?))
    }

    fn generator(&mut self, element: Expr) -> Read<Expr> {
        self.descend(0)?;
        let start = self.next().place;
        let target = self.python_target()?;
        let source = self.binary(Level::Or)?;
        let mut condition = Expr::leaf(Form::Truth(true), start);
        if self.eat("if") {
            condition = self.binary(Level::Iff)?;
        }
        let element = if self.is("for") {
            self.generator(element)?
        } else {
            element
        };
        self.depth[0] -= 1;
        Ok(Expr::new(
            Form::Each,
            vec![target, source, condition, element],
            start,
        ))
    }

    #[inline(never)]
    fn numeral(&mut self) -> Read<Expr> {
        let Token { text, place, .. } = self.next();
        let is_c = self.dialect.is_like_c();
        let lower = text.to_ascii_lowercase().replace('_', "");
        let digits = lower.trim_end_matches(|last| is_c && matches!(last, 'u' | 'l'));
        if digits.len() > limits::NUMERAL_DIGITS {
            let limit = limits::NUMERAL_DIGITS;
            let message = format!("This numeral has more than {limit} digits, which is the limit.");
            return Err(problem(place, message));
        }
        let (digits, radix) = match digits.as_bytes() {
            [b'0', b'x', ..] => (&digits[2..], 16),
            [b'0', b'b', ..] => (&digits[2..], 2),
            [b'0', b'o', ..] => (&digits[2..], 8),
            [b'0', ..] if is_c => (digits, 8),
            _ => (digits, 10),
        };
        let Ok(value) = Natural::from_str_radix(digits, radix) else {
            return Ok(Expr::leaf(
                Form::Unsupported("numbers that are not integers"),
                place,
            ));
        };
        // C makes a numeral that is not decimal unsigned, if only so it fits an `int`.
        let needs_sign_bit = self.dialect == Dialect::C
            && radix != 10
            && !lower.contains('l')
            && u32::try_from(&value).is_ok_and(|value| value >> 31 == 1);
        let numeral = Expr::leaf(Form::Number(value), place);
        if lower.contains('u') || needs_sign_bit {
            return Ok(numeral.under(Form::Cast(Type::single(Scalar::Unsigned))));
        }
        Ok(numeral)
    }

    #[inline(never)]
    fn quoted(&mut self) -> Expr {
        let Token { text, place, .. } = self.peek();
        let mut fields = Vec::new();
        while self.peek().kind == Kind::Quoted {
            let string = self.next().place;
            if self.dialect == Dialect::Python
                && self.source[..string.start as usize].ends_with('f')
            {
                self.fields(string, &mut fields);
            }
        }
        match text.as_bytes() {
            [b'\'', code, b'\''] if self.dialect.is_like_c() => Expr::number((*code).into(), place),
            b"'\\0'" if self.dialect.is_like_c() => Expr::number(0, place),
            _ => Expr::new(Form::Unsupported(STRINGS), fields, place),
        }
    }

    /// The expressions in the braces of an f-string, which are evaluated like any others.
    fn fields(&mut self, string: Place, fields: &mut Vec<Expr>) {
        let mut start = string.start as usize;
        while let Some(open) = self.source[start..string.end as usize].find('{') {
            start += open + 1;
            let rest = &self.source[start..string.end as usize];
            if rest.starts_with('{') {
                start += 1;
                continue;
            }
            let end = start + rest.find('}').unwrap_or(0);
            // A field that cannot be parsed stays a part of the string.
            _ = self.inside(&[Place::from(start..end)], self.manner, &mut |parser| {
                parser.expression().map(|field| fields.push(field))
            });
            start = end;
        }
    }

    #[inline(never)]
    fn parenthesised(&mut self) -> Read<Expr> {
        let start = self.next().place;
        if self.dialect.is_like_c() && self.is_at_c_type() {
            let open = self.at;
            let mut kind = self.c_abstract_type()?;
            // Such a cast is written to cut a number short, which unbounded integers never are.
            if kind != Some(Type::BOOL) && matches!(self.width_since(open), 1 | 2) {
                kind = kind.map(|kind| {
                    if kind.is_single() {
                        kind.shaped(Shape::Other)
                    } else {
                        kind
                    }
                });
            }
            let operand = self.binary(Level::Prefix)?;
            return Ok(match kind {
                Some(kind) => Expr::new(Form::Cast(kind), vec![operand], start),
                None => operand,
            });
        }
        let mut inner = self.optional(")")?;
        if self.manner == Manner::Informal && self.is_any("forall exists") {
            inner = self.quantified_after(inner)?;
        }
        if self.dialect == Dialect::Python && self.is("for") {
            inner = self.generator(inner)?;
        } else if self.eat("..") {
            inner = inner.with(Form::Call("..".into()), self.expression()?);
        } else if self.eat(",") {
            let mut parts = self.members(")")?;
            parts.insert(0, inner);
            return Ok(Expr::new(Form::Tuple, parts, self.since(start)));
        } else if self.dialect == Dialect::Python && self.eat(":=") {
            inner = inner.with(Form::Assign(None), self.expression()?);
        }
        self.expect(")")?;
        inner.place = self.since(start);
        Ok(inner)
    }

    #[inline(never)]
    fn bracketed(&mut self) -> Read<Expr> {
        let (start, is_c) = (self.peek().place, self.dialect.is_like_c());
        let is_dafny = self.dialect == Dialect::Dafny;
        let (form, parts) = if !is_c && self.eat("[") {
            (Form::List, self.members("]")?)
        } else if is_c && self.eat("{") {
            (Form::List, self.members("}")?)
        } else if is_dafny && self.eat("|") {
            let inner = self.expression()?;
            self.expect("|")?;
            (Form::Call(".length".into()), vec![inner])
        } else if is_dafny && self.eat("*") {
            (Form::Any, Vec::new())
        } else if self.is("{") {
            return Err(unsupported(start, "sets and dictionaries"));
        } else {
            return Err(self.expected("an expression"));
        };
        Ok(Expr::new(form, parts, self.since(start)))
    }

    #[inline(never)]
    fn worded(&mut self) -> Read<Expr> {
        let Token { text, place, .. } = self.word()?;
        let (is_c, is_dafny) = (self.dialect.is_like_c(), self.dialect == Dialect::Dafny);
        let is_binding = self.peek().kind == Kind::Word && (is_dafny || text.starts_with('\\'));
        if is_binding && let Some(quantity) = quantity(text, is_dafny) {
            return self.binder(quantity, place);
        }
        let (form, parts) = match text {
            "true" | "\\true" | "True" => (Form::Truth(true), Vec::new()),
            "false" | "\\false" | "False" => (Form::Truth(false), Vec::new()),
            "if" if is_dafny => {
                let condition = self.expression()?;
                self.expect("then")?;
                let then = self.expression()?;
                self.expect("else")?;
                (Form::If, vec![condition, then, self.expression()?])
            }
            "var" | "\\let" if is_binding => {
                if is_c && self.is_at_c_type() {
                    self.c_type()?;
                }
                let name = self.word()?.text;
                if self.eat(":") {
                    self.dafny_type()?;
                }
                self.expect(if is_dafny { ":=" } else { "=" })?;
                let value = self.expression()?;
                self.expect(";")?;
                (Form::Let(name.into()), vec![value, self.expression()?])
            }
            "assert" if is_dafny => {
                let claim = self.expression()?;
                self.expect(";")?;
                (
                    Form::Call("assert;".into()),
                    vec![claim, self.expression()?],
                )
            }
            "new" if (is_c || is_dafny) && self.peek().kind == Kind::Word => self.allocation()?,
            "multiset" if is_dafny && self.eat("{") => {
                let list = Expr::new(Form::List, self.members("}")?, place);
                (Form::Call(text.into()), vec![list])
            }
            "sizeof" | "alloc_array" if is_c && self.is("(") => self.sized(text)?,
            "match" | "set" | "map" | "iset" | "imap" if is_dafny => {
                return Err(unsupported(place, &format!("`{text}`")));
            }
            "lambda" | "yield" | "await" if self.dialect == Dialect::Python => {
                return Err(unsupported(place, &format!("`{text}`")));
            }
            _ => (Form::Name(text.into()), Vec::new()),
        };
        Ok(Expr::new(form, parts, self.since(place)))
    }

    /// What follows `sizeof` or C0's `alloc_array`.
    fn sized(&mut self, word: &str) -> Read<(Form, Vec<Expr>)> {
        let start = self.next().place;
        if !self.is_at_c_type() {
            return Ok((Form::Call(word.into()), self.members(")")?));
        }
        if word == "sizeof" {
            let open = self.at;
            let kind = self.c_abstract_type()?;
            let width = if kind.is_some_and(Type::is_reference) {
                8
            } else {
                self.width_since(open)
            };
            let size = (width > 0).then(|| Expr::number(width, start));
            return Ok((Form::Call("sizeof type".into()), Vec::from_iter(size)));
        }
        let kind = self.c_type()?.unwrap_or(Type::INT).many(Shape::Array);
        self.expect(",")?;
        let length = self.expression()?;
        self.expect(")")?;
        Ok((
            Form::New(kind),
            vec![length, Expr::leaf(Form::Absent, start)],
        ))
    }

    /// What follows `new`.
    fn allocation(&mut self) -> Read<(Form, Vec<Expr>)> {
        let start = self.last();
        let entry = match self.next().text {
            "int" | "long" => Scalar::Int,
            "short" => Scalar::Narrow(16, true),
            "nat" => Scalar::Nat,
            "bool" | "boolean" => Scalar::Bool,
            _ => {
                return Err(unsupported(
                    self.since(start),
                    "objects, or arrays of this type",
                ));
            }
        };
        self.expect("[")?;
        let length = self.optional("]")?;
        if self.is(",") || (self.dialect.is_like_c() && self.ahead(1).text == "[") {
            return Err(unsupported(
                self.since(start),
                "arrays of several dimensions",
            ));
        }
        self.expect("]")?;
        let mut contents = Expr::leaf(Form::Absent, start);
        if self.is_any("[ {") {
            contents = self.bracketed()?;
        } else if self.eat("(") {
            contents = self.members(")")?.pop().unwrap_or(contents);
        }
        let kind = Type::single(entry).shaped(Shape::Array);
        Ok((Form::New(kind), vec![length, contents]))
    }

    fn binder(&mut self, quantity: Quantity, start: Place) -> Read<Expr> {
        let mut range = Expr::leaf(Form::Absent, start);
        let variables;
        if self.dialect == Dialect::Dafny {
            variables = self.dafny_variables(false)?;
            if self.eat("|") {
                range = self.expression()?;
            }
            self.expect("::")?;
        } else {
            variables = self.c_bound_variables()?;
            self.expect(";")?;
        }
        let mut body = self.optional(";")?;
        // JML puts a range between two semicolons, and the whole in parentheses.
        let opener = self.tokens[..self.at]
            .iter()
            .rposition(|token| token.place == start);
        let is_enclosed = opener.is_some_and(|at| at > 0 && self.tokens[at - 1].text == "(");
        if self.dialect.is_like_c() && is_enclosed && self.eat(";") {
            range = core::mem::replace(&mut body, self.expression()?);
        }
        Ok(Expr::new(
            Form::Binder(quantity, variables),
            vec![range, body],
            start,
        ))
    }
}

fn quantity(word: &str, is_dafny: bool) -> Option<Quantity> {
    Some(match word {
        "forall" if is_dafny => Quantity::All,
        "exists" if is_dafny => Quantity::Exists,
        "\\forall" => Quantity::All,
        "\\exists" => Quantity::Exists,
        "\\sum" => Quantity::Fold(Aggregate::Sum),
        "\\product" => Quantity::Fold(Aggregate::Product),
        "\\max" => Quantity::Fold(Aggregate::Max),
        "\\min" => Quantity::Fold(Aggregate::Min),
        "\\num_of" => Quantity::Count,
        "\\lambda" => Quantity::Table,
        _ => return None,
    })
}
