//! The simplifier layer.
