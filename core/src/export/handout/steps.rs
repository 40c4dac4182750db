//! The order of a hand-out: the program, the result, the idea, the steps and the proof outline.

use super::document::{Block, Document, Line, Piece, Row, phrase, row};
use super::pictures::picture;
use crate::prelude::*;
use crate::report::{
    Aside, Basis, Derivation, LawUse, Picture, Point, ProcessTree, Step, Story, Verdict, labels,
};
use serde::Deserialize;

/// How much of a run a hand-out holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Part {
    /// The derivation, and then the proof outline if there is one.
    #[default]
    All,
    /// Every step of the search and of the proof.
    Derivation,
    /// The proved program, with an assertion between every two statements.
    Outline,
    /// The drawings of the invariants about arrays.
    Diagrams,
}

pub(crate) struct Handout<'a> {
    pub source: &'a str,
    pub verdict: Verdict,
    /// The line of each loop, in source order.
    pub lines: Vec<u32>,
    pub derivation: &'a Derivation,
    /// The process tree of an expression, which the steps do not carry.
    pub distil: fn(&str) -> Option<ProcessTree>,
}

impl<'a> Handout<'a> {
    pub fn document(&self, part: Part) -> Document<'a> {
        let story = Story::of(self.derivation);
        let route = story.route(self.derivation);
        let mut blocks = vec![Block::Source(self.source)];
        blocks.extend(self.result());
        if matches!(part, Part::All | Part::Derivation) {
            blocks.extend(idea(&story, &route));
        }
        blocks.extend(self.steps(&story, &route, part));
        let steps = self.derivation.steps.iter();
        for step in
            steps.filter(|step| matches!(part, Part::All | Part::Outline) && is_outline(step))
        {
            blocks.extend((part == Part::All).then_some(Block::NewPage));
            blocks.push(Block::Section("The proof outline".into()));
            blocks.push(Block::Paragraph((&step.explanation).into()));
            blocks.extend(picture(&step.picture, &self.derivation.colours));
        }
        let title = match (part, self.verdict) {
            (Part::Outline, _) => "A proof outline",
            (Part::Diagrams, _) => "The invariant, drawn",
            (_, Verdict::Refuted) => "Why this program is wrong",
            _ => "Finding a loop invariant",
        };
        Document {
            title,
            blocks,
            colours: &self.derivation.colours,
        }
    }

    fn result(&self) -> Vec<Block<'a>> {
        let verdict = match (self.verdict, &self.derivation.reason) {
            (Verdict::Proved, _) => phrase![Piece::Badge(Some(true), "The program is proved")],
            (Verdict::Refuted, Some(reason)) => phrase![
                Piece::Badge(Some(false), "The program is refuted"),
                " ",
                reason
            ],
            (Verdict::Refuted, None) => {
                phrase![
                    Piece::Badge(Some(false), "The program is refuted"),
                    " A real run breaks its specification."
                ]
            }
            (_, Some(reason)) => phrase!["The program is neither proved nor refuted. ", reason],
            (_, None) => phrase!["The program is neither proved nor refuted."],
        };
        let invariants = self.derivation.invariants.iter().zip(&self.lines);
        let invariants = invariants.map(|(conjuncts, line)| {
            row(
                format!("Invariant, line {line}"),
                Line::joined(conjuncts, " and "),
            )
        });
        vec![Block::Paragraph(verdict), Block::Rows(invariants.collect())]
    }

    /// The steps of the route, with the numbers that they have in the page, and a line for each aside.
    fn steps(&self, story: &Story, route: &[usize], part: Part) -> Vec<Block<'a>> {
        let mut blocks = Vec::new();
        let (mut section, mut has_distilled) = (None, false);
        let mut asides = story.asides.iter().peekable();
        for (number, &index) in (1..).zip(route) {
            let step = &self.derivation.steps[index];
            let is_wanted = match part {
                Part::Outline => false,
                Part::Diagrams => matches!(step.picture, Picture::Diagram(_)),
                Part::All | Part::Derivation => !is_outline(step),
            };
            while let Some(aside) = asides.next_if(|aside| (aside.last as usize) < index) {
                blocks.extend((is_wanted && part != Part::Diagrams).then(|| folded(aside)));
            }
            if !is_wanted {
                continue;
            }
            // What a stage does after a search stays in that search's section.
            let goes_on = |(stage, search)| stage == step.stage && step.search.or(search) == search;
            if !section.is_some_and(goes_on) {
                section = Some((step.stage, step.search));
                blocks.extend(self.section(step));
            }
            blocks.push(Block::Heading(format!("Step {number}. {}", step.heading)));
            blocks.push(Block::Paragraph((&step.explanation).into()));
            let mut drawn = picture(&step.picture, &self.derivation.colours);
            if let Some(Block::Rows(rows)) =
                drawn.iter_mut().rfind(|it| matches!(it, Block::Rows(_)))
            {
                self.add_approximations(rows, step, index);
                rows.extend(culprit(step, route));
            }
            blocks.extend(drawn);
            // The page opens any of these trees on request. On paper the first stands for them all.
            if let Some((law, source)) = distillation(step).filter(|_| !has_distilled) {
                has_distilled = true;
                blocks.push(Block::Paragraph(phrase![
                    "The process tree of ",
                    &law.before,
                    ":"
                ]));
                blocks.extend((self.distil)(source).map(Block::Process));
            }
        }
        blocks
    }

    fn section(&self, step: &Step) -> [Block<'a>; 2] {
        let name = step.stage.name;
        let title = match step.search.filter(|_| self.lines.len() > 1) {
            Some(search) => {
                format!(
                    "{name}: the loop on line {}",
                    self.derivation.searches[search as usize].line
                )
            }
            None => name.into(),
        };
        [
            Block::Section(title),
            Block::Paragraph(phrase!["Source: ", step.stage.credit, "."]),
        ]
    }

    /// Later steps speak of approximations by number, so each is stated where it is made.
    fn add_approximations(&self, rows: &mut Vec<Row<'a>>, step: &Step, index: usize) {
        let search = step
            .search
            .map(|search| &self.derivation.searches[search as usize]);
        for (number, each) in (1..).zip(search.iter().flat_map(|search| &search.approximations)) {
            if each.step as usize == index {
                // A last row that shows the same formula only gets a new label.
                rows.pop_if(|last| matches!(last.content.0[..], [Piece::Math(ref shown, _)] if *shown == each.formula));
                rows.push(row(format!("Approximation ({number})"), &each.formula));
            }
        }
    }
}

