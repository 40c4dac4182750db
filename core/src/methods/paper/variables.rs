//! Names for generalisation variables: `v`, `w`, … and then `v'`, `w'`, … as in the paper.

use crate::prelude::*;
use crate::term::{Name, Sort, Term};

const LETTERS: [&str; 8] = ["v", "w", "u", "t", "r", "q", "p", "g"];

pub(crate) struct Variables {
    /// The spellings in use, each as the name of a natural.
    taken: Set<Name>,
    /// Each generalisation variable with its family. One that takes another's place joins its family.
    families: Map<Name, usize>,
}

impl Variables {
    pub fn avoiding(taken: impl IntoIterator<Item = Name>) -> Self {
        Variables {
            taken: taken
                .into_iter()
                .map(|name| name.with_sort(Sort::Nat))
                .collect(),
            families: Map::new(),
        }
    }

    pub fn contains(&self, name: &Name) -> bool {
        self.families.contains_key(name)
    }

    pub fn count(&self) -> u64 {
        self.families.len() as u64
    }

    pub fn occur_in(&self, term: &Term) -> bool {
        term.contains(|part| part.as_var().is_some_and(|name| self.contains(name)))
    }

    /// A new variable for this pair of differing subterms.
    pub fn fresh(&mut self, left: &Term, right: &Term) -> Name {
        self.fresh_of(common_sort(left, right), left, right)
    }

    pub fn fresh_of(&mut self, sort: Sort, left: &Term, right: &Term) -> Name {
        let mut earlier = [left, right].into_iter().flat_map(Term::free_variables);
        let family = (earlier.find_map(|name| self.families.get(&name).copied()))
            .or_else(|| (0..).find(|&family| !self.taken.contains(&first_name(family))))
            .expect("families do not end");
        let members = self
            .families
            .values()
            .filter(|&&other| other == family)
            .count();
        // Starting from the family's size saves trying every earlier member's name.
        let start = match members {
            0..=2 => first_name(family),
            _ => Name::new(&format!("{}{members}", first_name(family))),
        };
        let name = start.variant(|name| self.taken.contains(name));
        self.taken.insert(name.clone());
        let name = name.with_sort(sort);
        self.families.insert(name.clone(), family);
        name
    }

    /// The variables with the numbers of their colours; a family shares one.
    pub fn colours(&self) -> impl Iterator<Item = (&str, u32)> {
        self.families
            .iter()
            .map(|(name, &family)| (name.as_str(), family as u32))
    }
}

/// The sort of a variable that stands for either term.
pub(super) fn common_sort(left: &Term, right: &Term) -> Sort {
    match left.sort().max(right.sort()) {
        // An application counts as an integer even where there are none.
        Sort::Int if left.is_over_naturals() && right.is_over_naturals() => Sort::Nat,
        sort => sort,
    }
}

fn first_name(family: usize) -> Name {
    let letter = LETTERS[family % LETTERS.len()];
    match family / LETTERS.len() {
        0 => Name::new(letter),
        round => Name::new(&format!("{letter}_{round}")),
    }
}
