//! Solves for linear measures by Farkas' lemma: a form is non-negative on a polyhedron just when it
//! is a non-negative combination of the polyhedron's faces (Podelski and Rybalchenko, 2004).

use super::limits::STEPS_TO_SOLVE;
use super::turns::{Turn, Turns, value_under};
use crate::arithmetic::{Monomial, Polynomial, Unknown, common_divisor, sparse_solution, unknown};
use crate::budget::Budget;
use crate::eval::{State, Value};
use crate::prelude::*;
use crate::prover::Prover;
use crate::term::{Head, Integer, Op, Sort, Term};
use dashu_base::DivEuclid;

const MOST_FACES: usize = 40;
const MOST_QUANTITIES: usize = 8;
const LARGEST_FACT: u64 = 400;

#[derive(Clone, Copy)]
pub(super) enum Demand {
    /// The first measure falls on every turn, each other one rises by less than the one before it
    /// is worth, and the last is never negative (Ben-Amram and Genaim, 2017).
    Phases(usize),
    /// One measure, which rises nowhere, and is positive and falls in the polyhedron at this place.
    Lowering(usize),
}

/// The turns that take every test as a given turn does. Products count as unknowns of their own.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Polyhedron {
    /// Forms that are at least 0.
    faces: Vec<Polynomial>,
    /// Each quantity's value before the turn and after it.
    values: Vec<[Polynomial; 2]>,
}

impl Polyhedron {
    pub fn around(
        turn: &Turn,
        turns: &Turns,
        assumed: &[Term],
        quantities: &[Term],
        budget: &Budget,
    ) -> Polyhedron {
        let mut reader = Reader {
            model: &turn.model,
            prover: turns.prover,
            budget,
            faces: Vec::new(),
        };
        let facts = turns.facts(turn.way, assumed);
        for fact in facts.iter().filter(|fact| fact.size() <= LARGEST_FACT) {
            reader.follow(fact);
        }
        let after = &turns.ways[turn.way].after;
        let values = Vec::from_iter(quantities.iter().take(MOST_QUANTITIES).map(|quantity| {
            [quantity.substitute(&turns.at_start), quantity.clone()]
                .map(|term| reader.form(&term.substitute(after)))
        }));
        let mut faces = distinct(reader.faces);
        faces.retain(|face| face.degree() > 0);
        faces.drain(..faces.len().saturating_sub(MOST_FACES));
        Polyhedron { faces, values }
    }
}

/// Measures over the quantities that meet the demand, with as few terms as can be.
pub(super) fn solve(
    polyhedra: &[Polyhedron],
    quantities: &[Term],
    demand: Demand,
    budget: &Budget,
) -> Option<Vec<Polynomial>> {
    let quantities = &quantities[..quantities.len().min(MOST_QUANTITIES)];
    let phases = match demand {
        Demand::Phases(phases) => phases,
        Demand::Lowering(_) => 1,
    };
    let mut system = System::default();
    // Each measure has a coefficient for each quantity, and then a constant.
    let width = quantities.len() + 1;
    let unknowns = Vec::from_iter((0..phases * width).map(|_| system.fresh(false)));
    for (place, polyhedron) in polyhedra.iter().enumerate() {
        let measure = |phase: usize, moment: usize, sign: i8| {
            let values = polyhedron.values.iter().map(|pair| pair[moment].clone());
            let values = values.chain([Polynomial::one()]);
            let signed = values.map(|value| value.scale(&sign.into()));
            Vec::from_iter(unknowns[phase * width..].iter().copied().zip(signed))
        };
        let is_lowered = !matches!(demand, Demand::Lowering(chosen) if chosen != place);
        for phase in 0..phases {
            let mut slack = [measure(phase, 0, 1), measure(phase, 1, -1)].concat();
            if phase > 0 {
                slack.extend(measure(phase - 1, 0, 1));
            }
            system.require(slack, is_lowered, polyhedron);
        }
        if is_lowered {
            system.require(measure(phases - 1, 0, 1), true, polyhedron);
        }
    }
    // The constants are the last that are wished away, and the guard's variables come just before.
    let wanted = |offset: usize| (0..phases).map(move |phase| phase * width + offset);
    let order = Vec::from_iter((0..width - 1).rev().chain([width - 1]).flat_map(wanted));
    let wanted = Vec::from_iter(order.iter().map(|&place| unknowns[place]));
    let values = sparse_solution(&system.sums, &wanted, &budget.share(STEPS_TO_SOLVE))?;
    let mut forms = vec![Polynomial::zero(); phases];
    for (place, value) in order.into_iter().zip(values) {
        let quantity = quantities.get(place % width).cloned();
        let summand = quantity.map_or(Polynomial::one(), Polynomial::atom);
        forms[place / width] = &forms[place / width] + &summand.scale(&value);
    }
    Some(Vec::from_iter(
        forms.iter().map(|form| tightened(&form.plus(-1)).plus(1)),
    ))
}

/// The form with the least coefficients that is non-negative at the same integers.
fn tightened(form: &Polynomial) -> Polynomial {
    let divisor = common_divisor(form.varying().iter().map(|(_, factor)| factor));
    form.map_coefficients(|factor| factor.div_euclid(&divisor))
}

