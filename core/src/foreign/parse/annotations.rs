//! Specifications in comments: ACSL, JML and C0's.

use super::super::scan::{Comment, Kind, is_among, is_line_end};
use super::super::tree::*;
use super::Parser;
use super::informal::Lines;
use crate::prelude::*;
use crate::syntax::Place;
use crate::term::Op;

/// Clauses that say nothing about the values that a function computes.
const PASSED_OVER: &str = "assigns assignable modifies modifiable loop_assigns loop_modifies loop_writes \
    terminates exits allocates frees signals signals_only accessible complete disjoint lemma";
const CHECKED: &str = "requires ensures assert loop loop_invariant maintaining decreases";
const MODIFIERS: &str = "public private protected normal_behavior normal_behaviour pure helper spec_public \
    non_null nullable function";

impl Parser<'_> {
    /// Adds the clauses of the comments that stand before the next token.
    pub(super) fn annotations(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        self.annotations_while(list, &|_| true)
    }

    pub(super) fn annotations_while(
        &mut self,
        list: &mut Vec<Stmt>,
        is_wanted: &dyn Fn(&Comment) -> bool,
    ) -> Read<()> {
        let next = self.peek().place.start;
        let is_due = |comment: &mut Comment| comment.inside.start <= next && is_wanted(comment);
        // Around a function or a fragment, braces are those of a Hoare triple.
        let is_outside = self.depth[1] == 0 && self.peek().indent == self.tokens[0].indent;
        let mut lines = Lines::new(match () {
            _ if self.at == 0 || is_outside && self.is("def") => Purpose::Requires,
            _ if is_outside && self.is_at_end() => Purpose::Ensures,
            _ => Purpose::Assert,
        });
        while let Some(Comment { mut inside, .. }) = self.comments.pop_if(is_due) {
            if !self.dialect.is_like_c() || !inside.of(self.source).starts_with('@') {
                lines.read(self.source, inside);
                continue;
            }
            self.informal(&mut lines, list);
            // One clause may run over several lines that each start with `//@`.
            while let Some(more) = self.comments.last().map(|comment| comment.inside)
                && more.start <= next
                && more.of(self.source).starts_with('@')
                && self.source[inside.end as usize..more.start as usize].trim() == "//"
            {
                inside.end = more.end;
                self.comments.pop();
            }
            self.inside(&[inside], Manner::Formal, &mut |parser| {
                while !parser.is_at_end() {
                    parser.formal_clause(list)?;
                }
                Ok(())
            })?;
        }
        self.informal(&mut lines, list);
        Ok(())
    }

    /// Gives a body with no braces what an ordinary comment at the end of its line says of it.
    /// It `is_apart` if it has that line to itself, or if `else` follows.
    pub(super) fn trailing_comment(
        &mut self,
        body: &mut Vec<Stmt>,
        is_apart: bool,
        is_of_loop: bool,
    ) -> Read<()> {
        let (source, end) = (self.source, self.last().end as usize);
        let is_trailing = |comment: &Comment| {
            let gap = source.get(end..comment.inside.start as usize);
            gap.is_some_and(|gap| !gap.contains(is_line_end))
                && !comment.inside.of(source).starts_with('@')
        };
        let Some(comment) = self.comments.last().copied().filter(is_trailing) else {
            return Ok(());
        };
        let (mut clauses, count) = (Vec::new(), self.comments.len());
        self.annotations_while(&mut clauses, &|it| it.inside == comment.inside)?;
        let returns = matches!(body.last(), Some(last) if matches!(last.action, Action::Return(_)));
        let is_claim = |purpose| {
            purpose == Purpose::Assert || purpose == Purpose::Ensures && returns && !is_apart
        };
        match clauses.first().and_then(Stmt::purpose) {
            Some(purpose) if is_claim(purpose) && !is_apart => {
                let message = "This could speak of the body on its line, or of what follows the whole \
                               statement. Give it a line of its own, inside the body or after it.";
                return Err(problem(clauses[0].place, message.into()));
            }
            Some(Purpose::Assert) => body.append(&mut clauses),
            Some(Purpose::Invariant | Purpose::Variant) if is_of_loop => body.append(&mut clauses),
            _ if self.comments.len() < count => self.comments.push(comment),
            _ => {}
        }
        Ok(())
    }

    fn formal_clause(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        let start = self.peek().place;
        let is_of_loop = self.eat("loop");
        if self.eat(";") {
            return Ok(());
        }
        let keyword = self.word()?.text;
        let purpose = match keyword {
            "requires" | "pre" => Purpose::Requires,
            "ensures" | "post" => Purpose::Ensures,
            "assert" | "check" => Purpose::Assert,
            "assume" | "admit" => Purpose::Assume,
            "invariant" | "loop_invariant" | "maintaining" | "maintains" => Purpose::Invariant,
            "variant" | "loop_variant" | "decreases" | "decreasing" => Purpose::Variant,
            "logic" | "predicate" => return self.logic_function(keyword == "predicate"),
            "behavior" | "behaviour" => return self.behaviour(list),
            _ if is_among(keyword, MODIFIERS) => return Ok(()),
            _ if is_among(keyword, PASSED_OVER) => {
                if is_of_loop || keyword.starts_with("loop") {
                    let frame = Expr::leaf(Form::Absent, start);
                    list.push(Stmt::clause(
                        Purpose::Modifies,
                        frame,
                        Manner::Formal,
                        start,
                    ));
                }
                self.remark(start, &format!("`{keyword}` not checked"), None);
                let (mut binders, mut names) = (0, Vec::new());
                // A missing `;` must not hide the clause that follows.
                while !self.is_at_end() && binders >= 0 && !self.is_any(CHECKED) {
                    let token = self.peek();
                    if token.kind == Kind::Word && !token.text.starts_with('\\') {
                        names.push(Expr::name(token.text, token.place));
                    }
                    binders +=
                        i32::from(self.is_any("\\forall \\exists \\let")) - i32::from(self.is(";"));
                    self.skip_group();
                }
                // For a function with no body, this is all that tells what it changes.
                if !is_of_loop
                    && !names.is_empty()
                    && is_among(keyword, "assigns assignable modifies modifiable")
                {
                    let frame = Expr::new(Form::Tuple, names, start);
                    list.push(Stmt::clause(
                        Purpose::Modifies,
                        frame,
                        Manner::Formal,
                        start,
                    ));
                }
                return Ok(());
            }
            _ => {
                return Err(unsupported(
                    self.since(start),
                    &format!("the annotation `{keyword}`"),
                ));
            }
        };
        let expr = self.formal_assertion()?;
        list.push(Stmt::clause(
            purpose,
            expr,
            Manner::Formal,
            self.since(start),
        ));
        Ok(())
    }

    fn formal_assertion(&mut self) -> Read<Expr> {
        while self.peek().kind == Kind::Word && self.ahead(1).text == ":" {
            self.at += 2;
        }
        let expr = self.expression_or_tuple()?;
        if !self.is_at_end() {
            self.expect(";")?;
        }
        Ok(expr)
    }

    /// Only a variant may be a tuple, which lowering sees to.
    pub(super) fn expression_or_tuple(&mut self) -> Read<Expr> {
        let start = self.peek().place;
        let parts = self.expressions()?;
        Ok(self.tuple_of(parts, start))
    }

    pub(super) fn tuple_of(&self, mut parts: Vec<Expr>, start: Place) -> Expr {
        match parts.len() {
            1 => parts.remove(0),
            _ => Expr::new(Form::Tuple, parts, self.since(start)),
        }
    }

    /// The clauses of one of ACSL's behaviours hold where what it `assumes` did at the start.
    fn behaviour(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        let mut case = Expr::leaf(Form::Truth(true), self.word()?.place);
        self.expect(":")?;
        while self.eat("assumes") {
            case = case.with(Form::Op(Op::And), self.formal_assertion()?);
            self.check_length(case.depth as usize)?;
        }
        while self.is_any("requires ensures assigns") {
            let Some(mut statement) = ({
                let mut read = Vec::new();
                self.formal_clause(&mut read)?;
                read.pop()
            }) else {
                continue;
            };
            if let Action::Clause(clause) = &mut statement.action {
                let premise = match clause.purpose {
                    Purpose::Ensures => Expr::call("\\old", vec![case.clone()], case.place),
                    _ => case.clone(),
                };
                clause.expr = premise.with(Form::Op(Op::Implies), clause.expr.clone());
            }
            list.push(statement);
        }
        Ok(())
    }

    fn logic_function(&mut self, is_predicate: bool) -> Read<()> {
        let result = if is_predicate {
            Some(Type::BOOL)
        } else {
            self.c_type()?
        };
        let name = self.word()?;
        let mut function = Function::new(name.text, name.place, Nature::Logical);
        function
            .results
            .push(Variable::new(RESULT, name.place, result));
        if self.is("{") {
            if self.ahead(2).text != "}" {
                return Err(unsupported(name.place, "logic functions of several states"));
            }
            self.skip_group();
        }
        if self.is("(") {
            function.parameters = self.c_parameters()?;
        }
        self.expect("=")?;
        let body = self.formal_assertion()?;
        function.body = Some(vec![
            self.statement_from(body.place, Action::Return(vec![body])),
        ]);
        function.whole = self.since(name.place);
        self.functions.push(function);
        Ok(())
    }
}