fn is_outline(step: &Step) -> bool {
    matches!(step.picture, Picture::Outline(_))
}

fn idea<'a>(story: &Story, route: &[usize]) -> Vec<Block<'a>> {
    let line = |point: &Point| {
        let number = route.partition_point(|&index| index < point.step as usize) + 1;
        let place = format!(" (Step {number})");
        (point.title.clone(), phrase![&point.text, place])
    };
    match story.idea.is_empty() {
        true => Vec::new(),
        false => vec![
            Block::Section(labels::IDEA.into()),
            Block::Points(story.idea.iter().map(line).collect()),
        ],
    }
}

fn folded<'a>(aside: &Aside) -> Block<'a> {
    let count = match aside.last - aside.first {
        0 => "1 step".into(),
        more => format!("{} steps", more + 1),
    };
    let opening = format!("{} ({count}, not shown). ", aside.title);
    Block::Aside(phrase![opening, &aside.summary])
}

/// The step at which a failure began, if the hand-out has it.
fn culprit<'a>(step: &Step, route: &[usize]) -> Option<Row<'a>> {
    let Picture::Stuck(stuck) = &step.picture else {
        return None;
    };
    let place = route.binary_search(&(stuck.culprit? as usize)).ok()?;
    Some(row("Went wrong at", format!("step {}", place + 1)))
}

/// The first rewrite in a step that the distiller made, with the text that it was given.
fn distillation(step: &Step) -> Option<(&LawUse, &str)> {
    let Picture::Simplification(simplification) = &step.picture else {
        return None;
    };
    let mut laws = simplification.paths.iter().flat_map(|path| &path.laws);
    laws.find_map(|law| match &law.basis {
        Basis::Distillation { source } => Some((law, source.as_str())),
        _ => None,
    })
}
