//! Starts for sample runs: values that meet the precondition, and the assumptions and tests on the
//! way to a loop.

use super::Evaluator;
use super::draws::Draws;
use crate::budget::Budget;
use crate::checker::Start;
use crate::eval::{State, Value, value_in};
use crate::hoare::{inputs, unroll};
use crate::methods::auto::limits::STEPS_PER_MODEL;
use crate::methods::shapes::{as_comparison, atoms};
use crate::prelude::*;
use crate::program::{Assertion, Program, Statement, StatementKind};
use crate::prover::{Answer, Effort, Prover};
use crate::term::{Head, Integer, Name, Numbers, Op, Sort, Term};

const MOST_REPAIRS: usize = 40;

pub(super) struct Inputs {
    /// Every variable at the least value of its sort.
    pub blank: State,
    /// The variables whose start values matter.
    pub free: Vec<Name>,
    openings: Vec<Opening>,
    drawn: usize,
}

/// A way from the start of the program, as conditions on the inputs and on the first free choices.
struct Opening {
    conjuncts: Vec<Term>,
    /// The guard of the loop at which it ends.
    guard: Vec<Term>,
    /// The symbols of the choices, each with the conditions under which it is made.
    choices: Vec<(Rc<[Term]>, Name)>,
}

/// What it takes to find values.
pub(super) struct Solver<'a> {
    pub draws: &'a mut Draws,
    pub evaluator: &'a Evaluator<'a>,
    pub prover: &'a Prover,
    pub budget: &'a Budget<'a>,
}

impl Inputs {
    pub fn new(program: &Program, budget: &Budget) -> Self {
        let mut openings = openings(program, budget);
        if openings.is_empty() {
            openings.push(Opening {
                conjuncts: program.precondition.term.conjuncts(),
                guard: Vec::new(),
                choices: Vec::new(),
            });
        }
        Inputs {
            blank: Start::default().completed(program).inputs,
            free: inputs(program),
            openings,
            drawn: 0,
        }
    }

    /// Takes the openings in turn. Most starts are made to enter the loop.
    pub fn draw(&mut self, solver: &mut Solver) -> Option<Start> {
        solver.budget.spend(2 + self.blank.len() as u64).ok()?;
        let opening = &self.openings[self.drawn % self.openings.len()];
        self.drawn += 1;
        let symbols = opening.choices.iter().map(|(_, symbol)| symbol);
        let others = opening.conjuncts.iter().chain(&opening.guard);
        let others: Vec<Name> = others.flat_map(Term::free_variables).collect();
        let mut state = self.blank.clone();
        solver.draws.begin_run();
        for name in distinct(self.free.iter().chain(symbols).chain(&others)) {
            state.insert(name.clone(), solver.draws.value(name.sort()));
        }
        if !opening.guard.is_empty()
            && solver.draws.edge().is_none()
            && solver.draws.random.below(3) > 0
        {
            solver.repair_all(
                &[&opening.conjuncts[..], &opening.guard].concat(),
                &mut state,
            );
        }
        if !solver.repair_all(&opening.conjuncts, &mut state) {
            state.extend(solver.solve(&opening.conjuncts)?);
        }
        let is_made = |conditions: &[Term]| {
            let mut own = conditions
                .iter()
                .filter(|it| !opening.conjuncts.contains(it));
            own.all(|condition| solver.holds(condition, &state))
        };
        let made = opening.choices.iter().filter(|(when, _)| is_made(when));
        let choices = made.map(|(_, symbol)| value_in(&state, symbol)).collect();
        state.retain(|name, _| self.blank.contains_key(name));
        Some(Start {
            inputs: state,
            choices,
        })
    }
}

/// The ways to the first loops, found by putting an assertion in the place of each. A program
/// over the naturals that cannot stop on the way needs none.
fn openings(program: &Program, budget: &Budget) -> Vec<Opening> {
    let may_stop =
        |kind: &StatementKind| matches!(kind, StatementKind::Assume(_) | StatementKind::Leave(_));
    if program.numbers == Numbers::Naturals && !program.body.contains(may_stop) {
        return Vec::new();
    }
    let never = Term::truth(false);
    let mut cut = program.clone();
    cut.body.edit(&mut |statement| {
        if let StatementKind::While(each) = &statement.kind {
            let span = statement.span;
            let parts = [
                StatementKind::Assert(Assertion::written(each.guard.implies(&never), span)),
                StatementKind::Assume(Assertion::written(never.clone(), span)),
            ];
            let parts = parts.map(|kind| Statement { kind, span });
            statement.kind = StatementKind::Sequence(parts.into());
        }
    });
    let ways = unroll(&cut, 0, budget).unwrap_or_default().into_iter();
    ways.filter(|way| !way.facts.contains(&never))
        .filter_map(|way| match way.goal.as_binary()? {
            (Op::Implies, guard, end) if *end == never => Some(Opening {
                guard: guard.conjuncts(),
                conjuncts: way.facts,
                choices: way.choices,
            }),
            _ => None,
        })
        .collect()
}

