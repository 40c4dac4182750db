//! Terms and sentences, ready to be set as mathematics.

use crate::notation::{self, Tree};
use crate::prelude::*;
use crate::term::{Name, Op, Term};
use serde::{Serialize, Serializer};

/// A term for display. It is written out only when it is shown or sent.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(test, derive(ts_rs::TS), ts(as = "SentFormula"))]
pub(crate) struct Formula(pub Term);

data! {
    /// A piece of a sentence.
    #[serde(untagged)]
    pub(crate) enum Fragment {
        Words(String),
        Math(Formula),
    }

    /// Rows of values under headings.
    pub(crate) struct Table {
        pub headings: Vec<Fragment>,
        pub rows: Vec<Vec<Fragment>>,
    }
}

/// A term for display. Its tree has the term's shape, so paths into one are paths into the other.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Formula"))]
pub(crate) struct SentFormula {
    /// The text that reads back; cut short with `...` where the tree is folded.
    ascii: String,
    /// The number of nodes, folded ones included.
    #[cfg_attr(test, ts(type = "number"))]
    size: u64,
    /// It is sent packed into a string, and the page unpacks it on arrival.
    #[cfg_attr(test, ts(as = "Tree"))]
    tree: String,
}

pub(crate) fn formula(term: &Term) -> Formula {
    Formula(term.clone())
}

/// Each conjunct as a formula, so that a line may break between them.
pub(crate) fn conjunct_formulas(term: &Term) -> Vec<Formula> {
    term.operands(Op::And).into_iter().map(Formula).collect()
}

impl Formula {
    pub fn size(&self) -> u64 {
        self.0.size()
    }

    pub fn ascii(&self) -> String {
        notation::abridged(&self.0)
    }

    pub fn tree(&self) -> Tree {
        notation::tree(&self.0)
    }
}

impl Serialize for Formula {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let sent = SentFormula {
            ascii: self.ascii(),
            size: self.size(),
            tree: notation::packed_tree(&self.0),
        };
        sent.serialize(serializer)
    }
}

/// A sentence with formulas in it.
pub(crate) type Text = Vec<Fragment>;

/// Builds a [`Text`] from strings, formulas and references to terms and names.
macro_rules! text {
    ($($piece:expr),* $(,)?) => {
        alloc::vec![$($crate::report::Fragment::from($piece)),*]
    };
}
pub(crate) use text;

impl From<&str> for Fragment {
    fn from(words: &str) -> Self {
        Fragment::Words(words.into())
    }
}

impl From<String> for Fragment {
    fn from(words: String) -> Self {
        Fragment::Words(words)
    }
}

impl From<Formula> for Fragment {
    fn from(formula: Formula) -> Self {
        Fragment::Math(formula)
    }
}

impl From<&Term> for Fragment {
    fn from(term: &Term) -> Self {
        Fragment::Math(formula(term))
    }
}

impl From<&Name> for Fragment {
    fn from(name: &Name) -> Self {
        Fragment::Math(Formula(Term::var(name)))
    }
}

/// The sentence as one string, with its formulas in ASCII between backticks.
pub(crate) fn plain(text: &[Fragment]) -> String {
    worded(text, &Formula::ascii)
}

/// The sentence as one string, with its formulas between backticks as `print` writes them.
pub(crate) fn worded(text: &[Fragment], print: &dyn Fn(&Formula) -> String) -> String {
    text.iter()
        .map(|fragment| match fragment {
            Fragment::Words(words) => words.clone(),
            Fragment::Math(formula) => format!("`{}`", print(formula)),
        })
        .collect()
}

/// `84,204`, as the page writes a count.
pub(crate) fn with_separators(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", with_separators(count / 1000), count % 1000),
    }
}
