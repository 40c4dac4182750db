//! Shows that definitions terminate, with the prover to compare the measures of each call.

use super::guards::{Tables, guarded};
use super::limits::{STEPS_TO_ADMIT_ALL, STEPS_TO_ADMIT_GROUP, STEPS_TO_COMPARE};
use super::{Effort, Prover, size_of};
use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use crate::size_change::{Change, Graph, always_descends};
use crate::term::{Definition, Head, Name, Op, Sort, Term};

/// The most functions that are examined among those that recurse or call one that does.
const MOST_FUNCTIONS: usize = 256;
/// The most measures of one function beyond its parameters.
const MOST_MEASURES: usize = 14;

/// A recursive call, with what is known where it is made. Functions are places in their group.
struct Call {
    caller: usize,
    callee: usize,
    arguments: Vec<Term>,
    guards: Vec<Term>,
}

/// Takes the definitions that terminate off the prover's untrusted list, callees first. Until then
/// the prover treats a function as one about which nothing is known.
pub(super) fn admit_definitions(prover: &mut Prover) {
    admit_without_recursion(prover);
    let definitions = prover.definitions.clone();
    let remaining = definitions
        .iter()
        .filter(|found| !prover.trusts(&found.name));
    let remaining: Vec<&Definition> = remaining.take(MOST_FUNCTIONS).collect();
    let reach: Map<&Name, Set<Name>> = (remaining.iter())
        .map(|found| (&found.name, definitions.reachable_from(&found.body)))
        .collect();
    let budget = Budget::new(STEPS_TO_ADMIT_ALL);
    // Functions call one another exactly when they reach the same set, counting themselves.
    let mut groups: Map<(usize, Set<&Name>), Vec<&Definition>> = Map::new();
    for definition in remaining {
        let name = &definition.name;
        let closure: Set<&Name> = reach[name].iter().chain([name]).collect();
        groups
            .entry((closure.len(), closure))
            .or_default()
            .push(definition);
        if reach[name].contains(name) {
            prover.recursive.insert(name.clone());
        }
    }
    for ((_, closure), group) in groups {
        let is_member = |name: &Name| group.iter().any(|member| member.name == *name);
        let rests_on_trusted = closure
            .iter()
            .all(|name| is_member(name) || prover.trusts(name));
        if rests_on_trusted
            && terminates(prover, &group, &budget.share(STEPS_TO_ADMIT_GROUP)) == Ok(true)
        {
            group
                .iter()
                .for_each(|member| _ = prover.untrusted.remove(&member.name));
        }
    }
}

/// Admits, in linear time, the functions from which no recursion can be reached.
fn admit_without_recursion(prover: &mut Prover) {
    let mut callers: Map<&Name, Vec<&Name>> = Map::new();
    let mut waiting = Map::new();
    for definition in prover.definitions.iter() {
        let mut calls = 0u32;
        definition.body.visit(|part| {
            if let Head::Call(callee) = part.head() {
                callers.entry(callee).or_default().push(&definition.name);
                calls += 1;
            }
        });
        waiting.insert(&definition.name, calls);
    }
    let leaves = waiting.iter().filter(|(_, calls)| **calls == 0);
    let mut ready: Vec<&Name> = leaves.map(|(name, _)| *name).collect();
    while let Some(name) = ready.pop() {
        prover.untrusted.remove(name);
        for caller in callers.remove(name).unwrap_or_default() {
            let calls = waiting.entry(caller).or_insert(1);
            *calls -= 1;
            ready.extend((*calls == 0).then_some(caller));
        }
    }
}

