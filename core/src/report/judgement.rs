//! The pictures of checking: requirements, proof outlines and runs.

use super::{Fault, Formula, Posed, Requirement, Status, Text};
use crate::prelude::*;
use crate::program::Span;
use crate::term::Name;

data! {
    /// One requirement, and what became of it.
    pub(crate) struct Judgement {
        pub requirement: Requirement,
        #[serde(rename = "loop")]
        pub loop_index: Option<u32>,
        pub span: Span,
        /// What has to be shown, as implications for people to read.
        pub claims: Vec<Claim>,
        pub status: Status,
        /// How it was proved, or what is wrong.
        pub explanation: Text,
        pub breach: Option<Breach>,
        #[serde(skip)]
        pub posed: Posed,
    }

    pub(crate) struct Claim {
        pub hypotheses: Vec<Formula>,
        pub goal: Formula,
    }

    /// A state that breaks a requirement.
    pub(crate) struct Breach {
        pub fault: Fault,
        /// Names with their values.
        pub state: Vec<(String, String)>,
        /// The state after the body, where that matters.
        pub after: Option<Vec<(String, String)>>,
        pub conjunct: Formula,
    }

    /// The program as a Hoare proof outline.
    pub(crate) struct Outline {
        pub lines: Vec<OutlineLine>,
    }

    pub(crate) struct OutlineLine {
        pub indent: u32,
        pub role: Role,
        /// For an assertion, one formula; for code, keywords and formulas.
        pub text: Text,
    }

    #[derive(Copy, Eq)]
    pub(crate) enum Role {
        Code,
        Assertion,
        /// An assertion that follows from the one above it by the rule of consequence.
        Consequence,
        Invariant,
        /// What is known of the variables that a loop does not assign. It holds throughout the
        /// loop and after it; a numbered name such as `x0` is an earlier value of `x`.
        Frame,
    }

    /// A program run on chosen inputs.
    pub(crate) struct Execution {
        pub inputs: Vec<(String, String)>,
        /// By loop: the conjuncts of the invariant that is evaluated at its head, if any.
        pub invariants: Vec<Option<Vec<Formula>>>,
        /// By loop: the components of its variant, if it has one.
        pub variants: Vec<Vec<Formula>>,
        /// The program's variables, then the generalisation variables.
        pub columns: Vec<Formula>,
        /// How many of the columns are the program's variables.
        pub variables: u32,
        pub rows: Vec<ExecutionRow>,
        pub ending: Ending,
        pub summary: Text,
        /// The assertion that failed.
        pub span: Option<Span>,
    }

    /// The state at a loop head, or at the end.
    pub(crate) struct ExecutionRow {
        #[serde(rename = "loop")]
        pub loop_index: Option<u32>,
        /// The line of the loop; absent in the last row.
        pub line: Option<u32>,
        pub values: Vec<Option<String>>,
        /// Whether the invariant holds; in the last row, the assertion that ends the run.
        pub holds: Option<bool>,
        /// The components of that loop's variant.
        pub variant: Vec<String>,
        /// How many rows are left out before this one.
        pub skipped: u32,
    }

    #[derive(Copy, Eq)]
    pub(crate) enum Ending {
        Satisfied,
        Violated,
        PreconditionFalse,
        /// It was stopped at a limit, or an assertion could not be evaluated.
        Undecided,
    }
}

impl Execution {
    /// Takes out the variables that only hold what `return` gives, and gives their last values.
    pub fn take_results(&mut self, is_result: &dyn Fn(&Name) -> bool) -> Vec<String> {
        let mut results = Vec::new();
        while let Some((place, name)) = (self.columns.iter().enumerate())
            .find_map(|(place, it)| Some((place, it.0.as_var().filter(|it| is_result(it))?)))
        {
            self.inputs.retain(|(input, _)| input != name.as_str());
            self.columns.remove(place);
            self.variables -= 1;
            let mut last = None;
            for row in &mut self.rows {
                last = row.values.remove(place);
            }
            results.extend(last);
        }
        results
    }
}
