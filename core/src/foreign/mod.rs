//! The readers of C, Python and Dafny.
//!
//! [`scan`] and [`parse`] make one [`tree`] of any of them, and [`lower`] makes a program of each
//! function in it. [`print`] and [`annotate`] lead back to the user's language.

mod annotate;
mod detect;
mod effects;
mod idioms;
mod lower;
mod parse;
mod print;
mod ranges;
mod remarks;
mod scan;
mod sharing;
mod spelling;
mod tree;
mod types;

pub(crate) use detect::{Looks, detect, looks};
pub(crate) use print::Voice;
pub(crate) use scan::line_end;

use crate::prelude::*;
use crate::program::{Program, StatementKind};
use crate::report::{Diagnostic, Language, Severity};
use crate::syntax::{Place, Positions, limits};
use crate::term::Name;
use tree::{Clause, Dialect, File, Nature, Problem, Purpose, Remark, Type, Word};

/// How the warning begins which says that a file has no specification.
pub(crate) const NOTHING_CLAIMED: &str = "There is no assertion or postcondition here";

/// A file, with a program for each thing in it that is to be judged.
pub(crate) struct Document {
    text: Text,
    /// The one to show comes first. A function has one more for each way to pass it an array twice.
    pub units: Vec<Unit>,
    /// Whether one function was asked for by name.
    is_chosen: bool,
}

struct Text {
    file: File,
    effects: Vec<effects::Effects>,
    global_words: Set<Word>,
    positions: Positions,
    /// The types of parameters and results that the text leaves out.
    agreed: Map<lower::Guess, Type>,
}

/// Which program to make of a file.
#[derive(Clone, Default)]
struct Plan {
    function: usize,
    /// For each parameter, the first that is the same array. Empty if all differ.
    aliases: Vec<usize>,
    /// Calls run their real bodies, and Python's indices are spelt out in full.
    is_exact: bool,
    /// The lemmas that are proved, and so may be used.
    lemmas: Vec<usize>,
    /// Invariants and variants that replace those written, by the offset of the loop's head.
    invariants: Vec<(u32, Clause)>,
}

impl Plan {
    fn of(function: usize) -> Plan {
        Plan {
            function,
            ..Plan::default()
        }
    }
}

/// One function as a program.
pub(crate) struct Unit {
    plan: Plan,
    pub program: Program,
    pub voice: Voice,
    sites: Vec<annotate::Site>,
    remarks: Vec<Remark>,
    /// The functions that it calls: as definitions, by their contracts, and as lemmas not yet used.
    defined: Vec<usize>,
    promised: Vec<usize>,
    lemmas: Vec<usize>,
    /// The variables that have a value when it starts.
    entries: Vec<Name>,
    results: Vec<Name>,
    sharing: Vec<Option<(Type, bool)>>,
    has_specification: bool,
    /// It has loops of other functions, whose invariants could be written nowhere.
    has_borrowed_loops: bool,
    /// It checks that no index counts from the end, instead of spelling out what that would mean.
    is_simplified: bool,
    /// It gives an array of known size to a function that is judged without knowing that size.
    pub has_unchecked_bounds: bool,
}

impl Unit {
    /// Whether it is the case of a function in which some parameters are the same array.
    pub fn is_aliased(&self) -> bool {
        !self.plan.aliases.is_empty()
    }

    /// Whether it is an array that the function declares for itself.
    pub fn is_local_array(&self, name: &Name) -> bool {
        name.sort().is_array() && !self.entries.contains(name)
    }

    /// Whether it holds what `return` gives, so that its start value bears on no run.
    pub fn is_returned(&self, name: &Name) -> bool {
        self.voice.language() != Language::Dafny && self.results.contains(name)
    }

    pub fn is_of_same_function(&self, other: &Unit) -> bool {
        self.plan.function == other.plan.function
    }
}

/// Reads a text: all of it, or one function and what that needs.
pub(crate) fn read(
    source: &str,
    language: Language,
    chosen: Option<&str>,
) -> Result<Document, Vec<Diagnostic>> {
    let mut text = Text::parse(source, language)?;
    lower::agree(&mut text).map_err(|problem| vec![error(&text.positions, &problem)])?;
    let mut pending = text
        .to_judge(chosen)
        .map_err(|diagnostic| vec![diagnostic])?;
    let (mut units, mut errors, mut done) = (Vec::new(), Vec::new(), 0);
    while let Some(&function) = pending.get(done) {
        done += 1;
        let lowered = lower::unit(&text, &Plan::of(function));
        match lowered.and_then(|unit| sharing::cases(&text, unit)) {
            Ok(mut cases) => {
                let mut lone = text.lone_names(&cases[0]);
                cases[0].remarks.append(&mut lone);
                pending = distinct(
                    pending
                        .iter()
                        .chain(cases[0].defined.iter().filter(|it| text.needs_proof(**it)))
                        .copied(),
                );
                units.append(&mut cases);
            }
            Err(problem) => errors.push(error(&text.positions, &problem)),
        }
    }
    if !errors.is_empty() {
        errors.arrange_by(|error| error.span.start);
        errors.dedup();
        errors.truncate(limits::PROBLEMS);
        return Err(errors);
    }
    units.arrange_by(|unit| unit.plan.function);
    let rank = |unit: &Unit| {
        let is_other = chosen.is_some() && unit.plan.function != pending[0];
        let is_logical = text.file.functions[unit.plan.function].nature == Nature::Logical;
        (
            is_other,
            unit.program.loops().is_empty(),
            is_logical,
            !unit.has_specification,
        )
    };
    let shown = (0..units.len())
        .min_by_key(|position| rank(&units[*position]))
        .unwrap_or(0);
    units[..=shown].rotate_right(1);
    // A definition that checks nothing has nothing to answer for.
    let mut is_first = true;
    units.retain(|unit| {
        let is_logical = text.file.functions[unit.plan.function].nature == Nature::Logical;
        let checks = unit
            .program
            .body
            .contains(|kind| matches!(kind, StatementKind::Assert(_)));
        core::mem::take(&mut is_first) || !is_logical || checks || unit.has_specification
    });
    Ok(Document {
        text,
        units,
        is_chosen: chosen.is_some(),
    })
}

