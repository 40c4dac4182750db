//! A program as constrained Horn clauses, which have a solution exactly when the program is correct.
//!
//! Each loop head is a predicate over the variables in scope. The stretches between loop heads are
//! single clauses wherever possible, and a recursive function is a predicate over its arguments and
//! result.

use super::clause::{Atom, Clause, Relations, has_binder};
use super::first_order::FirstOrder;
use super::{STEPS_TO_EXPORT, Script, TOO_MUCH_WORK, text};
use crate::budget::Budget;
use crate::hoare::{self, Flow, Forward, Symbolic, Symbols};
use crate::prelude::*;
use crate::program::{Assertion, Loop, Program, Role, StatementKind};
use crate::term::{Head, Name, Op, Term};

/// Each assertion repeats the facts before it. After this many have, a predicate takes their place.
const MOST_REPEATS: u32 = 16;

/// Written invariants are left out: finding them is the solver's task.
pub(crate) fn horn(program: &Program) -> Result<String, String> {
    let budget = Budget::new(STEPS_TO_EXPORT);
    let mut system = System {
        first_order: FirstOrder::new(&program.definitions, &budget),
        budget: &budget,
        symbols: Symbols::default(),
        variables: program.variables(),
        locals: program.body.locals(),
        predicates: Vec::new(),
        clauses: Vec::new(),
        repeats: Map::new(),
    };
    let mut state = Symbolic::default();
    state.assume(&program.precondition.term);
    let start = Path { state, mark: None };
    for mut path in system.statement(&program.body, vec![start], 1)?.onward {
        system.assertion(&program.postcondition, &mut path)?;
    }
    system.write(program.body.contains(is_approximate))
}

/// A path is marked with the predicate at which it starts, by its place among them all.
type Path = hoare::Path<Option<usize>>;

struct System<'a> {
    first_order: FirstOrder<'a>,
    budget: &'a Budget<'a>,
    symbols: Symbols,
    /// Those that are always in scope.
    variables: Vec<Name>,
    locals: Set<Name>,
    /// Each applied to the variables that it is about.
    predicates: Vec<Atom>,
    clauses: Vec<Clause>,
    /// How many assertions the paths with each mark have met.
    repeats: Map<Option<usize>, u32>,
}

impl Forward for System<'_> {
    type Mark = Option<usize>;
    type Error = String;

    fn symbols(&mut self) -> &mut Symbols {
        &mut self.symbols
    }

    fn joined(_: &Option<usize>, first: Option<usize>, _: Option<usize>) -> Option<usize> {
        first
    }

    /// A linear clause starts from one predicate, so paths from two of them meet in a third.
    fn meet(&mut self, first: &Path, second: &Path) -> Result<Option<Path>, String> {
        if first.mark == second.mark {
            return Ok(None);
        }
        let onward = self.cut("join", first)?;
        self.reach(onward.mark, second)?;
        Ok(Some(onward))
    }

    fn charge(&mut self, path: &Path) -> Result<(), String> {
        let Symbolic { facts, values } = &path.state;
        let steps = (facts.len() + values.len()) as u64 / 8;
        self.budget.spend(steps).map_err(|_| TOO_MUCH_WORK.into())
    }

    fn assertion(&mut self, assertion: &Assertion, path: &mut Path) -> Result<(), String> {
        let repeats = self.repeats.entry(path.mark).or_default();
        *repeats += 1;
        if *repeats > MOST_REPEATS {
            *path = self.cut("point", path)?;
        }
        let mut failure = path.clone();
        failure.state.assume(&assertion.term.negated());
        self.reach(None, &failure)
    }

    fn while_loop(&mut self, each: &Loop, path: Path) -> Result<Flow<Option<usize>>, String> {
        let mut head = self.cut("loop", &path)?;
        let mut inside = head.clone();
        inside.state.assume(&each.guard);
        let Flow { onward, leaving } = self.statement(&each.body, vec![inside], 1)?;
        onward
            .iter()
            .try_for_each(|end| self.reach(head.mark, end))?;
        head.state.assume(&each.guard.negated());
        Ok(Flow {
            onward: vec![head],
            leaving,
        })
    }
}

