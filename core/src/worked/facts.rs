//! What is known at a line of a calculation, and what follows from that at a glance.

use super::linear::{Linear, Uses, is_few};
use crate::arithmetic::Polynomial;
use crate::prelude::*;
use crate::term::{Head, Name, Op, Term};

#[derive(Clone)]
pub(super) struct Fact {
    pub term: Term,
    /// A later fact says the same more usefully, or the goal has been rewritten with it.
    pub is_spent: bool,
}

#[derive(Clone, Default)]
pub(super) struct Facts {
    pub list: Vec<Fact>,
    pub linear: Linear,
    /// The answers of `holds` since a fact was last added.
    answers: Map<Term, Option<Uses>>,
}

impl Facts {
    pub fn is_full(&self) -> bool {
        self.list.len() >= Uses::BITS as usize
    }

    /// Adds each conjunct as a fact, and gives their places.
    pub fn add(&mut self, term: &Term) -> Uses {
        let mut places = 0;
        for part in plain(term).conjuncts() {
            if plain(&part) != part {
                places |= self.add(&part);
            } else if !self.is_full() {
                let place = 1 << self.list.len();
                let denied = self.holds(&negation(&part)).map(|uses| uses | place);
                self.linear.conflict = self.linear.conflict.or(denied.filter(is_few));
                self.compare(&part, place);
                self.list.push(Fact {
                    term: part,
                    is_spent: false,
                });
                self.answers.clear();
                places |= place;
            }
        }
        // These say more once a sign is known, and one may give the sign for the next.
        let waits =
            |it: &Term| matches!(it.head(), Head::Op(Op::Ne | Op::Monus | Op::Quot | Op::Rem));
        let mut waiting = self.all();
        waiting.retain(|it| it.1.contains(waits));
        for (place, fact) in waiting.iter().rev().chain(&waiting) {
            self.compare(fact, *place);
        }
        places
    }

    fn compare(&mut self, fact: &Term, mut uses: Uses) {
        let Some((op, left, right)) = comparison(fact) else {
            return;
        };
        let gap = self.linear.difference(left, right, &mut uses);
        for side in sides(op, &gap) {
            match op {
                Op::Ne => {
                    if let Some(bound) = self.linear.at_least_zero(&side) {
                        self.linear.learn(&side.plus(-1), uses | bound);
                    }
                }
                _ => self.linear.learn(&side, uses),
            }
        }
    }

    /// Every fact, with its place.
    pub fn all(&self) -> Vec<(Uses, Term)> {
        let placed = self.list.iter().enumerate();
        (placed.map(|(place, fact)| (1 << place, fact.term.clone()))).collect()
    }

    /// The facts that are not spent.
    pub fn live(&self) -> Vec<(Uses, Term)> {
        let mut all = self.all();
        all.retain(|(place, _)| !self.list[place.trailing_zeros() as usize].is_spent);
        all
    }

    pub fn spend(&mut self, place: Uses) {
        self.list[place.trailing_zeros() as usize].is_spent = true;
    }

    pub fn find(&self, term: &Term) -> Option<Uses> {
        let place = self.list.iter().position(|it| it.term == *term)?;
        Some(1 << place)
    }

    /// A variable whose spelling is not in use.
    pub fn fresh(&self, hint: &Name, goal: &Term) -> Name {
        hint.variant(|name| {
            let is_namesake =
                |it: &Term| it.as_var().is_some_and(|it| it.as_str() == name.as_str());
            goal.contains(is_namesake) || self.list.iter().any(|it| it.term.contains(is_namesake))
        })
    }

    /// The facts that give the claim, if a few do for each comparison in it.
    pub fn holds(&mut self, claim: &Term) -> Option<Uses> {
        if let Some(answer) = self.answers.get(claim) {
            return *answer;
        }
        let claim = &plain(claim);
        let found = self.find(claim);
        let answer = match (comparison(claim), claim.view()) {
            (Some((Op::Eq | Op::Le | Op::Ge, left, right)), _) if left == right => Some(0),
            (Some((op, left, right)), _) => {
                let derived = self.comparison(op, left, right);
                derived.filter(|uses| *uses == 0).or(found).or(derived)
            }
            _ if found.is_some() => found,
            (_, (Head::Bool(true), _)) => Some(0),
            (_, (Head::Op(Op::And), [left, right])) => self.both(left, right),
            (_, (Head::Op(Op::Or | Op::Implies), _)) => {
                alternatives(claim).iter().find_map(|it| self.holds(it))
            }
            (_, (Head::Op(Op::Iff), [left, right])) if left == right => Some(0),
            (_, (Head::Op(Op::Iff), [left, right])) => {
                (self.both(left, right)).or_else(|| self.both(&negation(left), &negation(right)))
            }
            (_, (Head::Permutation, [left, right])) if left == right => Some(0),
            _ => None,
        };
        self.answers.insert(claim.clone(), answer);
        answer
    }

