//! Turns a well-typed tree into terms and programs, in which every shorthand is spelled out.

mod lift;
mod statement;
mod term;

use super::Expression;
use super::built_in::BuiltIn;
use super::limits::WORK;
use super::problem::{Place, Positions, Problems, Reported};
use super::tree::{Expr, Triple};
use super::typing::{Typing, Variable};
use crate::budget::Budget;
use crate::prelude::*;
use crate::program::{Assertion, Program};
use crate::term::{Name, Term};

pub(super) fn program(
    triple: &Triple<Expr>,
    typing: &Typing,
    positions: &Positions,
    problems: &mut Problems,
) -> Option<Program> {
    let mut elaborator = Elaborator::new(typing, positions, problems);
    let (definitions, origins) = elaborator.lift().ok()?;
    let precondition = match &triple.precondition {
        Some(written) => elaborator.assertion(written).ok()?,
        None => Assertion {
            term: Term::truth(true),
            span: positions.span(Place::default()),
        },
    };
    let nowhere = Place::at(triple.postcondition.place.start);
    Some(Program {
        precondition,
        body: elaborator.sequence(&triple.statements, nowhere).ok()?,
        postcondition: elaborator.assertion(&triple.postcondition).ok()?,
        definitions,
        origins,
    })
}

pub(super) fn expression(
    expr: &Expr,
    typing: &Typing,
    positions: &Positions,
    problems: &mut Problems,
) -> Option<Expression> {
    let mut elaborator = Elaborator::new(typing, positions, problems);
    let (definitions, origins) = elaborator.lift().ok()?;
    Some(Expression {
        term: elaborator.term(expr).ok()?,
        definitions,
        origins,
        #[cfg(test)]
        kind: typing.kind.clone()?,
        span: positions.span(expr.place),
    })
}

type Built<T> = Result<T, Reported>;

struct Elaborator<'a> {
    typing: &'a Typing<'a>,
    positions: &'a Positions,
    problems: &'a mut Problems,
    budget: Budget<'static>,
    names: Names,
    /// What each function is called, and the variables that it takes before its own parameters.
    functions: BTreeMap<u32, Name>,
    captures: BTreeMap<u32, BTreeSet<Variable>>,
    built_ins: BTreeMap<BuiltIn, Name>,
    /// The variables that are not simply free under their own name.
    slots: BTreeMap<Variable, Slot>,
    /// How many binders enclose the term in hand.
    binders: u32,
    /// For each name, what its locals are called, outermost first, and how many are in scope.
    locals: BTreeMap<Name, (Vec<Name>, usize)>,
    loops: usize,
}

enum Slot {
    Named(Name),
    /// Bound by the binder that this many others enclose.
    Bound(u32),
}

impl<'a> Elaborator<'a> {
    fn new(typing: &'a Typing<'a>, positions: &'a Positions, problems: &'a mut Problems) -> Self {
        Elaborator {
            typing,
            positions,
            problems,
            budget: Budget::new(WORK),
            names: Names::default(),
            functions: BTreeMap::new(),
            captures: BTreeMap::new(),
            built_ins: BTreeMap::new(),
            slots: BTreeMap::new(),
            binders: 0,
            locals: BTreeMap::new(),
            loops: 0,
        }
    }

    fn spend(&mut self, steps: u64, place: Place) -> Built<()> {
        self.budget.spend(steps).map_err(|_| {
            let message = "This is too large once its definitions and chains are spelled out.";
            self.problems.error(place, message)
        })
    }
}

/// Hands out names that differ from each other.
#[derive(Clone, Default)]
struct Names {
    taken: BTreeSet<Name>,
    /// How many variants of each name have been tried, so that none is tried twice.
    tried: BTreeMap<Name, usize>,
}

impl Names {
    /// The first of `x`, `x'`, `x''`, `x'3`, `x'4`, … that is free.
    fn claim(&mut self, wanted: &Name) -> Name {
        let tried = self.tried.entry(wanted.clone()).or_default();
        loop {
            let candidate = Name::new(&match *tried {
                0..=2 => format!("{wanted}{}", "'".repeat(*tried)),
                _ => format!("{wanted}'{tried}"),
            });
            *tried += 1;
            if self.taken.insert(candidate.clone()) {
                return candidate;
            }
        }
    }
}
