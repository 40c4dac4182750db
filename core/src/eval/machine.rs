//! A call-by-value machine. It keeps its own stack, since wasm's is too small for users' recursion.

use super::memory::{Call, Memory};
use super::operators::{arithmetic_within, relation};
use super::scope::{Outcome, Scope};
use super::{Stop, Value};
use crate::budget::Budget;
use crate::prelude::*;
use crate::term::{Definitions, Head, Integer, Name, Op, Term};

/// Bounds the memory that pending calls can take.
const MOST_FRAMES: usize = 200_000;
/// A term without calls is evaluated by plain recursion up to this depth.
const MOST_RECURSION: u32 = 12;

enum Task<'a> {
    Evaluate(&'a Term, Scope<'a>),
    /// The arguments that this term needs first are on the stack of values.
    Continue(&'a Term, Scope<'a>),
    Remember(Call),
}

/// What a term comes to once the arguments that it needs first have values.
enum Reduct<'a> {
    Done(Outcome<'a>),
    Next(&'a Term, Scope<'a>),
}

pub(super) struct Machine<'a> {
    pub definitions: &'a Definitions,
    pub budget: &'a Budget<'a>,
    pub memory: &'a Memory,
    /// How many binders are being run through, one inside the other.
    pub ranges: u32,
}