    fn both(&mut self, first: &Term, second: &Term) -> Option<Uses> {
        Some(self.holds(first)? | self.holds(second)?)
    }

    /// Whether the claim is true or false, with the facts that say so.
    pub fn decide(&mut self, claim: &Term) -> Option<(bool, Uses)> {
        let is_true = self.holds(claim).map(|uses| (true, uses));
        is_true.or_else(|| Some((false, self.holds(&negation(claim))?)))
    }

    pub fn relates(&mut self, op: Op, left: &Term, right: &Term) -> Option<Uses> {
        self.holds(&Term::binary(op, left.clone(), right.clone()))
    }

    fn comparison(&mut self, op: Op, left: &Term, right: &Term) -> Option<Uses> {
        let mut uses = 0;
        let gap = self.linear.difference(left, right, &mut uses);
        if op == Op::Ne {
            let is_stated = |(place, fact): (Uses, Term)| {
                let (_, left, right) = comparison(&fact).filter(|it| it.0 == Op::Ne)?;
                let stated = &Polynomial::from_term(left) - &Polynomial::from_term(right);
                (stated == gap || stated == -&gap).then_some(place)
            };
            let stated = self.all().into_iter().find_map(is_stated);
            uses |= stated.or_else(|| self.linear.not_zero(&gap))?;
        } else {
            for side in sides(op, &gap) {
                uses |= self.linear.at_least_zero(&side)?;
            }
        }
        Some(uses).filter(is_few)
    }
}

/// What is at least 0 if `gap op 0`; for `<>`, as for `=`.
fn sides(op: Op, gap: &Polynomial) -> Vec<Polynomial> {
    match op {
        Op::Ge => vec![gap.clone()],
        Op::Gt => vec![gap.plus(-1)],
        Op::Le => vec![-gap],
        Op::Lt => vec![(-gap).plus(-1)],
        _ => vec![gap.clone(), -gap],
    }
}

pub(super) fn comparison(term: &Term) -> Option<(Op, &Term, &Term)> {
    (term.as_binary()).filter(|(op, left, _)| op.is_relation() && left.sort().is_number())
}

/// The claims of which a disjunction or an implication says that one holds.
pub(super) fn alternatives(term: &Term) -> Vec<Term> {
    match plain(term).as_binary() {
        Some((Op::Or, left, right)) => [alternatives(left), alternatives(right)].concat(),
        Some((Op::Implies, left, right)) => {
            [alternatives(&negation(left)), alternatives(right)].concat()
        }
        _ => vec![plain(term)],
    }
}

/// The same claim, without a negation at its root if that can be moved in.
pub(super) fn plain(term: &Term) -> Term {
    match term.view() {
        (Head::Not, [operand]) => negation(operand),
        _ => term.clone(),
    }
}

/// The opposite claim. A quantifier keeps its range.
pub(super) fn negation(term: &Term) -> Term {
    match term.view() {
        (Head::Not, [operand]) => plain(operand),
        (Head::Op(Op::And), [left, right]) => Term::binary(Op::Or, negation(left), negation(right)),
        (Head::Op(Op::Or), [left, right]) => Term::binary(Op::And, negation(left), negation(right)),
        (Head::Op(Op::Implies), [left, right]) => {
            Term::conjunction(left.conjuncts().into_iter().chain([negation(right)]))
        }
        (Head::Op(Op::Iff), [left, right]) => Term::binary(Op::Iff, left.clone(), negation(right)),
        (Head::All(hint), [body]) => Term::new(Head::Exists(hint.clone()), vec![negation(body)]),
        (Head::Exists(hint), [body]) => {
            let mut range = body.operands(Op::And);
            let mut denial = negation(&range.remove(range.len() - 1));
            if !range.is_empty() {
                denial = Term::conjunction(range).implies(&denial);
            }
            Term::new(Head::All(hint.clone()), vec![denial])
        }
        _ => term.negated(),
    }
}
