//! A requirement's worked proof on paper: path by path, and on each path conjunct by conjunct.

use super::document::{Block, Line, Look, Piece, Row, marked, phrase, row};
use crate::prelude::*;
use crate::report::{Calculation, Judgement, Move, WorkedPath, labels};
use crate::worked::worked;

/// Absent unless the requirement holds.
pub(super) fn proof<'a>(judgement: &Judgement) -> Option<Vec<Block<'a>>> {
    let proof = Some(worked(judgement)).filter(|it| !it.paths.is_empty())?;
    let (mut checks, mut own): (Vec<_>, Vec<_>) = proof.paths.iter().partition(|it| it.is_demanded);
    let has_titles = own.len() != 1 || !checks.is_empty();
    if own.is_empty() {
        own.append(&mut checks);
    }
    let mut blocks = Vec::new();
    for path in own {
        blocks.extend(has_titles.then(|| Block::Paragraph(phrase![&path.title, ":"])));
        blocks.push(Block::Nested(hypotheses(path)));
        blocks.extend(path.calculations.iter().map(calculation));
    }
    if !checks.is_empty() {
        let words = format!(
            "{} ({} proved, not shown).",
            labels::NO_FAULTS,
            checks.len()
        );
        blocks.push(Block::Paragraph(words.into()));
    }
    if proof.omitted > 0 {
        let words = format!("{} {}", proof.omitted, labels::NOT_WORKED);
        blocks.push(Block::Paragraph(words.into()));
    }
    Some(blocks)
}

fn hypotheses<'a>(path: &WorkedPath) -> Vec<(usize, Row<'a>)> {
    let numbered = (1..).zip(&path.given).map(|(number, given)| {
        let content = phrase![&given.formula, Piece::Reason(given.origin.into())];
        (0, row(format!("({number})"), content))
    });
    numbered.collect()
}

fn calculation<'a>(calculation: &Calculation) -> Block<'a> {
    let (conjunct, moves) = (&calculation.conjunct, &calculation.lines);
    let mut lines = Vec::new();
    if moves.first().and_then(|first| first.formula.as_ref()) != Some(conjunct) {
        let reason = Piece::Reason(labels::AFTER_ASSIGNMENTS.into());
        lines.push((0, row(labels::SHOW, phrase![conjunct, reason])));
    }
    for (place, line) in moves.iter().enumerate() {
        let margin = match line.kind {
            _ if place == 0 && !line.reason.is_empty() => "↦".into(),
            Move::Show | Move::Part => labels::SHOW.into(),
            Move::Same => "⇔".into(),
            Move::Enough => "⇐".into(),
            Move::Done | Move::Leap => "✓".into(),
            Move::Case | Move::Fact | Move::Suppose => {
                line.number.map_or(String::new(), |it| format!("({it})"))
            }
        };
        let mut pieces = Vec::new();
        if line.kind == Move::Case {
            pieces.push(Piece::Words(format!("{} ", labels::IN_CASE)));
        }
        let formula = line.formula.iter();
        pieces.extend(formula.map(|it| marked(it, &line.changed, Look::Changed)));
        pieces.extend((!line.reason.is_empty()).then(|| Piece::Reason((&line.reason).into())));
        lines.push((line.depth as usize, row(margin, Line(pieces))));
    }
    Block::Nested(lines)
}
