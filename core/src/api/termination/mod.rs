//! Total correctness: whether a program ends, and what that does to its verdict.

mod reading;

use super::Options;
use super::findings::started;
use super::reading::{Loaded, refuse_size};
use super::solution::{Solution, Task, recheck};
use super::total::can_be_written;
use crate::budget::Budget;
use crate::foreign::{Document, Unit};
use crate::hoare::variant::is_remembered;
use crate::methods::termination::{self, Ending, Invariants, continued, summary};
use crate::methods::{Failure, Outcome, Session};
use crate::prelude::*;
use crate::program::{Program, Span};
use crate::prover::{Effort, Prover};
use crate::report::{
    Counterexample, Derivation, Judgement, LoopVariant, Picture, Step, Story, Termination,
    TerminationAnswer, Text, Trace, conjunct_formulas, formula, text,
};
use crate::term::Term;

/// Seeing whether a supporting invariant says anything new.
const STEPS_TO_COMPARE: u64 = 20_000;

/// A finished search for the end of one program.
struct Totality {
    ending: Ending,
    judgements: Vec<Judgement>,
    steps: Vec<Step>,
    summary: Text,
    span: Option<Span>,
    /// The start of an endless run: as far as the loop, and for many turns more.
    starts: Option<[Counterexample; 2]>,
}

/// Asks of the programs of one file whether they end.
struct Inquiry<'a> {
    loaded: &'a Loaded,
    is_check: bool,
    /// The functions that are known to end and to keep their contracts, or not known to.
    callees: Map<String, bool>,
}

impl<'a> Inquiry<'a> {
    fn new(loaded: &'a Loaded, is_check: bool) -> Self {
        Inquiry {
            loaded,
            is_check,
            callees: Map::new(),
        }
    }

    /// Takes the file's unit at this position, with the functions that it calls.
    fn decide(&mut self, position: usize, known: Invariants, trace: Trace) -> Totality {
        let (loaded, is_check, is_traced) = (self.loaded, self.is_check, trace.is_enabled());
        let Some(document) = &loaded.document else {
            return Totality::of(
                &loaded.program,
                &loaded.prover,
                None,
                is_check,
                known,
                trace,
            );
        };
        let unit = &document.units[position];
        let of = |unit: &Unit, known, trace| {
            let prover = Prover::new(&unit.program.definitions);
            Totality::of(&unit.program, &prover, Some(unit), is_check, known, trace)
        };
        let mut found = of(unit, known, trace);
        if matches!(found.ending, Ending::Ends(_))
            && let Some(callee) = self.doubtful_callee(document, unit)
        {
            found.summary = text![format!(
                "It is not known whether the program ends: it calls `{callee}`, which is recursive, or was not shown to end and to keep its contract."
            )];
            found.span = Some(unit.program.body.span);
            found.ending = Ending::Unknown(Failure::new(found.summary.clone(), found.span));
        }
        // The callees' real bodies may show an endless run, and exact indices a proof.
        if matches!(found.ending, Ending::Unknown(_))
            && let Some((exact, may_prove)) = document.exact(unit)
            && refuse_size(&exact.program).is_none()
        {
            let known = if may_prove { known } else { &|| None };
            let other = of(&exact, known, Trace::new(is_traced, &|_| {}));
            match other.ending {
                Ending::Never(_) => return other,
                Ending::Ends(_)
                    if may_prove && self.doubtful_callee(document, &exact).is_none() =>
                {
                    return other;
                }
                Ending::Ends(_) | Ending::Unknown(_) => {}
            }
        }
        found
    }

    /// A function that the unit calls, and that may not end or may not keep its contract.
    fn doubtful_callee(&mut self, document: &Document, unit: &Unit) -> Option<String> {
        // A call whose value is never used leaves only its definition in the program.
        let prover = Prover::new(&unit.program.definitions);
        if let Some(endless) = prover.untrusted().iter().next() {
            return Some(endless.as_str().into());
        }
        let mut callees = document.callees(unit).into_iter();
        let doubtful = callees.find(|(name, callee)| {
            if let Some(is_sure) = self.callees.get(*name) {
                return !is_sure;
            }
            // So a recursion that comes back here is doubtful.
            self.callees.insert(name.to_string(), false);
            let is_sure = callee.as_ref().is_some_and(|callee| {
                refuse_size(&callee.program).is_none()
                    && self.doubtful_callee(document, callee).is_none()
                    && is_totally_correct(callee)
            });
            self.callees.insert(name.to_string(), is_sure);
            !is_sure
        });
        doubtful.map(|(name, _)| name.into())
    }
}

