//! Verifying a program, and checking the invariants written in it.

use super::Options;
use super::reading::{Loaded, load};
use crate::checker::{Refuted, Thoroughness, execution};
use crate::methods::{self, LoopFindings, Outcome, Session};
use crate::notation::{abridged, ascii};
use crate::prelude::*;
use crate::program::Loop;
use crate::report::{
    Counterexample, Derivation, Diagnostic, Judgement, LoopReport, RequirementReport, Run,
    Severity, Status, Trace, Verdict, conjunct_formulas, plain,
};
use crate::syntax::annotate;
use crate::term::Term;

/// An approximation larger than this is cut short in a report.
const LARGEST_REPORTED: u64 = 100_000;

/// Finds an invariant for each loop and proves the program, or finds a run that breaks it.
/// An invariant that is written in the program is kept, and strengthened if need be.
///
/// ```
/// use loopstill_core::{Options, Verdict, verify};
///
/// let run = verify("i := 0; WHILE i < n DO i := i + 1 { i = n }", &Options::default());
/// assert_eq!(run.verdict, Verdict::Proved);
/// assert_eq!(run.loops[0].invariant.as_deref(), Some("i <= n"));
/// ```
pub fn verify(source: &str, options: &Options) -> Run {
    match load(source) {
        Ok(loaded) => Solution::find(&loaded, Task::Verify(options), Trace::silent())
            .annotated_run(source, &loaded),
        Err(diagnostics) => Run::new(Verdict::Error, diagnostics),
    }
}

/// Judges the invariants that are written in the program. A loop without one has the invariant `True`.
pub fn check(source: &str) -> Run {
    match load(source) {
        Ok(loaded) => {
            Solution::find(&loaded, Task::Check, Trace::silent()).annotated_run(source, &loaded)
        }
        Err(diagnostics) => Run::new(Verdict::Error, diagnostics),
    }
}

/// Looks for a failing run and tries no proof, so that tests can hold proofs against runs.
pub fn find_counterexample(source: &str) -> Result<Option<Counterexample>, Vec<Diagnostic>> {
    let Loaded {
        program, prover, ..
    } = load(source)?;
    let session = Session::new(&program, &prover, Trace::silent());
    Ok(methods::find_failing_run(&session, Thoroughness::Search)
        .as_ref()
        .map(counterexample))
}

#[derive(Clone, Copy)]
pub(crate) enum Task<'a> {
    Verify(&'a Options),
    Check,
}

/// A finished run, before it is put into words.
pub(crate) struct Solution {
    pub outcome: Outcome,
    pub loops: Vec<LoopFindings>,
    /// Only for [`Task::Check`].
    pub judgements: Vec<Judgement>,
    /// Empty unless the trace was enabled.
    pub derivation: Derivation,
}

impl Solution {
    pub fn find(loaded: &Loaded, task: Task, trace: Trace) -> Solution {
        let Loaded {
            program, prover, ..
        } = loaded;
        let mut session = Session::new(program, prover, trace);
        let (outcome, judgements) = match task {
            Task::Verify(options) => (
                methods::verify(&mut session, options.method, options.iteration_limit),
                Vec::new(),
            ),
            Task::Check => methods::check(&mut session),
        };
        let is_traced = session.trace.is_enabled();
        let mut derivation = session.trace.finish();
        match &outcome {
            Outcome::Proved(proved) if is_traced => {
                derivation.invariants = proved.invariants().iter().map(conjunct_formulas).collect();
            }
            Outcome::Unknown(failure) => derivation.reason = Some(failure.reason.clone()),
            _ => {}
        }
        Solution {
            outcome,
            loops: session.loops,
            judgements,
            derivation,
        }
    }

