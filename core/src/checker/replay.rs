//! Refutations are runs, and are made by running.

use crate::budget::Budget;
use crate::eval::State;
use crate::hoare::{Halt, Interpreter};
use crate::prelude::*;
use crate::program::{Assertion, Loop, Program};
use crate::term::Natural;

/// All that determines a run.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Start {
    /// A variable that is absent starts at 0.
    pub inputs: State,
    /// The locals' start values in order of entry; past the end they start at 0.
    pub choices: Vec<Natural>,
}

/// A run that the interpreter has followed from a true precondition to a false assertion.
#[derive(Clone, Debug)]
pub(crate) struct Refuted {
    start: Start,
    assertion: Assertion,
    state: State,
}

impl Start {
    /// Runs the program, and gives the last state and the number of choices made as well.
    pub fn run<'p>(
        &self,
        program: &'p Program,
        budget: &Budget,
        observe: &mut dyn FnMut(&Loop, &State),
    ) -> (Result<(), Halt<'p>>, State, usize) {
        let mut state = self.inputs.clone();
        let mut made = 0;
        let choose = &mut |_: &_| {
            made += 1;
            self.choices.get(made - 1).cloned().unwrap_or_default()
        };
        let ending = Interpreter {
            program,
            budget,
            choose,
            observe,
        }
        .run(&mut state);
        (ending, state, made)
    }

    /// The same start, with a value for each of the program's variables and for no other name.
    pub fn completed(&self, program: &Program) -> Start {
        let value = |name| self.inputs.get(name).cloned().unwrap_or_default();
        let variables = program.variables();
        let inputs = variables
            .iter()
            .map(|name| (name.clone(), value(name)))
            .collect();
        Start {
            inputs,
            choices: self.choices.clone(),
        }
    }
}

impl Refuted {
    /// Replays a start that has a value for every variable.
    pub fn by(program: &Program, start: &Start, budget: &Budget) -> Option<Refuted> {
        let (Err(Halt::Violated(assertion)), state, made) =
            start.run(program, budget, &mut |_, _| {})
        else {
            return None;
        };
        let mut start = start.clone();
        start.choices.resize(made, Natural::ZERO);
        Some(Refuted {
            start,
            assertion: assertion.clone(),
            state,
        })
    }

    pub fn start(&self) -> &Start {
        &self.start
    }

    /// The assertion that is false.
    pub fn assertion(&self) -> &Assertion {
        &self.assertion
    }

    /// The state in which it is false.
    pub fn state(&self) -> &State {
        &self.state
    }
}
