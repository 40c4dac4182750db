//! One function of the [`tree`](super::tree) to one [`Program`].
//!
//! Expressions become terms, and what they check or change becomes statements before them. The
//! variables are flat, with one name each. Types that the text leaves out are guessed, and a guess
//! that turns out wrong starts the work again with a better one.

mod agreement;
mod arithmetic;
mod arrays;
mod assignment;
mod binders;
mod calls;
mod checks;
mod commands;
mod comments;
mod contracts;
mod counting;
mod expression;
mod fractions;
mod functions;
mod generators;
mod jumps;
mod library;
mod locals;
mod loops;
mod memory;
mod printing;
mod recursion;
mod scope;
mod second_names;
mod sizes;
mod statement;
mod tidy;
mod triple;
mod value;
mod whole_arrays;

use super::annotate::Site;
use super::effects::Effects;
use super::print::Voice;
use super::tree::*;
use super::{Plan, Text, Unit};
use crate::prelude::*;
use crate::program::{Label, Origin, Statement};
use crate::syntax::{Place, Positions, limits};
use crate::term::{Definitions, Name, Sort, Substitution, Term};
use functions::Signature;
use scope::{Binding, Slot};

pub(super) use agreement::agree;
pub(super) use value::Guess;

/// Expressions, statements and calls share one stack.
const DEEPEST: u32 = 3 * limits::NESTING as u32;

pub(super) fn unit(text: &Text, plan: &Plan) -> Read<Unit> {
    settled(text, plan, 0).0
}

/// Lowers until no guess is revised, and gives the last attempt too. `work` is spent already.
fn settled<'a>(text: &'a Text, plan: &'a Plan, mut work: u64) -> (Read<Unit>, Box<Lowering<'a>>) {
    let mut hints = text.agreed.clone();
    loop {
        let mut lowering = Box::new(Lowering::new(text, plan, hints, work));
        let outcome = lowering.triple();
        if !lowering.is_revised {
            return (outcome, lowering);
        }
        (hints, work) = (lowering.hints, lowering.work);
    }
}

/// The function whose text is being lowered: the one that is judged, or one that it calls.
#[derive(Clone)]
struct Frame {
    function: usize,
    /// Where `return` goes.
    exit: Label,
    first_binding: usize,
    first_fact: usize,
    results: Vec<Slot>,
    /// The loops around, each with the offset at which it starts.
    loops: Vec<(usize, u32)>,
    /// The labels that lie ahead, the nearest last.
    labels: Vec<(Word, Label)>,
    /// For the position of a binding, the variable that says whether it has a value.
    witnesses: Vec<(usize, Name)>,
    /// In a call by contract, the values from before the call.
    before: Option<Substitution>,
    /// The caller's `is_outermost`, `manner` and `may_introduce`.
    flags: (bool, Manner, bool),
}

struct Lowering<'a> {
    file: &'a File,
    dialect: Dialect,
    effects: &'a [Effects],
    global_words: &'a Set<Word>,
    positions: &'a Positions,
    plan: &'a Plan,

    /// The types that earlier attempts have learnt.
    hints: Map<Guess, Type>,
    is_revised: bool,
    work: u64,
    depth: u32,

    frame: Frame,
    callers: Vec<usize>,
    bindings: Vec<Binding>,
    globals: Vec<Binding>,
    /// Every name in use, with its sort if a later variable may have it again.
    names: Map<Word, Option<Sort>>,
    temporaries: Set<Name>,
    /// The variables that have a value when the program starts.
    entries: Vec<Name>,
    /// Python's variables that surely have a value here.
    certain: Set<Name>,
    /// Those that have one on each way out of the innermost loop, if one has been met.
    certain_after: Option<Set<Name>>,
    /// What is known here without proof, and those of these facts that always hold.
    facts: Vec<Term>,
    lasting: Vec<Term>,
    /// The counter of the loop whose bounds are being fixed.
    counter: Option<Name>,

    manner: Manner,
    /// Inside `old`: the values from before the call, if it is in a callee's contract.
    earlier: Option<Option<Substitution>>,
    /// A declaration here is global.
    is_outermost: bool,
    /// An unknown name here is a new input, as in the precondition `x == X`.
    may_introduce: bool,
    is_specifying: bool,
    is_defining: bool,
    /// A function's own postcondition may be assumed at a call of it.
    is_trusting: bool,
    /// Python's indices and slices are spelt out in full.
    is_exact: bool,

    out: Vec<Statement>,
    /// What gives the global variables their start values.
    prologue: Vec<Statement>,
    loops: usize,
    labels: usize,
    signatures: Map<usize, Signature>,
    definitions: Definitions,
    origins: Map<Name, Origin>,
    voice: Voice,
    sites: Vec<Site>,
    remarks: Vec<Remark>,
    /// A claim in a comment that could not be read, and whether it surely is one.
    unread: Option<(Rc<Problem>, bool)>,
    promised: Set<usize>,
    lemmas: Set<usize>,
    has_specification: bool,
    has_borrowed_loops: bool,
    is_simplified: bool,
    has_unchecked_bounds: bool,
    tests_identity: bool,
}

