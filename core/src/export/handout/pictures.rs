//! What each kind of step shows on paper, where trees become formulas with marked places.

use super::document::{Block, Line, Piece, Row, phrase, row};
use crate::prelude::*;
use crate::report::*;
use crate::term::Path;

pub(super) fn picture(picture: &Picture) -> Vec<Block<'_>> {
    let rows = match picture {
        Picture::Exit(exit) => vec![
            row("guard", &exit.guard),
            row("postcondition", &exit.postcondition),
        ],
        Picture::Wlp(step) => wlp(step),
        Picture::Simplification(step) => simplification(step),
        Picture::Embedding(step) => embedding(step),
        Picture::Generalisation(step) => generalisation(step),
        Picture::Renaming(step) => renaming(step),
        Picture::Definition(step) => definition(step),
        Picture::Rewrite(step) => vec![row("before", &step.before), row("after", &step.after)],
        Picture::Iteration(step) => iteration(step),
        Picture::Requirement(step) => requirement(step),
        Picture::Stuck(step) => stuck(step),
        Picture::ClosedForm(step) => return closed_form(step),
        Picture::Candidates(step) => return candidates(step),
        Picture::FailingRun(run) => return failing_run(run),
        Picture::Diagram(step) => return diagram(step),
        Picture::Variant(step) => return step.run.as_ref().map_or(Vec::new(), failing_run),
        Picture::Outline(outline) => return vec![Block::Outline(outline)],
    };
    vec![Block::Rows(rows)]
}

fn diagram(diagram: &Diagram) -> Vec<Block<'_>> {
    let mut blocks = Vec::new();
    for moment in &diagram.moments {
        blocks.push(Block::Paragraph(phrase![
            moment.title,
            ". ",
            &moment.description
        ]));
        let bars = diagram.bars.iter().zip(&moment.places);
        blocks.extend(bars.map(|(bar, places)| Block::Bar(bar, places)));
    }
    let rest = Line::joined(&diagram.rest, " and ");
    blocks.extend(
        (!diagram.rest.is_empty()).then(|| Block::Paragraph(phrase!["Besides, ", rest, "."])),
    );
    blocks
}

fn wlp(step: &Wlp) -> Vec<Row<'_>> {
    let statement = step.lines.get(step.current as usize);
    let mut rows = Vec::from_iter(statement.map(|text| row("statement", Piece::Code(text.trim()))));
    for (number, path) in (1..).zip(&step.paths) {
        rows.extend(path_heading(number, step.paths.len(), &path.conditions));
        rows.push(row("after it", marked(&path.below, &path.changed)));
        rows.push(row("before it", marked(&path.above, &path.changed)));
    }
    rows
}

fn simplification(step: &Simplification) -> Vec<Row<'_>> {
    let mut rows = Vec::new();
    for (number, path) in (1..).zip(&step.paths) {
        rows.extend(path_heading(number, step.paths.len(), &path.conditions));
        rows.push(row("from", &path.before));
        rows.extend(path.laws.iter().map(|law| {
            row(
                "by",
                phrase![
                    law.title.as_str(),
                    ": ",
                    Piece::Math(law.before.clone(), Vec::from_iter(law.gone.clone())),
                    " becomes ",
                    &law.after
                ],
            )
        }));
        rows.push(match &path.dropped {
            Some(reason) => row("dropped", reason),
            None => row("to", &path.after),
        });
    }
    rows
}

fn path_heading(number: u32, paths: usize, conditions: &[Formula]) -> Option<Row<'_>> {
    let content = match conditions {
        [] => phrase!["always"],
        _ => phrase!["where ", Line::joined(conditions, " and ")],
    };
    (paths > 1).then(|| row(format!("path {number}"), content))
}

