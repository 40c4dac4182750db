//! Obligations as they would be set in an exercise, for worked proofs.

use super::claims::readable;
use crate::hoare::{Obligation, Source, Target, variable_of};
use crate::prelude::*;
use crate::program::{Program, Role};
use crate::report::{ON_THE_PATH, Posed, Problem};
use crate::term::{Name, Substitution, Term};

const MOST_PROBLEMS: usize = 48;
const MOST_FACTS: usize = 48;

/// The invariants, by loop index, serve to say where each hypothesis comes from.
pub(crate) fn posed(program: &Program, invariants: &[Term], obligations: &[&Obligation]) -> Posed {
    let mut obligations = obligations.to_vec();
    obligations.retain(|it| !it.goal.conjuncts().is_empty());
    obligations.arrange_by(|it| it.role != Role::Written);
    let problems = obligations.iter().take(MOST_PROBLEMS);
    Posed {
        definitions: program.definitions.clone(),
        problems: distinct_problems(problems.map(|it| problem(program, invariants, it))),
        omitted: obligations.len().saturating_sub(MOST_PROBLEMS),
    }
}

fn distinct_problems(problems: impl Iterator<Item = Problem>) -> Vec<Problem> {
    let mut kept = Vec::new();
    for problem in problems {
        if !kept.contains(&problem) {
            kept.push(problem);
        }
    }
    kept
}

fn problem(program: &Program, invariants: &[Term], obligation: &Obligation) -> Problem {
    // A variant's goal speaks of two states, so it is set with the values already put in.
    let is_plain = obligation.assertion.substitute(&obligation.after) == obligation.goal;
    let variables = obligation.assertion.free_variables();
    let first = obligation.hypotheses.len().saturating_sub(MOST_FACTS);
    let facts = &obligation.hypotheses[first..];
    let mut terms = vec![obligation.goal.clone()];
    terms.extend((variables.iter()).map(|it| Term::var(it).substitute(&obligation.after)));
    terms.extend(facts.iter().rev().cloned());
    let mut present = obligation.before.clone();
    // An earlier value that another variable still holds, such as `old(a)`, goes by that name.
    for (holder, value) in obligation.before.iter() {
        let is_earlier = |symbol: &&Name| {
            let own = present.get(&variable_of(symbol));
            own.is_some_and(|own| own.as_var() != Some(symbol))
        };
        if let Some(symbol) = value.as_var().filter(is_earlier)
            && symbol.sort() == holder.sort()
            && terms.iter().all(|it| !it.mentions(holder))
        {
            terms
                .iter_mut()
                .for_each(|it| *it = it.assign(symbol, &Term::var(holder)));
            present.remove(holder);
        }
    }
    let mut named = readable(program, &terms, &present).into_iter();
    let goal = named.next().expect("the goal comes first");
    let mut values = Substitution::from_iter(variables.into_iter().zip(named.by_ref()));
    values.retain(|name, value| is_plain && value.as_var() != Some(name));
    let origins = origins(program, invariants, obligation, facts);
    let facts = Vec::from_iter(named.rev().zip(origins));
    let is_test = |(fact, (_, origin)): &(&Term, &(Term, &str))| {
        *origin == ON_THE_PATH && !fact.contains(|it| it.head().binder(0).is_some())
    };
    let tests = obligation.hypotheses[first..]
        .iter()
        .zip(&facts)
        .filter(is_test);
    Problem {
        purpose: purpose(program, obligation, is_plain),
        is_demanded: obligation.role != Role::Written,
        conditions: tests.map(|(_, (fact, _))| fact.clone()).collect(),
        facts,
        assertion: if is_plain {
            obligation.assertion.clone()
        } else {
            goal
        },
        values,
    }
}

fn purpose(program: &Program, obligation: &Obligation, is_plain: bool) -> String {
    let line = obligation.span.line;
    match (&obligation.role, obligation.target) {
        _ if !is_plain => "The variant".into(),
        (Role::Demanded(fault) | Role::Modelled(fault), _) => {
            format!("No run {fault} on line {line}")
        }
        (_, Target::Entry(index) | Target::Preservation(index)) => match &program.loops()[..] {
            [_] => "The invariant".into(),
            loops => format!(
                "The invariant of the loop on line {}",
                loops[index].head.line
            ),
        },
        _ if obligation.span == program.postcondition.span => "The postcondition".into(),
        _ => format!("The assertion on line {line}"),
    }
}

fn origins(
    program: &Program,
    invariants: &[Term],
    obligation: &Obligation,
    facts: &[Term],
) -> Vec<&'static str> {
    let mut known = vec![(program.precondition.term.clone(), "precondition")];
    if let Source::Body(index) | Source::Exit(index) = obligation.source {
        let each = program.loops()[index];
        let at_head = |term: &Term| term.substitute(&obligation.before);
        known.extend(
            each.given
                .iter()
                .map(|it| (at_head(it), "range of the loop")),
        );
        known.push((at_head(&invariants[index]), "invariant"));
        known.push((at_head(&each.guard), "guard"));
        known.push((at_head(&each.guard.negated()), "the guard is false"));
    }
    let mut is_past_head = obligation.source == Source::Start;
    let origin = |fact: &Term| {
        let place = known.iter().rposition(|it| it.0.conjuncts().contains(fact));
        is_past_head |= place.is_some_and(|place| place > 0);
        match place {
            Some(place) => known[place].1,
            None if is_past_head => ON_THE_PATH,
            None => "known before",
        }
    };
    facts.iter().map(origin).collect()
}
