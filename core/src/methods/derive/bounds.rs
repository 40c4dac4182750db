//! How far each variable can get: no further back than its start, and one step past the guard.

use super::Deriving;
use super::course::Course;
use super::equations::{gap, polynomial, written};
use super::facts::{Fact, Origin};
use crate::arithmetic::{Integer, Polynomial};
use crate::methods::shapes::{at_most, tidy};
use crate::prelude::*;
use crate::term::{Name, Op, Sort, Term};

impl Deriving<'_> {
    pub(super) fn add_bounds(&mut self) {
        for course in &mut self.loops {
            let mut facts = Vec::new();
            for name in course.moving.iter().filter(|name| name.sort().is_number()) {
                let bound = |term: Term| {
                    let is_sign = term.args()[0] == Term::zero();
                    Fact::new(
                        if is_sign { Origin::Sign } else { Origin::Bound },
                        vec![term],
                    )
                };
                facts.extend(course.bounds_from_start(name).into_iter().map(bound));
            }
            facts.extend(course.guards.iter().filter_map(|guard| course.past(guard)));
            facts.extend(
                course
                    .lags()
                    .into_iter()
                    .map(|it| Fact::new(Origin::Bound, vec![it])),
            );
            facts.retain(|fact| course.may_state(&fact.forms[0]) && course.moves(&fact.forms[0]));
            facts.retain(|fact| !course.each.given.contains(&fact.forms[0]));
            course.facts = facts;
        }
        self.sift();
    }
}

impl Course<'_> {
    /// The weakest first.
    fn bounds_from_start(&self, name: &Name) -> Vec<Term> {
        let (variable, zero) = (Term::var(name), Term::zero());
        let start = variable.substitute(&self.start);
        let changes = self.changes(&variable);
        let rises = changes.iter().all(Polynomial::is_natural);
        let falls = changes.iter().all(|change| (-change).is_natural());
        let is_guarded = self.guards.iter().any(|guard| guard.mentions(name));
        let mut bounds = Vec::new();
        if name.sort() == Sort::Int {
            bounds.push(Term::binary(Op::Le, zero.clone(), variable.clone()));
        }
        if start != zero && !(rises && start.as_integer().is_some()) {
            bounds.push(Term::binary(Op::Lt, zero.clone(), variable.clone()));
        }
        if start != zero && !falls && (rises || is_guarded) {
            bounds.push(Term::binary(Op::Le, start.clone(), variable.clone()));
        }
        if !rises && (falls || is_guarded) {
            bounds.push(at_most(&variable, &start, 0));
        }
        bounds
    }

    /// A counter that moves in some turns stays behind one that moves whenever it does.
    fn lags(&self) -> Vec<Term> {
        let mut counters = Vec::from_iter(self.moving.iter().map(Term::var));
        counters.retain(|it| it.sort().is_number() && self.stride(it) == Some(Polynomial::one()));
        let mut bounds = Vec::new();
        for (slow, fast) in counters
            .iter()
            .flat_map(|slow| counters.iter().map(move |fast| (slow, fast)))
        {
            let lead = Term::binary(Op::Sub, fast.clone(), slow.clone());
            let changes = self.changes(&lead);
            if changes.iter().all(Polynomial::is_natural)
                && !changes.iter().all(Polynomial::is_zero)
            {
                let at_start = polynomial(&lead.substitute(&self.start)).as_constant();
                bounds.extend(at_start.map(|lead| at_most(slow, fast, -lead)));
            }
        }
        bounds
    }

    /// The guard as it reads one turn later. A loop that takes no turn may start beyond that.
    fn past(&self, guard: &Term) -> Option<Fact> {
        let (op, gap) = gap(guard)?;
        let [mut low, mut high] = [&guard.args()[0], &guard.args()[1]];
        let mut changes = distinct(self.changes(&gap.to_term_in(self.numbers)));
        changes.retain(|change| !change.is_zero());
        let is_mirrored = match op {
            Op::Lt | Op::Le => false,
            Op::Gt | Op::Ge => true,
            Op::Ne if changes.iter().all(Polynomial::is_natural) => false,
            Op::Ne if changes.iter().all(|change| (-change).is_natural()) => true,
            _ => return None,
        };
        if is_mirrored {
            (low, high) = (high, low);
            changes = changes.iter().map(|change| -change).collect();
        }
        let strict = i32::from(!matches!(op, Op::Le | Op::Ge));
        let largest = changes
            .iter()
            .map(|it| it.as_constant().unwrap_or(Integer::ONE))
            .max()?;
        let bound = match &changes[..] {
            _ if op == Op::Ne => at_most(low, high, 0),
            [step] if step.as_constant().is_none() && self.is_fixed(step) && !self.moves(high) => {
                let limit = written(&(&polynomial(high) + step), self.numbers);
                Term::binary([Op::Le, Op::Lt][strict as usize], low.clone(), limit)
            }
            [step] if self.is_fixed(step) && step.as_constant().is_none() => return None,
            _ if largest > Integer::ZERO => at_most(low, high, largest - strict),
            _ => return None,
        };
        let bound = match bound.as_binary() {
            Some((Op::Ge, high, low)) if *low == Term::zero() && high.sort() == Sort::Nat => {
                return None;
            }
            Some((Op::Ge, high, low)) => Term::binary(Op::Le, low.clone(), high.clone()),
            _ => bound,
        };
        let mut forms = vec![tidy(&bound)];
        let mut counters = guard.free_variables();
        counters.retain(|name| self.moves(&Term::var(name)) && name.sort().is_number());
        if let [counter] = &counters[..] {
            let unmoved = Term::var(counter).equals(&self.start[counter]);
            let weaker = Term::binary(Op::Or, forms[0].clone(), unmoved);
            forms.extend(self.may_state(&weaker).then_some(weaker));
        }
        Some(Fact::new(Origin::Guard, forms))
    }
}
