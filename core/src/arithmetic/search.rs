//! Decides a circuit in linear integer arithmetic, with every monomial an unknown of its own.
//!
//! The search works down from the requirements and decides only what they need, so the case that
//! it finds mentions nothing from a branch not taken.

use super::circuit::Gate;
use super::clauses::Clauses;
use super::fact::Threshold;
use super::simplex::Simplex;
use super::unknown::Polynomial;
use super::{Circuit, Halt, Integer, Literal, Model, Premises, omega};
use crate::budget::{Budget, Exhausted};
use crate::prelude::*;

/// The steps first granted to the Omega test, before the search branches on a fraction instead.
const OMEGA_STEPS: u64 = 4_000;

#[derive(Default)]
pub(crate) struct Solver {
    clauses: Clauses,
    simplex: Simplex,
    /// How many of the circuit's gates and truths have become clauses.
    loaded_gates: usize,
    loaded_truths: usize,
    /// True literals. Those before `progress.justified` follow from others on this list.
    agenda: Vec<Literal>,
    /// By gate.
    is_on_agenda: Vec<bool>,
    progress: Progress,
    /// By decision: the progress before it, the agenda's length and the simplex's mark.
    history: Vec<(Progress, usize, usize)>,
    /// Bounds that cut a fractional solution off.
    branchings: Vec<Literal>,
}

#[derive(Clone, Copy, Default)]
struct Progress {
    /// How much of the trail the simplex knows.
    assumed: usize,
    justified: usize,
    /// How many splits, hints and branchings are on the agenda.
    extras: usize,
    /// How much of the agenda came before the hints.
    case_length: usize,
}

/// One way for the circuit to be true.
pub(crate) struct Case {
    /// The inequalities and opaque propositions that make the requirements true, in order.
    pub literals: Vec<Literal>,
    pub model: Model,
}

impl Solver {
    /// A case that linear arithmetic allows, or `None` if the circuit's truths have no solution.
    /// The circuit may grow between calls.
    pub fn solve(
        &mut self,
        circuit: &mut Circuit,
        budget: &Budget,
    ) -> Result<Option<Case>, Exhausted> {
        self.restart(circuit, budget)?;
        while !self.clauses.is_refuted {
            if let Some(conflict) = self.clauses.propagate(budget)? {
                self.learn(&conflict, budget)?;
                continue;
            }
            match self.advance(circuit, budget) {
                Ok(None) => {}
                Ok(case) => return Ok(case),
                Err(Halt::Contradiction(premises)) => self.exclude(&premises, budget)?,
                Err(Halt::Exhausted) => return Err(Exhausted),
            }
        }
        Ok(None)
    }

    /// Learns that these literals, which are true in the latest case, cannot all be.
    pub fn exclude(&mut self, premises: &Premises, budget: &Budget) -> Result<(), Exhausted> {
        let conflict: Vec<Literal> = premises.literals().iter().map(|part| !*part).collect();
        assert!((conflict.iter()).all(|part| self.clauses.value(*part) == Some(false)));
        self.learn(&conflict, budget)
    }

    fn learn(&mut self, conflict: &[Literal], budget: &Budget) -> Result<(), Exhausted> {
        self.clauses.learn(conflict, budget)?;
        self.follow_undo();
        Ok(())
    }

    /// Takes back all decisions, and turns what is new in the circuit into clauses.
    fn restart(&mut self, circuit: &Circuit, budget: &Budget) -> Result<(), Exhausted> {
        self.clauses.undo(0);
        self.follow_undo();
        self.clauses.make_room(circuit.gates.len());
        for (index, gate) in circuit.gates.iter().enumerate().skip(self.loaded_gates) {
            if let Gate::All(parts) = gate {
                budget.spend(2 + 2 * parts.len() as u64)?;
                let whole = Literal::of_gate(index);
                (parts.iter()).for_each(|part| self.clauses.add(vec![!whole, *part]));
                let converse = parts.iter().map(|part| !*part).chain([whole]);
                self.clauses.add(converse.collect());
            }
        }
        for truth in &circuit.truths[self.loaded_truths..] {
            self.clauses.add(vec![*truth]);
        }
        (self.loaded_gates, self.loaded_truths) = (circuit.gates.len(), circuit.truths.len());
        self.agenda.clear();
        self.is_on_agenda = vec![false; circuit.gates.len()];
        self.progress = Progress {
            assumed: self.progress.assumed,
            ..Progress::default()
        };
        (circuit.requirements.iter()).for_each(|literal| self.schedule(*literal));
        Ok(())
    }

    fn follow_undo(&mut self) {
        if let Some(&(progress, length, mark)) = self.history.get(self.clauses.level()) {
            self.history.truncate(self.clauses.level());
            self.progress = progress;
            self.simplex.retract(mark);
            for literal in self.agenda.drain(length..) {
                self.is_on_agenda[literal.gate()] = false;
            }
        }
    }

