//! The conversation between the page and the engine.
//!
//! Both ends ship together, so unlike the rest of this crate's interface it may change in any release.

use super::Options;
use super::command::{self, Format, Part};
use super::comparison::{Comparison, compare};
use super::distill::{DistillationView, distillation_view};
use super::execute::watched_run;
use super::reading::{Loaded, load};
use super::theorem::{TheoremView, theorem_view};
use super::verify::{Solution, Task};
use crate::export::pack;
use crate::hoare::inputs;
use crate::notation::ascii;
use crate::prelude::*;
use crate::program::{Assertion, Span, StatementKind};
use crate::prover::{Law, Prover};
use crate::report::{
    Derivation, Diagnostic, Execution, Judgement, LawProof, Run, Trace, Verdict, data,
};
use crate::syntax::read_assertion;
use serde::{Deserialize, Serialize};

/// What the page asks.
#[derive(Deserialize)]
pub struct Request(pub(crate) Question);

/// What the engine answers.
#[derive(Serialize)]
pub struct Response(Reply);

/// It is sent as `{ [kind]: fields }`, which takes far less code to read than a `kind` among the fields.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(tag = "kind"))]
#[serde(rename_all = "camelCase")]
pub(crate) enum Question {
    Read {
        source: String,
    },
    Verify {
        source: String,
        options: Options,
    },
    /// Each invariant that is given takes the place of the one written in its loop.
    Check {
        source: String,
        invariants: Vec<Option<String>>,
    },
    Execute {
        source: String,
        invariants: Vec<Option<String>>,
        inputs: Vec<(String, String)>,
        choices: Vec<String>,
    },
    Terms {
        left: String,
        right: String,
    },
    Export {
        source: String,
        options: Options,
        format: Format,
        part: Part,
    },
    /// Packs a program for a link.
    Compress {
        text: String,
    },
    /// The level is 1 or 2.
    Distil {
        source: String,
        level: u8,
    },
    Prove {
        source: String,
    },
    Law {
        name: String,
    },
    Format {
        source: String,
    },
    Decode {
        bytes: Vec<u8>,
    },
}

data! {
    /// The reply has the question's kind, or else is `refused`.
    #[serde(tag = "kind")]
    pub(crate) enum Reply {
        Refused { diagnostics: Vec<Diagnostic> },
        Read { diagnostics: Vec<Diagnostic>, loops: Vec<LoopHead>, inputs: Vec<String>, locals: bool },
        Verify { run: Box<Run>, derivation: Box<Derivation> },
        Check { verdict: Verdict, judgements: Vec<Judgement> },
        /// The invariant or the term at this place could not be read; the diagnostics point into its text.
        BadPart { index: u32, diagnostics: Vec<Diagnostic> },
        Execute { execution: Box<Execution> },
        Terms { comparison: Box<Comparison> },
        Export { text: String },
        Compress { text: String },
        Distil(Box<DistillationView>),
        Prove(Box<TheoremView>),
        Law { proof: Box<LawProof> },
        Format { text: String },
        Decode { text: String },
    }

    pub(crate) struct LoopHead {
        pub span: Span,
        pub written: Option<String>,
    }
}

/// Answers the page. `progress` is told the name of each stage of a long run as it begins.
pub fn answer(request: Request, progress: &dyn Fn(&str)) -> Response {
    Response(reply(request.0, progress).unwrap_or_else(|refusal| refusal))
}

fn reply(question: Question, progress: &dyn Fn(&str)) -> Result<Reply, Reply> {
    Ok(match question {
        Question::Read { source } => summary(load(&source)?),
        Question::Verify { source, options } => {
            let loaded = load(&source)?;
            let solution =
                Solution::find(&loaded, Task::Verify(&options), Trace::new(true, progress));
            Reply::Verify {
                run: Box::new(solution.run(&loaded)),
                derivation: Box::new(solution.derivation),
            }
        }
        Question::Check { source, invariants } => {
            let loaded = with_invariants(load(&source)?, &invariants)?;
            let solution = Solution::find(&loaded, Task::Check, Trace::new(false, progress));
            Reply::Check {
                verdict: solution.verdict(),
                judgements: solution.judgements,
            }
        }
        Question::Execute {
            source,
            invariants,
            inputs,
            choices,
        } => {
            let loaded = with_invariants(load(&source)?, &invariants)?;
            Reply::Execute {
                execution: Box::new(watched_run(&loaded, &inputs, &choices)?),
            }
        }
        Question::Terms { left, right } => match compare(&left, &right) {
            Ok(comparison) => Reply::Terms {
                comparison: Box::new(comparison),
            },
            Err((index, diagnostics)) => Reply::BadPart { index, diagnostics },
        },
        Question::Export {
            source,
            options,
            format,
            part,
        } => Reply::Export {
            text: command::export(&source, format, part, &options)?,
        },
        Question::Compress { text } => Reply::Compress { text: pack(&text) },
        Question::Distil { source, level } => {
            Reply::Distil(Box::new(distillation_view(&source, level)?))
        }
        Question::Prove { source } => Reply::Prove(Box::new(theorem_view(&source)?)),
        Question::Law { name } => Reply::Law {
            proof: Box::new(Law::named(&name).ok_or(Vec::new())?.proof()),
        },
        Question::Format { source } => Reply::Format {
            text: command::format(&source, &Options::default())?,
        },
        Question::Decode { bytes } => Reply::Decode {
            text: command::decode(&bytes)?,
        },
    })
}

impl From<Vec<Diagnostic>> for Reply {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Reply::Refused { diagnostics }
    }
}

fn summary(
    Loaded {
        program,
        diagnostics,
        ..
    }: Loaded,
) -> Reply {
    let heads = program.loops().into_iter().map(|each| LoopHead {
        span: each.head,
        written: each.invariant.as_ref().map(|written| ascii(&written.term)),
    });
    Reply::Read {
        diagnostics,
        loops: heads.collect(),
        inputs: inputs(&program).iter().map(ToString::to_string).collect(),
        locals: !program.body.locals().is_empty(),
    }
}

fn with_invariants(mut loaded: Loaded, invariants: &[Option<String>]) -> Result<Loaded, Reply> {
    for (index, text) in invariants.iter().enumerate() {
        let Some(text) = text else { continue };
        let reading = read_assertion(text, &loaded.program);
        let Some(read) = reading.value else {
            return Err(Reply::BadPart {
                index: index as u32,
                diagnostics: reading.diagnostics,
            });
        };
        loaded.program.definitions = read.definitions;
        loaded
            .program
            .body
            .edit(&mut |statement| match &mut statement.kind {
                StatementKind::While(each) if each.index == index => {
                    each.invariant = Some(Assertion::written(read.term.clone(), each.head));
                }
                _ => {}
            });
    }
    loaded.prover = Prover::new(&loaded.program.definitions);
    Ok(loaded)
}
