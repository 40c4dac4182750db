//! The prover layer.
