//! The commands and their flags. The comments on them are the text of `--help`.

use clap::{Args, Parser, ValueEnum};
use loopstill_core::{self as engine, Options, command};
use std::path::{Path, PathBuf};

const EXIT_STATUS: &str = "Exit status: 0 all proved, 1 some refuted, 2 bad input or usage, \
    3 some unknown (2 wins over 1, and 1 over 3).";

/// Finds and proves loop invariants
#[derive(Parser)]
#[command(name = "loopstill", version, after_help = EXIT_STATUS)]
pub enum Command {
    /// Find an invariant for each loop and prove the program, or find a run that breaks it
    #[command(after_help = EXIT_STATUS)]
    Verify {
        #[command(flatten)]
        search: Search,
        #[command(flatten)]
        reading: Reading,
        #[command(flatten)]
        batch: Batch,
    },
    /// Judge the invariants that are written in the program
    #[command(after_help = EXIT_STATUS)]
    Check {
        /// Also judge the written variants, and find those that are not written
        #[arg(long)]
        total: bool,
        #[command(flatten)]
        reading: Reading,
        #[command(flatten)]
        batch: Batch,
    },
    /// Prove or refute one assertion, for all values of its free variables
    #[command(after_help = EXIT_STATUS)]
    Prove {
        #[command(flatten)]
        batch: Batch,
    },
    /// Distil one expression, and print the residual program
    Distill {
        /// The expression; `-` is standard input
        file: PathBuf,
        /// How far to transform it
        #[arg(long, value_enum, default_value_t = Level::Two)]
        level: Level,
        /// Print the result, with its process tree, as one line of JSON
        #[arg(long)]
        json: bool,
    },
    /// Run a program, and print the state at each loop head
    Run {
        /// The program; `-` is standard input
        file: PathBuf,
        /// Start values, such as `n=-3 found=true a=[3,1,2]`; any other is 0, false or empty
        #[arg(value_name = "NAME=VALUE", value_parser = binding)]
        inputs: Vec<(String, String)>,
        /// The free choices and the start values of VAR locals, in order; any further ones are 0
        #[arg(long, value_name = "VALUE,...", allow_hyphen_values = true)]
        choices: Vec<String>,
        #[command(flatten)]
        reading: Reading,
        /// Print the table as one line of JSON
        #[arg(long)]
        json: bool,
    },
    /// Lay programs in the plain notation out in the standard way, keeping their comments
    Fmt {
        /// Files, or folders of .imp files; `-` is standard input
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
        /// Replace each file, and print nothing
        #[arg(long)]
        write: bool,
    },
    /// Write a program or its derivation for a solver or for paper
    Export {
        /// What to write
        #[arg(long, value_enum)]
        format: Format,
        /// How much of the run a hand-out holds
        #[arg(long, value_enum, default_value_t = Part::All)]
        part: Part,
        #[command(flatten)]
        search: Search,
        #[command(flatten)]
        reading: Reading,
        /// The program; `-` is standard input
        file: PathBuf,
    },
    /// Print the address at which the playground opens a program
    Link {
        /// Where the playground is hosted
        #[arg(long, value_name = "ADDRESS", default_value = "http://localhost:5173/")]
        base: String,
        #[command(flatten)]
        search: Search,
        #[command(flatten)]
        reading: Reading,
        /// The program; `-` is standard input
        file: PathBuf,
    },
    /// Count the programs that each method decides, by subfolder
    Table {
        /// A folder of programs
        folder: PathBuf,
        #[command(flatten)]
        reading: Reading,
        #[command(flatten)]
        limit: Limit,
    },
}

#[derive(Args)]
pub struct Batch {
    /// Files, or folders of them; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// Print one line of JSON for each file
    #[arg(long)]
    pub json: bool,
}

#[derive(Args, Default)]
pub struct Reading {
    /// The language of the text [default: by the file's extension, or else by the text]
    #[arg(long, value_enum)]
    language: Option<Language>,
    /// Take only this function, and what it needs
    #[arg(long, value_name = "NAME")]
    function: Option<String>,
}

