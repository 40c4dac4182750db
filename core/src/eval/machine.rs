//! A call-by-value machine. It keeps its own stack, since wasm's is too small for users' recursion.

use super::{State, Stop, arithmetic, relation};
use crate::budget::Budget;
use crate::prelude::*;
use crate::term::{Definitions, Head, Name, Natural, Op, Term};

/// Bounds the memory that pending and remembered calls can take.
const MOST_FRAMES: usize = 200_000;
const MOST_REMEMBERED: usize = 4096;
/// Functions that hold functions are freed recursively, so their nesting is bounded too.
const MOST_NESTING: u32 = 500;

#[derive(Clone)]
pub(super) enum Value<'a> {
    Natural(Natural),
    Truth(bool),
    Function(&'a Term, Scope<'a>),
}

/// What the variables of a term stand for.
#[derive(Clone)]
pub(super) enum Scope<'a> {
    State(&'a State),
    Inner(Rc<Bindings<'a>>),
}

pub(super) struct Bindings<'a> {
    kind: BindingKind<'a>,
    nesting: u32,
}

enum BindingKind<'a> {
    Parameters(&'a [Name], Vec<Value<'a>>),
    Bound(Value<'a>, Scope<'a>),
}

enum Task<'a> {
    Evaluate(&'a Term, Scope<'a>),
    /// The arguments that this term needs first are on the stack of values.
    Continue(&'a Term, Scope<'a>),
    Remember(&'a Name, Vec<Natural>),
}

pub(super) struct Machine<'a> {
    definitions: &'a Definitions,
    pub budget: &'a Budget<'a>,
    remembered: Map<(&'a Name, Vec<Natural>), Value<'a>>,
    /// How many quantifiers are being decided, one inside the other.
    pub quantifiers: u32,
}

impl<'a> Machine<'a> {
    pub fn new(definitions: &'a Definitions, budget: &'a Budget<'a>) -> Self {
        Machine {
            definitions,
            budget,
            remembered: Map::new(),
            quantifiers: 0,
        }
    }

    pub fn evaluate(&mut self, term: &'a Term, state: &'a State) -> Result<Value<'a>, Stop> {
        self.run(term, &Scope::State(state))
    }

    pub fn run(&mut self, term: &'a Term, scope: &Scope<'a>) -> Result<Value<'a>, Stop> {
        if let Some(value) = self.shallow(term, scope)? {
            return Ok(value);
        }
        let mut tasks = vec![Task::Evaluate(term, scope.clone())];
        let mut values = Vec::new();
        while let Some(task) = tasks.pop() {
            if tasks.len() > MOST_FRAMES {
                return Err(Stop::OutOfSteps);
            }
            self.budget.spend(1)?;
            match task {
                Task::Evaluate(term, scope) => match self.shallow(term, &scope)? {
                    Some(value) => values.push(value),
                    None => {
                        tasks.push(Task::Continue(term, scope.clone()));
                        let needed = needed_first(term).iter().rev();
                        tasks.extend(needed.map(|arg| Task::Evaluate(arg, scope.clone())));
                    }
                },
                Task::Continue(term, scope) => {
                    let args = values.split_off(values.len() - needed_first(term).len());
                    values.extend(self.reduce(term, scope, args, &mut tasks)?);
                }
                Task::Remember(function, args) => {
                    if self.remembered.len() < MOST_REMEMBERED {
                        self.remembered
                            .extend(values.last().map(|last| ((function, args), last.clone())));
                    }
                }
            }
        }
        values.pop().ok_or(Stop::Meaningless)
    }

    /// The value of a leaf or of a small nest of operators. Most terms are such, and need no stack.
    fn shallow(&self, term: &'a Term, scope: &Scope<'a>) -> Result<Option<Value<'a>>, Stop> {
        Ok(Some(match term.view() {
            (Head::Num(value), _) => Value::Natural(value.clone()),
            (Head::Bool(value), _) => Value::Truth(*value),
            (Head::Var(name), _) => scope.named(name)?,
            (Head::Bound(index), _) => scope.bound(*index)?,
            (Head::Lambda(_), [body]) => Value::Function(body, scope.clone()),
            (Head::Op(op), [left, right]) if !op.is_connective() && term.depth() <= 8 => {
                self.budget.spend(1)?;
                let Some(left) = self.shallow(left, scope)? else {
                    return Ok(None);
                };
                let Some(right) = self.shallow(right, scope)? else {
                    return Ok(None);
                };
                self.operate(*op, left, right)?
            }
            _ => return Ok(None),
        }))
    }

    /// Gives the term's value, or leaves tasks that will.
    fn reduce(
        &mut self,
        term: &'a Term,
        scope: Scope<'a>,
        args: Vec<Value<'a>>,
        tasks: &mut Vec<Task<'a>>,
    ) -> Result<Option<Value<'a>>, Stop> {
        if let Head::Call(function) = term.head() {
            return self.call(function, args, tasks);
        }
        let mut args = args.into_iter();
        let mut next = || args.next().ok_or(Stop::Meaningless);
        let rest = match term.view() {
            (Head::Succ, _) => return Ok(Some(Value::Natural(next()?.natural()? + 1u8))),
            (Head::Not, _) => return Ok(Some(Value::Truth(!next()?.truth()?))),
            (Head::Op(op @ (Op::And | Op::Or | Op::Implies)), [_, right]) => {
                if next()?.truth()? == (*op == Op::Or) {
                    return Ok(Some(Value::Truth(*op != Op::And)));
                }
                Task::Evaluate(right, scope)
            }
            (Head::Op(op), _) => return self.operate(*op, next()?, next()?).map(Some),
            (Head::If, [_, then, otherwise]) => {
                Task::Evaluate(if next()?.truth()? { then } else { otherwise }, scope)
            }
            (Head::Case(_), [_, zero, successor]) => match next()?.natural()? {
                value if value.is_zero() => Task::Evaluate(zero, scope),
                value => Task::Evaluate(successor, scope.bind(Value::Natural(value - 1u8))?),
            },
            (Head::Apply, _) => match next()? {
                Value::Function(body, captured) => Task::Evaluate(body, captured.bind(next()?)?),
                _ => return Err(Stop::Meaningless),
            },
            (Head::Exists(_), [body]) => {
                return Ok(Some(Value::Truth(self.some(body, true, &scope)?)));
            }
            (Head::All(_), [body]) => {
                return Ok(Some(Value::Truth(!self.some(body, false, &scope)?)));
            }
            _ => return Err(Stop::Meaningless),
        };
        tasks.push(rest);
        Ok(None)
    }

    fn call(
        &mut self,
        function: &'a Name,
        args: Vec<Value<'a>>,
        tasks: &mut Vec<Task<'a>>,
    ) -> Result<Option<Value<'a>>, Stop> {
        self.budget.spend(4)?;
        let definition = self.definitions.get(function).ok_or(Stop::Meaningless)?;
        if let Ok(numbers) = args.iter().cloned().map(Value::natural).collect() {
            let key = (function, numbers);
            if let Some(value) = self.remembered.get(&key) {
                return Ok(Some(value.clone()));
            }
            tasks.push(Task::Remember(function, key.1));
        }
        let nesting = args.iter().map(Value::nesting).max().unwrap_or(0);
        let scope = Scope::inner(
            BindingKind::Parameters(&definition.parameters, args),
            nesting,
        )?;
        tasks.push(Task::Evaluate(&definition.body, scope));
        Ok(None)
    }

    fn operate(&self, op: Op, left: Value, right: Value) -> Result<Value<'a>, Stop> {
        if op == Op::Iff {
            return Ok(Value::Truth(left.truth()? == right.truth()?));
        }
        let (left, right) = (left.natural()?, right.natural()?);
        if op.is_relation() {
            return relation(op, &left, &right).map(Value::Truth);
        }
        arithmetic(op, &left, &right, self.budget).map(Value::Natural)
    }
}

