//! `verify`, `check` and `prove`: one verdict for each of many files.

use crate::arguments::Batch;
use crate::input::{ask, expand};
use crate::status::{Status, Tally};
use crate::terminal::Terminal;
use crate::{report, snippet};
use loopstill_core::{self as engine, Method, Options, Run, RunWithTree};
use serde::Serialize;

#[derive(Clone, Copy)]
pub enum Question {
    Verify(Options),
    Check,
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

pub fn judge(terminal: &mut Terminal, batch: &Batch, question: Question) -> Status {
    let files = expand(&batch.files);
    let (method, palette) = (question.method(), terminal.palette);
    let mut tally = Tally::default();
    for (done, file) in files.iter().enumerate() {
        if terminal.is_closed() {
            return tally.worst().max(Status::Unknown);
        }
        terminal.show_progress(done, files.len(), &file.to_string_lossy());
        let answered = ask(file, |source| Ok(question.answer(source)));
        let finding = &answered
            .answer
            .unwrap_or_else(|refusal| Finding::Plain(refusal.into()));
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

impl Question {
    fn answer(self, source: &str) -> Finding {
        match self {
            Question::Verify(options) => Finding::Plain(engine::verify(source, &options)),
            Question::Check => Finding::Plain(engine::check(source)),
            Question::Prove => Finding::WithTree(engine::prove_with_tree(source)),
        }
    }

    fn method(self) -> Option<Method> {
        match self {
            Question::Verify(options) => Some(options.method),
            _ => None,
        }
    }
}
