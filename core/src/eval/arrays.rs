//! The operations that go through a whole array or range.

use super::machine::Machine;
use super::scope::Scope;
use super::{Array, LONGEST_ARRAY, Stop, Value, arithmetic};
use crate::prelude::*;
use crate::term::{Aggregate, Integer, Op, Term};

/// Each binder that is being run through takes some of the native stack.
const MOST_NESTED: u32 = 16;

impl<'a> Machine<'a> {
    /// Does work that runs through the values of one more binder.
    pub fn ranging<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        if self.ranges == MOST_NESTED {
            return Err(Stop::Undecided);
        }
        self.ranges += 1;
        let result = work(self);
        self.ranges -= 1;
        result
    }

    pub fn store(&self, mut array: Rc<Array>, index: Integer, value: Value) -> Result<Value, Stop> {
        self.budget.spend(1 + array.size() as u64 / 16)?;
        Rc::make_mut(&mut array).set(index, value)?;
        Ok(Value::Array(array))
    }

    pub fn table(
        &mut self,
        length: &Integer,
        body: &'a Term,
        scope: &Scope<'a>,
    ) -> Result<Value, Stop> {
        if *length > Integer::from(LONGEST_ARRAY) {
            return Err(Stop::TooLong);
        }
        let cells = self.ranging(|this| {
            let cell = |index: usize| {
                this.budget.spend(1)?;
                this.run(body, &scope.bind(Integer::from(index))?)?.value()
            };
            (0..usize::try_from(length).unwrap_or(0))
                .map(cell)
                .collect()
        })?;
        Ok(Value::Array(Rc::new(Array {
            cells,
            outside: Map::new(),
            elsewhere: None,
        })))
    }

    pub fn fold(
        &mut self,
        aggregate: Aggregate,
        [mut index, high]: [Integer; 2],
        body: &'a Term,
        scope: &Scope<'a>,
    ) -> Result<Integer, Stop> {
        self.ranging(|this| {
            let budget = this.budget;
            let mut at = |index: &Integer| {
                budget.spend(2)?;
                this.run(body, &scope.bind(index.clone())?)?.number()
            };
            let mut total = match aggregate {
                Aggregate::Sum => Integer::ZERO,
                Aggregate::Product => Integer::ONE,
                Aggregate::Max | Aggregate::Min => at(&index)?,
            };
            while index < high {
                let value = at(&index)?;
                total = match aggregate {
                    Aggregate::Sum => arithmetic(Op::Add, &total, &value, budget)?,
                    Aggregate::Product => arithmetic(Op::Mul, &total, &value, budget)?,
                    Aggregate::Max => total.max(value),
                    Aggregate::Min => total.min(value),
                };
                index += 1;
            }
            Ok(total)
        })
    }

    pub fn is_permutation(&self, first: &Array, second: &Array) -> Result<bool, Stop> {
        self.budget.spend((first.size() + second.size()) as u64)?;
        let [mut first, mut second] = [first, second].map(|array| Vec::from_iter(&array.cells));
        first.arrange();
        second.arrange();
        Ok(first == second)
    }
}
