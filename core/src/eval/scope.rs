//! What the variables of a term stand for while it is evaluated.

use super::{Array, State, Stop, Value};
use crate::prelude::*;
use crate::term::{Integer, Name, Term};

/// Functions that hold functions are freed recursively, so their nesting is bounded.
const MOST_NESTING: u32 = 500;

/// The result of evaluating any term: unlike a variable of a program, it may be a function.
#[derive(Clone)]
pub(super) enum Outcome<'a> {
    Value(Value),
    Function(&'a Term, Scope<'a>),
}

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
    Parameters(&'a [Name], Vec<Outcome<'a>>),
    Bound(Outcome<'a>, Scope<'a>),
}

impl Outcome<'_> {
    pub fn value(self) -> Result<Value, Stop> {
        match self {
            Outcome::Value(value) => Ok(value),
            Outcome::Function(..) => Err(Stop::Meaningless),
        }
    }

    pub fn number(self) -> Result<Integer, Stop> {
        match self.value()? {
            Value::Number(number) => Ok(number),
            Value::Truth(_) | Value::Array(_) => Err(Stop::Meaningless),
        }
    }

    /// The distiller's variables have no sorts, so a number may stand for a truth value.
    pub fn truth(self) -> Result<bool, Stop> {
        match self.value()? {
            Value::Truth(truth) => Ok(truth),
            Value::Number(number) => Ok(number > Integer::ZERO),
            Value::Array(_) => Err(Stop::Meaningless),
        }
    }

    pub fn array(self) -> Result<Rc<Array>, Stop> {
        match self.value()? {
            Value::Array(array) => Ok(array),
            Value::Number(_) | Value::Truth(_) => Err(Stop::Meaningless),
        }
    }

    fn nesting(&self) -> u32 {
        match self {
            Outcome::Function(_, scope) => scope.nesting(),
            Outcome::Value(_) => 0,
        }
    }
}

impl From<Integer> for Outcome<'_> {
    fn from(number: Integer) -> Self {
        Outcome::Value(Value::Number(number))
    }
}

impl From<bool> for Outcome<'_> {
    fn from(truth: bool) -> Self {
        Outcome::Value(Value::Truth(truth))
    }
}

impl<'a> Scope<'a> {
    /// The scope of a function's body.
    pub fn of_call(parameters: &'a [Name], args: Vec<Outcome<'a>>) -> Result<Scope<'a>, Stop> {
        let nesting = args.iter().map(Outcome::nesting).max().unwrap_or(0);
        Scope::inner(BindingKind::Parameters(parameters, args), nesting)
    }

    /// The scope under one more binder.
    pub fn bind(&self, value: impl Into<Outcome<'a>>) -> Result<Scope<'a>, Stop> {
        let value = value.into();
        let nesting = self.nesting().max(value.nesting());
        Scope::inner(BindingKind::Bound(value, self.clone()), nesting)
    }

    pub fn named(&self, name: &Name) -> Result<Outcome<'a>, Stop> {
        let found = match self {
            Scope::State(state) => state.get(name).cloned().map(Outcome::Value),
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

    pub fn bound(&self, index: u32) -> Result<Outcome<'a>, Stop> {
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
}
