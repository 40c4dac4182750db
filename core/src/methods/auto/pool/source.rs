//! Where a candidate about arrays comes from, which decides how soon it is tried.

use super::Promise;
use crate::report::{Text, text};

/// The likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Source {
    /// A bound between neighbours.
    Link,
    Bound,
    Partial,
    Asked,
    Fitted,
    Tested,
    Untouched,
    Sorted,
    Separated,
    Stored,
    Held,
    Compared,
    /// Another way to say that entries are in order.
    Ordered,
    Guarded,
    Chance,
}

impl Source {
    pub fn rank(self, weight: u64) -> (Promise, u64) {
        let promise = match self {
            Source::Link | Source::Bound => Promise::GuardBound,
            Source::Ordered | Source::Compared | Source::Guarded => Promise::Comparison,
            Source::Chance => Promise::LongShot,
            _ => Promise::Equation,
        };
        (promise, 100 * self as u64 + weight.min(99))
    }

    pub fn describe(self) -> Text {
        text![match self {
            Source::Link | Source::Bound =>
                "An index stays on one side of another, or of an end of the array.",
            Source::Sorted | Source::Ordered =>
                "A part of the array that was in order in every sample.",
            Source::Partial => "What is asked for, said of the part that is done.",
            Source::Asked => "What an assertion says of each entry, where it holds so far.",
            Source::Untouched => "The part that the loop has not changed.",
            Source::Fitted => "An equation that fits the entries of every sample.",
            Source::Separated => "The entries of one part all lie on one side of another's.",
            Source::Tested => "How a test came out for the entries that were passed.",
            Source::Stored => "What the loop has stored in the entries that it passed.",
            Source::Held => "The value was taken from the array.",
            Source::Compared => "A comparison that held throughout a part in every sample.",
            Source::Guarded => "It held in every sample of this case.",
            Source::Chance => "It held in every sample.",
        }]
    }
}
