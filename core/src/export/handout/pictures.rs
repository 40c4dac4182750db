//! What each kind of step shows on paper.

use super::document::{Block, Line, Look, Marks, Piece, Row, TermTree, marked, marks, phrase, row};
use super::worked;
use crate::prelude::*;
use crate::report::*;

/// `colours` are those of the generalisation variables.
pub(super) fn picture<'a>(picture: &'a Picture, colours: &Map<String, u32>) -> Vec<Block<'a>> {
    let rows = match picture {
        Picture::Exit(exit) => vec![
            row(labels::GUARD, &exit.guard),
            row(labels::POSTCONDITION, &exit.postcondition),
        ],
        Picture::Wlp(step) => wlp(step),
        Picture::Simplification(step) => simplification(step),
        Picture::Embedding(step) => return embedding(step),
        Picture::Generalisation(step) => return generalisation(step, colours),
        Picture::Renaming(step) => renaming(step),
        Picture::Definition(step) => definition(step),
        Picture::Rewrite(step) => vec![
            row(labels::BEFORE, &step.before),
            row(labels::AFTER, &step.after),
        ],
        Picture::Iteration(step) => iteration(step),
        Picture::Requirement(step) => match worked::proof(step) {
            Some(blocks) => return blocks,
            None => requirement(step),
        },
        Picture::Distillation(step) => match &step.tree {
            Some(tree) => return vec![Block::Process(tree.clone())],
            None => distillation(step),
        },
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
        (!diagram.rest.is_empty())
            .then(|| Block::Paragraph(phrase![labels::BESIDES, ", ", rest, "."])),
    );
    blocks
}

fn wlp(step: &Wlp) -> Vec<Row<'_>> {
    let statement = step.lines.get(step.current as usize);
    let mut rows = Vec::from_iter(statement.map(|text| row("Statement", Piece::Code(text.trim()))));
    for (number, path) in (1..).zip(&step.paths) {
        rows.extend(path_heading(number, step.paths.len(), &path.conditions));
        rows.push(row(
            labels::BELOW,
            marked(&path.below, &path.changed, Look::Changed),
        ));
        rows.push(row(
            labels::ABOVE,
            marked(&path.above, &path.changed, Look::Changed),
        ));
    }
    rows
}

fn simplification(step: &Simplification) -> Vec<Row<'_>> {
    let mut rows = Vec::new();
    for (number, path) in (1..).zip(&step.paths) {
        rows.extend(path_heading(number, step.paths.len(), &path.conditions));
        rows.push(row(labels::BEFORE, &path.before));
        rows.extend(path.laws.iter().map(|law| {
            row(
                "By",
                phrase![
                    law.title.as_str(),
                    ": ",
                    marked(&law.before, law.gone.as_slice(), Look::Gone),
                    " becomes ",
                    &law.after
                ],
            )
        }));
        rows.push(match &path.dropped {
            Some(reason) => row(labels::DROPPED, reason),
            None => row(labels::AFTER, &path.after),
        });
    }
    rows
}

fn path_heading(number: u32, paths: usize, conditions: &[Formula]) -> Option<Row<'_>> {
    let content = match conditions {
        [] => phrase!["always"],
        _ => phrase!["where ", Line::joined(conditions, " and ")],
    };
    (paths > 1).then(|| row(format!("{} {number}", labels::PATH), content))
}

fn embedding(step: &EmbeddingChecks) -> Vec<Block<'_>> {
    let Some(shown) = step.checks.get(step.shown as usize) else {
        return Vec::new();
    };
    let (title, failed) = (|number| format!("({number})"), shown.failure.as_slice());
    let large = match &shown.failure {
        Some((_, place)) => marked(&step.large, core::slice::from_ref(place), Look::Failed),
        None => marked(&step.large, &shown.dives, Look::Dive),
    };
    let mut rows = vec![row(title(step.later), large)];
    for check in &step.checks {
        let place = check.failure.clone().map(|failure| failure.0);
        let small = marked(&check.small, place.as_slice(), Look::Failed);
        let answer = Piece::Badge(Some(check.holds), yes_or_no(check.holds));
        rows.push(row(title(check.earlier), small));
        rows.push(row("", phrase![answer, " ", &check.explanation]));
    }

    let mut joins = Vec::new();
    let (mut in_small, mut in_large) = (Marks::new(), marks(&shown.dives, Look::Dive));
    for (pairs, look) in [(&shown.couples[..], Look::Coupled), (failed, Look::Failed)] {
        for (small, large) in pairs {
            joins.push((small.clone(), large.clone(), look));
            in_small.push((small.clone(), look));
            in_large.push((large.clone(), look));
        }
    }
    let trees = vec![
        TermTree {
            title: title(shown.earlier),
            formula: &shown.small,
            marks: in_small,
        },
        TermTree {
            title: title(step.later),
            formula: &step.large,
            marks: in_large,
        },
    ];
    vec![Block::Rows(rows), Block::Terms(trees, joins)]
}

