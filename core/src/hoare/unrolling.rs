//! Bounded unrolling: the conditions under which a short run breaks an assertion.

use super::symbolic::{Symbolic, Symbols};
use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use crate::program::{Loop, Program, Statement, StatementKind};
use crate::term::{Name, Term};

/// One way in which a run could fail: a state that satisfies the facts but not the goal.
pub(crate) struct Suspect {
    pub facts: Vec<Term>,
    pub goal: Term,
    /// The locals' symbols in order of entry, each with the branch conditions that lead to it.
    pub choices: Vec<(Vec<Term>, Name)>,
}

/// The suspects among the runs in which no loop turns more than `turns` times at a stretch.
pub(crate) fn unroll(
    program: &Program,
    turns: u32,
    budget: &Budget,
) -> Result<Vec<Suspect>, Exhausted> {
    let mut unrolling = Unrolling {
        turns,
        budget,
        symbols: Symbols::default(),
        branches: Vec::new(),
        choices: Vec::new(),
        suspects: Vec::new(),
    };
    let mut state = Symbolic::default();
    state.assume(&program.precondition.term);
    let state = unrolling.statement(&program.body, state)?;
    unrolling.suspect(&program.postcondition.term, &state);
    Ok(unrolling.suspects)
}

struct Unrolling<'a> {
    turns: u32,
    budget: &'a Budget<'a>,
    symbols: Symbols,
    branches: Vec<Term>,
    choices: Vec<(Vec<Term>, Name)>,
    suspects: Vec<Suspect>,
}

impl Unrolling<'_> {
    fn statement(
        &mut self,
        statement: &Statement,
        mut state: Symbolic,
    ) -> Result<Symbolic, Exhausted> {
        self.budget
            .spend(20 + (state.facts.len() + state.values.len()) as u64)?;
        match &statement.kind {
            StatementKind::Skip => {}
            StatementKind::Assign(name, term) => state.assign(name, term, &mut self.symbols),
            StatementKind::Sequence(parts) => {
                return parts
                    .iter()
                    .try_fold(state, |state, part| self.statement(part, state));
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                return self.conditional(condition, then, Some(otherwise), state);
            }
            StatementKind::Block { locals, body } => {
                for local in locals {
                    let symbol = state.forget(local, &mut self.symbols);
                    self.choices.push((self.branches.clone(), symbol));
                }
                state = self.statement(body, state)?;
                state.values.retain(|name, _| !locals.contains(name));
            }
            StatementKind::While(each) => return self.while_loop(each, state),
            StatementKind::Assert(assertion) => self.suspect(&assertion.term, &state),
        }
        Ok(state)
    }

    fn while_loop(&mut self, each: &Loop, mut state: Symbolic) -> Result<Symbolic, Exhausted> {
        for _ in 0..self.turns {
            state = self.conditional(&each.guard, &each.body, None, state)?;
        }
        state.assume(&each.guard.negated());
        Ok(state)
    }

    fn conditional(
        &mut self,
        condition: &Term,
        then: &Statement,
        otherwise: Option<&Statement>,
        state: Symbolic,
    ) -> Result<Symbolic, Exhausted> {
        let (taken, shared) = (state.read(condition), state.facts.len());
        let then = self.branch(taken.clone(), then, state.clone())?;
        let otherwise = match otherwise {
            Some(statement) => self.branch(taken.negated(), statement, state)?,
            None => state,
        };
        Ok(Symbolic::join(
            &taken,
            shared,
            then,
            otherwise,
            &mut self.symbols,
        ))
    }

    fn branch(
        &mut self,
        taken: Term,
        statement: &Statement,
        mut state: Symbolic,
    ) -> Result<Symbolic, Exhausted> {
        state.facts.extend(taken.conjuncts());
        self.branches.push(taken);
        let state = self.statement(statement, state);
        self.branches.pop();
        state
    }

    fn suspect(&mut self, assertion: &Term, state: &Symbolic) {
        self.suspects.push(Suspect {
            facts: state.facts.clone(),
            goal: state.read(assertion),
            choices: self.choices.clone(),
        });
    }
}
