//! What the reader refuses, so that no text can exhaust the time, the memory or the stack.
//!
//! `#[inline(never)]` keeps the locals of one case out of the frames of a recursion through others.

use super::Reading;
use crate::prelude::*;

pub(crate) const SOURCE_BYTES: usize = 256 * 1024;
/// For parentheses, for operators and for statements; also the length of any list of names.
pub(crate) const NESTING: usize = 200;
pub(crate) const NUMERAL_DIGITS: usize = 10_000;
pub(crate) const NAME_LENGTH: usize = 200;
/// Steps for inferring types, and again for building terms. Both can outgrow the text: a type may
/// double with each definition, and every call passes all the variables that its function uses.
pub(crate) const WORK: u64 = 2_000_000;
/// The messages about one text.
pub(crate) const PROBLEMS: usize = 20;

/// The refusal of a source of this many bytes, if it is too long.
pub(crate) fn refuse_length<T>(bytes: usize) -> Option<Reading<T>> {
    let limit = SOURCE_BYTES / 1024;
    (bytes > SOURCE_BYTES)
        .then(|| Reading::refusal(format!("This text is too long: the limit is {limit} KiB.")))
}
