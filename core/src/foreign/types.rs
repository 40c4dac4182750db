//! The dialects, and the types that their variables may have.

use crate::report::Language;
use crate::term::{Op, Sort};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    C,
    C0,
    Java,
    Python,
    Dafny,
}

impl Dialect {
    /// The language's quotient and remainder.
    pub(crate) fn division(self) -> [Op; 2] {
        match self {
            Dialect::Python => [Op::FloorDiv, Op::FloorMod],
            Dialect::Dafny => [Op::Div, Op::Mod],
            Dialect::C | Dialect::C0 | Dialect::Java => [Op::Quot, Op::Rem],
        }
    }

    pub fn language(self) -> Language {
        match self {
            Dialect::C | Dialect::C0 | Dialect::Java => Language::C,
            Dialect::Python => Language::Python,
            Dialect::Dafny => Language::Dafny,
        }
    }

    pub fn is_like_c(self) -> bool {
        self.language() == Language::C
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Type {
    pub scalar: Scalar,
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scalar {
    Int,
    /// Going below zero is a fault.
    Nat,
    /// Going below zero wraps around, which is not modelled.
    Unsigned,
    /// A `char` or a `short`, with its bits and whether it has a sign. It computes as an `int`.
    Narrow(u8, bool),
    Bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Single,
    /// C's array, which does not know its length.
    Pointer,
    /// An array or a list, which may have several names.
    Array,
    /// An array that is a value.
    Sequence,
    /// The entries of an array, in no order.
    Bag,
    /// The entries of an array, in ascending order.
    Sorted,
    /// A type that is not read. A parameter may have it, so long as nothing uses that.
    Other,
}

impl Type {
    pub const INT: Type = Type::single(Scalar::Int);
    pub const BOOL: Type = Type::single(Scalar::Bool);

    pub const fn single(scalar: Scalar) -> Type {
        Type {
            scalar,
            shape: Shape::Single,
        }
    }

    pub fn shaped(self, shape: Shape) -> Type {
        Type { shape, ..self }
    }

    /// The type of an array of these.
    pub fn many(self, shape: Shape) -> Type {
        self.shaped(if self.is_single() {
            shape
        } else {
            Shape::Other
        })
    }

    pub fn is_single(self) -> bool {
        self.shape == Shape::Single
    }

    pub fn is_reference(self) -> bool {
        matches!(self.shape, Shape::Pointer | Shape::Array)
    }

    pub fn is_natural(self) -> bool {
        matches!(self.scalar, Scalar::Nat | Scalar::Unsigned)
    }

    pub fn sort(self) -> Sort {
        let scalar = match self.scalar {
            Scalar::Bool => Sort::Bool,
            Scalar::Int | Scalar::Nat | Scalar::Unsigned | Scalar::Narrow(..) => Sort::Int,
        };
        if self.is_single() {
            scalar
        } else {
            scalar.array()
        }
    }
}
