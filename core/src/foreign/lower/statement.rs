//! Statements other than loops, and the clauses of specifications.

use super::super::tree::*;
use super::Lowering;
use super::jumps::{sequence, settle};
use super::scope::Standing;
use super::value::*;
use crate::prelude::*;
use crate::program::{Assertion, Label, Role, Statement, StatementKind};
use crate::syntax::Place;
use crate::term::{Name, Term};

impl Lowering<'_> {
    pub(super) fn statement(&self, kind: StatementKind, place: Place) -> Statement {
        Statement {
            kind,
            span: self.positions.span(place),
        }
    }

    pub(super) fn emit(&mut self, kind: StatementKind, place: Place) {
        let statement = self.statement(kind, place);
        statement
            .target()
            .into_iter()
            .for_each(|name| self.changed(name));
        self.out.push(statement);
    }

    /// Forgets what was known of a variable.
    pub(super) fn changed(&mut self, name: &Name) {
        if self.dialect == Dialect::Python {
            self.certain.insert(name.clone());
        }
        for fact in self
            .facts
            .iter_mut()
            .filter(|fact| !name.sort().is_array() || !self.lasting.contains(fact))
        {
            if fact.mentions(name) {
                *fact = Term::truth(true);
            }
        }
    }

    pub(super) fn emit_if(
        &mut self,
        condition: &Term,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
        place: Place,
    ) {
        let span = self.positions.span(place);
        let [then, otherwise] = [then, otherwise].map(|branch| Box::new(sequence(branch, span)));
        // `if (!c) exit(1);` assumes `c`, and `if (!c) reach_error();` asserts it.
        for (branch, other, passes) in [
            (&then, &otherwise, condition.negated()),
            (&otherwise, &then, condition.clone()),
        ] {
            if let StatementKind::Assume(claim) | StatementKind::Assert(claim) = &branch.kind
                && claim.term.as_bool() == Some(false)
                && matches!(other.kind, StatementKind::Skip)
            {
                let claim = Assertion {
                    term: passes,
                    ..claim.clone()
                };
                let is_assumed = matches!(branch.kind, StatementKind::Assume(_));
                return self.emit(
                    if is_assumed {
                        StatementKind::Assume(claim)
                    } else {
                        StatementKind::Assert(claim)
                    },
                    place,
                );
            }
        }
        if !matches!(
            (&then.kind, &otherwise.kind),
            (StatementKind::Skip, StatementKind::Skip)
        ) {
            self.emit(
                StatementKind::If {
                    condition: condition.clone(),
                    then,
                    otherwise,
                },
                place,
            );
        }
    }

    /// Lowers statements in a scope of their own, and gives them instead of emitting them.
    pub(super) fn block(&mut self, list: &[Stmt]) -> Read<Vec<Statement>> {
        let (scope, outer) = (self.bindings.len(), core::mem::take(&mut self.out));
        let was_outermost = core::mem::replace(&mut self.is_outermost, false);
        let outcome = self.statements(list);
        self.is_outermost = was_outermost;
        self.bindings.truncate(scope);
        let inner = core::mem::replace(&mut self.out, outer);
        outcome.map(|()| inner)
    }

    pub(super) fn statements(&mut self, list: &[Stmt]) -> Read<()> {
        let (known, start) = (self.frame.labels.len(), self.out.len());
        for statement in list.iter().rev() {
            if let Action::Label(word) = &statement.action {
                let label = self.new_label();
                self.frame.labels.push((word.clone(), label));
            }
        }
        for statement in list {
            self.descend(statement.place)?;
            match &statement.action {
                Action::Block(inner) => self
                    .block(inner)
                    .map(|mut inner| self.out.append(&mut inner)),
                Action::If(condition, then, otherwise) => {
                    self.branching(condition, [then, otherwise], statement.place)
                }
                Action::Loop(each) => self.repetition(each, statement.place),
                _ => self.simple(statement, start),
            }?;
            self.depth -= 1;
        }
        self.frame.labels.truncate(known);
        Ok(())
    }

    pub(super) fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label::Other(self.labels)
    }

    #[inline(never)]
    fn branching(
        &mut self,
        condition: &Expr,
        [then, otherwise]: [&[Stmt]; 2],
        place: Place,
    ) -> Read<()> {
        let condition = self.condition(condition)?;
        let before = self.certain.clone();
        let then = self.block(then)?;
        let after_then = core::mem::replace(&mut self.certain, before);
        let otherwise = self.block(otherwise)?;
        let leaves = |branch: &[Statement]| match branch.last().map(|last| &last.kind) {
            Some(StatementKind::Assume(claim)) => claim.term.as_bool() == Some(false),
            kind => matches!(kind, Some(StatementKind::Leave(_))),
        };
        if leaves(&otherwise) {
            self.certain = after_then;
        } else if !leaves(&then) {
            self.certain.retain(|name| after_then.contains(name));
        }
        self.emit_if(&condition, then, otherwise, place);
        Ok(())
    }

    /// `start` is where the statements of this one's list begin.
    #[inline(never)]
    fn simple(&mut self, statement: &Stmt, start: usize) -> Read<()> {
        let place = statement.place;
        let innermost = self.frame.loops.last().map(|(index, _)| *index);
        let outside = || problem(place, "This stands outside any loop.".into());
        let label = match &statement.action {
            Action::Declare(variables, values) => {
                return self.declare_all(variables, values, place);
            }
            Action::Assign(targets, values) => return self.assign_all(targets, values, place),
            Action::Evaluate(expr) => return self.evaluate(expr),
            Action::Clause(clause) => return self.clause(clause),
            Action::Label(word) => {
                if let Some((_, label)) = self.frame.labels.pop() {
                    let mut before = self.out.split_off(start);
                    settle(label, &mut before);
                    self.out.append(&mut before);
                }
                if &**word == "ERROR" {
                    self.remark(place, "reaching `ERROR` taken as a failure".into());
                    self.check(&Term::truth(false), Role::Written, place);
                }
                return Ok(());
            }
            Action::Goto(word) if &**word == "ERROR" => {
                self.check(&Term::truth(false), Role::Written, place);
                return Ok(());
            }
            Action::Goto(word) => {
                let found = self.frame.labels.iter().rfind(|(label, _)| label == word);
                found
                    .ok_or_else(|| unsupported(place, "a jump backwards, or into another block"))?
                    .1
            }
            Action::Break => {
                self.note_exit();
                Label::Break(innermost.ok_or_else(outside)?)
            }
            Action::Continue => Label::Continue(innermost.ok_or_else(outside)?),
            Action::Return(values) => {
                self.give_results(values, place)?;
                self.frame.exit
            }
            Action::Block(_) | Action::If(..) | Action::Loop(_) => return Ok(()),
        };
        self.emit(StatementKind::Leave(label), place);
        Ok(())
    }

    /// Leaves the function with no value, which is harmless unless something needs one.
    pub(super) fn give_no_result(&mut self, place: Place) {
        let function = self.function();
        if self.dialect == Dialect::Dafny || function.results.is_empty() {
            return;
        }
        let mut callers = self.file.functions.iter().zip(self.effects);
        let is_used = self.is_defining
            || callers.any(|(caller, effects)| {
                !caller.word.is_empty() && effects.used.contains(&self.frame.function)
            });
        let is_promised = (function.clauses(Purpose::Ensures))
            .any(|clause| clause.expr.contains(&Expr::is_result));
        let (never, event) = (Term::truth(false), "ends without returning a value");
        match self.dialect {
            Dialect::Python if is_used || function.has(Purpose::Ensures) => {
                self.model(&never, "returns `None`", place);
            }
            _ if is_promised => self.demand(&never, event, place),
            _ if is_used => self.model(&never, event, place),
            _ => {}
        }
    }

    fn give_results(&mut self, exprs: &[Expr], place: Place) -> Read<()> {
        if exprs.is_empty() {
            self.give_no_result(place);
            return Ok(());
        }
        let function = self.function();
        let is_wanted = !self.callers.is_empty()
            || function.has(Purpose::Ensures)
            || self.dialect == Dialect::Dafny;
        if !is_wanted || function.results.is_empty() {
            // Nothing is said of the result, so it may even be of a type that is not read.
            return exprs.iter().try_for_each(|expr| self.printed(expr));
        }
        let values = self.values_for(function.results.len(), exprs, place)?;
        let mut pending = Vec::new();
        for (slot, value) in self.frame.results.clone().into_iter().zip(values) {
            let result = self.binding(slot);
            let is_kept = result.standing == Standing::Variable && result.value.term == value.term;
            if !is_kept || value.range.is_some() {
                self.plan_assignment(slot, value, &mut pending, place)?;
            }
        }
        self.assign_at_once(pending, place);
        Ok(())
    }

    /// Evaluates an expression for what it does.
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Read<()> {
        match &expr.form {
            Form::Postfix => self.evaluate(&expr.parts[0]),
            Form::Tuple => expr.parts.iter().try_for_each(|part| self.evaluate(part)),
            Form::Call(_) if self.idiom(expr)? => Ok(()),
            Form::Call(_) => self.call(expr).map(|_| ()),
            Form::Chain(_) => {
                let warning = "This comparison is a statement, so it has no effect. Is it meant as an assignment or an assertion?";
                self.warn(
                    expr.place,
                    "a comparison with no effect passed over".into(),
                    warning.into(),
                );
                self.value(expr).map(|_| ())
            }
            _ => self.value(expr).map(|_| ()),
        }
    }

    /// Lowers a specification, which must change nothing.
    pub(super) fn specified(
        &mut self,
        manner: Manner,
        work: &mut dyn FnMut(&mut Self) -> Read<Term>,
    ) -> Read<Term> {
        let before = (self.manner, self.is_specifying);
        self.manner = manner;
        self.is_specifying |= manner != Manner::Code || self.dialect == Dialect::Dafny;
        let term = work(self);
        (self.manner, self.is_specifying) = before;
        term
    }

    pub(super) fn assert(&mut self, claim: &Expr, manner: Manner, place: Place) -> Read<()> {
        if self.dialect == Dialect::Python && matches!(claim.form, Form::Tuple) {
            let message = "This asserts a tuple, which Python takes to be always true. Leave out the parentheses.";
            return Err(problem(place, message.into()));
        }
        let text = claim.place.of(&self.file.source);
        if matches!(claim.form, Form::Chain(_))
            && manner == Manner::Code
            && claim.parts.iter().any(super::fractions::is_fraction)
            && !text.contains('\n')
        {
            return Err(Rc::new(Problem {
                place,
                message: format!(
                    "Loopstill does not read {TRUE_DIVISION}. In a comment `/` is exact."
                ),
                fix: Some(format!("# assert: {text}")),
            }));
        }
        let claim = self.specified(manner, &mut |this| this.condition(claim))?;
        self.has_specification = true;
        self.emit(
            StatementKind::Assert(self.assertion(claim, Role::Written, place)),
            place,
        );
        Ok(())
    }

    /// A condition that is taken for granted. Where it `is_code`, so is that evaluating it succeeds.
    pub(super) fn assumed(&mut self, claim: &Expr, is_code: bool) -> Read<Term> {
        let was_exact = core::mem::replace(&mut self.is_exact, true);
        let outcome = self.under(&Term::truth(true), &mut |this| {
            this.condition(claim).map(Value::truth)
        });
        self.is_exact = was_exact;
        let (claim, effects) = outcome?;
        let (mut conjuncts, mut is_defined) = (Vec::new(), Term::truth(true));
        let is_passive = super::checks::are_passive(&effects, true);
        for statement in effects {
            match &statement.kind {
                StatementKind::Assert(check) if is_passive && !is_code => {
                    is_defined = and(&is_defined, &check.term);
                }
                // A function promises nothing where a check that is dropped would fail.
                StatementKind::Assume(_) => self.emit_guarded(&is_defined, vec![statement]),
                StatementKind::Assert(Assertion {
                    term,
                    role: Role::Demanded(_),
                    ..
                }) if is_passive => conjuncts.push(term.clone()),
                _ => self.out.push(statement),
            }
        }
        Ok(conjuncts
            .iter()
            .rev()
            .fold(claim.term, |rest, check| and(check, &rest)))
    }

    /// A precondition. One that cannot be evaluated is not met, except in ACSL, whose logic is
    /// total, and in Dafny, where [`Self::well_formed`] rules that out.
    pub(super) fn required(&mut self, clause: &Clause) -> Read<Term> {
        let is_total = self.dialect == Dialect::Dafny
            || self.dialect == Dialect::C && clause.manner == Manner::Formal;
        self.assumed(&clause.expr, !is_total)
    }

    /// One of Dafny's preconditions, with the checks that evaluating it cannot fail.
    pub(super) fn well_formed(&mut self, clause: &Clause) -> Read<Term> {
        let start = self.out.len();
        let claim = self.condition(&clause.expr)?;
        // No run could meet the precondition and fail these, so there is none to show.
        for statement in &mut self.out[start..] {
            if let StatementKind::Assert(check) = &mut statement.kind
                && let Role::Demanded(fault) = &check.role
            {
                check.role = Role::Modelled(format!("{fault} in a `requires`").into());
            }
        }
        Ok(claim)
    }

    /// A clause that stands among statements.
    fn clause(&mut self, clause: &Clause) -> Read<()> {
        let (place, manner) = (clause.place, clause.manner);
        let is_outside = self.function().nature == Nature::Outside;
        self.if_readable(clause, &mut |this| match clause.purpose {
            Purpose::Modifies => Ok(()),
            Purpose::Invariant | Purpose::Variant => {
                Err(problem(place, "No loop follows this.".into()))
            }
            Purpose::Requires | Purpose::Ensures if manner == Manner::Formal && !is_outside => {
                Err(unsupported(place, "contracts of statements"))
            }
            // A precondition of a later loop is for the program to establish.
            Purpose::Requires if this.loops > 0 || !this.callers.is_empty() => {
                this.assert(&clause.expr, manner, place)
            }
            Purpose::Requires | Purpose::Assume => {
                if clause.purpose == Purpose::Requires && !this.out.is_empty() {
                    let line = this.positions.span(place).line;
                    this.remark(
                        place,
                        format!("precondition on line {line} assumed where it stands"),
                    );
                }
                let claim = this.specified(manner, &mut |this| this.required(clause))?;
                this.assume(claim, Role::Written, place);
                Ok(())
            }
            Purpose::Assert | Purpose::Ensures => this.assert(&clause.expr, manner, place),
        })
    }
}
