//! Whether a program ends: the order in which variants, supporting invariants and endless runs are
//! sought. All of it only proposes; [`Ends`] and [`Endless`] come from the checker.

mod endless;
mod farkas;
mod guesses;
mod judging;
mod limits;
mod measures;
mod narration;
mod ranking;
mod runs;
mod shape;
mod sifting;
mod support;
mod turns;

pub(crate) use narration::{continued, summary};

use super::{Failure, Session};
use crate::budget::Budget;
use crate::checker::{Endless, Ends};
use crate::hoare::obligations;
use crate::hoare::variant::{Assertions, Descent, descending, is_remembered};
use crate::prelude::*;
use crate::program::{Loop, Program};
use crate::prover::{Effort, Prover};
use crate::report::{Judgement, Status, text};
use crate::term::Term;
use limits::{STEPS_TO_DECIDE, STEPS_TO_TRIM};
use runs::{Run, Runner};
use shape::{Shape, shapes};
use sifting::{Guesses, joined, needed, sift};
use turns::Turns;

/// The sample runs before the search for support, and those after a search has failed.
const FIRST_RUNS: usize = 16;
const FURTHER_RUNS: usize = 100;

pub(crate) enum Ending {
    Ends(Ends),
    Never(Endless),
    Unknown(Box<Failure>),
}

/// Gives the invariants that prove the program's specification, if there are any. They may be dear
/// to find, so they are asked for only when nothing less will do.
pub(crate) type Invariants<'a> = &'a dyn Fn() -> Option<Vec<Term>>;

/// Finds a variant for each loop that has none written, with whatever invariants support them, or
/// finds a run that never ends.
pub(crate) fn verify(session: &mut Session, known: Invariants) -> (Ending, Vec<Judgement>) {
    let budget = Budget::new(STEPS_TO_DECIDE);
    let ending = decide(session, known, &budget);
    let judgements = narration::record(session, &ending, None);
    (ending, judgements)
}

/// Judges the written variants by the written invariants. A loop without one is treated as by
/// [`verify`].
pub(crate) fn check(session: &mut Session) -> (Ending, Vec<Judgement>) {
    let budget = Budget::new(STEPS_TO_DECIDE);
    let program = session.program;
    let remembering = descending(program, &[], Assertions::Ignored);
    let mut search = EndingSearch::new(session, &remembering);
    let (judgements, ending) = search.judge_written(&budget);
    let ending = ending.unwrap_or_else(|| decide(session, &|| Some(program.written()), &budget));
    let judgements = narration::record(session, &ending, Some(judgements));
    (ending, judgements)
}

fn decide(session: &Session, known: Invariants, budget: &Budget) -> Ending {
    if let Some(failure) = super::refused_definition(session) {
        return Ending::Unknown(failure);
    }
    let remembering = descending(session.program, &[], Assertions::Ignored);
    let mut search = EndingSearch::new(session, &remembering);
    let found = search.run(known, &budget.share(budget.left() / 8 * 7));
    found.unwrap_or_else(|| Ending::Unknown(search.failure(budget)))
}

struct EndingSearch<'a> {
    program: &'a Program,
    prover: &'a Prover,
    shapes: Vec<Shape<'a>>,
    runner: Runner<'a>,
    runs: Vec<Run>,
    /// What the search relies on now.
    setting: Setting,
    /// By loop index: the variants that descend in that setting.
    variants: Vec<Option<Vec<Term>>>,
}

/// What a proof of termination may assume, once it has proved it.
struct Setting {
    assertions: Assertions,
    base: Vec<Term>,
    support: Guesses,
}

impl<'a> EndingSearch<'a> {
    fn new(session: &Session<'a>, remembering: &'a Program) -> Self {
        let Session {
            program, prover, ..
        } = *session;
        let count = program.loops().len();
        EndingSearch {
            program,
            prover,
            shapes: shapes(program),
            runner: Runner::new(remembering, prover),
            runs: Vec::new(),
            setting: Setting {
                assertions: Assertions::Ignored,
                base: vec![Term::truth(true); count],
                support: Guesses::new(),
            },
            variants: vec![None; count],
        }
    }