    pub fn verdict(&self) -> Verdict {
        match self.outcome {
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

    pub fn annotated_run(&self, source: &str, loaded: &Loaded) -> Run {
        let mut run = self.run(loaded);
        if let Outcome::Proved(proved) = &self.outcome {
            run.annotated = Some(annotate(source, &loaded.program, proved.invariants()));
        }
        run
    }

    /// The run without its annotated program, which is dear to make.
    pub fn run(&self, loaded: &Loaded) -> Run {
        let program = &loaded.program;
        let mut run = Run::new(self.verdict(), loaded.diagnostics.clone());
        run.loops = program
            .loops()
            .into_iter()
            .map(|each| self.loop_report(each))
            .collect();
        run.requirements = self.judgements.iter().map(requirement_report).collect();
        let mut note = |span, message: String| {
            if run
                .diagnostics
                .iter()
                .all(|earlier| earlier.message != message)
            {
                run.diagnostics
                    .push(Diagnostic::new(Severity::Note, span, message));
            }
        };
        for judgement in self
            .judgements
            .iter()
            .filter(|judgement| judgement.status != Status::Proved)
        {
            note(judgement.span, plain(&judgement.explanation));
        }
        match &self.outcome {
            Outcome::Proved(_) => {}
            Outcome::Refuted(refuted) => {
                note(
                    refuted.assertion().span,
                    plain(&execution(program, refuted.start(), &[]).summary),
                );
                run.counterexample = Some(counterexample(refuted));
            }
            Outcome::Unknown(failure) => {
                let span = failure.span.unwrap_or(program.postcondition.span);
                note(span, plain(&failure.reason));
                let details = &failure.details;
                let tried: Vec<String> =
                    details.tried.iter().map(|attempt| plain(attempt)).collect();
                let advice = [
                    (!tried.is_empty()).then(|| format!("What was tried: {}", tried.join(" "))),
                    details
                        .best
                        .as_ref()
                        .map(|best| format!("The best candidate was `{}`.", best.ascii())),
                    details.open.as_ref().map(|open| plain(&open.explanation)),
                    details
                        .suggestion
                        .as_ref()
                        .map(|suggestion| plain(suggestion)),
                ];
                advice
                    .into_iter()
                    .flatten()
                    .for_each(|message| note(span, message));
                run.reason = Some(plain(&failure.reason));
            }
        }
        run
    }

    fn loop_report(&self, each: &Loop) -> LoopReport {
        let findings = &self.loops[each.index];
        let invariant = match &self.outcome {
            Outcome::Proved(proved) => Some(&proved.invariants()[each.index]),
            _ => None,
        };
        let added = invariant
            .zip(each.invariant.as_ref())
            .and_then(|(invariant, written)| {
                let (mut added, written) = (invariant.conjuncts(), written.term.conjuncts());
                added.retain(|conjunct| !written.contains(conjunct));
                (!added.is_empty()).then(|| ascii(&Term::conjunction(added)))
            });
        let print = |term: &Term| {
            if term.size() > LARGEST_REPORTED {
                abridged(term)
            } else {
                ascii(term)
            }
        };
        LoopReport {
            line: each.head.line,
            approximations: findings.approximations.iter().map(print).collect(),
            putative: findings.putative.as_ref().map(print),
            invariant: invariant.map(ascii),
            added,
        }
    }
}

pub(super) fn counterexample(refuted: &Refuted) -> Counterexample {
    let start = refuted.start();
    Counterexample {
        inputs: start
            .inputs
            .iter()
            .map(|(name, value)| (name.to_string(), value.to_string()))
            .collect(),
        choices: start.choices.iter().map(ToString::to_string).collect(),
    }
}

fn requirement_report(judgement: &Judgement) -> RequirementReport {
    let breach = judgement.breach.as_ref();
    RequirementReport {
        loop_index: judgement.loop_index,
        requirement: judgement.requirement,
        status: judgement.status,
        message: plain(&judgement.explanation),
        fault: breach.map(|breach| breach.fault),
        conjunct: breach.map(|breach| breach.conjunct.ascii()),
        state: breach.map(|breach| breach.state.iter().cloned().collect()),
        after: breach.and_then(|breach| Some(breach.after.as_ref()?.iter().cloned().collect())),
    }
}
