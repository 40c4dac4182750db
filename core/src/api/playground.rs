//! The conversation between the page and the engine.
//!
//! Both ends ship together, so unlike the rest of this crate's interface it may change in any release.

use super::Options;
use super::command::{self, Format, Part};
use super::comparison::{Comparison, compare};
use super::distill::{DistillationView, distillation_view};
use super::reading::{Loaded, load_as};
use super::scenes::{Input, Performance, named_inputs, perform};
use super::solution::{Solution, Task};
use super::teaching;
use super::termination;
use super::theorem::{TheoremView, theorem_view};
use crate::diagram::drawings;
use crate::export::pack;
use crate::foreign::{detect, function_names};
use crate::prelude::*;
use crate::program::{Span, StatementKind};
use crate::prover::Law;
use crate::report::{
    Derivation, Diagnostic, Diagram, Formula, FunctionReport, Hint, Judgement, Language, LawProof,
    Remark, Run, Severity, Story, Termination, Trace, Verdict, Worked, data,
};
use crate::term::Term;
use crate::worked::worked;
use serde::{Deserialize, Serialize};

/// Further functions of a file get their verdicts when they are chosen.
const MOST_VERDICTS: usize = 40;

/// What the page asks.
#[derive(Deserialize)]
pub struct Request(pub(crate) Question);

/// What the engine answers.
#[derive(Serialize)]
pub struct Response {
    #[serde(flatten)]
    reply: Reply,
    /// The sign that the formulas are to show for a whole quotient, where `/` would mislead.
    #[serde(skip_serializing_if = "Option::is_none")]
    quotient: Option<&'static str>,
}

/// It is sent as `{ [kind]: fields }`, which takes far less code to read than a `kind` among the fields.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(tag = "kind"))]
#[serde(rename_all = "camelCase")]
pub(crate) enum Question {
    /// What can be told even of a text that cannot be read.
    Survey {
        source: String,
        options: Options,
    },
    Read {
        source: String,
        options: Options,
    },
    Verify {
        source: String,
        options: Options,
    },
    /// Judges every function of the file.
    Verdicts {
        source: String,
        options: Options,
    },
    Check {
        source: String,
        options: Options,
        own: Own,
    },
    /// With the user's own work, variants are judged by the written invariants alone.
    Terminate {
        source: String,
        options: Options,
        own: Option<Own>,
    },
    /// Works out the proofs of the requirements that `Verify`, `Check` or `Terminate` has judged.
    Work {
        source: String,
        options: Options,
        own: Option<Own>,
        ending: bool,
    },
    /// About the user's invariant for the loop with this index.
    Hint {
        source: String,
        options: Options,
        own: Own,
        index: u32,
    },
    /// Is this the approximation that a step of the derivation finds?
    Guess {
        source: String,
        options: Options,
        step: u32,
        text: String,
    },
    Execute {
        source: String,
        options: Options,
        own: Own,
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
        options: Options,
    },
    /// Opens a file, whose name may give its language.
    Decode {
        name: String,
        bytes: Vec<u8>,
    },
}

/// By loop, the user's texts that take the place of those written in the program.
#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Own {
    invariants: Vec<Option<String>>,
    variants: Vec<Option<String>>,
}

data! {
    /// The reply has the question's kind, or else is `refused`.
    #[serde(tag = "kind")]
    pub(crate) enum Reply {
        Refused { diagnostics: Vec<Diagnostic> },
        Survey { detected: Language, functions: Vec<String> },
        Read {
            diagnostics: Vec<Diagnostic>,
            reading: String,
            /// The function on show, if the text has any.
            function: Option<String>,
            loops: Vec<LoopHead>,
            inputs: Vec<Input>,
            locals: bool,
        },
        Verify {
            run: Box<Run>,
            derivation: Box<Derivation>,
            story: Story,
            /// What is to be said beside the text.
            warnings: Vec<Diagnostic>,
            /// Outside the plain notation: by loop, its invariant's first conjunct, its first two, and so on.
            native: Option<Vec<Vec<String>>>,
        },
        Verdicts { functions: Vec<FunctionReport> },
        Check { verdict: Verdict, remark: Remark, judgements: Vec<Judgement>, diagrams: Vec<Diagram> },
        Terminate { termination: Box<Termination> },
        Work { proofs: Vec<Worked> },
        Hint { hints: Vec<Hint> },
        Guess { remark: Remark },
        /// The field at this place could not be read; the diagnostics point into its text. Variants
        /// are counted after all the invariants.
        BadPart { index: u32, diagnostics: Vec<Diagnostic> },
        Execute(Box<Performance>),
        Terms { comparison: Box<Comparison> },
        Export { text: String },
        Compress { text: String },
        Distil(Box<DistillationView>),
        Prove(Box<TheoremView>),
        Law { proof: Box<LawProof> },
        Format { text: String },
        Decode { text: String, language: Language },
    }

    pub(crate) struct LoopHead {
        pub span: Span,
        pub written: Option<String>,
        pub variant: Option<String>,
    }
}

