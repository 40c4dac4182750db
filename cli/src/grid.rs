//! Tables that line up in a terminal and are Markdown too.

use crate::terminal::harmless;
use std::iter::once;
use unicode_width::UnicodeWidthStr;

/// A longer cell sticks out, so that one huge number does not widen every row.
const WIDEST_COLUMN: usize = 40;

/// The first column is set to the left, and the others, which hold numbers, to the right.
pub fn grid(headings: &[String], rows: &[Vec<String>]) -> String {
    let escape = |cell: &String| harmless(cell).replace('|', "\\|");
    let rows: Vec<Vec<String>> = once(headings)
        .chain(rows.iter().map(Vec::as_slice))
        .map(|row| row.iter().map(escape).collect())
        .collect();
    let width = |column: usize| {
        let widest = rows.iter().map(|row| row[column].width()).max();
        widest.unwrap_or(0).clamp(2, WIDEST_COLUMN)
    };
    let widths: Vec<usize> = (0..headings.len()).map(width).collect();
    let rule = widths
        .iter()
        .enumerate()
        .map(|(column, width)| "-".repeat(width - 1) + if column == 0 { "-" } else { ":" });
    let rule: Vec<String> = rule.collect();
    let lines = [&rows[0], &rule].into_iter().chain(&rows[1..]);
    lines.map(|row| line(row, &widths)).collect()
}

fn line(cells: &[String], widths: &[usize]) -> String {
    let mut line = String::from("|");
    for (column, (cell, width)) in cells.iter().zip(widths).enumerate() {
        let padding = " ".repeat(width.saturating_sub(cell.width()));
        line += &match column {
            0 => format!(" {cell}{padding} |"),
            _ => format!(" {padding}{cell} |"),
        };
    }
    line + "\n"
}
