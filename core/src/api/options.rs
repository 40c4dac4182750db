//! What a caller may choose.

#[cfg(test)]
use crate::prelude::*;
use crate::report::Method;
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
}

impl Default for Options {
    fn default() -> Self {
        Options {
            method: Method::Auto,
            iteration_limit: 8,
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
