//! Names of variables and functions.

use super::Sort;
use crate::prelude::*;
use core::cmp::Ordering;
use core::fmt;

/// A name that is cheap to copy, with the sort of what it names: for a function, of its result.
/// Names that differ in sort are different, and only a term of its sort may be put for one.
#[derive(Clone)]
pub(crate) struct Name {
    text: Rc<str>,
    /// The first bytes of the text, which settle most comparisons.
    start: u32,
    sort: Sort,
}

const START_BYTES: usize = size_of::<u32>();

impl Name {
    /// The name of a natural.
    pub fn new(text: &str) -> Self {
        Name::of(text, Sort::Nat)
    }

    pub fn of(text: &str, sort: Sort) -> Self {
        let byte = |place| text.as_bytes().get(place).copied().unwrap_or(0);
        Name {
            text: text.into(),
            start: u32::from_be_bytes(core::array::from_fn(byte)),
            sort,
        }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn sort(&self) -> Sort {
        self.sort
    }

    /// Another name of the same sort.
    pub fn respelt(&self, text: &str) -> Name {
        Name::of(text, self.sort)
    }

    pub fn with_sort(&self, sort: Sort) -> Name {
        Name {
            sort,
            ..self.clone()
        }
    }

    /// `old(x)`, the variable that keeps the start value of `x`. No program can assign it.
    pub fn old(&self) -> Name {
        self.respelt(&format!("old({self})"))
    }

    /// The `x` of `old(x)`.
    pub fn as_old(&self) -> Option<Name> {
        Some(self.respelt(self.text.strip_prefix("old(")?.strip_suffix(')')?))
    }

    /// The first of `x`, `x'`, `x''`, `x3`, `x4`, … that is not taken.
    pub fn variant(&self, taken: impl Fn(&Name) -> bool) -> Name {
        let mut candidate = self.clone();
        let mut attempt = 0;
        while taken(&candidate) {
            attempt += 1;
            candidate = self.respelt(&match attempt {
                1 | 2 => format!("{self}{}", "'".repeat(attempt)),
                _ => format!("{self}{attempt}"),
            });
        }
        candidate
    }
}

/// By text, and then by sort.
impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        let rest = || match self.text.len().min(other.text.len()) <= START_BYTES {
            true => self.text.len().cmp(&other.text.len()),
            false if Rc::ptr_eq(&self.text, &other.text) => Ordering::Equal,
            false => self.text.cmp(&other.text),
        };
        (self.start.cmp(&other.start).then_with(rest)).then(self.sort.cmp(&other.sort))
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.start == other.start && self.cmp(other).is_eq()
    }
}

impl Eq for Name {}

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Name::new(text)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The name that a bound variable was written with. Hints of one sort are equal,
/// so terms that differ only in the names of bound variables are equal too.
#[derive(Clone, Debug)]
pub(crate) struct Hint(pub Name);

impl PartialEq for Hint {
    fn eq(&self, other: &Self) -> bool {
        self.0.sort == other.0.sort
    }
}

impl Eq for Hint {}

impl PartialOrd for Hint {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Hint {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.sort.cmp(&other.0.sort)
    }
}
