//! Distilling the loop itself (after Mills, and Basu and Misra, 1975).
//!
//! A loop is a tail-recursive [`function`], and all the calls that one run makes have the same
//! value. So if the distiller's fold shows what that function is, [`reading`] it gives the
//! invariant: the function of the present state equals the function of the first.

mod function;
mod reading;
mod steps;

use super::background::{Background, without_spare_signs};
use super::{Failure, Session};
use crate::arithmetic::Polynomial;
use crate::budget::Budget;
use crate::checker::{Proved, check};
use crate::distiller::{Recursion, recursion};
use crate::hoare::{Obligation, Target, obligations};
use crate::prelude::*;
use crate::program::{Loop, Program};
use crate::prover::Effort;
use crate::report::{Text, text};
use crate::term::{Definition, Name, Op, Sort, Term};
use function::Countdown;
use reading::{Accumulator, Entry, Reading};

const MOST_EQUATIONS: usize = 3;
const MOST_PROPOSALS: usize = 6;
const STEPS_TO_DRIVE: u64 = 200_000;
const STEPS_PER_QUESTION: u64 = 10_000;

type Attempt<T> = Result<T, Box<Failure>>;

/// The loop, distilled for one equation `result = goal` of its postcondition.
struct Distilled {
    result: Term,
    goal: Term,
    function: Definition,
    countdown: Option<Countdown>,
    recursion: Recursion,
    accumulator: Option<Accumulator>,
    /// The first is the one that is proposed.
    readings: Vec<Reading>,
    /// The precondition, said of the variables that start with the values that it speaks of.
    domain: Vec<Term>,
}

/// Records steps only if it finds a proof, so that it leaves no dead end in another method.
pub(super) fn search(session: &mut Session, budget: &Budget) -> Attempt<Proved> {
    let mut distilled = distil(session, budget)?;
    let proved = propose(session, &mut distilled, budget)?;
    steps::record(session, &distilled, Some(&proved));
    Ok(proved)
}

/// As a method of its own, it also shows how far it got.
pub(super) fn alone(session: &mut Session, budget: &Budget) -> Attempt<Proved> {
    session.trace.begin_stage(steps::STAGE);
    let mut distilled = distil(session, budget)?;
    let proved = propose(session, &mut distilled, budget);
    steps::record(session, &distilled, proved.as_ref().ok());
    proved
}

fn distil(session: &Session, budget: &Budget) -> Attempt<Vec<Distilled>> {
    let program = session.program;
    let [each] = program.loops()[..] else {
        let reason = text!["Only a program with one loop is turned into a function."];
        return Err(Failure::new(reason, None));
    };
    let assigned = each.body.assigned();
    let sides = |conjunct: Term| {
        let (Op::Eq | Op::Iff, left, right) = conjunct.as_binary()? else {
            return None;
        };
        match [left, right].map(|side| side.mentions_any(&assigned)) {
            [true, false] => Some((left.clone(), right.clone())),
            [false, true] => Some((right.clone(), left.clone())),
            _ => None,
        }
    };
    let conjuncts = function::postcondition(program).map_or(Vec::new(), |it| it.conjuncts());
    let equations = Vec::from_iter(conjuncts.into_iter().filter_map(sides));
    if equations.is_empty() {
        let reason = "The postcondition has no equation that says what the loop computes, so \
                      there is no result for a function to return.";
        return Err(stop(each, text![reason]));
    }
    let found = obligations(program, &[Term::truth(true)]);
    let entry = found.iter().rfind(|it| it.target == Target::Entry(0));
    let distilled = (equations.into_iter().take(MOST_EQUATIONS))
        .filter_map(|equation| Distilled::of(session, each, equation, entry?, budget));
    let distilled = Vec::from_iter(distilled);
    if distilled.is_empty() {
        let reason = "The loop gave no function that folds: that needs a short body, with no \
                      free choice and no return in it.";
        return Err(stop(each, text![reason]));
    }
    Ok(distilled)
}

impl Distilled {
    fn of(
        session: &Session,
        each: &Loop,
        (result, goal): (Term, Term),
        obligation: &Obligation,
        budget: &Budget,
    ) -> Option<Distilled> {
        let (program, assigned) = (session.program, each.body.assigned());
        let name = |text, sort| fresh(program, text, sort);
        let function = function::of_loop(each, &result, name("loop", result.sort()))?;
        let countdown = Countdown::of(&function, name("d", Sort::Nat), program.numbers);
        let driven = countdown.as_ref().map_or(&function, |it| &it.function);

        let (mut changing, mut arguments) = (Vec::new(), Vec::new());
        for parameter in &driven.parameters {
            let value = in_program(&Term::var(parameter), countdown.as_ref());
            let mut start = value.substitute(&obligation.after);
            if value.as_var().is_none() {
                start = Polynomial::from_term_signed(&start).to_term_in(program.numbers);
            }
            let is_changed = value.mentions_any(&assigned);
            let is_unknown = |it: &Name| assigned.contains(it) || it.as_str().contains('#');
            let is_known = is_changed && !start.free_variables().iter().any(is_unknown);
            arguments.push(if is_known {
                start
            } else {
                Term::var(parameter)
            });
            changing.extend(is_changed.then(|| (parameter.clone(), value)));
        }
        let budget = &budget.share(STEPS_TO_DRIVE);
        let recursion = recursion(driven, &arguments, budget)?;

        let entry = Entry {
            changing,
            obligation,
            prover: session.prover,
            budget,
        };
        let accumulator = Accumulator::of(&recursion.equations, &name("more", result.sort()));
        let readings = entry.readings(&recursion.equations, accumulator.as_ref(), &goal);
        let mut domain = Vec::new();
        for conjunct in program.precondition.term.conjuncts() {
            let variants = entry.variants(&conjunct, false).into_iter();
            domain.extend(variants.map(|it| in_program(&it, countdown.as_ref())));
        }
        domain.retain(|it| it.mentions_any(&assigned));
        Some(Distilled {
            result,
            goal,
            function,
            countdown,
            recursion,
            accumulator,
            readings,
            domain,
        })
    }

