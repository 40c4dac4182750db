//! What the steps claim about values, against real runs.

use crate::budget::Budget;
use crate::checker::Start;
use crate::eval::{self, State, Value};
use crate::hoare::is_left_early;
use crate::methods::Session;
use crate::prelude::*;
use crate::program::Program;
use crate::prover::{Effort, Prover};
use crate::random::Random;
use crate::report::{DefinedVariable, InductiveDefinition, Picture, Trace};
use crate::syntax::testing::program;
use crate::term::Term;
use std::path::{Path, PathBuf};

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| {
        if path.is_dir() {
            files(&path)
        } else {
            vec![path]
        }
    });
    all.filter(|path| path.extension().is_some_and(|it| it == "imp"))
        .collect()
}

type Method = fn(&mut Session, &Budget);

fn definition_step(program: &Program, method: Method) -> Option<InductiveDefinition> {
    let prover = Prover::new(&program.definitions);
    let mut session = Session::new(program, &prover, Trace::new(true, &|_| {}));
    method(&mut session, &Budget::new(500_000));
    let mut steps = session.trace.finish().steps.into_iter();
    steps.find_map(|step| match step.picture {
        Picture::Definition(definition) => Some(definition),
        _ => None,
    })
}

/// The states at the loop's head in seeded runs that end well, and only after a turn or more.
fn runs(program: &Program) -> Vec<Vec<State>> {
    let mut random = Random::new(5);
    let run = |_| {
        let value = |name: crate::term::Name| {
            let value = Value::from_number(name.sort(), random.below(7).into());
            (name, value)
        };
        let start = Start {
            inputs: program.variables().into_iter().map(value).collect(),
            choices: Vec::new(),
        };
        let mut heads = Vec::new();
        let replay = start.run(program, &Budget::new(20_000), &mut |_, state| {
            heads.push(state.clone())
        });
        (replay.ending.is_ok() && heads.len() > 1).then_some(heads)
    };
    (0..40).filter_map(run).collect()
}

/// Follows the definition back from the exit, and requires the putative invariant at every head.
/// Gives the number of conjuncts that could be evaluated with the values that it claims.
fn follow(
    program: &Program,
    definition: &InductiveDefinition,
    heads: &[State],
    file: &Path,
) -> usize {
    let budget = Budget::new(1_000_000);
    let value =
        |term: &Term, state: &State| eval::value(term, state, &program.definitions, &budget).ok();
    let (mut values, mut tested) = (Map::<Term, Term>::new(), 0);
    for (to_come, state) in heads.iter().rev().enumerate() {
        let claimed = |variable: &DefinedVariable| {
            let is_taken = |condition: &crate::report::Formula| {
                value(&condition.0, state) == Some(Value::Truth(true))
            };
            let mut branches = variable.earlier.iter();
            let term = match to_come {
                0 => variable.last.as_ref()?.0.clone(),
                _ => (branches
                    .find(|branch| branch.conditions.iter().all(is_taken))?
                    .value
                    .0)
                    .replace(|part| values.get(part).cloned()),
            };
            Some((variable.subject.0.clone(), value(&term, state)?.to_term()?))
        };
        values = definition.variables.iter().filter_map(claimed).collect();
        for conjunct in definition.putative.0.conjuncts() {
            let closed = conjunct.replace(|part| values.get(part).cloned());
            if let Some(truth) = value(&closed, state).filter(|_| closed != conjunct) {
                assert!(
                    truth == Value::Truth(true),
                    "{file:?}: {conjunct} with {values:?} is false in {state:?}, {to_come} turns before the exit"
                );
                tested += 1;
            }
        }
    }
    tested
}

#[test]
fn the_values_that_a_definition_claims_are_those_of_real_runs() {
    follow_definitions(|session, budget| drop(super::search(session, Effort::Linear, budget)));
}

#[test]
fn so_are_those_of_a_derived_definition() {
    follow_definitions(|session, budget| drop(crate::methods::derive::search(session, budget)));
}

fn follow_definitions(method: Method) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut tested = 0;
    for folder in ["examples", "tests/corpus/paper", "tests/corpus/valid"] {
        for file in files(&root.join(folder)) {
            let program = program(&std::fs::read_to_string(&file).unwrap());
            let is_plain = matches!(program.loops()[..], [only] if !is_left_early(only));
            let Some(definition) = is_plain
                .then(|| definition_step(&program, method))
                .flatten()
            else {
                continue;
            };
            let runs = runs(&program);
            let counts = runs
                .iter()
                .map(|heads| follow(&program, &definition, heads, &file));
            tested += usize::from(counts.sum::<usize>() > 0);
        }
    }
    assert!(tested >= 20, "only {tested} definitions were tested");
}
