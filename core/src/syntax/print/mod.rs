//! Terms and programs as text, and terms as trees for display.

mod formula;
mod layout;
mod notation;
mod program;
mod term;
mod written;

pub(crate) use formula::formula;
pub(super) use layout::Page;
pub(super) use notation::Level;
pub(crate) use program::print_program;
pub(super) use program::triple_of;
pub(crate) use term::{ascii, ascii_with, unicode};
