//! Induction-iteration.

use super::{Failure, Session};
use crate::budget::Budget;
use crate::checker::Proved;
use crate::prelude::*;
use crate::report::text;

pub(super) fn search(_: &mut Session, _: u32, _: &Budget) -> Result<Proved, Box<Failure>> {
    Err(Failure::new(text!["No invariant was found."], None))
}
