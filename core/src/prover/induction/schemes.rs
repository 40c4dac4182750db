//! Ways to divide a statement into the cases of an induction.
//!
//! A scheme only proposes. Its cases always cover every state, and the search admits an induction
//! hypothesis only after proving that it is smaller by the measure.

use super::sequent::{Sequent, calls, numbers};
use crate::distiller::{Phrase, Reducer, one_less, phrase, scrutinee};
use crate::prelude::*;
use crate::prover::Prover;
use crate::term::{Head, Name, Natural, Op, Sort, Substitution, Term};

const MOST_CASES: usize = 12;
/// The largest lower bound, as in `n >= 4`, up to which values are taken one by one.
const HIGHEST_BASE: u8 = 12;

pub(super) struct Scheme {
    /// What the induction is on, to follow "Induction ".
    pub description: Phrase,
    pub cases: Vec<Case>,
    /// Candidates for what shrinks; a list of terms is compared lexicographically.
    pub measures: Vec<Vec<Term>>,
}

#[derive(Clone)]
pub(super) struct Case {
    /// The form that the variables have in this case. `n := n + 1` reuses the name, so the
    /// statement as it stands is the usual induction hypothesis.
    pub theta: Substitution,
    pub conditions: Vec<Term>,
    /// The statement in this case.
    pub statement: Term,
    /// Instances of the whole statement that are worth trying as hypotheses.
    pub instances: Vec<Substitution>,
}

/// The schemes worth trying, likeliest first.
pub(super) fn propose(statement: &Term, prover: &Prover, reducer: &mut Reducer) -> Vec<Scheme> {
    let mut recursive = calls(statement);
    recursive.retain(|call| matches!(call.head(), Head::Call(name) if prover.is_recursive(name)));
    // The recursion of a call on plain variables says most about them.
    recursive.arrange_by(|call| {
        call.args()
            .iter()
            .filter(|arg| !arg.args().is_empty())
            .count()
    });
    let along = recursive
        .iter()
        .take(3)
        .filter_map(|call| along_call(statement, call, prover, reducer));
    let mut schemes: Vec<Scheme> = along.collect();
    // Only calls, exponents and quantifiers hold anything that the arithmetic cannot see through.
    let mut opaque = Set::new();
    statement.visit(|part| match part.view() {
        (Head::Op(Op::Pow), [_, exponent]) => opaque.extend(exponent.free_variables()),
        (Head::Call(_) | Head::All(_) | Head::Exists(_) | Head::Fold(..), _) => {
            opaque.extend(part.free_variables())
        }
        _ => {}
    });
    let mut variables = Vec::from_iter(numbers(statement).iter().filter_map(Term::as_var).cloned());
    if !opaque.is_empty() || variables.len() > 2 {
        variables.retain(|name| opaque.contains(name));
    }
    variables.truncate(3);
    for stride in [1, 2] {
        schemes.extend(
            variables
                .iter()
                .map(|name| on_variable(statement, name, stride)),
        );
    }
    schemes
}

/// Induction on a variable, from the `stride` values before it.
fn on_variable(statement: &Term, variable: &Name, stride: u8) -> Scheme {
    let subject = Term::var(variable);
    let case = |value: Term, conditions, instances| Case {
        statement: statement.assign(variable, &value),
        theta: Substitution::from([(variable.clone(), value)]),
        conditions,
        instances,
    };
    let lowest = lower_bound(statement, &subject);
    if variable.sort() == Sort::Int {
        return on_integer(statement, variable, lowest + stride, stride);
    }
    let bases = (0..lowest + stride).map(|value| case(Term::num(value), Vec::new(), Vec::new()));
    let earlier =
        (0..stride).map(|by| Substitution::from([(variable.clone(), plus(&subject, by))]));
    let bound = (lowest > 0).then(|| Term::binary(Op::Ge, subject.clone(), Term::num(lowest)));
    let step = case(
        plus(&subject, stride),
        Vec::from_iter(bound),
        earlier.collect(),
    );
    Scheme {
        description: phrase!["on ", variable],
        cases: bases.chain([step]).collect(),
        measures: vec![vec![subject]],
    }
}

/// Induction on an integer from `start` upwards, with all that lies below as one case.
fn on_integer(statement: &Term, variable: &Name, start: u8, stride: u8) -> Scheme {
    let subject = Term::var(variable);
    let case = |op, instances| Case {
        statement: statement.clone(),
        theta: Substitution::new(),
        conditions: vec![Term::binary(op, subject.clone(), Term::num(start))],
        instances,
    };
    let earlier = (1..=stride).map(|by| {
        let lesser = Term::binary(Op::Sub, subject.clone(), Term::num(by));
        Substitution::from([(variable.clone(), lesser)])
    });
    Scheme {
        description: phrase!["on ", variable],
        cases: vec![case(Op::Lt, Vec::new()), case(Op::Ge, earlier.collect())],
        measures: vec![vec![subject.clone()]],
    }
}

