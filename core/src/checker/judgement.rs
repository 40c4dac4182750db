//! Says what became of each requirement of each invariant, and why one fails.

use super::claims::claim;
use super::execution::{assignments, false_conjunct};
use super::{Examination, Finding, Refuted, Thoroughness, refute};
use crate::budget::Budget;
use crate::eval::{self, State};
use crate::hoare::{Obligation, Source, Target};
use crate::prelude::*;
use crate::program::{Assertion, Loop, Program, Span, Statement, StatementKind};
use crate::prover::{Answer, Prover};
use crate::report::{Breach, Fault, Judgement, Requirement, Status, Text, formula, text};
use crate::term::{Name, Substitution, Term};

const MOST_CLAIMS: usize = 8;

/// Entry, preservation and exit of each loop in turn, after any assertions that no loop precedes.
pub(crate) fn judgements(program: &Program, examination: &Examination) -> Vec<Judgement> {
    let mut groups: Map<(Option<usize>, Requirement), Vec<&Finding>> = Map::new();
    for finding in examination.findings() {
        let Obligation { source, target, .. } = finding.obligation;
        let by_target = match (target, source) {
            (Target::Entry(index), _) => Some((Some(index), Requirement::Entry)),
            (Target::Preservation(index), _) | (Target::Assertion, Source::Body(index)) => {
                Some((Some(index), Requirement::Preservation))
            }
            (Target::Assertion, Source::Start) => Some((None, Requirement::Assertion)),
            (Target::Assertion, Source::Exit(_)) => None,
        };
        let by_source = match source {
            Source::Exit(index) => Some((Some(index), Requirement::Exit)),
            _ => None,
        };
        for group in by_target.into_iter().chain(by_source) {
            groups.entry(group).or_default().push(finding);
        }
    }
    let judge = |((index, requirement), findings): (_, Vec<_>)| {
        judge(program, index, requirement, &findings)
    };
    groups.into_iter().map(judge).collect()
}

/// Like [`judgements`], but also looks for a real run in which a failing invariant is false.
pub(crate) fn judgements_with_runs(
    program: &Program,
    examination: &Examination,
    prover: &Prover,
    budget: &Budget,
) -> Vec<Judgement> {
    let mut judgements = judgements(program, examination);
    for judgement in &mut judgements {
        let is_own = matches!(
            judgement.requirement,
            Requirement::Entry | Requirement::Preservation
        );
        let Some(index) = judgement
            .loop_index
            .filter(|_| is_own && judgement.status != Status::Proved)
        else {
            continue;
        };
        let (index, requirement) = (index as usize, judgement.requirement);
        let invariant = &examination.invariants()[index];
        let tested = testing_invariant(program, index, invariant, requirement);
        if let Some(run) = refute(
            &tested,
            prover,
            Thoroughness::Search,
            &budget.share(budget.left() / 2),
        ) {
            (judgement.explanation, judgement.breach) =
                false_in_run(&tested, index, requirement, &run);
            judgement.status = Status::Broken;
        }
    }
    judgements
}

fn judge(
    program: &Program,
    index: Option<usize>,
    requirement: Requirement,
    findings: &[&Finding],
) -> Judgement {
    let failures = findings
        .iter()
        .filter_map(|finding| Some((&finding.obligation, finding.failure.as_ref()?)));
    let worst = failures.min_by_key(|(_, (_, answer))| !matches!(answer, Answer::Invalid(_)));
    let (status, explanation, breach) = match worst {
        None => (Status::Proved, how_proved(findings), None),
        Some((obligation, (conjunct, Answer::Invalid(model)))) => {
            let breach = breach(program, obligation, requirement, conjunct, model);
            (
                Status::Broken,
                why_broken(obligation, requirement, &breach),
                Some(breach),
            )
        }
        Some((_, (conjunct, _))) => {
            let words = text![
                "The prover could neither show ",
                conjunct,
                " here nor find a state that breaks it."
            ];
            (Status::Unknown, words, None)
        }
    };
    Judgement {
        requirement,
        loop_index: index.map(|index| index as u32),
        span: worst.map_or(findings[0].obligation.span, |(obligation, _)| {
            obligation.span
        }),
        claims: findings
            .iter()
            .take(MOST_CLAIMS)
            .map(|finding| claim(program, &finding.obligation))
            .collect(),
        status,
        explanation,
        breach,
    }
}

fn how_proved(findings: &[&Finding]) -> Text {
    let mut ways: Vec<String> = Vec::new();
    for technique in findings.iter().flat_map(|finding| &finding.techniques) {
        let way = technique.describe().to_string();
        if !ways.contains(&way) {
            ways.push(way);
        }
    }
    match ways.is_empty() {
        true => text!["There is nothing to show."],
        false => text![format!(
            "Proved for all states, by {}.",
            ways.join(" and by ")
        )],
    }
}

