//! The hoare layer.
