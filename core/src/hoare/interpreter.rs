//! Runs programs.

use crate::budget::Budget;
use crate::eval::{self, State, Stop};
use crate::prelude::*;
use crate::program::{Assertion, Loop, Program, Statement, StatementKind};
use crate::term::{Name, Natural, Term};

pub(crate) struct Interpreter<'a, 'p> {
    pub program: &'p Program,
    pub budget: &'a Budget<'a>,
    /// Gives a local its start value.
    pub choose: &'a mut dyn FnMut(&Name) -> Natural,
    /// Sees the state each time that a loop is about to test its guard.
    pub observe: &'a mut dyn FnMut(&Loop, &State),
}

/// Why a run did not end with its postcondition true.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Halt<'p> {
    PreconditionFalse,
    /// The postcondition or an assertion is false. Written invariants are not tested.
    Violated(&'p Assertion),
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

    pub fn execute(&mut self, statement: &'p Statement, state: &mut State) -> Result<(), Halt<'p>> {
        self.budget.spend(1).map_err(Stop::from)?;
        match &statement.kind {
            StatementKind::Skip => {}
            StatementKind::Assign(name, term) => {
                let value = eval::natural(term, state, &self.program.definitions, self.budget)?;
                state.insert(name.clone(), value);
            }
            StatementKind::Sequence(parts) => {
                parts
                    .iter()
                    .try_for_each(|part| self.execute(part, state))?;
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
                self.execute(branch, state)?;
            }
            StatementKind::Block { locals, body } => {
                for local in locals {
                    state.insert(local.clone(), (self.choose)(local));
                }
                self.execute(body, state)?;
                for local in locals {
                    state.remove(local);
                }
            }
            StatementKind::While(each) => loop {
                (self.observe)(each, state);
                if !self.truth(&each.guard, state)? {
                    break;
                }
                self.execute(&each.body, state)?;
            },
            StatementKind::Assert(assertion) => self.assert(assertion, state)?,
        }
        Ok(())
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
        StatementKind::Assign(name, _) => {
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
        StatementKind::While(each) => follow(&each.body, &mut written.clone(), read),
        StatementKind::Skip | StatementKind::Assert(_) => {}
    }
}

fn note_reads(term: &Term, written: &Set<Name>, read: &mut Set<Name>) {
    read.extend(
        term.free_variables()
            .into_iter()
            .filter(|name| !written.contains(name)),
    );
}
