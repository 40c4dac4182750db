//! Equations in which powers, calls, quotients, remainders and truncated differences occur.

use super::Proposer;
use super::equations::Fit;
use crate::arithmetic::Polynomial;
use crate::arithmetic::null_space::{Column, residue};
use crate::eval::{State, Value};
use crate::methods::auto::pool::Origin;
use crate::methods::auto::sampling::is_formula;
use crate::methods::shapes::{is_opaque, shifted, tidy};
use crate::prelude::*;

use crate::random::Random;
use crate::term::{Head, Op, Term};
use dashu_base::BitTest;

const MOST_TERMS: usize = 220;
const MOST_ANCHORS: usize = 4;
const MOST_COLUMNS: usize = 80;
const MOST_IN_FAMILY: usize = 5;
const MOST_SUMMANDS: usize = 7;
const LARGEST_PATTERN: u64 = 24;

impl Proposer<'_> {
    /// Tries the terms one at a time beside the variables, then those of a kind together.
    pub fn equations_with_terms(&mut self) {
        let patterns = self.patterns();
        let anchors = self.anchors(&patterns);
        let mut states: Vec<&State> = self.states.iter().collect();
        states.retain(|state| {
            anchors
                .iter()
                .all(|anchor| self.evaluator.number(anchor, state, self.budget).is_some())
        });
        states.truncate(2 * MOST_COLUMNS);

        let mut fit = self.fit(&states);
        let columns: Vec<_> = anchors
            .iter()
            .filter_map(|anchor| self.column(anchor, &states))
            .collect();
        let fixed = self.here.measured(&self.here.fixed).len();
        fit.atoms.splice(fixed..fixed, columns);
        for degree in 1..=2 {
            let equations = fit.up_to(degree, MOST_COLUMNS);
            self.offer_equations(equations, &mut Set::new());
        }

        let mut solved = Set::new();
        let mut unused: Vec<(Term, Column)> = Vec::new();
        let multipliers = if fit.unsolved().count() <= 4 { 2 } else { 1 };
        for term in self
            .variants(&patterns)
            .into_iter()
            .filter(|term| !anchors.contains(term))
        {
            let Some(column) = self.column(&term, &states) else {
                continue;
            };
            if let Some((twin, _)) = unused.iter().find(|(_, other)| *other == column.1) {
                if self.here.moves(twin) != self.here.moves(&term) {
                    let difference = &Polynomial::atom(term) - &Polynomial::atom(twin.clone());
                    self.offer_equations(vec![difference], &mut solved);
                }
                continue;
            }
            let equations = fit.with_terms(core::slice::from_ref(&column), multipliers);
            self.offer_equations(equations, &mut solved);
            unused.push(column);
        }
        self.families(&mut fit, &unused, &mut solved);
    }

    fn families(&mut self, fit: &mut Fit, terms: &[(Term, Column)], solved: &mut Set<Term>) {
        let mut families: Map<(Head, Vec<_>), Vec<(Term, Column)>> = Map::new();
        for term in terms {
            let mut variables = term.0.free_variables();
            variables.arrange();
            families
                .entry((term.0.head().clone(), variables))
                .or_default()
                .push(term.clone());
        }
        for family in families.values().filter(|family| family.len() > 1) {
            let equations = fit.with_terms(&family[..family.len().min(MOST_IN_FAMILY)], 1);
            self.offer_equations(equations, solved);
        }
        fit.up_to(1, MOST_COLUMNS);
        let equations = fit.with_terms(&terms[..terms.len().min(MOST_COLUMNS / 2)], 0);
        self.offer_equations(equations, solved);
    }

    /// Offers those that are no laws of arithmetic, and that say nothing again of a variable in `solved`.
    fn offer_equations(&mut self, equations: Vec<Polynomial>, solved: &mut Set<Term>) {
        for equation in equations {
            let atoms = equation.atoms();
            let Some(extra) = atoms.iter().rfind(|atom| is_opaque(atom)) else {
                continue;
            };
            let term = equation.to_equation();
            let is_bound = equation.monomials().len() == 1
                && !matches!(extra.head(), Head::Op(op) if op.is_remainder());
            let is_contrived = is_bound
                || equation.monomials().len() > MOST_SUMMANDS
                || equation
                    .varying()
                    .iter()
                    .any(|(_, factor)| factor.bit_len() > 7);
            if is_contrived || atoms.iter().any(|atom| solved.contains(atom)) || self.is_law(&term)
            {
                continue;
            }
            if self.offer_equation(&equation, Origin::EquationWith(extra.clone()))
                && equation.monomials().len() == 2
            {
                let alone = equation
                    .monomials()
                    .iter()
                    .filter_map(|(monomial, _)| monomial.as_atom());
                solved.extend(
                    alone
                        .filter(|atom| atom.as_var().is_some() && self.here.moves(atom))
                        .cloned(),
                );
            }
        }
    }

    /// Whether it also holds in states that have nothing to do with the program.
    fn is_law(&self, formula: &Term) -> bool {
        let mut random = Random::new(3);
        let names = formula.free_variables();
        let mut state = || {
            names
                .iter()
                .map(|name| {
                    (
                        name.clone(),
                        Value::from_number(name.sort(), (2 + random.below(9)).into()),
                    )
                })
                .collect()
        };
        let states: Vec<State> = (0..12).map(|_| state()).collect();
        self.holds_in(formula, &states)
    }

    pub(super) fn column(&self, term: &Term, states: &[&State]) -> Option<(Term, Column)> {
        if let Some((Op::Monus, left, right)) = term.as_binary() {
            // A difference that never stops at 0, or always does, is nothing new.
            let is_always = |op| {
                self.holds_in(
                    &Term::binary(op, left.clone(), right.clone()),
                    states.iter().copied(),
                )
            };
            (!is_always(Op::Ge) && !is_always(Op::Le)).then_some(())?;
        }
        let values = states.iter().map(|state| {
            self.evaluator
                .number(term, state, self.budget)
                .as_ref()
                .map(residue)
        });
        Some((term.clone(), values.collect::<Option<_>>()?))
    }

    /// The subterms of the program that are no polynomials, those of the goals first.
    fn patterns(&self) -> Vec<Term> {
        let definitions = &self.facts.program.definitions;
        let is_pattern = |part: &Term| {
            is_opaque(part)
                && part.sort().is_number()
                && part.size() <= LARGEST_PATTERN
                && !is_formula(part, definitions)
        };
        let terms = self
            .here
            .goals
            .iter()
            .chain(self.facts.terms.iter().copied());
        // C's reader writes a Euclidean remainder where it is only compared with 0.
        let own = |pattern: Term| match pattern.as_binary() {
            Some((Op::Mod, dividend, divisor)) => Term::binary(
                self.facts.dialect.remainder,
                dividend.clone(),
                divisor.clone(),
            ),
            _ => pattern,
        };
        let mut patterns = distinct(terms.flat_map(|term| term.subterms(&is_pattern)).map(own));
        patterns.retain(|pattern| {
            pattern
                .free_variables()
                .iter()
                .any(|name| self.here.variables().any(|it| it == name))
        });
        patterns.truncate(MOST_IN_FAMILY * 4);
        patterns
    }

    /// Terms that keep their values during the loop: its results, and what enclosing loops have reached.
    fn anchors(&self, patterns: &[Term]) -> Vec<Term> {
        let here = self.here;
        let enclosing = self.facts.loops[..here.each.index].iter().filter(|outer| {
            outer
                .each
                .body
                .loops()
                .iter()
                .any(|inner| inner.index == here.each.index)
        });
        let known = enclosing
            .flat_map(|outer| self.pool.of_loop(outer.each.index))
            .filter(|it| it.is_telling());
        let inherited = known.flat_map(|fact| fact.term.subterms(&is_opaque));
        let is_anchor = |term: &Term| {
            let is_offset = matches!(term.as_binary(), Some((Op::Monus, _, amount)) if amount.as_num().is_some());
            let is_number =
                term.sort().is_number() && !is_formula(term, &self.facts.program.definitions);
            is_number && !is_offset && here.knows(term) && !here.moves(term)
        };
        let mut anchors = distinct(inherited.chain(patterns.iter().cloned()).filter(is_anchor));
        anchors.truncate(MOST_ANCHORS);
        anchors
    }

    /// The patterns at the places that the loop may have reached, simplest first.
    fn variants(&self, patterns: &[Term]) -> Vec<Term> {
        let here = self.here;
        let stand_ins = self.stand_ins();
        let mut found = Vec::new();
        for pattern in patterns {
            found.push(pattern.clone());
            found.extend(self.rewound(pattern));
        }
        found.extend(self.neighbouring_calls());
        let likeliest = found.len();
        for pattern in patterns
            .iter()
            .filter(|pattern| !matches!(pattern.head(), Head::Op(Op::Monus)))
        {
            let divides =
                matches!(pattern.head(), Head::Op(op) if op.is_quotient() || op.is_remainder());
            let positions = if divides { 1 } else { pattern.args().len() };
            for position in (0..positions).filter(|&it| pattern.args()[it].sort().is_number()) {
                found.extend(stand_ins.iter().map(|new| {
                    let mut args = pattern.args().to_vec();
                    args[position] = new.clone();
                    pattern.with_args(args)
                }));
            }
        }
        found.extend(self.powers_and_parities(&stand_ins));
        found.extend(self.calls(&stand_ins));
        found[likeliest..].arrange_by(Term::size);
        let mut found = distinct(
            found
                .iter()
                .map(tidy)
                .filter(|term| is_opaque(term) && here.knows(term)),
        );
        found.truncate(MOST_TERMS);
        found
    }

    /// Where one call is known to matter, its neighbours often do too.
    fn neighbouring_calls(&self) -> Vec<Term> {
        let here = self.here;
        let mut found = Vec::new();
        let known = self
            .pool
            .of_loop(here.each.index)
            .filter(|it| it.is_telling())
            .take(MOST_ANCHORS);
        for call in known.flat_map(|it| {
            it.term
                .subterms(&|part| matches!(part.head(), Head::Call(_)) && here.moves(part))
        }) {
            let argument = |by| {
                call.map_args(|arg| {
                    if here.moves(arg) && arg.sort().is_number() {
                        shifted(arg, by)
                    } else {
                        arg.clone()
                    }
                })
            };
            found.extend([1, -1].map(argument));
        }
        found
    }

    /// The powers of each ratio by which a variable moves, and the parity of each that has a stride.
    fn powers_and_parities(&self, stand_ins: &[Term]) -> Vec<Term> {
        let here = self.here;
        let mut found = Vec::new();
        for recurrence in here.recurrences.values() {
            for ratio in recurrence.factors.iter().chain(&recurrence.divisors) {
                found.extend(
                    stand_ins
                        .iter()
                        .map(|turns| Term::binary(Op::Pow, ratio.clone(), turns.clone())),
                );
            }
        }
        for (name, _) in here
            .recurrences
            .iter()
            .filter(|(_, recurrence)| recurrence.stride().is_some())
        {
            found.push(self.facts.dialect.modulo(&Term::var(name), &Term::num(2u8)));
        }
        found
    }

    /// Each function on numbers, applied to the loop's variables.
    fn calls(&self, stand_ins: &[Term]) -> Vec<Term> {
        let program = self.facts.program;
        let mut variables = [self.moving(6), self.fixed(6)].concat();
        variables.truncate(6);
        let mut calls = Vec::new();
        for definition in program.definitions.iter() {
            let mut names = definition.parameters.iter().chain([&definition.name]);
            let origin = program.origins.get(&definition.name);
            let is_plain = !definition.is_predicate
                && names.all(|name| name.sort().is_number())
                && origin.is_none_or(|it| it.captured == 0);
            let choices = match definition.parameters.len() {
                1 if is_plain => stand_ins,
                2 | 3 if is_plain => &variables,
                _ => continue,
            };
            let mut lists = vec![Vec::new()];
            for _ in &definition.parameters {
                let extend = |list: Vec<Term>| {
                    let fresh = choices.iter().filter(|choice| !list.contains(choice));
                    fresh
                        .map(|choice| [list.as_slice(), core::slice::from_ref(choice)].concat())
                        .collect::<Vec<_>>()
                };
                lists = lists.into_iter().flat_map(extend).collect();
            }
            calls.extend(
                lists
                    .into_iter()
                    .map(|args| Term::call(&definition.name, args)),
            );
        }
        calls
    }
}
