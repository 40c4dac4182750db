//! A proved program as a Hoare proof outline: an assertion between every two statements.

use super::Proved;
use super::claims::{readable, relevant};
use super::states::is_written;
use crate::hoare::{Backward, Exits, Passage, Target, for_all, walk};
use crate::prelude::*;
use crate::program::{Label, Loop, Program, Statement, StatementKind};
use crate::report::{Outline, OutlineLine, Role, Text, text};
use crate::term::{Name, Op, Term};
use core::convert::Infallible;

/// A larger assertion is not carried further up: nobody could read it, and each conditional doubles it.
const LARGEST: u64 = 300;

pub(crate) fn outline(program: &Program, proved: &Proved) -> Outline {
    let mut writer = Writer {
        program,
        proved,
        lines: Vec::new(),
        indent: 0,
    };
    let post = &program.postcondition.term;
    writer.assertion(Role::Assertion, post);
    let Ok(needed) = writer.statement(&program.body, Some(post.clone()), &[]);
    writer.strengthen(&program.precondition.term, needed.as_ref());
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
    indent: u32,
}

/// The assertion at a point, unless it cannot be written.
type Needed = Option<Term>;

/// Each statement is written with the assertion above it.
impl Backward for Writer<'_> {
    type Condition = Needed;
    type Error = Infallible;

    fn statement(
        &mut self,
        statement: &Statement,
        post: Needed,
        exits: &Exits<Needed>,
    ) -> Result<Needed, Infallible> {
        match &statement.kind {
            StatementKind::Block { locals, body } => {
                self.code(text!["END"]);
                let inside = self.nested(body, post, exits);
                return self.pass(statement, Passage::Block(locals, inside));
            }
            // A return lands at the postcondition, which needs no mark.
            StatementKind::Labelled(label, body)
                if *label != Label::Return
                    && body.contains(
                        |kind| matches!(kind, StatementKind::Leave(to) if to == label),
                    ) =>
            {
                self.code(text![format!("// {} lands here.", label.keyword())]);
                self.restate(post.as_ref());
            }
            _ => {}
        }
        walk(self, statement, post, exits)
    }

    fn branches(
        &mut self,
        [then, otherwise]: [&Statement; 2],
        post: Needed,
        exits: &Exits<Needed>,
    ) -> Result<[Needed; 2], Infallible> {
        self.code(text!["END"]);
        let second = self.nested(otherwise, post.clone(), exits);
        self.code(text!["END ELSE BEGIN"]);
        Ok([self.nested(then, post, exits), second])
    }

    fn pass(&mut self, _: &Statement, passage: Passage<Needed>) -> Result<Needed, Infallible> {
        let (code, pre) = match passage {
            Passage::Assignment(name, value, post) => (
                text![name, " := ", value],
                post.map(|post| post.assign(name, value)),
            ),
            Passage::Choice(name, post) => {
                let pre = post.and_then(|post| Passage::Choice(name, post).wlp());
                (text![name, " := *"], pre)
            }
            Passage::Assertion(assertion, post) => {
                let known = assertion.term.conjuncts();
                let rest =
                    (post.iter().flat_map(Term::conjuncts)).filter(|part| !known.contains(part));
                let pre = Term::conjunction(known.iter().cloned().chain(rest));
                self.strengthen(&pre, post.as_ref());
                return Ok(post.and(Some(pre)).filter(|pre| pre.size() <= LARGEST));
            }
            Passage::Assumption(assumption, post) => {
                let pre = post.map(|post| assumption.term.implies(&post));
                (text!["ASSUME ", &assumption.term], pre)
            }
            Passage::Conditional(condition, [first, second]) => {
                let pre = first.zip(second).map(|(first, second)| {
                    Term::conjunction([
                        condition.implies(&first),
                        condition.negated().implies(&second),
                    ])
                });
                (text!["IF ", condition, " THEN BEGIN"], pre)
            }
            Passage::Block(locals, inside) => {
                let names: Vec<&str> = locals.iter().map(Name::as_str).collect();
                let pre = inside.and_then(|inside| for_all(locals, inside));
                (text![format!("BEGIN VAR {};", names.join(" "))], pre)
            }
            Passage::Jump(label, there) => (text![label.keyword()], there.flatten()),
        };
        self.code(code);
        let pre = pre.filter(|pre| pre.size() <= LARGEST);
        self.restate(pre.as_ref());
        Ok(pre)
    }

    fn while_loop(
        &mut self,
        _: &Statement,
        each: &Loop,
        post: Needed,
        exits: &Exits<Needed>,
    ) -> Result<Needed, Infallible> {
        // The steps of the body may rest on what is given, so the outline has to state it.
        let mut invariant = self.proved.invariants()[each.index].clone();
        if !each.given.is_empty() {
            let parts = each.given.iter().chain([&invariant]);
            invariant = Term::conjunction(distinct(parts.flat_map(Term::conjuncts)));
        }
        let with =
            |condition| Term::conjunction(invariant.conjuncts().into_iter().chain([condition]));
        self.strengthen(&with(each.guard.negated()), post.as_ref());
        self.code(text!["END"]);
        self.indent += 1;
        self.assertion(Role::Invariant, &invariant);
        let needed = self.statement(&each.body, Some(invariant.clone()), exits)?;
        self.strengthen(&with(each.guard.clone()), needed.as_ref());
        self.indent -= 1;
        self.code(text!["WHILE ", &each.guard, " DO BEGIN"]);
        if let Some(frame) = self.frame(each) {
            self.assertion(Role::Frame, &frame);
        }
        self.assertion(Role::Invariant, &invariant);
        Ok(Some(invariant))
    }
}

impl Writer<'_> {
    fn nested(&mut self, statement: &Statement, post: Needed, exits: &Exits<Needed>) -> Needed {
        self.indent += 1;
        if !ends_in_a_jump(statement) {
            self.restate(post.as_ref());
        }
        let Ok(pre) = self.statement(statement, post, exits);
        self.indent -= 1;
        pre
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
                Some(_) if !is_written(&variable) && variable.as_old().is_none() => {}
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
    fn strengthen(&mut self, known: &Term, needed: Option<&Term>) {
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
        self.assertion(Role::Assertion, known);
    }

    fn restate(&mut self, needed: Option<&Term>) {
        if let Some(needed) = needed {
            self.assertion(Role::Assertion, needed);
        }
    }

    fn assertion(&mut self, role: Role, term: &Term) {
        self.lines.push(OutlineLine {
            indent: self.indent,
            role,
            text: text![term],
        });
    }

    fn code(&mut self, text: Text) {
        self.lines.push(OutlineLine {
            indent: self.indent,
            role: Role::Code,
            text,
        });
    }
}

fn ends_in_a_jump(statement: &Statement) -> bool {
    match &statement.kind {
        StatementKind::Sequence(parts) => parts.last().is_some_and(ends_in_a_jump),
        kind => matches!(kind, StatementKind::Leave(_)),
    }
}
