//! Python's statements and functions.

use super::super::scan::{Indent, Kind, Token, is_among};
use super::super::tree::*;
use super::operators::Level;
use super::{Parser, arrange};
use crate::prelude::*;

impl Parser<'_> {
    /// Reads the next thing outside functions, and says whether there was one.
    pub(super) fn python_item(&mut self, outside: &mut Vec<Stmt>) -> Read<bool> {
        self.annotations(outside)?;
        self.give_back(outside, self.is("def").then(|| self.ahead(1).text));
        if self.is_at_end() {
            return Ok(false);
        }
        // A pasted text may be indented as a whole.
        if self.peek().indent == self.tokens[0].indent {
            self.class = None;
        } else if self.class.is_none() {
            return Err(self.misaligned());
        } else if self.peek().kind != Kind::Quoted && !self.is("def") {
            return Err(unsupported(
                self.peek().place,
                "anything but methods in a class",
            ));
        }
        if self.eat("class") {
            self.class = Some(self.word()?.text);
            self.skip_line();
            self.next();
            return Ok(true);
        }
        if !self.is("def") {
            self.python_statement(outside)?;
            return Ok(true);
        }
        let start = self.at;
        let indent = self.next().indent;
        let name = self.word()?;
        // A method's bare name calls something else.
        let word = self
            .class
            .map_or(name.text.into(), |class| format!("{class}.{}", name.text));
        let mut function = Function::new(&word, name.place, Nature::Method);
        function.contract = arrange::trailing(outside);
        // An assertion before a function is not about it.
        let asserted = function
            .contract
            .extract_if(.., |clause| clause.purpose == Purpose::Assert);
        outside.extend(asserted.map(Stmt::from));
        let outcome = self.python_function(&mut function, indent);
        self.add_function(function, start, outcome);
        Ok(true)
    }

    fn misaligned(&self) -> Rc<Problem> {
        let message = "The indentation of this line matches no block around it.";
        problem(self.peek().place, message.into())
    }

    fn python_function(&mut self, function: &mut Function, indent: Indent) -> Read<()> {
        self.expect("(")?;
        if self.class.is_some() && self.eat("self") {
            self.eat(",");
        }
        while !self.eat(")") {
            if self.is_any("* **") {
                return Err(unsupported(
                    self.peek().place,
                    "a varying number of arguments",
                ));
            }
            let name = self.word()?;
            let kind = if self.eat(":") {
                self.python_type()?
            } else {
                None
            };
            let mut parameter = Variable::new(name.text, name.place, kind);
            if self.eat("=") {
                parameter.detail = Some(Box::new(self.expression()?));
            }
            function.parameters.push(parameter);
            self.check_length(function.parameters.len())?;
            if !self.is(")") {
                self.expect(",")?;
            }
        }
        while !self.is(":") && !matches!(self.peek().kind, Kind::Newline | Kind::End) {
            self.skip_group();
        }
        let body = self.python_block(indent, false)?;
        let mut count = 0;
        visit(&body, &mut |statement| {
            if let Action::Return(values) = &statement.action {
                count = count.max(values.len());
            }
        });
        for position in 0..count {
            let word = if count == 1 {
                RESULT.into()
            } else {
                format!("{RESULT}[{position}]")
            };
            function
                .results
                .push(Variable::new(&word, function.place, None));
        }
        function.body = Some(body);
        Ok(())
    }

    /// A type hint. One that says nothing of the sort is none.
    fn python_type(&mut self) -> Read<Option<Type>> {
        let start = self.peek().place;
        self.binary(Level::Or)?;
        let hint = self.since(start).of(self.source).to_ascii_lowercase();
        let is_list = hint.contains("list") || hint.contains("sequence");
        let other = ["float", "str", "dict", "set", "[list", "complex"]
            .iter()
            .any(|word| hint.contains(word));
        let scalar = if hint.contains("bool") {
            Type::BOOL
        } else {
            Type::INT
        };
        Ok(match (other, is_list) {
            (true, _) => Some(scalar.shaped(Shape::Other)),
            (_, true) => Some(scalar.shaped(Shape::Array)),
            _ => Some(scalar).filter(|_| hint == "int" || hint == "bool"),
        })
    }

    /// A colon, and the statements that belong to a line with this indentation.
    fn python_block(&mut self, outer: Indent, is_of_loop: bool) -> Read<Vec<Stmt>> {
        self.expect(":")?;
        let mut list = Vec::new();
        if self.peek().kind != Kind::Newline {
            self.python_line(&mut list)?;
            self.trailing_comment(&mut list, self.is_any("else elif"), is_of_loop)?;
            return Ok(list);
        }
        self.next();
        let indent = self.peek().indent;
        if indent[0] <= outer[0] || indent[1] <= outer[1] {
            return Err(self.expected("an indented block"));
        }
        while self.peek().indent == indent {
            self.annotations(&mut list)?;
            self.python_statement(&mut list)?;
        }
        if self.peek().indent[0] > outer[0] {
            return Err(self.misaligned());
        }
        self.annotations_while(&mut list, &|comment| {
            !comment.starts_line || comment.indent[0] > outer[0]
        })?;
        Ok(list)
    }

    fn python_branch(&mut self, outer: Indent) -> Read<Vec<Stmt>> {
        let mut list = self.python_block(outer, false)?;
        arrange::attach(&mut list, false);
        Ok(list)
    }

    fn python_statement(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        self.descend(1)?;
        match self.peek().text {
            "if" => self.python_if(list),
            "while" | "for" => self.python_loop(list),
            _ => self.python_line(list),
        }?;
        self.depth[1] -= 1;
        Ok(())
    }

    fn python_else(&mut self, indent: Indent) -> Read<Vec<Stmt>> {
        if self.peek().indent == indent && self.eat("else") {
            return self.python_branch(indent);
        }
        Ok(Vec::new())
    }

    #[inline(never)]
    fn python_if(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        let keyword = self.next();
        let mut condition = self.expression()?;
        let test: String = condition
            .place
            .of(self.source)
            .split([' ', '(', ')', '"', '\''])
            .collect();
        if test == "__name__==__main__" {
            condition = Expr::leaf(Form::Truth(true), condition.place);
        }
        let then = self.python_branch(keyword.indent)?;
        let mut otherwise = Vec::new();
        if self.peek().indent == keyword.indent && self.is("elif") {
            self.descend(1)?;
            self.python_if(&mut otherwise)?;
            self.depth[1] -= 1;
        } else {
            otherwise = self.python_else(keyword.indent)?;
        }
        list.push(self.statement_from(keyword.place, Action::If(condition, then, otherwise)));
        Ok(())
    }

    #[inline(never)]
    fn python_loop(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        let keyword = self.next();
        let style = if keyword.text == "for" {
            Style::Each(self.python_target()?)
        } else {
            Style::While
        };
        let subject = self.expression()?;
        let mut each = self.new_loop(keyword.place, style, subject);
        let mut body = self.python_block(keyword.indent, true)?;
        // A comment on the loop's own line speaks of it, whatever follows.
        let line = self.source[each.head.end as usize..]
            .find(['\n', '\r'])
            .unwrap_or(0) as u32;
        let own = body
            .iter()
            .take_while(|it| it.purpose().is_some() && it.place.start < each.head.end + line);
        let rest = body.split_off(own.count());
        each.clauses = arrange::as_loop_clauses(&mut body);
        body.extend(rest);
        arrange::fill(&mut each, body);
        each.otherwise = self.python_else(keyword.indent)?;
        list.push(self.statement_from(keyword.place, Action::Loop(each)));
        Ok(())
    }

    /// What stands between `for` and `in`, with the `in`.
    pub(super) fn python_target(&mut self) -> Read<Expr> {
        let mut target = self.operand()?;
        if self.eat(",") {
            target = target.with(Form::Tuple, self.operand()?);
        }
        self.expect("in")?;
        Ok(target)
    }

    #[inline(never)]
    fn python_line(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        loop {
            self.python_simple(list)?;
            if !self.eat(";") || self.peek().kind == Kind::Newline {
                break;
            }
        }
        if !matches!(self.peek().kind, Kind::Newline | Kind::End) {
            return Err(self.expected("the end of the line"));
        }
        self.next();
        Ok(())
    }

    fn skip_line(&mut self) {
        while !self.is(";") && !matches!(self.peek().kind, Kind::Newline | Kind::End) {
            self.skip_group();
        }
    }

    /// Expressions with commas between them, with or without parentheses around.
    fn python_values(&mut self) -> Read<Vec<Expr>> {
        let mut values = self.expressions()?;
        Ok(match &mut values[..] {
            [
                Expr {
                    form: Form::Tuple,
                    parts,
                    ..
                },
            ] if parts.len() > 1 => core::mem::take(parts),
            _ => values,
        })
    }

    fn python_simple(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        let first = self.peek();
        if self.is_any("class try with global nonlocal del async @ def else elif except") {
            let construct = match first.text {
                "@" => "decorators".into(),
                "def" => "a function inside another statement".into(),
                word => format!("`{word}` here"),
            };
            return Err(unsupported(first.place, &construct));
        }
        let is_alone = |next: Token| {
            next.text == ";" || matches!(next.kind, Kind::Quoted | Kind::Newline | Kind::End)
        };
        if first.kind == Kind::Quoted && is_alone(self.ahead(1)) || self.is("pass") {
            self.skip_line();
            return Ok(());
        }
        if self.is_any("import from") {
            return self.python_import();
        }
        if !self.is_any("break continue return assert raise") {
            return self.python_assignment(list);
        }
        self.next();
        let action = match first.text {
            "break" => Action::Break,
            "continue" => Action::Continue,
            "return" if self.eat("None") || self.peek().kind == Kind::Newline => {
                Action::Return(Vec::new())
            }
            "return" => Action::Return(self.python_values()?),
            "assert" => {
                let claim = self.expression()?;
                if self.is(",") {
                    self.skip_line();
                }
                Action::Evaluate(Expr::call("assert", vec![claim], self.since(first.place)))
            }
            _ => {
                let word = if self.is("AssertionError") {
                    "reach_error"
                } else {
                    "raise"
                };
                self.skip_line();
                Action::Evaluate(Expr::call(word, Vec::new(), self.since(first.place)))
            }
        };
        list.push(self.statement_from(first.place, action));
        Ok(())
    }

    /// An import is passed over, unless it gives a function's name another meaning.
    fn python_import(&mut self) -> Read<()> {
        let start = self.at;
        self.skip_line();
        // `math` has a `pow` of its own, which gives a floating-point number.
        let has_power = self.tokens.iter().any(|token| token.text == "pow");
        let hides = |token: &&Token| {
            is_among(token.text, "abs all any len max min pow range sorted sum")
                || token.text == "*" && has_power
        };
        let tokens = &self.tokens[start..self.at];
        let renames = |pair: &&[Token]| {
            pair[0].text == "as" && is_among(pair[1].text, "factorial gcd math prod")
        };
        let renamed = tokens.windows(2).find(renames).map(|pair| &pair[1]);
        let is_of_math = tokens.get(1).is_some_and(|it| it.text == "math");
        let is_rival = |it: &&Token| !is_of_math && is_among(it.text, "factorial gcd prod");
        // Outside functions, a later `def` takes the name back.
        let end = if self.depth[1] > 1 {
            self.tokens.len()
        } else {
            start
        };
        for (at, token) in tokens
            .iter()
            .enumerate()
            .skip_while(|it| it.1.text != "import")
        {
            let is_hidden = |pair: &[Token]| {
                pair[0].text == "def" && (pair[1].text == token.text || token.text == "*")
            };
            let is_renamed = tokens.get(at + 1).is_some_and(|next| next.text == "as");
            if !is_renamed && self.tokens[..end].windows(2).any(is_hidden) {
                let refusal = unsupported(
                    token.place,
                    "an import that may hide a function of this text",
                );
                for function in &mut self.functions {
                    if *function.word == *token.text || token.text == "*" {
                        function.problem = Some(refusal.clone());
                    }
                }
                return Err(refusal);
            }
        }
        let is_defined = |it: &Token| {
            (self.tokens.windows(2)).any(|pair| pair[0].text == "def" && pair[1].text == it.text)
        };
        let rival = tokens.iter().filter(is_rival).find(|it| !is_defined(it));
        match tokens.iter().find(hides).or(renamed).or(rival) {
            Some(token) => Err(unsupported(
                token.place,
                "an import that hides one of Python's own functions",
            )),
            None => Ok(()),
        }
    }

    fn python_assignment(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        let start = self.peek().place;
        let mut sides = vec![self.python_values()?];
        if self.eat(":") {
            self.python_type()?;
        }
        while self.eat("=") {
            sides.push(self.python_values()?);
            self.check_length(sides.len())?;
        }
        let mut values = sides.pop().unwrap_or_default();
        if sides.is_empty() && values.len() == 1 && self.is_at_assignment() {
            let sign = self.next().text;
            let value = self.expression()?;
            list.push(Stmt::evaluate(self.assignment(
                values.remove(0),
                sign,
                value,
            )));
        } else if sides.is_empty() {
            list.extend(values.into_iter().map(Stmt::evaluate));
        } else if sides.len() > 1
            && !matches!(&sides[0][..], [target] if target.as_name().is_some())
        {
            return Err(unsupported(
                self.since(start),
                "a chain of assignments that starts with an entry or a tuple",
            ));
        } else {
            // In `x = y = e`, the later targets get what the first one got.
            let first = sides[0].clone();
            for targets in sides {
                let values = core::mem::replace(&mut values, first.clone());
                list.push(self.statement_from(start, Action::Assign(targets, values)));
            }
        }
        Ok(())
    }
}
