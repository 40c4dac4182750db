//! Proof by distillation and by induction.

mod laws;

pub(crate) use laws::Law;
