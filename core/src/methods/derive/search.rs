//! The paper's algorithm on assertions in normal form: a frame that stays, with holes that grow.

use crate::embedding::{Embedder, Numerals};
use crate::generalisation::{Generalisation, renaming};
use crate::methods::algorithm::{Approximations, Parts, approximate};
use crate::methods::{Attempt, Failure, Variables};
use crate::prelude::*;
use crate::report::text;
use crate::term::{Name, Substitution, Term};

const MOST_APPROXIMATIONS: usize = 10;
const LARGEST_ASSERTION: u64 = 1500;

/// Gives the holes' contents one pass further on.
pub(super) type Advance<'f> = &'f dyn Fn(&Substitution) -> Substitution;

/// A search that has come to rest.
pub(super) struct Search {
    pub approximations: Approximations,
    /// For each approximation, what the holes hold.
    pub contents: Vec<Substitution>,
    /// How each approximation after the first came about, and last the fold.
    pub events: Vec<Event>,
    pub variables: Variables,
}

pub(super) enum Event {
    Step,
    Generalisation(usize, Generalisation),
    Fold(usize, Substitution),
}

struct Searching<'f> {
    frame: &'f Term,
    advance: Advance<'f>,
    contents: Vec<Substitution>,
    events: Vec<Event>,
    variables: Variables,
}

impl Search {
    /// The new variables avoid the names that are `taken`.
    pub fn run(
        frame: &Term,
        first: Substitution,
        advance: Advance,
        taken: Vec<Name>,
    ) -> Option<Search> {
        let mut searching = Searching {
            frame,
            advance,
            contents: vec![first],
            events: Vec::new(),
            variables: Variables::avoiding(taken),
        };
        let mut approximations = Approximations::default();
        approximate(&mut searching, &mut approximations).ok()?;
        Some(Search {
            approximations,
            contents: searching.contents,
            events: searching.events,
            variables: searching.variables,
        })
    }

    /// What the holes hold in the putative invariant.
    pub fn settled(&self) -> &Substitution {
        &self.contents[self.contents.len() - 1]
    }
}

impl Searching<'_> {
    fn fill(&mut self, contents: Substitution) -> Term {
        let assertion = self.frame.substitute(&contents);
        self.contents.push(contents);
        assertion
    }
}

impl Parts for Searching<'_> {
    fn first(&mut self) -> Attempt<Term> {
        Ok(self.frame.substitute(&self.contents[0]))
    }

    fn folds(&mut self, so_far: &Approximations) -> Attempt<bool> {
        let latest = so_far.latest();
        if so_far.count() > MOST_APPROXIMATIONS || latest.size() > LARGEST_ASSERTION {
            return Err(Failure::new(text!["No assertion repeated."], None));
        }
        let renamed =
            |earlier: &Term| renaming(earlier, latest, &|name| self.variables.contains(name));
        let Some(earlier) = so_far.find(&mut |earlier| renamed(earlier).is_some()) else {
            return Ok(false);
        };
        let theta = renamed(so_far.get(earlier)).unwrap_or_default();
        self.events.push(Event::Fold(earlier, theta));
        Ok(true)
    }

    /// What has just been generalised is taken through the body, or the search would not move.
    fn embedded(&mut self, so_far: &Approximations) -> Option<usize> {
        let mut embedder = Embedder::new(Numerals::Chains);
        let found = so_far.find(&mut |earlier| embedder.couples(earlier, so_far.latest()));
        found.filter(|_| matches!(self.events.last(), Some(Event::Step)))
    }

    /// A hole is generalised as a whole, so the frame is never lost.
    fn generalise(&mut self, so_far: &Approximations, earlier: usize) -> Term {
        let mut contents = self.contents[so_far.count() - 1].clone();
        let mut common = Generalisation {
            term: Term::truth(true),
            variables: Vec::new(),
            left: Substitution::new(),
            right: Substitution::new(),
        };
        for hole in self.frame.free_variables() {
            let (Some(left), Some(right)) = (
                self.contents[earlier - 1].get(&hole),
                contents.get_mut(&hole),
            ) else {
                continue;
            };
            if left != right {
                let name = self.variables.fresh_of(hole.sort(), left, left);
                common.left.insert(name.clone(), left.clone());
                common
                    .right
                    .insert(name.clone(), core::mem::replace(right, Term::var(&name)));
                common.variables.push(name);
            }
        }
        common.term = self.fill(contents);
        let term = common.term.clone();
        self.events.push(Event::Generalisation(earlier, common));
        term
    }

    fn step(&mut self, so_far: &Approximations) -> Attempt<Term> {
        self.events.push(Event::Step);
        Ok(self.fill((self.advance)(&self.contents[so_far.count() - 1])))
    }
}

/// A place in a frame. No program can spell its name.
pub fn hole(number: usize, like: &Term) -> Name {
    Name::of(&format!("#{number}"), like.sort())
}
