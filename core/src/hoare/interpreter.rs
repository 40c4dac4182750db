//! Runs programs.

use crate::budget::Budget;
use crate::eval::{self, State, Stop, Value};
use crate::prelude::*;
use crate::program::{Assertion, Label, Loop, Program, Role, Statement, StatementKind};
use crate::term::{Name, Term};

pub(crate) struct Interpreter<'a, 'p> {
    pub program: &'p Program,
    pub budget: &'a Budget<'a>,
    /// Gives a value of the variable's sort to a local at its start, and at each free choice.
    pub choose: &'a mut dyn FnMut(&Name) -> Value,
    /// Sees the state each time that a loop is about to test its guard.
    pub observe: &'a mut dyn FnMut(&Loop, &State),
    /// Whether the run has taken a promise for a call, and so need not be a real one.
    pub is_hypothetical: bool,
}

/// Why a run did not end with its postcondition true.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Halt<'p> {
    PreconditionFalse,
    /// The postcondition or an assertion is false. Written invariants are not tested.
    Violated(&'p Assertion),
    /// An assumption is false.
    Excluded(&'p Assertion),
    Stopped(Stop),
}

impl From<Stop> for Halt<'_> {
    fn from(stop: Stop) -> Self {
        Halt::Stopped(stop)
    }
}

impl<'p> Interpreter<'_, 'p> {
    /// Runs the triple from a state that holds all its variables, and leaves the last state there.
    pub fn run(&mut self, state: &mut State) -> Result<(), Halt<'p>> {
        if !self.truth(&self.program.precondition.term, state)? {
            return Err(Halt::PreconditionFalse);
        }
        self.execute(&self.program.body, state)?;
        self.assert(&self.program.postcondition, state)
    }

    /// Runs a statement, and gives the label by which it was left early, if it was.
    pub fn execute(
        &mut self,
        statement: &'p Statement,
        state: &mut State,
    ) -> Result<Option<Label>, Halt<'p>> {
        self.budget.spend(1).map_err(Stop::from)?;
        match &statement.kind {
            StatementKind::Skip => {}
            StatementKind::Assign(name, term) => {
                let value = eval::value(term, state, &self.program.definitions, self.budget)?;
                state.insert(name.clone(), value);
            }
            StatementKind::Choose(name) => _ = state.insert(name.clone(), (self.choose)(name)),
            StatementKind::Sequence(parts) => {
                for part in parts {
                    if let left @ Some(_) = self.execute(part, state)? {
                        return Ok(left);
                    }
                }
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                let branch = if self.truth(condition, state)? {
                    then
                } else {
                    otherwise
                };
                return self.execute(branch, state);
            }
            StatementKind::Block { locals, body } => {
                for local in locals {
                    state.insert(local.clone(), (self.choose)(local));
                }
                let left = self.execute(body, state)?;
                for local in locals {
                    state.remove(local);
                }
                return Ok(left);
            }
            StatementKind::While(each) => loop {
                (self.observe)(each, state);
                if !self.truth(&each.guard, state)? {
                    break;
                }
                if let left @ Some(_) = self.execute(&each.body, state)? {
                    return Ok(left);
                }
            },
            StatementKind::Assert(assertion) => self.assert(assertion, state)?,
            StatementKind::Assume(assumption) => {
                self.is_hypothetical |= assumption.role == Role::Promised;
                if !self.truth(&assumption.term, state)? {
                    return Err(Halt::Excluded(assumption));
                }
            }
            StatementKind::Labelled(label, body) => {
                return Ok(self.execute(body, state)?.filter(|left| left != label));
            }
            StatementKind::Leave(label) => return Ok(Some(*label)),
        }
        Ok(None)
    }

    fn assert(&self, assertion: &'p Assertion, state: &State) -> Result<(), Halt<'p>> {
        if self.truth(&assertion.term, state)? {
            Ok(())
        } else {
            Err(Halt::Violated(assertion))
        }
    }

    fn truth(&self, term: &Term, state: &State) -> Result<bool, Stop> {
        eval::truth(term, state, &self.program.definitions, self.budget)
    }
}

/// The variables whose start values can matter: those that may be read before they are assigned.
pub(crate) fn inputs(program: &Program) -> Vec<Name> {
    let mut read = Set::new();
    let mut written = Set::new();
    note_reads(&program.precondition.term, &written, &mut read);
    follow(&program.body, &mut written, &mut read);
    note_reads(&program.postcondition.term, &written, &mut read);
    program
        .variables()
        .into_iter()
        .filter(|name| read.contains(name))
        .collect()
}

fn follow(statement: &Statement, written: &mut Set<Name>, read: &mut Set<Name>) {
    for term in statement.terms() {
        note_reads(term, written, read);
    }
    match &statement.kind {
        StatementKind::Assign(name, _) | StatementKind::Choose(name) => {
            written.insert(name.clone());
        }
        StatementKind::Sequence(parts) => parts.iter().for_each(|part| follow(part, written, read)),
        StatementKind::If {
            then, otherwise, ..
        } => {
            let mut written_otherwise = written.clone();
            follow(then, written, read);
            follow(otherwise, &mut written_otherwise, read);
            written.retain(|name| written_otherwise.contains(name));
        }
        StatementKind::Block { body, .. } => follow(body, written, read),
        // Such a body may be passed over, wholly or in part.
        StatementKind::While(Loop { body, .. }) => follow(body, &mut written.clone(), read),
        StatementKind::Labelled(label, body) => {
            follow(body, &mut written.clone(), read);
            until_left(*label, body, written);
        }
        StatementKind::Skip | StatementKind::Leave(_) => {}
        StatementKind::Assert(_) | StatementKind::Assume(_) => {}
    }
}

/// Notes what is surely written before the first statement that may leave by the label.
fn until_left(label: Label, statement: &Statement, written: &mut Set<Name>) {
    let parts = match &statement.kind {
        StatementKind::Sequence(parts) => parts.as_slice(),
        _ => core::slice::from_ref(statement),
    };
    let leaves = |kind: &StatementKind| matches!(kind, StatementKind::Leave(to) if *to == label);
    for part in parts.iter().take_while(|part| !part.contains(leaves)) {
        written.extend(part.target().cloned());
    }
}

fn note_reads(term: &Term, written: &Set<Name>, read: &mut Set<Name>) {
    read.extend(
        term.free_variables()
            .into_iter()
            .filter(|name| !written.contains(name)),
    );
}
