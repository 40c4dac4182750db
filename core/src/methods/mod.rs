//! The methods layer.
