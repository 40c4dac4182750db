//! What can be read off the program about each loop, before anything is run or proved.

mod clauses;
mod liveness;
mod recurrences;

pub(super) use clauses::{Clause, Recall, Visit};
pub(super) use recurrences::Recurrence;

use super::shapes::{atoms, tidy};
use crate::hoare::Target;
use crate::prelude::*;
use crate::program::{Loop, Program, Statement, StatementKind};
use crate::term::{Name, Op, Term};

const MOST_MOVING: usize = 48;
const MOST_FIXED: usize = 10;
const MOST_GHOSTS: usize = 4;
const MOST_GOALS: usize = 16;
const MOST_CONDITIONS: usize = 16;
/// Larger terms than this give no ideas.
const LARGEST_HINT: u64 = 120;

pub(super) struct ProgramFacts<'p> {
    pub program: &'p Program,
    pub clauses: Vec<Clause>,
    /// Every variable, and every term of the program and its specification.
    pub names: Vec<Name>,
    pub terms: Vec<&'p Term>,
    /// By loop index.
    pub loops: Vec<LoopFacts<'p>>,
}

/// One loop. All terms are over the variables' values at its head.
pub(super) struct LoopFacts<'p> {
    pub each: &'p Loop,
    pub statement: &'p Statement,
    /// The variables that the loop assigns and that matter at its head.
    pub moving: Vec<Name>,
    /// The variables that it leaves alone and that may bear on the others, closest first.
    pub fixed: Vec<Name>,
    /// The moving variables' values on entry, where the fixed ones can express them.
    pub entry: Map<Name, Term>,
    /// Names for the other values on entry, each with its variable. Samples hold them; invariants cannot.
    pub ghosts: Map<Name, Name>,
    pub recurrences: Map<Name, Recurrence>,
    /// The comparisons that the body tests.
    pub conditions: Vec<Term>,
    /// The conditions, each of several tests, under which it takes one of its paths.
    pub branches: Vec<Term>,
    /// The conjuncts of assertions that the loop may have to deliver.
    pub goals: Vec<Term>,
    /// The weakest preconditions of the assertions that can be reached with no loop in between.
    pub demands: Vec<Term>,
}

impl<'p> ProgramFacts<'p> {
    pub fn new(program: &'p Program, written: &[Term]) -> Self {
        let clauses = clauses::clauses(program, written);
        let live = liveness::live_variables(program);
        let neighbours = liveness::neighbours(program);
        let mut assertions = program.postcondition.term.conjuncts();
        let mut loops = Vec::new();
        program.body.visit(&mut |statement| match &statement.kind {
            StatementKind::While(each) => {
                let mut here = LoopFacts::new(each, statement, &live[each.index]);
                here.find_fixed(program, &clauses, &live[each.index], &neighbours);
                loops.push(here);
            }
            StatementKind::Assert(assertion) => assertions.extend(assertion.term.conjuncts()),
            _ => {}
        });
        assertions.extend(written.iter().flat_map(Term::conjuncts));
        for here in &mut loops {
            here.find_entry(&clauses);
            here.recurrences = recurrences::recurrences(here, &clauses);
            here.find_conditions(&clauses);
            here.find_goals(&clauses, &assertions);
        }
        let mut terms = program.terms();
        // What is asked for suggests the likeliest terms.
        terms.swap(0, 1);
        ProgramFacts {
            program,
            clauses,
            names: program.names(),
            terms,
            loops,
        }
    }

    /// What it takes to go once through the program or its clauses.
    pub fn size(&self) -> u64 {
        (self.terms.len() + self.names.len() + self.clauses.len()) as u64
    }
}

