//! Hand-outs as Markdown. Formulas are code in the form that reads back, which every viewer shows
//! as it stands and a student can paste into a program.

use super::document::{Block, Document, Line, Piece, listed, remark};
use crate::prelude::*;
use crate::report::{Formula, Fragment, OutlineLine, Role};

/// Writes a formula in the program's language.
type Print<'a> = &'a dyn Fn(&Formula) -> String;

pub(crate) fn markdown(document: &Document, print: Print) -> String {
    let blocks = document
        .blocks
        .iter()
        .map(|each| block(each, print))
        .filter(|text| !text.is_empty());
    let blocks: Vec<String> = blocks.collect();
    format!("# {}\n\n{}\n", document.title, blocks.join("\n\n"))
}

fn block(block: &Block, print: Print) -> String {
    let line = |content: &Line| line(content, print);
    match block {
        Block::NewPage | Block::Bar(..) | Block::Terms(..) => String::new(),
        Block::Process(tree) => self::block(&listed(tree), print),
        Block::Nested(rows) => stacked(rows.iter().map(|(depth, row)| {
            let (indent, label) = ("  ".repeat(*depth), words(&row.label));
            format!("{indent}- {label} {}", line(&row.content))
        })),
        Block::Section(title) => format!("## {}", words(title)),
        Block::Heading(title) => format!("### {}", words(title)),
        Block::Paragraph(content) => line(content),
        Block::Points(points) => stacked((1..).zip(points).map(|(number, (title, content))| {
            format!("{number}. **{}.** {}", words(title), line(content))
        })),
        Block::Aside(content) => format!("> {}", line(content)),
        Block::Rows(rows) => stacked(rows.iter().map(|row| match row.label.is_empty() {
            true => format!("- {}", line(&row.content)),
            false => format!("- *{}:* {}", words(&row.label), line(&row.content)),
        })),
        Block::Table { headings, rows } => {
            let head = cells(headings.iter().map(line));
            let rule = cells(headings.iter().map(|_| "--:".into()));
            let body = rows.iter().map(|row| cells(row.iter().map(line)));
            stacked([head, rule].into_iter().chain(body))
        }
        Block::Source(source) => fenced(source.trim_end()),
        Block::Outline(outline) => fenced(&stacked(outline.lines.iter().map(outline_line))),
    }
}

/// The statements of an outline are in the plain notation, and so its formulas are too.
fn outline_line(line: &OutlineLine) -> String {
    let text = line.text.iter().map(|fragment| match fragment {
        Fragment::Words(words) => words.clone(),
        Fragment::Math(formula) => formula.ascii(),
    });
    let (indent, text) = ("  ".repeat(line.indent as usize), String::from_iter(text));
    match (line.role, remark(line.role)) {
        (Role::Code, _) => indent + &text,
        (_, None) => format!("{indent}{{ {text} }}"),
        (_, Some(remark)) => format!("{indent}{{ {text} }}  // {remark}"),
    }
}

fn line(line: &Line, print: Print) -> String {
    let pieces = line.0.iter().map(|piece| match piece {
        Piece::Words(text) => words(text),
        Piece::Name(text) | Piece::Code(text) => code(text),
        Piece::Reason(reason) if line.0.len() == 1 => self::line(reason, print),
        Piece::Reason(reason) => format!(" — {}", self::line(reason, print)),
        Piece::Badge(_, word) => format!("**{word}.**"),
        Piece::Math(formula, _) => code(&print(formula)),
    });
    pieces.collect()
}

fn words(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if "\\`*_[]<>|#&~$^".contains(character) {
            escaped.push('\\');
        }
        escaped.push(if character.is_control() {
            ' '
        } else {
            character
        });
    }
    escaped
}

fn code(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    match longest_backticks(&text) {
        0 => format!("`{text}`"),
        longest => format!("{0} {text} {0}", "`".repeat(longest + 1)),
    }
}

/// The fence is longer than any in the text, so nothing in the text can close it.
fn fenced(text: &str) -> String {
    let fence = "`".repeat(longest_backticks(text).max(2) + 1);
    format!("{fence}text\n{text}\n{fence}")
}

fn longest_backticks(text: &str) -> usize {
    text.split(|character| character != '`')
        .map(str::len)
        .max()
        .unwrap_or(0)
}

fn cells(cells: impl Iterator<Item = String>) -> String {
    format!("| {} |", Vec::from_iter(cells).join(" | "))
}

fn stacked(lines: impl Iterator<Item = String>) -> String {
    Vec::from_iter(lines).join("\n")
}
