//! What a caller may choose.

use crate::prelude::*;
use crate::report::{Language, Method};
use serde::Deserialize;

/// How to verify. Start from [`Options::default`].
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Options {
    /// The way to find invariants.
    pub method: Method,
    /// The last round that induction-iteration may take, counted from 0. More than 40 counts as 40.
    pub iteration_limit: u32,
    /// The language of the text. Without one, it is the plain notation if that reads the text,
    /// and otherwise the language that the text looks like.
    #[cfg_attr(test, ts(optional))]
    pub language: Option<Language>,
    /// The one function to judge. Without one, all are judged.
    #[cfg_attr(test, ts(optional))]
    pub function: Option<String>,
    /// Whether a proof must also show that every loop ends. A run that never ends then refutes.
    pub total: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            method: Method::Auto,
            iteration_limit: 8,
            language: None,
            function: None,
            total: false,
        }
    }
}

impl From<Method> for Options {
    fn from(method: Method) -> Self {
        Options {
            method,
            ..Options::default()
        }
    }
}
