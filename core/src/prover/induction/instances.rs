//! Which instances of a statement are worth trying as induction hypotheses.

use super::schemes::Case;
use super::sequent::calls;
use crate::distiller::one_less;
use crate::generalisation::instance;
use crate::prelude::*;
use crate::term::{Definitions, Head, Substitution, Term};

const MOST_INSTANCES: usize = 8;
/// Calls are matched pair by pair, so only so many of a statement's are looked at.
pub(super) const MOST_CALLS: usize = 16;
/// The most successors that are taken off both sides of a match.
const MOST_SUCCESSORS: u8 = 12;

/// The instances of the statement that speak of the calls in one of its cases. This is how an
/// accumulator takes its new value in the hypothesis.
pub(super) fn instances(
    statement: &Term,
    case: &Case,
    unfolded: &Term,
    definitions: &Definitions,
) -> Vec<Substitution> {
    let (mut present, mut patterns) = (calls(unfolded), calls(statement));
    patterns.truncate(MOST_CALLS);
    // A call that differs from another only in an accumulator takes the same branch, though
    // nothing has unfolded it.
    for pattern in patterns.iter().filter(|_| !case.conditions.is_empty()) {
        let differs_once = |other: &Term| {
            let pairs = other.args().iter().zip(pattern.args());
            other.head() == pattern.head()
                && other.args().len() > 1
                && pairs.filter(|(a, b)| a != b).count() == 1
        };
        if let Head::Call(name) = pattern.head()
            && let Some(definition) = definitions.get(name)
            && present.contains(pattern)
            && patterns.iter().any(differs_once)
            && pattern.args().iter().any(|arg| arg.as_num().is_some())
        {
            present.extend(calls(&definition.unfold(pattern.args())));
        }
    }
    present.truncate(2 * MOST_CALLS);
    let mut matches = Vec::new();
    for pattern in patterns {
        let alike = present.iter().filter(|call| call.head() == pattern.head());
        matches.extend(
            alike
                .map(|call| resemblance(&pattern, call))
                .filter(|it| !it.is_empty()),
        );
    }
    matches.truncate(2 * MOST_CALLS);
    let mut instances = in_step(statement, case, definitions);
    for first in &matches {
        let mut joint = first.clone();
        for other in &matches {
            if other
                .iter()
                .all(|(name, value)| joint.get(name).is_none_or(|known| known == value))
            {
                joint.extend(other.clone());
            }
        }
        instances.extend([joint, first.clone()]);
    }
    let mut distinct = Vec::new();
    for mut theta in case.instances.iter().cloned().chain(instances) {
        for (name, value) in case
            .theta
            .iter()
            .filter(|(_, value)| value.as_num().is_some())
        {
            theta.entry(name.clone()).or_insert_with(|| value.clone());
        }
        theta.retain(|name, value| value.as_var() != Some(name));
        if !distinct.contains(&theta) && distinct.len() < MOST_INSTANCES {
            distinct.push(theta);
        }
    }
    distinct
}

/// The instances in which calls of one function on different variables all recurse at once, as
/// `log (m / 2)` and `log (n / 2)` do.
fn in_step(statement: &Term, case: &Case, definitions: &Definitions) -> Vec<Substitution> {
    let mut patterns = calls(statement);
    patterns.retain(|call| call.args().iter().all(|arg| arg.as_var().is_some()));
    let recursion = |pattern: &Term, place: usize| {
        let Head::Call(name) = pattern.head() else {
            return None;
        };
        let body = definitions
            .get(name)?
            .unfold(pattern.substitute(&case.theta).args());
        let call = calls(&body)
            .into_iter()
            .filter(|call| call.head() == pattern.head())
            .nth(place)?;
        Some(resemblance(pattern, &call))
    };
    let [first, second] = patterns.as_slice() else {
        return Vec::new();
    };
    if first.head() != second.head() || first.args().iter().any(|arg| second.args().contains(arg)) {
        return Vec::new();
    }
    let joint = |place| {
        Some(
            recursion(first, place)?
                .into_iter()
                .chain(recursion(second, place)?)
                .collect(),
        )
    };
    (0..2).filter_map(joint).collect()
}

/// The values for the pattern's variables that make as many arguments alike as possible.
fn resemblance(pattern: &Term, call: &Term) -> Substitution {
    let mut theta = Substitution::new();
    for (wanted, given) in pattern.args().iter().zip(call.args()) {
        let (mut wanted, mut given) = (wanted.clone(), given.clone());
        for _ in 0..MOST_SUCCESSORS {
            let Some(lesser) = one_less(&wanted).zip(one_less(&given)) else {
                break;
            };
            (wanted, given) = lesser;
        }
        for (name, value) in instance(&wanted, &given, &|_| true).unwrap_or_default() {
            theta.entry(name).or_insert(value);
        }
    }
    theta
}
