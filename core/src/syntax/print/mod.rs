//! Programs as text.

mod layout;
mod program;
mod written;

pub(super) use layout::Page;
pub(crate) use program::print_program;
pub(super) use program::triple_of;
