//! Running a program on chosen inputs.

use super::Options;
use super::reading::{Loaded, load};
use super::verify::{Solution, Task};
use crate::checker::{Start, Watch, execution};
use crate::methods::Outcome;
use crate::prelude::*;
use crate::report::{Diagnostic, Ending, Execution, Severity, Trace, data, plain};
use crate::term::{Name, Natural};

const MOST_DIGITS: usize = 1000;

data! {
    /// A run as a table: one row for each visit to a loop's head, and one for the end.
    #[non_exhaustive]
    pub struct Executed {
        /// `line`, the variables, the generalisation variables, and `holds`.
        pub headings: Vec<String>,
        /// A cell is empty where it does not apply. A row of `...` stands for rows left out.
        pub rows: Vec<Vec<String>>,
        /// Whether the specification held; absent if the precondition was false or the run was stopped.
        pub holds: Option<bool>,
        /// How the run ended, in a sentence.
        pub summary: String,
    }
}

/// Runs the program and watches its invariants, written or found. `inputs` pairs names with
/// decimal values and `choices` gives the locals' values in order of entry; any other value is 0.
///
/// # Errors
/// The text is not a program, or an input is not one of its variables or not a natural number.
pub fn execute(
    source: &str,
    inputs: &[(String, String)],
    choices: &[String],
) -> Result<Executed, Vec<Diagnostic>> {
    let run = watched_run(&load(source)?, inputs, choices)?;
    let columns = run.columns.iter().map(|column| column.ascii());
    let headings: Vec<String> = ["line".into()]
        .into_iter()
        .chain(columns)
        .chain(["holds".into()])
        .collect();
    let holds = matches!(run.ending, Ending::Satisfied | Ending::Violated)
        .then_some(run.ending == Ending::Satisfied);
    Ok(Executed {
        headings,
        rows: run.cells(),
        holds,
        summary: plain(&run.summary),
    })
}

pub(super) fn watched_run(
    loaded: &Loaded,
    inputs: &[(String, String)],
    choices: &[String],
) -> Result<Execution, Vec<Diagnostic>> {
    let start = read_start(loaded, inputs, choices).map_err(|message| {
        vec![Diagnostic::new(
            Severity::Error,
            loaded.program.body.span,
            message,
        )]
    })?;
    let solution = Solution::find(loaded, Task::Verify(&Options::default()), Trace::silent());
    let found = solution
        .invariants()
        .filter(|_| matches!(solution.outcome, Outcome::Proved(_)));
    let watches: Vec<Watch> = (loaded.program.loops().iter())
        .map(|each| Watch {
            invariant: (each.invariant.as_ref().map(|written| &written.term))
                .or(found.map(|found| &found[each.index]))
                .cloned(),
            solutions: match (found, &each.invariant) {
                (Some(_), None) => solution.loops[each.index].solutions.clone(),
                _ => Vec::new(),
            },
        })
        .collect();
    Ok(execution(&loaded.program, &start, &watches))
}

fn read_start(
    loaded: &Loaded,
    inputs: &[(String, String)],
    choices: &[String],
) -> Result<Start, String> {
    let variables = loaded.program.variables();
    let mut start = Start::default();
    for (name, value) in inputs {
        let variable = Name::new(name);
        if !variables.contains(&variable) {
            let known: Vec<&str> = variables.iter().map(Name::as_str).collect();
            return Err(format!(
                "The program has no variable `{name}`. Its variables are: {}.",
                known.join(", ")
            ));
        }
        start
            .inputs
            .insert(variable, read_number(value, &format!("`{name}`"))?.into());
    }
    start.choices = choices
        .iter()
        .map(|value| read_number(value, "a local").map(Into::into))
        .collect::<Result<_, _>>()?;
    Ok(start)
}

fn read_number(digits: &str, owner: &str) -> Result<Natural, String> {
    let digits = digits.trim();
    if digits.len() > MOST_DIGITS {
        return Err(format!(
            "The value of {owner} has more than {MOST_DIGITS} digits, which is the limit."
        ));
    }
    let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit());
    (digits.parse().ok().filter(|_| is_plain)).ok_or_else(|| {
        format!("The value of {owner} must be a natural number such as 0 or 12, not `{digits}`.")
    })
}