fn is_totally_correct(unit: &Unit) -> bool {
    let (program, options) = (&unit.program, Options::default());
    let prover = Prover::new(&program.definitions);
    let solution = Solution::of(
        program,
        &prover,
        None,
        Task::Verify(&options).into(),
        Trace::silent(),
    );
    let known = || solution.proved_invariants();
    let ending = || Totality::of(program, &prover, None, false, &known, Trace::silent()).ending;
    known().is_some() && matches!(ending(), Ending::Ends(_))
}

impl Totality {
    fn of(
        program: &Program,
        prover: &Prover,
        unit: Option<&Unit>,
        is_check: bool,
        known: Invariants,
        trace: Trace,
    ) -> Totality {
        let mut session = Session::new(program, prover, trace);
        session.unit = unit;
        let (ending, judgements) = match is_check {
            true => termination::check(&mut session),
            false => termination::verify(&mut session, known),
        };
        let (summary, span) = summary(program, &ending);
        let starts = match &ending {
            Ending::Never(endless) => {
                let starts = [
                    &endless.argument().start,
                    &continued(program, prover, endless),
                ];
                Some(starts.map(|start| started(program, unit, start)))
            }
            Ending::Ends(_) | Ending::Unknown(_) => None,
        };
        Totality {
            ending,
            judgements,
            steps: session.trace.finish().steps,
            summary,
            span,
            starts,
        }
    }
}

impl Solution {
    /// As [`Self::find`], but with `total` each verdict also depends on whether the program ends.
    pub(super) fn asked(
        loaded: &Loaded,
        task: Task,
        options: &Options,
        is_traced: bool,
    ) -> Solution {
        let solution = Solution::find(loaded, task, Trace::new(is_traced, &|_| {}));
        match options.total {
            true => solution.made_total(loaded, task, is_traced),
            false => solution,
        }
    }

    fn made_total(mut self, loaded: &Loaded, task: Task, is_traced: bool) -> Solution {
        let mut inquiry = Inquiry::new(loaded, matches!(task, Task::Check));
        let mut others = core::mem::take(&mut self.others);
        for (position, solution) in [&mut self].into_iter().chain(&mut others).enumerate() {
            if !matches!(solution.outcome, Outcome::Refuted(_)) {
                let trace = Trace::new(is_traced && position == 0, &|_| {});
                let found = inquiry.decide(position, &|| solution.proved_invariants(), trace);
                let unit = loaded.document.as_ref().map(|it| &it.units[position]);
                solution.add(found, unit.map_or(&loaded.program, |unit| &unit.program));
            }
        }
        Solution { others, ..self }
    }

    fn add(&mut self, found: Totality, program: &Program) {
        // A proof about the runs that end is no fit close for a run that does not.
        let is_moot =
            |step: &Step| found.starts.is_some() && matches!(step.picture, Picture::Outline(_));
        self.derivation.steps.retain(|step| !is_moot(step));
        self.derivation.steps.extend(found.steps);
        self.judgements.extend(found.judgements);
        match (found.ending, self.proved_invariants()) {
            (Ending::Ends(ends), proved) => {
                self.total.variants = ends.variants().to_vec();
                if let Some(proved) = proved {
                    self.support(program, proved, ends.invariants());
                }
            }
            (Ending::Never(_), _) => {
                self.derivation.reason = Some(found.summary.clone());
                let place = found.span.zip(found.starts);
                self.total.endless = place.map(|(span, [start, _])| (found.summary, span, start));
            }
            (Ending::Unknown(mut failure), Some(proved)) => {
                if program.postcondition.term.as_bool() != Some(true) {
                    let closing = " The specification is proved of every run that ends.";
                    failure.reason.extend(text![closing]);
                }
                failure.best = Some(proved);
                self.derivation.reason = Some(failure.reason.clone());
                self.outcome = Outcome::Unknown(failure);
            }
            (Ending::Unknown(_), None) => {}
        }
    }

