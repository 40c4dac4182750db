//! Names of variables and functions.

use super::Sort;
use crate::prelude::*;
use core::fmt;

/// A name that is cheap to copy, with the sort of what it names: for a function, of its result.
/// Names that differ in sort are different, and only a term of its sort may be put for one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Name {
    text: Rc<str>,
    sort: Sort,
}

impl Name {
    /// The name of a natural.
    pub fn new(text: &str) -> Self {
        Name::of(text, Sort::Nat)
    }

    pub fn of(text: &str, sort: Sort) -> Self {
        Name {
            text: text.into(),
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
            text: self.text.clone(),
            sort,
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
    fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Hint {
    fn cmp(&self, other: &Self) -> core::cmp::Ordering {
        self.0.sort.cmp(&other.0.sort)
    }
}
