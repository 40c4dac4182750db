//! The paper's algorithm. Its users differ in the parts that they put into it.

use super::Attempt;
use crate::prelude::*;
use crate::term::Term;

/// The successive values of the paper's P. They are numbered from 1, as its equations are.
#[derive(Default)]
pub(super) struct Approximations {
    pub all: Vec<Term>,
    /// The paper's φ: the numbers of those that have been taken through the body.
    pub history: Vec<usize>,
}

/// Each part works on the latest approximation.
pub(super) trait Parts {
    /// The assertion to start from.
    fn first(&mut self) -> Attempt<Term>;
    /// Whether it is a renaming of one in φ.
    fn folds(&mut self, so_far: &Approximations) -> Attempt<bool>;
    /// The number of one in φ that is embedded in it.
    fn embedded(&mut self, so_far: &Approximations) -> Option<usize>;
    /// What it has in common with that one.
    fn generalise(&mut self, so_far: &Approximations, earlier: usize) -> Term;
    /// What becomes of it in one pass through the body.
    fn step(&mut self, so_far: &Approximations) -> Attempt<Term>;
}

/// Approximates until an assertion repeats. The latest is then the putative invariant.
pub(super) fn approximate(parts: &mut dyn Parts, so_far: &mut Approximations) -> Attempt<()> {
    so_far.all.push(parts.first()?);
    while !parts.folds(so_far)? {
        let next = match parts.embedded(so_far) {
            Some(earlier) => parts.generalise(so_far, earlier),
            None => {
                so_far.history.push(so_far.count());
                parts.step(so_far)?
            }
        };
        so_far.all.push(next);
    }
    Ok(())
}

impl Approximations {
    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn get(&self, number: usize) -> &Term {
        &self.all[number - 1]
    }

    pub fn latest(&self) -> &Term {
        self.get(self.count())
    }

    /// The most recent in φ that passes the test.
    pub fn find(&self, test: &mut dyn FnMut(&Term) -> bool) -> Option<usize> {
        let mut earlier = self.history.iter().rev().copied();
        earlier.find(|&number| test(self.get(number)))
    }
}
