//! What is said to a student about an attempt.

use super::{Table, Text};
#[cfg(test)]
use crate::prelude::*;

data! {
    /// The one line that heads an attempt at an invariant, or at an approximation.
    pub(crate) struct Remark {
        pub standing: Standing,
        pub title: &'static str,
        pub text: Text,
    }

    #[derive(Copy, Eq)]
    pub(crate) enum Standing {
        Right,
        Wrong,
        Undecided,
        /// Nothing has been tried yet.
        Blank,
    }

    /// One of a list of hints, of which each gives more away than the one before.
    pub(crate) struct Hint {
        pub title: &'static str,
        pub text: Text,
        /// The states of a real run at the loop's head.
        pub run: Option<Table>,
    }
}

impl Remark {
    pub fn new(standing: Standing, title: &'static str, text: Text) -> Remark {
        Remark {
            standing,
            title,
            text,
        }
    }
}

impl Hint {
    pub fn new(title: &'static str, text: Text) -> Hint {
        Hint {
            title,
            text,
            run: None,
        }
    }
}
