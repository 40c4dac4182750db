//! The turns of one loop, as the prover sees them.

use super::limits::{STEPS_PER_QUESTION, STEPS_PER_TERM};
use crate::budget::Budget;
use crate::eval::{self, State, Value, value_in};
use crate::hoare::variant::at_turn_start;
use crate::hoare::{Obligation, Target};
use crate::prelude::*;
use crate::program::{Assertion, Loop, Program, Role, Statement, StatementKind};
use crate::prover::{Answer, Effort, Prover};
use crate::term::{Head, Substitution, Term};

/// The ways round a loop of a program that remembers where each turn began.
pub(super) struct Turns<'a> {
    pub prover: &'a Prover,
    pub ways: Vec<&'a Obligation>,
    pub at_start: Substitution,
}

/// A turn that the prover has found.
pub(super) struct Turn {
    /// Its way round the loop, by position.
    pub way: usize,
    /// The values of that way's symbols.
    pub model: State,
    pub before: State,
    pub after: State,
}

impl<'a> Turns<'a> {
    pub fn new(each: &Loop, obligations: &'a [Obligation], prover: &'a Prover) -> Self {
        let is_way = |it: &&Obligation| {
            it.target == Target::Preservation(each.index) && it.role != Role::Given
        };
        Turns {
            prover,
            ways: obligations.iter().filter(is_way).collect(),
            at_start: at_turn_start(each),
        }
    }

    /// Proves that each turn that ends with `assumed` true ends with the goal true, or else may
    /// give one that does not.
    pub fn ensure(
        &self,
        assumed: &[Term],
        goal: &Term,
        watched: &[Term],
        budget: &Budget,
    ) -> Result<(), Option<Turn>> {
        for (position, way) in self.ways.iter().enumerate() {
            let facts = self.facts(position, assumed);
            let model = match ask(self.prover, &facts, &goal.substitute(&way.after), budget) {
                Answer::Valid(_) => continue,
                Answer::Invalid(model) => model,
                Answer::Open => return Err(None),
            };
            return Err(Some(self.turn(position, model, watched, budget)));
        }
        Ok(())
    }

    /// The turn that a model of one way's symbols describes, over the watched variables.
    pub fn turn(&self, way: usize, model: State, watched: &[Term], budget: &Budget) -> Turn {
        let state = |moment: &Substitution| -> State {
            let entry = |variable: &Term| {
                let term = variable
                    .substitute(moment)
                    .substitute(&self.ways[way].after);
                let value = value_under(&model, &term, self.prover, budget)?;
                Some((variable.as_var()?.clone(), value))
            };
            watched.iter().filter_map(entry).collect()
        };
        Turn {
            way,
            before: state(&self.at_start),
            after: state(&Substitution::new()),
            model,
        }
    }

    pub fn facts(&self, way: usize, assumed: &[Term]) -> Vec<Term> {
        let way = self.ways[way];
        let assumed = assumed.iter().map(|term| term.substitute(&way.after));
        way.hypotheses.iter().cloned().chain(assumed).collect()
    }
}

/// Puts an assertion at the end of a loop's body, so that a run can be sought which breaks it.
pub(super) fn end_turns_with(program: &mut Program, index: usize, assertion: Assertion) {
    program
        .body
        .edit(&mut |statement| match &mut statement.kind {
            StatementKind::While(each) if each.index == index => {
                let (kind, span) = (StatementKind::Assert(assertion.clone()), assertion.span);
                let parts = vec![(*each.body).clone(), Statement { kind, span }];
                each.body.kind = StatementKind::Sequence(parts);
            }
            _ => {}
        });
}

/// A question of the search. Facts about whole ranges are slow to use and seldom needed, so they
/// come in only if the goal speaks of an array's entries.
pub(super) fn ask(prover: &Prover, facts: &[Term], goal: &Term, budget: &Budget) -> Answer {
    let is_wide = |part: &Term| {
        matches!(
            part.head(),
            Head::All(_) | Head::Fold(..) | Head::Permutation
        )
    };
    let mut facts = facts.to_vec();
    if !goal.contains(|part| is_wide(part) || *part.head() == Head::Select) {
        facts.retain(|fact| !fact.contains(is_wide));
    }
    prover.prove(
        &facts,
        goal,
        Effort::Algebra,
        &budget.share(STEPS_PER_QUESTION),
    )
}

/// The term's value in a model, which need not name the symbols that do not matter.
pub(super) fn value_under(
    model: &State,
    term: &Term,
    prover: &Prover,
    budget: &Budget,
) -> Option<Value> {
    let names = term.free_variables().into_iter();
    let state = names.map(|name| (name.clone(), value_in(model, &name)));
    value_of(term, &state.collect(), prover, budget)
}

pub(super) fn value_of(
    term: &Term,
    state: &State,
    prover: &Prover,
    budget: &Budget,
) -> Option<Value> {
    let share = budget.share(STEPS_PER_TERM);
    eval::value(term, state, prover.definitions(), &share).ok()
}
