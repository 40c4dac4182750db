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
mod scan;
mod sharing;
mod tree;

pub(crate) use detect::{Looks, detect, looks};
pub(crate) use print::Voice;

use crate::prelude::*;
use crate::program::{Program, StatementKind};
use crate::report::{Diagnostic, Language, Severity};
use crate::syntax::{Place, Positions, limits};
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
    sharing: Vec<Option<(Type, bool)>>,
    has_specification: bool,
    /// It has loops of other functions, whose invariants could be written nowhere.
    has_borrowed_loops: bool,
    /// It checks that no index counts from the end, instead of spelling out what that would mean.
    is_simplified: bool,
}

impl Unit {
    /// Whether it is the case of a function in which some parameters are the same array.
    pub fn is_aliased(&self) -> bool {
        !self.plan.aliases.is_empty()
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
    let text = Text::parse(source, language)?;
    let mut pending = text
        .to_judge(chosen)
        .map_err(|diagnostic| vec![diagnostic])?;
    let (mut units, mut errors, mut done) = (Vec::new(), Vec::new(), 0);
    while let Some(&function) = pending.get(done) {
        done += 1;
        let lowered = lower::unit(
            &text,
            &Plan {
                function,
                ..Plan::default()
            },
        );
        match lowered.and_then(|unit| sharing::cases(&text, unit)) {
            Ok(mut cases) => {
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
    Diagnostic::new(
        Severity::Error,
        positions.span(problem.place),
        problem.message.clone(),
    )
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

    /// What was assumed or passed over in the functions that are judged.
    fn remarks(&self) -> Vec<&Remark> {
        let functions = &self.text.file.functions;
        let is_relevant = |remark: &&Remark| {
            let owner = functions
                .iter()
                .position(|function| function.whole.contains(remark.place.start));
            !self.is_chosen
                || self.units.iter().any(|unit| {
                    owner.is_some_and(|owner| {
                        owner == unit.plan.function
                            || self.text.effects[unit.plan.function]
                                .callees
                                .contains(&owner)
                    })
                })
        };
        let parsed = self.text.file.remarks.iter().filter(is_relevant);
        parsed
            .chain(self.units.iter().flat_map(|unit| &unit.remarks))
            .collect()
    }

    /// The language, the kind of numbers, and whatever was assumed or passed over.
    pub fn reading(&self) -> String {
        let file = &self.text.file;
        let language = match file.dialect {
            Dialect::C0 => "C0",
            Dialect::Java => "Java",
            dialect => dialect.language().name(),
        };
        let mut phrases = vec![format!("{language}, unbounded integers")];
        phrases.extend(self.remarks().iter().map(|remark| remark.phrase.clone()));
        let is_judged = |function: &usize| {
            self.units
                .iter()
                .any(|unit| unit.plan.function == *function)
        };
        for unit in &self.units {
            for trusted in unit.promised.iter().filter(|it| !is_judged(it)) {
                phrases.push(format!(
                    "`{}` taken to meet its contract",
                    file.functions[*trusted].word
                ));
            }
            if unit.is_aliased() {
                phrases.push("arrays may be passed twice".into());
            }
            if !unit.lemmas.is_empty() || file.functions[unit.plan.function].nature == Nature::Lemma
            {
                phrases.push("lemmas used only where proved from their statements".into());
            }
        }
        if !self.is_chosen
            && file.functions[file.outside()].word.is_empty()
            && self.text.effects[file.outside()].callees.len() > 0
        {
            phrases.push("calls outside functions passed over".into());
        }
        distinct(phrases).join("; ")
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        let warning = |place, message: &str| {
            Diagnostic::new(
                Severity::Warning,
                self.text.positions.span(place),
                message.into(),
            )
        };
        let mut warnings = Vec::new();
        for remark in self.remarks() {
            let found = remark
                .warning
                .as_ref()
                .map(|message| warning(remark.place, message));
            warnings.extend(found.filter(|found| !warnings.contains(found)));
        }
        let asserts = |unit: &Unit| {
            unit.has_specification
                || unit.program.postcondition.term.as_bool() != Some(true)
                || unit.program.body.contains(|kind| matches!(kind, StatementKind::Assert(it) if it.role == crate::program::Role::Written))
        };
        if !self.units.iter().any(asserts) {
            let message = "There is no assertion or postcondition here, so a proof shows only that no run divides by zero or \
                           commits another such fault.";
            warnings.push(warning(
                self.text.file.functions[self.units[0].plan.function].place,
                message,
            ));
        }
        warnings.truncate(limits::PROBLEMS);
        warnings
    }

    /// Says which function, and which case of it, a message is about, where that is not plain.
    pub fn context(&self, unit: &Unit) -> String {
        let pairs = sharing::pairs(&self.text, &unit.plan);
        let same: Vec<String> = pairs
            .iter()
            .map(|[first, second]| format!("`{first}` and `{second}` are the same array"))
            .collect();
        let is_alone = self
            .units
            .iter()
            .all(|other| other.is_of_same_function(unit));
        match (self.name(unit).filter(|_| !is_alone), same.is_empty()) {
            (None, true) => String::new(),
            (None, false) => format!("Where {}: ", same.join(", and ")),
            (Some(name), true) => format!("In `{name}`: "),
            (Some(name), false) => format!("In `{name}`, where {}: ", same.join(", and ")),
        }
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
            let plan = Plan {
                function,
                ..Plan::default()
            };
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
            let lemma = lower::unit(
                &self.text,
                &Plan {
                    function,
                    ..Plan::default()
                },
            );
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
