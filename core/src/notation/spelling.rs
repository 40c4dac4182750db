//! How operators are spelled.

use crate::term::{Aggregate, Op};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Notation {
    /// The form that reads back.
    Ascii,
    Unicode,
}

impl Notation {
    pub fn choose(self, ascii: &'static str, unicode: &'static str) -> &'static str {
        match self {
            Notation::Ascii => ascii,
            Notation::Unicode => unicode,
        }
    }

    pub fn operator(self, op: Op) -> &'static str {
        match op {
            Op::Add => "+",
            Op::Sub | Op::Monus => self.choose("-", "−"),
            Op::Mul => self.choose("*", "·"),
            Op::Div | Op::Quot => "/",
            Op::FloorDiv => "//",
            Op::Mod | Op::Rem | Op::FloorMod => "%",
            Op::Pow => "^",
            Op::Eq => "=",
            Op::Ne => self.choose("<>", "≠"),
            Op::Lt => "<",
            Op::Le => self.choose("<=", "≤"),
            Op::Gt => ">",
            Op::Ge => self.choose(">=", "≥"),
            Op::And => self.choose("/\\", "∧"),
            Op::Or => self.choose("\\/", "∨"),
            Op::Implies => self.choose("=>", "⇒"),
            Op::Iff => self.choose("<=>", "⇔"),
        }
    }
}

/// The function that stands in a text for an operator whose sign would be read as another.
pub(super) fn function_for(op: Op, is_among_integers: bool) -> Option<&'static str> {
    match op {
        Op::Quot => Some("quot"),
        Op::Rem => Some("rem"),
        Op::FloorDiv => Some("floordiv"),
        Op::FloorMod => Some("floormod"),
        Op::Monus if is_among_integers => Some("monus"),
        _ => None,
    }
}

pub(crate) fn aggregate_word(aggregate: Aggregate) -> &'static str {
    match aggregate {
        Aggregate::Sum => "SUM",
        Aggregate::Product => "PRODUCT",
        Aggregate::Max => "MAX",
        Aggregate::Min => "MIN",
    }
}