fn error(positions: &Positions, problem: &Problem) -> Diagnostic {
    let span = positions.span(problem.place);
    Diagnostic {
        fix: problem.fix.clone(),
        ..Diagnostic::new(Severity::Error, span, problem.message.clone())
    }
}

/// The functions that can be judged, even if some of them cannot be read.
pub(crate) fn function_names(source: &str, language: Language) -> Vec<String> {
    let text = (language != Language::Imp).then(|| Text::parse(source, language).ok());
    let names = text.iter().flatten().flat_map(Text::functions);
    names.map(String::from).collect()
}

impl Text {
    fn parse(source: &str, language: Language) -> Result<Text, Vec<Diagnostic>> {
        if let Some(refusal) = limits::refuse_length::<()>(source.len()) {
            return Err(refusal.diagnostics);
        }
        let positions = Positions::new(source);
        let file =
            parse::file(source, language).map_err(|problem| vec![error(&positions, &problem)])?;
        let effects = effects::of(&file);
        let global_words = effects::global_words(&file, &effects);
        Ok(Text {
            file,
            effects,
            global_words,
            positions,
            agreed: Map::new(),
        })
    }

    fn functions(&self) -> Vec<&str> {
        let functions = &self.file.functions;
        let choices = self.choices().filter(|_| functions.len() > 1);
        choices
            .map(|position| &*functions[position].word)
            .filter(|word| !word.is_empty())
            .collect()
    }

    /// The functions that may be asked for by name.
    fn choices(&self) -> impl Iterator<Item = usize> {
        (0..self.file.functions.len()).filter(|&position| {
            let function = &self.file.functions[position];
            let is_idiom = self.file.dialect != Dialect::Dafny && idioms::is_check(&function.word);
            function.problem.is_some() && !is_idiom
                || function.body.is_some() && !is_idiom && !function.word.is_empty()
        })
    }

    /// ACSL's logic is total, so only a recursion there can go wrong.
    fn needs_proof(&self, function: usize) -> bool {
        let is_logic = self.file.dialect.is_like_c()
            && self.file.functions[function].nature == Nature::Logical;
        !is_logic || self.effects[function].callees.contains(&function)
    }

    fn to_judge(&self, chosen: Option<&str>) -> Result<Vec<usize>, Diagnostic> {
        let functions = &self.file.functions;
        let mut judged: Vec<usize> = self.choices().collect();
        if let Some(word) = chosen {
            let names: Vec<&str> = judged
                .iter()
                .map(|it| &*functions[*it].word)
                .filter(|it| !it.is_empty())
                .collect();
            let message = format!(
                "This text defines no function `{word}`. It has: {}.",
                names.join(", ")
            );
            judged.retain(|position| *functions[*position].word == *word);
            judged.truncate(1);
            return Some(judged)
                .filter(|judged| !judged.is_empty())
                .ok_or(Diagnostic::about_whole(message));
        }
        // A helper with no contract and no loop is judged where it is called.
        let all = judged.clone();
        judged.retain(|&position| {
            let (function, effects) = (&functions[position], &self.effects[position]);
            let is_called = all.iter().any(|&caller| {
                caller != position && self.effects[caller].callees.contains(&position)
            });
            let is_inlined = function.nature == Nature::Method
                && function.problem.is_none()
                && !function.has(Purpose::Requires)
                && !function.has(Purpose::Ensures)
                && !effects.has_loop
                && !effects.callees.contains(&position);
            !(is_called && is_inlined) && self.needs_proof(position)
        });
        let is_empty = |position: &usize| {
            let function = &functions[*position];
            function.nature == Nature::Outside
                && function.problem.is_none()
                && function.statements().is_empty()
        };
        if judged.iter().all(is_empty) {
            return Err(Diagnostic::about_whole(
                "This text has no statement and no function to judge.".into(),
            ));
        }
        Ok(judged)
    }
}

