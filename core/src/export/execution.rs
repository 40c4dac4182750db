//! A run on chosen inputs as the cells of a table.

use crate::prelude::*;
use crate::report::Execution;

impl Execution {
    /// Each row holds the line, the values, and whether the assertion there holds.
    /// A row of `...` stands for rows that are left out.
    pub(crate) fn cells(&self) -> Vec<Vec<String>> {
        let mut rows = Vec::new();
        for row in &self.rows {
            let place = row.line.map_or("end".into(), |line| line.to_string());
            let holds = row
                .holds
                .map_or("", |holds| if holds { "yes" } else { "no" });
            let values = row.values.iter().cloned().map(Option::unwrap_or_default);
            let cells = Vec::from_iter([place].into_iter().chain(values).chain([holds.into()]));
            if row.skipped > 0 {
                rows.push(vec!["...".into(); cells.len()]);
            }
            rows.push(cells);
        }
        rows
    }
}
