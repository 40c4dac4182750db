//! Finds what each `END`, `od`, `fi` and `}` closes.
//!
//! A loop or branch needs no closing word, so a text may close some and not others. The number of
//! closing words settles most texts and their alignment most others. What is left is an error.

use super::Parsed;
use super::braces::UNCLOSED_BRACE;
use super::clause::{Clause, ClauseForm, Closer};
use crate::prelude::*;
use crate::syntax::problem::Problems;

/// For each clause that is closed, the index of the clause that closes it.
pub(super) fn pair(
    clauses: &[Clause],
    source: &str,
    problems: &mut Problems,
) -> Parsed<Map<usize, usize>> {
    let mut pairing = Pairing {
        clauses,
        census: Census::of(clauses),
        open: Vec::new(),
        margins: Vec::new(),
    };
    let mut pairs = Map::new();
    for (index, clause) in clauses.iter().enumerate() {
        let aligned = pairing.aligned_line(clause);
        if let Some(closer) = closer_of(clause) {
            let chosen = pairing.choose(closer, aligned).map_err(|failure| {
                let word = clause.place.of(source);
                match (failure, pairing.innermost_block()) {
                    (Failure::Unclear, _) => problems.error(
                        clause.place,
                        format!(
                            "It is unclear which loop or IF this `{word}` closes. \
                            Close every one, or put it on its own line below the one it closes."
                        ),
                    ),
                    (Failure::Nothing, Some(block)) if closer == Closer::Brace => {
                        problems.error(block.place, never_closed(block))
                    }
                    (Failure::Nothing, _) => {
                        let message = format!("There is nothing open for this `{word}` to close.");
                        problems.error(clause.place, message)
                    }
                }
            })?;
            pairs.insert(pairing.open[chosen].index, index);
            pairing.open.truncate(chosen);
        } else {
            pairing.push(index);
        }
    }
    match pairing.innermost_block() {
        Some(block) => Err(problems.error(block.place, never_closed(block))),
        None => Ok(pairs),
    }
}

fn closer_of(clause: &Clause) -> Option<Closer> {
    match clause.form {
        ClauseForm::Close(closer) => Some(closer),
        ClauseForm::Until(_) => Some(Closer::Until),
        _ => None,
    }
}

fn never_closed(block: &Clause) -> &'static str {
    match &block.form {
        ClauseForm::Choice => "This `if` is never closed: a `fi` is missing.",
        ClauseForm::Loop(clause) if clause.is_repeat => {
            "This `repeat` is never closed: an `until` is missing."
        }
        ClauseForm::Loop(_) => "This `do` is never closed: an `od` is missing.",
        ClauseForm::Begin => "This `BEGIN` is never closed: an `END` is missing.",
        _ => UNCLOSED_BRACE,
    }
}

enum Failure {
    Nothing,
    Unclear,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Opener {
    Loop,
    If,
    Begin,
    Brace,
    Repeat,
}

impl Opener {
    fn of(clause: &Clause) -> Option<Opener> {
        match &clause.form {
            ClauseForm::Loop(clause) if clause.is_repeat => Some(Opener::Repeat),
            ClauseForm::Loop(_) => Some(Opener::Loop),
            ClauseForm::If(_) | ClauseForm::Choice => Some(Opener::If),
            ClauseForm::Begin => Some(Opener::Begin),
            ClauseForm::OpenBrace => Some(Opener::Brace),
            _ => None,
        }
    }

    fn accepts(self, closer: Closer) -> bool {
        matches!(
            (self, closer),
            (Opener::Loop, Closer::Loop | Closer::End)
                | (Opener::If, Closer::If | Closer::End)
                | (Opener::Begin, Closer::End)
                | (Opener::Brace, Closer::Brace)
                | (Opener::Repeat, Closer::Until)
        )
    }
}

/// A number for each kind of closing word.
#[derive(Clone, Copy, Default)]
struct Tally([usize; 5]);

impl Tally {
    fn get(self, closer: Closer) -> usize {
        self.0[closer as usize]
    }

    /// Counts one more opener under each word that could close it.
    fn with(mut self, opener: Opener) -> Tally {
        for closer in [
            Closer::End,
            Closer::Loop,
            Closer::If,
            Closer::Brace,
            Closer::Until,
        ] {
            self.0[closer as usize] += usize::from(opener.accepts(closer));
        }
        self
    }
}

#[derive(Default)]
struct Census {
    closers: Tally,
    openers: Tally,
    /// The openers that [`expects_closer`].
    expecting: Tally,
    /// The openers that cannot do without a closing word.
    blocks: Tally,
    begins: usize,
}

impl Census {
    fn of(clauses: &[Clause]) -> Census {
        let mut census = Census::default();
        for (index, clause) in clauses.iter().enumerate() {
            if let Some(closer) = closer_of(clause) {
                census.closers.0[closer as usize] += 1;
            } else if let Some(opener) = Opener::of(clause) {
                census.openers = census.openers.with(opener);
                if is_block(clause, opener) {
                    census.blocks = census.blocks.with(opener);
                }
                census.begins += usize::from(opener == Opener::Begin);
                if expects_closer(clauses, index) {
                    census.expecting = census.expecting.with(opener);
                }
            }
        }
        census
    }

