//! A loop as a tail-recursive function: its variables are the parameters, and a turn is a call.

use crate::arithmetic::Polynomial;
use crate::hoare::{Backward, Exits, Passage};
use crate::prelude::*;
use crate::program::{Label, Loop, Program, Role, Statement};
use crate::term::{Definition, Head, Name, Numbers, Op, Sort, Term};

/// The most symbols in what is carried through the body, and in the function that is left.
const LARGEST_CARRIED: u64 = 3_000;
const LARGEST_FUNCTION: u64 = 200;
const MOST_VARIABLES: usize = 32;

/// A parameter that says how many turns are left, in place of a variable that only counts them.
pub(super) struct Countdown {
    pub counter: Name,
    pub parameter: Name,
    /// The parameter's value, over the program's variables.
    pub distance: Term,
    pub function: Definition,
}

/// What must hold when the program's one loop is left.
pub(super) fn postcondition(program: &Program) -> Option<Term> {
    let post = program.postcondition.term.clone();
    Walk::Assertion.statement(&program.body, post, &[]).err()?
}

/// The function that gives the value that `result` will have when the loop is left.
pub(super) fn of_loop(each: &Loop, result: &Term, name: Name) -> Option<Definition> {
    let mut parameters = each.body.assigned();
    parameters.extend(each.guard.free_variables());
    parameters.extend(result.free_variables());
    (each.body).visit(&mut |statement| {
        parameters.extend(statement.terms().into_iter().flat_map(Term::free_variables));
    });
    let locals = each.body.locals();
    parameters.retain(|parameter| !locals.contains(parameter));
    let mut function = Definition {
        name,
        parameters: distinct(parameters),
        body: result.clone(),
        is_predicate: result.sort() == Sort::Bool,
    };
    if function.parameters.len() > MOST_VARIABLES {
        return None;
    }
    let exits = [(Label::Break(each.index), result.clone())];
    let turn = Walk::Value.statement(&each.body, call(&function), &exits);
    function.body = match each.guard.as_bool() {
        Some(true) => turn.ok()?,
        _ => Term::conditional(each.guard.clone(), turn.ok()?, result.clone()),
    };
    sliced(&function).filter(|it| it.body.size() <= LARGEST_FUNCTION)
}

/// The function applied to its own parameters.
pub(super) fn call(function: &Definition) -> Term {
    let parameters = function.parameters.iter().map(Term::var);
    Term::call(&function.name, parameters.collect())
}

/// The function without the parameters that its result does not depend on, unless it depends on
/// something that is no parameter.
pub(super) fn sliced(function: &Definition) -> Option<Definition> {
    let mut needed = Vec::new();
    loop {
        let body = keeping(&function.body, function, &needed);
        let mut parameters = function.parameters.clone();
        parameters.retain(|parameter| body.mentions(parameter));
        if parameters == needed {
            return (body.free_variables().len() == needed.len()).then(|| Definition {
                parameters,
                body,
                ..function.clone()
            });
        }
        needed = parameters;
    }
}

fn keeping(term: &Term, function: &Definition, needed: &[Name]) -> Term {
    if is_call(term, function) {
        let pairs = function.parameters.iter().zip(term.args());
        let kept = pairs.filter(|(parameter, _)| needed.contains(parameter));
        return Term::call(&function.name, kept.map(|pair| pair.1.clone()).collect());
    }
    let term = term.map_args(|arg| keeping(arg, function, needed));
    match term.view() {
        (Head::If, [_, then, otherwise]) if then == otherwise => then.clone(),
        _ => term,
    }
}

pub(super) fn is_call(term: &Term, function: &Definition) -> bool {
    matches!(term.head(), Head::Call(name) if *name == function.name)
}

