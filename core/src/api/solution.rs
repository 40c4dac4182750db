//! Solves each program of a file.

use super::Options;
use super::granted::{grant, with_guard_bounds};
use super::reading::{Loaded, refuse_size};
use super::total::Total;
use crate::budget::Budget;
use crate::checker::{self, Thoroughness};
use crate::foreign::{Document, Unit};
use crate::methods::{self, Allowance, LoopFindings, Outcome, Session};
use crate::prelude::*;
use crate::program::Program;
use crate::prover::{Effort, Prover};
use crate::report::{Derivation, Judgement, Language, Trace, Verdict, conjunct_formulas, text};
use crate::term::Term;

/// The work allowed for proving invariants that were not searched for, or a lemma.
const STEPS_TO_RECHECK: u64 = 2_500_000;

#[derive(Clone, Copy)]
pub(crate) enum Task<'a> {
    Verify(&'a Options),
    Check,
}

/// A task, and what it may spend if it is not the first of its file.
#[derive(Clone, Copy)]
pub(super) struct Job<'a>(Task<'a>, Option<&'a Allowance>);

impl<'a> From<Task<'a>> for Job<'a> {
    fn from(task: Task<'a>) -> Self {
        Job(task, None)
    }
}

/// A finished run, before it is put into words.
pub(crate) struct Solution {
    pub outcome: Outcome,
    pub loops: Vec<LoopFindings>,
    /// Only for [`Task::Check`].
    pub judgements: Vec<Judgement>,
    /// Empty unless the trace was enabled.
    pub derivation: Derivation,
    /// The form of the function that the outcome is about, if the first was not decided.
    pub(super) instead: Option<Box<Unit>>,
    /// It is a case with an array passed twice, and the function's usual invariants prove it.
    pub(super) is_covered: bool,
    /// Those of the file's other units, in order.
    pub(super) others: Vec<Solution>,
    pub(super) total: Total,
}

impl Solution {
    /// Solves the program that is shown, and without a trace the rest of its file.
    pub fn find(loaded: &Loaded, task: Task, trace: Trace) -> Solution {
        let is_traced = trace.is_enabled();
        let first = Solution::of(
            &loaded.program,
            &loaded.prover,
            loaded.unit(),
            task.into(),
            trace,
        );
        let Some(document) = &loaded.document else {
            return first;
        };
        let mut solutions =
            vec![first.or_in_other_forms(document, &document.units[0], task.into(), is_traced)];
        let allowance = Allowance::new();
        let job = Job(task, Some(&allowance));
        for unit in &document.units[1..] {
            let prover = Prover::new(&unit.program.definitions);
            let usual = document
                .units
                .iter()
                .zip(&solutions)
                .find(|(other, _)| other.is_of_same_function(unit));
            let covered = usual.and_then(|(_, usual)| usual.cover(document, unit, &prover));
            solutions.push(covered.unwrap_or_else(|| {
                let is_hurried = allowance.is_low();
                let mut solution = Solution::of(&unit.program, &prover, Some(unit), job, Trace::silent())
                    .or_in_other_forms(document, unit, job, false);
                if let (Outcome::Unknown(failure), true) = (&mut solution.outcome, is_hurried) {
                    failure.details.suggestion = Some(text![
                        "The functions before this one used up much of the work that a file may take. Judge it by itself."
                    ]);
                }
                solution
            }));
        }
        let first = solutions.remove(0);
        Solution {
            others: solutions,
            ..first
        }
    }

    pub(super) fn of(
        program: &Program,
        prover: &Prover,
        unit: Option<&Unit>,
        Job(task, allowance): Job,
        trace: Trace,
    ) -> Solution {
        let mut session = Session::new(program, prover, trace);
        (session.allowance, session.unit) = (allowance, unit);
        let amend = |session: &mut Session, proved| match unit.map(|it| it.voice.language()) {
            Some(Language::Dafny) => with_guard_bounds(session, proved),
            _ => proved,
        };
        let (mut outcome, judgements) = match task {
            Task::Verify(options) => (
                methods::verify(
                    &mut session,
                    options.method,
                    options.iteration_limit,
                    &amend,
                ),
                Vec::new(),
            ),
            Task::Check => methods::check(&mut session),
        };
        // The steps speak of these, and not of their wording for another language.
        let told = match &outcome {
            Outcome::Proved(proved) => proved.invariants().to_vec(),
            _ => Vec::new(),
        };
        if let (Outcome::Proved(proved), Some(unit), Task::Verify(_)) = (&outcome, unit, task) {
            let own = |(invariant, written): (&Term, Term)| {
                let is_written = |conjunct: &Term| written.conjuncts().contains(conjunct);
                let conjuncts = invariant.conjuncts().into_iter();
                let own: Vec<Term> = conjuncts
                    .map(|it| {
                        if is_written(&it) {
                            it
                        } else {
                            unit.voice.with_own_division(&it)
                        }
                    })
                    .collect();
                if own == invariant.conjuncts() {
                    invariant.clone()
                } else {
                    Term::conjunction(own)
                }
            };
            let plainer: Vec<Term> = proved
                .invariants()
                .iter()
                .zip(program.written())
                .map(own)
                .collect();
            if plainer != proved.invariants()
                && let Some(proved) = recheck(program, &plainer, prover)
            {
                outcome = proved;
            }
        }
        let is_traced = session.trace.is_enabled();
        let mut derivation = session.trace.finish();
        match &outcome {
            Outcome::Proved(_) if is_traced => {
                derivation.invariants = told.iter().map(conjunct_formulas).collect();
            }
            Outcome::Unknown(failure) => derivation.reason = Some(failure.reason.clone()),
            _ => {}
        }
        Solution {
            loops: session.loops,
            judgements,
            derivation,
            ..Solution::bare(outcome)
        }
    }

