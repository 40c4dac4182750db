//! Boolean combinations of polynomial inequalities, with equal parts shared.

use super::fact::Threshold;
use super::unknown::Polynomial;
use super::{Fact, Integer, Monomial, Premises, Unknown};
use crate::prelude::*;
use core::ops::Not;

/// A gate of the circuit, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Literal(u32);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gate {
    /// A proposition that the circuit knows nothing about.
    Opaque,
    Threshold(Rc<Threshold>),
    All(Rc<[Literal]>),
}

pub(crate) struct Circuit {
    pub(super) gates: Vec<Gate>,
    known: Map<Gate, Literal>,
    /// Everything that is taken to be true. The lists below say when each is worth attention.
    pub(super) truths: Vec<Literal>,
    pub(super) requirements: Vec<Literal>,
    /// By unknown: what matters only where that unknown does.
    pub(super) definitions: Vec<Vec<Literal>>,
    pub(super) hints: Vec<Literal>,
    /// Literals to which every case must give a truth value.
    pub(super) splits: Vec<Literal>,
}

/// Values for monomials. They need not be the products of their factors' values.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model(Map<Monomial<Unknown>, Integer>);

impl Literal {
    pub const TRUE: Literal = Literal(0);
    pub const FALSE: Literal = Literal(1);

    pub fn constant(value: bool) -> Literal {
        Literal(u32::from(!value))
    }

    pub(super) fn of_gate(gate: usize) -> Literal {
        Literal(2 * gate as u32)
    }

    pub(super) fn gate(self) -> usize {
        self.index() / 2
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    pub fn is_positive(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// This literal if `value` is true, and else its negation.
    pub fn signed(self, value: bool) -> Literal {
        if value { self } else { !self }
    }
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        Literal(self.0 ^ 1)
    }
}

impl Circuit {
    pub fn new() -> Circuit {
        Circuit {
            gates: vec![Gate::All(Rc::new([]))],
            known: Map::new(),
            truths: Vec::new(),
            requirements: Vec::new(),
            definitions: Vec::new(),
            hints: Vec::new(),
            splits: Vec::new(),
        }
    }

    pub fn unknown(&mut self, is_natural: bool) -> Unknown {
        self.definitions.push(Vec::new());
        Unknown {
            index: self.definitions.len() as u32 - 1,
            is_natural,
        }
    }

    pub fn proposition(&mut self) -> Literal {
        self.gates.push(Gate::Opaque);
        Literal::of_gate(self.gates.len() - 1)
    }

    /// `sum >= 0`.
    pub fn non_negative(&mut self, sum: &Polynomial) -> Literal {
        match Threshold::of(sum) {
            None => Literal::constant(sum.constant_part() >= Integer::ZERO),
            Some((threshold, holds)) => {
                if threshold.form.is_non_negative() && threshold.least <= Integer::ZERO {
                    return Literal::constant(holds);
                }
                self.gate(Gate::Threshold(Rc::new(threshold))).signed(holds)
            }
        }
    }

    /// A literal that is always true, but brings the monomial into any case that holds it.
    pub fn mention(&mut self, monomial: &Monomial<Unknown>) -> Literal {
        if !monomial.is_non_negative() {
            let sum = Polynomial::monomial(monomial.clone(), 1);
            let signs = [self.non_negative(&sum), !self.positive(&sum)];
            return self.any(signs);
        }
        self.gate(Gate::Threshold(Rc::new(Threshold {
            form: Polynomial::monomial(monomial.clone(), 1),
            least: Integer::ZERO,
        })))
    }

    pub fn positive(&mut self, sum: &Polynomial) -> Literal {
        self.non_negative(&sum.plus(-1))
    }

    pub fn at_most(&mut self, left: &Polynomial, right: &Polynomial) -> Literal {
        self.non_negative(&(right - left))
    }

    pub fn less(&mut self, left: &Polynomial, right: &Polynomial) -> Literal {
        !self.at_most(right, left)
    }

    pub fn equal(&mut self, left: &Polynomial, right: &Polynomial) -> Literal {
        self.zero(&(left - right))
    }

    pub fn zero(&mut self, sum: &Polynomial) -> Literal {
        let bounds = [self.non_negative(sum), !self.positive(sum)];
        self.all(bounds)
    }

    pub fn all(&mut self, parts: impl IntoIterator<Item = Literal>) -> Literal {
        let mut parts: Vec<Literal> = parts.into_iter().collect();
        parts.retain(|part| *part != Literal::TRUE);
        let mut sorted = parts.clone();
        sorted.arrange();
        sorted.dedup();
        match sorted.as_slice() {
            [] => Literal::TRUE,
            [only] => *only,
            [Literal::FALSE, ..] => Literal::FALSE,
            _ if sorted.windows(2).any(|pair| pair[0] == !pair[1]) => Literal::FALSE,
            _ => self.gate(Gate::All(parts.into())),
        }
    }