/// Inequalities on the coefficients and on Farkas' multipliers.
#[derive(Default)]
struct System {
    sums: Vec<unknown::Polynomial>,
    unknowns: u32,
}

impl System {
    fn fresh(&mut self, is_natural: bool) -> Unknown {
        self.unknowns += 1;
        Unknown {
            index: self.unknowns,
            is_natural,
        }
    }

    /// Requires the sum of the products to be at least 0 on the polyhedron, or else at least 1.
    fn require(
        &mut self,
        mut products: Vec<(Unknown, Polynomial)>,
        is_strict: bool,
        on: &Polyhedron,
    ) {
        for face in &on.faces {
            products.push((self.fresh(true), -face));
        }
        let mut rows: Map<Monomial<Term>, unknown::Polynomial> = Map::new();
        rows.insert(Monomial::one(), Polynomial::constant(-i8::from(is_strict)));
        for (unknown, form) in products {
            for (monomial, factor) in form.monomials() {
                let row = rows
                    .entry(monomial.clone())
                    .or_insert_with(Polynomial::zero);
                *row = &*row + &Polynomial::atom(unknown).scale(factor);
            }
        }
        for (monomial, row) in rows {
            if !(monomial.factors().iter()).all(|atom| atom.sort() == Sort::Nat) {
                self.sums.push(-&row);
            }
            self.sums.push(row);
        }
    }
}

/// Reads terms as polynomials by taking each test as the model does, and notes what that assumes.
struct Reader<'a> {
    model: &'a State,
    prover: &'a Prover,
    budget: &'a Budget<'a>,
    faces: Vec<Polynomial>,
}

impl Reader<'_> {
    fn holds(&self, formula: &Term) -> bool {
        value_under(self.model, formula, self.prover, self.budget) == Some(Value::Truth(true))
    }

    /// Notes enough to give the formula the value that it has in the model, and returns that.
    fn follow(&mut self, formula: &Term) -> bool {
        let holds = self.holds(formula);
        match formula.view() {
            (Head::Not, [operand]) => _ = self.follow(operand),
            (Head::Op(op), [left, right]) if op.is_connective() => {
                let is_settled_by = |side: &Term, is_left: bool| match op {
                    Op::And => !self.holds(side),
                    Op::Or => self.holds(side),
                    Op::Implies => self.holds(side) != is_left,
                    _ => false,
                };
                let sides = match (is_settled_by(left, true), is_settled_by(right, false)) {
                    (true, _) => vec![left],
                    (_, true) => vec![right],
                    _ => vec![left, right],
                };
                sides.into_iter().for_each(|side| _ = self.follow(side));
            }
            (Head::Op(op), [left, right]) if op.is_relation() && left.sort().is_number() => {
                let excess = &self.form(left) - &self.form(right);
                let is_below = || self.holds(&Term::binary(Op::Lt, left.clone(), right.clone()));
                let faces = match if holds { Some(*op) } else { op.negated() } {
                    Some(Op::Eq) => vec![-&excess, excess],
                    Some(Op::Ge) => vec![excess],
                    Some(Op::Le) => vec![-&excess],
                    _ if is_below() => vec![(-&excess).plus(-1)],
                    _ => vec![excess.plus(-1)],
                };
                self.faces.extend(faces.iter().map(tightened));
            }
            _ => {}
        }
        holds
    }

    fn form(&mut self, term: &Term) -> Polynomial {
        let whole = Polynomial::from_term(term);
        if term.size() > LARGEST_FACT {
            return whole;
        }
        whole.substitute(|atom| self.atom(atom)).unwrap_or(whole)
    }

    fn atom(&mut self, atom: &Term) -> Option<Polynomial> {
        match atom.view() {
            (Head::If, [condition, then, otherwise]) => {
                let branch = if self.follow(condition) {
                    then
                } else {
                    otherwise
                };
                Some(self.form(branch))
            }
            (Head::Op(Op::Monus), [left, right]) => {
                let is_exact = self.follow(&Term::binary(Op::Ge, left.clone(), right.clone()));
                Some(match is_exact {
                    true => &self.form(left) - &self.form(right),
                    false => Polynomial::zero(),
                })
            }
            (Head::Op(op), [left, right]) if op.is_quotient() || op.is_remainder() => {
                let divisor = right.as_integer().filter(|it| *it > Integer::ZERO)?;
                let is_truncated = matches!(op, Op::Quot | Op::Rem)
                    && self.follow(&Term::binary(Op::Lt, left.clone(), Term::zero()));
                let division = if is_truncated { Op::Quot } else { Op::Div };
                let quotient =
                    Polynomial::atom(Term::binary(division, left.clone(), right.clone()));
                let rest = &self.form(left) - &quotient.scale(&divisor);
                let size = if is_truncated { -&rest } else { rest.clone() };
                self.faces.extend([(-&size).plus(divisor - 1), size]);
                Some(if op.is_quotient() { quotient } else { rest })
            }
            _ => None,
        }
    }
}
