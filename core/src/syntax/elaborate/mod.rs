//! Turns a well-typed tree into terms and programs, in which every shorthand is spelled out.

mod arrays;
mod bounds;
mod choice;
mod lift;
mod loops;
mod ranged;
mod statement;
mod term;

pub(super) use bounds::OUT_OF_BOUNDS;

use super::Expression;
use super::built_in::BuiltIn;
use super::limits::WORK;
use super::problem::{Place, Positions, Problems, Reported};
use super::tree::{Expr, Triple};
use super::typing::{Typing, Variable};
use crate::budget::Budget;
use crate::prelude::*;
use crate::program::{Assertion, Label, Program};
use crate::term::{Name, Op, Sort, Term};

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
        None => Assertion::written(Term::truth(true), positions.span(Place::default())),
    };
    let nowhere = Place::at(triple.postcondition.place.start);
    elaborator.enter_body();
    let body = elaborator.whole(&triple.statements, nowhere).ok()?;
    let postcondition = elaborator.assertion(&triple.postcondition).ok()?;
    Some(Program {
        body: elaborator.with_ghosts(body, &precondition.term),
        precondition,
        postcondition,
        definitions,
        origins,
        numbers: typing.numbers,
        remainder: Op::Mod,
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
    if let Some(program) = typing.program {
        elaborator.changed = program.body.assigned().into_iter().collect();
    }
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
    functions: Map<u32, Name>,
    captures: Map<u32, Set<Variable>>,
    built_ins: Map<BuiltIn, Name>,
    /// The variables that are not simply free under their own name.
    slots: Map<Variable, Slot>,
    /// How many binders enclose the term in hand.
    binders: u32,
    /// For each name, what its locals are called, outermost first, and how many are in scope.
    locals: Map<Name, (Vec<Name>, usize)>,
    loops: usize,
    /// The loops around the statement in hand, and the labels that some jump goes to.
    enclosing: Vec<usize>,
    labels: Set<Label>,
    /// The variables that may differ from their start values, and those whose `old` is used.
    changed: Set<Name>,
    kept: Vec<Name>,
    /// The arrays in scope whose bounds every access must respect.
    bounded: Set<Name>,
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
            functions: Map::new(),
            captures: Map::new(),
            built_ins: Map::new(),
            slots: Map::new(),
            binders: 0,
            locals: Map::new(),
            loops: 0,
            enclosing: Vec::new(),
            labels: Set::new(),
            changed: Set::new(),
            kept: Vec::new(),
            bounded: Set::new(),
        }
    }

    /// The variable's own name, with its sort.
    fn sorted(&self, variable: &Variable) -> Name {
        variable.name().with_sort(self.typing.sort(variable))
    }

    fn spend(&mut self, steps: u64, place: Place) -> Built<()> {
        self.budget.spend(steps).map_err(|_| {
            let message = "This is too large once its definitions and chains are spelled out.";
            self.problems.error(place, message)
        })
    }
}

/// Hands out names that are spelt differently, whatever their sorts.
#[derive(Clone, Default)]
struct Names {
    taken: Set<Name>,
    /// How many variants of each name have been tried, so that none is tried twice.
    tried: Map<Name, usize>,
}

impl Names {
    /// The first of `x`, `x'`, `x''`, `x'3`, `x'4`, … that is free.
    fn claim(&mut self, wanted: &Name) -> Name {
        let tried = self.tried.entry(wanted.with_sort(Sort::Nat)).or_default();
        loop {
            let candidate = Name::new(&match *tried {
                0..=2 => format!("{wanted}{}", "'".repeat(*tried)),
                _ => format!("{wanted}'{tried}"),
            });
            *tried += 1;
            if self.taken.insert(candidate.clone()) {
                return candidate.with_sort(wanted.sort());
            }
        }
    }

    fn reserve(&mut self, name: &Name) {
        self.taken.insert(name.with_sort(Sort::Nat));
    }
}
