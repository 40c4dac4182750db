//! A program's obligations, with a gap wherever a loop's invariant is assumed.

use crate::hoare::{Obligation, Target, obligations};
use crate::methods::shapes::is_signed;
use crate::prelude::*;
use crate::program::{Program, Role};
use crate::term::{Head, Name, Op, Sort, Substitution, Term};

/// An obligation whose hypotheses have gaps, so that candidates can be tried in them.
pub(crate) struct Clause {
    pub obligation: Obligation,
    /// The loop heads that its path passes, in order.
    pub visits: Vec<Visit>,
    /// The conjuncts that the user asks for at its target.
    pub required: Vec<Term>,
}

/// A passage through a loop head.
#[derive(Clone)]
pub(crate) struct Visit {
    pub loop_index: usize,
    /// The variables' values there; one that is absent has its start value.
    pub values: Rc<Substitution>,
    /// The hypothesis that holds the gap.
    pub place: usize,
    gap: Term,
}

/// The clauses of a program whose loops have these written invariants.
pub(super) fn clauses(program: &Program, written: &[Term]) -> Vec<Clause> {
    let names = program.names();
    // A gap is a call that no program can spell. Its arguments pick up the variables' values.
    let gap_names: Vec<Name> = (0..written.len())
        .map(|index| Name::of(&format!("#{index}"), Sort::Bool))
        .collect();
    let with_gap = |(written, name): (&Term, &Name)| {
        let gap = Term::call(name, names.iter().map(Term::var).collect());
        Term::conjunction(written.conjuncts().into_iter().chain([gap]))
    };
    let invariants: Vec<Term> = written.iter().zip(&gap_names).map(with_gap).collect();
    // Later paths share the hypotheses of earlier ones.
    let mut known: Map<Term, Vec<Visit>> = Map::new();
    let clause = |mut obligation: Obligation| {
        // What a loop is given must be proved, but is no place to prove candidates.
        if obligation.role == Role::Given {
            obligation.target = Target::Assertion;
        }
        let mut visits = Vec::new();
        for (place, hypothesis) in obligation.hypotheses.iter().enumerate() {
            let found = known
                .entry(hypothesis.clone())
                .or_insert_with(|| visits_in(hypothesis, &gap_names, &names));
            visits.extend(found.iter().map(|visit| Visit {
                place,
                ..visit.clone()
            }));
        }
        let required = match obligation.target {
            Target::Entry(index) | Target::Preservation(index) => written[index].conjuncts(),
            Target::Assertion => obligation.assertion.conjuncts(),
        };
        Clause {
            obligation,
            visits,
            required,
        }
    };
    obligations(program, &invariants)
        .into_iter()
        .map(clause)
        .collect()
}

fn visits_in(hypothesis: &Term, gap_names: &[Name], names: &[Name]) -> Vec<Visit> {
    let mut visits = Vec::new();
    hypothesis.visit(|part| {
        if let Head::Call(name) = part.head()
            && let Some(loop_index) = gap_names.iter().position(|gap| gap == name)
        {
            let changed = names
                .iter()
                .zip(part.args())
                .filter(|(name, value)| value.as_var() != Some(name));
            let values = Rc::new(
                changed
                    .map(|(name, value)| (name.clone(), value.clone()))
                    .collect(),
            );
            visits.push(Visit {
                loop_index,
                values,
                place: 0,
                gap: part.clone(),
            });
        }
    });
    visits
}

impl Clause {
    /// The loop whose invariant it must establish.
    pub fn target_loop(&self) -> Option<usize> {
        match self.obligation.target {
            Target::Entry(index) | Target::Preservation(index) => Some(index),
            Target::Assertion => None,
        }
    }

