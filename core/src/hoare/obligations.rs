//! Proof obligations: implications that together establish a triple.
//!
//! They say what `precondition ⇒ WLP(body, postcondition)` says, but are found by running the
//! program forwards on symbols, so they need no quantifiers and stay in proportion to the program.

use super::carried;
use super::forward::{self, Flow, Forward, MOST_PATHS};
use super::symbolic::{Symbolic, Symbols};
use crate::prelude::*;
use crate::program::{Assertion, Loop, Program, Role, Span};
use crate::term::{Substitution, Term};
use core::convert::Infallible;

/// `hypotheses ⇒ goal`, for all values of its free variables.
#[derive(Clone, Debug)]
pub(crate) struct Obligation {
    pub source: Source,
    pub target: Target,
    /// The assertion or loop head at the target.
    pub span: Span,
    pub role: Role,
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
        mark: Mark {
            source: Source::Start,
            before: Substitution::new(),
        },
    };
    start.state.assume(&program.precondition.term);
    let Ok(flow) = walk.statement(&program.body, vec![start], MOST_PATHS);
    assert!(flow.leaving.is_empty(), "a jump has no label to go to");
    for mut path in flow.onward {
        let Ok(()) = walk.assertion(&program.postcondition, &mut path);
    }
    walk.found
}

type Path = forward::Path<Mark>;

/// The last loop head on a path, and the values there.
#[derive(Clone)]
struct Mark {
    source: Source,
    before: Substitution,
}

struct Walk<'a> {
    invariants: &'a [Term],
    symbols: Symbols,
    found: Vec<Obligation>,
}

impl Forward for Walk<'_> {
    type Mark = Mark;
    type Error = Infallible;

    fn symbols(&mut self) -> &mut Symbols {
        &mut self.symbols
    }

    fn joined(before: &Mark, first: Mark, second: Mark) -> Mark {
        if first.source == before.source {
            second
        } else {
            first
        }
    }

    fn assertion(&mut self, assertion: &Assertion, path: &mut Path) -> Result<(), Infallible> {
        self.require(assertion, Target::Assertion, path);
        path.state.assume(&assertion.term);
        Ok(())
    }

    fn while_loop(&mut self, each: &Loop, mut path: Path) -> Result<Flow<Mark>, Infallible> {
        let span = each
            .invariant
            .as_ref()
            .map_or(each.head, |written| written.span);
        let invariant = Assertion::written(self.invariants[each.index].clone(), span);
        // What is given is checked like the invariant, so a reader's mistake in it proves nothing.
        let given = (!each.given.is_empty()).then(|| Assertion {
            term: Term::conjunction(each.given.iter().cloned()),
            span: each.head,
            role: Role::Given,
        });
        let kept = Vec::from_iter(given.into_iter().chain([invariant]));
        for assertion in &kept {
            self.require(assertion, Target::Entry(each.index), &path);
        }

        // From here on the path stands for any visit to the loop's head, not just the first.
        for variable in carried(each) {
            let before = path.state.read(&Term::var(&variable));
            let symbol = path.state.forget(&variable, &mut self.symbols);
            if each.body.only_stores_into(&variable) {
                let length = Term::length(Term::var(&symbol));
                path.state.facts.push(length.equals(&Term::length(before)));
            }
        }
        for assertion in &kept {
            path.state.assume(&assertion.term);
        }
        path.mark.before = path.state.values.clone();

        let mut inside = path.clone();
        inside.mark.source = Source::Body(each.index);
        inside.state.assume(&each.guard);
        let body = self.statement(&each.body, vec![inside], MOST_PATHS)?;
        for end in &body.onward {
            for assertion in &kept {
                self.require(assertion, Target::Preservation(each.index), end);
            }
        }

        path.mark.source = Source::Exit(each.index);
        path.state.assume(&each.guard.negated());
        Ok(Flow {
            onward: vec![path],
            leaving: body.leaving,
        })
    }
}

impl Walk<'_> {
    fn require(&mut self, assertion: &Assertion, target: Target, path: &Path) {
        self.found.push(Obligation {
            source: path.mark.source,
            target,
            span: assertion.span,
            role: assertion.role.clone(),
            hypotheses: path.state.facts.clone(),
            goal: path.state.read(&assertion.term),
            assertion: assertion.term.clone(),
            before: path.mark.before.clone(),
            after: path.state.values.clone(),
        });
    }
}
