//! Diagnostics with their source lines underlined.

use crate::terminal::{Palette, harmless, harmless_lines};
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Patch, Renderer, Snippet};
use loopstill_core::{Diagnostic, Severity, Span};
use std::ops::Range;

pub fn render(name: &str, source: &str, diagnostics: &[Diagnostic], palette: Palette) -> String {
    let renderer = if palette.has_colour {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    let (name, source) = (harmless(name), harmless_lines(source));
    let is_about_the_same = |first: &Diagnostic, next: &Diagnostic| {
        first.span == next.span && next.severity == Severity::Note
    };
    diagnostics
        .chunk_by(is_about_the_same)
        .map(|related| renderer.render(&groups(&name, &source, related)) + "\n")
        .collect()
}

/// The first diagnostic with its place, the others as notes under it, and then its fix.
fn groups<'a>(name: &'a str, source: &'a str, related: &[Diagnostic]) -> Vec<Group<'a>> {
    let (first, notes) = (&related[0], &related[1..]);
    let level = match first.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::NOTE,
    };
    let title = level.primary_title(harmless(&first.message));
    let range = range(source, first.span);
    // An empty span at the very start is about the file as a whole.
    let place = if source.is_empty() || range == (0..0) {
        title.element(Origin::path(name))
    } else {
        let underline = AnnotationKind::Primary.span(range.clone());
        title.element(Snippet::source(source).path(name).annotation(underline))
    };
    let notes = notes
        .iter()
        .map(|note| Level::NOTE.message(harmless(&note.message)));
    let fix = first.fix.as_ref().map(|fix| {
        let patch = Patch::new(range, harmless_lines(fix));
        Level::HELP
            .secondary_title("you may have meant this")
            .element(Snippet::source(source).path(name).patch(patch))
    });
    [place.elements(notes)].into_iter().chain(fix).collect()
}

fn range(source: &str, span: Span) -> Range<usize> {
    let start = source.floor_char_boundary(span.start as usize);
    start..source.floor_char_boundary(span.end as usize).max(start)
}
