//! Symbolic states: what is known on one way through a program.
//!
//! A variable's own name stands for its start value. Every later value that is not a term over
//! earlier ones gets a symbol such as `x#2`, which no program can spell.

use crate::prelude::*;
use crate::term::{Name, Op, Sort, Substitution, Term};

/// A value larger than this gets a symbol, so that a long program gives many small facts.
const LARGEST_VALUE: u64 = 48;

#[derive(Clone, Debug, Default)]
pub(crate) struct Symbolic {
    pub facts: Vec<Term>,
    /// The variables' present values; one that is absent still has its start value.
    pub values: Substitution,
}

/// A supply of symbols.
#[derive(Default)]
pub(crate) struct Symbols {
    count: u32,
    /// The equations that give arrays their symbols. They hold on every path, and are never put
    /// under a condition, since only so can the prover use them.
    arrays: Set<Term>,
}

impl Symbols {
    pub fn fresh(&mut self, variable: &Name) -> Name {
        self.count += 1;
        variable.respelt(&[variable.as_str(), "#", &self.count.to_string()].concat())
    }
}

/// The variable that once held the value for which this symbol stands.
pub(crate) fn variable_of(symbol: &Name) -> Name {
    symbol.respelt(symbol.as_str().split('#').next().unwrap_or_default())
}

impl Symbolic {
    /// What a term over the program's variables means in this state.
    pub fn read(&self, term: &Term) -> Term {
        term.substitute(&self.values)
    }

    pub fn assume(&mut self, condition: &Term) {
        self.facts.extend(self.read(condition).conjuncts());
    }

    pub fn assign(&mut self, variable: &Name, term: &Term, symbols: &mut Symbols) {
        self.set(variable, self.read(term), symbols);
    }

    /// Gives the variable an arbitrary value, and returns the symbol for it.
    pub fn forget(&mut self, variable: &Name, symbols: &mut Symbols) -> Name {
        let symbol = symbols.fresh(variable);
        self.values.insert(variable.clone(), Term::var(&symbol));
        symbol
    }

    /// The state after a conditional, given those after its branches. Each has `shared` facts from
    /// before the conditional; the `condition` is as it read there.
    pub fn join(
        condition: &Term,
        shared: usize,
        mut then: Symbolic,
        mut otherwise: Symbolic,
        symbols: &mut Symbols,
    ) -> Symbolic {
        let learnt = [
            (condition.clone(), then.facts.split_off(shared)),
            (condition.negated(), otherwise.facts.split_off(shared)),
        ];
        for (premise, mut facts) in learnt {
            let assumed = premise.conjuncts();
            facts.retain(|fact| !assumed.contains(fact));
            (then.facts).extend(facts.extract_if(.., |fact| symbols.arrays.contains(fact)));
            if !facts.is_empty() {
                then.facts
                    .push(Term::binary(Op::Implies, premise, Term::conjunction(facts)));
            }
        }
        let variables: Set<Name> = then
            .values
            .keys()
            .chain(otherwise.values.keys())
            .cloned()
            .collect();
        for variable in variables {
            let [first, second] =
                [&then, &otherwise].map(|state| state.read(&Term::var(&variable)));
            if first != second {
                then.define(
                    &variable,
                    Term::conditional(condition.clone(), first, second),
                    symbols,
                );
            }
        }
        then
    }

    /// The state after two paths meet, whichever of them was taken.
    pub fn either(first: Symbolic, second: Symbolic, symbols: &mut Symbols) -> Symbolic {
        let pairs = first.facts.iter().zip(&second.facts);
        let shared = pairs.take_while(|(mine, theirs)| mine == theirs).count();
        let condition = match (first.facts.get(shared), second.facts.get(shared)) {
            (Some(mine), Some(theirs)) if mine.negated() == *theirs => mine.clone(),
            _ => Term::var(&symbols.fresh(&Name::of("path", Sort::Bool))),
        };
        Symbolic::join(&condition, shared, first, second, symbols)
    }

    fn set(&mut self, variable: &Name, value: Term, symbols: &mut Symbols) {
        if value.size() > LARGEST_VALUE {
            self.define(variable, value, symbols);
        } else {
            self.values.insert(variable.clone(), value);
        }
    }

    fn define(&mut self, variable: &Name, value: Term, symbols: &mut Symbols) {
        let symbol = self.forget(variable, symbols);
        let same = if symbol.sort() == Sort::Bool {
            Op::Iff
        } else {
            Op::Eq
        };
        let equation = Term::binary(same, Term::var(&symbol), value);
        if symbol.sort().is_array() {
            symbols.arrays.insert(equation.clone());
        }
        self.facts.push(equation);
    }
}
