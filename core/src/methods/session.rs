//! What the methods share while they work on one program.

use crate::budget::Budget;
use crate::checker::{Finding, Start};
use crate::foreign::Unit;
use crate::hoare::Target;
use crate::prelude::*;
use crate::program::{Program, Role, Span};
use crate::prover::Prover;
use crate::report::{Execution, Stuck, Text, Trace, text};
use crate::term::{Numbers, Term};

/// The steps that all but the first function of a file share, so that a long file ends in time.
const STEPS_FOR_FILE: u64 = 10_000_000;

/// What is left of them.
pub(crate) struct Allowance(Budget<'static>);

impl Allowance {
    pub fn new() -> Self {
        Allowance(Budget::new(STEPS_FOR_FILE))
    }

    pub fn is_low(&self) -> bool {
        self.0.left() < STEPS_FOR_FILE / 4 * 3
    }
}

pub(crate) struct Session<'a> {
    pub program: &'a Program,
    pub prover: &'a Prover,
    pub trace: Trace<'a>,
    /// By loop index.
    pub loops: Vec<LoopFindings>,
    /// The start of a run that seemed to break an assertion.
    pub suspect: Option<Start>,
    pub allowance: Option<&'a Allowance>,
    /// The function that the program stands for, unless it is in the plain notation.
    pub unit: Option<&'a Unit>,
}

/// What the latest search for one loop's invariant came to.
#[derive(Clone, Default)]
pub(crate) struct LoopFindings {
    pub approximations: Vec<Term>,
    pub putative: Option<Term>,
    /// Generalisation variables, or the factors that hold them, with their closed forms.
    pub solutions: Vec<(Term, Term)>,
}

pub(crate) type Attempt<T> = Result<T, Box<Failure>>;

/// Why a method found no proof.
pub(crate) struct Failure {
    /// One sentence.
    pub reason: Text,
    pub span: Option<Span>,
    /// The invariants that came closest, by loop index.
    pub best: Option<Vec<Term>>,
    pub details: Stuck,
}

impl<'a> Session<'a> {
    pub fn new(program: &'a Program, prover: &'a Prover, trace: Trace<'a>) -> Self {
        let loops = vec![LoopFindings::default(); program.loops().len()];
        Session {
            program,
            prover,
            trace,
            loops,
            suspect: None,
            allowance: None,
            unit: None,
        }
    }

    /// Forgets the steps and the findings so far.
    pub fn start_again(&mut self) {
        self.loops.fill(LoopFindings::default());
        self.trace.clear();
    }

    /// So many steps, or as small a part of them as is left of the allowance.
    pub fn budget(&self, steps: u64) -> Budget<'a> {
        match self.allowance {
            Some(Allowance(file)) => file.share(steps * file.left() / STEPS_FOR_FILE),
            None => Budget::new(steps),
        }
    }

    /// Notes that the first release went another way from here, if it could read the program.
    pub fn depart(&mut self) {
        let has_arrays = || self.program.terms().iter().any(|term| term.has_arrays());
        if self.trace.is_enabled() && self.program.numbers == Numbers::Naturals && !has_arrays() {
            self.trace.depart();
        }
    }

    /// The run as its reader is to see it.
    pub fn shown(&self, mut run: Execution) -> Execution {
        run.take_results(&|name| self.unit.is_some_and(|unit| unit.is_returned(name)));
        run
    }

    /// What the user wrote for each loop, followed by the other conjuncts that were found for it.
    pub fn with_written(&self, found: &[Term]) -> Vec<Term> {
        let join = |(written, found): (Term, &Term)| {
            let mut conjuncts = written.conjuncts();
            let mut added = distinct(found.conjuncts());
            added.retain(|conjunct| !conjuncts.contains(conjunct));
            conjuncts.extend(added);
            Term::conjunction(conjuncts)
        };
        self.program
            .written()
            .into_iter()
            .zip(found)
            .map(join)
            .collect()
    }
}

impl Failure {
    pub fn new(reason: Text, span: Option<Span>) -> Box<Failure> {
        Box::new(Failure {
            reason,
            span,
            best: None,
            details: Stuck::default(),
        })
    }

    /// These invariants left an obligation open.
    pub fn open(program: &Program, invariants: Vec<Term>, finding: &Finding) -> Box<Failure> {
        let conjunct = finding
            .failure
            .as_ref()
            .map_or(&finding.obligation.assertion, |(conjunct, _)| conjunct);
        let line = |index: usize| program.loops()[index].head.line;
        let place = match finding.obligation.target {
            Target::Entry(index) => format!("on entry to the loop on line {}", line(index)),
            Target::Preservation(index) => {
                format!("after a turn of the loop on line {}", line(index))
            }
            Target::Assertion => format!("on line {}", finding.obligation.span.line),
        };
        let reason = match &finding.obligation.role {
            Role::Demanded(fault) | Role::Modelled(fault) => text![
                format!("It could not be shown that no run {fault} {place}: that needs "),
                conjunct,
                "."
            ],
            Role::Written | Role::Promised | Role::Given => text![
                "It could not be shown that ",
                conjunct,
                format!(" holds {place}.")
            ],
        };
        let mut failure = Failure::new(reason, Some(finding.obligation.span));
        failure.best = Some(invariants);
        failure
    }
}