    /// Checks the bounds so far, and then makes one decision or finds the case complete.
    fn advance(&mut self, circuit: &mut Circuit, budget: &Budget) -> Result<Option<Case>, Halt> {
        while let Some(&literal) = self.clauses.trail.get(self.progress.assumed) {
            if let Gate::Threshold(threshold) = &circuit.gates[literal.gate()] {
                let premises = Premises::of(literal);
                (self.simplex).bound(threshold, literal.is_positive(), &premises, budget)?;
            }
            self.progress.assumed += 1;
        }
        self.simplex.check(budget)?;
        if let Some(decision) = self.next_decision(circuit, budget)? {
            let state = (self.progress, self.agenda.len(), self.simplex.mark());
            self.history.push(state);
            self.clauses.decide(decision);
            return Ok(None);
        }
        let Some(model) = self.integer_model(circuit, budget)? else {
            return Ok(None);
        };
        let mut literals = self.agenda[..self.progress.case_length].to_vec();
        literals.retain(|literal| !matches!(circuit.gates[literal.gate()], Gate::All(_)));
        literals.arrange();
        Ok(Some(Case { literals, model }))
    }

    fn next_decision(
        &mut self,
        circuit: &Circuit,
        budget: &Budget,
    ) -> Result<Option<Literal>, Exhausted> {
        loop {
            while let Some(&literal) = self.agenda.get(self.progress.justified) {
                budget.spend(1)?;
                if let Some(decision) = self.justify(literal, circuit, budget)? {
                    return Ok(Some(decision));
                }
                self.progress.justified += 1;
            }
            if self.progress.extras <= circuit.splits.len() {
                self.progress.case_length = self.agenda.len();
            }
            let extras = circuit.splits.iter().chain(&circuit.hints);
            let Some(&extra) = extras.chain(&self.branchings).nth(self.progress.extras) else {
                return Ok(None);
            };
            match self.clauses.value(extra) {
                Some(value) => self.schedule(extra.signed(value)),
                None => return Ok(Some(extra.signed(self.agrees(extra, circuit)))),
            }
            self.progress.extras += 1;
        }
    }

    /// Schedules what makes a true literal true, or names the decision that this waits for.
    fn justify(
        &mut self,
        literal: Literal,
        circuit: &Circuit,
        budget: &Budget,
    ) -> Result<Option<Literal>, Exhausted> {
        match &circuit.gates[literal.gate()] {
            Gate::Opaque => {}
            Gate::Threshold(threshold) => {
                budget.spend(threshold.form.monomials().len() as u64 / 4)?;
                for unknown in threshold.form.occurrences() {
                    let definitions = &circuit.definitions[unknown.index as usize];
                    definitions.iter().for_each(|part| self.schedule(*part));
                }
            }
            Gate::All(parts) if literal.is_positive() => {
                parts.iter().for_each(|part| self.schedule(*part));
            }
            Gate::All(parts) => {
                let valued = |value| {
                    let options = parts.iter().map(|part| !*part);
                    let clauses = &self.clauses;
                    options.filter(move |option| clauses.value(*option) == value)
                };
                let reason = valued(Some(true)).min_by_key(|part| !self.is_on_agenda[part.gate()]);
                let Some(reason) = reason else {
                    budget.spend(4 * parts.len() as u64)?;
                    let easy = valued(None).find(|option| self.agrees(*option, circuit));
                    return Ok(easy.or(valued(None).next()));
                };
                self.schedule(reason);
            }
        }
        Ok(None)
    }

    fn schedule(&mut self, literal: Literal) {
        if !core::mem::replace(&mut self.is_on_agenda[literal.gate()], true) {
            self.agenda.push(literal);
        }
    }

    /// Whether the simplex's present values already make the literal true.
    fn agrees(&self, literal: Literal, circuit: &Circuit) -> bool {
        circuit.evaluate(literal, 2, &|threshold: &Threshold| {
            self.simplex.value(&threshold.form).floor() >= threshold.least
        })
    }

    /// Integer values for the agenda's inequalities, or `None` after a restart with a new branching.
    fn integer_model(
        &mut self,
        circuit: &mut Circuit,
        budget: &Budget,
    ) -> Result<Option<Model>, Halt> {
        let mut model = Model::default();
        let mut fractions = Vec::new();
        for (monomial, value) in self.simplex.values() {
            budget.spend(1)?;
            model.set(monomial.clone(), value.floor());
            if !value.is_int() {
                fractions.push(Polynomial::monomial(monomial.clone(), 1).plus(-value.ceil()));
            }
        }
        if fractions.is_empty() {
            return Ok(Some(model));
        }
        let facts = circuit.facts(&self.agenda);
        if (facts.iter()).all(|fact| model.value(&fact.sum) >= Integer::ZERO) {
            return Ok(Some(model));
        }
        let round = self.branchings.len();
        if round.is_multiple_of(4) {
            let share = budget.share(OMEGA_STEPS << (round / 4).min(20));
            match omega::solve(facts, &share) {
                Err(Halt::Exhausted) => {}
                outcome => return outcome.map(Some),
            }
        }
        let branching = circuit.non_negative(&fractions[round % fractions.len()]);
        self.branchings.push(branching);
        self.restart(circuit, budget)?;
        Ok(None)
    }
}
