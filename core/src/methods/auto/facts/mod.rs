//! What can be read off the program about each loop, before anything is run or proved.

mod clauses;
mod dialect;
mod liveness;
mod paths;
mod recurrences;

pub(super) use clauses::{Clause, Recall, Visit};
pub(super) use dialect::Dialect;
pub(super) use recurrences::Recurrence;

use super::shapes::{atoms, tidy};
use crate::hoare::Target;
use crate::prelude::*;
use crate::program::{Loop, Program, Statement, StatementKind};
use crate::term::{Head, Integer, Name, Sort, Term};

const MOST_MOVING: usize = 48;
const MOST_FIXED: usize = 10;

/// Larger terms than this give no ideas.
const LARGEST_HINT: u64 = 120;

pub(super) struct ProgramFacts<'p> {
    pub program: &'p Program,
    pub clauses: Vec<Clause>,
    /// Every variable, and every term of the program and its specification.
    pub names: Vec<Name>,
    pub terms: Vec<&'p Term>,
    /// The numerals in those terms, without their signs.
    pub numerals: Set<Integer>,
    pub dialect: Dialect,
    /// By loop index.
    pub loops: Vec<LoopFacts<'p>>,
}

/// One loop. All terms are over the variables' values at its head.
pub(super) struct LoopFacts<'p> {
    pub each: &'p Loop,
    pub statement: &'p Statement,
    pub inner_loops: usize,
    /// What holds whenever a whole turn is taken: the loop's own guard, and the tests that keep a
    /// turn from jumping out.
    pub guard: Term,
    /// The variables, of any sort, that the loop assigns and that matter at its head.
    pub moving: Vec<Name>,
    /// The variables that it leaves alone and that may bear on the others, closest first.
    pub fixed: Vec<Name>,
    /// The moving variables' values on entry, where the fixed ones can express them.
    pub entry: Map<Name, Term>,
    /// Names for the other values on entry, each with its variable. Samples hold them; invariants cannot.
    pub ghosts: Map<Name, Name>,
    /// What is assumed or tested on the way to the loop, as far as it speaks of its variables.
    pub assumed: Vec<Term>,
    pub recurrences: Map<Name, Recurrence>,
    /// The comparisons that the body tests.
    pub conditions: Vec<Term>,
    /// The conditions, each of several tests, under which it takes one of its paths.
    pub branches: Vec<Term>,
    /// The conjuncts of assertions that the loop may have to deliver.
    pub goals: Vec<Term>,
    /// The weakest preconditions of the assertions that can be reached with no loop in between.
    pub demands: Vec<Term>,
    /// The tests, other than the guard, under which those assertions are made.
    pub premises: Vec<Term>,
    has_lengths: bool,
}