impl Countdown {
    /// There is one if the guard compares a variable with a limit, each turn moves that variable
    /// one nearer, and nothing else looks at it. `fresh` is the name for a new parameter.
    pub fn of(function: &Definition, fresh: Name, numbers: Numbers) -> Option<Countdown> {
        let (Head::If, [guard, turn, result]) = function.body.view() else {
            return None;
        };
        let (op, left, right) = guard.as_binary()?;
        let calls = turn.subterms(&|part| is_call(part, function));
        let stride = |side: &Term| {
            let place = (function.parameters.iter()).position(|it| Some(it) == side.as_var())?;
            let strides = distinct(calls.iter().map(|call| {
                &Polynomial::from_term_signed(&call.args()[place]) - &Polynomial::from_term(side)
            }));
            let stride = i8::try_from(strides.first()?.as_constant()?).ok()?;
            (strides.len() == 1 && stride != 0).then_some((place, stride))
        };
        let (op, counter, limit, (place, stride)) = match stride(left) {
            Some(found) => (op, left, right, found),
            None => (op.mirrored()?, right, left, stride(right)?),
        };
        let (mut high, low) = match (op, stride) {
            (Op::Lt | Op::Le | Op::Ne, 1) => (limit.clone(), counter),
            (Op::Gt | Op::Ge | Op::Ne, -1) => (counter.clone(), limit),
            _ => return None,
        };
        if matches!(op, Op::Le | Op::Ge) {
            high = Term::binary(Op::Add, high, Term::one());
        }
        let distance = match *low == Term::zero() {
            true => high,
            false => Term::binary(numbers.minus(), high, low.clone()),
        };
        let moves = |(place, name): (usize, &Name)| {
            limit.mentions(name) && (calls.iter()).any(|it| it.args()[place].as_var() != Some(name))
        };
        if function.parameters.iter().enumerate().any(moves) {
            return None;
        }

        let parameter = distance.as_var().cloned().unwrap_or(fresh);
        let fewer = Name::new(&format!("{parameter}'"));
        let turn = turn.replace(|part| {
            let mut arguments = is_call(part, function).then(|| part.args().to_vec())?;
            arguments[place] = Term::var(&fewer);
            Some(part.with_args(arguments))
        });
        let mut counting = function.clone();
        let counter = core::mem::replace(&mut counting.parameters[place], parameter.clone());
        if turn.mentions(&counter) || result.mentions(&counter) {
            return None;
        }
        counting.body = Term::case(Term::var(&parameter), result.clone(), &fewer, &turn);
        Some(Countdown {
            function: sliced(&counting)?,
            counter,
            parameter,
            distance,
        })
    }
}

/// Going backwards with an assertion, or with the value that the loop will have.
enum Walk {
    Assertion,
    Value,
}

impl Backward for Walk {
    type Condition = Term;
    /// It stops at a loop, with what it has carried that far, and at what it cannot pass.
    type Error = Option<Term>;

    fn pass(&mut self, _: &Statement, passage: Passage<Term>) -> Result<Term, Option<Term>> {
        let above = match (&self, passage) {
            (Walk::Value, Passage::Conditional(test, [then, otherwise])) => {
                Some(Term::conditional(test.clone(), then, otherwise))
            }
            // The function may not depend on this value, which is none of its parameters.
            (Walk::Value, Passage::Choice(name, below)) => {
                Some(below.assign(name, &Term::var(&name.respelt("#any"))))
            }
            (Walk::Value, Passage::Jump(_, there)) => there,
            (Walk::Value, Passage::Block(_, below) | Passage::Assertion(_, below))
            | (_, Passage::Assumption(_, below)) => Some(below),
            (_, Passage::Assertion(assertion, below)) if assertion.role != Role::Written => {
                Some(below)
            }
            (_, passage) => passage.wlp(),
        };
        above.filter(|it| it.size() <= LARGEST_CARRIED).ok_or(None)
    }

    fn while_loop(
        &mut self,
        _: &Statement,
        _: &Loop,
        below: Term,
        _: &Exits<Term>,
    ) -> Result<Term, Option<Term>> {
        Err(Some(below))
    }
}