/// An equal term, with the distiller's reductions made if it is over the naturals.
pub(super) fn reduced(term: &Term, prover: &Prover, reducer: &mut Reducer) -> Option<Term> {
    match prover.is_over_naturals(term) {
        true => reducer.normalise(term).ok(),
        false => Some(term.clone()),
    }
}

/// A small modulus, and the variables of the products that are divided by it.
pub(super) fn remainders_to_try(statement: &Term) -> Option<(u8, Vec<Name>)> {
    let is_product = |part: &Term| match part.as_binary() {
        Some((Op::Mul, left, right)) => left.as_num().is_none() && right.as_num().is_none(),
        Some((Op::Pow, _, exponent)) => exponent.as_num().is_some(),
        _ => false,
    };
    let (mut modulus, mut variables) = (1u8, Set::new());
    statement.visit(|part| {
        if let Some((Op::Div | Op::Mod, dividend, divisor)) = part.as_binary()
            && let Some(divisor) = divisor.as_num().and_then(|it| u8::try_from(it).ok())
            && divisor > 1
            && dividend.contains(is_product)
            && calls(dividend).is_empty()
        {
            let mut multiples = (1..=divisor).map(|times| modulus.saturating_mul(times));
            modulus = multiples.find(|it| it % divisor == 0).unwrap_or(u8::MAX);
            variables.extend(dividend.free_variables());
        }
    });
    variables.retain(|name: &Name| name.sort().is_number());
    let cases = u64::from(modulus).saturating_pow(variables.len() as u32);
    (2..=64)
        .contains(&cases)
        .then(|| (modulus, variables.into_iter().collect()))
}

/// The cases of a variable's remainder. They need no hypothesis.
pub(super) fn by_remainder(statement: &Term, variable: &Name, modulus: u8) -> Vec<Case> {
    let multiple = Term::binary(Op::Mul, Term::num(modulus), Term::var(variable));
    let case = |remainder| {
        let value = plus(&multiple, remainder);
        Case {
            statement: statement.assign(variable, &value),
            theta: Substitution::from([(variable.clone(), value)]),
            conditions: Vec::new(),
            instances: Vec::new(),
        }
    };
    (0..modulus).map(case).collect()
}

/// Induction along the recursion of a call: one case for each path through its definition.
fn along_call(
    statement: &Term,
    call: &Term,
    prover: &Prover,
    reducer: &mut Reducer,
) -> Option<Scheme> {
    let body = match call.head() {
        Head::Call(name) if !prover.is_over_naturals(call) => prover.definitions().get(name)?,
        head => reducer.rules().get(head)?,
    }
    .unfold(call.args());
    let hole = Name::new("#call");
    let whole = Case {
        theta: Substitution::new(),
        conditions: Vec::new(),
        statement: statement.replace(|part| (part == call).then(|| Term::var(&hole))),
        instances: Vec::new(),
    };
    let (mut pending, mut cases) = (vec![(whole, body)], Vec::new());
    for _ in 0..4 * MOST_CASES {
        let Some((mut case, body)) = pending.pop() else {
            break;
        };
        if scrutinee(&body).is_some() {
            pending.extend(branches(case, &body, prover, reducer)?.into_iter().rev());
        } else {
            case.statement = case.statement.assign(&hole, &body);
            cases.push(case);
        }
    }
    (pending.is_empty() && cases.len() <= MOST_CASES).then(|| Scheme {
        description: phrase!["along the recursion of ", call],
        measures: measures(call, &cases),
        cases,
    })
}

/// The cases of the test at the head of a body, each with the branch that it takes.
fn branches(
    case: Case,
    body: &Term,
    prover: &Prover,
    reducer: &mut Reducer,
) -> Option<Vec<(Case, Term)>> {
    let subject = reduced(&body.args()[0], prover, reducer)?;
    let assuming = |condition: Term, branch: Term| {
        let mut case = case.clone();
        case.conditions.push(condition);
        (case, branch)
    };
    let (first, second) = (body.args()[1].clone(), &body.args()[2]);
    if *body.head() == Head::If {
        return Some(match subject.as_bool() {
            Some(value) => vec![(case, if value { first } else { second.clone() })],
            None => vec![
                assuming(subject.clone(), first),
                assuming(subject.negated(), second.clone()),
            ],
        });
    }
    let subject = prover.at_least_zero(subject);
    Some(if subject == Term::zero() {
        vec![(case, first)]
    } else if let Some(lesser) = one_less(&subject) {
        vec![(case, second.open(&lesser))]
    } else if let Some(name) = subject.as_var() {
        let (zero, successor) = (Term::zero(), plus(&subject, 1));
        vec![
            (refined(&case, name, &zero), first.assign(name, &zero)),
            (
                refined(&case, name, &successor),
                second.assign(name, &successor).open(&subject),
            ),
        ]
    } else {
        let is_zero = Term::binary(Op::Eq, subject.clone(), Term::zero());
        let lesser = Term::binary(Op::Monus, subject, Term::one());
        vec![
            assuming(is_zero.clone(), first),
            assuming(is_zero.negated(), second.open(&lesser)),
        ]
    })
}

