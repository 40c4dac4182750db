//! Moves with equations and products.

use super::branch::Branch;
use super::facts::comparison;
use super::laws::{is_atom, moved};
use super::linear::{Uses, is_few};
use crate::arithmetic::{Monomial, Polynomial};
use crate::prelude::*;
use crate::report::{Move, text};
use crate::term::{Head, Numbers, Op, Sort, Term};

const MOST_PRODUCTS: usize = 16;

impl Branch {
    /// Rewrites the goal with an equation, where plain arithmetic could not use that.
    pub fn use_equation(&mut self) -> bool {
        let facts = self.facts.live();
        let has_products = comparison(&self.goal).is_some()
            && (self.goal.contains(is_product) || facts.iter().any(|it| it.1.contains(is_product)));
        self.substitute(&|_, [from, to]| {
            from.sort().is_array() || has_products && *to.head() != Head::Length
        })
    }

    /// Rewrites the goal with a fact that is wanted. Each serves once, so that none is undone.
    pub fn substitute(&mut self, is_wanted: &dyn Fn(Uses, [&Term; 2]) -> bool) -> bool {
        for (place, fact) in self.facts.live() {
            let occurs = |side: &Term| self.goal.contains(|it| it == side);
            if let Some(sides) = definition(&fact, &occurs).filter(|it| is_wanted(place, *it)) {
                self.facts.spend(place);
                self.replace(None, sides, text!["use §"], 0).about(place);
                return true;
            }
        }
        false
    }

    /// Puts the value of a variable into the facts that have it in a product or as an array.
    pub fn use_equation_in_facts(&mut self) -> bool {
        for (place, equation) in self.facts.all() {
            for fact in self.facts.live() {
                let is_buried = |side: &Term| {
                    let hides = |it: &Term| is_product(it) || side.sort().is_array();
                    side.as_var().is_some()
                        && !self.goal.contains(|it| it == side)
                        && fact
                            .1
                            .contains(|it| hides(it) && it.contains(|part| part == side))
                };
                if let Some([from, to]) = definition(&equation, &is_buried)
                    && fact.0 != place
                    && (self
                        .facts
                        .find(&fact.1.replace(|it| (it == from).then(|| to.clone()))))
                    .is_none()
                {
                    let reason = text!["put ", &equation, " into §"];
                    self.replace(Some(&fact), [from, to], reason, place)
                        .about(fact.0);
                    return true;
                }
            }
        }
        false
    }

    /// Multiplies out the goal, or else one of these facts that has a difference as a factor.
    pub fn multiply_out(&mut self, among: Uses) -> bool {
        if let Some((expanded, uses)) = self.expanded(&self.goal.clone()) {
            let changes = |side: &Vec<u32>| expanded.at(side) != self.goal.at(side);
            let changed = [vec![0], vec![1]].into_iter().filter(changes).collect();
            self.aim(Move::Same, expanded, text!["multiply out"], uses)
                .changed = changed;
            return true;
        }

        for (place, fact) in self.facts.live() {
            if place & among != 0
                && fact.contains(|it| is_product(it) && it.args().iter().any(is_difference))
                && let Some((expanded, uses)) = self.expanded(&fact)
            {
                self.facts.spend(place);
                self.note(Move::Fact, &expanded, text!["multiply out §"], uses)
                    .about(place);
                return true;
            }
        }
        false
    }

    /// The comparison with fewer brackets, if it can have.
    fn expanded(&mut self, claim: &Term) -> Option<(Term, Uses)> {
        let (op, left, right) = comparison(claim)?;

        if claim.contains(divides) || claim.free_variables().is_empty() {
            return None;
        }
        let mut uses = 0;
        let mut sides = [left, right].map(|side| self.facts.linear.polynomial(side, &mut uses));
        let is_natural = (left.sort(), right.sort()) == (Sort::Nat, Sort::Nat);
        // Among naturals a difference of products is best avoided.
        if is_natural
            && sides
                .iter()
                .any(|it| it.sides().1.degree() > 0 && it.degree() > 1)
        {
            sides = (&sides[0] - &sides[1]).sides().into();
        }
        let numbers = if is_natural {
            Numbers::Naturals
        } else {
            Numbers::Integers
        };
        let [left, right] = sides.map(|side| side.to_term_in(numbers));
        let expanded = Term::binary(op, left, right);
        let count = |term: &Term| term.subterms(&is_bracketed).len();
        (count(&expanded) < count(claim)).then_some((expanded, uses))
    }

    /// Rids the goal, or else a fact, of subtractions that are known to stop at 0 or not to.
    pub fn work_out_differences(&mut self) -> bool {
        let count = |term: &Term| term.subterms(&is_difference).len();
        for (place, claim) in [(0, self.goal.clone())]
            .into_iter()
            .chain(self.facts.live())
        {
            let Some((op, left, right)) = comparison(&claim).filter(|_| count(&claim) > 0) else {
                continue;
            };
            let mut uses = 0;
            let (more, less) = self.facts.linear.difference(left, right, &mut uses).sides();
            let plainer = Term::binary(op, more.to_term(), less.to_term());
            if count(&plainer) >= count(&claim)
                || uses == 0
                || uses & place != 0
                || !is_few(&uses)
                || claim.contains(divides)
            {
                continue;
            }
            if place == 0 {
                self.aim(
                    Move::Same,
                    plainer,
                    text!["work out the subtractions"],
                    uses,
                )
                .changed = vec![vec![0], vec![1]];
            } else {
                self.facts.spend(place);
                self.note(
                    Move::Fact,
                    &plainer,
                    text!["work out the subtractions in §"],
                    uses,
                )
                .about(place);
            }
            return true;
        }
        false
    }