fn embedding(step: &EmbeddingChecks) -> Vec<Row<'_>> {
    let failure = |check: &EmbeddingCheck| check.failure.clone().unzip();
    let shown = step.checks.get(step.shown as usize);
    let in_large = shown.and_then(|check| failure(check).1);
    let mut rows = vec![row(
        format!("({})", step.later),
        marked(&step.large, in_large.as_slice()),
    )];
    for check in &step.checks {
        let small = marked(&check.small, failure(check).0.as_slice());
        rows.push(row(format!("({})", check.earlier), small));
        let answer = if check.holds {
            "embeds"
        } else {
            "does not embed"
        };
        rows.push(row(answer, &check.explanation));
    }
    rows
}

fn generalisation(step: &Generalised) -> Vec<Row<'_>> {
    let places: Vec<Path> = step
        .variables
        .iter()
        .flat_map(|each| each.places.clone())
        .collect();
    let mut rows = Vec::new();
    for side in [&step.left, &step.right] {
        rows.push(row(&side.label, marked(&side.formula, &places)));
        rows.extend(
            side.dropped
                .iter()
                .map(|conjunct| row("with no partner", conjunct)),
        );
    }
    rows.push(row("common skeleton", &step.result));
    if !step.variables.is_empty() {
        rows.push(substitution(step, &step.left, |each| &each.left));
        rows.push(substitution(step, &step.right, |each| &each.right));
    }
    rows
}

fn substitution<'a>(
    step: &'a Generalised,
    side: &Side,
    value: fn(&Difference) -> &Formula,
) -> Row<'a> {
    let pairs = step
        .variables
        .iter()
        .map(|each| phrase![Piece::Name(&each.name), " ↦ ", value(each)]);
    row(format!("back to {}", side.label), Line::joined(pairs, ", "))
}

fn renaming(step: &Renaming) -> Vec<Row<'_>> {
    let mut rows = vec![
        row(format!("({})", step.earlier), &step.earlier_formula),
        row(format!("({})", step.later), &step.later_formula),
    ];
    if !step.pairs.is_empty() {
        let pairs = step
            .pairs
            .iter()
            .map(|(from, to)| phrase![Piece::Name(from), " ↦ ", Piece::Name(to)]);
        rows.push(row("renaming", Line::joined(pairs, ", ")));
    }
    rows
}

fn definition(step: &InductiveDefinition) -> Vec<Row<'_>> {
    let mut rows = vec![row("putative invariant", &step.putative)];
    for variable in &step.variables {
        let is = |value| phrase![&variable.subject, " is ", Line::from(value as &Formula)];
        rows.extend(
            variable
                .last
                .iter()
                .map(|value| row("at the exit", is(value))),
        );
        for branch in &variable.earlier {
            let mut content = is(&branch.value);
            if !branch.conditions.is_empty() {
                content = phrase![
                    content,
                    ", where ",
                    Line::joined(&branch.conditions, " and ")
                ];
            }
            rows.push(row("one pass earlier", content));
        }
        rows.extend(
            variable
                .initial
                .iter()
                .map(|value| row("on entry", is(value))),
        );
    }
    rows
}

fn closed_form(step: &ClosedForm) -> Vec<Block<'_>> {
    let mut rows = vec![row("putative invariant", &step.putative)];
    rows.extend(
        step.solutions
            .iter()
            .map(|solution| row("solution", solution)),
    );
    rows.push(row("invariant", &step.invariant));
    step.unrolled
        .iter()
        .map(table)
        .chain([Block::Rows(rows)])
        .collect()
}

fn iteration(step: &Iteration) -> Vec<Row<'_>> {
    let Growth {
        raw_size,
        simplified_size,
        clauses,
        ..
    } = step.growth;
    let size = format!("{raw_size} symbols, {simplified_size} once simplified; clauses: {clauses}");
    let mut rows = vec![
        row("from WLP", &step.raw),
        row("simplified", &step.simplified),
        row("size", size),
    ];
    let answers = [
        ("holds on entry", step.established),
        ("inductive", step.inductive),
    ];
    rows.extend(
        answers
            .into_iter()
            .filter_map(|(question, answer)| Some(row(question, yes_or_no(answer?)))),
    );
    rows
}