    fn bare(outcome: Outcome) -> Solution {
        Solution {
            outcome,
            loops: Vec::new(),
            judgements: Vec::new(),
            derivation: Trace::silent().finish(),
            instead: None,
            is_covered: false,
            others: Vec::new(),
            total: Total::default(),
        }
    }

    /// Proves a case with an array passed twice from the invariants of this solution, if they do.
    fn cover(&self, document: &Document, case: &Unit, prover: &Prover) -> Option<Solution> {
        let Outcome::Proved(proved) = &self.outcome else {
            return None;
        };
        let invariants: Vec<Term> = proved
            .invariants()
            .iter()
            .map(|it| document.in_case(case, it))
            .collect();
        let outcome = recheck(&case.program, &invariants, prover)?;
        Some(Solution {
            is_covered: true,
            ..Solution::bare(outcome)
        })
    }

    /// Where a function is not decided, tries it with its lemmas and what Dafny grants, and then
    /// with its real callees and its exact indices. Only the real callees show whether they keep
    /// within bounds that they do not state.
    fn or_in_other_forms(
        self,
        document: &Document,
        unit: &Unit,
        Job(task, allowance): Job,
        is_traced: bool,
    ) -> Solution {
        let is_open = match self.outcome {
            Outcome::Proved(_) => unit.has_unchecked_bounds,
            Outcome::Refuted(_) => false,
            Outcome::Unknown(_) => true,
        };
        if !is_open {
            return self;
        }
        let attempt = |form: Unit, may_prove: bool| {
            let prover = refuse_size(&form.program)
                .is_none()
                .then(|| Prover::new(&form.program.definitions))?;
            if !may_prove {
                let mut session = Session::new(&form.program, &prover, Trace::silent());
                session.allowance = allowance;
                methods::find_failing_run(&session, Thoroughness::Search)?;
            }
            // Checking ends in the same search for a failing run, and tells of it.
            let task = if may_prove { task } else { Task::Check };
            let mut solution = Solution::of(
                &form.program,
                &prover,
                Some(&form),
                Job(task, allowance),
                Trace::new(is_traced, &|_| {}),
            );
            solution.judgements.retain(|_| may_prove);
            let is_decided = matches!(
                (&solution.outcome, may_prove),
                (Outcome::Refuted(_), _) | (Outcome::Proved(_), true)
            );
            is_decided.then(|| Solution {
                instead: Some(Box::new(form)),
                ..solution
            })
        };
        let holds = |lemma: &Program| {
            recheck(lemma, &lemma.written(), &Prover::new(&lemma.definitions)).is_some()
        };
        let is_granted = matches!(task, Task::Check)
            && document.language() == Language::Dafny
            && !unit.program.loops().is_empty();
        let aided = document
            .aided(unit, &holds)
            .or_else(|| is_granted.then(|| document.again(unit))?);
        let aided = aided.and_then(|mut aided| {
            if is_granted {
                let prover = Prover::new(&aided.program.definitions);
                grant(&mut aided.program, &prover);
            }
            attempt(aided, true)
        });
        aided
            .or_else(|| {
                document
                    .exact(unit)
                    .and_then(|(exact, may_prove)| attempt(exact, may_prove))
            })
            .unwrap_or(self)
    }

    /// The verdict on the whole file.
    pub fn verdict(&self) -> Verdict {
        let all = self.others.iter().chain([self]);
        all.map(Solution::own_verdict).fold(Verdict::Proved, worse)
    }

    pub(super) fn own_verdict(&self) -> Verdict {
        match self.outcome {
            _ if self.total.endless.is_some() => Verdict::Refuted,
            Outcome::Proved(_) => Verdict::Proved,
            Outcome::Refuted(_) => Verdict::Refuted,
            Outcome::Unknown(_) => Verdict::Unknown,
        }
    }

    /// The invariants that were proved, or else those that came closest.
    pub fn invariants(&self) -> Option<&[Term]> {
        match &self.outcome {
            Outcome::Proved(proved) => Some(proved.invariants()),
            Outcome::Unknown(failure) => failure.best.as_deref(),
            Outcome::Refuted(_) => None,
        }
    }
}

pub(super) fn worse(first: Verdict, second: Verdict) -> Verdict {
    if first == Verdict::Refuted || second == Verdict::Proved {
        first
    } else {
        second
    }
}

pub(super) fn recheck(program: &Program, invariants: &[Term], prover: &Prover) -> Option<Outcome> {
    let budget = Budget::new(STEPS_TO_RECHECK);
    let fits = invariants.len() == program.loops().len();
    fits.then(|| {
        checker::check(program, invariants, prover, Effort::Full, &budget)
            .ok()
            .map(Outcome::Proved)
    })?
}
