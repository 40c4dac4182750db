//! The forward pass: from the start state to a state with variables in it, and their closed forms.

use super::Deriving;
use super::conserved::conserved;
use super::course::Course;
use super::equations::{isolate, polynomial, undivided, written, zero_of};
use super::facts::{Fact, Origin};
use super::findings::Forwards;
use super::search::{Search, hole};
use super::turns::Turn;
use crate::arithmetic::{Monomial, Polynomial};
use crate::methods::shapes::tidy;
use crate::methods::textbook::{self, Roles};
use crate::prelude::*;
use crate::term::{Name, Op, Sort, Substitution, Term};

impl Deriving<'_> {
    /// In source order, since a loop's start values are what the loops before it leave.
    pub(super) fn pass_forwards(&mut self) {
        for index in 0..self.loops.len() {
            if self.loops[index].forwards.is_none() {
                self.solve_forwards(index);
            }
            self.loops[index].facts.iter_mut().for_each(Fact::revive);
            self.state_forwards(index);
        }
        self.sift();
    }

    pub(super) fn solve_forwards(&mut self, index: usize) {
        let course = &self.loops[index];
        let assignment = course.assignment();
        // A variable that is written before it is read carries nothing.
        let is_read = |name: &&Name| {
            course.may_state(&course.start[*name])
                || (assignment.values().chain(&course.guards)).any(|term| term.mentions(name))
        };
        let names = course.moving.iter().filter(is_read);
        let followed = Vec::from_iter(
            (0..)
                .zip(names)
                .map(|(at, name)| (name.clone(), hole(at, &Term::var(name)))),
        );
        let frame = Term::conjunction(
            followed
                .iter()
                .map(|(name, hole)| same(&Term::var(name), &Term::var(hole))),
        );
        let by_hole = |values: &dyn Fn(&Name) -> Term| {
            Substitution::from_iter(
                followed
                    .iter()
                    .map(|(name, hole)| (hole.clone(), values(name))),
            )
        };
        let advance = |contents: &Substitution| {
            let state = followed
                .iter()
                .map(|(name, hole)| (name.clone(), contents[hole].clone()))
                .collect();
            by_hole(&|name| assignment[name].substitute(&state))
        };
        let first = by_hole(&|name| course.start[name].clone());
        let Some(search) = Search::run(&frame, first, &advance, self.taken()) else {
            return;
        };
        let _ = (self.budget).spend(
            search
                .approximations
                .all
                .iter()
                .map(|it| 10 * it.size())
                .sum(),
        );
        let mut forwards = Forwards {
            search,
            followed,
            waiting: Vec::new(),
            solved: Vec::new(),
        };
        let open = Vec::from_iter(forwards.open().into_iter().map(|pair| pair.0));
        forwards.solved = self.closed_forms(course, &open);
        forwards.waiting = forwards.solved.clone();
        self.loops[index].forwards = Some(forwards);
    }

    /// Adds to the invariant what can now be said without ghosts.
    pub(super) fn state_forwards(&mut self, index: usize) {
        let Some(forwards) =
            (self.loops[index].forwards.as_mut()).filter(|it| !it.waiting.is_empty())
        else {
            return;
        };
        let mut waiting = core::mem::take(&mut forwards.waiting);
        let entry = self.entries(&self.invariants()).swap_remove(index);
        let course = &mut self.loops[index];
        waiting.retain(|fact| {
            let Some(stated) = course.restate(fact.plainest(), &entry) else {
                return true;
            };
            let stated = match zero_of(&stated) {
                _ if stated == *fact.plainest() => fact.clone(),
                Some(zero)
                    if !stated.args()[0]
                        .contains(|it| it.as_binary().is_some_and(|it| it.0.is_remainder())) =>
                {
                    // A start value may have been said with a division that leaves nothing over.
                    let forms = [undivided(&zero), zero]
                        .map(|it| course.equation(&it, Origin::Forwards).forms);
                    Fact::new(Origin::Forwards, forms.concat())
                }
                _ => Fact::new(Origin::Forwards, vec![tidy(&stated)]),
            };
            course.facts.push(stated);
            false
        });
        if let Some(forwards) = &mut course.forwards {
            forwards.waiting = waiting;
        }
    }

    /// The names that a generalisation variable must not have.
    pub(super) fn taken(&self) -> Vec<Name> {
        let functions = self.program.definitions.iter().map(|it| it.name.clone());
        let mut names = Vec::from_iter(self.program.names().into_iter().chain(functions));
        for term in self.program.terms() {
            term.visit(|part| {
                names.extend((0..3).filter_map(|at| part.head().binder(at)).cloned())
            });
        }
        names
    }

    fn closed_forms(&self, course: &Course, open: &[Name]) -> Vec<Fact> {
        let mut numbers = open.to_vec();
        numbers.retain(|name| name.sort().is_number() && course.nameable.contains(name));
        let equations = conserved(course, &numbers, self.prover, self.budget);
        let mut facts = Vec::from_iter(
            equations
                .iter()
                .map(|it| course.equation(&it.1, Origin::Forwards)),
        );
        // What is a function of the clock can be said of every index that the clock has passed.
        let clock = course.clock();
        let mut by_clock = Substitution::new();
        for (subject, zero) in &equations {
            let value = isolate(zero, &Term::var(subject)).filter(|(factor, _)| factor.is_one());
            let value = value.filter(|_| {
                clock
                    .as_ref()
                    .is_some_and(|it| it.0.as_var() != Some(subject))
            });
            by_clock
                .extend(value.map(|(_, value)| (subject.clone(), written(&value, course.numbers))));
        }
        let mut others = Vec::new();
        for name in &numbers {
            let variable = Term::var(name);
            let is_solved = equations.iter().any(|(subject, _)| subject == name);
            if let Some((zero, value)) = course.geometric(&variable) {
                facts.push(course.equation(&zero, Origin::Forwards));
                by_clock.extend(value.map(|value| (name.clone(), value)));
            } else if !is_solved {
                others.extend(course.divided(&variable));
                others.extend(course.congruence(&variable, self.program.remainder));
                others.extend(course.aggregate(name, &by_clock));
            }
        }
        others.extend(course.lasting_assignments());
        others.extend(course.ranges(&by_clock));
        facts.extend(
            others
                .into_iter()
                .map(|it| Fact::new(Origin::Forwards, vec![it])),
        );
        facts
    }
}

