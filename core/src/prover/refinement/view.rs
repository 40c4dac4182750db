//! What one model says of terms, arrays included. It guides the choice of laws and proves nothing.

use crate::arithmetic::unknown::Polynomial;
use crate::arithmetic::{Integer, Model, Unknown};
use crate::eval::{self, Array, LONGEST_ARRAY, State, Value};
use crate::prelude::*;
use crate::prover::encoding::{Encoding, Symbol};
use crate::term::{Head, Name, Op, Sort, Term};

const GREATEST_DEPTH: u32 = 60;

pub(super) struct View<'m> {
    pub model: &'m Model,
    /// The unknowns of the case. The model's values for the others mean nothing.
    pub unknowns: &'m Set<Unknown>,
    /// By array, the entries that the case reads.
    cells: Map<Name, Map<Integer, Integer>>,
}

/// Values for variables that are not in the query.
pub(super) type Values<'v> = &'v [(Name, Option<Integer>)];

impl<'m> View<'m> {
    pub fn new(encoding: &Encoding, model: &'m Model, unknowns: &'m Set<Unknown>) -> View<'m> {
        let mut cells: Map<Name, Map<Integer, Integer>> = Map::new();
        for &unknown in unknowns {
            let atom = &encoding.entry(unknown).atom;
            if let Symbol::Entry(array) = &atom.symbol {
                let known = cells.entry(array.clone()).or_default();
                known.insert(model.value(&atom.arguments[0]), model.of(unknown));
            }
        }
        View {
            model,
            unknowns,
            cells,
        }
    }

    /// A term's value, with 1 and 0 for truth values, if the model settles it.
    pub fn value(&self, encoding: &Encoding, term: &Term, values: Values) -> Option<Integer> {
        self.at_depth(encoding, term, values, 0)
    }

    fn at_depth(
        &self,
        encoding: &Encoding,
        term: &Term,
        values: Values,
        depth: u32,
    ) -> Option<Integer> {
        (depth < GREATEST_DEPTH && encoding.budget.spend(1).is_ok()).then_some(())?;
        let part = |term: &Term| self.at_depth(encoding, term, values, depth + 1);
        let truth = |term: &Term| part(term).map(|value| value > Integer::ZERO);
        let number = |truth: bool| Integer::from(u8::from(truth));
        match term.view() {
            (Head::Num(value), _) => Some(value.clone().into()),
            (Head::Bool(value), _) => Some(number(*value)),
            (Head::Var(name), _) if let Some(own) = values.iter().find(|own| own.0 == *name) => {
                own.1.clone()
            }
            (Head::Not, [operand]) => Some(number(!truth(operand)?)),
            (Head::If, [condition, then, otherwise]) => {
                part(if truth(condition)? { then } else { otherwise })
            }
            (Head::Op(op @ (Op::And | Op::Or | Op::Implies)), [left, right]) => {
                let decisive = *op != Op::And;
                let left = truth(left).map(|left| left != (*op == Op::Implies));
                if left == Some(decisive) {
                    return Some(number(decisive));
                }
                let right = truth(right)?;
                (right == decisive || left.is_some()).then(|| number(right))
            }
            (Head::Op(Op::Iff), [left, right]) => Some(number(truth(left)? == truth(right)?)),
            (Head::Op(op), [left, right]) if op.is_relation() => Some(number(
                eval::relation(*op, &part(left)?, &part(right)?).ok()?,
            )),
            // The model need not respect products, so those are left open.
            (Head::Op(op), [left, right]) if !crate::prover::slicing::is_nonlinear(term) => {
                eval::arithmetic(*op, &part(left)?, &part(right)?, encoding.budget).ok()
            }
            (Head::Select | Head::Length, [array, rest @ ..]) => {
                match (encoding.access_reduct(term).ok()?, rest) {
                    (Some(reduct), _) => part(&reduct),
                    (None, [index]) => self.cells.get(array.as_var()?)?.get(&part(index)?).cloned(),
                    (None, _) => self.of_sum(encoding, encoding.known_number(term)?),
                }
            }
            (Head::Call(name), args) if !encoding.prover.is_recursive(name) => {
                part(&encoding.body(name, args).ok()??.0)
            }
            _ => self.of_sum(encoding, encoding.known_number(term)?),
        }
    }

    fn of_sum(&self, encoding: &Encoding, sum: &Polynomial) -> Option<Integer> {
        let is_settled = |unknown: &Unknown| {
            let symbol = &encoding.entry(*unknown).atom.symbol;
            matches!(symbol, Symbol::Variable(_) | Symbol::Length(_))
                || self.unknowns.contains(unknown)
        };
        (sum.degree() <= 1 && sum.occurrences().all(is_settled)).then(|| self.model.value(sum))
    }

    /// The state that the model suggests. An entry that is not read is like the last one that is,
    /// which keeps most facts about ranges true.
    pub fn state(&self, encoding: &Encoding) -> State {
        let mut state = State::new();
        let mut lengths: Map<&Name, Integer> = Map::new();
        for (name, read) in self.cells.iter() {
            let last = read.keys().last().cloned().unwrap_or_default();
            lengths.insert(name, last + 1);
        }
        for (unknown, entry) in encoding.entries() {
            let value = self.model.of(unknown);
            match &entry.atom.symbol {
                Symbol::Variable(name) => {
                    state.insert(name.clone(), Value::from_number(name.sort(), value));
                }
                Symbol::Length(name) => _ = lengths.insert(name, value),
                _ => {}
            }
        }
        for (name, length) in lengths {
            let length = usize::try_from(length).unwrap_or(0).min(LONGEST_ARRAY);
            if encoding.budget.spend(length as u64 / 4).is_ok() {
                state.insert(name.clone(), self.array(name, length));
            }
        }
        state
    }

    fn array(&self, name: &Name, length: usize) -> Value {
        let sort = name.sort().entry().unwrap_or(Sort::Int);
        let value = |number: &Integer| Value::from_number(sort, number.clone());
        let none = Map::new();
        let read = self.cells.get(name).unwrap_or(&none);
        let first = read.iter().find(|(index, _)| **index >= Integer::ZERO);
        let mut latest = first.map_or(Value::least(sort), |(_, number)| value(number));
        let mut cell = |index: usize| {
            if let Some(number) = read.get(&Integer::from(index)) {
                latest = value(number);
            }
            latest.clone()
        };
        let is_outside = |index: &Integer| !usize::try_from(index).is_ok_and(|it| it < length);
        let outside = read.iter().filter(|(index, _)| is_outside(index));
        Value::Array(Rc::new(Array {
            cells: (0..length).map(&mut cell).collect(),
            outside: (outside.map(|(index, number)| (index.clone(), value(number)))).collect(),
            elsewhere: Some(Value::least(sort)),
        }))
    }
}