fn generalisation<'a>(step: &'a Generalised, colours: &Map<String, u32>) -> Vec<Block<'a>> {
    let mut places = Marks::new();
    for each in &step.variables {
        let colour = colours.get(&each.name).copied().unwrap_or_default();
        places.extend(marks(&each.places, Look::Differs(colour)));
    }
    let mut rows = Vec::new();
    for side in [&step.left, &step.right] {
        rows.push(row(
            &side.label,
            Piece::Math(side.formula.clone(), places.clone()),
        ));
        rows.extend(
            side.dropped
                .iter()
                .map(|conjunct| row(labels::NO_PARTNER, conjunct)),
        );
    }
    rows.push(row(labels::IN_COMMON, &step.result));
    if !step.variables.is_empty() {
        rows.push(substitution(step, &step.left, |each| &each.left));
        rows.push(substitution(step, &step.right, |each| &each.right));
    }
    let skeleton = TermTree {
        title: String::new(),
        formula: &step.result,
        marks: places,
    };
    vec![Block::Rows(rows), Block::Terms(vec![skeleton], Vec::new())]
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
    row(format!("Back to {}", side.label), Line::joined(pairs, ", "))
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
        rows.push(row(labels::RENAMING, Line::joined(pairs, ", ")));
    }
    rows
}

fn definition(step: &InductiveDefinition) -> Vec<Row<'_>> {
    let mut rows = vec![row(labels::PUTATIVE, &step.putative)];
    for variable in &step.variables {
        let is = |value| phrase![&variable.subject, " is ", Line::from(value as &Formula)];
        rows.extend(
            variable
                .last
                .iter()
                .map(|value| row(labels::LAST, is(value))),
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
            rows.push(row(labels::EARLIER, content));
        }
        rows.extend(
            variable
                .initial
                .iter()
                .map(|value| row(labels::INITIAL, is(value))),
        );
    }
    rows
}

fn closed_form(step: &ClosedForm) -> Vec<Block<'_>> {
    let mut rows = vec![row(labels::PUTATIVE, &step.putative)];
    rows.extend(
        step.solutions
            .iter()
            .map(|solution| row(labels::SOLVED, solution)),
    );
    rows.push(row(labels::CLOSED_FORM, &step.invariant));
    step.unrolled
        .iter()
        .map(table)
        .chain([Block::Rows(rows)])
        .collect()
}

fn distillation(step: &Distilling) -> Vec<Row<'_>> {
    let rows = step.rows.iter().map(|(label, branch)| {
        let link = if branch.conditions.is_empty() {
            ""
        } else {
            ", where "
        };
        let conditions = Line::joined(&branch.conditions, " and ");
        row(*label, phrase![&branch.value, link, conditions])
    });
    rows.collect()
}

fn iteration(step: &Iteration) -> Vec<Row<'_>> {
    let Growth {
        raw_size,
        simplified_size,
        clauses,
        ..
    } = step.growth;
    let [raw_size, simplified_size, clauses] =
        [raw_size, simplified_size, clauses].map(with_separators);
    let size = format!("{raw_size} symbols, {simplified_size} once simplified; clauses: {clauses}");
    let mut rows = vec![
        row(labels::RAW, &step.raw),
        row(labels::SIMPLIFIED, &step.simplified),
        row("Size", size),
    ];
    let answers = [
        ("Holds on entry", step.established),
        ("Inductive", step.inductive),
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
            Fate::Proposed => phrase![""],
            Fate::Kept => phrase![Piece::Badge(Some(true), labels::KEPT), " "],
            Fate::Dropped => phrase![Piece::Badge(Some(false), labels::DROPPED), " "],
        };
        let content = phrase![&candidate.formula, " — ", fate, &candidate.note];
        row(format!("Line {}", candidate.line), content)
    });
    let omitted = (step.omitted > 0).then(|| row("Not listed", format!("{} more", step.omitted)));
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
            rows.push(row(labels::GIVEN, Line::joined(&claim.hypotheses, " and ")));
        }
        rows.push(row(labels::SHOW, &claim.goal));
    }
    let status = match step.status {
        Status::Proved => Piece::Badge(Some(true), labels::HOLDS),
        Status::Broken => Piece::Badge(Some(false), labels::FAILS),
        Status::Unknown => Piece::Badge(None, labels::UNKNOWN),
    };
    rows.push(row("", phrase![status, " ", &step.explanation]));
    if let Some(breach) = &step.breach {
        rows.push(row(labels::STATE, state(&breach.state)));
        rows.extend(
            breach
                .after
                .iter()
                .map(|after| row(labels::LEADS_TO, state(after))),
        );
        rows.push(row(labels::IS_FALSE, &breach.conjunct));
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
    let inputs = (!run.inputs.is_empty()).then(|| row("Inputs", state(&run.inputs)));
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
        .map(|attempt| row(labels::TRIED, attempt))
        .collect();
    rows.extend(step.best.iter().map(|best| row(labels::CLOSEST, best)));
    rows.extend(step.open.iter().flat_map(requirement));
    rows.extend(
        step.suggestion
            .iter()
            .map(|suggestion| row(labels::SUGGESTION, suggestion)),
    );
    rows.extend(step.edit.iter().map(|edit| {
        row(
            format!("On line {}", edit.span.line),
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

fn yes_or_no(answer: bool) -> &'static str {
    if answer { "Yes" } else { "No" }
}
