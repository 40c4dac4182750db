//! The prover layer.

mod induction;

pub(crate) use induction::Law;
