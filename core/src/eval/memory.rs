//! What evaluations keep of the calls that they have made.

use super::{MOST_BITS, Stop, Value};
use crate::prelude::*;
use crate::term::Name;
use core::cell::RefCell;
use dashu_base::Abs;

const MOST_REMEMBERED: usize = 4096;
/// A hasty memory serves many evaluations, and so is larger.
const MOST_REMEMBERED_IN_HASTE: usize = 20_000;
const MOST_BITS_IN_HASTE: usize = 6000;

pub(super) type Call = (Name, Vec<Value>);

/// One memory must serve one set of definitions only.
#[derive(Default)]
pub(crate) struct Memory {
    results: RefCell<Map<Call, Value>>,
    is_hasty: bool,
    /// In haste, the calls that were too costly.
    costly: RefCell<Vec<Call>>,
}

impl Memory {
    /// For trying many terms in many states: it gives up early on huge powers, and on any call with
    /// larger arguments than one that has failed.
    pub fn hasty() -> Memory {
        Memory {
            is_hasty: true,
            ..Memory::default()
        }
    }

    pub(super) fn most_bits_in_a_power(&self) -> usize {
        if self.is_hasty {
            MOST_BITS_IN_HASTE
        } else {
            MOST_BITS
        }
    }

    pub(super) fn recall(&self, call: &Call) -> Result<Option<Value>, Stop> {
        if let Some(value) = self.results.borrow().get(call) {
            return Ok(Some(value.clone()));
        }
        let is_within = |(limit, arg): (&Value, &Value)| {
            let (limit, arg) = (limit.to_number(), arg.to_number());
            limit.is_zero() || (limit.sign() == arg.sign() && limit.abs() <= arg.abs())
        };
        let is_outdone =
            |failed: &Call| failed.0 == call.0 && failed.1.iter().zip(&call.1).all(is_within);
        if self.costly.borrow().iter().any(is_outdone) {
            return Err(Stop::TooLarge);
        }
        Ok(None)
    }

    pub(super) fn remember(&self, call: Call, value: Value) {
        let most = if self.is_hasty {
            MOST_REMEMBERED_IN_HASTE
        } else {
            MOST_REMEMBERED
        };
        let mut results = self.results.borrow_mut();
        if results.len() < most {
            results.insert(call, value);
        }
    }

    pub(super) fn fail(&self, call: Call) {
        if self.is_hasty {
            self.costly.borrow_mut().push(call);
        }
    }

    /// Runs an evaluation. If it fails only for want of a budget that is `spent` elsewhere, its
    /// calls are not held to be costly.
    pub fn excusing<T>(&self, work: impl FnOnce() -> T, spent: impl FnOnce() -> bool) -> T {
        let known = self.costly.borrow().len();
        let result = work();
        if spent() {
            self.costly.borrow_mut().truncate(known);
        }
        result
    }
}