impl<'a> Machine<'a> {
    pub fn run(&mut self, term: &'a Term, scope: &Scope<'a>) -> Result<Outcome<'a>, Stop> {
        if is_shallow(term) {
            return self.shallow(term, scope);
        }
        let mut tasks = vec![Task::Evaluate(term, scope.clone())];
        let outcome = self.work(&mut tasks);
        if outcome.is_err() && self.ranges == 0 {
            let pending = tasks.into_iter().filter_map(|task| match task {
                Task::Remember(call) => Some(call),
                Task::Evaluate(..) | Task::Continue(..) => None,
            });
            pending.take(1).for_each(|call| self.memory.fail(call));
        }
        outcome
    }

    fn work(&mut self, tasks: &mut Vec<Task<'a>>) -> Result<Outcome<'a>, Stop> {
        let mut values = Vec::new();
        while let Some(task) = tasks.pop() {
            if tasks.len() > MOST_FRAMES {
                return Err(Stop::OutOfSteps);
            }
            self.budget.spend(1)?;
            match task {
                Task::Evaluate(term, scope) if is_shallow(term) => {
                    values.push(self.shallow(term, &scope)?);
                }
                Task::Evaluate(term, scope) => {
                    tasks.push(Task::Continue(term, scope.clone()));
                    let needed = needed_first(term).iter().rev();
                    tasks.extend(needed.map(|arg| Task::Evaluate(arg, scope.clone())));
                }
                Task::Continue(term, scope) => {
                    let args = values.split_off(values.len() - needed_first(term).len());
                    let reduct = if let Head::Call(function) = term.head() {
                        self.call(function, args, tasks)?
                    } else {
                        let mut args = args.into_iter();
                        let next = &mut |_: &mut Self| args.next().ok_or(Stop::Meaningless);
                        self.reduce(term, &scope, next)?
                    };
                    match reduct {
                        Reduct::Done(outcome) => values.push(outcome),
                        Reduct::Next(term, scope) => tasks.push(Task::Evaluate(term, scope)),
                    }
                }
                Task::Remember(call) => {
                    if let Some(Outcome::Value(value)) = values.last() {
                        self.memory.remember(call, value.clone());
                    }
                }
            }
        }
        values.pop().ok_or(Stop::Meaningless)
    }

    /// Most terms are small nests of operators, and need no stack.
    fn shallow(&mut self, term: &'a Term, scope: &Scope<'a>) -> Result<Outcome<'a>, Stop> {
        match term.head() {
            Head::Num(value) => return Ok(Integer::from(value.clone()).into()),
            Head::Var(name) => return scope.named(name),
            _ => self.budget.spend(u64::from(!term.args().is_empty()))?,
        }
        if let Some((op, left, right)) = term.as_binary()
            && (op.is_relation() || op.is_arithmetic())
        {
            let left = self.shallow(left, scope)?.number()?;
            let right = self.shallow(right, scope)?.number()?;
            return self.operate(op, &left, &right);
        }
        let mut args = needed_first(term).iter();
        let next =
            &mut |this: &mut Self| this.shallow(args.next().ok_or(Stop::Meaningless)?, scope);
        match self.reduce(term, scope, next)? {
            Reduct::Done(outcome) => Ok(outcome),
            Reduct::Next(term, scope) => self.shallow(term, &scope),
        }
    }

    /// One step on anything but a call. `next` gives the arguments that are needed first, in turn.
    fn reduce(
        &mut self,
        term: &'a Term,
        scope: &Scope<'a>,
        next: &mut impl FnMut(&mut Self) -> Result<Outcome<'a>, Stop>,
    ) -> Result<Reduct<'a>, Stop> {
        let part = |position: usize| term.args().get(position).ok_or(Stop::Meaningless);
        let branch = |position| Ok(Reduct::Next(part(position)?, scope.clone()));
        Ok(Reduct::Done(match term.head() {
            Head::Num(value) => Integer::from(value.clone()).into(),
            Head::Bool(value) => (*value).into(),
            Head::Var(name) => scope.named(name)?,
            Head::Bound(index) => scope.bound(*index)?,
            Head::Lambda(_) => Outcome::Function(part(0)?, scope.clone()),
            Head::Succ => (next(self)?.number()? + 1u8).into(),
            Head::Not => (!next(self)?.truth()?).into(),
            Head::Op(op @ (Op::And | Op::Or | Op::Implies)) => {
                if next(self)?.truth()? != (*op == Op::Or) {
                    return branch(1);
                }
                (*op != Op::And).into()
            }
            Head::Op(Op::Iff) => (next(self)?.truth()? == next(self)?.truth()?).into(),
            Head::Op(op) => {
                let (left, right) = (next(self)?.number()?, next(self)?.number()?);
                self.operate(*op, &left, &right)?
            }
            Head::If => return branch(if next(self)?.truth()? { 1 } else { 2 }),
            Head::Case(_) => {
                return match next(self)?.number()? {
                    value if value <= Integer::ZERO => branch(1),
                    value => Ok(Reduct::Next(part(2)?, scope.bind(value - 1u8)?)),
                };
            }
            Head::Apply => {
                return match next(self)? {
                    Outcome::Function(body, captured) => {
                        Ok(Reduct::Next(body, captured.bind(next(self)?)?))
                    }
                    Outcome::Value(_) => Err(Stop::Meaningless),
                };
            }
            Head::Exists(hint) => self.some(&hint.0, part(0)?, true, scope)?.into(),
            Head::All(hint) => (!self.some(&hint.0, part(0)?, false, scope)?).into(),
            Head::Select => {
                let (array, index) = (next(self)?.array()?, next(self)?.number()?);
                Outcome::Value(array.get(&index)?.clone())
            }
            Head::Store => {
                let (array, index) = (next(self)?.array()?, next(self)?.number()?);
                let value = next(self)?.value()?;
                Outcome::Value(self.store(array, index, value)?)
            }
            Head::Length => Integer::from(next(self)?.array()?.cells.len()).into(),
            Head::Table(_) => {
                let length = next(self)?.number()?;
                Outcome::Value(self.table(&length, part(1)?, scope)?)
            }
            Head::Fold(aggregate, _) => {
                let range = [next(self)?.number()?, next(self)?.number()?];
                self.fold(*aggregate, range, part(2)?, scope)?.into()
            }
            Head::Permutation => {
                let (first, second) = (next(self)?.array()?, next(self)?.array()?);
                self.is_permutation(&first, &second)?.into()
            }
            Head::Call(_) => return Err(Stop::Meaningless),
        }))
    }

    fn operate(&self, op: Op, left: &Integer, right: &Integer) -> Result<Outcome<'a>, Stop> {
        if op.is_relation() {
            return Ok(relation(op, left, right)?.into());
        }
        let most_bits = self.memory.most_bits_in_a_power();
        Ok(arithmetic_within(most_bits, op, left, right, self.budget)?.into())
    }

    fn call(
        &mut self,
        function: &'a Name,
        args: Vec<Outcome<'a>>,
        tasks: &mut Vec<Task<'a>>,
    ) -> Result<Reduct<'a>, Stop> {
        self.budget.spend(4)?;
        let definition = self.definitions.get(function).ok_or(Stop::Meaningless)?;
        let values: Result<Vec<Value>, Stop> = args.iter().cloned().map(Outcome::value).collect();
        if let Ok(values) = values {
            let arrays = values.iter().filter_map(Value::as_array);
            (self.budget).spend(arrays.map(|array| array.size() as u64 / 4).sum())?;
            let call = (function.clone(), values);
            if let Some(value) = self.memory.recall(&call)? {
                return Ok(Reduct::Done(Outcome::Value(value)));
            }
            tasks.push(Task::Remember(call));
        }
        let scope = Scope::of_call(&definition.parameters, args)?;
        Ok(Reduct::Next(&definition.body, scope))
    }
}

fn is_shallow(term: &Term) -> bool {
    term.is_direct() && term.depth() <= MOST_RECURSION
}

/// The arguments that are evaluated whatever their values.
fn needed_first(term: &Term) -> &[Term] {
    let count = match term.head() {
        Head::All(_) | Head::Exists(_) | Head::Lambda(_) => 0,
        Head::If | Head::Case(_) | Head::Op(Op::And | Op::Or | Op::Implies) | Head::Table(_) => 1,
        Head::Fold(..) => 2,
        Head::Num(_) | Head::Bool(_) | Head::Var(_) | Head::Bound(_) => 0,
        Head::Succ | Head::Not | Head::Op(_) | Head::Call(_) | Head::Apply => term.args().len(),
        Head::Select | Head::Store | Head::Length | Head::Permutation => term.args().len(),
    };
    &term.args()[..count]
}
