//! What kind of value a term has.

use super::{Head, Op, Term};

/// The values that a name may stand for. Every natural is an integer too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Sort {
    Nat,
    Int,
    Bool,
    /// A length, which is a natural, and an entry at every integer, in range or not.
    Array(Entry),
    Function,
}

/// What an array holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Entry {
    Nat,
    Int,
    Bool,
}

/// The numbers that a program or a statement is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Numbers {
    #[default]
    Naturals,
    Integers,
}

impl Numbers {
    pub fn sort(self) -> Sort {
        match self {
            Numbers::Naturals => Sort::Nat,
            Numbers::Integers => Sort::Int,
        }
    }

    /// What `-` means.
    pub fn minus(self) -> Op {
        match self {
            Numbers::Naturals => Op::Monus,
            Numbers::Integers => Op::Sub,
        }
    }
}

impl Sort {
    pub fn is_number(self) -> bool {
        matches!(self, Sort::Nat | Sort::Int)
    }

    pub fn is_array(self) -> bool {
        matches!(self, Sort::Array(_))
    }

    /// The sort of an array's entries.
    pub fn entry(self) -> Option<Sort> {
        match self {
            Sort::Array(Entry::Nat) => Some(Sort::Nat),
            Sort::Array(Entry::Int) => Some(Sort::Int),
            Sort::Array(Entry::Bool) => Some(Sort::Bool),
            Sort::Nat | Sort::Int | Sort::Bool | Sort::Function => None,
        }
    }

    /// The sort of an array of these.
    pub fn array(self) -> Sort {
        Sort::Array(match self {
            Sort::Nat => Entry::Nat,
            Sort::Bool => Entry::Bool,
            Sort::Int | Sort::Array(_) | Sort::Function => Entry::Int,
        })
    }

    /// A sort that holds the values of both.
    fn or(self, other: Sort) -> Sort {
        self.max(other)
    }
}

impl Term {
    /// The sort of its value. It is `Nat` only if no values of its variables make it negative.
    /// A variable whose binder is a lambda, or lies outside the term, counts as an integer.
    pub fn sort(&self) -> Sort {
        self.0.sort
    }

    /// Whether it holds an array or a fold.
    pub fn has_arrays(&self) -> bool {
        self.0.has_arrays
    }

    /// Whether it speaks of naturals alone: of no integer, exact difference or array. Functions
    /// that it calls may still do so inside.
    pub fn is_over_naturals(&self) -> bool {
        self.0.is_over_naturals
    }
}

pub(super) fn sort_of(head: &Head, args: &[Term]) -> Sort {
    let at = |position: usize| args.get(position).map_or(Sort::Int, Term::sort);
    let number = |is_natural| if is_natural { Sort::Nat } else { Sort::Int };
    let is_natural = |position| at(position) == Sort::Nat;
    match head {
        Head::Num(_) | Head::Length | Head::Op(Op::Monus) => Sort::Nat,
        Head::Bool(_) | Head::Not | Head::All(_) | Head::Exists(_) | Head::Permutation => {
            Sort::Bool
        }
        Head::Var(name) | Head::Call(name) => name.sort(),
        Head::Bound(_) | Head::Apply | Head::Op(Op::Sub) => Sort::Int,
        Head::Succ | Head::Op(Op::Pow) => number(is_natural(0)),
        Head::Op(op) if op.is_arithmetic() => number(is_natural(0) && is_natural(1)),
        Head::Op(_) => Sort::Bool,
        Head::Lambda(_) => Sort::Function,
        Head::If | Head::Case(_) => at(1).or(at(2)),
        Head::Select => at(0).entry().unwrap_or(Sort::Int),
        Head::Store => at(0).or(at(2).array()),
        Head::Table(_) => at(1).array(),
        Head::Fold(..) => number(is_natural(2)),
    }
}

pub(super) fn is_over_naturals(head: &Head) -> bool {
    let is_plain = |sort| matches!(sort, Sort::Nat | Sort::Bool | Sort::Function);
    match head {
        Head::Var(name) | Head::Call(name) => is_plain(name.sort()),
        Head::Lambda(hint) | Head::Case(hint) | Head::All(hint) | Head::Exists(hint) => {
            is_plain(hint.0.sort())
        }
        Head::Op(op) => !matches!(
            op,
            Op::Sub | Op::Quot | Op::Rem | Op::FloorDiv | Op::FloorMod
        ),
        Head::Num(_) | Head::Bool(_) | Head::Bound(_) => true,
        Head::Succ | Head::Not | Head::Apply | Head::If => true,
        Head::Select | Head::Store | Head::Length | Head::Permutation => false,
        Head::Table(_) | Head::Fold(..) => false,
    }
}