impl Document {
    pub fn language(&self) -> Language {
        self.text.file.dialect.language()
    }

    /// The name of the unit's function, unless the text is a bare fragment.
    pub fn name(&self, unit: &Unit) -> Option<&str> {
        let function = &self.text.file.functions[unit.plan.function];
        Some(&*function.word).filter(|_| self.text.file.functions.len() > 1)
    }

    /// The names of the functions that can be judged.
    pub fn functions(&self) -> Vec<&str> {
        self.text.functions()
    }

    /// The functions that the unit calls by a contract that promises nothing.
    pub fn silent_callees(&self, unit: &Unit) -> Vec<&str> {
        let callees = unit
            .promised
            .iter()
            .map(|callee| &self.text.file.functions[*callee]);
        callees
            .filter(|callee| !callee.has(Purpose::Ensures))
            .map(|callee| &*callee.word)
            .collect()
    }

    /// The functions with bodies that the unit calls by their contracts, each with its own unit.
    pub fn callees(&self, unit: &Unit) -> Vec<(&str, Option<Unit>)> {
        let callee = |&function: &usize| {
            let written = &self.text.file.functions[function];
            let plan = Plan::of(function);
            let runs = written.nature != Nature::Lemma && written.body.is_some();
            runs.then(|| (&*written.word, lower::unit(&self.text, &plan).ok()))
        };
        unit.promised.iter().filter_map(callee).collect()
    }

    /// The unit with real bodies for its calls and with exact indices, if that is another program,
    /// and whether a proof of it can stand for one of the unit.
    pub fn exact(&self, unit: &Unit) -> Option<(Unit, bool)> {
        let has_bodies = unit
            .promised
            .iter()
            .any(|callee| self.text.file.functions[*callee].body.is_some());
        let plan = Plan {
            is_exact: true,
            ..unit.plan.clone()
        };
        let exact =
            (has_bodies || unit.is_simplified).then(|| lower::unit(&self.text, &plan).ok())??;
        // Definitions are made with plain indices, and rest on the proof that those suffice.
        let is_defined = self
            .units
            .iter()
            .any(|other| other.defined.contains(&unit.plan.function));
        let proves = unit.is_simplified && !exact.has_borrowed_loops && !is_defined;
        Some((exact, proves))
    }

    /// The unit with the help of those lemmas that it calls and that `proves` accepts, if any.
    pub fn aided(&self, unit: &Unit, proves: &dyn Fn(&Program) -> bool) -> Option<Unit> {
        let mut plan = unit.plan.clone();
        for &function in &unit.lemmas {
            let lemma = lower::unit(&self.text, &Plan::of(function));
            plan.lemmas.extend(
                lemma
                    .is_ok_and(|lemma| proves(&lemma.program))
                    .then_some(function),
            );
        }
        (!plan.lemmas.is_empty()).then(|| lower::unit(&self.text, &plan).ok())?
    }

    /// A copy of the unit.
    pub fn again(&self, unit: &Unit) -> Option<Unit> {
        lower::unit(&self.text, &unit.plan).ok()
    }

    /// Reads an assertion in the scope of a loop of the first unit, and makes it that loop's
    /// invariant. The diagnostics point into the assertion.
    pub fn set_invariant(
        &mut self,
        source: &str,
        index: usize,
        assertion: &str,
    ) -> Result<(), Vec<Diagnostic>> {
        self.set_clause(source, index, assertion, Purpose::Invariant)
    }

    /// The same for a variant.
    pub fn set_variant(
        &mut self,
        source: &str,
        index: usize,
        text: &str,
    ) -> Result<(), Vec<Diagnostic>> {
        self.set_clause(source, index, text, Purpose::Variant)
    }

    fn set_clause(
        &mut self,
        source: &str,
        index: usize,
        assertion: &str,
        purpose: Purpose,
    ) -> Result<(), Vec<Diagnostic>> {
        if let Some(refusal) = limits::refuse_length::<()>(assertion.len()) {
            return Err(refusal.diagnostics);
        }
        let Some(head) = self.units[0]
            .program
            .loops()
            .get(index)
            .map(|each| each.head.start)
        else {
            return Ok(());
        };
        let refusal = |problem: Rc<Problem>| {
            let is_inside = assertion
                .get(problem.place.start as usize..problem.place.end as usize)
                .is_some();
            let place = if is_inside {
                problem.place
            } else {
                Place::from(0..assertion.len())
            };
            vec![error(
                &Positions::new(assertion),
                &Problem {
                    place,
                    message: problem.message.clone(),
                    fix: None,
                },
            )]
        };
        let clause = parse::assertion(assertion, source, self.language()).map_err(refusal)?;
        let clause = Clause { purpose, ..clause };
        let function = self.units[0].plan.function;
        for unit in self
            .units
            .iter_mut()
            .filter(|unit| unit.plan.function == function)
        {
            let mut plan = unit.plan.clone();
            plan.invariants.push((head, clause.clone()));
            *unit = lower::unit(&self.text, &plan).map_err(refusal)?;
        }
        Ok(())
    }
}