fn refined(case: &Case, name: &Name, value: &Term) -> Case {
    let mut theta = case.theta.clone();
    theta.entry(name.clone()).or_insert_with(|| Term::var(name));
    for old in theta.values_mut() {
        *old = collected(&old.assign(name, value));
    }
    Case {
        theta,
        conditions: case
            .conditions
            .iter()
            .map(|it| it.assign(name, value))
            .collect(),
        statement: case.statement.assign(name, value),
        instances: Vec::new(),
    }
}

/// Each variable, the gap in each comparison, the sum of the variables, and the first two in turn.
fn measures(call: &Term, cases: &[Case]) -> Vec<Vec<Term>> {
    let mut inspected: Vec<Term> = Vec::new();
    let mut gaps = Set::new();
    for case in cases {
        inspected.extend(case.theta.keys().map(Term::var));
        for condition in &case.conditions {
            condition.visit(|part| {
                let Some((op, left, right)) = part.as_binary().filter(|it| !it.0.is_connective())
                else {
                    return;
                };
                inspected.extend(
                    [left, right]
                        .into_iter()
                        .filter(|it| it.as_var().is_some() || *it.head() == Head::Length)
                        .cloned(),
                );
                let (low, high) = match op {
                    Op::Lt | Op::Le | Op::Ne => (left, right),
                    Op::Gt | Op::Ge => (right, left),
                    _ => return,
                };
                gaps.insert(Term::binary(Op::Monus, plus(high, 1), low.clone()));
            });
        }
    }
    let variables = call.free_variables();
    let size = |name: &Name| match name.sort().is_array() {
        true => Term::length(Term::var(name)),
        false => Term::var(name),
    };
    let variables: Vec<Term> = variables
        .iter()
        .map(size)
        .filter(|it| inspected.contains(it))
        .collect();
    let sum = Term::chain(Op::Add, variables.iter().cloned()).filter(|_| variables.len() > 1);
    let gaps = gaps
        .into_iter()
        .filter(|gap| !gap.has_loose_variables())
        .take(4);
    let singles = variables
        .iter()
        .cloned()
        .chain(sum)
        .chain(gaps)
        .map(|it| vec![it]);
    singles
        .chain(variables.get(..2).map(<[Term]>::to_vec))
        .collect()
}

/// That the measure is smaller under `after` than under `before`.
pub(super) fn shrinks(measure: &[Term], before: &Substitution, after: &Substitution) -> Term {
    let compare =
        |op, term: &Term| Term::binary(op, term.substitute(after), term.substitute(before));
    let mut terms = measure.iter().rev();
    let last = terms
        .next()
        .map_or(Term::truth(false), |term| compare(Op::Lt, term));
    terms.fold(last, |rest, term| {
        let tie = Term::binary(Op::And, compare(Op::Eq, term), rest);
        Term::binary(Op::Or, compare(Op::Lt, term), tie)
    })
}

/// The least value that the hypotheses plainly leave a variable, if it is small.
fn lower_bound(statement: &Term, variable: &Term) -> u8 {
    let bound = |fact: &Term| {
        let (op, left, right) = fact.as_binary()?;
        let (op, limit) = match (left == variable, right == variable) {
            (true, _) => (op, right),
            (_, true) => (op.mirrored()?, left),
            _ => return None,
        };
        let limit = u8::try_from(limit.as_num()?)
            .ok()
            .filter(|it| *it < HIGHEST_BASE)?;
        match op {
            Op::Ge => Some(limit),
            Op::Gt => Some(limit + 1),
            _ => None,
        }
    };
    Sequent::of(statement)
        .hypotheses
        .iter()
        .filter_map(bound)
        .max()
        .unwrap_or(0)
}

/// The term with successors and added numerals collected: `Succ (n + 1)` is `n + 2`.
pub(super) fn collected(term: &Term) -> Term {
    let term = term.map_args(collected);
    let (base, added) = match term.view() {
        (Head::Succ, [base]) => (base, Natural::ONE),
        (Head::Op(Op::Add), [base, added]) if let Some(added) = added.as_num() => {
            (base, added.clone())
        }
        _ => return term,
    };
    match base.view() {
        (Head::Num(value), _) => Term::num(value + added),
        (Head::Op(Op::Add), [inner, more]) if let Some(more) = more.as_num() => {
            Term::binary(Op::Add, inner.clone(), Term::num(more + added))
        }
        _ => Term::binary(Op::Add, base.clone(), Term::num(added)),
    }
}

pub(super) fn plus(term: &Term, count: u8) -> Term {
    match count {
        0 => term.clone(),
        _ => Term::binary(Op::Add, term.clone(), Term::num(count)),
    }
}
