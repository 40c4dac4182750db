//! Verifying a program, and checking the invariants written in it.

use super::Options;
use super::findings::counterexample;
use super::reading::{Loaded, load, load_as};
use super::solution::{Solution, Task};
use crate::checker::Thoroughness;
use crate::methods::{self, Session};
use crate::prelude::*;
use crate::report::{Counterexample, Diagnostic, Run, Trace, Verdict};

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
    answer(source, options, Task::Verify(options))
}

/// Judges the invariants that are written in the program. A loop without one has the invariant `True`.
pub fn check(source: &str) -> Run {
    check_with(source, &Options::default())
}

/// As [`check`], for the language and the function that the options name, and with `total` for
/// the written variants too.
pub fn check_with(source: &str, options: &Options) -> Run {
    answer(source, options, Task::Check)
}

fn answer(source: &str, options: &Options, task: Task) -> Run {
    match load_as(source, options) {
        Ok(loaded) => {
            Solution::asked(&loaded, task, options, false).annotated_run(&loaded.source, &loaded)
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