    /// Says what a quotient means, where arithmetic cannot do that by itself.
    pub fn divide(&mut self) {
        let goal = self.goal.clone();
        let is_quotient = |it: &Term| matches!(it.head(), Head::Op(op) if op.is_quotient());
        for quotient in goal.subterms(&is_quotient) {
            let [dividend, divisor] = [0, 1].map(|place| &quotient.args()[place]);
            let times = |factor: &Term| Term::binary(Op::Mul, divisor.clone(), factor.clone());
            if divisor.as_num().is_some() && goal.contains(is_product) {
                let whole = times(&quotient);
                for value in [whole.clone(), Term::binary(Op::Add, whole, Term::one())] {
                    let equation = dividend.equals(&value);
                    if let Some(uses) = self.facts.holds(&equation) {
                        self.note(
                            Move::Fact,
                            &equation,
                            text!["division with remainder"],
                            uses,
                        );
                    }
                }
            } else if let Some((Op::Eq, other, right)) = goal.as_binary()
                && *right == quotient
                && dividend.sort() == Sort::Nat
                && let Some(uses) = self.facts.relates(Op::Gt, divisor, &Term::zero())
            {
                let next = Term::binary(Op::Add, times(other), divisor.clone());
                let reason = text!["what it means to be the quotient"];
                self.aim(
                    Move::Same,
                    dividend.within(times(other), next),
                    reason,
                    uses,
                );
            }
        }
    }

    /// Multiplies equations, or else bounds, so that they come to have a product of the goal's.
    pub fn multiply(&mut self, with_bounds: bool) {
        let mut products = Vec::new();
        let mut wanted = self.monomials(&self.goal.clone());
        for step in self.steps.clone().iter().filter(|it| it.kind == Move::Fact) {
            wanted.extend(step.formula.iter().flat_map(|it| self.monomials(it)));
        }
        for (place, fact) in self.facts.all() {
            let is_bound = *fact.head() != Head::Op(Op::Eq);
            let is_obscure =
                |it: &Term| matches!(it.head(), Head::Op(op) if op.is_remainder() || *op == Op::Ne);
            if is_bound != with_bounds || fact.contains(is_obscure) {
                continue;
            }
            for own in self.monomials(&fact) {
                for product in wanted.iter().filter(|it| **it != own && own.divides(it)) {
                    let factor = Polynomial::monomial(product.without(&own), 1).to_term();
                    if !products.contains(&(place, fact.clone(), factor.clone())) {
                        products.push((place, fact.clone(), factor));
                    }
                }
            }
        }
        let limit = self.steps.len() + MOST_PRODUCTS;
        for (place, fact, factor) in products {
            let (op, left, right) = match comparison(&fact) {
                Some((Op::Lt, left, right)) => (Op::Le, moved(left, 1), right.clone()),
                Some((Op::Gt, left, right)) => (Op::Ge, left.clone(), moved(right, 1)),
                Some((op, left, right)) => (op, left.clone(), right.clone()),
                None => continue,
            };
            let times = |side: Term| match side == Term::one() {
                true => factor.clone(),
                false => Term::binary(Op::Mul, side, factor.clone()),
            };
            let product = Term::binary(op, times(left), times(right));
            let sign = match op {
                Op::Eq => Some(0),
                _ => self.facts.relates(Op::Ge, &factor, &Term::zero()),
            };
            if let Some(uses) = sign.filter(|_| self.steps.len() < limit)
                && self.facts.holds(&product).is_none()
            {
                let reason = text!["multiply § by ", &factor];
                self.note(Move::Fact, &product, reason, uses).about(place);
            }
        }
    }

    fn monomials(&mut self, claim: &Term) -> Vec<Monomial> {
        let Some((_, left, right)) = comparison(claim) else {
            return Vec::new();
        };
        let gap = self.facts.linear.difference(left, right, &mut 0);
        gap.varying().iter().map(|it| it.0.clone()).collect()
    }
}

pub(super) fn is_difference(term: &Term) -> bool {
    *term.head() == Head::Op(Op::Monus)
}

fn divides(term: &Term) -> bool {
    matches!(term.head(), Head::Op(op) if op.is_quotient() || op.is_remainder())
}

/// Whether it multiplies a sum.
pub(super) fn is_bracketed(term: &Term) -> bool {
    let is_sum = |it: &Term| matches!(it.head(), Head::Op(Op::Add | Op::Sub | Op::Monus));
    matches!(term.head(), Head::Op(Op::Mul | Op::Pow))
        && !is_atom(term)
        && term.args().iter().any(is_sum)
}

/// Whether it multiplies unknowns.
fn is_product(term: &Term) -> bool {
    match term.as_binary() {
        Some((Op::Mul, left, right)) => left.as_integer().is_none() && right.as_integer().is_none(),
        Some((Op::Pow, ..)) => true,
        _ => false,
    }
}

/// An equation as a wanted side and its value. A variable gives way to an atom, and not the reverse.
fn definition<'a>(fact: &'a Term, is_wanted: &dyn Fn(&Term) -> bool) -> Option<[&'a Term; 2]> {
    let (Op::Eq, left, right) = fact.as_binary()? else {
        return None;
    };
    let is_defined = |[from, to]: &[&Term; 2]| {
        let is_named = from.as_var().is_some() || is_atom(from) && to.as_var().is_none();
        is_named && is_wanted(from) && !to.contains(|it| it == *from)
    };
    [[left, right], [right, left]].into_iter().find(is_defined)
}
