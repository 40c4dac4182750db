//! Hand-outs as LaTeX that needs only pdflatex and the packages of a basic installation.

mod characters;
mod diagram;
mod mathematics;
mod trees;

use super::document::{Block, Document, Line, Piece, Row, listed, remark};
use crate::prelude::*;
use crate::report::{Fragment, OutlineLine, Role};
use characters::{code, words};
use mathematics::Setter;

const PREAMBLE: &str = include_str!("preamble.tex");
/// Widths in digits. A table that is wider than the page is set in several parts.
const PAGE_WIDTH: usize = 88;
const WIDEST_COLUMN: usize = 32;
const COLUMN_GAP: usize = 3;
/// Deeper lines of an outline would have no room left.
const DEEPEST_INDENT: u32 = 16;

pub(crate) fn latex(document: &Document) -> String {
    let setter = Setter {
        colours: document.colours,
    };
    let mut text = format!(
        "{PREAMBLE}\n\\begin{{document}}\n{{\\LARGE {}\\par}}\\bigskip\n",
        document.title
    );
    for each in &document.blocks {
        text += &block(each, &setter);
    }
    text + "\n\\end{document}\n"
}

fn block(block: &Block, setter: &Setter) -> String {
    match block {
        Block::NewPage => "\n\\newpage".into(),
        Block::Section(title) => format!("\n\\section{{{}}}\n", words(title)),
        Block::Heading(title) => format!("\n\\step{{{}}}\n", words(title)),
        Block::Paragraph(content) => {
            format!("{}\\par\\nopagebreak\\smallskip\n", line(content, setter))
        }
        Block::Points(points) => {
            let point = |(number, (title, content)): (u32, &(String, Line))| {
                let (title, content) = (words(title), line(content, setter));
                format!("\\point{{{number}}}{{{title}}}{{{content}}}\n")
            };
            (1..).zip(points).map(point).collect()
        }
        Block::Aside(content) => format!("\n\\folded{{{}}}\n", line(content, setter)),
        Block::Rows(rows) => {
            let rows = rows
                .iter()
                .map(|row| (words(&row.label), line(&row.content, setter)));
            rows.map(|(label, content)| format!("\\row{{{label}}}{{{content}}}\n"))
                .collect()
        }
        Block::Table { headings, rows } => tables(headings, rows, setter),
        Block::Source(source) => {
            let source = source.trim_end().replace("\r\n", "\n");
            let lines = (1..).zip(source.split(['\n', '\r']));
            let lines =
                lines.map(|(number, text)| format!("\\sourceline{{{number}}}{{{}}}\n", code(text)));
            String::from_iter(lines) + "\\medskip\n"
        }
        Block::Bar(bar, places) => diagram::bar(bar, places, setter),
        Block::Terms(terms, joins) => trees::terms(terms, joins, setter),
        Block::Process(tree) => {
            trees::process(tree, setter).unwrap_or_else(|| self::block(&listed(tree), setter))
        }
        Block::Nested(rows) => {
            let nested = |(depth, row): &(usize, Row)| {
                let depth = (*depth as u32).min(DEEPEST_INDENT / 2);
                let (label, content) = (words(&row.label), line(&row.content, setter));
                format!("\\nested{{{depth}}}{{{label}}}{{{content}}}\n")
            };
            String::from_iter(rows.iter().map(nested)) + "\\smallskip\n"
        }
        Block::Outline(outline) => outline
            .lines
            .iter()
            .map(|each| outline_line(each, setter))
            .collect(),
    }
}

fn line(line: &Line, setter: &Setter) -> String {
    let pieces = line.0.iter().map(|piece| match piece {
        Piece::Words(text) => words(text),
        Piece::Name(name) => format!("${}$", setter.variable(name)),
        Piece::Code(text) => format!("\\texttt{{{}}}", code(text)),
        Piece::Reason(reason) if line.0.len() == 1 => self::line(reason, setter),
        Piece::Reason(reason) => format!("\\reason{{{}}}", self::line(reason, setter)),
        Piece::Badge(outcome, word) => {
            let colour = outcome.map_or("unsure", |is_good| if is_good { "yes" } else { "no" });
            format!("\\badge{{{colour}}}{{{word}.}}")
        }
        Piece::Math(formula, marks) => format!("${}$", setter.formula(formula, marks)),
    });
    pieces.collect()
}

fn outline_line(line: &OutlineLine, setter: &Setter) -> String {
    let pieces = line.text.iter().map(|fragment| match fragment {
        Fragment::Words(text) => format!("\\keyword{{{}}}", words(text)),
        Fragment::Math(formula) if line.role == Role::Code => {
            format!("${}$", setter.formula(formula, &[]))
        }
        Fragment::Math(formula) => format!("\\assertion{{{}}}", setter.formula(formula, &[])),
    });
    let remark = remark(line.role).map(|remark| format!("\\quad\\aside{{{remark}}}"));
    let text = String::from_iter(pieces.chain(remark));
    format!(
        "\\outlineline{{{}}}{{{text}}}\n",
        line.indent.min(DEEPEST_INDENT)
    )
}

fn tables(headings: &[Line], rows: &[Vec<Line>], setter: &Setter) -> String {
    let mut parts: Vec<Vec<Column>> = Vec::new();
    let mut room = 0;
    for (index, heading) in headings.iter().enumerate() {
        let cells = rows.iter().map(|row| row.get(index));
        let width = cells
            .clone()
            .flatten()
            .map(Line::length)
            .fold(heading.length(), usize::max);
        let needed = width.min(WIDEST_COLUMN) + COLUMN_GAP;
        let column = Column {
            heading: line(heading, setter),
            cells: cells
                .map(|cell| cell.map_or(String::new(), |cell| line(cell, setter)))
                .collect(),
            width,
        };
        match parts.last_mut() {
            Some(part) if needed <= room => part.push(column),
            _ => {
                parts.push(vec![column]);
                room = PAGE_WIDTH;
            }
        }
        room -= needed;
    }
    parts.iter().map(|columns| table(columns)).collect()
}

struct Column {
    heading: String,
    cells: Vec<String>,
    width: usize,
}

fn table(columns: &[Column]) -> String {
    let shapes = columns.iter().map(|column| match column.width {
        ..=WIDEST_COLUMN => "r".into(),
        _ => format!(
            ">{{\\raggedleft\\arraybackslash}}p{{{}em}}",
            WIDEST_COLUMN / 2
        ),
    });
    let row = |cell: &dyn Fn(&Column) -> &str| {
        Vec::from_iter(columns.iter().map(cell)).join(" & ") + " \\\\\n"
    };
    let head = row(&|column| &column.heading);
    let body = (0..columns[0].cells.len()).map(|index| row(&|column| &column.cells[index]));
    let (shapes, body) = (String::from_iter(shapes), String::from_iter(body));
    format!(
        "\\begin{{longtable}}{{{shapes}}}\n\\toprule\n{head}\\midrule\n\\endhead\n\
         {body}\\bottomrule\n\\end{{longtable}}\n"
    )
}
