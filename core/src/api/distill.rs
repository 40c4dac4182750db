//! Distilling one expression.

use crate::budget::Budget;
use crate::distiller::{self, Level, Process, Residual, Rules, phrase};
use crate::notation::ascii_with;
use crate::prelude::*;
use crate::prover::Prover;
use crate::report::{Diagnostic, Formula, ProcessKind, ProcessTree, Severity, data, formula};
use crate::syntax::{self, Reading};
use crate::term::{Definition, Head, Op, Sort, Term};

/// The steps for transforming, and for reading operators back.
const DRIVING_STEPS: u64 = 4_000_000;
const READING_STEPS: u64 = 2_000_000;

/// The values at which programs are compared, each twice the last, and how long one may run.
const SIZES: [u32; 3] = [3, 6, 12];
const MOST_REDUCTIONS: u64 = 30_000;

/// Transforms `E [WHERE defs]` into a program with the same values. The functions need not
/// terminate. If a level runs out of steps, the one below it stands, and a note says so.
///
/// ```
/// use loopstill_core::command::{Level, distill};
///
/// assert_eq!(distill("(x + y) + z", Level::Two).unwrap().residual, "x + (y + z)");
/// ```
///
/// # Errors
/// The text is not an expression over the naturals.
pub fn distill(source: &str, level: Level) -> Result<Distilled, Vec<Diagnostic>> {
    let Transformed {
        program,
        process,
        level,
        diagnostics,
        ..
    } = transform(source, level)?;
    Ok(Distilled {
        residual: ascii_with(&program.term, &program.definitions),
        level,
        diagnostics,
        tree: process.tree(),
    })
}

data! {
    /// A transformed expression. Serialised, it also has the process tree as `tree`.
    #[non_exhaustive]
    pub struct Distilled {
        /// The residual program, in the ASCII form that reads back.
        pub residual: String,
        /// The level that was reached: 2, 1, or 0 if the expression is unchanged.
        pub level: u8,
        /// Warnings and notes.
        pub diagnostics: Vec<Diagnostic>,
        tree: ProcessTree,
    }

    /// A transformed expression, for the page.
    pub(crate) struct DistillationView {
        pub input: Formula,
        pub residual: Formula,
        /// The residual's functions, as equations.
        pub definitions: Vec<Formula>,
        pub level: u8,
        /// Empty unless the expression has variables, all of them numbers, and can be evaluated.
        pub work: Vec<Work>,
        pub diagnostics: Vec<Diagnostic>,
        pub tree: ProcessTree,
    }

    /// The reductions that evaluation takes with every variable at `size`; absent past the limit.
    pub(crate) struct Work {
        pub size: u32,
        pub input: Option<u32>,
        pub residual: Option<u32>,
    }
}

pub(crate) fn distillation_view(
    source: &str,
    level: u8,
) -> Result<DistillationView, Vec<Diagnostic>> {
    let level = if level == 1 { Level::One } else { Level::Two };
    let Transformed {
        input,
        program,
        process,
        level,
        diagnostics,
    } = transform(source, level)?;
    let equation = |definition: &Definition| {
        let call = Term::call(
            &definition.name,
            definition.parameters.iter().map(Term::var).collect(),
        );
        formula(&Term::binary(Op::Eq, call, definition.body.clone()))
    };
    Ok(DistillationView {
        work: work(&input, &program),
        input: formula(&input.term),
        residual: formula(&program.term),
        definitions: program.definitions.iter().map(equation).collect(),
        level,
        diagnostics,
        tree: process.tree(),
    })
}

fn work(input: &Residual, residual: &Residual) -> Vec<Work> {
    let variables = input.term.free_variables();
    let is_quantifier = |part: &Term| matches!(part.head(), Head::All(_) | Head::Exists(_));
    let mut terms = (input.definitions.iter().map(|it| &it.body)).chain([&input.term]);
    if variables.is_empty()
        || variables.iter().any(|name| name.sort() != Sort::Nat)
        || terms.any(|term| term.contains(is_quantifier))
    {
        return Vec::new();
    }
    let at = |size: u32| {
        let values = variables.iter().map(|it| (it.clone(), Term::num(size)));
        let values = values.collect();
        let [input, residual] = [input, residual].map(|program| {
            let closed = program.term.substitute(&values);
            Some(distiller::count(&closed, &program.definitions, MOST_REDUCTIONS)?.1 as u32)
        });
        Work {
            size,
            input,
            residual,
        }
    };
    SIZES.map(at).into()
}

struct Transformed {
    input: Residual,
    program: Residual,
    process: Process,
    level: u8,
    diagnostics: Vec<Diagnostic>,
}

fn transform(source: &str, wanted: Level) -> Result<Transformed, Vec<Diagnostic>> {
    let Reading {
        value,
        mut diagnostics,
    } = syntax::read_expression(source);
    let Some(read) = value else {
        return Err(diagnostics);
    };
    if !distiller::is_over_naturals(&read.term, read.definitions.iter()) {
        let message = "Distillation takes numbers apart into `Zero` and `Succ`, so it works on the \
                       naturals alone. This expression has integers, arrays or aggregates.";
        diagnostics.push(Diagnostic::new(Severity::Error, read.span, message.into()));
        return Err(diagnostics);
    }
    let budget = Budget::new(DRIVING_STEPS);
    let rules = Rules::new(read.definitions.iter(), &budget);
    let is_total = Prover::new(&read.definitions).untrusted().is_empty();
    let (program, process, level) =
        match distiller::distil(&read.term, &rules, wanted, is_total, &budget) {
            Ok(distillation) => {
                let program =
                    distillation.program(&rules, &read.definitions, &Budget::new(READING_STEPS));
                (program, distillation.process, distillation.level as u8)
            }
            Err(_) => {
                let note = phrase!["The process tree grew past its limits."];
                let program = Residual::calling(read.term.clone(), &read.definitions);
                (
                    program,
                    Process::new(ProcessKind::Leaf, &read.term, note),
                    0,
                )
            }
        };
    if level < wanted as u8 {
        let rest = if level == 0 {
            "the expression is unchanged"
        } else {
            "this is the result of level 1"
        };
        let message = format!(
            "The process tree of level {} grew past its limits, so {rest}.",
            level + 1
        );
        diagnostics.push(Diagnostic::new(Severity::Note, read.span, message));
    }
    Ok(Transformed {
        input: Residual::calling(read.term, &read.definitions),
        program,
        process,
        level,
        diagnostics,
    })
}