impl<'a> Lowering<'a> {
    fn new(text: &'a Text, plan: &'a Plan, hints: Map<Guess, Type>, work: u64) -> Self {
        Lowering {
            file: &text.file,
            dialect: text.file.dialect,
            effects: &text.effects,
            global_words: &text.global_words,
            positions: &text.positions,
            plan,
            hints,
            is_revised: false,
            work,
            depth: 0,
            frame: Frame::new(plan.function, Label::Return),
            callers: Vec::new(),
            bindings: Vec::new(),
            globals: Vec::new(),
            names: Map::new(),
            temporaries: Set::new(),
            entries: Vec::new(),
            certain: Set::new(),
            certain_after: None,
            facts: Vec::new(),
            lasting: Vec::new(),
            counter: None,
            manner: Manner::Code,
            earlier: None,
            is_outermost: false,
            may_introduce: false,
            is_specifying: false,
            is_defining: false,
            is_trusting: true,
            is_exact: plan.is_exact,
            out: Vec::new(),
            prologue: Vec::new(),
            loops: 0,
            labels: 0,
            signatures: Map::new(),
            definitions: Definitions::default(),
            origins: Map::new(),
            voice: Voice::new(text.file.dialect),
            sites: Vec::new(),
            remarks: Vec::new(),
            unread: None,
            promised: Set::new(),
            lemmas: Set::new(),
            has_specification: false,
            has_borrowed_loops: false,
            is_simplified: false,
            has_unchecked_bounds: false,
            tests_identity: false,
        }
    }

    fn function(&self) -> &'a Function {
        &self.file.functions[self.frame.function]
    }

    fn own_effects(&self) -> &'a Effects {
        &self.effects[self.frame.function]
    }

    fn spend(&mut self, steps: u64, place: Place) -> Read<()> {
        self.work += steps;
        if self.work <= limits::WORK {
            return Ok(());
        }
        let limit = limits::WORK;
        Err(problem(
            place,
            format!("Spelling this program out takes more than {limit} steps, which is the limit."),
        ))
    }

    /// Counts one more level, which the caller counts off again.
    fn descend(&mut self, place: Place) -> Read<()> {
        self.depth += 1;
        if self.depth > DEEPEST {
            let message = format!(
                "With the calls in it, this is nested more than {DEEPEST} levels deep, which is the limit."
            );
            return Err(problem(place, message));
        }
        self.spend(
            4 + (self.own_effects().size() + self.facts.len()) as u64 / 64,
            place,
        )
    }

    fn remark(&mut self, place: Place, phrase: String) {
        if self.remarks.iter().all(|earlier| earlier.phrase != phrase) {
            self.remarks.push(Remark::new(place, &phrase));
        }
    }

    fn warn(&mut self, place: Place, phrase: String, warning: String) {
        if self
            .remarks
            .iter()
            .all(|earlier| earlier.place != place || earlier.is_note)
        {
            self.remarks.push(Remark {
                warning: Some(warning),
                ..Remark::new(place, &phrase)
            });
        }
    }

    /// Does work that may fail without harm. If it fails, it is undone and its problem given.
    fn attempt(
        &mut self,
        work: &mut dyn FnMut(&mut Self) -> Read<()>,
    ) -> Read<Option<Rc<Problem>>> {
        let lengths = [
            self.out.len(),
            self.bindings.len(),
            self.facts.len(),
            self.callers.len(),
        ];
        let (frame, depth, manner) = (self.frame.clone(), self.depth, self.manner);
        let flags = [
            self.is_outermost,
            self.may_introduce,
            self.is_specifying,
            self.is_defining,
            self.is_trusting,
            self.is_exact,
        ];
        let (signatures, definitions) = (self.signatures.clone(), self.definitions.clone());
        let earlier = self.earlier.clone();
        let Err(problem) = work(self) else {
            return Ok(None);
        };
        if self.is_revised || self.work > limits::WORK {
            return Err(problem);
        }
        self.out.truncate(lengths[0]);
        self.bindings.truncate(lengths[1]);
        self.facts.truncate(lengths[2]);
        self.callers.truncate(lengths[3]);
        (self.frame, self.depth, self.manner, self.earlier) = (frame, depth, manner, earlier);
        [
            self.is_outermost,
            self.may_introduce,
            self.is_specifying,
            self.is_defining,
            self.is_trusting,
            self.is_exact,
        ] = flags;
        (self.signatures, self.definitions) = (signatures, definitions);
        Ok(Some(problem))
    }
}
