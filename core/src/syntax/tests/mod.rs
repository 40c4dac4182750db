//! Tests of the reader and the printers.

mod additions;
mod corpus;
mod dialects;
mod encodings;
mod generate;
mod limits;
mod meaning;
mod messages;
mod mutations;
mod printing;
mod properties;
mod spelling;

use super::print_program;
use super::testing::program;
use crate::prelude::*;

/// What a program means, as one line of the plain notation.
#[track_caller]
fn meaning(source: &str) -> String {
    let printed = print_program(&program(source));
    printed.split_whitespace().collect::<Vec<_>>().join(" ")
}
