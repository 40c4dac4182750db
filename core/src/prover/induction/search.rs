//! The search for a proof by induction, with the arithmetic for what is left of each case.

use super::instances::{MOST_CALLS, instances};
use super::leaves::{LEMMAS, by_arithmetic};
use super::lemmas::{closed_forms, groundwork};
use super::schemes::{self, Case, Scheme, collected};
use super::sequent::{Sequent, calls, implication, is_quantified, skolemised};
use super::{samples, witnesses};
use crate::budget::Budget;
use crate::distiller::{Operators, Phrase, Process, Reducer, assignments, is_unwieldy, phrase};
use crate::prelude::*;
use crate::prover::limits::{STEPS_PER_CASE, STEPS_PER_LONG_CASE, STEPS_PER_MEASURE};
use crate::prover::{Answer, Effort, Prover};
use crate::report::ProcessKind;
use crate::term::{Head, Name, Op, Substitution, Term};

/// How many moves may lie within one another.
const MOST_MOVES: u32 = 12;
const MOST_SCHEMES: usize = 8;

/// How a statement has resisted, the most final last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Resisted {
    Arithmetic,
    Induction,
    IsFalse,
}

/// A proof that the search has found.
pub(crate) struct Proof {
    pub process: Process,
    /// The outermost induction, in words that follow "induction ".
    pub induction: Option<Phrase>,
    /// The terms chosen for variables of `EX`. Where there are several, one of them always does.
    pub witnesses: Vec<(Name, Vec<Term>)>,
    /// Whether it may need other lemmas than closed forms.
    pub uses_lemmas: bool,
}

impl Proof {
    pub(super) fn of(process: Process) -> Proof {
        Proof {
            process,
            induction: None,
            witnesses: Vec::new(),
            uses_lemmas: false,
        }
    }

    fn from_parts(node: Process, parts: impl IntoIterator<Item = Proof>) -> Proof {
        let mut whole = Proof::of(node);
        for part in parts {
            whole.process.children.push(part.process);
            whole.induction = whole.induction.or(part.induction);
            whole.uses_lemmas |= part.uses_lemmas;
            whole.witnesses.extend(part.witnesses);
        }
        whole
    }
}

pub(super) struct Induction<'a> {
    prover: &'a Prover,
    reducer: Reducer<'a>,
    budget: &'a Budget<'a>,
    failures: Map<Term, Resisted>,
    moves: u32,
    /// The search ends when the budget falls to this.
    floor: u64,
    /// What one attempt of the arithmetic may take.
    steps: u64,
}

impl<'a> Induction<'a> {
    pub fn new(prover: &'a Prover, budget: &'a Budget<'a>) -> Self {
        let groundwork = groundwork(prover);
        Induction {
            prover,
            reducer: Reducer::new(groundwork.rules.clone(), Operators::Kept, budget),
            budget,
            failures: Map::new(),
            moves: 0,
            floor: 0,
            steps: STEPS_PER_CASE,
        }
    }

    /// Tries every way briefly before it tries any at length.
    pub fn prove(&mut self, statement: &Term) -> Option<Proof> {
        self.floor = self.budget.left() / 2;
        self.settle(statement, true).or_else(|| {
            self.failures.retain(|_, how| *how == Resisted::IsFalse);
            (self.floor, self.steps) = (0, STEPS_PER_LONG_CASE);
            self.settle(statement, true)
        })
    }

    /// Proves a statement. No induction lies within another.
    fn settle(&mut self, given: &Term, may_induce: bool) -> Option<Proof> {
        if is_unwieldy(given) || self.moves == MOST_MOVES || self.budget.left() <= self.floor {
            return None;
        }
        let simplified = self.simplified(given)?;
        let statement = Sequent::of(&skolemised(&simplified))
            .without_equations()
            .statement();
        let statement = self.simplified(&statement)?;
        self.moves += 1;
        let proof = self.attack(&statement, given, may_induce);
        self.moves -= 1;
        if proof.is_none() {
            let how = match may_induce {
                true => Resisted::Induction,
                false => Resisted::Arithmetic,
            };
            let known = self.failures.entry(statement).or_insert(how);
            *known = how.max(*known);
            return None;
        }
        if statement == *given {
            return proof;
        }
        let note = match is_quantified(given) {
            true => "Give a name to each value that may be any number, and simplify.",
            false => "Unfold the definitions, and use what is known of them.",
        };
        Some(Proof::from_parts(
            Process::new(ProcessKind::Unfold, given, phrase![note]),
            proof,
        ))
    }

