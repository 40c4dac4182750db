//! The Loopstill engine for a terminal: files in, reports out.

mod arguments;
mod batch;
mod commands;
mod grid;
mod input;
mod report;
mod snippet;
mod status;
mod table;
mod terminal;

use arguments::{Command, Reading};
use batch::Question;
use clap::Parser;
use loopstill_core::{Options, command as engine};
use status::Status;
use std::process::ExitCode;
use std::thread;
use terminal::Terminal;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The engine bounds its recursion, but the main thread's stack is small on some systems.
const STACK_BYTES: usize = 256 << 20;

/// The name and the text of each example of the playground.
const GALLERY: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/gallery.rs"));

fn main() -> ExitCode {
    let command = Command::parse();
    let worker = thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || obey(command));
    match worker {
        Ok(worker) => worker.join().unwrap_or(Status::BadInput).into(),
        Err(error) => {
            Terminal::new().complain(&format!("The engine could not start: {error}."));
            Status::BadInput.into()
        }
    }
}

fn obey(command: Command) -> Status {
    let terminal = &mut Terminal::new();
    let status = match command {
        Command::Verify {
            search,
            reading,
            batch,
        } => batch::judge(terminal, &batch, &reading, Question::Verify(&search.into())),
        Command::Check {
            total,
            reading,
            batch,
        } => {
            let mut options = Options::default();
            options.total = total;
            batch::judge(terminal, &batch, &reading, Question::Check(&options))
        }
        Command::Prove { batch } => {
            batch::judge(terminal, &batch, &Reading::default(), Question::Prove)
        }
        Command::Distill { file, level, json } => {
            commands::distill(terminal, &file, level.into(), json)
        }
        Command::Run {
            file,
            inputs,
            choices,
            reading,
            json,
        } => commands::run(
            terminal,
            &file,
            &reading.of(&file, Options::default()),
            &inputs,
            &choices,
            json,
        ),
        Command::Fmt { files, write } => commands::format(terminal, &files, write),
        Command::Export {
            format,
            part,
            search,
            reading,
            file,
        } => commands::convert(terminal, &file, |source| {
            engine::export(
                source,
                format.into(),
                part.into(),
                &reading.of(&file, search.into()),
            )
        }),
        Command::Link {
            base,
            search,
            reading,
            file,
        } => commands::convert(terminal, &file, |source| {
            Ok(engine::link(
                &base,
                source,
                &reading.of(&file, search.into()),
                GALLERY,
            ))
        }),
        Command::Table {
            folder,
            reading,
            limit,
        } => table::compare(terminal, &folder, &reading, limit),
    };
    status.max(terminal.status())
}
