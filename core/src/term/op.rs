//! The binary operators.

/// A binary operator. Over the naturals `a - b` stops at 0, `a / 0 = 0`, `a % 0 = a` and `0 ^ 0 = 1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Op {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Pow,
    /// Compares naturals only: the reader turns `=` between truth values into `Iff`.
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
}

impl Op {
    /// Takes naturals to a natural.
    pub fn is_arithmetic(self) -> bool {
        self <= Op::Pow
    }

    /// Takes naturals to a truth value.
    pub fn is_relation(self) -> bool {
        (Op::Eq..=Op::Ge).contains(&self)
    }

    /// Takes truth values to a truth value.
    pub fn is_connective(self) -> bool {
        self >= Op::And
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
            Op::Sub | Op::Div | Op::Mod | Op::Pow | Op::Implies => return None,
        })
    }
}
