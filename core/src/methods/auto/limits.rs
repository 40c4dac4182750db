//! The limits on the search's work, in steps of its budget. Limits on the sizes of guesses stand
//! beside the code that makes them.

/// One term in one sample state. A guess that takes longer to evaluate is of no use.
pub(super) const STEPS_PER_TERM: u64 = 6000;
/// One input from the prover, where random ones miss the precondition. Many are needed.
pub(super) const STEPS_PER_MODEL: u64 = 20_000;

/// A first look at one question, which settles most of them.
pub(super) const STEPS_TO_GLANCE: u64 = 8000;
/// Perturbed states for a question that the first look left open. They are cheaper than a second look.
pub(super) const STEPS_TO_PERTURB: u64 = 20_000;
/// One question in the first round, whose candidates are linear.
pub(super) const STEPS_FOR_FIRST_ALGEBRA: u64 = 30_000;
/// One question in a later round. A few that stay open must not use up the round.
pub(super) const STEPS_FOR_ALGEBRA: u64 = 100_000;
/// The same with induction, which has lemmas to find.
pub(super) const STEPS_FOR_INDUCTION: u64 = 300_000;
/// One question in the last round, after which there is nothing to save steps for.
pub(super) const STEPS_FOR_LAST_ALGEBRA: u64 = 600_000;
/// The same with induction. It is below what the checker allows, so the proof can be checked again.
pub(super) const STEPS_FOR_LAST_INDUCTION: u64 = 1_200_000;

/// A neater proof than one that is in hand. The user is waiting for an answer that is already known.
pub(super) const STEPS_TO_IMPROVE: u64 = 300_000;
/// Dropping conjuncts from a proof by the paper's method, and again working out its numerals.
pub(super) const STEPS_TO_TRIM: u64 = 200_000;
/// One conjunct dropped. If the proof takes longer without it, it is worth keeping.
pub(super) const STEPS_PER_TRIAL: u64 = 20_000;

/// Finding out what the best invariant lacks, which only words the answer `unknown`.
pub(super) const STEPS_TO_EXAMINE: u64 = 800_000;

/// The sample states at each loop that are gathered in search of a run that breaks an assertion.
pub(super) const SAMPLES_TO_SUSPECT: usize = 330;
