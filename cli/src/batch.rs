//! `verify`, `check` and `prove`: one verdict for each of many files.

use crate::arguments::{Batch, Reading};
use crate::input::{Wanted, ask, expand};
use crate::status::{Status, Tally};
use crate::terminal::Terminal;
use crate::{report, snippet};
use loopstill_core::command::{self, RunWithTree};
use loopstill_core::{self as engine, Method, Options, Run};
use serde::Serialize;
use std::collections::BTreeSet;
use std::path::Path;

#[derive(Clone, Copy)]
pub enum Question<'a> {
    Verify(&'a Options),
    Check(&'a Options),
    Prove,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Finding {
    Plain(Run),
    WithTree(RunWithTree),
}

#[derive(Serialize)]
struct Fields<'a> {
    method: Option<Method>,
    #[serde(flatten)]
    finding: &'a Finding,
}

pub fn judge(
    terminal: &mut Terminal,
    batch: &Batch,
    reading: &Reading,
    question: Question,
) -> Status {
    let wanted = if matches!(question, Question::Prove) {
        Wanted::Plain
    } else {
        Wanted::AnyLanguage
    };
    let files = expand(&batch.files, wanted);
    let (method, palette) = (question.method(), terminal.palette);
    let mut tally = Tally::default();
    for (done, file) in files.iter().enumerate() {
        if terminal.is_closed() {
            return tally.worst().max(Status::Unknown);
        }
        terminal.show_progress(done, files.len(), &file.to_string_lossy());
        let answered = ask(file, |source| {
            let mut finding = question.answer(source, file, reading);
            if let (Finding::Plain(run), false) = (&mut finding, batch.json) {
                keep_inputs_only(run, source);
            }
            Ok(finding)
        });
        let finding = &answered
            .answer
            .unwrap_or_else(|refusal| Finding::Plain(command::refused(refusal)));
        let (Finding::Plain(run) | Finding::WithTree(RunWithTree { run, .. })) = finding;
        let name = &answered.name;
        tally.add(run.verdict.into());
        if batch.json {
            terminal.print_json(name, Fields { method, finding });
            continue;
        }
        if files.len() > 1 {
            terminal.print(&format!("[{}/{}] ", done + 1, files.len()));
        }
        let places = snippet::render(name, &answered.source, &run.diagnostics, palette);
        terminal.print(&(report::summary(name, run, method, palette) + &places));
        if files.len() > 1 {
            terminal.print("\n");
        }
    }
    if files.len() > 1 && !batch.json {
        terminal.print(&report::closing_count(&tally, palette));
    }
    tally.worst()
}

/// A counterexample starts every variable, but people need only those that may be read first.
fn keep_inputs_only(run: &mut Run, source: &str) {
    if let Some(start) = &mut run.counterexample
        && report::is_plain(run.reading.as_deref())
        && let Ok(inputs) = command::inputs(source)
    {
        let inputs = BTreeSet::from_iter(inputs);
        start.inputs.retain(|name, _| inputs.contains(name));
    }
}

impl Question<'_> {
    fn answer(self, source: &str, file: &Path, reading: &Reading) -> Finding {
        match self {
            Question::Verify(options) => {
                Finding::Plain(engine::verify(source, &reading.of(file, options.clone())))
            }
            Question::Check(options) => Finding::Plain(engine::check_with(
                source,
                &reading.of(file, options.clone()),
            )),
            Question::Prove => Finding::WithTree(command::prove_with_tree(source)),
        }
    }

    fn method(self) -> Option<Method> {
        match self {
            Question::Verify(options) => Some(options.method),
            _ => None,
        }
    }
}
