//! Short ways for tests to write terms and programs. They panic on text that does not read.

use super::{Expression, Reading, read_expression, read_program};
use crate::program::Program;
use crate::term::Term;

#[track_caller]
pub(crate) fn term(source: &str) -> Term {
    expression(source).term
}

#[track_caller]
pub(crate) fn expression(source: &str) -> Expression {
    value(read_expression(source), source)
}

#[track_caller]
pub(crate) fn program(source: &str) -> Program {
    value(read_program(source), source)
}

#[track_caller]
pub(super) fn value<T>(reading: Reading<T>, source: &str) -> T {
    match reading.value {
        Some(value) => value,
        None => panic!("cannot read\n{source}\n{:#?}", reading.diagnostics),
    }
}
