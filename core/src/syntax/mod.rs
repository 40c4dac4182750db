//! Reading, typing and printing.

mod print;

pub(crate) use crate::program::Type;
pub(crate) use print::{ascii, ascii_with, formula, unicode};
