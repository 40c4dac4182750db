//! A program or its run in other forms: for solvers, for paper, and as a link.

use super::Options;
use super::distill::distillation_view;
use super::reading::{Loaded, load_as};
use super::solution::{Solution, Task};
use crate::export::{self, Handout, Part};
use crate::prelude::*;
use crate::report::{Diagnostic, Verdict};
use crate::term::Term;
use serde::Deserialize;

/// A larger formula is cut short, which only the plain notation's printer does.
const LARGEST_TRANSLATED: u64 = 400;

/// What `export` writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Format {
    /// The proof obligations in SMT-LIB 2: of the written invariants if every loop has one, and
    /// otherwise of the best that the search finds.
    Smt2,
    /// The program as constrained Horn clauses, in CHC-COMP's format.
    Chc,
    /// A hand-out that pdflatex compiles.
    Latex,
    /// The same hand-out as Markdown.
    Markdown,
    /// The proved program, with a sufficient invariant written into every loop.
    Annotated,
}

/// Writes the program, or its run, in another format. `part` matters only to hand-outs.
///
/// # Errors
/// The text is not a program, the format cannot express it, or it needs a proof and none was found.
pub fn export(
    source: &str,
    format: Format,
    part: Part,
    options: &Options,
) -> Result<String, Vec<Diagnostic>> {
    let loaded = load_as(source, options)?;
    let solve = |steps| Solution::asked(&loaded, Task::Verify(options), options, steps);
    let inexpressible = |message| vec![Diagnostic::about_whole(message)];
    match format {
        Format::Smt2 => export::smt2(&loaded.program, &invariants(&loaded, || solve(false)))
            .map_err(inexpressible),
        Format::Chc => export::horn(&loaded.program).map_err(inexpressible),
        Format::Annotated => {
            let run = solve(false).annotated_run(&loaded.source, &loaded);
            run.annotated
                .ok_or_else(|| unproved("annotated program", run.diagnostics))
        }
        Format::Latex | Format::Markdown => {
            let solution = solve(true);
            let verdict = solution.verdict();
            if part == Part::Outline && verdict != Verdict::Proved {
                return Err(unproved("proof outline", solution.run(&loaded).diagnostics));
            }
            let lines = loaded
                .program
                .loops()
                .iter()
                .map(|each| each.head.line)
                .collect();
            let document = Handout {
                source,
                verdict,
                lines,
                derivation: &solution.derivation,
                distil: |source| Some(distillation_view(source, 2).ok()?.tree),
            }
            .document(part);
            Ok(if format == Format::Latex {
                export::latex(&document)
            } else {
                export::markdown(&document, &|formula| match loaded.unit() {
                    Some(_) if formula.size() <= LARGEST_TRANSLATED => loaded.print(&formula.0),
                    _ => formula.ascii(),
                })
            })
        }
    }
}

/// The address at which the playground, hosted at `base`, opens this text with these options.
/// `gallery` pairs the names of the site's examples with their texts, which get short links.
pub fn link(base: &str, source: &str, options: &Options, gallery: &[(&str, &str)]) -> String {
    let page = base.split_once('#').map_or(base, |(page, _)| page);
    // A link with no language is in the plain notation, so the language is settled here.
    let language = options
        .language
        .unwrap_or_else(|| match load_as(source, options) {
            Ok(loaded) => loaded.language(),
            Err(_) => crate::foreign::detect(source),
        });
    let reading = (language, options.function.as_deref());
    format!(
        "{page}#{}",
        export::fragment(
            source,
            gallery,
            options.method,
            options.iteration_limit,
            reading
        )
    )
}

/// As in `check`, a loop that is left with no invariant has `True`.
fn invariants(loaded: &Loaded, search: impl FnOnce() -> Solution) -> Vec<Term> {
    let loops = loaded.program.loops();
    if loops.iter().any(|each| each.invariant.is_none())
        && let Some(found) = search().invariants()
    {
        return found.to_vec();
    }
    loaded.program.written()
}

fn unproved(wanted: &str, causes: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let refusal = Diagnostic::about_whole(format!(
        "There is no {wanted}, because the program was not proved."
    ));
    [refusal].into_iter().chain(causes).collect()
}
