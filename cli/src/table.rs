//! `table`: groups of programs against methods.

use crate::arguments::{Limit, Method, Reading, Search};
use crate::commands::accepted;
use crate::grid::grid;
use crate::input::{Wanted, ask, expand};
use crate::status::{Status, Tally};
use crate::terminal::Terminal;
use loopstill_core::{Verdict, verify};
use std::collections::BTreeMap;
use std::path::Path;

const METHODS: [Method; 4] = [
    Method::Paper,
    Method::Iteration,
    Method::Derive,
    Method::Auto,
];
const HEADINGS: [&str; 6] = ["group", "programs", "paper", "iteration", "derive", "auto"];

pub fn compare(terminal: &mut Terminal, folder: &Path, reading: &Reading, limit: Limit) -> Status {
    let files = expand(&[folder.to_owned()], Wanted::AnyLanguage);
    let mut groups: BTreeMap<String, [Tally; METHODS.len()]> = BTreeMap::new();
    let mut all = [Tally::default(); METHODS.len()];
    for (done, file) in files.iter().enumerate() {
        terminal.show_progress(done, files.len(), &file.to_string_lossy());
        let answered = ask(file, |source| {
            let runs = METHODS.map(|method| {
                verify(
                    source,
                    &reading.of(
                        file,
                        Search {
                            total: false,
                            method,
                            limit,
                        }
                        .into(),
                    ),
                )
            });
            match runs.iter().find(|run| run.verdict == Verdict::Error) {
                Some(run) => Err(run.diagnostics.clone()),
                None => Ok(runs.map(|run| Status::from(run.verdict))),
            }
        });
        let statuses = accepted(terminal, answered).unwrap_or([Status::BadInput; METHODS.len()]);
        for tallies in [groups.entry(group(folder, file)).or_default(), &mut all] {
            for (tally, status) in tallies.iter_mut().zip(statuses) {
                tally.add(status);
            }
        }
    }
    let mut rows: Vec<_> = groups
        .iter()
        .map(|(name, tallies)| row(name, tallies))
        .collect();
    rows.push(row("all", &all));
    terminal.print(&grid(&HEADINGS.map(String::from), &rows));
    match all[0].worst() {
        Status::BadInput => Status::BadInput,
        _ => Status::Success,
    }
}

/// The subfolder that holds the file, at whatever depth, or `.` for the folder itself.
fn group(folder: &Path, file: &Path) -> String {
    let below = file.strip_prefix(folder).ok().and_then(Path::parent);
    let subfolder = below.and_then(|below| below.iter().next());
    subfolder.map_or(".".into(), |name| name.to_string_lossy().into_owned())
}

fn row(name: &str, tallies: &[Tally; METHODS.len()]) -> Vec<String> {
    let cells = tallies.iter().map(|tally| {
        let proved = format!("{} proved", tally.count(Status::Success));
        match tally.count(Status::Refuted) {
            0 => proved,
            refuted => format!("{proved}, {refuted} refuted"),
        }
    });
    let start = [name.into(), tallies[0].total().to_string()];
    start.into_iter().chain(cells).collect()
}