/// The arguments that are evaluated whatever their values.
fn needed_first(term: &Term) -> &[Term] {
    match term.head() {
        Head::If | Head::Case(_) | Head::Op(Op::And | Op::Or | Op::Implies) => &term.args()[..1],
        Head::All(_) | Head::Exists(_) => &[],
        _ => term.args(),
    }
}

impl Value<'_> {
    pub fn natural(self) -> Result<Natural, Stop> {
        match self {
            Value::Natural(value) => Ok(value),
            _ => Err(Stop::Meaningless),
        }
    }

    pub fn truth(self) -> Result<bool, Stop> {
        match self {
            Value::Truth(value) => Ok(value),
            Value::Natural(value) => Ok(!value.is_zero()),
            Value::Function(..) => Err(Stop::Meaningless),
        }
    }

    fn nesting(&self) -> u32 {
        match self {
            Value::Function(_, scope) => scope.nesting(),
            _ => 0,
        }
    }
}

impl<'a> Scope<'a> {
    /// The scope under one more binder.
    pub fn bind(&self, value: Value<'a>) -> Result<Scope<'a>, Stop> {
        let nesting = self.nesting().max(value.nesting());
        Scope::inner(BindingKind::Bound(value, self.clone()), nesting)
    }

    fn inner(kind: BindingKind<'a>, nesting: u32) -> Result<Scope<'a>, Stop> {
        if nesting >= MOST_NESTING {
            return Err(Stop::OutOfSteps);
        }
        Ok(Scope::Inner(Rc::new(Bindings {
            kind,
            nesting: nesting + 1,
        })))
    }

    fn nesting(&self) -> u32 {
        match self {
            Scope::State(_) => 0,
            Scope::Inner(bindings) => bindings.nesting,
        }
    }

    fn named(&self, name: &Name) -> Result<Value<'a>, Stop> {
        let found = match self {
            Scope::State(state) => state.get(name).cloned().map(Value::Natural),
            Scope::Inner(bindings) => match &bindings.kind {
                BindingKind::Bound(_, outer) => return outer.named(name),
                BindingKind::Parameters(names, values) => names
                    .iter()
                    .zip(values)
                    .find(|pair| pair.0 == name)
                    .map(|pair| pair.1.clone()),
            },
        };
        found.ok_or(Stop::Meaningless)
    }

    fn bound(&self, index: u32) -> Result<Value<'a>, Stop> {
        match self {
            Scope::Inner(bindings) if let BindingKind::Bound(value, outer) = &bindings.kind => {
                if index == 0 {
                    Ok(value.clone())
                } else {
                    outer.bound(index - 1)
                }
            }
            _ => Err(Stop::Meaningless),
        }
    }
}