impl<'p> ProgramFacts<'p> {
    pub fn new(program: &'p Program, written: &[Term]) -> Self {
        let clauses = clauses::clauses(program, written);
        let live = liveness::live_variables(program);
        let neighbours = liveness::neighbours(program);
        let dialect = Dialect::of(program);
        let mut assertions = program.postcondition.term.conjuncts();
        let mut loops = Vec::new();
        program.body.visit(&mut |statement| match &statement.kind {
            StatementKind::While(each) => {
                let mut here = LoopFacts::new(each, statement, &live[each.index], dialect);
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
            here.find_guard(&clauses);
            here.find_conditions(&clauses);
            here.find_goals(&clauses, &assertions);
        }
        let mut terms = program.terms();
        // What is asked for suggests the likeliest terms.
        terms.swap(0, 1);
        let mut numerals = Set::new();
        for term in &terms {
            term.visit(|part| numerals.extend(part.as_num().cloned().map(Integer::from)));
        }
        ProgramFacts {
            program,
            clauses,
            names: program.names(),
            terms,
            numerals,
            dialect,
            loops,
        }
    }

    /// A name for a bound number that no variable has.
    pub fn fresh(&self, text: &str) -> Name {
        let is_taken = |name: &Name| self.names.iter().any(|it| it.as_str() == name.as_str());
        let numbered = (1..).map(|count| format!("{text}{count}"));
        let mut names = [text.into()].into_iter().chain(numbered);
        let name = |text: String| Name::of(&text, self.dialect.numbers.sort());
        names
            .find_map(|text| Some(name(text)).filter(|name| !is_taken(name)))
            .expect("there is no end of names")
    }

    /// What it takes to go once through the program or its clauses.
    pub fn size(&self) -> u64 {
        (self.terms.len() + self.names.len() + self.clauses.len()) as u64
    }
}

impl<'p> LoopFacts<'p> {
    fn new(each: &'p Loop, statement: &'p Statement, live: &Set<Name>, dialect: Dialect) -> Self {
        let mut moving = crate::hoare::carried(each);
        moving.retain(|name| live.contains(name) && is_visible(each, name));
        moving.arrange_by(|name| !each.guard.mentions(name));
        moving.truncate(MOST_MOVING);
        LoopFacts {
            each,
            statement,
            inner_loops: each.body.loops().len(),
            guard: each.guard.clone(),
            assumed: Vec::new(),
            premises: Vec::new(),
            has_lengths: dialect.has_lengths,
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

    /// Those of these variables that have a [measure](super::shapes::measure).
    pub fn measured<'n>(&self, names: &'n [Name]) -> Vec<&'n Name> {
        let is_measured = |name: &&Name| match name.sort() {
            Sort::Nat | Sort::Int => true,
            Sort::Array(_) => self.has_lengths,
            Sort::Bool | Sort::Function => false,
        };
        names.iter().filter(is_measured).collect()
    }

    /// The variables that hold truth values.
    pub fn flags(&self) -> Vec<Term> {
        let flags = self.variables().filter(|name| name.sort() == Sort::Bool);
        flags.map(Term::var).collect()
    }

    /// The free choices in its guard, for which the reader has made hidden variables.
    pub fn coins(&self) -> Vec<Name> {
        let mut names = self.each.guard.free_variables();
        names.retain(|name| {
            let is_choice =
                |kind: &StatementKind| matches!(kind, StatementKind::Choose(it) if it == name);
            !is_visible(self.each, name) && self.each.body.contains(is_choice)
        });
        names
    }

    /// The comparisons that decide which way a turn goes, and whether there is one.
    pub fn tests(&self) -> Vec<Term> {
        let mut tests = atoms(&self.guard);
        tests.retain(|test| self.knows(test));
        tests.extend(self.conditions.iter().cloned());
        tests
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
        let value = |name: &Name| Term::var(name).substitute(&clause.obligation.after);
        let symbols = |name: &Name| value(name).free_variables();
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
        let assigned = crate::hoare::carried(self.each);
        let mut next = 0;
        while let Some(name) = reached
            .get(next)
            .cloned()
            .filter(|_| self.fixed.len() < MOST_FIXED)
        {
            next += 1;
            let around = neighbours.get(&name).into_iter().flatten();
            reached.extend(around.filter(|name| seen.insert((*name).clone())).cloned());
            // While a variable keeps its start value, `old` adds nothing.
            let is_double = name.as_old().is_some_and(|present| {
                !assigned.contains(&present)
                    && is_visible(self.each, &present)
                    && value(&present) == value(&name)
            });
            if !assigned.contains(&name)
                && matters(&name)
                && is_visible(self.each, &name)
                && !is_double
            {
                self.fixed.push(name);
            }
        }
    }
}

fn is_visible(each: &Loop, name: &Name) -> bool {
    (each.visible.as_ref()).is_none_or(|visible| visible.contains(name))
}

/// Whether the program looks at entries, and not just at lengths.
pub(crate) fn has_entries(program: &Program) -> bool {
    let takes_array = |part: &Term| {
        *part.head() != Head::Length && part.args().iter().any(|it| it.sort().is_array())
    };
    (program.terms().iter()).any(|term| term.has_arrays() && term.contains(takes_array))
}
