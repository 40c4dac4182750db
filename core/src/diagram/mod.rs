//! Draws an invariant about arrays as lecturers do: a bar, cut into regions at the index variables.
//!
//! The regions and their labels are read off the formula. Sample runs only decide the order of the
//! cuts, and which of them meet at the start and at the exit. No verdict rests on any of it.

mod bars;
mod clauses;
mod facts;
mod samples;
#[cfg(test)]
mod tests;

pub(crate) use samples::{is_allowed, showcase};

use crate::eval::{State, Value};
use crate::prelude::*;
use crate::program::{Loop, Program};
use crate::prover::Prover;
use crate::report::{self, Diagram, FilledBar, Formula, Moment, Note, Picture, Text, Trace, text};
use crate::term::Term;
use bars::Bar;
use facts::Reader;
use samples::Visits;

/// A longer array is not drawn cell by cell.
const MOST_CELLS: usize = 40;
/// Each diagram evaluates its cuts in every sample state.
const MOST_DIAGRAMS: usize = 8;
const MOST_CONJUNCTS: usize = 40;

/// A diagram, with what it takes to fill it from a state.
pub(crate) struct Drawing {
    pub diagram: Diagram,
    bars: Vec<Bar>,
}

/// A drawing for each loop whose invariant says something of a stretch of an array.
pub(crate) fn drawings(program: &Program, prover: &Prover, invariants: &[Term]) -> Vec<Drawing> {
    let mut loops = program.loops();
    loops.retain(|each| clauses::speaks_of_arrays(&invariants[each.index]));
    if loops.is_empty() {
        return Vec::new();
    }
    let samples = samples::samples(program, &State::new());
    let drawing = |each: &&Loop| {
        let reader = Reader {
            prover,
            visits: &Visits::new(program, each, &samples),
            changed: each.body.assigned(),
        };
        draw(each, &invariants[each.index], &reader)
    };
    loops
        .iter()
        .take(MOST_DIAGRAMS)
        .filter_map(drawing)
        .collect()
}

/// Records a step for each drawing of the proved invariants.
pub(crate) fn record(trace: &mut Trace, program: &Program, prover: &Prover, invariants: &[Term]) {
    for Drawing { diagram, .. } in drawings(program, prover, invariants) {
        trace.position.loop_index = Some(diagram.loop_index);
        let (loops, line) = (program.loops(), diagram.line);
        trace.record(|| Note {
            heading: match loops.len() {
                1 => "The invariant, drawn".into(),
                _ => format!("The invariant on line {line}, drawn"),
            },
            explanation: text![
                "Each region is labelled with what the proved invariant says of it. A turn moves \
                 the boundaries, and every label stays true."
            ],
            span: Some(loops[diagram.loop_index as usize].head),
            picture: Picture::Diagram(diagram),
        });
    }
}

impl Drawing {
    /// The bars with the cells and the cuts that a state gives them.
    pub fn filled(&self, program: &Program, state: &State) -> Option<Vec<FilledBar>> {
        let is_false = |claim| samples::value(program, claim, state) == Some(Value::Truth(false));
        let mut filled = Vec::new();
        for bar in &self.bars {
            let array = state
                .get(&bar.array)?
                .as_array()
                .filter(|it| it.size() <= MOST_CELLS)?;
            let places = (bar.edges.iter()).map(|(edge, _)| samples::place(program, edge, state));
            let places: Vec<i32> = places.collect::<Option<_>>()?;
            let regions = (0..).zip(&bar.regions);
            filled.push(FilledBar {
                cells: array.cells.iter().map(ToString::to_string).collect(),
                places,
                broken: (regions.filter(|(_, (_, claims))| claims.iter().any(is_false)))
                    .map(|(index, _)| index)
                    .collect(),
            });
        }
        Some(filled)
    }
}

fn draw(each: &Loop, invariant: &Term, reader: &Reader) -> Option<Drawing> {
    let (visits, conjuncts) = (reader.visits, invariant.conjuncts());
    if visits.first.is_empty() || conjuncts.len() > MOST_CONJUNCTS {
        return None;
    }
    let (mut bars, mut rest, mut pointers) = (Vec::new(), Vec::new(), Vec::new());
    for conjunct in conjuncts {
        let (facts, mut is_drawn) = reader.read(&conjunct);
        for fact in facts {
            match fact.label.is_empty() {
                true => pointers.push(fact),
                false => is_drawn &= bars::add(&mut bars, &fact, reader),
            }
        }
        rest.extend((!is_drawn).then_some(Formula(conjunct)));
    }
    for fact in &pointers {
        bars::add(&mut bars, fact, reader);
    }
    bars.iter_mut().for_each(|bar| bar.complete(reader));
    let drawn: Vec<_> = bars.iter().map(|bar| bar.report(visits)).collect();
    let moment = |(title, states): (&'static str, &Vec<&State>)| {
        states.first()?;
        let places = bars.iter().map(|bar| bar.places(visits, states));
        let places: Vec<_> = places.collect::<Option<_>>()?;
        Some(Moment {
            title,
            description: describe(&drawn, &places),
            places,
        })
    };
    let moments = [
        ("At the start", &visits.first),
        ("After some turns", &visits.middle),
        ("At the exit", &visits.last),
    ];
    let diagram = Diagram {
        loop_index: each.index as u32,
        line: each.head.line,
        moments: moments.into_iter().filter_map(moment).collect(),
        bars: drawn,
        rest,
    };
    (!bars.is_empty()).then_some(Drawing { diagram, bars })
}

/// The regions that are not empty, in words: "`a`[`0`..`i`): sorted."
fn describe(bars: &[report::Bar], places: &[Vec<i32>]) -> Text {
    let mut words = Text::new();
    for (bar, places) in bars.iter().zip(places) {
        for (_, _, region) in bar.regions_at(places) {
            let [from, to] = [region.from, region.to].map(|cut| &bar.cuts[cut as usize]);
            words.extend(text![bar.array.clone(), "[", from.index.clone()]);
            if from.index != to.index {
                let after = if from.is_after { " + 1.." } else { ".." };
                words.extend(text![after, to.index.clone()]);
            }
            words.extend(text![if to.is_after { "]: " } else { "): " }]);
            for (index, label) in region.labels.iter().enumerate() {
                words.extend(label.iter().cloned());
                words.extend(text![if index + 1 < region.labels.len() {
                    "; "
                } else {
                    ". "
                }]);
            }
        }
    }
    if words.is_empty() {
        words = text!["Every region is empty, so nothing is claimed of the entries."];
    }
    words
}
