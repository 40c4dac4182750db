//! Worked proofs: each conjunct of each obligation as a calculation in small, named moves.
//!
//! No verdict rests on them. They explain what the checker has proved already, and the prover
//! checks each of their lines again from just the hypotheses that the line cites.

mod algebra;
mod branch;
mod consequences;
mod facts;
mod goal;
mod laws;
mod linear;
mod search;
#[cfg(test)]
mod tests;
mod writing;

use crate::budget::Budget;
use crate::prelude::*;
use crate::prover::{Answer, Effort, Prover};
use crate::report::{
    Calculation, Given, Judgement, Move, ON_THE_PATH, Problem, Status, Text, Worked, WorkedPath,
    formula, text,
};
use crate::term::{Head, Name, Op, Term};
use branch::{Branch, Step, prune};
use facts::Facts;
use linear::Uses;
use search::Search;
use writing::Writer;

const STEPS_PER_REQUIREMENT: u64 = 20_000_000;
const STEPS_TO_SEARCH: u64 = 1_500_000;
/// For finding out what the prover needs, where there is no calculation.
const STEPS_TO_LEAP: u64 = 2_500_000;
const MOST_SPLITS: u32 = 6;

/// The proof of a requirement that holds, and nothing for any other.
pub(crate) fn worked(judgement: &Judgement) -> Worked {
    let posed = &judgement.posed;
    let (prover, budget) = (
        Prover::new(&posed.definitions),
        Budget::new(STEPS_PER_REQUIREMENT),
    );
    let problems = posed
        .problems
        .iter()
        .filter(|_| judgement.status == Status::Proved);
    let path = |problem: &Problem| {
        let mut title = text![problem.purpose.clone()];
        // A test tells paths apart only if another path has failed it.
        let mut tests = problem.conditions.clone();
        tests.retain(|test| {
            let failed = test.negated();
            let mut all = posed.problems.iter().flat_map(|it| &it.conditions);
            all.any(|it| *it == failed || it.negated().conjuncts().contains(test))
        });
        if !tests.is_empty() {
            title.extend(text![", when ", &Term::conjunction(tests)]);
        }
        work(title, problem, &prover, &budget)
    };
    Worked {
        requirement: judgement.requirement,
        loop_index: judgement.loop_index,
        paths: problems.map(path).collect(),
        omitted: posed.omitted as u32,
    }
}

fn work(title: Text, problem: &Problem, prover: &Prover, budget: &Budget) -> WorkedPath {
    let mut facts = Facts::default();
    let mut writer = Writer {
        prover,
        budget,
        scope: Vec::new(),
        last_number: 0,
        lines: Vec::new(),
    };
    for (fact, origin) in &problem.facts {
        // An index that was checked on the way is often just a bound said again.
        let is_repeat = facts.holds(fact).is_some_and(|uses| uses.count_ones() <= 1)
            && (facts.find(fact).is_some()
                || *origin == ON_THE_PATH && *fact.head() != Head::Op(Op::Eq));
        let places = if is_repeat { 0 } else { facts.add(fact) };
        writer.scope.push((places, 0, fact.clone()));
    }
    let mut needed = 0;
    let mut proofs = Vec::new();
    for conjunct in problem.assertion.conjuncts() {
        let goal = conjunct.substitute(&problem.values);
        let branch = Branch {
            facts: facts.clone(),
            steps: vec![opening(problem, &conjunct, &goal)],
            goal: goal.clone(),
            splits: MOST_SPLITS,
        };
        let search = Search {
            definitions: prover.definitions(),
            budget: &budget.share(STEPS_TO_SEARCH),
        };
        let mut steps = search.prove(branch).unwrap_or_default();
        prune(&mut steps);
        if steps.is_empty() || !writer.confirms(&steps) {
            steps = vec![opening(problem, &conjunct, &goal), leap(&writer, goal)];
        }
        needed |= prune(&mut steps);
        proofs.push((conjunct, steps));
    }
    let mut given = Vec::new();
    for ((places, number, fact), (_, origin)) in writer.scope.iter_mut().zip(&problem.facts) {
        if *places & needed != 0 {
            given.push(Given {
                formula: formula(fact),
                origin,
            });
            *number = given.len() as u32;
        }
    }
    let calculation = |(conjunct, steps): (Term, Vec<Step>)| {
        writer.last_number = given.len() as u32;
        writer.write(&steps, 0);
        Calculation {
            conjunct: formula(&conjunct),
            lines: core::mem::take(&mut writer.lines),
        }
    };
    WorkedPath {
        title,
        is_demanded: problem.is_demanded,
        calculations: proofs.into_iter().map(calculation).collect(),
        given,
    }
}

/// The first line: the conjunct with the path's assignments put in.
fn opening(problem: &Problem, conjunct: &Term, goal: &Term) -> Step {
    let mut reason = Text::new();
    for name in conjunct.free_variables() {
        if let Some(value) = problem.values.get(&name) {
            let link = if reason.is_empty() {
                "substitute "
            } else {
                ", "
            };
            reason.extend(text![link, value, " for ", &name]);
        }
    }
    // A range that ends below `i + 1` is set as ending at `i`, which would hide the substitution.
    let is_closed = |(name, value): (&Name, &Term)| {
        let is_limit = |part: &Term| matches!(part.view(), (Head::Fold(..), [_, high, _]) if high.as_var() == Some(name));
        *value == Term::binary(Op::Add, Term::var(name), Term::one()) && conjunct.contains(is_limit)
    };
    if let Some((name, value)) = problem.values.iter().find(|&it| is_closed(it)) {
        reason.extend(text!["; below ", value, " is up to ", name]);
    }
    let is_assigned = |it: &Term| {
        it.as_var()
            .is_some_and(|it| problem.values.contains_key(it))
    };
    Step {
        changed: conjunct.positions(&is_assigned),
        ..Step::new(Move::Show, Some(goal), reason, 0, Term::truth(true))
    }
}

/// Where there is no calculation: the hypotheses that the prover needs, and its technique.
fn leap(writer: &Writer, goal: Term) -> Step {
    let budget = writer.budget.share(STEPS_TO_LEAP);
    let attempt = |uses: Uses, steps| {
        let cited = writer.scope.iter().filter(|it| it.0 & uses != 0);
        let cited = Vec::from_iter(cited.map(|it| it.2.clone()));
        match (writer.prover).prove(&cited, &goal, Effort::Full, &budget.share(steps)) {
            Answer::Valid(technique) => Some(technique.describe()),
            Answer::Invalid(_) | Answer::Open => None,
        }
    };
    let mut uses = writer.scope.iter().fold(0, |all, it| all | it.0);
    let mut technique = attempt(uses, budget.left());
    let allowance = 2 * (STEPS_TO_LEAP - budget.left()) + 10_000;
    for (places, ..) in &writer.scope {
        if let Some(found) = attempt(uses & !places, allowance) {
            (uses, technique) = (uses & !places, Some(found));
        }
    }
    let from = if uses == 0 { "" } else { " from §" };
    let how = technique.map(|it| format!(", by {it}")).unwrap_or_default();
    let reason = format!("no short calculation was found; the prover shows it{from}{how}");
    Step {
        source: uses,
        ..Step::new(Move::Leap, None, text![reason], uses, goal)
    }
}