fn breach(
    program: &Program,
    obligation: &Obligation,
    requirement: Requirement,
    conjunct: &Term,
    model: &State,
) -> Breach {
    let mut mentioned = Set::from_iter(obligation.assertion.free_variables());
    if let Source::Body(index) | Source::Exit(index) = obligation.source {
        let each = program.loops()[index];
        mentioned.extend(
            each.body
                .assigned()
                .into_iter()
                .chain(each.guard.free_variables()),
        );
    }
    let in_scope = |name: &Name| mentioned.contains(name) || model.contains_key(name);
    let names: Vec<Name> = program.names().into_iter().filter(in_scope).collect();
    let state = |values: &Substitution| -> Vec<(String, String)> {
        let value = |name: &Name| {
            let term = Term::var(name).substitute(values);
            let known = |symbol: Name| (symbol.clone(), eval::value_in(model, &symbol));
            let state = term.free_variables().into_iter().map(known).collect();
            let value = eval::value(&term, &state, &program.definitions, &Budget::new(100_000));
            Some((name.to_string(), value.ok()?.to_string()))
        };
        names.iter().filter_map(value).collect()
    };
    let (before, after) = (state(&obligation.before), state(&obligation.after));
    let fault = match (requirement, obligation.source) {
        (Requirement::Preservation, _) => Fault::NotInductive,
        (_, Source::Start) => Fault::FalseInRun,
        _ => Fault::TooWeak,
    };
    let conjunct = formula(conjunct);
    match obligation.source {
        Source::Start => Breach {
            fault,
            state: after,
            after: None,
            conjunct,
        },
        _ => Breach {
            fault,
            after: (after != before).then_some(after),
            state: before,
            conjunct,
        },
    }
}

fn why_broken(obligation: &Obligation, requirement: Requirement, breach: &Breach) -> Text {
    let (state, conjunct) = (assignments(&breach.state), breach.conjunct.clone());
    let then = breach.after.as_ref().map_or("then".into(), |after| {
        format!("it leads to {}, where", assignments(after))
    });
    let opening = match (requirement, obligation.source) {
        (_, Source::Start) => {
            return text![
                conjunct,
                format!(" is false when this point is reached with {state}.")
            ];
        }
        (Requirement::Preservation, Source::Body(_)) => {
            format!(
                "The invariant is not inductive: {state} satisfies it and the guard, but {then} "
            )
        }
        (Requirement::Exit, _) => {
            format!(
                "The invariant is too weak: it allows the loop to end with {state}, but {then} "
            )
        }
        (_, Source::Body(_)) => {
            format!("The outer loop's invariant is too weak: it allows {state}, but {then} ")
        }
        (_, Source::Exit(_)) => {
            format!(
                "The invariant of the loop before this point allows it to end with {state}, but {then} "
            )
        }
    };
    let closing = match breach.fault {
        Fault::NotInductive => {
            " is false. If no real run reaches that state, add a conjunct that rules it out."
        }
        _ => " is false.",
    };
    text![opening, conjunct, closing]
}

fn false_in_run(
    tested: &Program,
    index: usize,
    requirement: Requirement,
    run: &Refuted,
) -> (Text, Option<Breach>) {
    let pairs = |state: &State| -> Vec<(String, String)> {
        let value = |name: Name| Some((name.to_string(), state.get(&name)?.to_string()));
        tested.names().into_iter().filter_map(value).collect()
    };
    let mut head = None;
    let _ = run
        .start()
        .run(tested, &Budget::new(u64::MAX), &mut |each, state| {
            if each.index == index && requirement == Requirement::Preservation {
                head = Some(state.clone());
            }
        });
    let conjunct = formula(&false_conjunct(tested, &run.assertion().term, run.state()));
    let last = pairs(run.state());
    let when = match &head {
        Some(head) => format!(
            "the body takes {} to {}",
            assignments(&pairs(head)),
            assignments(&last)
        ),
        None => format!("the loop is reached with {}", assignments(&last)),
    };
    let words = text![
        format!("The invariant is false in a real run: {when}, where "),
        conjunct.clone(),
        " is false."
    ];
    let (state, after) = match head {
        Some(head) => (pairs(&head), Some(last)),
        None => (last, None),
    };
    (
        words,
        Some(Breach {
            fault: Fault::FalseInRun,
            state,
            after,
            conjunct,
        }),
    )
}

/// The program that asserts nothing but this invariant, before its loop or after each turn that began with it true.
fn testing_invariant(
    program: &Program,
    index: usize,
    invariant: &Term,
    requirement: Requirement,
) -> Program {
    let plain = |kind| Statement {
        kind,
        span: Span::default(),
    };
    let test = || {
        plain(StatementKind::Assert(Assertion::written(
            invariant.clone(),
            Span::default(),
        )))
    };
    let mut tested = program.clone();
    tested.postcondition.term = Term::truth(true);
    tested.body.edit(&mut |statement| match &statement.kind {
        StatementKind::Assert(_) => statement.kind = StatementKind::Skip,
        StatementKind::While(each) if each.index == index && requirement == Requirement::Entry => {
            statement.kind = StatementKind::Sequence(vec![test(), statement.clone()]);
        }
        StatementKind::While(each) if each.index == index => {
            let then = Box::new(plain(StatementKind::Sequence(vec![
                (*each.body).clone(),
                test(),
            ])));
            let body = plain(StatementKind::If {
                condition: invariant.clone(),
                then,
                otherwise: each.body.clone(),
            });
            statement.kind = StatementKind::While(Loop {
                body: Box::new(body),
                ..each.clone()
            });
        }
        _ => {}
    });
    tested
}
