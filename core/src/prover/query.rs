//! A question in the form that the prover works on: facts that cannot all be true if it is valid.

use crate::budget::{Budget, Exhausted};
use crate::eval::{self, State};
use crate::prelude::*;
use crate::term::{Definitions, Head, Name, Op, Sort, Term};

/// The hypotheses and the negated goal, in an order that does not depend on how they were given.
#[derive(Clone)]
pub(super) struct Query<'a> {
    pub hypotheses: &'a [Term],
    pub goal: &'a Term,
    /// Terms with the truth values they must have.
    pub facts: Vec<(Term, bool)>,
    /// Equations `name = term` that were taken out of the facts. A term mentions no later name.
    pub bindings: Vec<(Name, Term)>,
    pub names: Names<'a>,
}

/// A source of variables that the query does not use.
#[derive(Clone)]
pub(super) struct Names<'a> {
    hypotheses: &'a [Term],
    goal: &'a Term,
    taken: Option<Set<Name>>,
    /// The variables that stand for a value that is known to exist.
    pub witnesses: Vec<Name>,
}

impl<'a> Query<'a> {
    pub fn new(hypotheses: &'a [Term], goal: &'a Term, budget: &Budget) -> Result<Self, Exhausted> {
        let mut query = Query {
            hypotheses,
            goal,
            facts: Vec::new(),
            bindings: Vec::new(),
            names: Names {
                hypotheses,
                goal,
                taken: None,
                witnesses: Vec::new(),
            },
        };
        query.gather_facts(budget)?;
        query.extract_bindings(budget)?;
        Ok(query)
    }

    /// Whether it speaks of arrays or folds.
    pub fn has_arrays(&self) -> bool {
        let facts = self.facts.iter().map(|(term, _)| term);
        let mut terms = facts.chain(self.bindings.iter().map(|(_, term)| term));
        terms.any(Term::has_arrays)
    }

    /// Completes a state with the bound variables, if all the facts then evaluate as they must.
    pub fn confirm(
        &self,
        mut state: State,
        definitions: &Definitions,
        budget: &Budget,
    ) -> Option<State> {
        for (name, term) in &self.bindings {
            fill(&mut state, term);
            let value = eval::value(term, &state, definitions, budget).ok()?;
            state.insert(name.clone(), value);
        }
        for (term, expected) in &self.facts {
            fill(&mut state, term);
            if eval::truth(term, &state, definitions, budget) != Ok(*expected) {
                return None;
            }
        }
        Some(state)
    }

    /// Splits conjunctions, and names the values that are said to exist.
    fn gather_facts(&mut self, budget: &Budget) -> Result<(), Exhausted> {
        let assumed = self.hypotheses.iter().map(|term| (term.clone(), true));
        let mut pending: Set<_> = assumed.chain([(self.goal.clone(), false)]).collect();
        // Parts are smaller than wholes, so taking the largest first meets a shared part only once.
        while let Some((term, holds)) = pending.pop_last() {
            budget.spend(3)?;
            match (term.view(), holds) {
                _ if pending.contains(&(term.clone(), !holds)) => {
                    self.facts.push((Term::truth(false), true))
                }
                ((Head::Not, [operand]), _) => pending.extend([(operand.clone(), !holds)]),
                ((Head::Op(Op::And), parts), true) | ((Head::Op(Op::Or), parts), false) => {
                    pending.extend(parts.iter().map(|part| (part.clone(), holds)));
                }
                ((Head::Op(Op::Implies), [premise, conclusion]), false) => {
                    pending.extend([(premise.clone(), true), (conclusion.clone(), false)]);
                }
                ((Head::Exists(_), _), true) | ((Head::All(_), _), false) => {
                    let mut body = term.clone();
                    while body.head() == term.head()
                        && let Some(hint) = body.head().binder(0)
                    {
                        budget.spend(body.size().min(10_000))?;
                        body = body.args()[0].open(&self.names.witness(hint));
                    }
                    pending.insert((body, holds));
                }
                ((Head::Op(Op::Ne), _), _) => self.facts.push((term.negated(), !holds)),
                _ => self.facts.push((term, holds)),
            }
        }
        self.facts.reverse();
        Ok(())
    }

    /// Takes at most one equation for each variable, and none that would close a cycle.
    fn extract_bindings(&mut self, budget: &Budget) -> Result<(), Exhausted> {
        let mut candidates: Map<&Name, (usize, &Term)> = Map::new();
        for (place, (term, holds)) in self.facts.iter().enumerate() {
            if let (Some((Op::Eq, left, right)), true) = (term.as_binary(), holds) {
                let sides = [(left, right), (right, left)].into_iter();
                let mut options = sides.filter_map(|(side, value)| Some((side.as_var()?, value)));
                // That a natural equals an integer also says that the integer is not negative.
                let fits = |name: &Name, value: &Term| {
                    name.sort() != Sort::Nat
                        || value.sort() == Sort::Nat
                        || value.is_over_naturals()
                };
                if let Some((name, value)) = options
                    .find(|(name, value)| !candidates.contains_key(name) && fits(name, value))
                {
                    candidates.insert(name, (place, value));
                }
            }
        }
        let mut used = Set::new();
        // A depth-first walk. The path holds each open variable with those it has yet to visit.
        let mut path: Vec<(Name, usize, &Term, Vec<Name>)> = Vec::new();
        let mut open = Set::new();
        let mut roots: Vec<Name> = candidates.keys().map(|name| (*name).clone()).collect();
        loop {
            let unvisited = path.last_mut().map_or(&mut roots, |step| &mut step.3);
            if let Some(name) = unvisited.pop() {
                let Some((place, value)) = candidates.remove(&name) else {
                    continue;
                };
                let parts = value.free_variables();
                budget.spend(4 + 2 * parts.len() as u64)?;
                if !parts
                    .iter()
                    .any(|part| *part == name || open.contains(part))
                {
                    open.insert(name.clone());
                    path.push((name, place, value, parts));
                }
            } else if let Some((name, place, value, _)) = path.pop() {
                open.remove(&name);
                used.insert(place);
                self.bindings.push((name, value.clone()));
            } else {
                break;
            }
        }
        let mut places = 0..;
        (self.facts).retain(|_| places.next().is_some_and(|place| !used.contains(&place)));
        Ok(())
    }
}

impl Names<'_> {
    pub fn fresh(&mut self, hint: &Name) -> Name {
        let taken = self.taken.get_or_insert_with(|| {
            let terms = self.hypotheses.iter().chain([self.goal]);
            terms.flat_map(Term::free_variables).collect()
        });
        let name = hint.variant(|name| taken.contains(name));
        taken.insert(name.clone());
        name
    }

    pub fn witness(&mut self, hint: &Name) -> Term {
        let name = self.fresh(hint);
        self.witnesses.push(name.clone());
        Term::var(&name)
    }
}

/// The operands of a chain of `op`. A huge term, which may be shared many times over, is split
/// only once.
pub(super) fn operands(term: &Term, op: Op) -> Vec<Term> {
    match term.as_binary() {
        Some((found, ..)) if found == op && term.size() > 100_000 => term.args().to_vec(),
        _ => term.operands(op),
    }
}

/// Gives 0 to the term's variables that have no value yet.
fn fill(state: &mut State, term: &Term) {
    term.visit(|part| {
        if let Some(name) = part.as_var().filter(|name| !state.contains_key(*name)) {
            state.insert(name.clone(), eval::Value::least(name.sort()));
        }
    });
}
