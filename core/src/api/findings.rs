//! A solution in words: the [`Run`] of a whole file, in that file's language.

use super::doubts::add_doubts;
use super::reading::{Loaded, say};
use super::solution::{Solution, worse};
use super::total::with_variants;
use crate::checker::{Refuted, Start, execution};
use crate::foreign::Unit;
use crate::hoare::inputs;
use crate::methods::Outcome;
use crate::notation::{abridged, ascii};
use crate::prelude::*;
use crate::program::{Loop, Program};
use crate::report::{
    Counterexample, Diagnostic, FunctionReport, Judgement, LoopReport, RequirementReport, Run,
    Severity, Status, Verdict,
};
use crate::syntax::annotate;
use crate::term::{Name, Term};

/// An approximation larger than this is cut short in a report.
const LARGEST_REPORTED: u64 = 100_000;

/// One program of a file, with what became of it.
struct Finding<'a> {
    solution: &'a Solution,
    program: &'a Program,
    unit: Option<&'a Unit>,
}

impl Solution {
    fn findings<'a>(&'a self, loaded: &'a Loaded) -> Vec<Finding<'a>> {
        let finding = |(position, solution): (usize, &'a Solution)| {
            let unit = loaded
                .document
                .as_ref()
                .map(|document| &document.units[position]);
            let unit = solution.instead.as_deref().or(unit);
            let program = unit
                .filter(|_| position > 0 || solution.instead.is_some())
                .map_or(&loaded.program, |unit| &unit.program);
            Finding {
                solution,
                program,
                unit,
            }
        };
        [self]
            .into_iter()
            .chain(&self.others)
            .enumerate()
            .map(finding)
            .collect()
    }

    pub fn annotated_run(&self, source: &str, loaded: &Loaded) -> Run {
        let mut run = self.run(loaded);
        if run.verdict != Verdict::Proved {
            return run;
        }
        let findings = self.findings(loaded);
        let additions = |it: &Finding| it.solution.total.additions(it.program);
        let variants = Vec::from_iter(findings.iter().flat_map(additions));
        run.annotated = match &loaded.document {
            None => self.invariants().map(|invariants| {
                annotate(
                    source,
                    &with_variants(&loaded.program, &variants),
                    invariants,
                )
            }),
            Some(document) => {
                // The cases of a function are told apart only if some case needs that.
                let differs = |unit: &Unit| {
                    let is_apart = |it: &Finding| {
                        it.unit
                            .is_some_and(|case| case.is_aliased() && case.is_of_same_function(unit))
                    };
                    findings
                        .iter()
                        .any(|it| is_apart(it) && !it.solution.is_covered)
                };
                let proofs = findings
                    .iter()
                    .filter_map(|it| it.unit.zip(it.solution.invariants()));
                let proofs: Vec<_> = proofs
                    .filter(|(unit, _)| !unit.is_aliased() || differs(unit))
                    .collect();
                Some(document.annotate(source, &proofs, &variants))
            }
        };
        run
    }

