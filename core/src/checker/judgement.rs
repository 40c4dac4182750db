//! Says what became of each requirement of each invariant.

use super::breach::{false_in_model, false_in_run, testing_invariant};
use super::cells::{model_within_cells, run_within_cells};
use super::claims::claim;
use super::telling::{telling_model, telling_run};
use super::{Examination, Finding, Thoroughness, posed, refute};
use crate::budget::Budget;
use crate::hoare::{Obligation, Source, Target, is_left_early};
use crate::prelude::*;
use crate::program::{Loop, Program, Role, StatementKind};
use crate::prover::{Answer, Prover};
use crate::report::{Judgement, Requirement, Status, Text, text};

const MOST_CLAIMS: usize = 8;

/// Entry, preservation and exit of each loop in turn, after any assertions that no loop precedes.
pub(crate) fn judgements(program: &Program, examination: &Examination) -> Vec<Judgement> {
    judge_all(program, examination, None)
}

/// With a prover, the states that break a requirement are chosen to be telling.
fn judge_all(
    program: &Program,
    examination: &Examination,
    prover: Option<&Prover>,
) -> Vec<Judgement> {
    let mut groups: Map<(Option<usize>, Requirement), Vec<&Finding>> = Map::new();
    let loops = program.loops();
    for finding in examination.findings() {
        // Nobody wrote what the language gives, so nobody need hear of it while it holds.
        if finding.obligation.role == Role::Given && finding.failure.is_none() {
            continue;
        }
        let Obligation { source, target, .. } = finding.obligation;
        let source = match source {
            Source::Body(index) if jumps_out(loops[index], &finding.obligation) => {
                Source::Exit(index)
            }
            source => source,
        };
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
        judge(program, examination, prover, index, requirement, &findings)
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
    let mut judgements = judge_all(program, examination, Some(prover));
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
            let run = telling_run(&tested, prover).unwrap_or(run);
            let run = run_within_cells(program, &tested, run);
            let (words, breach) = false_in_run(&tested, index, requirement, &run);
            (judgement.explanation, judgement.breach) = (words, Some(breach));
            judgement.status = Status::Broken;
        }
    }
    judgements
}

fn judge(
    program: &Program,
    examination: &Examination,
    prover: Option<&Prover>,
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
            let goal = conjunct.substitute(&obligation.after);
            let telling = prover.map(|prover| {
                let telling = telling_model(&obligation.hypotheses, &goal, model, prover);
                model_within_cells(&obligation.hypotheses, &goal, telling, &program.definitions)
            });
            let model = telling.as_ref().unwrap_or(model);
            let (words, breach) = false_in_model(program, obligation, requirement, conjunct, model);
            (Status::Broken, words, Some(breach))
        }
        Some((obligation, (conjunct, _))) => {
            let mut words = text![
                "The prover could neither show ",
                conjunct,
                " here nor find a state that breaks it."
            ];
            if let Role::Demanded(fault) | Role::Modelled(fault) = &obligation.role {
                words.extend(text![format!(" Where it is false, the run {fault}.")]);
            }
            (Status::Unknown, words, None)
        }
    };
    // What the language demands gives way to what the user wrote, unless it is what fails.
    let mut claimed = findings.to_vec();
    if claimed.len() > MOST_CLAIMS {
        claimed.arrange_by(|it| it.obligation.role != Role::Written && it.failure.is_none());
    }
    let written = findings
        .iter()
        .find(|it| it.obligation.role == Role::Written);
    let obligations = Vec::from_iter(findings.iter().map(|it| &it.obligation));
    Judgement {
        requirement,
        loop_index: index.map(|index| index as u32),
        span: worst.map_or(
            written.unwrap_or(&findings[0]).obligation.span,
            |(obligation, _)| obligation.span,
        ),
        claims: (claimed.iter().take(MOST_CLAIMS))
            .map(|finding| claim(program, &finding.obligation))
            .collect(),
        status,
        explanation,
        breach,
        posed: posed(program, examination.invariants(), &obligations),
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

/// Whether the obligation's path, which starts in this loop's body, ends outside the loop.
fn jumps_out(each: &Loop, obligation: &Obligation) -> bool {
    is_left_early(each)
        && match obligation.target {
            Target::Entry(index) | Target::Preservation(index) => {
                index != each.index && each.body.loops().iter().all(|inner| inner.index != index)
            }
            Target::Assertion => !each.body.contains(|kind| {
                matches!(kind, StatementKind::Assert(own)
                    if own.span == obligation.span && own.term == obligation.assertion)
            }),
        }
}
