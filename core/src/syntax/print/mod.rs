//! Programs as text.

mod layout;
mod program;
mod written;

pub(super) use crate::notation::Level;
pub(crate) use crate::notation::{ascii, ascii_with, unicode};
pub(crate) use crate::report::formula;
pub(super) use layout::Page;
pub(crate) use program::print_program;
pub(super) use program::triple_of;
