//! The arithmetic layer.
