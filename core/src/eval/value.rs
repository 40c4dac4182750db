//! The values that variables hold.

use super::Stop;
use crate::prelude::*;
use crate::term::{Integer, Natural, Sort, Term};
use core::fmt;

/// The most entries of an array in a run.
pub(crate) const LONGEST_ARRAY: usize = 10_000;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Value {
    Number(Integer),
    Truth(bool),
    Array(Rc<Array>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Array {
    /// The entries from 0 up to the length.
    pub cells: Vec<Value>,
    /// What was stored outside that range, as in an array whose length is never mentioned.
    pub outside: Map<Integer, Value>,
    /// Every other entry. A table is computed only within its range, and has none.
    pub elsewhere: Option<Value>,
}

impl Value {
    /// 0, `False` or the empty array.
    pub fn least(sort: Sort) -> Value {
        match sort {
            Sort::Nat | Sort::Int | Sort::Function => Value::Number(Integer::ZERO),
            Sort::Bool => Value::Truth(false),
            Sort::Array(_) => Value::array(sort, Vec::new()),
        }
    }

    /// An array of this sort, with 0 or `False` outside its range.
    pub fn array(sort: Sort, cells: Vec<Value>) -> Value {
        Value::Array(Rc::new(Array {
            cells,
            outside: Map::new(),
            elsewhere: sort.entry().map(Value::least),
        }))
    }

    /// The value of this sort that a number stands for: `True` if it is positive, its size for a
    /// natural, and for an array as many zeros, up to the limit.
    pub fn from_number(sort: Sort, number: Integer) -> Value {
        match sort {
            Sort::Int => Value::Number(number),
            Sort::Nat | Sort::Function => Value::Number(dashu_base::Abs::abs(number)),
            Sort::Bool => Value::Truth(number > Integer::ZERO),
            Sort::Array(_) => {
                let length = usize::try_from(number).unwrap_or(0).min(LONGEST_ARRAY);
                let entry = Value::least(sort.entry().unwrap_or(Sort::Int));
                Value::array(sort, vec![entry; length])
            }
        }
    }

    /// Reads what [`fmt::Display`] writes, if it is a value of this sort.
    pub fn parse(sort: Sort, text: &str) -> Option<Value> {
        let text = text.trim();
        let value = match (sort, sort.entry()) {
            (_, Some(entry)) => {
                let inside = text.strip_prefix('[')?.strip_suffix(']')?.trim();
                let parts = inside.split(',').filter(|_| !inside.is_empty());
                let mut array = Array {
                    cells: Vec::new(),
                    outside: Map::new(),
                    elsewhere: Some(Value::least(entry)),
                };
                for part in parts {
                    match part.split_once(':') {
                        None => array.cells.push(Value::parse(entry, part)?),
                        Some((index, part)) => {
                            let index = Value::parse(Sort::Int, index)?.to_number();
                            array.set(index, Value::parse(entry, part)?).ok()?;
                        }
                    }
                }
                Value::Array(Rc::new(array))
            }
            (Sort::Bool, _) if text.eq_ignore_ascii_case("true") => Value::Truth(true),
            (Sort::Bool, _) if text.eq_ignore_ascii_case("false") => Value::Truth(false),
            _ => {
                let digits = text.strip_prefix('-').unwrap_or(text);
                let is_decimal = digits.bytes().all(|byte| byte.is_ascii_digit());
                Value::Number(text.parse().ok().filter(|_| is_decimal)?)
            }
        };
        value.has_sort(sort).then_some(value)
    }

    pub fn has_sort(&self, sort: Sort) -> bool {
        match (self, sort.entry()) {
            (Value::Number(number), _) => {
                sort == Sort::Int || (sort == Sort::Nat && *number >= Integer::ZERO)
            }
            (Value::Truth(_), _) => sort == Sort::Bool,
            (Value::Array(array), Some(entry)) => {
                let others = array.outside.values().chain(&array.elsewhere);
                let mut entries = array.cells.iter().chain(others);
                array.cells.len() <= LONGEST_ARRAY && entries.all(|value| value.has_sort(entry))
            }
            (Value::Array(_), None) => false,
        }
    }

    pub fn as_number(&self) -> Option<&Integer> {
        match self {
            Value::Number(number) => Some(number),
            Value::Truth(_) | Value::Array(_) => None,
        }
    }

    pub fn as_array(&self) -> Option<&Array> {
        match self {
            Value::Array(array) => Some(array),
            Value::Number(_) | Value::Truth(_) => None,
        }
    }

    /// The number itself, 1 or 0 for a truth value, and an array's length.
    pub fn to_number(&self) -> Integer {
        match self {
            Value::Number(number) => number.clone(),
            Value::Truth(truth) => u8::from(*truth).into(),
            Value::Array(array) => array.cells.len().into(),
        }
    }

    /// The numeral or truth value that spells it.
    pub fn to_term(&self) -> Option<Term> {
        match self {
            Value::Number(number) => Some(Term::integer(number.clone())),
            Value::Truth(truth) => Some(Term::truth(*truth)),
            Value::Array(_) => None,
        }
    }
}

impl Array {
    pub fn get(&self, index: &Integer) -> Result<&Value, Stop> {
        let cell = usize::try_from(index).ok();
        (cell.and_then(|cell| self.cells.get(cell)))
            .or_else(|| self.outside.get(index))
            .or(self.elsewhere.as_ref())
            .ok_or(Stop::Undecided)
    }

    pub fn set(&mut self, index: Integer, value: Value) -> Result<(), Stop> {
        let cell = usize::try_from(&index).ok();
        match cell.and_then(|cell| self.cells.get_mut(cell)) {
            Some(cell) => *cell = value,
            None if self.outside.len() >= LONGEST_ARRAY => return Err(Stop::TooLong),
            None => _ = self.outside.insert(index, value),
        }
        Ok(())
    }

    /// The entries that it holds one by one.
    pub fn size(&self) -> usize {
        self.cells.len() + self.outside.len()
    }
}

impl From<Integer> for Value {
    fn from(number: Integer) -> Value {
        Value::Number(number)
    }
}

impl From<Natural> for Value {
    fn from(number: Natural) -> Value {
        Value::Number(number.into())
    }
}

impl From<u64> for Value {
    fn from(number: u64) -> Value {
        Value::Number(number.into())
    }
}

/// `-3`, `True` or `[3, -1]`, with an index for each entry outside the range: `[3, -1, 7: 2]`.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let array = match self {
            Value::Number(number) => return write!(f, "{number}"),
            Value::Truth(truth) => return f.write_str(if *truth { "True" } else { "False" }),
            Value::Array(array) => array,
        };
        let mut entries: Vec<String> = array.cells.iter().map(ToString::to_string).collect();
        for (index, value) in array.outside.iter() {
            entries.push(format!("{index}: {value}"));
        }
        write!(f, "[{}]", entries.join(", "))
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_past_the_end_is_not_shown_as_a_cell() {
        let text = "[3, -1: 4, 1: 5]";
        let value = Value::parse(Sort::Int.array(), text).unwrap();
        assert_eq!(value.to_number(), Integer::ONE);
        assert_eq!(value.to_string(), text);
    }
}