    /// The stages, cheapest first.
    fn run(&mut self, known: Invariants, budget: &Budget) -> Option<Ending> {
        let part = |parts: u64| budget.share(budget.left() / parts);
        if let Some(ends) = self.rank(ranking::glance, &part(4)) {
            return Some(ends);
        }
        if let Some(endless) = self.sample(FIRST_RUNS, &part(8)) {
            return Some(endless);
        }
        self.find_support(&|_| true, &part(4));
        if let Some(ends) = self.rank(ranking::search, &part(2)) {
            return Some(ends);
        }
        let endless = self.sample(FURTHER_RUNS, &part(3));
        if let Some(endless) = endless.or_else(|| self.find_standstill(&part(3))) {
            return Some(endless);
        }
        let base = known()?;
        (self.setting.assertions, self.setting.base) = (Assertions::Kept, base);
        self.find_support(&|_| true, &part(3));
        // Most of what proves the specification is not needed here, and so may be dropped.
        let Setting { base, support, .. } = &mut self.setting;
        for (index, invariant) in base.iter_mut().enumerate() {
            let conjuncts = core::mem::replace(invariant, Term::truth(true)).conjuncts();
            support.splice(..0, conjuncts.into_iter().map(|it| (index, vec![it])));
        }
        self.rank(ranking::search, budget)
    }

    /// Seeks the variants that are still missing, and has the checker judge them if none is.
    fn rank(&mut self, method: ranking::Method, budget: &Budget) -> Option<Ending> {
        let obligations = obligations(&self.remembering(), &self.invariants());
        let missing = self.variants.iter().filter(|it| it.is_none()).count() as u64;
        let searching = budget.share(budget.left() / 4 * 3);
        for (shape, variant) in self.shapes.iter().zip(&mut self.variants) {
            if variant.is_some() {
                continue;
            }
            let turns = Turns::new(shape.each, &obligations, self.prover);
            let share = searching.share(searching.left() / missing.min(2));
            *variant = match &shape.each.variant {
                Some(written) => {
                    let goal = Descent::of(&written.terms, &turns.at_start).whole();
                    let falls = turns.ensure(&[], &goal, &[], &share).is_ok();
                    falls.then(|| written.terms.clone())
                }
                None => method(shape, &turns, self.program.numbers, &share),
            };
        }
        let variants: Vec<Vec<Term>> = self.variants.iter().cloned().collect::<Option<_>>()?;
        self.prove(&variants, budget).map(Ending::Ends)
    }

    /// Proves that the program ends, with as little support as will do.
    fn prove(&self, variants: &[Vec<Term>], budget: &Budget) -> Option<Ends> {
        let Setting {
            assertions,
            base,
            support,
        } = &self.setting;
        let prove = |support: &Guesses, effort, budget: &Budget| {
            let (program, invariants) = (self.program, joined(base, support));
            Ends::by(
                program,
                variants,
                &invariants,
                *assertions,
                self.prover,
                effort,
                budget,
            )
            .ok()
        };
        let effort = match assertions {
            Assertions::Kept => Effort::Full,
            Assertions::Ignored => Effort::Algebra,
        };
        let before = budget.left();
        let whole = prove(support, effort, budget)?;
        let each = 3 * (before - budget.left()) + 10_000;
        let trimming = budget.share(STEPS_TO_TRIM.min(budget.left() / 2));
        let fewer = needed(support.clone(), &|fewer| {
            !trimming.is_exhausted() && prove(fewer, effort, &trimming.share(each)).is_some()
        });
        let trimmed = (fewer != *support).then(|| prove(&fewer, effort, budget));
        Some(trimmed.flatten().unwrap_or(whole))
    }

    /// Adds to the support the invariants among the guesses that pass the test.
    fn find_support(&mut self, is_wanted: &dyn Fn(&Term) -> bool, budget: &Budget) {
        let states = Vec::from_iter(self.runs.iter().flat_map(|run| support::some(&run.visits)));
        let mut guesses = Guesses::new();
        for shape in &self.shapes {
            guesses.extend(self.guesses(shape, &states, budget));
        }
        guesses.retain(|(_, ladder)| ladder.iter().all(is_wanted));
        let (program, base) = (self.remembering(), &self.setting.base);
        let sifted = sift(&program, base, guesses, None, self.prover, budget);
        let all = self
            .setting
            .support
            .drain(..)
            .chain(sifted.into_iter().flatten());
        self.setting.support = distinct(all);
    }

