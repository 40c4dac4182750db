//! `int t = 0` is read as an assignment, which is wrong only if C would make a second `t`.

use crate::prelude::*;
use crate::syntax::problem::Problems;
use crate::syntax::tree::Word;
use crate::term::Name;
use alloc::collections::BTreeMap;

/// The scopes that C would see. The outermost has the number 0.
pub(super) struct Declarations {
    /// The offsets at which each name stands, in order.
    occurrences: BTreeMap<Name, Vec<u32>>,
    /// For each name, the scope of its latest declaration.
    latest: Map<Name, usize>,
    open: Vec<usize>,
    /// The offset at which each scope ends, or 0 while it is open.
    ends: Vec<u32>,
}

impl Declarations {
    pub fn new(occurrences: BTreeMap<Name, Vec<u32>>) -> Self {
        Declarations {
            occurrences,
            latest: Map::new(),
            open: Vec::new(),
            ends: vec![0],
        }
    }

    pub fn open_scope(&mut self) {
        self.open.push(self.ends.len());
        self.ends.push(0);
    }

    pub fn close_scope(&mut self, end: u32) {
        if let Some(scope) = self.open.pop() {
            self.ends[scope] = end;
        }
    }

    pub fn declare(&mut self, words: &[Word], problems: &mut Problems) {
        let scope = self.open.last().copied().unwrap_or(0);
        for Word { name, place } in words {
            let earlier = self.latest.insert(name.clone(), scope);
            // Any mention since its last declaration went out of scope is of an outer variable.
            let free_from = earlier.map_or(0, |scope| self.ends[scope]);
            let offsets = self.occurrences.get(name).map_or(&[][..], Vec::as_slice);
            let before = &offsets[..offsets.partition_point(|offset| *offset < place.start)];
            let hides = before.last().is_some_and(|offset| *offset >= free_from);
            if hides && scope > 0 {
                let message = format!(
                    "This would declare a second `{name}`. Rename it, or drop the declaration."
                );
                problems.error(*place, message);
            }
        }
    }
}