impl Solver<'_> {
    fn holds(&self, condition: &Term, state: &State) -> bool {
        self.evaluator.holds(condition, state, self.budget) == Some(true)
    }

    /// Repairs one false conjunct at a time, and says whether all came true.
    fn repair_all(&mut self, conjuncts: &[Term], state: &mut State) -> bool {
        for _ in 0..MOST_REPAIRS {
            let Some(conjunct) = conjuncts.iter().find(|it| !self.holds(it, state)) else {
                return true;
            };
            let Some((name, value)) = self.repair(conjunct, state) else {
                return false;
            };
            state.insert(name, value);
        }
        false
    }

    /// A new value for one variable of a false conjunct: one that mends a comparison, or any.
    fn repair(&mut self, conjunct: &Term, state: &State) -> Option<(Name, Value)> {
        self.budget.spend(4 + conjunct.size()).ok()?;
        let mut options = Vec::new();
        for atom in atoms(conjunct) {
            let Some((op, left, right)) = as_comparison(&atom) else {
                continue;
            };
            for (op, side, other) in [(op, left, right), (op.mirrored()?, right, left)] {
                options.extend(self.mended(op, side, other, state));
            }
        }
        let names = conjunct.free_variables();
        if !names.is_empty() && (options.is_empty() || self.draws.random.below(4) == 0) {
            let name = self.draws.random.pick(&names);
            return Some((name.clone(), self.draws.value(name.sort())));
        }
        (!options.is_empty()).then(|| self.draws.random.pick(&options).clone())
    }

    /// A value for a variable of `side` that makes `side op other` true, if `side` is linear in it.
    fn mended(
        &mut self,
        op: Op,
        side: &Term,
        other: &Term,
        state: &State,
    ) -> Option<(Name, Value)> {
        let name = match side.view() {
            (Head::Var(name), _) => name.clone(),
            (Head::Length, [array]) => array.as_var()?.clone(),
            _ => {
                let mut names = side.free_variables();
                names.retain(|name| name.sort() == Sort::Int);
                (!names.is_empty()).then(|| self.draws.random.pick(&names).clone())?
            }
        };
        let mut target = self.evaluator.value(other, state, self.budget)?;
        let Value::Number(target) = &mut target else {
            return Some((name, target));
        };
        let gap = self.draws.size() + u8::from(!matches!(op, Op::Le | Op::Ge));
        match op {
            Op::Eq => {}
            Op::Le | Op::Lt if gap <= *target || name.sort() == Sort::Int => *target -= gap,
            Op::Le | Op::Lt => *target = Integer::ZERO,
            _ => *target += gap,
        }
        if name.sort().is_array() {
            let array = self
                .draws
                .array(name.sort(), usize::try_from(&*target).ok()?)?;
            return Some((name, array));
        }
        if side.as_var().is_none() {
            let at = |value: Integer| {
                let side = side.assign(&name, &Term::integer(value));
                self.evaluator.number(&side, state, self.budget)
            };
            let present = value_in(state, &name).to_number();
            let height = at(present.clone())?;
            let slope = Some(at(&present + 1u8)? - &height).filter(|slope| !slope.is_zero())?;
            *target = present + (&*target - height) / slope;
        }
        let value = Value::from_number(name.sort(), target.clone());
        Some((name, value))
    }

    /// A model of the conjuncts, pushed away from the smallest one where that is possible.
    fn solve(&mut self, conjuncts: &[Term]) -> Option<State> {
        let mut pushed = conjuncts.to_vec();
        for name in Term::conjunction(pushed.clone()).free_variables() {
            if name.sort().is_number() && self.draws.random.below(2) == 0 {
                let least = Term::integer(self.draws.size());
                pushed.push(Term::binary(Op::Ge, Term::var(&name), least));
            }
        }
        [&pushed, conjuncts].into_iter().find_map(|facts| {
            let share = self.budget.share(STEPS_PER_MODEL);
            match (self.prover).prove(facts, &Term::truth(false), Effort::Algebra, &share) {
                Answer::Invalid(model) => Some(model),
                Answer::Valid(_) | Answer::Open => None,
            }
        })
    }
}
