//! A proved program as a Hoare proof outline: an assertion between every two statements.

use super::Proved;
use super::claims::{readable, relevant};
use crate::hoare::{Target, for_all, wlp};
use crate::prelude::*;
use crate::program::{Loop, Program, Statement, StatementKind};
use crate::report::{Outline, OutlineLine, Role, Text, text};
use crate::term::{Name, Op, Term};

/// A larger assertion is not carried further up: nobody could read it, and each conditional doubles it.
const LARGEST: u64 = 300;

pub(crate) fn outline(program: &Program, proved: &Proved) -> Outline {
    let mut writer = Writer {
        program,
        proved,
        lines: Vec::new(),
    };
    let post = &program.postcondition.term;
    writer.assertion(0, Role::Assertion, post);
    let needed = writer.statement(&program.body, Some(post.clone()), 0);
    writer.strengthen(0, &program.precondition.term, needed.as_ref());
    writer.lines.reverse();
    Outline {
        lines: writer.lines,
    }
}

/// Writes from the last line to the first, as WLP works.
struct Writer<'a> {
    program: &'a Program,
    proved: &'a Proved,
    lines: Vec<OutlineLine>,
}

impl Writer<'_> {
    /// Writes the statement and the assertion above it, which it returns.
    fn statement(
        &mut self,
        statement: &Statement,
        post: Option<Term>,
        indent: u32,
    ) -> Option<Term> {
        let pre = match &statement.kind {
            StatementKind::Skip => return post,
            StatementKind::Sequence(parts) => {
                return parts
                    .iter()
                    .rev()
                    .fold(post, |post, part| self.statement(part, post, indent));
            }
            StatementKind::Assign(name, value) => {
                self.code(indent, text![name, " := ", value]);
                post.map(|post| wlp(statement, &post, &[]))
            }
            StatementKind::Assert(assertion) => {
                let known = assertion.term.conjuncts();
                let rest = post
                    .iter()
                    .flat_map(Term::conjuncts)
                    .filter(|part| !known.contains(part));
                let pre = Term::conjunction(known.iter().cloned().chain(rest));
                self.strengthen(indent, &pre, post.as_ref());
                return post.and(Some(pre)).filter(|pre| pre.size() <= LARGEST);
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                self.code(indent, text!["END"]);
                let second = self.nested(otherwise, post.clone(), indent);
                self.code(indent, text!["END ELSE BEGIN"]);
                let first = self.nested(then, post, indent);
                self.code(indent, text!["IF ", condition, " THEN BEGIN"]);
                first.zip(second).map(|(first, second)| {
                    let cases = [(condition.clone(), first), (condition.negated(), second)];
                    Term::conjunction(cases.map(|(case, pre)| Term::binary(Op::Implies, case, pre)))
                })
            }
            StatementKind::Block { locals, body } => {
                let names: Vec<&str> = locals.iter().map(Name::as_str).collect();
                self.code(indent, text!["END"]);
                let inside = self.nested(body, post, indent);
                self.code(indent, text![format!("BEGIN VAR {};", names.join(" "))]);
                inside.map(|inside| for_all(locals, inside))
            }
            StatementKind::Labelled(_, body) => return self.statement(body, None, indent),
            StatementKind::Assume(_) | StatementKind::Choose(_) | StatementKind::Leave(_) => None,
            StatementKind::While(each) => return Some(self.while_loop(each, post, indent)),
        };
        let pre = pre.filter(|pre| pre.size() <= LARGEST)?;
        self.assertion(indent, Role::Assertion, &pre);
        Some(pre)
    }

    fn nested(&mut self, statement: &Statement, post: Option<Term>, indent: u32) -> Option<Term> {
        if let Some(post) = &post {
            self.assertion(indent + 1, Role::Assertion, post);
        }
        self.statement(statement, post, indent + 1)
    }

    fn while_loop(&mut self, each: &Loop, post: Option<Term>, indent: u32) -> Term {
        let invariant = &self.proved.invariants()[each.index];
        let with =
            |condition| Term::conjunction(invariant.conjuncts().into_iter().chain([condition]));
        self.strengthen(indent, &with(each.guard.negated()), post.as_ref());
        self.code(indent, text!["END"]);
        self.assertion(indent + 1, Role::Invariant, invariant);
        let needed = self.statement(&each.body, Some(invariant.clone()), indent + 1);
        self.strengthen(indent + 1, &with(each.guard.clone()), needed.as_ref());
        self.code(indent, text!["WHILE ", &each.guard, " DO BEGIN"]);
        if let Some(frame) = self.frame(each) {
            self.assertion(indent, Role::Frame, &frame);
        }
        self.assertion(indent, Role::Invariant, invariant);
        invariant.clone()
    }

    /// What is known, on entry, of the variables that the loop does not assign.
    fn frame(&self, each: &Loop) -> Option<Term> {
        let findings = self.proved.examination().findings().iter();
        let entry = findings
            .map(|finding| &finding.obligation)
            .find(|it| it.target == Target::Entry(each.index))?;
        let assigned = each.body.assigned();
        let mut present = entry.after.clone();
        let mut facts = entry.hypotheses.clone();
        let mut kept = Vec::new();
        for variable in self.program.names() {
            // No program can spell this symbol, so it stands for the present value and nothing else.
            let now = variable.respelt(&format!("{variable}#now"));
            match entry.after.get(&variable) {
                _ if assigned.contains(&variable) => {}
                None => kept.push(variable.clone()),
                Some(value) => match value
                    .as_var()
                    .filter(|symbol| crate::hoare::variable_of(symbol) == variable)
                {
                    Some(symbol) => kept.push(symbol.clone()),
                    None => {
                        facts.push(Term::binary(Op::Eq, Term::var(&now), value.clone()));
                        present.insert(variable.clone(), Term::var(&now));
                        kept.push(now.clone());
                    }
                },
            }
            if assigned.contains(&variable) {
                present.insert(variable, Term::var(&now));
            }
        }
        let facts = readable(self.program, &relevant(&facts, kept), &present);
        (!facts.is_empty()).then(|| Term::conjunction(facts))
    }

    /// Writes `known` above the assertion `needed`, which follows from it and is already written.
    fn strengthen(&mut self, indent: u32, known: &Term, needed: Option<&Term>) {
        if needed == Some(known) {
            return;
        }
        if let Some(line) = self
            .lines
            .last_mut()
            .filter(|line| needed.is_some() && line.role == Role::Assertion)
        {
            line.role = Role::Consequence;
        }
        self.assertion(indent, Role::Assertion, known);
    }

    fn assertion(&mut self, indent: u32, role: Role, term: &Term) {
        self.lines.push(OutlineLine {
            indent,
            role,
            text: text![term],
        });
    }

    fn code(&mut self, indent: u32, text: Text) {
        self.lines.push(OutlineLine {
            indent,
            role: Role::Code,
            text,
        });
    }
}