    /// The run without its annotated program, which is dear to make.
    pub fn run(&self, loaded: &Loaded) -> Run {
        let mut run = Run::new(self.verdict(), loaded.diagnostics.clone());
        run.reading = Some(loaded.reading.clone());
        let findings = self.findings(loaded);
        for (position, finding) in findings.iter().enumerate() {
            let (document, verdict) = (
                loaded.document.as_ref().zip(finding.unit),
                finding.solution.own_verdict(),
            );
            let mut first_loop = run.loops.len() as u32;
            let usual = finding
                .unit
                .filter(|unit| unit.is_aliased())
                .and_then(|case| {
                    findings[..position]
                        .iter()
                        .position(|it| it.unit.is_some_and(|unit| unit.is_of_same_function(case)))
                });
            match usual {
                None => {
                    // A refutation with real callees has their loops too.
                    let own = document.map_or(&loaded.program, |(document, _)| {
                        &document.units[position].program
                    });
                    run.loops.extend(
                        own.loops()
                            .into_iter()
                            .map(|each| finding.loop_report(each)),
                    );
                }
                // A case adds nothing where the function's usual one fails as badly.
                Some(usual)
                    if worse(findings[usual].solution.own_verdict(), verdict)
                        == findings[usual].solution.own_verdict() =>
                {
                    continue;
                }
                Some(usual) => {
                    let earlier = loaded
                        .document
                        .iter()
                        .flat_map(|it| &it.units[..usual])
                        .filter(|it| !it.is_aliased());
                    first_loop = earlier.map(|unit| unit.program.loops().len() as u32).sum();
                }
            }
            let judgements = finding
                .solution
                .judgements
                .iter()
                .filter(|it| usual.is_none() || it.status != Status::Proved);
            run.requirements
                .extend(judgements.map(|it| finding.requirement_report(it, first_loop)));
            let context = document.map_or(String::new(), |(document, unit)| document.context(unit));
            finding.explain(&context, &mut run);
            add_doubts(
                loaded,
                finding.program,
                &finding.solution.outcome,
                &mut run.diagnostics,
            );
            let Some((document, unit)) = document else {
                continue;
            };
            let givens = |program: &Program| {
                program
                    .loops()
                    .iter()
                    .map(|each| each.given.len())
                    .sum::<usize>()
            };
            if givens(finding.program) > givens(&document.units[position].program)
                && verdict == Verdict::Proved
            {
                run.reading = Some(format!(
                    "{}; simple bounds added to the invariants, as Dafny adds them",
                    loaded.reading
                ));
            }
            for callee in document
                .silent_callees(unit)
                .into_iter()
                .filter(|_| verdict == Verdict::Unknown)
            {
                let message = format!(
                    "{context}`{callee}` has no postcondition, so a proof knows nothing of what a call of it gives."
                );
                run.diagnostics.push(Diagnostic::new(
                    Severity::Note,
                    finding.program.postcondition.span,
                    message,
                ));
            }
            let Some(name) = document.name(unit) else {
                continue;
            };
            match run
                .functions
                .iter_mut()
                .find(|function| function.name == name)
            {
                Some(function) => function.verdict = worse(function.verdict, verdict),
                None => run.functions.push(FunctionReport {
                    name: name.into(),
                    verdict,
                }),
            }
        }
        let order = loaded.functions();
        run.functions
            .arrange_by(|function| order.iter().position(|name| *name == function.name));
        run
    }
}

