//! Terms and sentences, ready to be set as mathematics.

use crate::prelude::*;

data! {
    /// A term for display. Its tree has the term's shape, so paths into one are paths into the other.
    pub(crate) struct Formula {
        /// The text that reads back; cut short with `...` where the tree is folded.
        pub ascii: String,
        /// The number of nodes, folded ones included.
        pub size: f64,
        pub tree: Tree,
    }

    pub(crate) struct Tree {
        pub kind: NodeKind,
        /// What a drawing of the tree writes in this node: `∧`, `x`, `12`, `gcd`, `λk`, `CASE`.
        pub label: String,
        /// The variable that a binder or a `CASE` binds.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(test, ts(optional))]
        pub binds: Option<String>,
        /// Whether it needs parentheses where it stands, with exponents raised.
        #[serde(skip_serializing_if = "core::ops::Not::not")]
        #[cfg_attr(test, ts(as = "Option<bool>", optional))]
        pub bracketed: bool,
        /// Left out for a leaf. Trees make up most of a reply, so each byte here costs time.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        #[cfg_attr(test, ts(as = "Option<Vec<Tree>>", optional))]
        pub children: Vec<Tree>,
    }

    /// How a node is laid out.
    #[derive(Copy, Eq)]
    pub(crate) enum NodeKind {
        Number,
        Truth,
        Variable,
        /// Infix `+ − · / %`.
        Operator,
        /// Infix `= ≠ < ≤ > ≥`.
        Relation,
        /// Infix `∧ ∨ ⇒ ⇔`.
        Connective,
        /// Base and exponent.
        Power,
        Not,
        /// `label(children, …)`; also `Succ`.
        Call,
        /// Function and argument, side by side.
        Apply,
        /// `label. child`, for `λx`, `∀x` and `∃x`.
        Binder,
        If,
        Case,
        /// Stands for a subterm that is too large to show; the label is its size.
        Folded,
    }

    /// A piece of a sentence.
    #[serde(untagged)]
    pub(crate) enum Fragment {
        Words(String),
        Math(Formula),
    }

    /// Rows of values under headings.
    pub(crate) struct Table {
        pub headings: Vec<Formula>,
        pub rows: Vec<Vec<Fragment>>,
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

/// The sentence as one string, with its formulas in ASCII between backticks.
pub(crate) fn plain(text: &[Fragment]) -> String {
    text.iter()
        .map(|fragment| match fragment {
            Fragment::Words(words) => words.clone(),
            Fragment::Math(formula) => format!("`{}`", formula.ascii),
        })
        .collect()
}
