//! Puts questions to the prover, and remembers the answers so that few need asking twice.

use crate::budget::{Budget, Exhausted};
use crate::eval::State;
use crate::methods::auto::facts::ProgramFacts;
use crate::methods::auto::pool::{Id, Pool};
use crate::methods::auto::sampling::Evaluator;
use crate::prelude::*;
use crate::prover::{Answer, Effort, Prover};
use crate::term::{Name, Substitution, Term};

/// The counterexamples that are kept for each clause.
const MOST_REMEMBERED: usize = 48;

/// Does a clause's path, with these candidates assumed at the loop heads, end with the goal true?
pub(super) struct Question<'q> {
    pub clause: usize,
    pub goal: &'q Term,
    pub support: &'q Set<Id>,
}

/// How hard the prover is to try.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    pub effort: Effort,
    pub steps: u64,
}

pub(super) enum Reply {
    Yes,
    No(Rc<Counterexample>),
    Doubt,
}

/// A way along a clause's path, as the states that it passes.
pub(crate) struct Counterexample {
    /// The loops passed, each with the state at its head.
    pub heads: Vec<(usize, State)>,
    pub end: State,
}

pub(crate) struct Oracle<'a> {
    facts: &'a ProgramFacts<'a>,
    prover: &'a Prover,
    evaluator: &'a Evaluator<'a>,
    records: Map<(usize, Term), Record>,
    counterexamples: Vec<Vec<Rc<Counterexample>>>,
    /// The greatest effort that a proof has needed.
    pub effort: Effort,
}

/// What is known of one goal of one clause.
#[derive(Default)]
struct Record {
    proofs: Vec<Set<Id>>,
    doubts: Map<Set<Id>, Attempt>,
    /// What the latest proof took.
    cost: Option<Attempt>,
}

impl Question<'_> {
    /// The hypotheses and the goal, as the prover takes them.
    fn sequent(
        &self,
        facts: &ProgramFacts,
        pool: &Pool,
        budget: &Budget,
    ) -> Result<(Vec<Term>, Term), Exhausted> {
        let clause = &facts.clauses[self.clause];
        let visits = clause.visits.len() as u64;
        budget.spend(visits * (10 + (visits + self.support.len() as u64) / 4))?;
        let hypotheses = clause.hypotheses(|index| {
            let assumed = pool.among(index, self.support);
            assumed.iter().map(|it| it.term.clone()).collect()
        });
        let sizes = hypotheses.iter().map(|fact| fact.size().min(200));
        budget.spend(10 + sizes.sum::<u64>())?;
        Ok((hypotheses, self.goal.substitute(&clause.obligation.after)))
    }
}

impl<'a> Oracle<'a> {
    pub fn new(
        facts: &'a ProgramFacts<'a>,
        prover: &'a Prover,
        evaluator: &'a Evaluator<'a>,
    ) -> Self {
        Oracle {
            facts,
            prover,
            evaluator,

            records: Map::new(),
            counterexamples: vec![Vec::new(); facts.clauses.len()],
            effort: Effort::Algebra,
        }
    }

    /// Whether the goal has been proved from some of these candidates.
    pub(super) fn has_proved(&self, clause: usize, goal: &Term, chosen: &Set<Id>) -> bool {
        let record = self.records.get(&(clause, goal.clone()));
        record.is_some_and(|record| record.proofs.iter().any(|proof| proof.is_subset(chosen)))
    }

    pub(super) fn cost(&self, clause: usize, goal: &Term) -> Option<Attempt> {
        self.records.get(&(clause, goal.clone()))?.cost
    }

    pub(super) fn ask(
        &mut self,
        question: &Question,
        attempt: Attempt,
        pool: &Pool,
        budget: &Budget,
    ) -> Reply {
        if let Some(known) = self.known_counterexample(question, pool, budget) {
            return Reply::No(known);
        }
        let record = self
            .records
            .entry((question.clause, question.goal.clone()))
            .or_default();
        if record
            .doubts
            .get(question.support)
            .is_some_and(|tried| tried.effort >= attempt.effort && tried.steps >= attempt.steps)
        {
            return Reply::Doubt;
        }
        let Ok((hypotheses, goal)) = question.sequent(self.facts, pool, budget) else {
            return Reply::Doubt;
        };
        let share = budget.share(attempt.steps);
        let granted = share.left();
        match self
            .prover
            .prove(&hypotheses, &goal, attempt.effort, &share)
        {
            Answer::Valid(_) => {
                record.proofs.push(question.support.clone());
                record.cost = Some(Attempt {
                    steps: granted - share.left(),
                    ..attempt
                });
                self.effort = self.effort.max(attempt.effort);
                Reply::Yes
            }
            Answer::Open => {
                record.doubts.insert(
                    question.support.clone(),
                    Attempt {
                        steps: granted,
                        ..attempt
                    },
                );
                Reply::Doubt
            }
            Answer::Invalid(model) => {
                self.remember(question.clause, self.follow(question.clause, model, budget))
            }
        }
    }

    pub(super) fn remember(&mut self, clause: usize, counterexample: Counterexample) -> Reply {
        let found = Rc::new(counterexample);
        self.counterexamples[clause].truncate(MOST_REMEMBERED);
        self.counterexamples[clause].push(found.clone());
        Reply::No(found)
    }

    fn known_counterexample(
        &self,
        question: &Question,
        pool: &Pool,
        budget: &Budget,
    ) -> Option<Rc<Counterexample>> {
        let allows = |(index, state): &(usize, State)| {
            let mut assumed = question
                .support
                .iter()
                .map(|&id| &pool[id])
                .filter(|it| it.loop_index == *index);
            assumed
                .all(|candidate| self.evaluator.holds(&candidate.term, state, budget) == Some(true))
        };
        let is_broken = |state| self.evaluator.holds(question.goal, state, budget) == Some(false);
        let mut known = self.counterexamples[question.clause].iter();
        known
            .find(|known| is_broken(&known.end) && known.heads.iter().all(allows))
            .cloned()
    }

    /// Turns values for the symbols of a path into states. A symbol that the prover never saw is 0.
    fn follow(&self, clause: usize, mut model: State, budget: &Budget) -> Counterexample {
        let clause = &self.facts.clauses[clause];
        let mut value = |term: &Term| {
            for symbol in term.free_variables() {
                model
                    .entry(symbol.clone())
                    .or_insert_with(|| crate::eval::Value::least(symbol.sort()));
            }
            budget.spend(3).ok()?;
            self.evaluator.value(term, &model, budget)
        };
        let is_passed = |visit: &&_| {
            value(&clause.avoidance(visit)).is_none_or(|avoided| avoided.to_number().is_zero())
        };
        let passed: Vec<_> = clause.visits.iter().filter(is_passed).collect();
        let mut state = |names: &mut dyn Iterator<Item = &Name>, values: &Substitution| -> State {
            names
                .filter_map(|name| {
                    Some((name.clone(), value(&Term::var(name).substitute(values))?))
                })
                .collect()
        };
        let heads = passed.into_iter().map(|visit| {
            (
                visit.loop_index,
                state(
                    &mut self.facts.loops[visit.loop_index].variables(),
                    &visit.values,
                ),
            )
        });
        Counterexample {
            heads: heads.collect(),
            end: state(&mut self.facts.names.iter(), &clause.obligation.after),
        }
    }
}
