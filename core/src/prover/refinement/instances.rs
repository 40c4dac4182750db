//! Quantifiers: what fails for some number gets a name, and what holds for all gets instances.

use super::Refinement;
use super::matching::{self, Context};
use super::ranges::{self, Reach, Scene, Uses};
use super::view::View;
use crate::arithmetic::Literal;
use crate::budget::Exhausted;
use crate::prelude::*;
use crate::prover::Effort;
use crate::prover::limits::STEPS_PER_WITNESS;
use crate::prover::query::Query;
use crate::term::{Head, Name, Substitution, Term};

/// The most instances and witnesses for one query.
const MOST_INSTANCES: usize = 200;
const MOST_INSTANCES_OVER_ARRAYS: usize = 600;

#[derive(Default)]
pub(super) struct Instances {
    /// By the literal that says "for all".
    universals: Map<Literal, Universal>,
    witnessed: Set<Literal>,
    count: usize,
}

/// `ALL variables. body`, or `~EX variables. body`.
struct Universal {
    quantifier: Term,
    /// Each as it was written, and as it is called in the body.
    variables: Vec<(Name, Name)>,
    body: Term,
    rounds: u32,
    tried: Vec<Substitution>,
    /// For each variable, if the body is about arrays.
    uses: Vec<Uses>,
}

