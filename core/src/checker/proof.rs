//! Proofs, which are made by discharging every obligation and in no other way.

use super::limits::{STEPS_PER_CONJUNCT, STEPS_TO_SHRINK};
use crate::budget::Budget;
use crate::hoare::{Obligation, obligations};
use crate::prelude::*;
use crate::program::Program;
use crate::prover::{Answer, Effort, Prover, Technique};
use crate::term::{Name, Term};

/// A program's invariants, with every one of its obligations proved.
pub(crate) struct Proved(Examination);

/// A statement that is proved.
pub(crate) struct Valid(Technique);

/// What became of a program's obligations under some invariants.
pub(crate) struct Examination {
    invariants: Vec<Term>,
    findings: Vec<Finding>,
}

pub(crate) struct Finding {
    pub obligation: Obligation,
    /// How the conjuncts of its goal were proved, as far as they were.
    pub techniques: Vec<Technique>,
    /// The conjunct of its assertion that was not proved, with the prover's answer.
    pub failure: Option<(Term, Answer)>,
}

/// Proves the program from these invariants, one for each loop by index, or gives the first
/// obligation that stays open.
pub(crate) fn check(
    program: &Program,
    invariants: &[Term],
    prover: &Prover,
    effort: Effort,
    budget: &Budget,
) -> Result<Proved, Box<Finding>> {
    let mut findings = Vec::new();
    for obligation in obligations_for(prover, program, invariants) {
        let finding = discharge(obligation, prover, effort, budget);
        if finding.failure.is_some() {
            return Err(Box::new(finding));
        }
        findings.push(finding);
    }
    Ok(Proved(Examination {
        invariants: invariants.to_vec(),
        findings,
    }))
}

/// Like [`check`], but with full effort, and goes on after an obligation fails.
pub(crate) fn examine(
    program: &Program,
    invariants: &[Term],
    prover: &Prover,
    budget: &Budget,
) -> Result<Proved, Examination> {
    let findings: Vec<Finding> = (obligations_for(prover, program, invariants).into_iter())
        .map(|obligation| discharge(obligation, prover, Effort::Full, budget))
        .collect();
    let is_proved = findings.iter().all(|finding| finding.failure.is_none());
    let examination = Examination {
        invariants: invariants.to_vec(),
        findings,
    };
    if is_proved {
        Ok(Proved(examination))
    } else {
        Err(examination)
    }
}

/// Proves a statement for all values of its free variables.
pub(super) fn validate(statement: &Term, prover: &Prover, budget: &Budget) -> Option<Valid> {
    match prover.prove(&[], statement, Effort::Full, budget) {
        Answer::Valid(technique) => Some(Valid(technique)),
        Answer::Invalid(_) | Answer::Open => None,
    }
}

fn obligations_for(prover: &Prover, program: &Program, invariants: &[Term]) -> Vec<Obligation> {
    assert!(
        *prover.definitions() == program.definitions,
        "a proof about other functions says nothing of this program"
    );
    obligations(program, invariants)
}

/// Proves an obligation one conjunct at a time.
fn discharge(obligation: Obligation, prover: &Prover, effort: Effort, budget: &Budget) -> Finding {
    let mut techniques = Vec::new();
    let mut failure = None;
    for conjunct in obligation.assertion.conjuncts() {
        let goal = conjunct.substitute(&obligation.after);
        match prover.prove(
            &obligation.hypotheses,
            &goal,
            effort,
            &budget.share(STEPS_PER_CONJUNCT),
        ) {
            Answer::Valid(technique) => techniques.push(technique),
            // A state that breaks a later conjunct says more than a doubt about this one.
            Answer::Open if effort == Effort::Full => {
                failure.get_or_insert((conjunct, Answer::Open));
            }
            Answer::Invalid(state) if effort == Effort::Full => {
                let names: Vec<Name> = state.keys().cloned().collect();
                let share = budget.share(STEPS_TO_SHRINK);
                let small = prover.shrink(&obligation.hypotheses, &goal, state, &names, &share);
                failure = Some((conjunct, Answer::Invalid(small)));
                break;
            }
            answer => {
                failure = Some((conjunct, answer));
                break;
            }
        }
    }
    Finding {
        obligation,
        techniques,
        failure,
    }
}

impl Proved {
    pub fn invariants(&self) -> &[Term] {
        &self.0.invariants
    }

    pub fn examination(&self) -> &Examination {
        &self.0
    }
}

impl Valid {
    pub fn technique(&self) -> &Technique {
        &self.0
    }
}

impl Examination {
    pub fn invariants(&self) -> &[Term] {
        &self.invariants
    }

    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }
}