impl Finding<'_> {
    fn print(&self, term: &Term) -> String {
        match self.unit {
            Some(unit) => unit.voice.print(term),
            None if term.size() > LARGEST_REPORTED => abridged(term),
            None => ascii(term),
        }
    }

    /// Adds the notes that explain the verdict, each after the context.
    fn explain(&self, context: &str, run: &mut Run) {
        let (program, unit) = (self.program, self.unit);
        let mut note = |span, message: String| {
            let message = format!("{context}{message}");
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
            .solution
            .judgements
            .iter()
            .filter(|it| it.status != Status::Proved)
        {
            note(judgement.span, say(unit, &judgement.explanation));
        }
        if let Some((why, span, start)) = &self.solution.total.endless {
            note(*span, say(unit, why));
            run.counterexample.get_or_insert(start.clone());
            return;
        }
        match &self.solution.outcome {
            Outcome::Proved(_) => {}
            Outcome::Refuted(refuted) => {
                note(
                    refuted.assertion().span,
                    say(unit, &execution(program, refuted.start(), &[]).summary),
                );
                run.counterexample
                    .get_or_insert(started(program, unit, refuted.start()));
            }
            Outcome::Unknown(failure) => {
                let span = failure.span.unwrap_or(program.postcondition.span);
                note(span, say(unit, &failure.reason));
                let details = &failure.details;
                let tried: Vec<String> = details
                    .tried
                    .iter()
                    .map(|attempt| say(unit, attempt))
                    .collect();
                let best = details
                    .best
                    .as_ref()
                    .map(|best| say(unit, &[best.clone().into()]));
                let advice = [
                    (!tried.is_empty()).then(|| format!("What was tried: {}", tried.join(" "))),
                    best.map(|best| format!("The best candidate was {best}.")),
                    details
                        .open
                        .as_ref()
                        .map(|open| say(unit, &open.explanation)),
                    details
                        .suggestion
                        .as_ref()
                        .map(|suggestion| say(unit, suggestion)),
                ];
                advice
                    .into_iter()
                    .flatten()
                    .for_each(|message| note(span, message));
                if run.verdict == Verdict::Unknown {
                    run.reason
                        .get_or_insert(format!("{context}{}", say(unit, &failure.reason)));
                }
            }
        }
    }

    fn loop_report(&self, each: &Loop) -> LoopReport {
        let mut report = LoopReport {
            line: each.head.line,
            ..LoopReport::default()
        };
        let loops = self.program.loops();
        let Some(each) = loops
            .iter()
            .find(|it| it.head == each.head && (self.unit.is_some() || it.index == each.index))
        else {
            return report;
        };
        if let Some(findings) = self.solution.loops.get(each.index) {
            report.approximations = findings
                .approximations
                .iter()
                .map(|it| self.print(it))
                .collect();
            report.putative = findings.putative.as_ref().map(|it| self.print(it));
        }
        report.variant =
            self.solution.total.variants.get(each.index).map(|variant| {
                Vec::from_iter(variant.iter().map(|term| self.print(term))).join(", ")
            });
        if let Outcome::Proved(proved) = &self.solution.outcome {
            let invariant = &proved.invariants()[each.index];
            report.invariant = Some(self.print(invariant));
            report.added = each.invariant.as_ref().and_then(|written| {
                let (mut added, written) = (invariant.conjuncts(), written.term.conjuncts());
                added.retain(|conjunct| !written.contains(conjunct));
                (!added.is_empty()).then(|| self.print(&Term::conjunction(added)))
            });
        }
        report
    }

    fn requirement_report(&self, judgement: &Judgement, first_loop: u32) -> RequirementReport {
        let breach = judgement.breach.as_ref();
        let conjunct = |conjunct: &crate::report::Formula| {
            self.unit
                .map_or_else(|| conjunct.ascii(), |_| self.print(&conjunct.0))
        };
        RequirementReport {
            loop_index: judgement.loop_index.map(|index| first_loop + index),
            requirement: judgement.requirement,
            status: judgement.status,
            message: say(self.unit, &judgement.explanation),
            fault: breach.map(|breach| breach.fault),
            conjunct: breach.map(|breach| conjunct(&breach.conjunct)),
            state: breach.map(|breach| breach.state.iter().cloned().collect()),
            after: breach.and_then(|breach| Some(breach.after.as_ref()?.iter().cloned().collect())),
        }
    }
}

pub(super) fn counterexample(refuted: &Refuted) -> Counterexample {
    spelt(refuted.start(), &|_| true)
}

pub(super) fn started(program: &Program, unit: Option<&Unit>, start: &Start) -> Counterexample {
    // Other languages have variables that their users never wrote.
    let read = unit.map(|_| Set::from_iter(inputs(program)));
    let is_shown = |name: &Name| {
        (read.as_ref()).is_none_or(|read| read.contains(name) && !name.as_str().contains('.'))
    };
    // `[]` or `[0, 0]` would say of a local array only that none of its entries had to be chosen.
    let is_blank = |name: &Name| {
        unit.is_some_and(|unit| unit.is_local_array(name))
            && (start.inputs.get(name))
                .is_some_and(|value| value.to_string().chars().all(|it| "[0, ]".contains(it)))
    };
    let is_result = |name: &Name| unit.is_some_and(|unit| unit.is_returned(name));
    spelt(start, &|name| {
        is_shown(name) && !is_blank(name) && !is_result(name)
    })
}

fn spelt(start: &Start, is_shown: &dyn Fn(&Name) -> bool) -> Counterexample {
    Counterexample {
        inputs: (start.inputs.iter().filter(|(name, _)| is_shown(name)))
            .map(|(name, value)| (name.to_string(), value.to_string()))
            .collect(),
        choices: start.choices.iter().map(ToString::to_string).collect(),
    }
}
