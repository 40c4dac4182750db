//! Tokens to a tree.
//!
//! A program is parsed in three passes, because `WHILE b DO` does not say whether one statement
//! follows or many and an `od`: [`clause`] cuts it into a flat list, [`closers`] finds what each
//! closing word closes, and [`nest`] builds the tree.

mod application;
mod arrays;
mod assignment;
mod binding;
mod braces;
mod clause;
mod closers;
mod cursor;
mod declaration;
mod expression;
mod guarded;
mod head;
mod jumps;
mod nest;
mod ranged;
mod recovery;
mod specification;
mod survey;

use super::problem::{Problems, Reported};
use super::scan::{Scan, Token};
use super::token::Kind;
use super::tree::{Expr, Triple};
use crate::prelude::*;
use survey::Survey;
pub(super) use survey::{heading, is_pseudocode};

/// Which words have a meaning of their own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Vocabulary {
    /// The keywords alone.
    Own,
    /// Also the built-in functions, and the words of other notations.
    Borrowed,
    /// Also the words that the first release did not know, such as `break` and `old`.
    Extended,
}

/// Parses a program. Where only its expressions have errors, there is still a tree.
pub(super) fn triple(
    scan: &Scan,
    vocabulary: Vocabulary,
    problems: &mut Problems,
) -> Option<Triple<Expr>> {
    let clauses = Parser::new(scan, vocabulary, problems).clauses().ok()?;
    let closers = closers::pair(&clauses.list, scan.source, problems).ok()?;
    let triple = nest::triple(clauses, closers, scan, vocabulary, problems).ok()?;
    let heading = heading(scan);
    Some(Triple { heading, ..triple })
}

/// Parses `E [WHERE defs]`, which may stand in braces.
pub(super) fn expression(
    scan: &Scan,
    vocabulary: Vocabulary,
    problems: &mut Problems,
) -> Option<Expr> {
    let mut parser = Parser::new(scan, vocabulary, problems);
    let body = if parser.is(Kind::LeftBrace) {
        parser.assertion().ok()?.claim
    } else {
        parser.expression().ok()?
    };
    let expr = parser.with_equations(body).ok()?;
    parser.expect(Kind::EndOfText, "an operator").ok()?;
    Some(expr)
}

type Parsed<T> = Result<T, Reported>;

struct Parser<'a> {
    scan: &'a Scan<'a>,
    tokens: &'a [Token],
    at: usize,
    vocabulary: Vocabulary,
    problems: &'a mut Problems,
    context: Context,
    /// The parentheses and the operators that are open around the cursor.
    parentheses: usize,
    depth: usize,
    survey: Survey,
    groups: Map<usize, braces::Group>,
}

/// What may follow the expression in hand. That decides whether a name is its next argument.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    /// Only a closing bracket or keyword.
    Enclosed,
    /// An `invariant` clause, then `DO`.
    Guard,
    /// The next statement.
    Statement,
    /// The rest of the head of a `for` loop, then its body.
    Range,
    /// The next equation.
    Equation,
}

impl<'a> Parser<'a> {
    fn new(scan: &'a Scan<'a>, vocabulary: Vocabulary, problems: &'a mut Problems) -> Self {
        let survey = Survey::of(scan, vocabulary);
        let at = match heading(scan) {
            Some(_) => 1 + usize::from(scan.tokens[1].kind == Kind::Semicolon),
            None => 0,
        };
        Parser {
            scan,
            tokens: &scan.tokens,
            at,
            vocabulary,
            problems,
            context: Context::Enclosed,
            parentheses: 0,
            depth: 0,
            groups: braces::groups(&scan.tokens, survey.uses_becomes),
            survey,
        }
    }

    fn within<T>(&mut self, context: Context, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = core::mem::replace(&mut self.context, context);
        let parsed = parse(self);
        self.context = outer;
        parsed
    }
}