    /// The search tries the parts in the order given.
    pub fn any(&mut self, parts: impl IntoIterator<Item = Literal>) -> Literal {
        !self.all(parts.into_iter().map(Literal::not))
    }

    pub fn implies(&mut self, premise: Literal, conclusion: Literal) -> Literal {
        self.any([!premise, conclusion])
    }

    pub fn choice(&mut self, condition: Literal, then: Literal, otherwise: Literal) -> Literal {
        let cases = [
            self.all([condition, then]),
            self.all([!condition, otherwise]),
        ];
        self.any(cases)
    }

    /// Takes the literal to be true, as part of every case. Tells whether that is news.
    pub fn require(&mut self, literal: Literal) -> bool {
        add_new(&mut self.requirements, literal) && self.accept(literal)
    }

    /// Takes the literal to be true, as part of those cases that mention the unknown.
    pub fn define(&mut self, unknown: Unknown, literal: Literal) -> bool {
        add_new(&mut self.definitions[unknown.index as usize], literal) && self.accept(literal)
    }

    /// Takes the literal to be true. It shapes models, but is part of no case.
    pub fn hint(&mut self, literal: Literal) -> bool {
        add_new(&mut self.hints, literal) && self.accept(literal)
    }

    /// Makes every case contain the literal or its negation.
    pub fn split(&mut self, literal: Literal) -> bool {
        add_new(&mut self.splits, literal.signed(literal.is_positive()))
    }

    /// Whether the literal is true where `reaches` says which thresholds are. This guides the
    /// search and proves nothing, so it gives up on what is opaque or lies deeper than `depth`.
    pub(super) fn evaluate(
        &self,
        literal: Literal,
        depth: u32,
        reaches: &impl Fn(&Threshold) -> bool,
    ) -> bool {
        match &self.gates[literal.gate()] {
            Gate::Threshold(threshold) => reaches(threshold) == literal.is_positive(),
            Gate::All(parts) if depth > 0 && parts.len() <= 8 => {
                let mut parts = parts.iter();
                if literal.is_positive() {
                    parts.all(|part| self.evaluate(*part, depth - 1, reaches))
                } else {
                    parts.any(|part| self.evaluate(!*part, depth - 1, reaches))
                }
            }
            _ => false,
        }
    }

    /// Whether the literal, or one of its conjuncts, alone shows that `sum >= 0`.
    pub fn plainly_implies(&self, literal: Literal, sum: &Polynomial) -> bool {
        let bounds = match &self.gates[literal.gate()] {
            Gate::All(parts) if literal.is_positive() => self.facts(parts),
            _ => self.facts(&[literal]),
        };
        bounds
            .iter()
            .any(|bound| (sum - &bound.sum).is_non_negative())
    }

    /// The inequalities among these literals, each as its own premise.
    pub fn facts(&self, literals: &[Literal]) -> Vec<Fact> {
        let fact = |literal: &Literal| match &self.gates[literal.gate()] {
            Gate::Threshold(threshold) => Some(Fact {
                sum: threshold.slack(literal.is_positive()),
                premises: Premises::of(*literal),
            }),
            _ => None,
        };
        literals.iter().filter_map(fact).collect()
    }

    fn accept(&mut self, literal: Literal) -> bool {
        self.truths.push(literal);
        true
    }

    fn gate(&mut self, gate: Gate) -> Literal {
        if let Some(&known) = self.known.get(&gate) {
            return known;
        }
        let literal = Literal::of_gate(self.gates.len());
        self.gates.push(gate.clone());
        self.known.insert(gate, literal);
        literal
    }
}

fn add_new(list: &mut Vec<Literal>, literal: Literal) -> bool {
    let is_new = literal != Literal::TRUE && !list.contains(&literal);
    if is_new {
        list.push(literal);
    }
    is_new
}

impl Model {
    /// The value of a sum, in which a monomial without a value counts as 0.
    pub fn value(&self, sum: &Polynomial) -> Integer {
        let summands = (sum.varying().iter())
            .filter_map(|(monomial, factor)| Some(self.0.get(monomial)? * factor));
        summands.sum::<Integer>() + sum.constant_part()
    }

    pub fn of(&self, unknown: Unknown) -> Integer {
        let value = self.0.get(&Monomial::atom(unknown));
        value.cloned().unwrap_or_default()
    }

    pub(super) fn set(&mut self, monomial: Monomial<Unknown>, value: Integer) {
        self.0.insert(monomial, value);
    }
}
