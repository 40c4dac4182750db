//! Guesses the instances of a quantifier. Every instance is true, so nothing here is trusted.

use crate::arithmetic::{Monomial, Polynomial};
use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use crate::term::{Head, Name, Numbers, Op, Sort, Substitution, Term};

/// The most instances of one quantifier in one round.
const MOST_PER_ROUND: usize = 16;
/// Bodies with more nodes than this, when written out, get no instances.
const LARGEST_SIZE: u64 = 2_000;

/// What the query offers to choose from.
pub(super) struct Context<'a> {
    pub applications: &'a [Term],
    pub witnesses: &'a [Name],
    /// The query's variables.
    pub others: Vec<Name>,
    /// From 1. Later rounds guess more freely.
    pub round: u32,
    /// Whether the quantifier is an `EX` to be proved, not an `ALL` to be used.
    pub is_goal: bool,
    pub budget: &'a Budget<'a>,
}

/// New values for all the variables, the most promising first.
pub(super) fn instances(
    variables: &[Name],
    body: &Term,
    tried: &[Substitution],
    context: &Context,
) -> Result<Vec<Substitution>, Exhausted> {
    if body.size() > LARGEST_SIZE {
        return Ok(Vec::new());
    }
    let mut partial = matches(variables, body, context)?;
    let is_about_calls = body.contains(|part| matches!(part.head(), Head::Call(_)));
    if partial.is_empty()
        || context.is_goal
        || !is_about_calls
        || variables.len() == 1 && context.round > 1
    {
        partial.push(Substitution::new());
    }
    if context.is_goal && variables.len() > 1 {
        partial.extend(namesakes(variables, context.witnesses));
    }
    let mut found = Vec::new();
    // Breadth first, so that every match is completed by its best guesses before any by its worst.
    let mut queue: Set<(usize, Substitution)> =
        partial.into_iter().map(|values| (0, values)).collect();
    while found.len() < MOST_PER_ROUND
        && let Some((rank, values)) = queue.pop_first()
    {
        context.budget.spend(10 + tried.len() as u64)?;
        let missing: Vec<Name> = (variables
            .iter()
            .filter(|name| !values.contains_key(*name))
            .cloned())
        .collect();
        if missing.is_empty() {
            if !tried.contains(&values) && !found.contains(&values) {
                found.push(values);
            }
            continue;
        }
        context
            .budget
            .spend(10 * body.size() * missing.len() as u64)?;
        let (name, guesses) = guesses(&missing, &body.substitute(&values), context);
        for (place, guess) in guesses.into_iter().enumerate() {
            let mut extended = values.clone();
            extended.insert(name.clone(), guess);
            queue.insert((rank + place, extended));
        }
    }
    Ok(found)
}

/// For each variable, the first witness of the same name, or the second, or their sum. An invariant
/// that says that several numbers exist is mostly kept by treating them all alike.
fn namesakes(variables: &[Name], witnesses: &[Name]) -> Vec<Substitution> {
    fn stem(name: &Name) -> &str {
        name.as_str()
            .trim_end_matches(|letter: char| letter == '\'' || letter.is_ascii_digit())
    }
    let combine = |places: &[usize]| {
        let value = |name: &Name| {
            let namesakes = Vec::from_iter(witnesses.iter().filter(|it| stem(it) == stem(name)));
            let chosen = places.iter().filter_map(|place| namesakes.get(*place));
            Some((
                name.clone(),
                Term::chain(Op::Add, chosen.map(|it| Term::var(it)))?,
            ))
        };
        variables.iter().filter_map(value).collect()
    };
    vec![combine(&[0]), combine(&[1]), combine(&[0, 1])]
}

/// The ways in which applications in the body match those of the query, alone or two together.
fn matches(
    variables: &[Name],
    body: &Term,
    context: &Context,
) -> Result<Vec<Substitution>, Exhausted> {
    let mut single = Set::new();
    for pattern in compounds(body, |part| part.mentions_any(variables)) {
        context.budget.spend(context.applications.len() as u64)?;
        for ground in (context.applications.iter()).filter(|found| are_alike(found, &pattern)) {
            context.budget.spend(4 * pattern.size())?;
            let mut values = Substitution::new();
            if unify_arguments(&pattern, ground, variables, &mut values) && !values.is_empty() {
                single.insert(values);
            }
        }
    }
    let (mut whole, partial): (Vec<_>, Vec<_>) =
        (single.into_iter()).partition(|values| values.len() == variables.len());
    let partial = &partial[..partial.len().min(2 * MOST_PER_ROUND)];
    for first in partial
        .iter()
        .filter(|_| whole.is_empty() || context.round > 1)
        .collect::<Vec<_>>()
    {
        context.budget.spend(4 * partial.len() as u64)?;
        let agrees = |other: &&Substitution| {
            other
                .iter()
                .all(|(name, value)| first.get(name).is_none_or(|own| own == value))
                && other.keys().any(|name| !first.contains_key(name))
        };
        let before = whole.len();
        whole.extend(partial.iter().filter(agrees).map(|other| {
            first
                .clone()
                .into_iter()
                .chain(other.clone())
                .collect::<Substitution>()
        }));
        if whole.len() == before {
            whole.push(first.clone());
        }
    }
    Ok(whole)
}

/// Whether the heads are the same, but for the way in which a division rounds.
fn are_alike(first: &Term, second: &Term) -> bool {
    match (first.head(), second.head()) {
        (Head::Op(one), Head::Op(other)) if one.is_quotient() => other.is_quotient(),
        (Head::Op(one), Head::Op(other)) if one.is_remainder() => other.is_remainder(),
        (one, other) => one == other,
    }
}

