//! Homeomorphic embedding.
