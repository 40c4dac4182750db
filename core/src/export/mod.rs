//! The export layer.

mod smt;

pub(crate) use smt::{horn, smt2};
