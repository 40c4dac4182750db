//! Looking through a term.

use super::{Name, SMALL, Term};
use crate::prelude::*;

impl Term {
    /// Visits subterms, outermost and leftmost first. A large shared subterm is visited only once.
    pub fn visit<'a>(&'a self, mut visitor: impl FnMut(&'a Term)) {
        self.find(&mut |term| {
            visitor(term);
            false
        });
    }

    /// The free variables, in order of first occurrence.
    pub fn free_variables(&self) -> Vec<Name> {
        let mut names = Vec::new();
        self.visit(|term| names.extend(term.as_var()));
        distinct(names).into_iter().cloned().collect()
    }

    /// Whether some subterm passes the test.
    pub fn contains(&self, mut test: impl FnMut(&Term) -> bool) -> bool {
        self.find(&mut test)
    }

    /// Visits subterms until one passes the test. Only small terms are walked by recursion.
    fn find<'a>(&'a self, test: &mut dyn FnMut(&'a Term) -> bool) -> bool {
        if self.size() <= SMALL {
            return test(self) || self.args().iter().any(|arg| arg.find(test));
        }
        let mut seen = Set::new();
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            if term.size() <= SMALL {
                if term.find(test) {
                    return true;
                }
            } else if !term.is_worth_remembering() || seen.insert(term.address()) {
                if test(term) {
                    return true;
                }
                pending.extend(term.args().iter().rev());
            }
        }
        false
    }

    pub fn mentions(&self, name: &Name) -> bool {
        self.contains(|term| term.as_var() == Some(name))
    }

    pub fn mentions_any(&self, names: &[Name]) -> bool {
        self.contains(|term| term.as_var().is_some_and(|name| names.contains(name)))
    }

    /// The subterms that pass the test and can stand outside their binders, outermost first and each once.
    pub fn subterms(&self, test: &dyn Fn(&Term) -> bool) -> Vec<Term> {
        let mut found = Vec::new();
        self.visit(|part| {
            if !part.has_loose_variables() && test(part) {
                found.push(part.clone());
            }
        });
        distinct(found)
    }
}
