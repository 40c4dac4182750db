//! Reads each loop: its start values, and its turns.

use super::Deriving;
use super::course::Course;
use super::turns::Turn;
use crate::hoare::{Backward, Exits, Passage, carried};
use crate::methods::background::nameable;
use crate::methods::shapes::tidy;
use crate::methods::{Attempt, Failure};
use crate::prelude::*;
use crate::program::{Loop, Role, Statement};
use crate::report::text;
use crate::term::{Name, Substitution, Term};

const MOST_LOOPS: usize = 12;
const MOST_TURNS: usize = 12;
const MOST_VARIABLES: usize = 16;
const LARGEST_VALUE: u64 = 200;

impl<'a> Deriving<'a> {
    /// Inner loops come first, since a turn passes them by their summaries.
    pub(super) fn read_loops(&mut self) -> Attempt<()> {
        if self.program.loops().len() > MOST_LOOPS {
            let reason = format!("Deriving takes at most {MOST_LOOPS} loops.");
            return Err(Failure::new(text![reason], None));
        }
        let mut loops = self.program.loops().into_iter();
        if let Some(each) = loops.find(|each| carried(each).len() > MOST_VARIABLES) {
            return Err(too_large(each));
        }
        let entries = self.entries(&self.program.written());
        let mut taken = Vec::from_iter(self.program.names());
        for (each, entry) in self.program.loops().into_iter().zip(&entries) {
            let mut course = Course {
                program: self.program,
                each,
                numbers: self.program.numbers,
                nameable: nameable(self.program, each),
                moving: carried(each),
                turns: Vec::new(),
                obscure: Vec::new(),
                guards: each.guard.conjuncts(),
                start: Substitution::new(),
                ghosts: Vec::new(),
                forwards: None,
                backwards: None,
                facts: Vec::new(),
            };
            for name in course.moving.clone() {
                let ghost = fresh(&name.respelt(&format!("{name}0")), &mut taken);
                course.ghosts.push((ghost.clone(), name.clone()));
                let value = course.restate(&Term::var(&ghost), entry);
                (course.start).insert(name, value.map_or(Term::var(&ghost), |it| tidy(&it)));
            }
            self.loops.push(course);
        }
        for index in (0..self.loops.len()).rev() {
            self.read_turns(index, &mut taken)?;
            if self
                .loops
                .iter()
                .any(|outer| outer.encloses(&self.loops[index]))
            {
                self.solve_forwards(index);
            }
        }
        Ok(())
    }

    fn read_turns(&mut self, index: usize, taken: &mut Vec<Name>) -> Attempt<()> {
        let course = &self.loops[index];
        let each = course.each;
        let unchanged = |name: &Name| (name.clone(), Term::var(name));
        let end = Turn {
            tests: Vec::new(),
            assumed: Vec::new(),
            after: course.moving.iter().map(unchanged).collect(),
        };
        let mut walk = Walk {
            loops: &self.loops,
            taken,
            obscure: Vec::new(),
        };
        let turns = walk.statement(&each.body, vec![end], &[]);
        let (turns, obscure) = (turns.map_err(|()| too_large(each))?, walk.obscure);
        let course = &mut self.loops[index];
        if let Some(first) = turns.first() {
            let is_shared = |test: &&Term| turns.iter().all(|turn| turn.tests.contains(test));
            let shared = first.tests.iter().filter(is_shared);
            course.guards.extend(shared.flat_map(Term::conjuncts));
        }
        (course.turns, course.obscure) = (turns, obscure);
        Ok(())
    }
}

fn too_large(each: &Loop) -> Box<Failure> {
    let reason = text!["This loop has too many paths or variables to derive its invariant."];
    Failure::new(reason, Some(each.head))
}

fn fresh(wanted: &Name, taken: &mut Vec<Name>) -> Name {
    let name = wanted.variant(|name| taken.iter().any(|other| other.as_str() == name.as_str()));
    taken.push(name.clone());
    name
}

struct Walk<'w, 'a> {
    loops: &'w [Course<'a>],
    taken: &'w mut Vec<Name>,
    obscure: Vec<Name>,
}

impl Walk<'_, '_> {
    fn symbols(&mut self, names: &[Name]) -> Substitution {
        let symbol = |name: &Name| (name.clone(), Term::var(&fresh(name, self.taken)));
        names.iter().map(symbol).collect()
    }
}

impl Backward for Walk<'_, '_> {
    type Condition = Vec<Turn>;
    type Error = ();

    fn pass(&mut self, _: &Statement, passage: Passage<Vec<Turn>>) -> Result<Vec<Turn>, ()> {
        let (mut turns, theta) = match passage {
            Passage::Assignment(name, value, below) => {
                (below, Substitution::from([(name.clone(), value.clone())]))
            }
            Passage::Choice(name, below) => (below, self.symbols(core::slice::from_ref(name))),
            Passage::Block(locals, inside) => (inside, self.symbols(locals)),
            Passage::Assertion(claim, mut below) | Passage::Assumption(claim, mut below) => {
                if matches!(claim.role, Role::Written | Role::Promised) {
                    (below.iter_mut()).for_each(|turn| turn.assumed.extend(claim.term.conjuncts()));
                }
                return Ok(below);
            }
            Passage::Conditional(test, [mut then, mut otherwise]) => {
                (then.iter_mut()).for_each(|turn| turn.tests.insert(0, test.clone()));
                (otherwise.iter_mut()).for_each(|turn| turn.tests.insert(0, test.negated()));
                then.append(&mut otherwise);
                return (then.len() <= MOST_TURNS).then_some(then).ok_or(());
            }
            Passage::Jump(_, there) => return Ok(there.unwrap_or_default()),
        };
        turns.iter_mut().for_each(|turn| turn.assign(&theta));
        let mut terms = (turns.iter()).flat_map(|turn| turn.after.values().chain(&turn.tests));
        let fits = terms.all(|term| term.size() <= LARGEST_VALUE);
        drop(terms);
        fits.then_some(turns).ok_or(())
    }

    /// The inner loop leaves a symbol in each variable, of which its summary may give the value.
    fn while_loop(
        &mut self,
        _: &Statement,
        inner: &Loop,
        mut turns: Vec<Turn>,
        _: &Exits<Vec<Turn>>,
    ) -> Result<Vec<Turn>, ()> {
        let course = &self.loops[inner.index];
        let results = self.symbols(&inner.body.assigned());
        let mut theta = results.clone();
        theta.extend((course.ghosts.iter()).map(|(ghost, name)| (ghost.clone(), Term::var(name))));
        let summary = course.summary();
        for turn in &mut turns {
            turn.assign(&results);
            let summary = summary.iter().map(|fact| fact.substitute(&theta));
            turn.assumed.splice(..0, summary);
            let mut symbols = Vec::from_iter(results.values().flat_map(Term::free_variables));
            // A counter is settled by its limit before anything is settled by the counter.
            symbols
                .arrange_by(|symbol| !turn.assumed.first().is_some_and(|it| it.mentions(symbol)));
            symbols.retain(|symbol| !turn.settle(symbol, course.numbers));
            self.obscure.extend(symbols);
        }
        Ok(turns)
    }
}
