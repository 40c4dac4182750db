//! The functions that need no definition. Once used, they are definitions like any other.

use super::read_expression;
use crate::prelude::*;
use crate::program::Type;
use crate::term::{Definition, Name};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct BuiltIn {
    pub name: &'static str,
    equation: &'static str,
    pub arity: usize,
    is_predicate: bool,
}

pub(super) const FACTORIAL: BuiltIn =
    function("fact", 1, "fact m = IF m = 0 THEN 1 ELSE m * fact (m - 1)");

pub(super) const ALL: [BuiltIn; 7] = [
    function("min", 2, "min a b = IF a <= b THEN a ELSE b"),
    function("max", 2, "max a b = IF a >= b THEN a ELSE b"),
    function("gcd", 2, "gcd a b = IF b = 0 THEN a ELSE gcd b (a % b)"),
    function(
        "fib",
        1,
        "fib m = IF m < 2 THEN m ELSE fib (m - 1) + fib (m - 2)",
    ),
    FACTORIAL,
    predicate("even", "even m = m % 2 = 0"),
    predicate("odd", "odd m = m % 2 = 1"),
];

const fn function(name: &'static str, arity: usize, equation: &'static str) -> BuiltIn {
    BuiltIn {
        name,
        equation,
        arity,
        is_predicate: false,
    }
}

const fn predicate(name: &'static str, equation: &'static str) -> BuiltIn {
    BuiltIn {
        is_predicate: true,
        ..function(name, 1, equation)
    }
}

impl BuiltIn {
    pub fn named(name: &Name) -> Option<BuiltIn> {
        ALL.into_iter().find(|each| each.name == name.as_str())
    }

    pub fn kind(self) -> Type {
        first_order(self.arity, self.is_predicate)
    }

    /// Its definition under `name`, which differs from its own if the text uses that otherwise.
    pub fn definition(self, name: &Name) -> Option<Definition> {
        let equation = self.equation.replace(self.name, name.as_str());
        let expression = read_expression(&format!("0 WHERE {equation}")).value?;
        expression.definitions.get(name).cloned()
    }
}

/// The type of a function of naturals.
pub(super) fn first_order(arity: usize, is_predicate: bool) -> Type {
    let result = if is_predicate { Type::Bool } else { Type::Nat };
    (0..arity).fold(result, |result, _| {
        Type::Function(Box::new(Type::Nat), Box::new(result))
    })
}
