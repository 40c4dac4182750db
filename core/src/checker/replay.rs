//! Refutations are runs, and are made by running.

use crate::budget::Budget;
use crate::eval::{State, Value, value_in};
use crate::hoare::{Halt, Interpreter};
use crate::prelude::*;
use crate::program::{Assertion, Loop, Program, Role};
use crate::term::Name;

/// All that determines a run.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Start {
    /// A variable that is absent starts with the least value of its sort.
    pub inputs: State,
    /// The locals' start values and the free choices, in order; past the end they are the least.
    /// A number serves for any sort.
    pub choices: Vec<Value>,
}

/// How a run went.
pub(crate) struct Replay<'p> {
    pub ending: Result<(), Halt<'p>>,
    pub state: State,
    /// The choices that it made.
    pub choices: Vec<Value>,
    /// Whether it took a promise for a call.
    pub is_hypothetical: bool,
}

/// A run that the interpreter has followed from a true precondition to a false assertion.
#[derive(Clone, Debug)]
pub(crate) struct Refuted {
    start: Start,
    assertion: Assertion,
    state: State,
}

impl Start {
    pub fn run<'p>(
        &self,
        program: &'p Program,
        budget: &Budget,
        observe: &mut dyn FnMut(&Loop, &State),
    ) -> Replay<'p> {
        let mut state = self.inputs.clone();
        let mut choices = Vec::new();
        let choose = &mut |name: &Name| {
            let value = match self.choices.get(choices.len()) {
                Some(value) if value.has_sort(name.sort()) => value.clone(),
                Some(value) => Value::from_number(name.sort(), value.to_number()),
                None => Value::least(name.sort()),
            };
            choices.push(value.clone());
            value
        };
        let mut interpreter = Interpreter {
            program,
            budget,
            choose,
            observe,
            is_hypothetical: false,
        };
        Replay {
            ending: interpreter.run(&mut state),
            is_hypothetical: interpreter.is_hypothetical,
            state,
            choices,
        }
    }

    /// The same start, with a value for each of the program's variables and for no other name.
    pub fn completed(&self, program: &Program) -> Start {
        let value = |name| value_in(&self.inputs, name);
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
        if !(start.inputs.iter()).all(|(name, value)| value.has_sort(name.sort())) {
            return None;
        }
        let replay = start.run(program, budget, &mut |_, _| {});
        let Err(Halt::Violated(assertion)) = replay.ending else {
            return None;
        };
        let is_a_fault = match assertion.role {
            Role::Written | Role::Demanded(_) => true,
            Role::Modelled(_) | Role::Promised | Role::Given => false,
        };
        (is_a_fault && !replay.is_hypothetical).then(|| Refuted {
            start: Start {
                inputs: start.inputs.clone(),
                choices: replay.choices,
            },
            assertion: assertion.clone(),
            state: replay.state,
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
