//! What the engine tells its callers, as plain data.
//!
//! [`run`] is the released interface. The other modules describe steps to the page and to the
//! exports, which ship with the engine and so may change with it.

/// Declares plain data that crosses to JavaScript, with its TypeScript type.
macro_rules! data {
    ($($item:item)*) => {
        $(
            #[derive(Clone, Debug, PartialEq, serde::Serialize)]
            #[cfg_attr(test, derive(ts_rs::TS))]
            #[serde(rename_all = "camelCase")]
            $item
        )*
    };
}
pub(crate) use data;

mod candidates;
mod diagram;
mod formula;
mod hints;
mod judgement;
pub(crate) mod labels;
mod paper;
mod process;
mod run;
mod step;
mod story;
mod termination;
mod trace;
mod worked;

pub(crate) use candidates::*;
pub(crate) use diagram::*;
pub(crate) use formula::*;
pub(crate) use hints::*;
pub(crate) use judgement::*;
pub(crate) use paper::*;
pub(crate) use process::*;
pub use run::*;
pub(crate) use step::*;
pub(crate) use story::*;
pub(crate) use termination::*;
pub(crate) use trace::*;
pub(crate) use worked::*;
