//! Dafny's statements.

use super::super::tree::*;
use super::Parser;
use crate::prelude::*;
use crate::syntax::Place;
use crate::term::Op;

impl Parser<'_> {
    pub(super) fn dafny_block(&mut self) -> Read<Vec<Stmt>> {
        self.expect("{")?;
        let list = self.dafny_statements()?;
        self.expect("}")?;
        Ok(list)
    }

    fn dafny_statements(&mut self) -> Read<Vec<Stmt>> {
        let mut list = Vec::new();
        while !self.is_any("} case") && !self.is_at_end() {
            self.dafny_statement(&mut list)?;
        }
        Ok(list)
    }

    pub(super) fn dafny_statement(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        self.descend(1)?;
        let start = self.peek().place;
        let action = match self.peek().text {
            "{" => self.dafny_block().map(Action::Block),
            "if" => self.dafny_if(),
            "while" | "for" => self.dafny_loop(),
            "label" => self.dafny_labelled(),
            "forall" => self.dafny_forall(),
            _ => self.dafny_simple(list),
        }?;
        list.push(self.statement_from(start, action));
        self.depth[1] -= 1;
        Ok(())
    }

    #[inline(never)]
    fn dafny_if(&mut self) -> Read<Action> {
        let start = self.next().place;
        if self.is_any("{ case") {
            let (enabled, choice) = self.dafny_cases(start)?;
            let check = Stmt::clause(Purpose::Assert, enabled, Manner::Code, start);
            return Ok(Action::Block(vec![check, choice]));
        }
        let condition = self.expression()?;
        let then = self.dafny_block()?;
        let mut otherwise = Vec::new();
        if self.eat("else") {
            self.dafny_statement(&mut otherwise)?;
        }
        Ok(Action::If(condition, then, otherwise))
    }

    /// Guarded commands: that some guard holds, and a statement that takes any case whose does.
    fn dafny_cases(&mut self, start: Place) -> Read<(Expr, Stmt)> {
        let has_braces = self.eat("{");
        let mut enabled = Expr::leaf(Form::Truth(false), start);
        let mut cases = Vec::new();
        while self.eat("case") {
            let guard = self.expression()?;
            self.expect("=>")?;
            self.descend(1)?;
            cases.push((guard, self.dafny_statements()?));
        }
        self.depth[1] -= cases.len();
        if has_braces {
            self.expect("}")?;
        }
        let mut choice = Vec::new();
        for (guard, body) in cases.into_iter().rev() {
            if choice.is_empty() {
                enabled = guard;
                choice = vec![self.statement_from(start, Action::Block(body))];
                continue;
            }
            let is_free = enabled
                .clone()
                .under(Form::Not)
                .with(Form::Op(Op::Or), Expr::leaf(Form::Any, guard.place));
            let is_taken = guard.clone().with(Form::Op(Op::And), is_free);
            choice = vec![self.statement_from(start, Action::If(is_taken, body, choice))];
            enabled = guard.with(Form::Op(Op::Or), enabled);
        }
        Ok((enabled, self.statement_from(start, Action::Block(choice))))
    }

    #[inline(never)]
    fn dafny_loop(&mut self) -> Read<Action> {
        let keyword = self.next();
        let (style, subject) = if keyword.text == "for" {
            let counter = self.dafny_variables(false)?.remove(0);
            self.expect(":=")?;
            let from = self.expression()?;
            let is_down = self.eat("downto");
            if !is_down {
                self.expect("to")?;
            }
            (
                Style::Count { counter, is_down },
                from.with(Form::Tuple, self.expression()?),
            )
        } else {
            (
                Style::While,
                self.optional("{ invariant decreases modifies case")?,
            )
        };
        let mut each = self.new_loop(keyword.place, style, subject);
        each.clauses = self.dafny_clauses()?;
        each.clauses_end = self.last().end;
        if each.subject.is_absent() {
            let (enabled, choice) = self.dafny_cases(keyword.place)?;
            (each.subject, each.body) = (enabled, vec![choice]);
        } else if self.is("{") {
            each.body = self.dafny_block()?;
        } else {
            return Err(self.expected("the loop's body in braces"));
        }
        Ok(Action::Loop(each))
    }

    #[inline(never)]
    fn dafny_labelled(&mut self) -> Read<Action> {
        self.next();
        let end = format!("end of {}", self.word()?.text);
        self.expect(":")?;
        let mut list = Vec::new();
        self.dafny_statement(&mut list)?;
        list.push(self.statement_from(self.last(), Action::Label(end.into())));
        Ok(Action::Block(list))
    }

    /// A `forall` statement is a proof, or else assigns to a range of an array at once.
    #[inline(never)]
    fn dafny_forall(&mut self) -> Read<Action> {
        let start = self.next().place;
        let is_enclosed = self.eat("(");
        let variables = self.dafny_variables(false)?;
        let range = if self.eat("|") {
            self.expression()?
        } else {
            Expr::leaf(Form::Truth(true), start)
        };
        if is_enclosed {
            self.expect(")")?;
        }
        let claims = self.dafny_clauses()?;
        let open = self.at;
        self.skip_group();
        if !claims.is_empty()
            || self.tokens[open..self.at]
                .iter()
                .all(|token| token.text != ":=")
        {
            return Ok(self.proof_passed_over(start));
        }
        self.at = open;
        let body = self.dafny_block()?;
        if let (
            [index],
            [
                Stmt {
                    action: Action::Assign(targets, values),
                    ..
                },
            ],
        ) = (&variables[..], &body[..])
            && let (
                [
                    target @ Expr {
                        form: Form::Index,
                        parts,
                        ..
                    },
                ],
                [value],
            ) = (&targets[..], &values[..])
            && parts[1].as_name() == Some(&index.word)
        {
            let parts = vec![range, value.clone(), target.clone()];
            let entries = Expr::new(
                Form::Binder(Quantity::Table, variables.clone()),
                parts,
                start,
            );
            return Ok(Action::Evaluate(Expr::call(
                ".forall",
                vec![target.parts[0].clone(), entries],
                start,
            )));
        }
        Err(unsupported(
            start,
            "a `forall` statement other than `forall i | ... { a[i] := ...; }`",
        ))
    }

    /// `x :| claim` chooses a value that bears the claim out, and there must be one.
    fn dafny_such_that(&mut self, targets: Vec<Expr>) -> Read<Action> {
        let start = self.next().place;
        let claim = self.expression()?;
        let mut parts = targets.clone();
        parts.push(claim.clone());
        let mut list = vec![Stmt::evaluate(Expr::call(":|", parts, start))];
        for target in targets {
            list.push(self.statement_from(
                start,
                Action::Assign(vec![target], vec![Expr::leaf(Form::Any, start)]),
            ));
        }
        list.push(Stmt::clause(
            Purpose::Assume,
            claim,
            Manner::Code,
            self.since(start),
        ));
        Ok(Action::Block(list))
    }

    fn proof_passed_over(&mut self, start: Place) -> Action {
        self.remark(
            self.since(start),
            "proofs by `calc`, `forall` and `by` passed over",
            None,
        );
        Action::Block(Vec::new())
    }

    #[inline(never)]
    fn dafny_simple(&mut self, list: &mut Vec<Stmt>) -> Read<Action> {
        self.eat("ghost");
        let first = self.peek();
        let start = first.place;
        if !self.is_any(
            "var return break continue assert assume expect print reveal calc match modify ;",
        ) {
            let targets = self.expressions()?;
            let action = if self.eat(":=") {
                Action::Assign(targets, self.expressions()?)
            } else if self.is(":|") {
                self.dafny_such_that(targets)?
            } else if targets.len() == 1 && !targets[0].callee().is_empty() {
                Action::Evaluate(targets[0].clone())
            } else {
                return Err(self.expected("`:=`"));
            };
            return self.expect(";").map(|()| action);
        }
        self.next();
        let action = match first.text {
            ";" => return Ok(Action::Block(Vec::new())),
            "var" => {
                let variables = self.dafny_variables(false)?;
                if self.is(":|") {
                    let targets = variables
                        .iter()
                        .map(|it| Expr::name(&it.word, it.place))
                        .collect();
                    list.push(self.statement_from(start, Action::Declare(variables, Vec::new())));
                    let choice = self.dafny_such_that(targets)?;
                    return self.expect(";").map(|()| choice);
                }
                Action::Declare(
                    variables,
                    if self.eat(":=") {
                        self.expressions()?
                    } else {
                        Vec::new()
                    },
                )
            }
            "return" if self.is(";") => Action::Return(Vec::new()),
            "return" => Action::Return(self.expressions()?),
            "break" if !self.is(";") => {
                Action::Goto(format!("end of {}", self.word()?.text).into())
            }
            "break" => Action::Break,
            "continue" => Action::Continue,
            "print" | "reveal" => {
                let printed = self.expressions()?;
                Action::Evaluate(Expr::call("print", printed, start))
            }
            "calc" => {
                while !self.is("{") && !self.is_at_end() {
                    self.next();
                }
                self.skip_group();
                return Ok(self.proof_passed_over(start));
            }
            "match" | "modify" => return Err(unsupported(start, &format!("`{}`", first.text))),
            word => {
                if self.ahead(1).text == ":" {
                    self.at += 2;
                    self.at = self.at.min(self.tokens.len() - 1);
                }
                let claim = self.expressions()?.remove(0);
                let purpose = if word == "assert" {
                    Purpose::Assert
                } else {
                    Purpose::Assume
                };
                let clause = Stmt::clause(purpose, claim, Manner::Code, self.since(start));
                if self.eat("by") {
                    self.skip_group();
                    list.push(clause);
                    return Ok(self.proof_passed_over(start));
                }
                clause.action
            }
        };
        self.expect(";").map(|()| action)
    }
}