pub fn same(left: &Term, right: &Term) -> Term {
    let op = if left.sort() == Sort::Bool {
        Op::Iff
    } else {
        Op::Eq
    };
    Term::binary(op, left.clone(), right.clone())
}

impl Course<'_> {
    /// `zero = 0`, as a textbook would write it.
    pub fn equation(&self, zero: &Polynomial, origin: Origin) -> Fact {
        let mut moving = self.moving.clone();
        moving.retain(|name| name.sort().is_number());
        let worded = |mut fixed: Vec<Name>| {
            fixed.retain(|name| !moving.contains(name));
            textbook::equation(
                &zero.primitive(),
                &Roles {
                    moving: &moving,
                    fixed: &fixed,
                },
            )
        };
        // A sum reads best with one summand for each loop of a nest.
        let names = zero.to_term().free_variables();
        let mut forms = worded(distinct([self.outer(), names.clone()].concat()));
        if forms.solved.is_none() {
            forms = worded(names);
        }
        let spelt = |form: Term| tidy(&textbook::spelt(&form, self.numbers));
        Fact::new(
            origin,
            forms
                .solved
                .into_iter()
                .chain([forms.balanced])
                .map(spelt)
                .collect(),
        )
    }

    /// The one value that all turns give the variable.
    fn update(&self, variable: &Term) -> Option<Term> {
        let mut updates = distinct(self.turns.iter().map(|turn| turn.read(variable)));
        updates.pop().filter(|_| updates.is_empty())
    }

    /// Under `x := a * x + b`, each turn multiplies `(a - 1) * x + b` by `a`. Gives the equation, and
    /// the variable's value where `b` is 0.
    fn geometric(&self, variable: &Term) -> Option<(Polynomial, Option<Term>)> {
        let update = polynomial(&self.update(variable)?);
        let (ratio, added) = update.divide(&Monomial::atom(variable.clone()));
        let grows = !ratio.is_zero() && ratio != Polynomial::one();
        (grows && self.is_fixed(&ratio) && self.is_fixed(&added)).then_some(())?;
        let power = Term::binary(Op::Pow, written(&ratio, self.numbers), self.elapsed()?);
        let scaled = |value: &Term| match added.is_zero() {
            true => Some(polynomial(value)),
            false => Some(&ratio.plus(-1).checked_mul(&polynomial(value))? + &added),
        };
        let grown =
            scaled(&variable.substitute(&self.start))?.checked_mul(&Polynomial::atom(power))?;
        let value = added.is_zero().then(|| written(&grown, self.numbers));
        Some((&scaled(variable)? - &grown, value))
    }

    /// Dividing again and again is dividing by a power.
    fn divided(&self, variable: &Term) -> Option<Term> {
        let update = self.update(variable)?;
        let (op, dividend, divisor) = update.as_binary()?;
        (op.is_quotient() && dividend == variable && !self.moves(divisor)).then_some(())?;
        let power = Term::binary(Op::Pow, divisor.clone(), self.elapsed()?);
        Some(variable.equals(&Term::binary(op, variable.substitute(&self.start), power)))
    }

    /// Steps of one size keep the remainder by that size.
    fn congruence(&self, variable: &Term, remainder: Op) -> Option<Term> {
        let stride = self.stride(variable)?;
        let size = [-&stride, stride]
            .into_iter()
            .find(Polynomial::is_natural)?;
        (size != Polynomial::one()).then_some(())?;
        let modulo = |value| {
            tidy(&Term::binary(
                remainder,
                value,
                written(&size, self.numbers),
            ))
        };
        let start = variable.substitute(&self.start);
        let (multiple, rest) = polynomial(&start).divide_naturally(&size);
        let at_start = match rest.as_constant() {
            Some(rest) if rest.is_zero() => Term::zero(),
            Some(rest) if multiple.is_natural() => modulo(Term::integer(rest)),
            _ => modulo(start),
        };
        Some(modulo(variable.clone()).equals(&at_start))
    }

    /// `x := e` leaves `x = e`, unless the rest of the turn changes one and not the other.
    fn lasting_assignments(&self) -> Vec<Term> {
        let mut found = Vec::new();
        self.each.body.visit(&mut |statement| {
            if let (Some(name), [value]) = (statement.target(), &statement.terms()[..])
                && self.moving.contains(name)
                && self.may_state(&self.start[name])
                && self.moves(value)
                && !value.mentions(name)
                && !name.sort().is_array()
            {
                let variable = Term::var(name);
                let lasts = |turn: &Turn| turn.read(value) == turn.read(&variable);
                found.extend(self.turns.iter().all(lasts).then(|| same(&variable, value)));
            }
        });
        found
    }
}
