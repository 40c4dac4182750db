//! The page's bench for two terms: does one embed in the other, and what is their generalisation?

use crate::embedding::{Embedder, Numerals, derive_embedding};
use crate::generalisation::{UnderBinders, most_specific};
use crate::methods::{Variables, differences, embedding_check};
use crate::prelude::*;
use crate::report::{Diagnostic, EmbeddingCheck, Generalised, Severity, Side, data, formula};
use crate::syntax::read_expression;
use crate::term::Term;

/// Larger trees could not be drawn.
const LARGEST_TERM: u64 = 200;

data! {
    pub(crate) struct Comparison {
        /// Whether the left term is embedded in the right one, and the other way round.
        pub left_in_right: EmbeddingCheck,
        pub right_in_left: EmbeddingCheck,
        /// For each of those, whether it is also coupled at the root.
        pub coupled: (bool, bool),
        pub generalised: Generalised,
        #[cfg_attr(test, ts(type = "{ [key in string]: number }"))]
        pub colours: Map<String, u32>,
    }
}

/// On failure, gives the place of the text that could not be read (0 or 1) and what is wrong with it.
pub(super) fn compare(left: &str, right: &str) -> Result<Comparison, (u32, Vec<Diagnostic>)> {
    let left = read(left).map_err(|diagnostics| (0, diagnostics))?;
    let right = read(right).map_err(|diagnostics| (1, diagnostics))?;
    let check = |small, large| embedding_check(1, small, large, derive_embedding(small, large));
    let mut embedder = Embedder::new(Numerals::Atoms);
    let mut variables =
        Variables::avoiding([&left, &right].into_iter().flat_map(Term::free_variables));
    let common = most_specific(&left, &right, UnderBinders::Widen, &mut |left, right| {
        variables.fresh(left, right)
    });
    let side = |label: &str, term| Side {
        label: label.into(),
        formula: formula(term),
        dropped: Vec::new(),
    };
    Ok(Comparison {
        left_in_right: check(&left, &right),
        right_in_left: check(&right, &left),
        coupled: (
            embedder.couples(&left, &right),
            embedder.couples(&right, &left),
        ),
        generalised: Generalised {
            left: side("first", &left),
            right: side("second", &right),
            result: formula(&common.term),
            variables: differences(&common),
        },
        colours: variables
            .colours()
            .map(|(name, colour)| (name.into(), colour))
            .collect(),
    })
}

fn read(source: &str) -> Result<Term, Vec<Diagnostic>> {
    let reading = read_expression(source);
    let read = reading.value.ok_or(reading.diagnostics)?;
    if read.term.size() > LARGEST_TERM {
        let message =
            format!("This term has more than {LARGEST_TERM} symbols, which is too many to draw.");
        return Err(vec![Diagnostic::new(Severity::Error, read.span, message)]);
    }
    Ok(read.term)
}
