//! Follows a law's plan. Nothing here knows arithmetic: there are only the prelude's definitions,
//! cases, induction, and rewriting by earlier laws.

use super::rewriting::{Context, Origin, ROOT, Rewriter};
use super::{Law, Plan, Split, read};
use crate::budget::Budget;
use crate::distiller::{Level, Operators, Process, Reducer, Rules, phrase};
use crate::prelude::*;
use crate::prover::induction::distillation::by_distillation;
use crate::prover::limits::STEPS_PER_LAW;
use crate::report::ProcessKind;
use crate::term::{Name, Op, Term};

/// The proof, and the laws that it uses.
pub(super) fn prove(law: Law) -> Option<(Process, Set<Law>)> {
    follow(law, &law.statement(), &Budget::new(STEPS_PER_LAW))
}

pub(super) fn follow(law: Law, statement: &Term, budget: &Budget) -> Option<(Process, Set<Law>)> {
    let (rules, plan) = (Rules::prelude(), law.entry().plan);
    let (Plan::Rewrite(splits, laws)
    | Plan::Induct(_, splits, laws)
    | Plan::Descend(_, splits, laws)) = plan
    else {
        return Some((
            by_distillation(statement, &rules, Level::One, budget)?,
            Set::new(),
        ));
    };
    let mut rewriter = Rewriter::new(Reducer::new(rules, Operators::Unfolded, budget), budget);
    let mut context = Context::default();
    for &earlier in [Law::EqReflexive]
        .iter()
        .chain(laws)
        .filter(|other| **other < law)
    {
        context.admit(&earlier.statement(), None, Origin::Law(earlier));
    }
    let process = match plan {
        Plan::Induct(variable, ..) => {
            induct(statement, &variable.into(), splits, &context, &mut rewriter)?
        }
        Plan::Descend(variable, ..) => {
            descend(statement, &variable.into(), splits, context, &mut rewriter)?
        }
        _ => divide(statement, splits, &context, &mut rewriter)?,
    };
    Some((process.labelled(ROOT), rewriter.used))
}

fn induct(
    statement: &Term,
    variable: &Name,
    splits: &[Split],
    context: &Context,
    rewriter: &mut Rewriter,
) -> Option<Process> {
    let lesser = predecessor_of(variable, statement);
    let hypothesis = statement.assign(variable, &Term::var(&lesser));
    let mut step = context.clone();
    step.admit(&hypothesis, Some(&lesser), Origin::Hypothesis);
    let note = phrase![
        "Induction on ",
        variable,
        ". The step may use ",
        &hypothesis,
        "."
    ];
    let cases = by_shape(statement, variable, splits, [context, &step], rewriter)?;
    Some(Process::new(ProcessKind::Case, statement, note).over(cases))
}

fn descend(
    statement: &Term,
    variable: &Name,
    splits: &[Split],
    mut context: Context,
    rewriter: &mut Rewriter,
) -> Option<Process> {
    let smaller = Term::var(&Name::new("#smaller"));
    let is_smaller = Term::binary(Op::Lt, smaller.clone(), Term::var(variable));
    let hypothesis = Term::binary(
        Op::Implies,
        is_smaller,
        statement.assign(variable, &smaller),
    );
    context.admit(&hypothesis, Some(variable), Origin::Hypothesis);
    let note = phrase![
        "Induction on ",
        variable,
        ": the statement may be used for any smaller value."
    ];
    let rest = divide(statement, splits, &context, rewriter)?;
    Some(Process::new(ProcessKind::Case, statement, note).over([rest]))
}

/// Closes the goal by rewriting, or else makes the next split.
fn divide(
    goal: &Term,
    splits: &[Split],
    context: &Context,
    rewriter: &mut Rewriter,
) -> Option<Process> {
    if let Some(process) = rewriter.close(goal, context, splits.is_empty()) {
        return Some(process);
    }
    let (split, rest) = splits.split_first()?;
    let (subject, cases) = match split {
        Split::Shape(variable) => {
            let variable = Name::new(variable);
            let cases = by_shape(goal, &variable, rest, [context, context], rewriter)?;
            (Term::var(&variable), cases)
        }
        Split::Cases(condition) => {
            let condition = read(condition);
            let mut case = |value: bool| {
                let fact = if value {
                    condition.clone()
                } else {
                    Term::not(condition.clone())
                };
                let mut context = context.clone();
                context.assume(&fact);
                Some(divide(goal, rest, &context, rewriter)?.along(Some(phrase![&fact])))
            };
            let cases = [case(true)?, case(false)?];
            (condition, cases)
        }
    };
    let note = phrase!["Take the cases of ", &subject, "."];
    Some(Process::new(ProcessKind::Case, goal, note).over(cases))
}

/// The cases in which the variable is zero and a successor, each in its context.
fn by_shape(
    goal: &Term,
    variable: &Name,
    splits: &[Split],
    contexts: [&Context; 2],
    rewriter: &mut Rewriter,
) -> Option<[Process; 2]> {
    let successor = Term::succ(Term::var(&predecessor_of(variable, goal)));
    let mut case = |pattern: Term, context| {
        let process = divide(&goal.assign(variable, &pattern), splits, context, rewriter)?;
        let edge = Term::binary(Op::Eq, Term::var(variable), pattern);
        Some(process.along(Some(phrase![&edge])))
    };
    Some([
        case(Term::zero(), contexts[0])?,
        case(successor, contexts[1])?,
    ])
}

/// A longer name than any before it on this path, so that no hypothesis speaks of it by accident.
fn predecessor_of(variable: &Name, goal: &Term) -> Name {
    Name::new(&format!("{variable}'")).variant(|name| goal.mentions(name))
}