/// Answers the page. `progress` is told the name of each stage of a long run as it begins.
pub fn answer(request: Request, progress: &dyn Fn(&str)) -> Response {
    let mut question = request.0;
    let language = match &mut question {
        Question::Verify { source, options }
        | Question::Check {
            source, options, ..
        }
        | Question::Terminate {
            source, options, ..
        }
        | Question::Work {
            source, options, ..
        }
        | Question::Execute {
            source, options, ..
        } => *options.language.get_or_insert_with(|| detect(source)),
        _ => Language::Imp,
    };
    Response {
        reply: reply(question, progress).unwrap_or_else(|refusal| refusal),
        quotient: (language == Language::Python).then_some("//"),
    }
}

fn reply(question: Question, progress: &dyn Fn(&str)) -> Result<Reply, Reply> {
    Ok(match question {
        Question::Survey { source, options } => Reply::Survey {
            detected: detect(&source),
            functions: functions(&source, options),
        },
        Question::Read { source, options } => summary(load(&source, options, &Own::default())?),
        Question::Verify { source, options } => verified(
            &load(&source, options.clone(), &Own::default())?,
            &options,
            progress,
        ),
        Question::Verdicts { source, options } => verdicts(&source, &options),
        Question::Check {
            source,
            options,
            own,
        } => {
            let loaded = load(&source, options, &own)?;
            let solution = Solution::find(&loaded, Task::Check, Trace::new(false, progress));
            let drawings = drawings(&loaded.program, &loaded.prover, &loaded.program.written());
            Reply::Check {
                verdict: solution.verdict(),
                remark: teaching::remark(&loaded, &solution),
                judgements: solution.judgements,
                diagrams: drawings.into_iter().map(|it| it.diagram).collect(),
            }
        }
        Question::Terminate {
            source,
            options,
            own,
        } => {
            let is_check = own.is_some();
            // This question needs no postcondition.
            let options = Options {
                total: true,
                ..options
            };
            let loaded = load(&source, options, &own.unwrap_or_default())?;
            Reply::Terminate {
                termination: Box::new(termination::view(&loaded, is_check, progress)),
            }
        }
        Question::Work {
            source,
            mut options,
            own,
            ending,
        } => {
            options.total = ending;
            let is_own = own.is_some();
            let loaded = load(&source, options.clone(), &own.unwrap_or_default())?;
            let judgements = teaching::requirements(&loaded, &options, is_own, ending);
            Reply::Work {
                proofs: judgements.iter().map(worked).collect(),
            }
        }
        Question::Hint {
            source,
            options,
            own,
            index,
        } => Reply::Hint {
            hints: teaching::hints(&load(&source, options, &own)?, index as usize),
        },
        Question::Guess {
            source,
            options,
            step,
            text,
        } => {
            let mut loaded = load(&source, options.clone(), &Own::default())?;
            match teaching::guess(&mut loaded, &options, step, &text) {
                Ok(remark) => Reply::Guess { remark },
                Err(diagnostics) => Reply::BadPart {
                    index: 0,
                    diagnostics,
                },
            }
        }
        Question::Execute {
            source,
            options,
            own,
            inputs,
            choices,
        } => Reply::Execute(Box::new(perform(
            &load(&source, options, &own)?,
            &inputs,
            &choices,
        )?)),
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
            text: export(&source, options, format, part)?,
        },
        Question::Compress { text } => Reply::Compress { text: pack(&text) },
        Question::Distil { source, level } => {
            Reply::Distil(Box::new(distillation_view(&source, level)?))
        }
        Question::Prove { source } => Reply::Prove(Box::new(theorem_view(&source)?)),
        Question::Law { name } => Reply::Law {
            proof: Box::new(Law::named(&name).ok_or(Vec::new())?.proof()),
        },
        Question::Format { source, options } => Reply::Format {
            text: command::format(&source, &settled(&source, options))?,
        },
        Question::Decode { name, bytes } => {
            let text = command::decode(&bytes)?;
            let unnamed =
                || load_as(&text, &Options::default()).map_or(detect(&text), |it| it.language());
            let language = (name.rsplit_once('.'))
                .and_then(|(_, extension)| command::language_of_extension(extension))
                .unwrap_or_else(unnamed);
            Reply::Decode { text, language }
        }
    })
}

impl From<Vec<Diagnostic>> for Reply {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Reply::Refused { diagnostics }
    }
}

