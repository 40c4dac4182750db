//! Names of variables and functions.

use crate::prelude::*;
use core::fmt;

/// A name that is cheap to copy.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Name(Rc<str>);

impl Name {
    pub fn new(text: &str) -> Self {
        Name(text.into())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The first of `x`, `x'`, `x''`, `x3`, `x4`, … that is not taken.
    pub fn variant(&self, taken: impl Fn(&Name) -> bool) -> Name {
        let mut candidate = self.clone();
        let mut attempt = 0;
        while taken(&candidate) {
            attempt += 1;
            candidate = Name::new(&match attempt {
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
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The name that a bound variable was written with. It serves printing only: all hints are equal,
/// so terms that differ only in the names of bound variables are equal too.
#[derive(Clone, Debug)]
pub(crate) struct Hint(pub Name);

impl PartialEq for Hint {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Hint {}

impl PartialOrd for Hint {
    fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Hint {
    fn cmp(&self, _: &Self) -> core::cmp::Ordering {
        core::cmp::Ordering::Equal
    }
}