    /// The hypotheses, with each gap filled by the conjuncts that are given for its loop.
    pub fn hypotheses(&self, conjuncts_of: impl Fn(usize) -> Vec<Term>) -> Vec<Term> {
        let mut known = self.obligation.hypotheses.clone();
        for visit in &self.visits {
            let invariant =
                Term::conjunction(conjuncts_of(visit.loop_index)).substitute(&visit.values);
            known[visit.place] = fill(&known[visit.place], &visit.gap, &invariant);
        }
        known.iter().flat_map(Term::conjuncts).collect()
    }

    /// A formula that is false exactly where the path does pass through this loop head. A loop
    /// inside a conditional may be passed by.
    pub fn avoidance(&self, visit: &Visit) -> Term {
        let others = self
            .visits
            .iter()
            .filter(|other| other.place == visit.place);
        others.fold(
            self.obligation.hypotheses[visit.place].clone(),
            |fact, other| fill(&fact, &other.gap, &Term::truth(other.gap != visit.gap)),
        )
    }

    /// What is learnt on the path after this visit.
    pub fn facts_after(&self, visit: &Visit) -> impl Iterator<Item = &Term> {
        let known = self
            .obligation
            .hypotheses
            .iter()
            .enumerate()
            .skip(visit.place + 1);
        known
            .filter(|(place, _)| self.visits.iter().all(|other| other.place != *place))
            .map(|(_, fact)| fact)
    }
}

/// Whether a hypothesis holds the gap for some invariant.
pub(super) fn is_gap(fact: &Term) -> bool {
    fact.contains(|part| matches!(part.head(), Head::Call(name) if name.as_str().starts_with('#')))
}

fn fill(fact: &Term, gap: &Term, filling: &Term) -> Term {
    fact.replace(|part| (part == gap).then(|| filling.clone()))
}

/// Turns terms over a path's symbols back into terms over the variables at one point of the path.
pub(crate) struct Recall(Map<Term, Term>);

impl Recall {
    /// Where two of the variables hold the same value, the earlier stands for it.
    pub fn new<'a>(variables: impl IntoIterator<Item = &'a Name>, values: &Substitution) -> Self {
        let mut holders = Map::new();
        for name in variables {
            let variable = Term::var(name);
            let value = values.get(name).unwrap_or(&variable).clone();
            if value.as_integer().is_none() && value.as_bool().is_none() {
                holders.entry(value).or_insert(variable);
            }
        }
        Recall(holders)
    }

    /// Also recalls the symbols that these facts equate with something that can be recalled.
    pub fn with_equations(mut self, known: &[Term]) -> Self {
        for fact in known {
            let Some((Op::Eq, left, right)) = fact.as_binary() else {
                continue;
            };
            for (symbol, value) in [(left, right), (right, left)] {
                if symbol.as_var().is_some()
                    && !self.0.contains_key(symbol)
                    && let Some(recalled) = self.term(value)
                {
                    self.0.insert(symbol.clone(), recalled);
                }
            }
        }
        self
    }

    /// Also recalls a symbol as `i - 1` where `i` holds one more than it, and the like.
    pub fn with_offsets(mut self) -> Self {
        for (value, variable) in self.0.clone() {
            if let Some((op @ (Op::Add | Op::Monus | Op::Sub), symbol, amount)) = value.as_binary()
                && amount.as_num().is_some()
            {
                let undo = match op {
                    Op::Add if is_signed(symbol) => Op::Sub,
                    Op::Add => Op::Monus,
                    _ => Op::Add,
                };
                self.0.entry(symbol.clone()).or_insert(Term::binary(
                    undo,
                    variable,
                    amount.clone(),
                ));
            }
        }
        self
    }

    /// `None` where the term speaks of a value that no variable holds.
    pub fn term(&self, term: &Term) -> Option<Term> {
        let mut is_lost = false;
        let recalled = term.replace(|part| {
            let holder = self.0.get(part).cloned();
            is_lost |= holder.is_none() && part.as_var().is_some();
            holder
        });
        (!is_lost).then_some(recalled)
    }
}
