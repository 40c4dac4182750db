//! Which numbers of a program are places in arrays, as opposed to data.

use super::formulas::reads;
use crate::methods::auto::facts::ProgramFacts;
use crate::methods::shapes::{as_comparison, atoms, tidy};
use crate::prelude::*;
use crate::program::StatementKind;
use crate::term::{Head, Name, Op, Term};

/// A longer expression is no boundary that a person would name.
const LARGEST_PLACE: u64 = 8;

pub(super) struct Indices {
    pub variables: Vec<Name>,
    /// The expressions that bound a range or a loop, or at which an array is read.
    pub places: Vec<Term>,
}

impl Indices {
    pub fn of(facts: &ProgramFacts, assertions: &[Term]) -> Indices {
        let mut places = Vec::new();
        for term in assertions.iter().chain(facts.terms.iter().copied()) {
            term.visit(|part| match part.view() {
                (Head::Select | Head::Store, [_, index, ..]) => places.push(index.clone()),
                (Head::Table(_), [length, _]) => places.push(length.clone()),
                (Head::Fold(..), [low, high, _]) => places.extend([low.clone(), high.clone()]),
                (Head::Op(Op::Lt | Op::Le | Op::Gt | Op::Ge), sides)
                    if part.has_loose_variables() && !reads(part) =>
                {
                    places.extend_from_slice(sides);
                }
                _ => {}
            });
        }
        for here in &facts.loops {
            for test in atoms(&here.guard).iter().filter(|test| !reads(test)) {
                if let Some((_, left, right)) = as_comparison(test) {
                    places.extend([left.clone(), right.clone()]);
                }
            }
        }
        places.retain(|place| place.sort().is_number() && !reads(place));
        let mut variables: Vec<Name> = places.iter().flat_map(Term::free_variables).collect();
        // What an index is computed from is an index, and so is a copy of one.
        for _ in 0..2 {
            facts.program.body.visit(&mut |statement| {
                if let StatementKind::Assign(name, value) = &statement.kind
                    && !reads(value)
                {
                    let sources = value.free_variables();
                    if variables.contains(name) {
                        variables.extend(sources);
                    } else if !value.mentions(name)
                        && matches!(&sources[..], [one] if variables.contains(one))
                    {
                        variables.push(name.clone());
                    }
                }
            });
        }
        variables.retain(|name| name.sort().is_number());
        places.retain(|place| !place.has_loose_variables() && place.size() <= LARGEST_PLACE);
        Indices {
            variables: distinct(variables),
            places: distinct(places.iter().map(tidy)),
        }
    }
}
