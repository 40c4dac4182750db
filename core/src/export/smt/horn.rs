//! A program as constrained Horn clauses, which have a solution exactly when the program is correct.
//!
//! Each loop head is a predicate over all the variables. The stretches between loop heads are single
//! clauses wherever possible, and a recursive function is a predicate over its arguments and result.

use super::clause::{Atom, Clause, Relations, is_quantifier, relation};
use super::first_order::FirstOrder;
use super::text::Writer;
use crate::prelude::*;
use crate::program::{Program, Statement, StatementKind};
use crate::term::{Head, Name, Op, Substitution, Term};

/// Written invariants are left out: finding them is the solver's task.
pub(crate) fn horn(program: &Program) -> Result<String, String> {
    let mut system = System {
        first_order: FirstOrder::new(&program.definitions),
        variables: program.variables(),
        predicates: Vec::new(),
        clauses: Vec::new(),
    };
    let mut stretch = Stretch::default();
    system.assume(&program.precondition.term, &mut stretch)?;
    system.statement(&program.body, &mut stretch)?;
    system.assert(&program.postcondition.term, &mut stretch)?;
    system.write()
}

struct System {
    first_order: FirstOrder,
    /// Those in scope.
    variables: Vec<Name>,
    /// Each with its number of arguments.
    predicates: Vec<(String, usize)>,
    clauses: Vec<Clause>,
}

/// The body of a clause so far, and the variables' values at its end.
#[derive(Clone, Default)]
struct Stretch {
    clause: Clause,
    values: Substitution,
}

impl System {
    fn statement(&mut self, statement: &Statement, stretch: &mut Stretch) -> Result<(), String> {
        match &statement.kind {
            StatementKind::Skip => {}
            StatementKind::Assume(_)
            | StatementKind::Choose(_)
            | StatementKind::Labelled(..)
            | StatementKind::Leave(_) => {
                return Err("Jumps and assumptions cannot be exported.".into());
            }
            StatementKind::Assign(name, term) => {
                let value = self.read(term, stretch)?;
                self.assign(name, value, stretch);
            }
            StatementKind::Sequence(parts) => {
                (parts.iter()).try_for_each(|part| self.statement(part, stretch))?;
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                let mut is_straight = true;
                statement.visit(&mut |part| {
                    is_straight &= !matches!(
                        part.kind,
                        StatementKind::While(_) | StatementKind::Assert(_)
                    );
                });
                if is_straight {
                    return self.merge(condition, [then, otherwise], stretch);
                }
                let join = self.predicate("join");
                for (branch, condition) in
                    [(then, condition.clone()), (otherwise, condition.negated())]
                {
                    let mut inside = stretch.clone();
                    self.assume(&condition, &mut inside)?;
                    self.statement(branch, &mut inside)?;
                    self.reach(&join, inside);
                }
                *stretch = Stretch::from(join);
            }
            StatementKind::Block { locals, body } => {
                for local in locals {
                    let choice = Term::var(&self.first_order.symbol(local));
                    stretch.values.insert(local.clone(), choice);
                }
                self.variables.extend(locals.iter().cloned());
                self.statement(body, stretch)?;
                self.variables.truncate(self.variables.len() - locals.len());
            }
            StatementKind::While(each) => {
                let head = self.predicate("loop");
                self.reach(
                    &head,
                    core::mem::replace(stretch, Stretch::from(head.clone())),
                );
                let mut inside = stretch.clone();
                self.assume(&each.guard, &mut inside)?;
                self.statement(&each.body, &mut inside)?;
                self.reach(&head, inside);
                self.assume(&each.guard.negated(), stretch)?;
            }
            StatementKind::Assert(assertion) => self.assert(&assertion.term, stretch)?,
        }
        Ok(())
    }

