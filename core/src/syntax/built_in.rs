//! The functions that need no definition. Once used, most are definitions like any other.

use super::read_expression;
use crate::prelude::*;
use crate::program::Type;
use crate::term::{Aggregate, Definition, Name, Numbers, Op, Sort};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct BuiltIn {
    pub name: &'static str,
    equation: &'static str,
    over_integers: &'static str,
    pub arity: usize,
    is_predicate: bool,
}

pub(super) const FACTORIAL: BuiltIn =
    function("fact", 1, "fact m = IF m = 0 THEN 1 ELSE m * fact (m - 1)")
        .or("fact m = IF m <= 0 THEN 1 ELSE m * fact (m - 1)");

pub(super) const ALL: [BuiltIn; 8] = [
    function("min", 2, "min a b = IF a <= b THEN a ELSE b"),
    function("max", 2, "max a b = IF a >= b THEN a ELSE b"),
    function("gcd", 2, "gcd a b = IF b = 0 THEN a ELSE gcd b (a % b)")
        .or("gcd a b = IF b = 0 THEN (IF a >= 0 THEN a ELSE -a) ELSE gcd b (a % b)"),
    function(
        "fib",
        1,
        "fib m = IF m < 2 THEN m ELSE fib (m - 1) + fib (m - 2)",
    )
    .or("fib m = IF m <= 0 THEN 0 ELSE IF m = 1 THEN 1 ELSE fib (m - 1) + fib (m - 2)"),
    FACTORIAL,
    predicate("even", "even m = m % 2 = 0"),
    predicate("odd", "odd m = m % 2 = 1"),
    function("abs", 1, "abs m = IF m >= 0 THEN m ELSE 0 - m"),
];

const fn function(name: &'static str, arity: usize, equation: &'static str) -> BuiltIn {
    BuiltIn {
        name,
        equation,
        over_integers: equation,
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
    const fn or(self, over_integers: &'static str) -> BuiltIn {
        BuiltIn {
            over_integers,
            ..self
        }
    }

    pub fn named(name: &Name) -> Option<BuiltIn> {
        ALL.into_iter().find(|each| each.name == name.as_str())
    }

    /// Whether the first release lacked it.
    pub(super) fn is_recent(self) -> bool {
        self.name == "abs"
    }

    pub fn result(self, numbers: Numbers) -> Sort {
        if self.is_predicate {
            Sort::Bool
        } else {
            numbers.sort()
        }
    }

    pub fn kind(self) -> Type {
        let result = if self.is_predicate {
            Type::Bool
        } else {
            Type::Nat
        };
        (0..self.arity).fold(result, |result, _| {
            Type::Function(Box::new(Type::Nat), Box::new(result))
        })
    }

    /// Its definition under `name`, which differs from its own if the text uses that otherwise.
    pub fn definition(self, name: &str, numbers: Numbers) -> Option<Definition> {
        let text = match numbers {
            Numbers::Naturals => ["0 WHERE ", self.equation],
            Numbers::Integers => ["INTEGERS 0 WHERE ", self.over_integers],
        };
        let expression = read_expression(&text.concat().replace(self.name, name)).value?;
        expression.definitions.iter().next().cloned()
    }
}

/// A function that stands for a term of its own kind, and so always has all its arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Primitive {
    Length,
    Sorted,
    Permutation,
    Old,
    /// Over all the entries of an array.
    Fold(Aggregate),
    /// An operator that has no sign in the plain notation.
    Op(Op),
}

impl Primitive {
    pub fn named(name: &Name) -> Option<Primitive> {
        Some(match name.as_str() {
            "len" | "length" => Primitive::Length,
            "sorted" => Primitive::Sorted,
            "permutation" => Primitive::Permutation,
            "old" => Primitive::Old,
            "sum" => Primitive::Fold(Aggregate::Sum),
            "product" => Primitive::Fold(Aggregate::Product),
            "max" => Primitive::Fold(Aggregate::Max),
            "min" => Primitive::Fold(Aggregate::Min),
            "quot" => Primitive::Op(Op::Quot),
            "rem" => Primitive::Op(Op::Rem),
            "floordiv" => Primitive::Op(Op::FloorDiv),
            "floormod" => Primitive::Op(Op::FloorMod),
            "monus" => Primitive::Op(Op::Monus),
            _ => return None,
        })
    }

    pub fn arity(self) -> usize {
        match self {
            Primitive::Permutation | Primitive::Op(_) => 2,
            Primitive::Length | Primitive::Sorted | Primitive::Old | Primitive::Fold(_) => 1,
        }
    }
}
