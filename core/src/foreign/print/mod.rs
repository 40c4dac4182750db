//! Terms in the user's language, so that they read back with the same meaning.

mod arrays;
mod helpers;
mod native;
mod writer;

use super::tree::{Dialect, Shape, Type, Word};
use crate::notation::abridged;
use crate::prelude::*;
use crate::report::Language;
use crate::term::{Name, Term};

/// A larger term is not for reading, and is cut short in the plain notation.
const LARGEST: u64 = 20_000;
const DEEPEST: u32 = 150;

/// How one function's terms are written.
#[derive(Clone)]
pub(crate) struct Voice {
    dialect: Dialect,
    spellings: Map<Name, Word>,
    /// The arrays that are values: variables, and functions' results.
    sequences: Set<Name>,
    parameters: Map<Name, Vec<Type>>,
    /// The inputs that never change.
    pub(super) steady: Vec<Name>,
}

impl Voice {
    pub(super) fn new(dialect: Dialect) -> Voice {
        Voice {
            dialect,
            spellings: Map::new(),
            sequences: Set::new(),
            parameters: Map::new(),
            steady: Vec::new(),
        }
    }

    pub fn language(&self) -> Language {
        self.dialect.language()
    }

    pub(super) fn spell(&mut self, name: &Name, word: &str) {
        if name.as_str() != word {
            self.spellings.insert(name.clone(), word.into());
        }
    }

    /// The word for a variable in the source.
    pub(super) fn spelling<'n>(&'n self, name: &'n Name) -> &'n str {
        self.spellings.get(name).map_or(name.as_str(), |word| word)
    }

    pub(super) fn note_shape(&mut self, name: &Name, kind: Type) {
        if kind.shape == Shape::Sequence {
            self.sequences.insert(name.clone());
        }
    }

    pub(super) fn note_function(&mut self, name: &Name, parameters: &[Type], result: Type) {
        self.parameters.insert(name.clone(), parameters.into());
        self.note_shape(name, result);
    }

    pub fn print(&self, term: &Term) -> String {
        self.print_with(term, &mut Vec::new())
    }

    /// Prints a term, and adds to `helpers` the functions that Dafny needs in order to say it.
    pub(super) fn print_with(&self, term: &Term, helpers: &mut Vec<String>) -> String {
        if term.size() > LARGEST || term.depth() > DEEPEST {
            return abridged(term);
        }
        let spelt = native::spelt_out(term, self.dialect);
        if spelt.size() > LARGEST || spelt.depth() > DEEPEST {
            return abridged(term);
        }
        let mut writer = writer::Writer::new(self, &spelt, helpers);
        let (text, _) = writer.write(&spelt);
        if writer.parts_left == 0 {
            abridged(term)
        } else {
            text
        }
    }

    /// The term with the language's own division in place of any other. It reads better, but
    /// means the same only where the signs allow.
    pub fn with_own_division(&self, term: &Term) -> Term {
        if term.depth() > DEEPEST || term.size() > LARGEST {
            term.clone()
        } else {
            native::own_division(term, self.dialect)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::testing::expression;

    fn in_python(source: &str) -> String {
        Voice::new(Dialect::Python).print(&expression(source).term)
    }

    #[test]
    fn python_writes_a_store_as_a_comprehension() {
        assert_eq!(
            in_python("INTEGERS permutation(a[i := 7], b)"),
            "sorted([(7 if k == i else a[k]) for k in range(len(a))]) == sorted(b)"
        );
    }

    #[test]
    fn a_text_that_doubles_at_each_level_is_given_up() {
        let index = (0..40).fold("i".to_string(), |index, _| format!("a[j := 0][{index}]"));
        assert!(in_python(&format!("INTEGERS {index} = 0")).len() < 1000);
    }
}
