//! Programs for other solvers: proof obligations in SMT-LIB, and Horn clauses as CHC-COMP has them.
//!
//! An error is a sentence that says what cannot be written.

mod clause;
mod first_order;
mod horn;
mod obligations;
mod spelled_out;
mod text;

pub(crate) use horn::horn;
pub(crate) use obligations::smt2;

use crate::prelude::*;

/// The work that one export may take, and the length of its text.
const STEPS_TO_EXPORT: u64 = 30_000_000;
const MOST_MEGABYTES: usize = 16;

const TOO_MUCH_WORK: &str = "The program is too large to export within the limit on work.";

/// The text of an export.
#[derive(Default)]
struct Script(String);

impl Script {
    fn line(&mut self, line: &str) -> Result<(), String> {
        self.0.push_str(line);
        self.0.push('\n');
        if self.0.len() > MOST_MEGABYTES << 20 {
            return Err(format!(
                "The export would be longer than {MOST_MEGABYTES} MB, which is the limit."
            ));
        }
        Ok(())
    }
}