fn candidates(step: &Candidates) -> Vec<Block<'_>> {
    let rows = step.rows.iter().map(|candidate| {
        let fate = match candidate.fate {
            Fate::Proposed => "proposed",
            Fate::Kept => "kept",
            Fate::Dropped => "dropped",
        };
        let dash = if candidate.note.is_empty() {
            ""
        } else {
            " — "
        };
        row(
            format!("{fate}, line {}", candidate.line),
            phrase![&candidate.formula, dash, &candidate.note],
        )
    });
    let omitted = (step.omitted > 0).then(|| row("not listed", format!("{} more", step.omitted)));
    step.samples
        .iter()
        .map(table)
        .chain([Block::Rows(rows.chain(omitted).collect())])
        .collect()
}

fn requirement(step: &Judgement) -> Vec<Row<'_>> {
    let mut rows = Vec::new();
    for claim in &step.claims {
        if !claim.hypotheses.is_empty() {
            rows.push(row("assume", Line::joined(&claim.hypotheses, " and ")));
        }
        rows.push(row("show", &claim.goal));
    }
    let status = match step.status {
        Status::Proved => "proved",
        Status::Broken => "broken",
        Status::Unknown => "unknown",
    };
    rows.push(row(status, &step.explanation));
    if let Some(breach) = &step.breach {
        rows.push(row("state", state(&breach.state)));
        rows.extend(
            breach
                .after
                .iter()
                .map(|after| row("leads to", state(after))),
        );
        rows.push(row("fails", &breach.conjunct));
    }
    rows
}

fn failing_run(run: &Execution) -> Vec<Block<'_>> {
    let columns = run.columns.iter().map(Line::from);
    let headings = [phrase!["line"]]
        .into_iter()
        .chain(columns)
        .chain([phrase!["holds"]])
        .collect();
    let inputs = (!run.inputs.is_empty()).then(|| row("inputs", state(&run.inputs)));
    vec![
        Block::Rows(Vec::from_iter(inputs)),
        Block::Table {
            headings,
            rows: run.cells().into_iter().map(lines).collect(),
        },
    ]
}

fn stuck(step: &Stuck) -> Vec<Row<'_>> {
    let mut rows: Vec<Row> = step
        .tried
        .iter()
        .map(|attempt| row("tried", attempt))
        .collect();
    rows.extend(step.best.iter().map(|best| row("best candidate", best)));
    rows.extend(step.open.iter().flat_map(requirement));
    rows.extend(
        step.suggestion
            .iter()
            .map(|suggestion| row("suggestion", suggestion)),
    );
    rows.extend(step.edit.iter().map(|edit| {
        row(
            format!("on line {}", edit.span.line),
            phrase![edit.label.as_str(), ": ", Piece::Code(&edit.replacement)],
        )
    }));
    rows
}

fn table(table: &Table) -> Block<'_> {
    Block::Table {
        headings: table.headings.iter().map(Line::from).collect(),
        rows: table.rows.iter().map(lines).collect(),
    }
}

fn lines<'a>(cells: impl IntoIterator<Item: Into<Line<'a>>>) -> Vec<Line<'a>> {
    cells.into_iter().map(Into::into).collect()
}

fn state(values: &[(String, String)]) -> Line<'_> {
    let values = values
        .iter()
        .map(|(name, value)| phrase![Piece::Name(name), format!(" = {value}")]);
    Line::joined(values, ", ")
}

fn marked<'a>(formula: &'a Formula, places: &[Path]) -> Piece<'a> {
    Piece::Math(formula.clone(), places.to_vec())
}

fn yes_or_no(answer: bool) -> &'static str {
    if answer { "yes" } else { "no" }
}
