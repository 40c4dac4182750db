//! The limits on the prover's work, in steps. Limits on sizes stand beside the code that needs them.

/// The first look at a question, which mostly takes a fiftieth of this.
pub(super) const STEPS_TO_SKETCH: u64 = 1500;
/// One conjunct, before induction is tried. It gets more if that fails.
pub(super) const STEPS_BEFORE_INDUCTION: u64 = 400_000;
/// One query, before lemmas are sought for its functions, which is slow.
pub(super) const STEPS_BEFORE_LEMMAS: u64 = 100_000;
/// A query with fewer steps than this does not wait for lemmas.
pub(super) const STEPS_WORTH_LEMMAS: u64 = 4_000;
/// One attempt to make a counterexample smaller. The larger one will do.
pub(super) const STEPS_TO_SHRINK: u64 = 100_000;
/// Showing that one function reads only within its arrays.
pub(super) const STEPS_TO_CONFINE: u64 = 100_000;

/// Evaluating one call on numerals. A longer one stays a symbol.
pub(super) const STEPS_PER_CALL: u64 = 20_000;
/// The algebra on one case in one stage, since later stages may be quicker.
pub(super) const STEPS_FOR_ALGEBRA: u64 = 100_000;
/// Evaluating one state, beyond what encoding the query took.
pub(super) const STEPS_PER_STATE: u64 = 10_000;
/// Random states, for each turn that the search has taken, so that they cost a small share of it.
pub(super) const STEPS_FOR_RANDOM_STATES: u64 = 400;
/// Confirming one witness, which only the report needs.
pub(super) const STEPS_PER_WITNESS: u64 = 20_000;

/// Showing that all the definitions terminate, which every edit waits for.
pub(super) const STEPS_TO_ADMIT_ALL: u64 = 5_000_000;
/// The same for functions that call each other, so that they leave steps for the rest.
pub(super) const STEPS_TO_ADMIT_GROUP: u64 = 1_000_000;
/// One comparison of their measures. There are many.
pub(super) const STEPS_TO_COMPARE: u64 = 20_000;

/// The arithmetic on one case of an induction, while every scheme is tried briefly.
pub(super) const STEPS_PER_CASE: u64 = 12_000;
/// The same, once all have failed.
pub(super) const STEPS_PER_LONG_CASE: u64 = 120_000;
/// Showing that one instance of the hypothesis is smaller, which is nearly always linear.
pub(super) const STEPS_PER_MEASURE: u64 = 4_000;
/// Turning the definitions into the distiller's rules.
pub(super) const STEPS_FOR_RULES: u64 = 900_000;
/// Lemmas for all the functions. No query pays for them, so no answer depends on an earlier one.
pub(super) const STEPS_TO_STUDY_ALL: u64 = 2_500_000;
/// The same for functions that call each other.
pub(super) const STEPS_TO_STUDY_GROUP: u64 = 900_000;
/// One conjecture, so that a hard one leaves steps for the others.
pub(super) const STEPS_PER_CONJECTURE: u64 = 250_000;
/// Testing a statement on one state. A longer evaluation is passed over.
pub(super) const STEPS_PER_SAMPLE: u64 = 3_000;
/// The proof of one named law. A test holds that each is found.
pub(super) const STEPS_PER_LAW: u64 = 5_000_000;