    /// Computes both branches, which only assign, and then chooses between their values.
    fn merge(
        &mut self,
        condition: &Term,
        branches: [&Statement; 2],
        stretch: &mut Stretch,
    ) -> Result<(), String> {
        let condition = self.read(condition, stretch)?;
        let before = stretch.values.clone();
        self.statement(branches[0], stretch)?;
        let then = core::mem::replace(&mut stretch.values, before);
        self.statement(branches[1], stretch)?;
        for name in self.variables.clone() {
            let [first, second] =
                [&then, &stretch.values].map(|values| Term::var(&name).substitute(values));
            if first != second {
                self.assign(
                    &name,
                    Term::conditional(condition.clone(), first, second),
                    stretch,
                );
            }
        }
        Ok(())
    }

    fn assign(&mut self, name: &Name, value: Term, stretch: &mut Stretch) {
        let symbol = Term::var(&self.first_order.symbol(name));
        stretch
            .clause
            .constraints
            .push(Term::binary(Op::Eq, symbol.clone(), value));
        stretch.values.insert(name.clone(), symbol);
    }

    fn assume(&mut self, condition: &Term, stretch: &mut Stretch) -> Result<(), String> {
        let condition = self.read(condition, stretch)?;
        let constraint = self.name_witnesses(&condition, true);
        stretch.clause.constraints.extend(constraint.conjuncts());
        Ok(())
    }

    fn assert(&mut self, assertion: &Term, stretch: &mut Stretch) -> Result<(), String> {
        let mut failure = stretch.clone();
        self.assume(&assertion.negated(), &mut failure)?;
        self.clauses.push(failure.clause);
        Ok(())
    }

    fn read(&mut self, term: &Term, stretch: &Stretch) -> Result<Term, String> {
        self.first_order.lower(&term.substitute(&stretch.values))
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

    /// A new predicate, applied to the variables in scope.
    fn predicate(&mut self, kind: &str) -> Atom {
        let predicate = format!("{kind}.{}", self.predicates.len() + 1);
        self.predicates
            .push((predicate.clone(), self.variables.len()));
        Atom {
            predicate,
            arguments: self.variables.iter().map(Term::var).collect(),
        }
    }

    fn reach(&mut self, target: &Atom, mut stretch: Stretch) {
        let mut head = target.clone();
        (head.arguments.iter_mut())
            .for_each(|argument| *argument = argument.substitute(&stretch.values));
        stretch.clause.head = Some(head);
        self.clauses.push(stretch.clause);
    }

    fn write(mut self) -> Result<String, String> {
        let definitions = self.first_order.finish()?;
        let mut relations = Relations::default();
        let mut clauses = Vec::new();
        for definition in definitions.iter() {
            self.predicates
                .push((relation(&definition.name), definition.parameters.len() + 1));
            clauses.extend(relations.define(definition)?);
        }
        clauses.extend(
            self.clauses
                .into_iter()
                .map(|clause| relations.without_calls(clause)),
        );
        clauses.arrange_by(|clause| clause.head.is_none());

        let writer = Writer::new(&definitions);
        let mut lines = vec![
            "; Horn clauses from Loopstill. The program is correct if they are sat.".to_string(),
            "(set-logic HORN)".to_string(),
        ];
        let constraints = || clauses.iter().flat_map(|clause| &clause.constraints);
        if constraints().any(|term| term.contains(is_quantifier)) {
            lines.push(
                "; An assertion needs a quantifier, which CHC-COMP's format does not allow.".into(),
            );
            let called: Set<Name> = constraints()
                .flat_map(|term| definitions.reachable_from(term))
                .collect();
            lines.extend(
                writer.definitions(
                    definitions
                        .iter()
                        .filter(|found| called.contains(&found.name)),
                ),
            );
        }
        for (predicate, arity) in &self.predicates {
            let sorts = vec!["Int"; *arity].join(" ");
            lines.push(format!("(declare-fun {predicate} ({sorts}) Bool)"));
        }
        lines.extend(clauses.iter().map(|clause| clause.write(&writer)));
        lines.extend(["(check-sat)".into(), "(exit)".into()]);
        Ok(lines.join("\n") + "\n")
    }
}

impl From<Atom> for Stretch {
    fn from(atom: Atom) -> Stretch {
        let mut stretch = Stretch::default();
        stretch.clause.atoms.push(atom);
        stretch
    }
}