    /// Adds to the proved invariants what the variants need, so that both can be written down.
    fn support(&mut self, program: &Program, proved: Vec<Term>, support: &[Term]) {
        let program = self.instead.as_ref().map_or(program, |unit| &unit.program);
        let prover = Prover::new(&program.definitions);
        let mut invariants = proved.clone();
        for (each, support) in program.loops().into_iter().zip(support) {
            let invariant = &mut invariants[each.index];
            for conjunct in support.conjuncts() {
                let known = [invariant.conjuncts(), each.given.clone()].concat();
                let budget = Budget::new(STEPS_TO_COMPARE);
                let is_known = || prover.prove(&known, &conjunct, Effort::Algebra, &budget);
                // The checker of a written variant finds these again.
                if conjunct.free_variables().iter().any(is_remembered) || is_known().is_valid() {
                    continue;
                }
                if !can_be_written(each, &conjunct) {
                    return;
                }
                *invariant = Term::conjunction(invariant.conjuncts().into_iter().chain([conjunct]));
            }
        }
        if invariants != proved {
            let Some(outcome) = recheck(program, &invariants, &prover) else {
                return;
            };
            self.outcome = outcome;
            self.derivation.invariants = invariants.iter().map(conjunct_formulas).collect();
        }
        self.total.is_supported = true;
    }

    fn proved_invariants(&self) -> Option<Vec<Term>> {
        match &self.outcome {
            Outcome::Proved(proved) => Some(proved.invariants().to_vec()),
            Outcome::Refuted(_) | Outcome::Unknown(_) => None,
        }
    }
}

/// Answers the page's second question, about the function that is shown. With `is_check`, a written
/// variant is judged by the written invariants alone.
pub(crate) fn view(loaded: &Loaded, is_check: bool, progress: &dyn Fn(&str)) -> Termination {
    let (program, options) = (&loaded.program, Options::default());
    let task = Task::Verify(&options);
    let known = || {
        Solution::of(program, &loaded.prover, None, task.into(), Trace::silent())
            .proved_invariants()
    };
    let found = Inquiry::new(loaded, is_check).decide(0, &known, Trace::new(true, progress));
    let (answer, ends) = match &found.ending {
        Ending::Ends(ends) => (TerminationAnswer::Ends, Some(ends)),
        Ending::Never(_) => (TerminationAnswer::NeverEnds, None),
        Ending::Unknown(_) => (TerminationAnswer::Unknown, None),
    };
    let loops = program.loops().into_iter().map(|each| {
        let variant = ends.iter().flat_map(|ends| &ends.variants()[each.index]);
        let support = ends
            .iter()
            .flat_map(|ends| ends.invariants()[each.index].conjuncts());
        LoopVariant {
            line: each.head.line,
            variant: variant.map(formula).collect(),
            support: support.map(|conjunct| formula(&conjunct)).collect(),
        }
    });
    let derivation = Derivation {
        steps: found.steps,
        ..Derivation::default()
    };
    Termination {
        answer,
        loops: loops.collect(),
        summary: found.summary,
        span: found.span,
        counterexample: found.starts.map(|[_, continued]| continued),
        judgements: found.judgements,
        story: Story::of(&derivation),
        steps: derivation.steps,
    }
}

/// By loop index: the variant that is written, or else one that is found.
pub(super) fn watched_variants(loaded: &Loaded, solution: &Solution) -> Vec<Vec<Term>> {
    let (program, known) = (&loaded.program, || solution.proved_invariants());
    let loops = program.loops();
    let found = (loops.iter().any(|each| each.variant.is_none())).then(|| {
        Totality::of(
            program,
            &loaded.prover,
            None,
            false,
            &known,
            Trace::silent(),
        )
        .ending
    });
    let variants = loops.iter().map(|each| match (&each.variant, &found) {
        (Some(written), _) => written.terms.clone(),
        (None, Some(Ending::Ends(ends))) => ends.variants()[each.index].clone(),
        (None, _) => Vec::new(),
    });
    variants.collect()
}
