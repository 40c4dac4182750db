//! Proof obligations: implications that together establish a triple.
//!
//! They say what `precondition ⇒ WLP(body, postcondition)` says, but are found by running the
//! program forwards on symbols, so they need no quantifiers and stay in proportion to the program.

use super::symbolic::{Symbolic, Symbols};
use crate::prelude::*;
use crate::program::{Assertion, Loop, Program, Span, Statement, StatementKind};
use crate::term::{Substitution, Term};

/// Paths through a stretch of conditionals are kept apart up to this number, since each then
/// reads and proves more simply. Beyond it they are merged where they meet.
const MOST_PATHS: u64 = 8;

/// `hypotheses ⇒ goal`, for all values of its free variables.
#[derive(Clone, Debug)]
pub(crate) struct Obligation {
    pub source: Source,
    pub target: Target,
    /// The assertion or loop head at the target.
    pub span: Span,
    pub hypotheses: Vec<Term>,
    pub goal: Term,
    /// The goal over the program's variables, as it stands at the target.
    pub assertion: Term,
    /// The variables' values at the source and at the target; one that is absent has its start value.
    pub before: Substitution,
    pub after: Substitution,
}

/// Where the path of an obligation starts. Loops are given by index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Source {
    Start,
    Body(usize),
    Exit(usize),
}

/// Where the path of an obligation ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Target {
    Entry(usize),
    Preservation(usize),
    /// An assertion in the program, or its postcondition.
    Assertion,
}

/// The obligations of a program whose loops have these invariants, by index, in program order.
pub(crate) fn obligations(program: &Program, invariants: &[Term]) -> Vec<Obligation> {
    let mut walk = Walk {
        invariants,
        symbols: Symbols::default(),
        found: Vec::new(),
    };
    let mut start = Path {
        state: Symbolic::default(),
        source: Source::Start,
        before: Substitution::new(),
    };
    start.state.assume(&program.precondition.term);
    let mut paths = walk.statement(&program.body, vec![start], MOST_PATHS);
    walk.assertion(&program.postcondition, &mut paths);
    walk.found
}

#[derive(Clone)]
struct Path {
    state: Symbolic,
    source: Source,
    before: Substitution,
}

struct Walk<'a> {
    invariants: &'a [Term],
    symbols: Symbols,
    found: Vec<Obligation>,
}

impl Walk<'_> {
    /// The paths after the statement; there are at most `room` of them.
    fn statement(&mut self, statement: &Statement, mut paths: Vec<Path>, room: u64) -> Vec<Path> {
        match &statement.kind {
            StatementKind::Skip => {}
            StatementKind::Assign(name, term) => {
                for path in &mut paths {
                    path.state.assign(name, term, &mut self.symbols);
                }
            }
            StatementKind::Sequence(parts) => {
                // Splitting early would repeat all that follows, so it is all or nothing.
                let fits = path_count(statement).saturating_mul(paths.len() as u64) <= room;
                let last_loop = parts.iter().rposition(|part| !part.loops().is_empty());
                for (position, part) in parts.iter().enumerate() {
                    let may_split = fits && last_loop.is_none_or(|last| position >= last);
                    let room = if may_split { room } else { paths.len() as u64 };
                    paths = self.statement(part, paths, room);
                }
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                let apart = path_count(statement).saturating_mul(paths.len() as u64) <= room;
                let each = |path| self.conditional(condition, [then, otherwise], path, apart);
                return paths.into_iter().flat_map(each).collect();
            }
            StatementKind::Block { locals, body } => {
                for path in &mut paths {
                    for local in locals {
                        path.state.forget(local, &mut self.symbols);
                    }
                }
                paths = self.statement(body, paths, room);
                for path in &mut paths {
                    path.state.values.retain(|name, _| !locals.contains(name));
                }
            }
            StatementKind::While(each) => {
                return paths
                    .into_iter()
                    .map(|path| self.while_loop(each, path))
                    .collect();
            }
            StatementKind::Assert(assertion) => self.assertion(assertion, &mut paths),
        }
        paths
    }

    fn conditional(
        &mut self,
        condition: &Term,
        branches: [&Statement; 2],
        path: Path,
        apart: bool,
    ) -> Vec<Path> {
        let mut follow = |branch, condition: &Term| {
            let mut path = path.clone();
            path.state.assume(condition);
            self.statement(branch, vec![path], if apart { MOST_PATHS } else { 1 })
        };
        let mut then = follow(branches[0], condition);
        let mut otherwise = follow(branches[1], &condition.negated());
        if apart {
            then.append(&mut otherwise);
            return then;
        }
        assert!(
            then.len() == 1 && otherwise.len() == 1,
            "a branch without room was split"
        );
        let (condition, shared) = (path.state.read(condition), path.state.facts.len());
        let (then, otherwise) = (then.remove(0), otherwise.remove(0));
        let state = Symbolic::join(
            &condition,
            shared,
            then.state,
            otherwise.state,
            &mut self.symbols,
        );
        let (source, before) = if then.source == path.source {
            (otherwise.source, otherwise.before)
        } else {
            (then.source, then.before)
        };
        vec![Path {
            state,
            source,
            before,
        }]
    }

    fn while_loop(&mut self, each: &Loop, mut path: Path) -> Path {
        let invariant = &self.invariants[each.index];
        let span = each
            .invariant
            .as_ref()
            .map_or(each.head, |written| written.span);
        self.require(invariant, Target::Entry(each.index), span, &path);

        // From here on the path stands for any visit to the loop's head, not just the first.
        for variable in each.body.assigned() {
            path.state.forget(&variable, &mut self.symbols);
        }
        path.state.assume(invariant);
        path.before = path.state.values.clone();

        let mut inside = Path {
            source: Source::Body(each.index),
            ..path.clone()
        };
        inside.state.assume(&each.guard);
        for end in self.statement(&each.body, vec![inside], MOST_PATHS) {
            self.require(invariant, Target::Preservation(each.index), span, &end);
        }

        path.source = Source::Exit(each.index);
        path.state.assume(&each.guard.negated());
        path
    }

    fn assertion(&mut self, assertion: &Assertion, paths: &mut [Path]) {
        for path in paths {
            self.require(&assertion.term, Target::Assertion, assertion.span, path);
            path.state.assume(&assertion.term);
        }
    }

    fn require(&mut self, assertion: &Term, target: Target, span: Span, path: &Path) {
        self.found.push(Obligation {
            source: path.source,
            target,
            span,
            hypotheses: path.state.facts.clone(),
            goal: path.state.read(assertion),
            assertion: assertion.clone(),
            before: path.before.clone(),
            after: path.state.values.clone(),
        });
    }
}

/// The number of ways through a statement, with a loop counted as one.
fn path_count(statement: &Statement) -> u64 {
    match &statement.kind {
        StatementKind::Sequence(parts) => parts.iter().map(path_count).fold(1, u64::saturating_mul),
        StatementKind::If {
            then, otherwise, ..
        } => path_count(then).saturating_add(path_count(otherwise)),
        StatementKind::Block { body, .. } => path_count(body),
        _ => 1,
    }
}