    fn attack(&mut self, statement: &Term, given: &Term, may_induce: bool) -> Option<Proof> {
        let earlier = self.failures.get(statement).copied();
        if earlier >= Some(Resisted::Induction) {
            return None;
        }
        if is_quantified(statement)
            && let Some(proof) = self.by_witness(statement, may_induce)
        {
            return Some(proof);
        }
        if earlier.is_none() {
            // The statement itself is tried only once, so it may take longer than a case.
            let steps = if self.moves == 1 {
                2 * self.steps
            } else {
                self.steps
            };
            let unfoldings = self.unfoldings(given)?;
            match by_arithmetic(self.prover, statement, &unfoldings, steps, self.budget) {
                Answer::Valid(technique) => {
                    let note = phrase![format!("This holds by {}.", technique.describe())];
                    let mut proof = Proof::of(Process::new(ProcessKind::Leaf, statement, note));
                    proof.uses_lemmas = technique.describe().contains(LEMMAS);
                    return Some(proof);
                }
                Answer::Invalid(_) => return self.give_up(statement),
                Answer::Open => {}
            }
        }
        if !may_induce || self.budget.is_exhausted() {
            return None;
        }
        if samples::refute(statement, self.prover.definitions(), self.budget).is_some() {
            return self.give_up(statement);
        }
        (self.by_remainders(statement)).or_else(|| self.by_induction(statement))
    }

    /// Remembers that a statement is false.
    fn give_up(&mut self, statement: &Term) -> Option<Proof> {
        self.failures.insert(statement.clone(), Resisted::IsFalse);
        None
    }

    /// An equal term, with closed forms put in and with the unfoldings that need no decision.
    fn simplified(&mut self, term: &Term) -> Option<Term> {
        self.budget.spend(10 * term.size()).ok()?;
        let closed = closed_forms(self.prover, &self.inlined(term));
        let reduced = collected(&schemes::reduced(&closed, self.prover, &mut self.reducer)?);
        Some(closed_forms(self.prover, &self.inlined(&reduced))).filter(|it| !is_unwieldy(it))
    }

    /// An equation for each call of a numeric function that simplifying changes.
    fn unfoldings(&mut self, term: &Term) -> Option<Vec<Term>> {
        let mut equations = Vec::new();
        for call in calls(term).into_iter().take(MOST_CALLS) {
            let definition = self.reducer.rules().get(call.head());
            if definition.is_some_and(|it| !it.is_predicate) {
                let unfolded = self.simplified(&call)?;
                equations.extend((unfolded != call).then(|| Term::binary(Op::Eq, call, unfolded)));
            }
        }
        Some(equations)
    }

    /// The term with the functions that do not recurse written out, as far as it stays small.
    fn inlined(&self, term: &Term) -> Term {
        fn once(term: &Term, prover: &Prover) -> Term {
            let term = term.map_args(|arg| once(arg, prover));
            match term.head() {
                Head::Call(name) if !prover.is_recursive(name) && !is_unwieldy(&term) => {
                    let definition = prover.definitions().get(name);
                    definition.map_or(term.clone(), |it| it.unfold(term.args()))
                }
                _ => term,
            }
        }
        let mut term = term.clone();
        for _ in 0..4 {
            let next = once(&term, self.prover);
            if next == term || next.size() > 400 || is_unwieldy(&next) {
                break;
            }
            term = next;
        }
        term
    }

    fn by_witness(&mut self, statement: &Term, may_induce: bool) -> Option<Proof> {
        let share = self.budget.share(self.budget.left() / 4);
        let choices = witnesses::choices(statement, self.prover, &share);
        choices.into_iter().find_map(|choice| {
            let rest = self.settle(&choice.statement, may_induce)?;
            let mut note = phrase!["For ", &choice.variable, " take "];
            for (place, value) in choice.values.iter().enumerate() {
                note.extend(phrase![if place > 0 { " or " } else { "" }, value]);
            }
            note.push(".".into());
            let mut proof =
                Proof::from_parts(Process::new(ProcessKind::Lemma, statement, note), [rest]);
            if choice.is_existential {
                proof.witnesses.insert(0, (choice.variable, choice.values));
            }
            Some(proof)
        })
    }

    /// Where a product of variables is divided by a numeral, takes the cases of its remainder.
    fn by_remainders(&mut self, statement: &Term) -> Option<Proof> {
        let (modulus, variables) = schemes::remainders_to_try(statement)?;
        self.by_remainders_of(statement, modulus, &variables)
    }

    fn by_remainders_of(
        &mut self,
        statement: &Term,
        modulus: u8,
        variables: &[Name],
    ) -> Option<Proof> {
        let Some((variable, rest)) = variables.split_first() else {
            return self.settle(statement, false);
        };
        let mut proofs = Vec::new();
        for case in schemes::by_remainder(statement, variable, modulus) {
            let mut proof = self.by_remainders_of(&case.statement, modulus, rest)?;
            proof.process.edge = Some(assignments(&case.theta));
            proofs.push(proof);
        }
        let remainder = Term::binary(Op::Mod, Term::var(variable), Term::num(modulus));
        let note = phrase!["Take the cases of ", &remainder, "."];
        Some(Proof::from_parts(
            Process::new(ProcessKind::Case, statement, note),
            proofs,
        ))
    }