    /// The judgements on the written variants, and the answer if they settle it.
    fn judge_written(&mut self, budget: &Budget) -> (Vec<Judgement>, Option<Ending>) {
        (self.setting.assertions, self.setting.base) = (Assertions::Kept, self.program.written());
        let is_open = |judgement: &Judgement| judgement.status != Status::Proved;
        let part = |parts: u64| budget.share(budget.left() / parts);
        let mut judgements = self.judge(&self.written(), &part(3));
        let mut endless = None;
        if judgements.iter().any(is_open) {
            endless = self.sample(FIRST_RUNS, &part(8));
            // No written invariant can say how an inner loop leaves what the outer turn began with.
            let is_unwritable = |guess: &Term| guess.free_variables().iter().any(is_remembered);
            self.find_support(&is_unwritable, &part(3));
            if !self.setting.support.is_empty() {
                judgements = self.judge(&self.written(), &part(3));
            }
        }
        self.blame_runs(&mut judgements, &part(3));
        let ending = match judging::worst(&judgements) {
            Some(worst) => endless
                .or_else(|| self.sample(FURTHER_RUNS, &part(3)))
                .or_else(|| Some(Ending::Unknown(self.blame(worst, budget)))),
            None => (self.written().into_iter().collect::<Option<Vec<_>>>())
                .and_then(|variants| self.prove(&variants, &part(2)))
                .map(Ending::Ends),
        };
        (judgements, ending)
    }

    /// Why the search gave no answer.
    fn failure(&mut self, budget: &Budget) -> Box<Failure> {
        let mut judgements = self.judge(&self.written(), &budget.share(budget.left() / 3));
        self.blame_runs(&mut judgements, &budget.share(budget.left() / 2));
        if let Some(worst) = judging::worst(&judgements) {
            return self.blame(worst, budget);
        }
        let mut pairs = self.shapes.iter().zip(&self.variants);
        match pairs.find(|(_, variant)| variant.is_none()) {
            Some((shape, _)) => narration::no_variant(shape.each),
            None => {
                let variants = Vec::from_iter(self.variants.iter().flatten().cloned());
                let (invariants, assertions) = (self.invariants(), self.setting.assertions);
                let (program, prover) = (self.program, self.prover);
                let effort = Effort::Algebra;
                let proof = Ends::by(
                    program,
                    &variants,
                    &invariants,
                    assertions,
                    prover,
                    effort,
                    budget,
                );
                narration::unproved(program, proof.err().flatten().as_deref())
            }
        }
    }

    /// The failure of a written variant, with one that would do if that is easily found.
    fn blame(&self, worst: &Judgement, budget: &Budget) -> Box<Failure> {
        let mut failure = Failure::new(worst.explanation.clone(), Some(worst.span));
        failure.details.open = Some(worst.clone());
        let shape = &self.shapes[worst.loop_index.unwrap_or_default() as usize];
        let obligations = obligations(&self.remembering(), &self.invariants());
        let turns = Turns::new(shape.each, &obligations, self.prover);
        let share = budget.share(STEPS_TO_TRIM);
        let other = ranking::search(shape, &turns, self.program.numbers, &share);
        failure.details.suggestion = other.map(|other| {
            [
                text!["The variant "],
                narration::tuple(&other),
                text![" would do."],
            ]
            .concat()
        });
        failure
    }

    fn written(&self) -> Vec<Option<Vec<Term>>> {
        let terms = |each: &Loop| Some(each.variant.as_ref()?.terms.clone());
        self.program.loops().into_iter().map(terms).collect()
    }

    fn remembering(&self) -> Program {
        descending(self.program, &[], self.setting.assertions)
    }

    fn invariants(&self) -> Vec<Term> {
        joined(&self.setting.base, &self.setting.support)
    }
}