    /// What a call of the loop's function gives, by the first reading.
    fn value(&self) -> Option<Term> {
        let reading = self.readings.first()?;
        Some(match &self.accumulator {
            Some(accumulator) if reading.is_of_more => accumulator.around(reading.value.clone()),
            _ => reading.value.clone(),
        })
    }

    fn invariant(&self) -> Option<Term> {
        let value = in_program(&self.value()?, self.countdown.as_ref());
        Some(same(value, self.goal.clone()))
    }
}

/// Offers the checker each reading in turn, and leaves the one that it proves in first place.
fn propose(session: &Session, distilled: &mut [Distilled], budget: &Budget) -> Attempt<Proved> {
    let (program, prover) = (session.program, session.prover);
    let each = program.loops()[0];
    if distilled.iter().all(|it| it.readings.is_empty()) {
        let reason = text![
            "The function that folds is neither an operator nor ",
            &distilled[0].goal,
            " with variables for their start values, so no invariant can be read off."
        ];
        return Err(stop(each, reason));
    }
    let mut backgrounds = Background::of(program, prover, budget);
    let mut domain = bounds(&each.guard);
    domain.extend(distilled.iter().flat_map(|it| it.domain.clone()));
    domain.retain(|it| backgrounds[0].may_state(it));
    backgrounds[0].signs = closed(
        session,
        [&backgrounds[0].signs, &domain[..]].concat(),
        budget,
    );

    let mut proposals = 0;
    loop {
        let equations = distilled.iter().filter_map(Distilled::invariant);
        let invariants = session.with_written(&[backgrounds[0].invariant(equations.collect())]);
        let share = budget.share(budget.left() / 2);
        let open = match check(program, &invariants, prover, Effort::Full, &share) {
            Ok(it) => {
                return Ok(without_spare_signs(
                    it,
                    &backgrounds,
                    program,
                    prover,
                    budget,
                ));
            }
            Err(open) => open,
        };
        proposals += 1;
        let blamed = open.failure.as_ref().map(|(conjunct, _)| conjunct);
        let may_move = |it: &&mut Distilled| {
            it.readings.len() > 1
                && (open.obligation.target == Target::Assertion
                    || it.invariant().as_ref() == blamed)
        };
        match distilled.iter_mut().find(may_move) {
            Some(next) if proposals < MOST_PROPOSALS => next.readings.remove(0),
            _ => return Err(Failure::open(program, invariants, &open)),
        };
    }
}

/// What may be left of the guard after the last turn.
fn bounds(guard: &Term) -> Vec<Term> {
    let at_most = |low: &Term, high: &Term| Term::binary(Op::Le, low.clone(), high.clone());
    let next = |term: &Term| Term::binary(Op::Add, term.clone(), Term::one());
    match guard.as_binary() {
        Some((Op::Lt, low, high) | (Op::Gt, high, low)) => vec![at_most(low, high)],
        Some((Op::Le, low, high) | (Op::Ge, high, low)) => vec![at_most(low, &next(high))],
        Some((Op::Ne, left, right)) => vec![at_most(left, right), at_most(right, left)],
        _ => Vec::new(),
    }
}

/// Those of the facts that hold on entry and that the body keeps: the function's domain.
fn closed(session: &Session, facts: Vec<Term>, budget: &Budget) -> Vec<Term> {
    let mut facts = distinct(facts);
    loop {
        let before = facts.len();
        let mut found = obligations(session.program, &[Term::conjunction(facts.clone())]);
        found.retain(|it| it.target != Target::Assertion);
        for obligation in found {
            facts.retain(|fact| {
                let goal = fact.substitute(&obligation.after);
                let share = budget.share(STEPS_PER_QUESTION);
                (session.prover).proves(&obligation.hypotheses, &goal, Effort::Algebra, &share)
            });
        }
        if facts.len() == before {
            return facts;
        }
    }
}

/// The term over the program's variables, with the distance for the number of turns.
fn in_program(term: &Term, countdown: Option<&Countdown>) -> Term {
    countdown.map_or(term.clone(), |it| term.assign(&it.parameter, &it.distance))
}

fn same(left: Term, right: Term) -> Term {
    let is_truth = left.sort() == Sort::Bool;
    Term::binary(if is_truth { Op::Iff } else { Op::Eq }, left, right)
}

/// A name that is spelt like none of the program's.
fn fresh(program: &Program, text: &str, sort: Sort) -> Name {
    let mut names = program.names();
    names.extend(program.definitions.iter().map(|it| it.name.clone()));
    Name::of(text, sort).variant(|name| names.iter().any(|it| it.as_str() == name.as_str()))
}

fn stop(each: &Loop, reason: Text) -> Box<Failure> {
    Failure::new(reason, Some(each.head))
}
