//! What the page's Run adds to a run: inputs for those that are left out, and the arrays in each row.

use super::execute::watched_run;
use super::reading::Loaded;
use crate::checker::Start;
use crate::diagram::{drawings, is_allowed, showcase};
use crate::eval::{State, Value, value_in};
use crate::hoare::inputs;
use crate::prelude::*;
use crate::report::{
    Diagnostic, Diagram, Ending, Execution, ExecutionRow, FilledBar, Formula, data,
};
use crate::term::{Name, Numbers, Sort, Term};

/// Small enough to follow, and large enough for a loop to turn. Released links rely on it.
const FIRST_VALUE: u8 = 3;

data! {
    pub(crate) struct Input {
        pub name: String,
        pub kind: InputKind,
    }

    pub(crate) enum InputKind {
        Natural,
        Integer,
        Truth,
        Array,
    }

    pub(crate) struct Performance {
        pub execution: Execution,
        pub diagrams: Vec<Diagram>,
        /// For each row at a loop's head, the bars of that loop's diagram; none if nothing is drawn.
        pub scenes: Vec<Vec<FilledBar>>,
    }
}

impl From<&Name> for Input {
    fn from(name: &Name) -> Input {
        let kind = match name.sort() {
            Sort::Nat | Sort::Function => InputKind::Natural,
            Sort::Int => InputKind::Integer,
            Sort::Bool => InputKind::Truth,
            Sort::Array(_) => InputKind::Array,
        };
        let name = name.to_string();
        Input { name, kind }
    }
}

/// The inputs that a user can name.
pub(super) fn named_inputs(loaded: &Loaded) -> Vec<Name> {
    let mut names = inputs(&loaded.program);
    names.retain(|name| {
        name.as_old().is_none() && !name.as_str().contains('.') && !is_result(loaded, name)
    });
    names
}

fn is_result(loaded: &Loaded, name: &Name) -> bool {
    loaded.unit().is_some_and(|unit| unit.is_returned(name))
}

pub(super) fn perform(
    loaded: &Loaded,
    inputs: &[(String, String)],
    choices: &[String],
) -> Result<Performance, Vec<Diagnostic>> {
    let program = &loaded.program;
    let mut execution = watched_run(loaded, &filled_in(loaded, inputs), choices)?;
    let whole = |conjuncts: &Option<Vec<Formula>>| {
        Term::conjunction(conjuncts.iter().flatten().map(|it| it.0.clone()))
    };
    let invariants = Vec::from_iter(execution.invariants.iter().map(whole));
    // A run that follows calls into other functions' loops numbers its loops otherwise.
    let drawings = match invariants.len() == program.loops().len() {
        true => drawings(program, &loaded.prover, &invariants),
        false => Vec::new(),
    };
    let scene = |row: &ExecutionRow| {
        let value = |(column, text): (&Formula, &Option<String>)| {
            let name = column.0.as_var()?;
            Some((name.clone(), Value::parse(name.sort(), text.as_ref()?)?))
        };
        let loop_index = row.loop_index?;
        let drawing = (drawings.iter()).find(|it| it.diagram.loop_index == loop_index);
        let state = execution.columns.iter().zip(&row.values).filter_map(value);
        let bars = drawing.and_then(|drawing| drawing.filled(program, &state.collect()));
        Some(bars.unwrap_or_default())
    };
    let mut scenes = Vec::from_iter(execution.rows.iter().map_while(scene));
    if scenes.iter().all(Vec::is_empty) {
        scenes.clear();
    }
    let results = execution.take_results(&|name| is_result(loaded, name));
    if execution.ending == Ending::Satisfied && !results.is_empty() {
        let returned = format!(" It returns {}.", results.join(", "));
        execution.summary.push(returned.into());
    }
    Ok(Performance {
        execution,
        diagrams: drawings.into_iter().map(|it| it.diagram).collect(),
        scenes,
    })
}

/// Gives each input that has no value the first value, or else one that fits the precondition.
fn filled_in(loaded: &Loaded, inputs: &[(String, String)]) -> Vec<(String, String)> {
    let program = &loaded.program;
    let (mut given, mut start, mut missing) = (State::new(), Start::default(), Vec::new());
    for name in named_inputs(loaded) {
        let text = inputs.iter().find(|(other, _)| other == name.as_str());
        let value = text.and_then(|(_, text)| Value::parse(name.sort(), text));
        given.extend(value.clone().map(|value| (name.clone(), value)));
        missing.extend(text.is_none().then(|| name.clone()));
        let value = value.unwrap_or_else(|| Value::from_number(name.sort(), FIRST_VALUE.into()));
        start.inputs.insert(name, value);
    }
    let sorts = || start.inputs.keys().map(Name::sort);
    let is_released = program.numbers == Numbers::Naturals && sorts().all(|it| it == Sort::Nat);
    let is_allowed = || is_allowed(program, &start.completed(program));
    if !is_released && !missing.is_empty() && (sorts().any(Sort::is_array) || !is_allowed()) {
        start.inputs = showcase(program, &given).unwrap_or(start.inputs);
    }
    let spelt = |name: &Name| (name.to_string(), value_in(&start.inputs, name).to_string());
    inputs
        .iter()
        .cloned()
        .chain(missing.iter().map(spelt))
        .collect()
}
