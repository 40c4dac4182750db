//! Limits on work. They count steps, not seconds, so a run is the same on every machine.

use core::cell::Cell;

/// The work that a task may still do. A step is meant to take about 100 ns natively.
pub(crate) struct Budget<'a> {
    left: Cell<u64>,
    parent: Option<&'a Budget<'a>>,
}

/// The budget ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Exhausted;

impl Budget<'_> {
    pub fn new(steps: u64) -> Self {
        Budget {
            left: Cell::new(steps),
            parent: None,
        }
    }

    /// A budget of at most `steps` whose spending is also charged to this one.
    pub fn share(&self, steps: u64) -> Budget<'_> {
        Budget {
            left: Cell::new(steps.min(self.left())),
            parent: Some(self),
        }
    }

    pub fn spend(&self, steps: u64) -> Result<(), Exhausted> {
        let (mut budget, mut due, mut is_paid) = (Some(self), steps, true);
        while let Some(payer) = budget {
            let left = payer.left.get();
            is_paid &= due <= left;
            due = due.min(left);
            payer.left.set(left - due);
            budget = payer.parent;
        }
        if is_paid { Ok(()) } else { Err(Exhausted) }
    }

    /// Gives up the steps that are left, at no cost to the budget that they were shared from.
    pub fn stop(&self) {
        self.left.set(0);
    }

    pub fn left(&self) -> u64 {
        self.left.get()
    }

    pub fn is_exhausted(&self) -> bool {
        self.left() == 0
    }
}
