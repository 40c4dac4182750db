//! Specifications in comments: ACSL, JML and C0's, and lines such as `# pre: n > 0`.

use super::super::scan::{Comment, Kind, is_among, is_line_end};
use super::super::tree::*;
use super::Parser;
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
        let mut heading = None;
        while let Some(Comment { mut inside, .. }) = self.comments.pop_if(is_due) {
            if !self.dialect.is_like_c() || !inside.of(self.source).starts_with('@') {
                self.informal(inside, &mut heading, list);
                continue;
            }
            // One clause may run over several lines that each start with `//@`.
            while let Some(more) = self.comments.last().map(|comment| comment.inside)
                && more.start <= next
                && more.of(self.source).starts_with('@')
                && self.source[inside.end as usize..more.start as usize].trim() == "//"
            {
                inside.end = more.end;
                self.comments.pop();
            }
            self.inside(inside, Manner::Formal, &mut |parser| {
                while !parser.is_at_end() {
                    parser.formal_clause(list)?;
                }
                Ok(())
            })?;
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
        let mut parts = self.expressions()?;
        Ok(match parts.len() {
            1 => parts.remove(0),
            _ => Expr::new(Form::Tuple, parts, self.since(start)),
        })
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

    /// Reads the lines of an ordinary comment. A `heading` such as `Pre:` with nothing after it
    /// speaks for the lines below.
    fn informal(&mut self, inside: Place, heading: &mut Option<Purpose>, list: &mut Vec<Stmt>) {
        let mut start = inside.start as usize;
        for line in inside.of(self.source).split(is_line_end) {
            let end = start + line.trim_end().len();
            start += line.len() + 1;
            let bare = line.trim_start_matches(|first: char| {
                first.is_whitespace() || "*/#@:{".contains(first)
            });
            let bare = bare.trim_end();
            let (purpose, rest, is_marked) =
                match (labelled(bare, line.trim_start().starts_with('@')), *heading) {
                    (Some((purpose, "", true)), _) => {
                        *heading = Some(purpose);
                        continue;
                    }
                    (Some(found), _) => {
                        *heading = None;
                        found
                    }
                    _ if line.is_empty() => continue,
                    (None, Some(purpose)) if !bare.is_empty() && !bare.ends_with(':') => {
                        (purpose, bare.strip_prefix("- ").unwrap_or(bare), true)
                    }
                    _ => {
                        *heading = None;
                        continue;
                    }
                };
            let place = Place::from(end - bare.len()..end);
            if is_among(
                rest.to_ascii_lowercase().trim_end_matches('.'),
                "none nothing - n/a",
            ) {
                continue;
            }
            let mut found = Vec::new();
            let outcome = self.inside(
                Place::from(end - rest.len()..end),
                Manner::Informal,
                &mut |parser| {
                    parser.eat("{");
                    found = parser.expressions()?;
                    while parser.is_any(". ; }") {
                        parser.next();
                    }
                    parser.expect_end()
                },
            );
            let is_claim =
                |expr: &Expr| is_marked || purpose == Purpose::Variant || expr.as_name().is_none();
            if outcome.is_ok() && found.iter().all(is_claim) {
                if purpose == Purpose::Variant && found.len() > 1 {
                    found = vec![Expr::new(Form::Tuple, found, place)];
                }
                let clause = |expr| Stmt::clause(purpose, expr, Manner::Informal, place);
                list.extend(found.into_iter().map(clause));
            } else if is_marked || rest.contains(['<', '>', '=']) {
                // Lowering says that it was passed over, as it does of one that names the unknown.
                let prose = Expr::leaf(Form::Unsupported("prose"), place);
                list.push(Stmt::clause(purpose, prose, Manner::Informal, place));
            }
        }
    }
}

/// What a line's first words make of it, the rest of it, and whether a colon leaves no doubt.
fn labelled(line: &str, is_annotation: bool) -> Option<(Purpose, &str, bool)> {
    const LABELS: [(&str, Purpose); 5] = [
        (
            "preconditions pre-conditions precondition pre-condition pre requires require",
            Purpose::Requires,
        ),
        (
            "postconditions post-conditions postcondition post-condition post ensures ensure",
            Purpose::Ensures,
        ),
        (
            "invariants invariant inv loop_invariant",
            Purpose::Invariant,
        ),
        ("variant decreases", Purpose::Variant),
        ("assert assertion", Purpose::Assert),
    ];
    let has_loop = line
        .get(..5)
        .is_some_and(|first| first.eq_ignore_ascii_case("loop "));
    let line = if has_loop { &line[5..] } else { line };
    let length = line.find(|next: char| !next.is_ascii_alphabetic() && !"-_".contains(next));
    let (label, rest) = line.split_at(length.unwrap_or(line.len()));
    let label = label.to_ascii_lowercase();
    let &(_, purpose) = LABELS.iter().find(|(labels, _)| is_among(&label, labels))?;
    match rest.trim_start().strip_prefix(':') {
        Some(rest) => Some((purpose, rest.trim_start(), true)),
        // Without a colon or an `@`, `assert` is code that was commented out.
        None if purpose == Purpose::Assert && !is_annotation
            || !rest.starts_with([' ', '\t', '(']) =>
        {
            None
        }
        None => Some((purpose, rest.trim_start(), false)),
    }
}