impl Reading {
    /// The options, with the language and the function that apply to this file.
    pub fn of(&self, file: &Path, mut options: Options) -> Options {
        options.language = self
            .language
            .map(Into::into)
            .or(crate::input::language_of(file));
        options.function.clone_from(&self.function);
        options
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Language {
    /// The plain notation
    Imp,
    /// C with ACSL, C0, and simple Java with JML
    #[value(aliases = ["c0", "java"])]
    C,
    /// Python
    Python,
    /// Dafny
    Dafny,
}

impl From<Language> for engine::Language {
    fn from(language: Language) -> Self {
        match language {
            Language::Imp => Self::Imp,
            Language::C => Self::C,
            Language::Python => Self::Python,
            Language::Dafny => Self::Dafny,
        }
    }
}

#[derive(Args)]
pub struct Search {
    /// How to find invariants
    #[arg(long, value_enum, default_value_t = Method::Auto)]
    pub method: Method,
    /// Also prove that every loop ends, or find a run that never does
    #[arg(long)]
    pub total: bool,
    #[command(flatten)]
    pub limit: Limit,
}

#[derive(Args, Clone, Copy)]
pub struct Limit {
    /// The most rounds that induction-iteration may take, up to 40
    #[arg(
        long,
        value_name = "ROUNDS",
        default_value_t = Options::default().iteration_limit,
        value_parser = clap::value_parser!(u32).range(1..=40)
    )]
    iteration_limit: u32,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Method {
    /// The paper's method, then deriving, then guessing, until one succeeds
    Auto,
    /// Hamilton's method of transformation and generalisation
    Paper,
    /// The same with normal forms, solved recurrences and a forward pass
    Derive,
    /// Suzuki and Ishihata's induction-iteration
    Iteration,
    /// Turn the loop into a function, distil it, and read the invariant off the fold
    Distil,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Level {
    /// Supercompilation
    #[value(name = "1")]
    One,
    /// Distillation
    #[value(name = "2")]
    Two,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// The proof obligations, in SMT-LIB 2
    Smt2,
    /// The program as Horn clauses, in CHC-COMP's format
    Chc,
    /// A hand-out that pdflatex compiles
    Latex,
    /// The same hand-out as Markdown
    Markdown,
    /// The proved program, with an invariant written into every loop
    Annotated,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Part {
    /// The derivation, and then the proof outline if there is one
    All,
    /// Every step of the search and of the proof
    Derivation,
    /// The proved program, with an assertion between every two statements
    Outline,
}

impl From<Level> for command::Level {
    fn from(level: Level) -> Self {
        match level {
            Level::One => Self::One,
            Level::Two => Self::Two,
        }
    }
}

impl From<Format> for command::Format {
    fn from(format: Format) -> Self {
        match format {
            Format::Smt2 => Self::Smt2,
            Format::Chc => Self::Chc,
            Format::Latex => Self::Latex,
            Format::Markdown => Self::Markdown,
            Format::Annotated => Self::Annotated,
        }
    }
}

impl From<Part> for command::Part {
    fn from(part: Part) -> Self {
        match part {
            Part::All => Self::All,
            Part::Derivation => Self::Derivation,
            Part::Outline => Self::Outline,
        }
    }
}

impl From<Search> for Options {
    fn from(search: Search) -> Self {
        let mut options = Options::from(match search.method {
            Method::Auto => engine::Method::Auto,
            Method::Paper => engine::Method::Paper,
            Method::Derive => engine::Method::Derive,
            Method::Iteration => engine::Method::Iteration,
            Method::Distil => engine::Method::Distil,
        });
        options.iteration_limit = search.limit.iteration_limit;
        options.total = search.total;
        options
    }
}

fn binding(argument: &str) -> Result<(String, String), &'static str> {
    let (name, value) = argument
        .split_once('=')
        .ok_or("write a name and its value with no spaces, as in n=3")?;
    Ok((name.into(), value.into()))
}
