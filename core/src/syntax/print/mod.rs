//! Terms and programs as text, and terms as trees for display.

mod formula;
mod notation;
mod term;

pub(crate) use formula::formula;
pub(crate) use term::{ascii, ascii_with, unicode};
