//! The checker layer.
