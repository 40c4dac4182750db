//! What Dafny works out for itself about a loop, so that people do not write it: bounds by small
//! constants, that the variant is no more than it was at the start, and which variables keep their
//! values. Each becomes part of what the loop is given, and so the checker proves it too.

use super::solution::recheck;
use crate::budget::Budget;
use crate::checker::Proved;
use crate::hoare::{Target, obligations};
use crate::methods::{Outcome, Session, rewrites};
use crate::prelude::*;
use crate::program::{Loop, Program, Role, Statement, StatementKind};
use crate::prover::{Effort, Prover};
use crate::report::text;
use crate::term::{Head, Name, Op, Sort, Term};

/// The work allowed for sifting all the guesses, and for one of them on one path.
const STEPS: u64 = 3_000_000;
const STEPS_PER_GUESS: u64 = 30_000;
/// The variables of one loop that get guesses.
const MOST_VARIABLES: usize = 12;

/// Gives each loop the guesses that hold together with its written invariant.
pub(super) fn grant(program: &mut Program, prover: &Prover) {
    let own: Vec<usize> = program
        .loops()
        .iter()
        .map(|each| each.given.len())
        .collect();
    program.body.edit(&mut add_guesses);
    let budget = Budget::new(STEPS);
    let mut is_settled = false;
    while !core::mem::replace(&mut is_settled, true) {
        for obligation in obligations(program, &program.written()) {
            let (Target::Entry(index) | Target::Preservation(index), Role::Given) =
                (obligation.target, &obligation.role)
            else {
                continue;
            };
            let holds = |guess: &Term| {
                let (goal, share) = (
                    guess.substitute(&obligation.after),
                    budget.share(STEPS_PER_GUESS),
                );
                prover
                    .prove(&obligation.hypotheses, &goal, Effort::Algebra, &share)
                    .is_valid()
            };
            program
                .body
                .edit(&mut |statement| match &mut statement.kind {
                    StatementKind::While(each) if each.index == index => {
                        let guesses = each.given.split_off(own[index]);
                        let count = each.given.len() + guesses.len();
                        each.given.extend(guesses.into_iter().filter(holds));
                        is_settled &= each.given.len() == count;
                    }
                    _ => {}
                });
        }
    }
}

/// The proof with the bounds that Dafny asks for even where a proof does not: it wants to see that
/// an index stays in range, and that a counter cannot pass its limit.
pub(super) fn with_guard_bounds(session: &mut Session, mut proved: Proved) -> Proved {
    let (program, prover) = (session.program, session.prover);
    let found = proved.invariants().to_vec();
    let budget = Budget::new(STEPS);
    for each in program.loops() {
        for test in each.guard.conjuncts() {
            let invariant = proved.invariants()[each.index].clone();
            let Some((op, left, right)) = test.as_binary() else {
                continue;
            };
            let ops: &[Op] = match op {
                Op::Ne => &[Op::Le, Op::Ge],
                Op::Lt if invariant.has_arrays() => &[Op::Le],
                Op::Gt if invariant.has_arrays() => &[Op::Ge],
                _ => &[],
            };
            let bounds = ops
                .iter()
                .map(|op| Term::binary(*op, left.clone(), right.clone()));
            let known = [each.given.clone(), invariant.conjuncts()].concat();
            let follows = |bound: Term| prover.follows_linearly(&known, &bound, &budget);
            if test.contains(|part| *part.head() == Head::Select) || bounds.clone().any(follows) {
                continue;
            }
            let written = program.written()[each.index].conjuncts().len();
            let with = |bound: Term| {
                let mut longer = proved.invariants().to_vec();
                let mut conjuncts = invariant.conjuncts();
                // It stands with the other bounds, which come before what is said of entries.
                let is_bound = |it: &&Term| !it.contains(|part| *part.head() == Head::Select);
                conjuncts.insert(
                    conjuncts.iter().take_while(is_bound).count().max(written),
                    bound,
                );
                longer[each.index] = Term::conjunction(conjuncts);
                match recheck(program, &longer, prover)? {
                    Outcome::Proved(proved) => Some(proved),
                    _ => None,
                }
            };
            if let Some(longer) = bounds.filter_map(with).next() {
                proved = longer;
            }
        }
    }
    let explain = |_: &Term, after: &Term| {
        text![
            "Dafny wants to see that the counter cannot pass its limit, so the invariant becomes ",
            after,
            "."
        ]
    };
    let heading = "Add the guard's bound";
    rewrites(session, heading, &found, proved.invariants(), explain);
    proved
}

fn add_guesses(statement: &mut Statement) {
    let span = statement.span;
    let StatementKind::While(each) = &mut statement.kind else {
        return;
    };
    let (mut parts, index) = (Vec::new(), each.index);
    let mut at_start = |term: &Term, sort| {
        let name = Name::of(&format!("start.{index}.{}", parts.len()), sort);
        parts.push(Statement {
            kind: StatementKind::Assign(name.clone(), term.clone()),
            span,
        });
        Term::var(&name)
    };
    let mut guesses = Vec::from_iter(
        measures(each)
            .into_iter()
            .map(|it| Term::binary(Op::Le, it.clone(), at_start(&it, Sort::Int))),
    );
    let is_visible = |name: &&Name| {
        !name.sort().is_array()
            && each
                .visible
                .as_ref()
                .is_none_or(|visible| visible.contains(*name))
    };
    for name in each
        .body
        .assigned()
        .iter()
        .filter(is_visible)
        .take(MOST_VARIABLES)
    {
        let variable = Term::var(name);
        let same = if name.sort() == Sort::Bool {
            Op::Iff
        } else {
            Op::Eq
        };
        guesses.push(Term::binary(
            same,
            variable.clone(),
            at_start(&variable, name.sort()),
        ));
        for (op, bound) in [
            (Op::Ge, -1),
            (Op::Ge, 0),
            (Op::Ge, 1),
            (Op::Ge, 2),
            (Op::Le, 0),
        ] {
            guesses.extend(
                (same == Op::Eq).then(|| Term::binary(op, variable.clone(), Term::integer(bound))),
            );
        }
    }
    each.given.append(&mut guesses);
    parts.push(statement.clone());
    statement.kind = StatementKind::Sequence(parts);
}

/// The variant that is written, or else what Dafny would take from the guard.
fn measures(each: &Loop) -> Vec<Term> {
    if let Some(variant) = &each.variant {
        return variant.terms.iter().take(1).cloned().collect();
    }
    let distance = |high: &Term, low: &Term| Term::binary(Op::Sub, high.clone(), low.clone());
    match each.guard.conjuncts().first().and_then(Term::as_binary) {
        Some((Op::Lt | Op::Le, low, high) | (Op::Gt | Op::Ge, high, low)) => {
            vec![distance(high, low)]
        }
        Some((Op::Ne, left, right)) => vec![distance(left, right), distance(right, left)],
        _ => Vec::new(),
    }
}
