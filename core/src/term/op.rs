//! The binary operators.

/// A binary operator. Each has a value everywhere: dividing by 0 gives 0 and leaves the dividend
/// as the remainder, and `a ^ n` is 1 for `n <= 0`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Op {
    Add,
    /// Subtraction that stops at 0, which is the only kind in a program over the naturals.
    Monus,
    Mul,
    /// Euclidean division, whose remainder is never negative.
    Div,
    Mod,
    Pow,
    /// Compares numbers: readers turn `=` on truth values into `Iff`, and spell it out on arrays.
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    And,
    Or,
    Implies,
    Iff,
    /// Exact subtraction. `-x` is `0 - x`.
    Sub,
    /// C's division, which rounds towards 0.
    Quot,
    Rem,
    /// Python's division, which rounds down.
    FloorDiv,
    FloorMod,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Arithmetic,
    Relation,
    Connective,
}

impl Op {
    /// Takes numbers to a number.
    pub fn is_arithmetic(self) -> bool {
        self.family() == Family::Arithmetic
    }

    /// Takes numbers to a truth value.
    pub fn is_relation(self) -> bool {
        self.family() == Family::Relation
    }

    /// Takes truth values to a truth value.
    pub fn is_connective(self) -> bool {
        self.family() == Family::Connective
    }

    /// Division, however it rounds.
    pub fn is_quotient(self) -> bool {
        matches!(self, Op::Div | Op::Quot | Op::FloorDiv)
    }

    pub fn is_remainder(self) -> bool {
        matches!(self, Op::Mod | Op::Rem | Op::FloorMod)
    }

    /// The relation that holds exactly when this one does not.
    pub fn negated(self) -> Option<Op> {
        Some(match self {
            Op::Eq => Op::Ne,
            Op::Ne => Op::Eq,
            Op::Lt => Op::Ge,
            Op::Ge => Op::Lt,
            Op::Gt => Op::Le,
            Op::Le => Op::Gt,
            _ => return None,
        })
    }

    /// The operator that gives the same result with the operands swapped.
    pub fn mirrored(self) -> Option<Op> {
        Some(match self {
            Op::Lt => Op::Gt,
            Op::Gt => Op::Lt,
            Op::Le => Op::Ge,
            Op::Ge => Op::Le,
            Op::Add | Op::Mul | Op::Eq | Op::Ne | Op::And | Op::Or | Op::Iff => self,
            _ => return None,
        })
    }

    /// Its part in a term's hash. Hashes order terms, and so a change here changes derivations.
    pub(super) fn code(self) -> u64 {
        match self {
            Op::Add => 0,
            Op::Monus => 1,
            Op::Mul => 2,
            Op::Div => 3,
            Op::Mod => 4,
            Op::Pow => 5,
            Op::Eq => 6,
            Op::Ne => 7,
            Op::Lt => 8,
            Op::Le => 9,
            Op::Gt => 10,
            Op::Ge => 11,
            Op::And => 12,
            Op::Or => 13,
            Op::Implies => 14,
            Op::Iff => 15,
            Op::Sub => 16,
            Op::Quot => 17,
            Op::Rem => 18,
            Op::FloorDiv => 19,
            Op::FloorMod => 20,
        }
    }

    fn family(self) -> Family {
        match self {
            Op::Add | Op::Sub | Op::Monus | Op::Mul | Op::Pow => Family::Arithmetic,
            Op::Div | Op::Mod | Op::Quot | Op::Rem | Op::FloorDiv | Op::FloorMod => {
                Family::Arithmetic
            }
            Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge => Family::Relation,
            Op::And | Op::Or | Op::Implies | Op::Iff => Family::Connective,
        }
    }
}

/// How a fold combines the values of its body. A count is a sum of ones and zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Aggregate {
    Sum,
    Product,
    /// Over an empty range, this and `Min` give the body's value at the lower bound.
    Max,
    Min,
}
