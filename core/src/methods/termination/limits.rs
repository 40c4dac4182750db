//! The limits on the work on termination, in steps.

/// All the work on one program.
pub(super) const STEPS_TO_DECIDE: u64 = 7_000_000;
/// One question of the search. Most take a thousandth of this.
pub(super) const STEPS_PER_QUESTION: u64 = 60_000;
/// One term in one state. A measure that takes longer is of no use.
pub(super) const STEPS_PER_TERM: u64 = 5000;
/// One guess by itself, after the prover has left them open together.
pub(super) const STEPS_PER_GUESS: u64 = 10_000;
/// One system from Farkas' lemma, so that other forms of variant get their turn.
pub(super) const STEPS_TO_SOLVE: u64 = 300_000;
/// One sample run, which may never end.
pub(super) const STEPS_PER_RUN: u64 = 20_000;
/// Replaying one as far as its endless loop.
pub(super) const STEPS_PER_REPLAY: u64 = 20_000;

/// Dropping supporting invariants that are not needed, when the answer is already known.
pub(super) const STEPS_TO_TRIM: u64 = 1_000_000;
/// Rewording a variant that is already found.
pub(super) const STEPS_TO_POLISH: u64 = 400_000;
/// Rewording a set of states that a run stays in.
pub(super) const STEPS_TO_SIMPLIFY: u64 = 400_000;
/// Making the state that breaks a variant smaller.
pub(super) const STEPS_TO_SHRINK: u64 = 50_000;
/// The steps that are shown, on which no verdict depends.
pub(super) const STEPS_TO_TELL: u64 = 1_000_000;
