//! The bridge between JavaScript and the engine.
