//! The stages that go past the paper.

use super::{Failure, Session};
use crate::budget::Budget;
use crate::checker::Proved;
use crate::prelude::*;
use crate::report::text;

pub(super) fn search(_: &mut Session, _: &Budget) -> Result<Proved, Box<Failure>> {
    Err(Failure::new(text!["No invariant was found."], None))
}

/// Makes invariants that the paper's method found as readable as our own.
pub(super) fn polish(_: &mut Session, proved: Proved, _: &Budget) -> Proved {
    proved
}