impl System<'_> {
    /// Ends the path at a new predicate, and gives the path that starts there.
    fn cut(&mut self, kind: &str, path: &Path) -> Result<Path, String> {
        // A local has a value just while it is in scope.
        let mut state = Symbolic::default();
        for local in path
            .state
            .values
            .keys()
            .filter(|name| self.locals.contains(name))
        {
            state.values.insert(local.clone(), Term::var(local));
        }
        let arguments = self.variables.iter().chain(state.values.keys());
        let mark = Some(self.predicates.len());
        self.predicates.push(Atom {
            predicate: format!("{kind}.{}", self.predicates.len() + 1),
            arguments: arguments.cloned().collect(),
        });
        self.reach(mark, path)?;
        Ok(Path { state, mark })
    }

    /// Adds the clause that the path leads to this predicate, or else that it cannot be taken.
    fn reach(&mut self, target: Option<usize>, path: &Path) -> Result<(), String> {
        let atom = |place: usize| self.predicates[place].clone();
        let mut clause = Clause {
            atoms: Vec::from_iter(path.mark.map(atom)),
            constraints: Vec::new(),
            head: target.map(atom),
        };
        let mut facts = path.state.facts.clone();
        // The format wants distinct variables in a head, not terms.
        for argument in clause.head.iter_mut().flat_map(|head| &mut head.arguments) {
            let value = path.state.read(&Term::var(argument));
            if value.as_var() != Some(argument) {
                *argument = self.first_order.symbol(argument);
                facts.push(Term::var(argument).equals(&value));
            }
        }
        for fact in &facts {
            let fact = self.first_order.lower(fact)?;
            let constraint = self.name_witnesses(&fact, true);
            clause.constraints.extend(constraint.conjuncts());
        }
        let atoms = clause.atoms.iter().chain(&clause.head);
        let arguments: usize = atoms.map(|atom| atom.arguments.len()).sum();
        self.clauses.push(clause);
        (self.budget.spend(10 * arguments as u64)).map_err(|_| TOO_MUCH_WORK.into())
    }

    /// Turns the quantifiers that say "there is" into variables of the clause.
    fn name_witnesses(&mut self, term: &Term, holds: bool) -> Term {
        match (term.view(), holds) {
            ((Head::Exists(hint), [body]), true) | ((Head::All(hint), [body]), false) => {
                let witness = Term::var(&self.first_order.symbol(&hint.0));
                self.name_witnesses(&body.open(&witness), holds)
            }
            ((Head::Not, _), _) => term.map_args(|part| self.name_witnesses(part, !holds)),
            ((Head::Op(Op::And | Op::Or), _), _) => {
                term.map_args(|part| self.name_witnesses(part, holds))
            }
            ((Head::Op(Op::Implies), [premise, conclusion]), _) => term.with_args(vec![
                self.name_witnesses(premise, !holds),
                self.name_witnesses(conclusion, holds),
            ]),
            _ => term.clone(),
        }
    }

    fn write(mut self, is_approximate: bool) -> Result<String, String> {
        let definitions = self.first_order.finish()?;
        let mut relations = Relations::default();
        let mut clauses = Vec::new();
        for definition in definitions.iter() {
            let (predicate, defining) = relations.define(definition)?;
            self.predicates.push(predicate);
            clauses.extend(defining);
        }
        clauses.extend(
            self.clauses
                .into_iter()
                .map(|clause| relations.without_calls(clause)),
        );
        with_one_query(&mut clauses, &mut self.predicates);

        let mut script = Script::default();
        script.line("; Horn clauses from Loopstill. The program is correct if they are sat.")?;
        if is_approximate {
            script
                .line("; Some of it is only modelled, so unsat need not mean that it is wrong.")?;
        }
        script.line("(set-logic HORN)")?;
        let constraints = || clauses.iter().flat_map(|clause| &clause.constraints);
        if constraints().any(|term| term.contains(has_binder)) {
            script
                .line("; A clause needs a quantifier, which CHC-COMP's format does not allow.")?;
            let called: Set<Name> = constraints()
                .flat_map(|term| definitions.reachable_from(term))
                .collect();
            let called = definitions.iter().filter(|it| called.contains(&it.name));
            if let Some(command) = text::definitions(called) {
                script.line(&command)?;
            }
        }
        for Atom {
            predicate,
            arguments,
        } in &self.predicates
        {
            let symbols = arguments.iter().flat_map(text::symbols);
            let sorts = Vec::from_iter(symbols.map(|(_, sort)| sort)).join(" ");
            script.line(&format!("(declare-fun {predicate} ({sorts}) Bool)"))?;
        }
        for clause in &clauses {
            script.line(&clause.write())?;
        }
        script.line("(check-sat)\n(exit)")?;
        Ok(script.0)
    }
}

/// CHC-COMP wants at least one predicate, and exactly one query, which comes last.
fn with_one_query(clauses: &mut Vec<Clause>, predicates: &mut Vec<Atom>) {
    let queries = clauses.iter().filter(|clause| clause.head.is_none());
    if queries.count() == 1 && !predicates.is_empty() {
        return clauses.arrange_by(|clause| clause.head.is_none());
    }
    let failed = Atom {
        predicate: "failed".into(),
        arguments: Vec::new(),
    };
    for clause in clauses.iter_mut() {
        clause.head.get_or_insert_with(|| failed.clone());
    }
    clauses.push(Clause {
        atoms: vec![failed.clone()],
        ..Clause::default()
    });
    predicates.push(failed);
}

/// Whether a failure that involves this statement need not be a real one.
fn is_approximate(statement: &StatementKind) -> bool {
    matches!(
        statement,
        StatementKind::Assert(assertion) | StatementKind::Assume(assertion)
            if matches!(assertion.role, Role::Modelled(_) | Role::Promised)
    )
}
