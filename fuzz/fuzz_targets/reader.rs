//! Any bytes are refused cleanly, or else print, format and annotate to text that reads back.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| loopstill_core::check_reader(bytes));