impl<'p> LoopFacts<'p> {
    fn new(each: &'p Loop, statement: &'p Statement, live: &Set<Name>) -> Self {
        let mut moving = each.body.assigned();
        moving.retain(|name| live.contains(name));
        moving.arrange_by(|name| !each.guard.mentions(name));
        moving.truncate(MOST_MOVING);
        LoopFacts {
            each,
            statement,
            moving,
            fixed: Vec::new(),
            entry: Map::new(),
            ghosts: Map::new(),
            recurrences: Map::new(),
            conditions: Vec::new(),
            branches: Vec::new(),
            goals: Vec::new(),
            demands: Vec::new(),
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = &Name> {
        self.moving.iter().chain(&self.fixed)
    }

    /// Whether the term mentions a variable that the loop assigns.
    pub fn moves(&self, term: &Term) -> bool {
        term.mentions_any(&self.moving)
    }

    /// Whether the term is over this loop's variables alone.
    pub fn knows(&self, term: &Term) -> bool {
        !term.contains(|part| {
            part.as_var()
                .is_some_and(|name| self.variables().all(|known| known != name))
        })
    }

    /// What must hold at this loop's head for the clause's path to end with the assertion true: the
    /// conditions of the path, and the assertion.
    pub fn weakest(&self, clause: &Clause, assertion: &Term) -> Option<(Vec<Term>, Term)> {
        let visit = clause
            .visits
            .last()
            .filter(|visit| visit.loop_index == self.each.index)?;
        let recall = Recall::new(self.variables(), &visit.values);
        let goal = recall.term(&assertion.substitute(&clause.obligation.after))?;
        let is_premise =
            |fact: &Term| fact.size() <= LARGEST_HINT && !clause.required.contains(fact);
        let premises = clause
            .facts_after(visit)
            .filter_map(|fact| recall.term(fact))
            .filter(is_premise);
        (goal.size() <= LARGEST_HINT)
            .then(|| (premises.map(|fact| tidy(&fact)).collect(), tidy(&goal)))
    }

    pub fn entries<'d>(&self, clauses: &'d [Clause]) -> impl Iterator<Item = &'d Clause> + use<'d> {
        let target = Target::Entry(self.each.index);
        clauses
            .iter()
            .filter(move |clause| clause.obligation.target == target)
    }

    /// The clauses that follow a whole turn of the loop, each with its start.
    pub fn turns<'d>(
        &self,
        clauses: &'d [Clause],
    ) -> impl Iterator<Item = (&'d Clause, &'d Visit)> + use<'d> {
        let index = self.each.index;
        let turns = clauses
            .iter()
            .filter(move |clause| clause.obligation.target == Target::Preservation(index));
        turns.filter_map(move |clause| {
            Some((
                clause,
                clause
                    .visits
                    .iter()
                    .find(|visit| visit.loop_index == index)?,
            ))
        })
    }

    fn find_fixed(
        &mut self,
        program: &Program,
        clauses: &[Clause],
        live: &Set<Name>,
        neighbours: &Map<Name, Set<Name>>,
    ) {
        let Some(clause) = self.entries(clauses).next() else {
            return;
        };
        let symbols = |name: &Name| {
            Term::var(name)
                .substitute(&clause.obligation.after)
                .free_variables()
        };
        // A variable that is never read again still counts if it remembers where a live one came from.
        let mut sources: Set<Name> = live.iter().flat_map(symbols).collect();
        sources.extend(program.precondition.term.free_variables());
        let matters = |name: &Name| {
            live.contains(name) || symbols(name).iter().any(|symbol| sources.contains(symbol))
        };

        let mut reached = self.moving.clone();
        self.statement.visit(&mut |statement| {
            reached.extend(statement.terms().into_iter().flat_map(Term::free_variables));
        });
        reached = distinct(reached);
        let mut seen: Set<Name> = reached.iter().cloned().collect();
        let assigned = self.each.body.assigned();
        let mut next = 0;
        while let Some(name) = reached
            .get(next)
            .cloned()
            .filter(|_| self.fixed.len() < MOST_FIXED)
        {
            next += 1;
            let around = neighbours.get(&name).into_iter().flatten();
            reached.extend(around.filter(|name| seen.insert((*name).clone())).cloned());
            if !assigned.contains(&name) && matters(&name) {
                self.fixed.push(name);
            }
        }
    }

    fn find_entry(&mut self, clauses: &[Clause]) {
        let mut values: Map<&Name, Set<Option<Term>>> = Map::new();
        for Clause { obligation, .. } in self.entries(clauses) {
            let recall =
                Recall::new(&self.fixed, &obligation.after).with_equations(&obligation.hypotheses);
            for name in &self.moving {
                let value = recall.term(&Term::var(name).substitute(&obligation.after));
                values
                    .entry(name)
                    .or_default()
                    .insert(value.map(|value| tidy(&value)));
            }
        }
        let agreed = values.into_iter().filter(|(_, values)| values.len() == 1);
        self.entry = agreed
            .filter_map(|(name, mut values)| Some((name.clone(), values.pop_first()??)))
            .collect();
        let lost = self
            .moving
            .iter()
            .filter(|name| !self.entry.contains_key(name))
            .take(MOST_GHOSTS);
        self.ghosts = lost
            .map(|name| (Name::new(&format!("{name}#entry")), name.clone()))
            .collect();
    }

    fn find_conditions(&mut self, clauses: &[Clause]) {
        let mut tests = Vec::new();
        self.each
            .body
            .visit(&mut |statement| match &statement.kind {
                StatementKind::If { condition, .. } => tests.push(condition.clone()),
                StatementKind::While(inner) => tests.push(inner.guard.clone()),
                _ => {}
            });
        for (clause, visit) in self.turns(clauses) {
            let recall = Recall::new(self.variables(), &visit.values);
            let guard = self.each.guard.conjuncts();
            let known = clause
                .facts_after(visit)
                .filter_map(|fact| recall.term(fact));
            let path: Vec<Term> = known
                .filter(|fact| !guard.contains(fact))
                .map(|fact| tidy(&fact))
                .collect();
            if (2..=4).contains(&path.len()) {
                self.branches.push(Term::conjunction(path.clone()));
            }
            tests.extend(path);
        }
        let mut seen = atoms(&self.each.guard);
        for test in tests
            .iter()
            .filter(|test| test.size() <= LARGEST_HINT)
            .flat_map(atoms)
        {
            let is_new = !seen.contains(&test) && !seen.contains(&test.negated());
            if is_new && self.knows(&test) && self.conditions.len() < MOST_CONDITIONS {
                seen.push(test.clone());
                self.conditions.push(test);
            }
        }
    }

    fn find_goals(&mut self, clauses: &[Clause], assertions: &[Term]) {
        let mut goals = Vec::new();
        for clause in clauses {
            for conjunct in &clause.required {
                if let Some((premises, goal)) = self.weakest(clause, conjunct) {
                    self.demands.push(Term::binary(
                        Op::Implies,
                        Term::conjunction(premises),
                        goal.clone(),
                    ));
                    goals.extend(
                        (clause.obligation.target != Target::Preservation(self.each.index))
                            .then_some(goal),
                    );
                }
            }
        }
        let is_near = |goal: &&Term| {
            goal.size() <= LARGEST_HINT
                && goal
                    .free_variables()
                    .iter()
                    .any(|name| self.variables().any(|it| it == name))
        };
        goals.extend(assertions.iter().filter(is_near).cloned());
        goals.arrange_by(|goal| !self.moves(goal));
        self.goals = distinct(goals);
        self.goals.truncate(MOST_GOALS);
        self.demands.truncate(MOST_GOALS);
    }
}
