//! The only source of verdicts. Methods propose; what is said here is what users are told.
//!
//! Only [`proof`] can make a [`Proved`] or a [`Valid`], and only [`replay`] a [`Refuted`].
//! [`termination`] builds its verdicts from those two.

mod breach;
mod cells;
mod claims;
mod execution;
mod judgement;
mod limits;
mod outline;
mod problems;
mod proof;
mod refutation;
mod replay;
mod states;
mod telling;
mod termination;
mod theorem;
mod trials;

pub(crate) use cells::{run_within_cells, start_within_cells};
pub(crate) use claims::claim;
pub(crate) use execution::{Watch, execution, opening};
pub(crate) use judgement::{judgements, judgements_with_runs};
pub(crate) use outline::outline;
pub(crate) use problems::posed;
pub(crate) use proof::{Examination, Finding, Proved, Valid, check, examine};
pub(crate) use refutation::{Thoroughness, refute, refute_with};
pub(crate) use replay::{Refuted, Replay, Start};
pub(crate) use states::assignments;
pub(crate) use telling::{telling_model, typical_run};
pub(crate) use termination::{Endless, Ends, Recurrence};
pub(crate) use theorem::{Theorem, theorem};
