//! Bounded unrolling: the conditions under which a short run breaks an assertion.

use super::forward::{self, Flow, Forward};
use super::symbolic::{Symbolic, Symbols};
use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use crate::program::{Assertion, Loop, Program};
use crate::term::{Name, Term};

/// One way in which a run could fail: a state that satisfies the facts but not the goal.
pub(crate) struct Suspect {
    pub facts: Vec<Term>,
    pub goal: Term,
    /// The symbols of the free choices in order, each with the facts that hold if it is made.
    pub choices: Vec<(Rc<[Term]>, Name)>,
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
        choices: Vec::new(),
        suspects: Vec::new(),
    };
    let mut state = Symbolic::default();
    state.assume(&program.precondition.term);
    let flow = unrolling.statement(&program.body, vec![Path { state, mark: () }], 1)?;
    for mut path in flow.onward {
        unrolling.assertion(&program.postcondition, &mut path)?;
    }
    Ok(unrolling.suspects)
}

type Path = forward::Path<()>;

struct Unrolling<'a> {
    turns: u32,
    budget: &'a Budget<'a>,
    symbols: Symbols,
    choices: Vec<(Rc<[Term]>, Name)>,
    suspects: Vec<Suspect>,
}

impl Forward for Unrolling<'_> {
    type Mark = ();
    type Error = Exhausted;

    fn symbols(&mut self) -> &mut Symbols {
        &mut self.symbols
    }

    fn joined((): &(), (): (), (): ()) {}

    fn charge(&mut self, path: &Path) -> Result<(), Exhausted> {
        let Symbolic { facts, values } = &path.state;
        self.budget.spend(20 + (facts.len() + values.len()) as u64)
    }

    fn chosen(&mut self, symbol: Name, path: &Path) {
        self.choices
            .push((path.state.facts.as_slice().into(), symbol));
    }

    fn assertion(&mut self, assertion: &Assertion, path: &mut Path) -> Result<(), Exhausted> {
        self.suspects.push(Suspect {
            facts: path.state.facts.clone(),
            goal: path.state.read(&assertion.term),
            choices: self.choices.clone(),
        });
        self.budget.spend(self.choices.len() as u64)
    }

    fn while_loop(&mut self, each: &Loop, mut path: Path) -> Result<Flow<()>, Exhausted> {
        let mut leaving = Vec::new();
        for _ in 0..self.turns {
            let mut turn = self.conditional(&each.guard, [Some(&each.body), None], path, false)?;
            leaving.append(&mut turn.leaving);
            path = turn.onward.pop().expect("the guard may be false");
        }
        path.state.assume(&each.guard.negated());
        Ok(Flow {
            onward: vec![path],
            leaving,
        })
    }
}