/// The page's reading of a text whose language it leaves out: what the text looks like.
fn settled(source: &str, mut options: Options) -> Options {
    options.language.get_or_insert_with(|| detect(source));
    options
}

/// The function that is on show, with the user's own work in it. The others are judged apart.
fn load(source: &str, options: Options, own: &Own) -> Result<Loaded, Reply> {
    let mut loaded = with_own(load_as(source, &settled(source, options))?, own)?;
    let names = Vec::from_iter(loaded.functions().into_iter().map(String::from));
    if let Some(document) = &mut loaded.document {
        let shown = document.name(&document.units[0]);
        let is_other = |name: &str| Some(name) != shown && names.iter().any(|it| it == name);
        let others = document
            .units
            .iter()
            .map(|it| document.name(it).is_some_and(is_other));
        let mut others = Vec::from_iter(others).into_iter();
        document.units.retain(|_| others.next() == Some(false));
    }
    Ok(loaded)
}

fn functions(source: &str, options: Options) -> Vec<String> {
    function_names(source, options.language.unwrap_or_else(|| detect(source)))
}

/// A function that cannot be read does not keep the others from being judged.
fn verdicts(source: &str, options: &Options) -> Reply {
    let judge = |name: String| {
        let function = Some(name.clone());
        let options = Options {
            function,
            ..options.clone()
        };
        let verdict = load(source, options.clone(), &Own::default()).map_or(Verdict::Error, |it| {
            Solution::find(&it, Task::Verify(&options), Trace::silent()).verdict()
        });
        FunctionReport { name, verdict }
    };
    let names = functions(source, options.clone()).into_iter();
    Reply::Verdicts {
        functions: names.take(MOST_VERDICTS).map(judge).collect(),
    }
}

/// Where the whole file has no such export, the function on show may have one.
fn export(source: &str, options: Options, format: Format, part: Part) -> Result<String, Reply> {
    let mut options = settled(source, options);
    command::export(source, format, part, &options).or_else(|errors| {
        let loaded = load_as(source, &options)?;
        let shown = loaded.function().filter(|_| options.function.is_none());
        options.function = Some(shown.ok_or(errors)?.into());
        Ok(command::export(source, format, part, &options)?)
    })
}

fn summary(loaded: Loaded) -> Reply {
    let program = &loaded.program;
    let heads = program.loops().into_iter().map(|each| LoopHead {
        span: each.head,
        written: (each.invariant.as_ref()).map(|written| loaded.print(&written.term)),
        variant: each.variant.as_ref().map(|written| {
            Vec::from_iter(written.terms.iter().map(|term| loaded.print(term))).join(", ")
        }),
    });
    let chooses = |kind: &StatementKind| matches!(kind, StatementKind::Choose(_));
    Reply::Read {
        loops: heads.collect(),
        inputs: named_inputs(&loaded).iter().map(Input::from).collect(),
        locals: !program.body.locals().is_empty() || program.body.contains(chooses),
        function: loaded.function().map(String::from),
        reading: loaded.reading,
        diagnostics: loaded.diagnostics,
    }
}

fn verified(loaded: &Loaded, options: &Options, progress: &dyn Fn(&str)) -> Reply {
    let solution = Solution::find(loaded, Task::Verify(options), Trace::new(true, progress));
    let run = solution.run(loaded);
    let openings = |conjuncts: &Vec<Formula>| {
        let first = |count| Term::conjunction(conjuncts[..count].iter().map(|it| it.0.clone()));
        Vec::from_iter((1..=conjuncts.len()).map(|count| loaded.print(&first(count))))
    };
    let invariants = solution.derivation.invariants.iter();
    let mut warnings = run.diagnostics.clone();
    // The other notes repeat what the verdict and the steps show.
    warnings.retain(|it| {
        it.severity != Severity::Note
            || run.verdict == Verdict::Proved
            || loaded.diagnostics.contains(it)
    });
    Reply::Verify {
        native: (loaded.language() != Language::Imp).then(|| invariants.map(openings).collect()),
        warnings,
        run: Box::new(run),
        story: Story::of(&solution.derivation),
        derivation: Box::new(solution.derivation),
    }
}

fn with_own(mut loaded: Loaded, own: &Own) -> Result<Loaded, Reply> {
    let loops = loaded.program.loops().len();
    let fields = (own.invariants.iter().take(loops).enumerate())
        .chain((loops..).zip(own.variants.iter().take(loops)));
    for (index, text) in fields {
        let Some(text) = text else { continue };
        let read = match index.checked_sub(loops) {
            None => loaded.set_invariant(index, text),
            Some(index) => loaded.set_variant(index, text),
        };
        let index = index as u32;
        read.map_err(|diagnostics| Reply::BadPart { index, diagnostics })?;
    }
    Ok(loaded)
}
