//! Which terms are numbers. Terms carry no types, so this is read off how they are used.

use crate::distiller::results;
use crate::prelude::*;
use crate::term::{Definitions, Head, Name, Term};

/// The parameters that are known to be numbers, by function and position.
#[derive(Default)]
pub(super) struct Sorts(Set<(Name, usize)>);

impl Sorts {
    pub fn new(definitions: &Definitions) -> Sorts {
        let mut sorts = Sorts::default();
        // Each round follows parameters through one more call.
        for _ in 0..3 {
            for definition in definitions.iter() {
                let mut numbers = sorts.numbers(&definition.body);
                let leaves = results(&definition.body);
                let is_function = |leaf: &&Term| matches!(leaf.head(), Head::Lambda(_));
                if !definition.is_predicate && !leaves.iter().any(is_function) {
                    numbers.extend(leaves.into_iter().cloned());
                }
                for (position, parameter) in definition.parameters.iter().enumerate() {
                    if numbers.contains(&Term::var(parameter)) {
                        sorts.0.insert((definition.name.clone(), position));
                    }
                }
            }
        }
        sorts
    }

    /// The subterms that are used as numbers and mention no bound variable, outermost first.
    pub fn numbers(&self, term: &Term) -> Vec<Term> {
        let (mut numbers, mut seen) = (Vec::new(), Set::new());
        term.visit(|part| {
            for (position, arg) in part.args().iter().enumerate() {
                let is_number = match part.head() {
                    Head::Op(op) => !op.is_connective(),
                    Head::Succ => true,
                    Head::Case(_) => position == 0,
                    Head::Call(name) => self.0.contains(&(name.clone(), position)),
                    _ => false,
                };
                if is_number
                    && arg.sort().is_number()
                    && !arg.has_loose_variables()
                    && seen.insert(arg)
                {
                    numbers.push(arg.clone());
                }
            }
        });
        numbers
    }

    /// The free variables that are used as numbers.
    pub fn variables(&self, term: &Term) -> Vec<Name> {
        let numbers = self.numbers(term);
        numbers.iter().filter_map(Term::as_var).cloned().collect()
    }
}
