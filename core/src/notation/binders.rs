//! What bound variables are called.

use crate::prelude::*;
use crate::term::{Head, Name, Term};

/// The names of the bound variables around a subterm, chosen so that none captures another name.
pub(super) struct Binders<'a> {
    whole: &'a Term,
    /// Found at the first binder, since most terms have none.
    taken: Option<Set<Name>>,
    enclosing: Vec<Name>,
}

impl<'a> Binders<'a> {
    pub fn new(whole: &'a Term) -> Self {
        Binders {
            whole,
            taken: None,
            enclosing: Vec::new(),
        }
    }

    /// The name that a binder at this place gets.
    pub fn choose(&mut self, hint: &Name) -> Name {
        let taken = self.taken.get_or_insert_with(|| {
            let mut names = Set::new();
            self.whole.visit(|part| {
                if let Head::Var(name) | Head::Call(name) = part.head() {
                    names.insert(name.clone());
                }
            });
            names
        });
        hint.variant(|name| taken.contains(name))
    }

    pub fn enter(&mut self, hint: &Name) -> Name {
        let name = self.choose(hint);
        self.taken.get_or_insert_default().insert(name.clone());
        self.enclosing.push(name.clone());
        name
    }

    pub fn leave(&mut self) {
        if let (Some(name), Some(taken)) = (self.enclosing.pop(), &mut self.taken) {
            taken.remove(&name);
        }
    }

    /// A variable whose binder is outside the whole term has no name, and shows its index.
    pub fn name(&self, index: u32) -> String {
        match self.enclosing.iter().rev().nth(index as usize) {
            Some(name) => name.to_string(),
            None => format!("?{}", index as usize - self.enclosing.len()),
        }
    }
}