fn terminates(prover: &Prover, group: &[&Definition], budget: &Budget) -> Result<bool, Exhausted> {
    let mut calls = Vec::new();
    for caller in 0..group.len() {
        calls.extend(recursive_calls(group, caller, budget)?);
    }
    let mut measures: Vec<Vec<Term>> = (group.iter())
        .map(|member| member.parameters.iter().map(measure_of).collect())
        .collect();
    for is_last_try in [false, true] {
        if is_last_try {
            for (place, own) in measures.iter_mut().enumerate() {
                own.extend(further_measures(group, place, &calls));
            }
        }
        let graphs = calls
            .iter()
            .map(|call| graph(prover, group, call, &measures, budget));
        if always_descends(&graphs.collect(), &|_| true, budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn recursive_calls(
    group: &[&Definition],
    caller: usize,
    budget: &Budget,
) -> Result<Vec<Call>, Exhausted> {
    let is_call = |part: &Term| member_called(group, part).is_some();
    let found = guarded(group[caller], &is_call, Tables::Everywhere, budget)?.into_iter();
    let call = |(term, guards): (Term, Vec<Term>)| {
        Some(Call {
            caller,
            callee: member_called(group, &term)?,
            arguments: term.args().to_vec(),
            guards,
        })
    };
    Ok(found.filter_map(call).collect())
}

fn member_called(group: &[&Definition], term: &Term) -> Option<usize> {
    let Head::Call(name) = term.head() else {
        return None;
    };
    group.iter().position(|member| member.name == *name)
}

/// A natural that falls when the parameter does.
fn measure_of(parameter: &Name) -> Term {
    match parameter.sort() {
        Sort::Nat | Sort::Bool | Sort::Function => Term::var(parameter),
        Sort::Int => Term::binary(Op::Monus, Term::var(parameter), Term::zero()),
        Sort::Array(_) => Term::length(Term::var(parameter)),
    }
}

/// The sum of the parameters, the distances that the guards suggest, the sizes of integers, and
/// sums of two parameters.
fn further_measures(group: &[&Definition], place: usize, calls: &[Call]) -> Vec<Term> {
    let parameters = &group[place].parameters;
    let mut measures = Vec::from_iter(Term::chain(Op::Add, parameters.iter().map(measure_of)));
    for guard in calls.iter().flat_map(|call| &call.guards) {
        guard.visit(|part| {
            if let Some((op, left, right)) = part.as_binary()
                && op.is_relation()
                && !part.has_loose_variables()
                && (part.free_variables().iter()).all(|name| parameters.contains(name))
                && !part.contains(|inner| member_called(group, inner).is_some())
            {
                for (high, low) in [(left, right), (right, left)] {
                    measures.push(Term::binary(
                        Op::Monus,
                        Term::succ(high.clone()),
                        low.clone(),
                    ));
                }
            }
        });
    }
    let integers = parameters.iter().filter(|name| name.sort() == Sort::Int);
    measures.extend(integers.map(size_of));
    for (position, first) in parameters.iter().enumerate() {
        let sum = |second| Term::binary(Op::Add, measure_of(second), measure_of(first));
        measures.extend(parameters[..position].iter().map(sum));
    }
    let mut measures = distinct(measures);
    measures.retain(|measure| parameters.iter().all(|name| measure_of(name) != *measure));
    measures.truncate(MOST_MEASURES);
    measures
}

fn graph(
    prover: &Prover,
    group: &[&Definition],
    call: &Call,
    measures: &[Vec<Term>],
    budget: &Budget,
) -> Graph {
    let parameters = group[call.callee].parameters.iter().cloned();
    let passed = parameters.zip(call.arguments.iter().cloned()).collect();
    let mut arcs = Map::new();
    for (to, measure) in measures[call.callee].iter().enumerate() {
        let after = measure.substitute(&passed);
        for (from, before) in measures[call.caller].iter().enumerate() {
            let holds = |op| {
                let goal = Term::binary(op, after.clone(), before.clone());
                let share = budget.share(STEPS_TO_COMPARE);
                prover
                    .attempt(&call.guards, &goal, Effort::Algebra, &share)
                    .is_ok_and(|answer| answer.is_valid())
            };
            // To save time, a parameter is compared only with an argument that may derive from it.
            let own = &group[call.caller].parameters;
            let are_comparable = match (own.get(from), group[call.callee].parameters.get(to)) {
                (Some(name), Some(_)) => {
                    let sources = after.free_variables();
                    from == to
                        || sources
                            .iter()
                            .any(|source| source == name || !own.contains(source))
                }
                (None, None) => from == to || call.caller != call.callee,
                _ => false,
            };
            if after == *before {
                arcs.insert((from, to), Change::Weak);
            } else if are_comparable && holds(Op::Lt) {
                arcs.insert((from, to), Change::Strict);
            } else if are_comparable && holds(Op::Le) {
                arcs.insert((from, to), Change::Weak);
            }
        }
    }
    Graph {
        caller: group[call.caller].name.clone(),
        callee: group[call.callee].name.clone(),
        arcs,
    }
}
