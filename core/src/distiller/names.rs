//! Fresh names that are pleasant to read.

use crate::prelude::*;
use crate::term::Name;

/// Hands out `x1`, `x2`, … and never the same name twice.
#[derive(Clone, Default)]
pub(crate) struct Names {
    taken: Set<Name>,
    counters: Map<String, u32>,
}

impl Names {
    pub fn avoiding(taken: impl IntoIterator<Item = Name>) -> Names {
        Names {
            taken: taken.into_iter().collect(),
            counters: Map::new(),
        }
    }

    /// A new name that looks like `model`.
    pub fn like(&mut self, model: &str) -> Name {
        let stem = model.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let counter = self.counters.entry(stem.into()).or_insert(0);
        loop {
            *counter += 1;
            let name = Name::new(&format!("{stem}{counter}"));
            if !self.taken.contains(&name) {
                return name;
            }
        }
    }
}