impl Refinement<'_> {
    /// Treats the quantifiers among the literals, unless they have had this many rounds.
    pub(super) fn instantiate(
        &mut self,
        literals: &[Literal],
        rounds: u32,
    ) -> Result<bool, Exhausted> {
        let mut is_news = false;
        for wanted in [false, true] {
            for &literal in literals
                .iter()
                .filter(|found| found.is_positive() == wanted)
            {
                let for_all = literal.signed(wanted);
                let Some((quantifier, _)) = self.encoding.quantifiers.get(&for_all).cloned() else {
                    continue;
                };
                if quantifier.has_arrays() {
                    continue;
                }
                if self.instances.count >= MOST_INSTANCES {
                    break;
                }
                is_news |= if wanted {
                    self.add_instances(for_all, &quantifier, rounds)?
                } else {
                    self.add_witness(for_all, &quantifier, 0)?
                };
            }
            if is_news {
                break;
            }
        }
        Ok(is_news)
    }

    /// If the goal says that something exists and one of the instances proves it alone, says which.
    pub(super) fn report_witnesses(&mut self, query: &Query) {
        let is_goal = |found: &&Universal| found.quantifier == *query.goal;
        let Some(universal) = self.instances.universals.values().find(is_goal) else {
            return;
        };
        let proves = |values: &&Substitution| {
            let mut query = query.clone();
            query
                .facts
                .retain(|(term, _)| *term != universal.quantifier);
            query.facts.push((universal.body.substitute(values), false));
            query.names = self.names.clone();
            let share = self.encoding.budget.share(STEPS_PER_WITNESS);
            let answer = super::decide(self.encoding.prover, &query, Effort::Algebra, &share);
            answer.is_ok_and(|answer| answer.is_valid())
        };
        if let Some(values) = universal.tried.iter().find(proves) {
            let choices: Vec<String> = (universal.variables.iter())
                .filter_map(|(written, name)| Some(format!("{} for {written}", values.get(name)?)))
                .collect();
            self.note(&format!("taking {}", choices.join(", ")));
        }
    }

    /// ~(ALL x. A) => ~A{x := w}, for a new variable w.
    fn add_witness(
        &mut self,
        for_all: Literal,
        quantifier: &Term,
        generation: u32,
    ) -> Result<bool, Exhausted> {
        if !self.instances.witnessed.insert(for_all) {
            return Ok(false);
        }
        let (_, body) = self.open(quantifier, true)?;
        self.encoding.generation = generation;
        let instance = self.instance(quantifier, &body)?;
        let law = self.encoding.circuit.implies(!for_all, !instance);
        Ok(self.encoding.circuit.require(law))
    }

    /// (ALL x. A) => A{x := t}
    fn add_instances(
        &mut self,
        for_all: Literal,
        quantifier: &Term,
        rounds: u32,
    ) -> Result<bool, Exhausted> {
        let mut universal = self.take_universal(for_all, quantifier)?;
        let mut is_news = false;
        if universal.rounds < rounds {
            universal.rounds += 1;
            let variables: Vec<Name> = universal
                .variables
                .iter()
                .map(|pair| pair.1.clone())
                .collect();
            let context = Context {
                applications: &self.encoding.applications,
                witnesses: &self.names.witnesses,
                others: self
                    .encoding
                    .variables()
                    .map(|(name, _)| name.clone())
                    .collect(),
                round: universal.rounds,
                is_goal: matches!(quantifier.head(), Head::Exists(_)),
                budget: self.encoding.budget,
            };
            let found =
                matching::instances(&variables, &universal.body, &universal.tried, &context)?;
            for values in found {
                let generation = universal.rounds;
                is_news |= self.add_instance(for_all, &mut universal, values, generation)?;
            }
        }
        self.instances.universals.insert(for_all, universal);
        Ok(is_news)
    }

    /// Treats the quantifiers over arrays among the literals.
    pub(super) fn instantiate_ranges(
        &mut self,
        literals: &[Literal],
        reach: Reach,
        view: &View,
    ) -> Result<bool, Exhausted> {
        let mut is_news = false;
        for &literal in literals {
            let for_all = literal.signed(literal.is_positive());
            let found = self.encoding.quantifiers.get(&for_all);
            let Some((quantifier, generation)) = found.filter(|it| it.0.has_arrays()).cloned()
            else {
                continue;
            };
            if self.instances.count >= MOST_INSTANCES_OVER_ARRAYS {
                break;
            }
            if !literal.is_positive() {
                is_news |= self.add_witness(for_all, &quantifier, generation)?;
                continue;
            }
            let mut universal = self.take_universal(for_all, &quantifier)?;
            let variables = Vec::from_iter(universal.variables.iter().map(|pair| pair.1.clone()));
            if universal.uses.is_empty() {
                universal.uses = ranges::uses(&self.encoding, &variables, &universal.body)?;
            }
            let scene = Scene {
                encoding: &self.encoding,
                view,
                witnesses: &self.names.witnesses,
            };
            let found = ranges::instances(
                (&variables, &universal.uses),
                (&universal.body, matches!(quantifier.head(), Head::All(_))),
                &universal.tried,
                reach,
                &scene,
            )?;
            for (generation, values) in found {
                is_news |= self.add_instance(for_all, &mut universal, values, generation)?;
            }
            self.instances.universals.insert(for_all, universal);
        }
        if is_news {
            self.note("instances at the entries that are read");
        }
        Ok(is_news)
    }

    fn take_universal(
        &mut self,
        for_all: Literal,
        quantifier: &Term,
    ) -> Result<Universal, Exhausted> {
        if let Some(universal) = self.instances.universals.remove(&for_all) {
            return Ok(universal);
        }
        let (variables, body) = self.open(quantifier, false)?;
        Ok(Universal {
            quantifier: quantifier.clone(),
            variables,
            body,
            rounds: 0,
            tried: Vec::new(),
            uses: Vec::new(),
        })
    }

    fn add_instance(
        &mut self,
        for_all: Literal,
        universal: &mut Universal,
        values: Substitution,
        generation: u32,
    ) -> Result<bool, Exhausted> {
        self.encoding.charge_for_copy(&universal.body)?;
        self.encoding.generation = generation;
        let values = self.encoding.prover.well_sorted(values);
        let instance = self.instance(&universal.quantifier, &universal.body.substitute(&values))?;
        let law = self.encoding.circuit.implies(for_all, instance);
        universal.tried.push(values);
        Ok(self.encoding.circuit.require(law))
    }

    /// What "for all" says of one instance of the quantifier's body.
    fn instance(&mut self, quantifier: &Term, body: &Term) -> Result<Literal, Exhausted> {
        self.instances.count += 1;
        let literal = self.encoding.formula(body)?;
        Ok(literal.signed(matches!(quantifier.head(), Head::All(_))))
    }

    /// Opens a run of quantifiers of one kind with new variables.
    fn open(
        &mut self,
        quantifier: &Term,
        as_witnesses: bool,
    ) -> Result<(Vec<(Name, Name)>, Term), Exhausted> {
        let (mut variables, mut body) = (Vec::new(), quantifier.clone());
        while body.head() == quantifier.head()
            && let Some(written) = body.head().binder(0).cloned()
        {
            self.encoding.charge_for_copy(&body)?;
            let name = self.names.fresh(&written);
            self.names
                .witnesses
                .extend(as_witnesses.then(|| name.clone()));
            body = body.args()[0].open(&Term::var(&name));
            variables.push((written, name));
        }
        Ok((variables, body))
    }
}