    /// Whether there are just enough closing words for those of `openers` that `closer` fits.
    fn suffices(&self, openers: Tally, closer: Closer) -> bool {
        let words = [Closer::End, Closer::Loop, Closer::If].map(|each| self.closers.get(each));
        words.iter().sum::<usize>() == openers.get(Closer::End)
            || self.closers.get(closer) == openers.get(closer)
    }
}

fn is_block(clause: &Clause, opener: Opener) -> bool {
    matches!(opener, Opener::Begin | Opener::Brace | Opener::Repeat) || clause.form.opens_guards()
}

/// People who close their loops and branches do not close an `else if`, or one with a block.
fn expects_closer(clauses: &[Clause], index: usize) -> bool {
    let is_block =
        |clause: &Clause| matches!(clause.form, ClauseForm::Begin | ClauseForm::OpenBrace);
    let is_chained = index > 0 && continues_chain(&clauses[index - 1], &clauses[index]);
    is_block(&clauses[index]) || !(is_chained || clauses.get(index + 1).is_some_and(is_block))
}

/// Whether the two clauses are an `else if` on one line.
pub(super) fn continues_chain(first: &Clause, second: &Clause) -> bool {
    matches!(first.form, ClauseForm::Else)
        && matches!(second.form, ClauseForm::If(_))
        && !second.layout.starts_line
}

struct Open {
    index: usize,
    opener: Opener,
    /// Where the innermost block stands in the stack. No closing word reaches past it.
    block: Option<usize>,
    /// How many openers, from that block to this one, each word could close.
    candidates: Tally,
}

struct Pairing<'a> {
    clauses: &'a [Clause],
    census: Census,
    open: Vec<Open>,
    /// The indent and number of each line that all later lines so far are indented under.
    margins: Vec<(u32, u32)>,
}

impl<'a> Pairing<'a> {
    fn push(&mut self, index: usize) {
        let Some(opener) = Opener::of(&self.clauses[index]) else {
            return;
        };
        let (block, outer) = match self.open.last() {
            _ if is_block(&self.clauses[index], opener) => {
                (Some(self.open.len()), Tally::default())
            }
            Some(top) => (top.block, top.candidates),
            None => (None, Tally::default()),
        };
        self.open.push(Open {
            index,
            opener,
            block,
            candidates: outer.with(opener),
        });
    }

    fn innermost_block(&self) -> Option<&'a Clause> {
        Some(&self.clauses[self.open[self.open.last()?.block?].index])
    }

    /// The line that the layout ties this clause to: its own, or the one that it stands below.
    /// If that opens nothing, the clause is part of a body, and is tied to the body's head.
    fn aligned_line(&mut self, clause: &Clause) -> Option<u32> {
        let layout = clause.layout;
        if !layout.starts_line {
            return Some(layout.line);
        }
        if matches!(
            clause.form,
            ClauseForm::Else | ClauseForm::Arm(_) | ClauseForm::Assertion(_)
        ) {
            return None;
        }
        let mut aligned = None;
        while let Some((indent, line)) = self.margins.pop_if(|top| top.0 >= layout.indent) {
            aligned = (indent == layout.indent).then_some(line);
        }
        let latest_opener = self
            .open
            .last()
            .map(|top| self.clauses[top.index].layout.line);
        if aligned > latest_opener {
            aligned = self.margins.last().map(|enclosing| enclosing.1);
        }
        self.margins.push((layout.indent, layout.line));
        aligned
    }

    /// The place in the stack of what `closer` closes.
    fn choose(&self, closer: Closer, aligned: Option<u32>) -> Result<usize, Failure> {
        let top = self.open.last().ok_or(Failure::Nothing)?;
        let census = &self.census;
        let mut candidates = (top.block.unwrap_or(0)..self.open.len())
            .rev()
            .filter(|&place| self.open[place].opener.accepts(closer));
        let chosen = if closer == Closer::End && census.closers.get(closer) <= census.begins {
            candidates.find(|&place| self.open[place].opener == Opener::Begin)
        } else if closer != Closer::End && census.closers.get(closer) <= census.blocks.get(closer) {
            top.block
                .filter(|&place| self.open[place].opener.accepts(closer))
        } else if top.candidates.get(closer) <= 1 || census.suffices(census.openers, closer) {
            candidates.next()
        } else {
            let by_count = || {
                let settles = census.suffices(census.expecting, closer);
                candidates
                    .find(|&place| settles && expects_closer(self.clauses, self.open[place].index))
            };
            let by_layout = aligned.and_then(|line| self.only_candidate_on(line, closer));
            return by_layout.or_else(by_count).ok_or(Failure::Unclear);
        };
        chosen.ok_or(Failure::Nothing)
    }

    fn only_candidate_on(&self, line: u32, closer: Closer) -> Option<usize> {
        let line_of = |open: &Open| self.clauses[open.index].layout.line;
        let first = self.open.partition_point(|open| line_of(open) < line);
        let end = self.open.partition_point(|open| line_of(open) <= line);
        let mut candidates = (first.max(self.open.last()?.block.unwrap_or(0))..end)
            .filter(|&place| self.open[place].opener.accepts(closer));
        candidates.next().filter(|_| candidates.next().is_none())
    }
}
