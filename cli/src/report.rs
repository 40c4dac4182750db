//! A run in words, for people.

use crate::status::{Status, Tally};
use crate::terminal::{Palette, harmless};
use loopstill_core::{
    self as engine, Counterexample, Fault, LoopReport, Method, Requirement, RequirementReport, Run,
};
use std::collections::BTreeMap;

/// Induction-iteration's approximations double in size; `--json` has them whole.
const LONGEST_APPROXIMATION: usize = 300;

/// The verdict, and under it what was found for each loop.
pub fn summary(name: &str, run: &Run, method: Option<Method>, palette: Palette) -> String {
    let status = Status::from(run.verdict);
    let verdict = palette.status(status, status.word());
    let mut lines = vec![format!("{}: {verdict}", palette.bold(name))];
    // The plain notation over the naturals is what every other reading departs from.
    let reading = run
        .reading
        .as_deref()
        .filter(|it| !is_plain(Some(it)) || it.contains("integers"));
    lines.extend(reading.map(|reading| format!("  {}", labelled("read as", &harmless(reading)))));
    for function in run.functions.iter().filter(|_| run.functions.len() > 1) {
        let status = Status::from(function.verdict);
        let name = format!("{} ", harmless(&function.name));
        lines.push(format!(
            "  {}",
            labelled(&name, &palette.status(status, status.word()))
        ));
    }
    let requirements_of = |index| {
        let own = (run.requirements.iter()).filter(move |each| each.loop_index == index);
        own.flat_map(move |each| requirement(each, palette))
    };
    for (index, each) in (0..).zip(&run.loops) {
        let mut details = Vec::new();
        // Whoever names a method wants to see it work.
        if method.is_some_and(|method| method != Method::Auto) {
            details.extend((1..).zip(&each.approximations).map(approximation));
        }
        details.extend(invariant(each, palette));
        details.extend(requirements_of(Some(index)));
        if !details.is_empty() {
            lines.push(format!("  loop on line {}", each.line));
            lines.extend(details.iter().map(|detail| format!("    {detail}")));
        }
    }
    let rest = requirements_of(None).chain(run.counterexample.iter().flat_map(counterexample));
    lines.extend(rest.map(|line| format!("  {line}")));
    lines.join("\n") + "\n"
}

pub fn is_plain(reading: Option<&str>) -> bool {
    reading.is_some_and(|reading| reading.starts_with("plain notation"))
}

pub fn closing_count(tally: &Tally, palette: Palette) -> String {
    let counts = Status::ALL.map(|status| {
        let count = tally.count(status);
        let plural = if status == Status::BadInput && count != 1 {
            "s"
        } else {
            ""
        };
        let words = format!("{count} {}{plural}", status.word());
        if count == 0 {
            words
        } else {
            palette.status(status, &words)
        }
    });
    format!("{} files: {}\n", tally.total(), counts.join(", "))
}

fn approximation((number, formula): (u32, &String)) -> String {
    let shown = &formula[..formula.floor_char_boundary(LONGEST_APPROXIMATION)];
    let cut = if shown.len() < formula.len() {
        " ..."
    } else {
        ""
    };
    labelled(&format!("({number})"), &(harmless(shown) + cut))
}

fn invariant(each: &LoopReport, palette: Palette) -> impl Iterator<Item = String> {
    let whole = each.invariant.as_ref();
    let whole = whole.map(|formula| labelled("invariant", &palette.bold(formula)));
    let added = each.added.as_ref();
    let added = added.map(|formula| labelled("added to yours", &harmless(formula)));
    let variant = each.variant.as_ref();
    let variant = variant.map(|terms| labelled("variant", &palette.bold(terms)));
    whole.into_iter().chain(added).chain(variant)
}

fn requirement(report: &RequirementReport, palette: Palette) -> Vec<String> {
    let name = match report.requirement {
        Requirement::Entry => "entry",
        Requirement::Preservation => "preservation",
        Requirement::Exit => "exit",
        Requirement::Bound => "bound",
        Requirement::Descent => "descent",
        _ => "assertion",
    };
    let outcome = match report.status {
        engine::Status::Proved => palette.status(Status::Success, "proved"),
        engine::Status::Broken => palette.status(Status::Refuted, "broken"),
        _ => palette.status(Status::Unknown, "unknown"),
    };
    let fault = match report.fault {
        Some(Fault::FalseInRun) => ": false in a real run",
        Some(Fault::NotInductive) => ": not inductive",
        Some(Fault::TooWeak) => ": too weak",
        Some(Fault::NotBounded) => ": not bounded below",
        Some(Fault::NotLowered) => ": not lowered",
        _ => "",
    };
    let details = [
        ("  state", report.state.as_ref().map(state)),
        ("  leads to", report.after.as_ref().map(state)),
        ("  fails", report.conjunct.as_deref().map(harmless)),
    ];
    let details = (details.into_iter()).filter_map(|(label, value)| Some(labelled(label, &value?)));
    let heading = labelled(name, &(outcome + fault));
    [heading].into_iter().chain(details).collect()
}

fn counterexample(start: &Counterexample) -> impl Iterator<Item = String> {
    let inputs = (!start.inputs.is_empty()).then(|| labelled("inputs", &state(&start.inputs)));
    let choices = start.choices.join(",");
    let choices = (!choices.is_empty()).then(|| labelled("choices", &choices));
    inputs.into_iter().chain(choices)
}

fn state(values: &BTreeMap<String, String>) -> String {
    let values = values
        .iter()
        .map(|(name, value)| format!("{name} = {value}"));
    harmless(&values.collect::<Vec<_>>().join(", "))
}

fn labelled(label: &str, value: &str) -> String {
    format!("{label:16}{value}")
}
