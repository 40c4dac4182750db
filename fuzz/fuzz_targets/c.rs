//! The laws of [`language`], for C.

#![no_main]

mod language;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| language::check(bytes, loopstill_core::Language::C));