    pub fn by_induction(&mut self, statement: &Term) -> Option<Proof> {
        let schemes = schemes::propose(statement, self.prover, &mut self.reducer);
        (schemes.into_iter().take(MOST_SCHEMES)).find_map(|scheme| self.follow(statement, scheme))
    }

    /// Well-founded induction: every case is proved, from instances that are smaller by one measure.
    fn follow(&mut self, statement: &Term, scheme: Scheme) -> Option<Proof> {
        let mut cases = scheme.cases;
        for case in &mut cases {
            let unfolded = self.simplified(&implication(&case.conditions, &case.statement))?;
            self.budget.spend(20 * unfolded.size()).ok()?;
            case.instances = instances(statement, case, &unfolded, self.prover.definitions());
        }
        let (measure, cases) = self.best_measure(&scheme.measures, &cases)?;
        let label = self.moves;
        let mut proofs = Vec::new();
        // The steps are the likeliest to fail, and they come last.
        for case in cases.iter().rev() {
            proofs.insert(0, self.settle_case(statement, case, label)?);
        }
        let mut note = [phrase!["Induction "], scheme.description.clone()].concat();
        for (place, term) in measure
            .iter()
            .enumerate()
            .filter(|_| scheme.measures.len() > 1)
        {
            note.extend(phrase![
                if place == 0 {
                    ", which lowers "
                } else {
                    " or else "
                },
                term
            ]);
        }
        note.push(".".into());
        let node = Process::new(ProcessKind::Case, statement, note).labelled(label);
        let mut proof = Proof::from_parts(node, proofs);
        proof.induction = Some(scheme.description);
        Some(proof)
    }

    /// The measure that admits the most hypotheses, and the cases with only those.
    fn best_measure<'m>(
        &self,
        measures: &'m [Vec<Term>],
        cases: &[Case],
    ) -> Option<(&'m [Term], Vec<Case>)> {
        let count = |cases: &[Case]| cases.iter().map(|case| case.instances.len()).sum::<usize>();
        let mut best: Option<(&[Term], Vec<Case>)> = None;
        for measure in measures {
            let mut admitted = cases.to_vec();
            for case in &mut admitted {
                let instances = core::mem::take(&mut case.instances).into_iter();
                case.instances = instances
                    .filter(|theta| self.is_smaller(measure, case, theta))
                    .collect();
            }
            if count(&admitted) == count(cases) {
                return Some((measure, admitted));
            }
            if best
                .as_ref()
                .is_none_or(|(_, old)| count(old) < count(&admitted))
            {
                best = Some((measure, admitted));
            }
        }
        best
    }

    fn is_smaller(&self, measure: &[Term], case: &Case, instance: &Substitution) -> bool {
        let goal = {
            let measure = measure
                .iter()
                .map(|term| self.prover.at_least_zero(term.clone()));
            schemes::shrinks(&Vec::from_iter(measure), &case.theta, instance)
        };
        let mut known = Sequent::of(&case.statement).hypotheses;
        known.retain(|fact| calls(fact).is_empty() && !is_quantified(fact));
        known.extend_from_slice(&case.conditions);
        let share = self.budget.share(STEPS_PER_MEASURE);
        matches!(
            self.prover.attempt(&known, &goal, Effort::Algebra, &share),
            Ok(Answer::Valid(_))
        )
    }

    fn settle_case(&mut self, statement: &Term, case: &Case, label: u32) -> Option<Proof> {
        let hypotheses: Vec<Term> = case
            .instances
            .iter()
            .map(|theta| self.prover.instance(statement, theta))
            .collect();
        let known = [case.conditions.as_slice(), &hypotheses].concat();
        let mut proof = self.settle(&collected(&implication(&known, &case.statement)), false)?;
        if let Some(assumed) = Term::chain(Op::And, hypotheses) {
            let note = phrase!["The induction hypothesis gives ", &collected(&assumed), "."];
            let node = Process::new(ProcessKind::Lemma, &collected(&case.statement), note);
            proof = Proof::from_parts(node.referring_to(label), [proof]);
        }
        let mut edge = assignments(&case.theta);
        for condition in &case.conditions {
            edge.extend(phrase![
                if edge.is_empty() { "" } else { ", " },
                &collected(condition)
            ]);
        }
        proof.process.edge = Some(edge);
        Some(proof)
    }
}
