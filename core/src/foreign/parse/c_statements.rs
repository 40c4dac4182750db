//! The statements of C, C0 and Java.

use super::super::scan::{Kind, is_among};
use super::super::tree::*;
use super::operators::Level;
use super::{Parser, arrange};
use crate::prelude::*;
use crate::syntax::Place;
use crate::term::Op;

impl Parser<'_> {
    /// The statements between braces.
    pub(super) fn c_block(&mut self) -> Read<Vec<Stmt>> {
        self.expect("{")?;
        self.descend(1)?;
        let mut list = Vec::new();
        loop {
            self.annotations(&mut list)?;
            if self.is("}") || self.is_at_end() {
                break;
            }
            self.c_statement(&mut list)?;
        }
        self.depth[1] -= 1;
        self.expect("}")?;
        Ok(list)
    }

    /// A branch or a loop's body, after the annotations in `list`.
    fn c_body(&mut self, mut list: Vec<Stmt>, is_of_loop: bool) -> Read<Vec<Stmt>> {
        self.annotations(&mut list)?;
        if self.is("{") {
            // The statement around has been counted as a level already.
            self.depth[1] -= 1;
            list.append(&mut self.c_block()?);
            self.depth[1] += 1;
        } else {
            let starts_line = self.peek().starts_line;
            self.c_statement(&mut list)?;
            if self.tokens[self.at - 1].text == ";" {
                self.trailing_comment(&mut list, starts_line || self.is("else"), is_of_loop)?;
            }
        }
        Ok(list)
    }

    fn c_branch(&mut self) -> Read<Vec<Stmt>> {
        let mut list = self.c_body(Vec::new(), false)?;
        arrange::attach(&mut list, false);
        Ok(list)
    }

    pub(super) fn c_statement(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        self.descend(1)?;
        match self.peek().text {
            "{" => self.c_braces(list),
            "if" => self.c_if(list),
            "while" | "do" | "for" => self.c_loop(list),
            "switch" => self.c_switch(list),
            _ if self.peek().kind == Kind::Word && self.ahead(1).text == ":" => {
                self.c_labelled(list)
            }
            _ => self.c_simple(list),
        }?;
        self.depth[1] -= 1;
        Ok(())
    }

    /// A block, or outside functions an assertion of a Hoare triple.
    #[inline(never)]
    fn c_braces(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        let (start, open) = (self.peek().place, self.at);
        if self.depth[1] == 1 {
            self.skip_group();
            let inside = self.tokens.get(open + 1..self.at - 1).unwrap_or_default();
            if !inside.is_empty() && inside.iter().all(|token| !is_among(token.text, "; {")) {
                let place = self.since(start);
                let purpose = if list.is_empty() && self.functions.is_empty() {
                    Purpose::Requires
                } else {
                    Purpose::Ensures
                };
                let inside = Place {
                    start: start.end,
                    end: self.last().start.max(start.end),
                };
                return self.inside(&[inside], Manner::Informal, &mut |parser| {
                    list.push(Stmt::clause(
                        purpose,
                        parser.expression()?,
                        Manner::Code,
                        place,
                    ));
                    parser.expect_end()
                });
            }
            self.at = open;
        }
        let body = self.c_branch()?;
        list.push(self.statement_from(start, Action::Block(body)));
        Ok(())
    }

    fn c_condition(&mut self) -> Read<Expr> {
        self.expect("(")?;
        let condition = self.c_sequence()?;
        self.expect(")")?;
        Ok(condition)
    }

    /// An expression in which the comma is an operator.
    fn c_sequence(&mut self) -> Read<Expr> {
        let mut parts = self.expressions()?;
        let place = parts[0].place;
        Ok(if parts.len() == 1 {
            parts.remove(0)
        } else {
            Expr::new(Form::Tuple, parts, place)
        })
    }

    #[inline(never)]
    fn c_if(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        let start = self.next().place;
        let condition = self.c_condition()?;
        let then = self.c_branch()?;
        let otherwise = if self.eat("else") {
            self.c_branch()?
        } else {
            Vec::new()
        };
        list.push(self.statement_from(start, Action::If(condition, then, otherwise)));
        Ok(())
    }

    #[inline(never)]
    fn c_loop(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        let keyword = self.next();
        let start = keyword.place;
        let mut before = Vec::new();
        let mut each = match keyword.text {
            "for" => self.c_for_head(start, &mut before)?,
            "do" => self.new_loop(start, Style::DoWhile, Expr::leaf(Form::Absent, start)),
            _ => {
                let guard = self.c_condition()?;
                self.new_loop(start, Style::While, guard)
            }
        };
        let mut between = Vec::new();
        self.annotations(&mut between)?;
        // In ACSL and JML an annotation speaks of the loop that follows it.
        if self.dialect == Dialect::C0 || !self.is_any("while for do") {
            each.clauses = arrange::as_loop_clauses(&mut between);
        }
        self.breaks.push(None);
        let body = self.c_body(between, true)?;
        self.breaks.pop();
        arrange::fill(&mut each, body);
        if keyword.text == "do" {
            self.expect("while")?;
            each.subject = self.c_condition()?;
            self.eat(";");
        }
        before.push(self.statement_from(start, Action::Loop(each)));
        list.push(self.statement_from(start, Action::Block(before)));
        Ok(())
    }

    #[inline(never)]
    fn c_for_head(&mut self, start: Place, before: &mut Vec<Stmt>) -> Read<Box<Loop>> {
        self.expect("(")?;
        if self.is_at_c_type() {
            self.c_declaration(before)?;
        } else if !self.is(";") {
            before.push(Stmt::evaluate(self.c_sequence()?));
        }
        if let [
            Stmt {
                action: Action::Declare(variables, _),
                ..
            },
        ] = &before[..]
            && self.eat(":")
        {
            let target = Expr::name(&variables[0].word, variables[0].place);
            let source = self.expression()?;
            self.expect(")")?;
            return Ok(self.new_loop(start, Style::Each(target), source));
        }
        self.expect(";")?;
        let guard = if self.is(";") {
            Expr::leaf(Form::Truth(true), start)
        } else {
            self.c_sequence()?
        };
        self.expect(";")?;
        let step = if self.is(")") {
            Vec::new()
        } else {
            vec![Stmt::evaluate(self.c_sequence()?)]
        };
        self.expect(")")?;
        let mut each = self.new_loop(start, Style::While, guard);
        each.step = step;
        Ok(each)
    }

    /// A `switch` is a jump forwards to one of its cases.
    #[inline(never)]
    fn c_switch(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        let start = self.next().place;
        let label = |at: usize| Word::from(format!("case {at}"));
        let subject = Variable::new("switch", start, None);
        let value = self.c_condition()?;
        let mut jumps =
            vec![self.statement_from(start, Action::Declare(vec![subject], vec![value]))];
        let (end, mut cases) = (label(self.at), Vec::new());
        let mut default = end.clone();
        self.expect("{")?;
        self.breaks.push(Some(end.clone()));
        loop {
            self.annotations(&mut cases)?;
            let (here, place) = (label(self.at), self.peek().place);
            if self.eat("}") {
                break;
            } else if self.eat("default") {
                default = here.clone();
            } else if self.eat("case") {
                let test = Expr::name("switch", place)
                    .with(Form::Chain(vec![Op::Eq]), self.binary(Level::Or)?);
                let jump = self.statement_from(place, Action::Goto(here.clone()));
                jumps.push(self.statement_from(place, Action::If(test, vec![jump], Vec::new())));
            } else {
                self.c_statement(&mut cases)?;
                continue;
            }
            self.expect(":")?;
            cases.push(self.statement_from(place, Action::Label(here)));
        }
        self.breaks.pop();
        arrange::attach(&mut cases, false);
        jumps.push(self.statement_from(start, Action::Goto(default)));
        jumps.append(&mut cases);
        jumps.push(self.statement_from(start, Action::Label(end)));
        list.push(self.statement_from(start, Action::Block(jumps)));
        Ok(())
    }

    #[inline(never)]
    fn c_labelled(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        let label = self.word()?;
        if label.text == "default" {
            return Err(unsupported(label.place, "`default` here"));
        }
        self.next();
        list.push(self.statement_from(label.place, Action::Label(label.text.into())));
        if !self.is("}") {
            self.annotations(list)?;
            self.c_statement(list)?;
        }
        let end = format!("end of {}", label.text);
        list.push(self.statement_from(self.last(), Action::Label(end.into())));
        Ok(())
    }

    #[inline(never)]
    fn c_simple(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        let first = self.peek();
        let is_java_assertion =
            first.text == "assert" && (self.dialect == Dialect::Java || self.ahead(1).text != "(");
        if !is_java_assertion && !self.is_any("break continue goto return throw") {
            if self.is_any("try catch class else asm case") {
                return Err(unsupported(first.place, &format!("`{}` here", first.text)));
            }
            let is_declared = first.kind == Kind::Word && self.ahead(1).kind == Kind::Word;
            if self.is("Scanner") && is_declared {
                // What it reads is a free choice.
                while !self.is(";") && !self.is_at_end() {
                    self.skip_group();
                }
            } else if self.is_at_c_type() || is_declared {
                self.c_declaration(list)?;
            } else if !self.is(";") {
                list.push(Stmt::evaluate(self.c_sequence()?));
            }
            return self.expect(";");
        }
        self.next();
        let action = match first.text {
            "break" if !self.is(";") => {
                Action::Goto(format!("end of {}", self.word()?.text).into())
            }
            "break" => self
                .breaks
                .last()
                .cloned()
                .flatten()
                .map_or(Action::Break, Action::Goto),
            "continue" if !self.is(";") => {
                return Err(unsupported(first.place, "`continue` with a label"));
            }
            "continue" => Action::Continue,
            "goto" => Action::Goto(self.word()?.text.into()),
            "return" if self.is(";") => Action::Return(Vec::new()),
            "return" => Action::Return(vec![self.c_sequence()?]),
            "throw" => {
                let is_failure = self.ahead(1).text == "AssertionError";
                while !self.is(";") && !self.is_at_end() {
                    self.skip_group();
                }
                let word = if is_failure { "reach_error" } else { "raise" };
                Action::Evaluate(Expr::call(word, Vec::new(), self.since(first.place)))
            }
            _ => {
                let claim = self.expression()?;
                if self.eat(":") {
                    self.expression()?;
                }
                Action::Evaluate(Expr::call("assert", vec![claim], self.since(first.place)))
            }
        };
        list.push(self.statement_from(first.place, action));
        self.expect(";")
    }
}
