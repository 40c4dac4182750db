//! Verdicts on termination. Each is a proof by the one checker about a program from
//! [`crate::hoare::variant`], and can be made in no other way.

use super::{Finding, Proved, Start, check, outline};
use crate::budget::Budget;
use crate::eval::{self, State};
use crate::hoare::variant::{Assertions, descending, is_remembered, staying};
use crate::prelude::*;
use crate::program::Program;
use crate::prover::{Effort, Prover};
use crate::report::Outline;
use crate::term::{Name, Sort, Substitution, Term};

/// Every loop of a program ends, provided that the functions which it calls by contract do.
pub(crate) struct Ends {
    variants: Vec<Vec<Term>>,
    assertions: Assertions,
    proved: Proved,
}

/// A real run comes to a loop, and can go on in it for ever.
pub(crate) struct Endless {
    argument: Recurrence,
    state: State,
    visits: usize,
}

/// The claim that a run never ends.
#[derive(Clone)]
pub(crate) struct Recurrence {
    pub start: Start,
    /// The loop, by index.
    pub index: usize,
    /// By loop index. That of the loop itself describes the states in which the run stays, and
    /// those of the loops inside it help to prove that.
    pub invariants: Vec<Term>,
    /// The values that the run chooses on every turn from then on.
    pub choices: Substitution,
}

impl Ends {
    /// Takes a variant and an invariant for each loop, by index. The error is the first obligation
    /// that stays open, if it came to that.
    pub fn by(
        program: &Program,
        variants: &[Vec<Term>],
        invariants: &[Term],
        assertions: Assertions,
        prover: &Prover,
        effort: Effort,
        budget: &Budget,
    ) -> Result<Ends, Option<Box<Finding>>> {
        let is_measure = |term: &Term| term.sort().is_number() && is_plain(term);
        let is_sound = is_understood(program, prover)
            && variants.len() == program.loops().len()
            && variants.iter().flatten().all(is_measure);
        if !is_sound {
            return Err(None);
        }
        let each = Vec::from_iter(variants.iter().cloned().map(Some));
        let program = descending(program, &each, assertions);
        Ok(Ends {
            proved: check(&program, invariants, prover, effort, budget)?,
            variants: variants.to_vec(),
            assertions,
        })
    }

    pub fn variants(&self) -> &[Vec<Term>] {
        &self.variants
    }

    /// The proof as an outline of the program that it was made for.
    pub fn outline(&self, program: &Program) -> Outline {
        let each = Vec::from_iter(self.variants.iter().cloned().map(Some));
        outline(&descending(program, &each, self.assertions), &self.proved)
    }

    pub fn assertions(&self) -> Assertions {
        self.assertions
    }

    pub fn invariants(&self) -> &[Term] {
        self.proved.invariants()
    }
}

impl Endless {
    pub fn by(
        program: &Program,
        argument: &Recurrence,
        prover: &Prover,
        budget: &Budget,
    ) -> Option<Endless> {
        let each = *program.loops().get(argument.index)?;
        let set = &argument.invariants[each.index];
        let locals = each.body.locals();
        let is_choice = |(name, value): (&Name, &Term)| {
            let is_widened = (name.sort(), value.sort()) == (Sort::Int, Sort::Nat);
            (name.sort() == value.sort() || is_widened)
                && is_plain(value)
                && !value.contains(|part| part.as_var().is_some_and(|it| locals.contains(it)))
        };
        if !(is_understood(program, prover)
            && is_plain(set)
            && argument.choices.iter().all(is_choice))
        {
            return None;
        }
        let mut staying = staying(program, each, &argument.choices);
        staying.precondition.term = set.clone();
        let invariants = &argument.invariants;
        check(&staying, invariants, prover, Effort::Algebra, budget).ok()?;
        Endless::arriving(program, argument.clone(), budget)
    }

    /// Replays the run until it is at the head of the loop in a state of the set.
    fn arriving(program: &Program, mut argument: Recurrence, budget: &Budget) -> Option<Endless> {
        let start = argument.start.completed(program);
        if !(start.inputs.iter()).all(|(name, value)| value.has_sort(name.sort())) {
            return None;
        }
        let set = &argument.invariants[argument.index];
        let (mut found, mut visits) = (None, 0);
        let running = budget.share(budget.left());
        let replay = start.run(program, &running, &mut |each, state| {
            let is_inside = || eval::truth(set, state, &program.definitions, &running) == Ok(true);
            visits += 1;
            if each.index == argument.index && is_inside() {
                found = Some(state.clone());
                running.stop();
            }
        });
        argument.start = Start {
            choices: replay.choices,
            ..start
        };
        Some(Endless {
            state: found.filter(|_| !replay.is_hypothetical)?,
            argument,
            visits,
        })
    }

    /// Its start has the choices that bring the run into the set, and no more.
    pub fn argument(&self) -> &Recurrence {
        &self.argument
    }

    /// The first state of the run that is in the set.
    pub fn state(&self) -> &State {
        &self.state
    }

    /// The visits to loop heads up to that state.
    pub fn visits(&self) -> usize {
        self.visits
    }
}

/// Whether each statement ends by itself, and no variable can be taken for a remembered one.
fn is_understood(program: &Program, prover: &Prover) -> bool {
    let is_trusted = |term: &&Term| {
        let called = program.definitions.reachable_from(term);
        called.intersection(prover.untrusted()).next().is_none()
    };
    program.terms().iter().all(is_trusted) && !program.names().iter().any(is_remembered)
}

/// Whether the term speaks of the present state alone.
fn is_plain(term: &Term) -> bool {
    let is_own = |name: &Name| !is_remembered(name) && !name.as_str().contains('#');
    term.free_variables().iter().all(is_own)
}