fn unify_arguments(
    pattern: &Term,
    ground: &Term,
    variables: &[Name],
    values: &mut Substitution,
) -> bool {
    (pattern.args().iter().zip(ground.args()))
        .all(|(pattern, ground)| unify(pattern, ground, variables, values))
}

/// Lenient: parts that differ may still be equal by arithmetic.
fn unify(pattern: &Term, ground: &Term, variables: &[Name], values: &mut Substitution) -> bool {
    let unset: Vec<Name> = (variables.iter())
        .filter(|name| !values.contains_key(*name) && pattern.mentions(name))
        .cloned()
        .collect();
    if unset.is_empty() {
        return pattern.as_num().is_none() || ground.as_num().is_none() || pattern == ground;
    }
    if let [name] = unset.as_slice()
        && let Some(value) = solve(name, &pattern.substitute(values), ground)
    {
        values.insert(name.clone(), value);
        return true;
    }
    pattern.head() == ground.head() && unify_arguments(pattern, ground, variables, values)
}

/// The variable to guess next, and the guesses.
fn guesses(missing: &[Name], body: &Term, context: &Context) -> (Name, Vec<Term>) {
    let relations = compounds(body, |part| {
        part.as_binary().is_some_and(|found| found.0.is_relation())
    });
    let solutions = |name: &Name| -> Vec<Term> {
        let solved = relations.iter().filter_map(|relation| {
            let (op, left, right) = relation.as_binary()?;
            let value = solve(name, left, right).filter(|value| !value.mentions_any(missing))?;
            Some(if op == Op::Eq {
                vec![value]
            } else {
                around(&value, numbers(name))
            })
        });
        solved.flatten().collect()
    };
    let name = (missing.iter().find(|name| !solutions(name).is_empty())).unwrap_or(&missing[0]);
    let around = |term: &Term| around(term, numbers(name));
    let mut guesses = Vec::new();
    if context.is_goal || context.round > 1 {
        guesses.extend(
            context
                .witnesses
                .iter()
                .flat_map(|witness| around(&Term::var(witness))),
        );
    } else {
        guesses.extend(context.witnesses.iter().map(Term::var));
    }
    guesses.extend(context.applications.iter().filter_map(|found| {
        // With a divisor that is said to exist comes its cofactor.
        let (op, whole, factor) = found.as_binary()?;
        let is_divisor = op.is_remainder() && context.witnesses.contains(factor.as_var()?);
        is_divisor.then(|| Term::binary(Op::Div, whole.clone(), factor.clone()))
    }));
    guesses.extend(solutions(name));
    guesses.push(Term::zero());
    if context.round > 1 {
        let arguments = context
            .applications
            .iter()
            .flat_map(|found| match found.head() {
                Head::Call(_) => found.args(),
                Head::Op(Op::Pow) => &found.args()[1..],
                _ => &[],
            });
        let plain =
            arguments.filter(|argument| argument.size() <= 3 && is_plainly_a_number(argument));
        guesses.push(Term::one());
        guesses.extend(context.others.iter().map(Term::var));
        guesses.extend(plain.flat_map(around));
    }
    if context.round > 2 {
        for (place, first) in context.witnesses.iter().enumerate() {
            let others = context.witnesses[..=place].iter().chain(&context.others);
            guesses.extend(others.flat_map(|second| {
                [Op::Add, Op::Mul].map(|op| Term::binary(op, Term::var(first), Term::var(second)))
            }));
        }
        guesses.extend(
            context
                .others
                .iter()
                .flat_map(|other| around(&Term::var(other))),
        );
    }
    let mut guesses = distinct(guesses);
    guesses.retain(|guess| guess.sort().is_number());
    guesses.truncate(4 * MOST_PER_ROUND);
    (name.clone(), guesses)
}

/// The value of `name` that makes the sides equal if any does, where they are linear in it.
pub(super) fn solve(name: &Name, left: &Term, right: &Term) -> Option<Term> {
    if left.as_var() == Some(name) && !right.mentions(name) {
        return Some(right.clone());
    }
    let difference = &Polynomial::from_term(left) - &Polynomial::from_term(right);
    let (mut slope, mut rest) = difference.divide(&Monomial::atom(Term::var(name)));
    if slope.is_natural() {
        rest = -&rest;
    } else {
        slope = -&slope;
    }
    let mut atoms = slope.occurrences().chain(rest.occurrences());
    if slope.is_zero() || !slope.is_natural() || atoms.any(|atom| atom.mentions(name)) {
        return None;
    }
    let rest = rest.to_term_in(numbers(name));
    Some(if slope == Polynomial::one() {
        rest
    } else {
        Term::binary(Op::Div, rest, slope.to_term())
    })
}

/// The term and its two neighbours.
pub(super) fn around(term: &Term, numbers: Numbers) -> Vec<Term> {
    let neighbour = |op| Term::binary(op, term.clone(), Term::one());
    vec![term.clone(), neighbour(Op::Add), neighbour(numbers.minus())]
}

/// What the variable ranges over.
pub(super) fn numbers(variable: &Name) -> Numbers {
    match variable.sort() {
        Sort::Int => Numbers::Integers,
        _ => Numbers::Naturals,
    }
}

fn is_plainly_a_number(term: &Term) -> bool {
    matches!(term.head(), Head::Num(_) | Head::Var(_) | Head::Succ)
        || term.as_binary().is_some_and(|(op, ..)| op.is_arithmetic())
}

/// The compound subterms that pass the test and lie under no binder of theirs.
fn compounds(term: &Term, test: impl Fn(&Term) -> bool) -> Vec<Term> {
    term.subterms(&|part| !part.args().is_empty() && test(part))
}
