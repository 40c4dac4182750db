//! How operators and the other forms are spelled, for terms and for expressions as written.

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

/// A form of the notation: some parts, with words around them.
#[derive(Clone, Copy)]
pub(crate) enum Phrase {
    Bracketed,
    Not,
    Negative,
    Index,
    Store,
    Slice,
    List,
    /// The word, the variables, their range and the body.
    Ranged,
    Lambda,
    All,
    Exists,
    If,
    /// The subject, and twice a pattern and its value.
    Case,
}

impl Phrase {
    /// What stands before each part, and after the last.
    pub fn words(self, notation: Notation) -> impl Iterator<Item = &'static str> {
        let pattern = match self {
            Phrase::Bracketed => "(_)",
            Phrase::Not => notation.choose("~_", "¬_"),
            Phrase::Negative => notation.choose("-_", "−_"),
            Phrase::Index => "_[_]",
            Phrase::Store => "_[_ := _]",
            Phrase::Slice => "_[_.._)",
            Phrase::List => "[_]",
            Phrase::Ranged => "_ _ : _ : _",
            Phrase::Lambda => notation.choose("\\_. _", "λ_. _"),
            Phrase::All => notation.choose("ALL _. _", "∀_. _"),
            Phrase::Exists => notation.choose("EX _. _", "∃_. _"),
            Phrase::If => "IF _ THEN _ ELSE _",
            Phrase::Case => notation.choose("CASE _ OF _ -> _ | _ -> _", "CASE _ OF _ → _ | _ → _"),
        };
        pattern.split('_')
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
