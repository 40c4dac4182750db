//! What the user asserts and assumes, in the forms that suggest invariants.

use super::formulas::{Quantified, implication, reads};
use crate::methods::auto::facts::{LoopFacts, ProgramFacts};
use crate::methods::shapes::tidy;
use crate::prelude::*;
use crate::program::{Role, StatementKind};
use crate::term::{Definitions, Head, Name, Op, Term};

const MOST_ASSERTIONS: usize = 24;
const LARGEST_ASSERTION: u64 = 160;
const DEEPEST_UNFOLDING: u32 = 3;

/// Their conjuncts: as they read at the loop's head, as they are written, and written out.
pub(super) fn assertions(facts: &ProgramFacts, here: &LoopFacts, bound: &[Name]) -> Vec<Term> {
    let (program, mut written) = (facts.program, Vec::new());
    for clause in facts
        .clauses
        .iter()
        .filter(|it| it.obligation.role == Role::Written)
    {
        let demands = clause
            .required
            .iter()
            .filter_map(|goal| here.weakest(clause, goal));
        written.extend(
            demands
                .map(|(_, goal)| goal)
                .filter(|goal| clause.target_loop().is_none() && reads(goal)),
        );
    }
    written.push(program.postcondition.term.clone());
    program.body.visit(&mut |statement| match &statement.kind {
        StatementKind::Assert(it) if it.role == Role::Written => written.push(it.term.clone()),
        StatementKind::Assume(it) if reads(&it.term) => written.push(it.term.clone()),
        _ => {}
    });
    written.extend(program.written());
    written.push(program.precondition.term.clone());
    let mut found = Vec::from_iter(written.iter().flat_map(Term::conjuncts));
    for assertion in distinct(found.clone()) {
        for part in unfolded(&assertion, &program.definitions, DEEPEST_UNFOLDING).conjuncts() {
            found.extend(by_position(&part, bound));
            found.push(part);
        }
    }
    found.retain(|it| it.size() <= LARGEST_ASSERTION);
    found = distinct(found);
    found.arrange_by(|it| !reads(it));
    found.truncate(MOST_ASSERTIONS);
    found
}

/// What is said of every value in an array, said of the entry at every index. Only that can be evaluated.
fn by_position(formula: &Term, bound: &[Name]) -> Vec<Term> {
    let (Head::All(_), [body]) = formula.view() else {
        return Vec::new();
    };
    let value = Term::var(&bound[2]);
    let body = body.open(&value);
    let directions = match body.as_binary() {
        Some((Op::Implies, premise, conclusion)) => vec![(premise, conclusion)],
        Some((Op::Iff, left, right)) => vec![(left, right), (right, left)],
        _ => Vec::new(),
    };
    let reworded = |(premise, conclusion): (&Term, &Term)| {
        let premises = premise.conjuncts();
        premises.iter().find_map(|membership| {
            let mut opened =
                Quantified::open(membership, &bound[..1]).filter(|it| !it.is_universal)?;
            let mut others = opened.body.conjuncts();
            let place = others
                .iter()
                .position(|it| *it.head() == Head::Op(Op::Eq) && it.args().contains(&value))?;
            let entry = others
                .remove(place)
                .args()
                .iter()
                .find(|side| **side != value)?
                .clone();
            others.extend(premises.iter().filter(|it| *it != membership).cloned());
            opened.body = implication(others, conclusion.clone()).assign(&bound[2], &entry);
            opened.is_universal = true;
            Some(opened.close())
        })
    };
    directions.into_iter().filter_map(reworded).collect()
}

/// The formula with the predicates that do not recurse written out, and slices read through.
fn unfolded(formula: &Term, definitions: &Definitions, depth: u32) -> Term {
    if formula.size() > 200 {
        return formula.clone();
    }
    let term = formula.map_args(|part| unfolded(part, definitions, depth));
    match term.view() {
        (Head::Call(name), args)
            if let Some(definition) = definitions.get(name)
                && depth > 0
                && definition.is_predicate
                && definition.body.has_arrays()
                && !definitions.reachable_from(&definition.body).contains(name) =>
        {
            unfolded(&definition.unfold(args), definitions, depth - 1)
        }
        (Head::Select, [array, index]) if let (Head::Table(_), [_, body]) = array.view() => {
            tidy(&body.open(index))
        }
        (Head::Length, [array]) if let (Head::Table(_), [length, _]) = array.view() => tidy(length),
        _ => term,
    }
}
