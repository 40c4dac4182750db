//! Running a program on chosen inputs.

use super::Options;
use super::reading::{Loaded, load_as, refuse_size};
use super::solution::{Solution, Task};
use crate::checker::{Start, Watch, execution};
use crate::eval::{LONGEST_ARRAY, Value};
use crate::methods::Outcome;
use crate::prelude::*;
use crate::program::{Loop, Program};
use crate::report::{Diagnostic, Ending, Execution, Severity, Trace, data};
use crate::term::{Name, Sort};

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
/// values such as `-3`, `true` and `[3,1]`, and `choices` gives the locals' start values and the
/// free choices, in order. Any other value is 0, false or empty.
///
/// # Errors
/// The text is not a program, or an input is not one of its variables or not of that one's sort.
pub fn execute(
    source: &str,
    inputs: &[(String, String)],
    choices: &[String],
) -> Result<Executed, Vec<Diagnostic>> {
    execute_with(source, &Options::default(), inputs, choices)
}

/// As [`execute`], for the language and the function that the options name.
///
/// # Errors
/// As for [`execute`].
pub fn execute_with(
    source: &str,
    options: &Options,
    inputs: &[(String, String)],
    choices: &[String],
) -> Result<Executed, Vec<Diagnostic>> {
    let loaded = load_as(source, options)?;
    Ok(table(&loaded, &watched_run(&loaded, inputs, choices)?))
}

/// Runs the program and looks for no invariants, so that tests can run many.
///
/// # Errors
/// As for [`execute`].
pub fn execute_unwatched(
    source: &str,
    options: &Options,
    inputs: &[(String, String)],
) -> Result<Executed, Vec<Diagnostic>> {
    let loaded = load_as(source, options)?;
    let program = runnable(&loaded);
    let start = read_start(&program, inputs, &[]).map_err(|message| refusal(&loaded, message))?;
    Ok(table(&loaded, &execution(&program, &start, &[])))
}

fn table(loaded: &Loaded, run: &Execution) -> Executed {
    let columns = run.columns.iter().map(|column| column.ascii());
    let headings: Vec<String> = ["line".into()]
        .into_iter()
        .chain(columns)
        .chain(["holds".into()])
        .collect();
    let holds = matches!(run.ending, Ending::Satisfied | Ending::Violated)
        .then_some(run.ending == Ending::Satisfied);
    Executed {
        headings,
        rows: run.cells(),
        holds,
        summary: loaded.say(&run.summary),
    }
}

/// A run has no use for contracts, or for indices that are kept plain.
fn runnable(loaded: &Loaded) -> Program {
    let exact = loaded
        .document
        .as_ref()
        .and_then(|document| document.exact(&document.units[0]));
    let exact = exact
        .map(|(unit, _)| unit.program)
        .filter(|it| refuse_size(it).is_none());
    exact.unwrap_or_else(|| loaded.program.clone())
}

fn refusal(loaded: &Loaded, message: String) -> Vec<Diagnostic> {
    vec![Diagnostic::new(
        Severity::Error,
        loaded.program.body.span,
        message,
    )]
}

pub(super) fn watched_run(
    loaded: &Loaded,
    inputs: &[(String, String)],
    choices: &[String],
) -> Result<Execution, Vec<Diagnostic>> {
    let program = &runnable(loaded);
    let start = read_start(program, inputs, choices).map_err(|message| refusal(loaded, message))?;
    let solution = Solution::find(loaded, Task::Verify(&Options::default()), Trace::silent());
    let found = solution
        .invariants()
        .filter(|_| matches!(solution.outcome, Outcome::Proved(_)));
    let variants = super::termination::watched_variants(loaded, &solution);
    let own = loaded.program.loops();
    let watch = |each: &Loop| {
        // A loop of a function that is called has no invariant here.
        let each = match loaded.document {
            Some(_) => own.iter().find(|it| it.head == each.head).copied(),
            None => Some(each),
        };
        let written = each.and_then(|each| each.invariant.as_ref());
        let found = found.zip(each).filter(|_| written.is_none());
        Watch {
            invariant: (written.map(|written| &written.term))
                .or(found.map(|(found, each)| &found[each.index]))
                .cloned(),
            solutions: found.map_or(Vec::new(), |(_, each)| {
                solution.loops[each.index].solutions.clone()
            }),
            variant: each
                .map(|each| variants[each.index].clone())
                .unwrap_or_default(),
        }
    };
    let watches: Vec<Watch> = program.loops().into_iter().map(watch).collect();
    Ok(execution(program, &start, &watches))
}

fn read_start(
    program: &Program,
    inputs: &[(String, String)],
    choices: &[String],
) -> Result<Start, String> {
    let mut variables = program.variables();
    variables.retain(|name| name.as_old().is_none() && !name.as_str().contains('.'));
    let mut start = Start::default();
    for (name, value) in inputs {
        let Some(variable) = variables.iter().find(|variable| variable.as_str() == name) else {
            let known: Vec<&str> = variables.iter().map(Name::as_str).collect();
            return Err(format!(
                "The program has no variable `{name}`. Its variables are: {}.",
                known.join(", ")
            ));
        };
        start.inputs.insert(
            variable.clone(),
            read_value(variable.sort(), value, &format!("`{name}`"))?,
        );
    }
    // A choice is made for a variable of whatever sort, so its own looks must tell.
    let number = program.numbers.sort();
    for text in choices {
        let sorts = [Sort::Bool, number.array(), Sort::Bool.array()];
        let sort = sorts
            .into_iter()
            .find(|sort| Value::parse(*sort, text).is_some());
        start
            .choices
            .push(read_value(sort.unwrap_or(number), text, "a local")?);
    }
    Ok(start)
}

fn read_value(sort: Sort, text: &str, owner: &str) -> Result<Value, String> {
    let text = text.trim();
    if text
        .split(',')
        .any(|number| number.trim_matches(['[', ']', '-', ' ']).len() > MOST_DIGITS)
    {
        return Err(format!(
            "The value of {owner} has more than {MOST_DIGITS} digits, which is the limit."
        ));
    }
    if text.split(',').count() > LONGEST_ARRAY {
        return Err(format!(
            "The value of {owner} has more than {LONGEST_ARRAY} entries, which is the limit."
        ));
    }
    let wanted = match (sort, sort.entry()) {
        (Sort::Int, _) => "an integer such as -3 or 12",
        (Sort::Bool, _) => "true or false",
        (_, Some(Sort::Bool)) => "an array of truth values such as [true,false]",
        (_, Some(Sort::Int)) => "an array of integers such as [3,-1,2]",
        (_, Some(_)) => "an array of natural numbers such as [3,1,2]",
        _ => "a natural number such as 0 or 12",
    };
    Value::parse(sort, text)
        .ok_or_else(|| format!("The value of {owner} must be {wanted}, not `{text}`."))
}
