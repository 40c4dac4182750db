//! The limits on the checker's work, in steps.

/// The prover on one conjunct. No search allows more than `check` does, so an invariant that was
/// found can be checked again.
pub(super) const STEPS_PER_CONJUNCT: u64 = 2_500_000;
/// Making the state that breaks a conjunct smaller. The larger one will do.
pub(super) const STEPS_TO_SHRINK: u64 = 50_000;
/// The states that explain a fault, on which no verdict depends.
pub(super) const STEPS_TO_EXPLAIN: u64 = 1_000_000;

/// One run from small inputs. There are many, and some never end.
pub(super) const STEPS_PER_SMALL_RUN: u64 = 1500;
/// One run from inputs that are likely to fail.
pub(super) const STEPS_PER_LONG_RUN: u64 = 1_200_000;
/// A run that the user asked for and waits for.
pub(super) const STEPS_TO_RUN: u64 = 6_000_000;
/// One value in its table.
pub(super) const STEPS_PER_CELL: u64 = 20_000;
