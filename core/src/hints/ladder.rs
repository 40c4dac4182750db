//! Hints that start from the attempt's own failure, and grow: a question, a state, the shape of
//! what is missing, and last the conjunct.

use super::shape::shape;
use super::worst;
use crate::budget::Budget;
use crate::checker::{assignments, typical_run};
use crate::eval::{self, State, Value};
use crate::hoare::{Source, obligations};
use crate::prelude::*;
use crate::program::{Assertion, Program, StatementKind};
use crate::prover::{Effort, Prover};
use crate::report::{Breach, Fault, Hint, Judgement, Requirement, Text, Verdict, text};
use crate::term::{Head, Name, Op, Term};

const STEPS_PER_CONJUNCT: u64 = 300_000;

/// A program with a student's invariants written in it, and what the checker made of them.
pub(crate) struct Attempt<'a> {
    pub program: &'a Program,
    pub prover: &'a Prover,
    pub verdict: Verdict,
    pub judgements: &'a [Judgement],
    /// Finds invariants that prove a program, and keeps those that are written in it.
    pub solve: &'a dyn Fn(&Program) -> Option<Vec<Term>>,
}

impl Attempt<'_> {
    /// The hints for the loop with this index.
    pub fn hints(&self, index: usize) -> Vec<Hint> {
        let only = |words: &str| vec![Hint::new("No hint", text![words])];
        match self.verdict {
            Verdict::Proved => return only("Nothing is missing: the program is proved."),
            Verdict::Refuted => return only("No invariant can help. Mend the program first."),
            _ => {}
        }
        let is_own = |it: &&Judgement| it.loop_index == Some(index as u32);
        let own = worst(self.judgements.iter().filter(is_own));
        let wrong = own.and_then(|it| {
            it.breach
                .as_ref()
                .filter(|it| it.fault == Fault::FalseInRun)
        });
        let mut kept = self.program.written();
        if let Some(wrong) = wrong {
            let others = kept[index].conjuncts().into_iter();
            kept[index] = Term::conjunction(others.filter(|it| *it != wrong.conjunct.0));
        }
        // Ours grows out of the student's where it can, so that a sound plan is not thrown away.
        let ours = (self.solve)(&self.with(&kept)).or_else(|| (self.solve)(&self.with(&[])));
        let missing =
            (ours.as_ref()).map_or(Vec::new(), |ours| self.missing(index, &kept, &ours[index]));
        if let Some((judgement, wrong)) = own.zip(wrong) {
            return self.mending(index, judgement.requirement, wrong, missing);
        }
        if ours.is_some() && missing.is_empty() {
            return only(match self.program.loops().len() {
                1 => {
                    "This says all that ours says, but the prover cannot use it. Try a plainer form."
                }
                _ => "This says all that ours says of this loop. Look at the other loops.",
            });
        }
        // A failure that is another loop's doing would ask a question that these do not answer.
        let is_mended =
            |it: &&Judgement| missing.iter().any(|conjunct| self.excludes(conjunct, it));
        let mended = worst(self.judgements.iter().filter(is_own).filter(is_mended));
        self.adding(
            index,
            mended.or(own).or(worst(self.judgements.iter())),
            missing,
        )
    }

    /// The program with these invariants, and none where the list ends.
    fn with(&self, invariants: &[Term]) -> Program {
        let mut program = self.program.clone();
        program.body.edit(&mut |statement| {
            if let StatementKind::While(each) = &mut statement.kind {
                let said = invariants
                    .get(each.index)
                    .filter(|it| !it.conjuncts().is_empty());
                each.invariant = said.map(|it| Assertion::written(it.clone(), each.head));
            }
        });
        program
    }

    /// Our conjuncts, without those that follow from the student's and from what precedes the loop.
    fn missing(&self, index: usize, kept: &[Term], ours: &Term) -> Vec<Term> {
        let mut all = obligations(self.program, kept).into_iter();
        let (mut known, values) = match all.find(|it| it.source == Source::Exit(index)) {
            Some(exit) => (exit.hypotheses, exit.before),
            None => (kept[index].conjuncts(), Map::new()),
        };
        let left = self.program.loops()[index]
            .guard
            .negated()
            .substitute(&values);
        let head = known
            .iter()
            .rposition(|it| left.conjuncts().first() == Some(it));
        known.truncate(head.unwrap_or(known.len()));
        let mut missing = ours.conjuncts();
        missing.retain(|conjunct| {
            let (goal, budget) = (
                conjunct.substitute(&values),
                Budget::new(STEPS_PER_CONJUNCT),
            );
            !self
                .prover
                .prove(&known, &goal, Effort::Full, &budget)
                .is_valid()
        });
        missing
    }

    /// For a conjunct that is false in a real run.
    fn mending(
        &self,
        index: usize,
        requirement: Requirement,
        breach: &Breach,
        missing: Vec<Term>,
    ) -> Vec<Hint> {
        let (wrong, state) = (&breach.conjunct.0, assignments(&breach.state));
        let question = match requirement {
            Requirement::Entry => {
                text![
                    "What do the variables hold before the first turn? Is ",
                    wrong,
                    " true then?"
                ]
            }
            _ => text![
                "Follow a run, turn by turn. Is ",
                wrong,
                " still true after each?"
            ],
        };
        let seen = match &breach.after {
            Some(after) => format!("A turn takes {state} to {}, where ", assignments(after)),
            None => format!("The loop is reached with {state}, where "),
        };
        let mut hints = vec![
            Hint::new("A question", question),
            self.with_run(index, text![seen, wrong, " is false."]),
        ];
        let near = missing.iter().max_by_key(|it| likeness(it, wrong));
        match near.filter(|it| likeness(it, wrong) > 0) {
            Some(right) => hints.extend([
                self.shape(index, text!["In place of ", wrong, " you need "], right),
                Hint::new(
                    "The conjunct",
                    text!["Write ", right, " in place of ", wrong, "."],
                ),
            ]),
            None => hints.push(Hint::new("The conjunct", text!["Leave out ", wrong, "."])),
        }
        hints
    }

    /// For an invariant that says too little.
    fn adding(&self, index: usize, failure: Option<&Judgement>, missing: Vec<Term>) -> Vec<Hint> {
        let breach = failure.and_then(|it| it.breach.as_ref());
        let is_here = failure.is_some_and(|it| it.loop_index == Some(index as u32));
        let excludes =
            |conjunct: &Term| is_here && failure.is_some_and(|it| self.excludes(conjunct, it));
        let rank = |it: &&Term| {
            (
                excludes(it),
                breach.map(|breach| likeness(it, &breach.conjunct.0)),
            )
        };
        let next = missing.iter().rev().max_by_key(rank);
        let mut seen = Text::new();
        if let Some(breach) = breach.filter(|_| is_here) {
            let mut changes = breach.after.clone().unwrap_or_default();
            changes.retain(|it| !breach.state.contains(it));
            let then = match changes.is_empty() {
                true => String::new(),
                false => format!(", which leads to {}", assignments(&changes)),
            };
            let allowed = format!(
                "Your invariant allows {}{then}, where ",
                assignments(&breach.state)
            );
            seen = text![allowed, breach.conjunct.clone(), " is false. "];
        }
        let is_turn = breach.is_some_and(|it| it.after.is_some());
        seen.push(match next.is_some_and(excludes) {
            true if is_turn => "No run starts from there. What do real runs keep true?".into(),
            true => "No run gets there. What do real runs keep true?".into(),
            false => "What do real runs keep true?".into(),
        });
        let mut hints = vec![
            Hint::new("A question", self.question(index, failure)),
            self.with_run(index, seen),
        ];
        let Some(next) = next else {
            let words = "Loopstill has no proof of this program, so it cannot say what is missing.";
            hints.push(Hint::new("No more", text![words]));
            return hints;
        };
        let rest = if missing.len() > 1 {
            ", and see what is still missing."
        } else {
            "."
        };
        hints.push(self.shape(index, text!["You need "], next));
        let mut words = text!["Add ", next, rest];
        // What is typed after a quantifier or an implication would become part of it.
        let mut whole = self.program.written()[index].conjuncts();
        let reaches_on = |part: &Term| {
            matches!(
                part.head(),
                Head::All(_)
                    | Head::Exists(_)
                    | Head::If
                    | Head::Op(Op::Or | Op::Implies | Op::Iff)
            )
        };
        if whole.last().is_some_and(reaches_on) || (!whole.is_empty() && reaches_on(next)) {
            whole.push(next.clone());
            let whole = Term::conjunction(whole);
            words.extend(text![" With its brackets, the whole is ", &whole, "."]);
        }
        hints.push(Hint::new("The conjunct", words));
        hints
    }

    fn question(&self, index: usize, failure: Option<&Judgement>) -> Text {
        let Some((failure, breach)) = failure.and_then(|it| Some((it, it.breach.as_ref()?))) else {
            return text!["Which variables does a turn change, and what stays true of them?"];
        };
        let (each, needed) = (self.program.loops()[index], &breach.conjunct.0);
        let is_blank = self.program.written()[index].conjuncts().is_empty();
        match (breach.fault, failure.requirement) {
            (_, Requirement::Exit) if is_blank => text![
                "In the end ",
                needed,
                " must hold. If the loop were stopped halfway, how much of that would be done?"
            ],
            (_, Requirement::Exit) if failure.loop_index == Some(index as u32) => text![
                "When the loop ends you know your invariant and ",
                &each.guard.negated(),
                ". What more would you need, to conclude ",
                needed,
                "?"
            ],
            (Fault::NotInductive, _) => {
                text![
                    "What would you have to know before a turn, for ",
                    needed,
                    " to hold after it?"
                ]
            }
            _ => text![
                format!("Line {} needs ", failure.span.line),
                needed,
                ". What must be known at the head of this loop for that to follow?"
            ],
        }
    }

    fn with_run(&self, index: usize, words: Text) -> Hint {
        Hint {
            run: typical_run(self.program, index),
            ..Hint::new("A state", words)
        }
    }

    fn shape(&self, index: usize, opening: Text, conjunct: &Term) -> Hint {
        let changing = self.program.loops()[index].body.assigned();
        Hint::new("The shape", [opening, shape(conjunct, &changing)].concat())
    }

    /// Whether the conjunct is false in the state from which the requirement fails.
    fn excludes(&self, conjunct: &Term, failure: &Judgement) -> bool {
        let value = |name: Name| {
            let mut state = failure.breach.as_ref()?.state.iter();
            let (_, text) = state.find(|it| it.0 == name.as_str())?;
            Value::parse(name.sort(), text).map(|value| (name, value))
        };
        let state = State::from_iter(conjunct.free_variables().into_iter().filter_map(value));
        let budget = Budget::new(STEPS_PER_CONJUNCT);
        eval::truth(conjunct, &state, &self.program.definitions, &budget) == Ok(false)
    }
}

/// Above 0 if they have more variables in common than not. The same kind of claim breaks a tie.
fn likeness(first: &Term, second: &Term) -> i32 {
    let score = |own: &Term, other: &Term| {
        let names = own.free_variables().into_iter();
        names
            .map(|name| if other.mentions(&name) { 2 } else { -2 })
            .sum::<i32>()
    };
    score(first, second) + score(second, first) + i32::from(first.head() == second.head())
}
