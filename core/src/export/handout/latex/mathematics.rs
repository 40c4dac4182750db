//! Formulas as LaTeX's mathematics. Large subterms are never put in braces, so lines can break in them.

use super::super::document::Look;
use super::characters::{LONGEST_WORD, symbol, words};
use crate::notation::{NodeKind, Tree};
use crate::prelude::*;
use crate::report::Formula;
use crate::term::Path;

/// As many as the preamble defines.
const COLOURS: u32 = 6;
/// The most characters in an exponent or a marked subterm, since neither can wrap.
const LONGEST_UNBROKEN: usize = 36;

pub(super) struct Setter<'a> {
    pub colours: &'a Map<String, u32>,
}

impl Setter<'_> {
    pub fn formula(&self, formula: &Formula, marks: &[(Path, Look)]) -> String {
        let marks = Vec::from_iter(marks.iter().map(|(path, look)| (&path[..], *look)));
        self.tree(&formula.tree(), &marks)
    }

    /// What a drawing writes in this node.
    pub fn label(&self, tree: &Tree) -> String {
        match tree.kind {
            NodeKind::Implicit if tree.label.is_empty() => "$\\cdots$".into(),
            NodeKind::Variable | NodeKind::Implicit => format!("${}$", self.variable(&tree.label)),
            NodeKind::Operator | NodeKind::Relation | NodeKind::Connective => {
                format!("${{{}}}$", sign(&tree.label))
            }
            NodeKind::Folded => "$\\cdots$".into(),
            _ => words(&tree.label),
        }
    }

    pub fn variable(&self, text: &str) -> String {
        match self.colours.get(text) {
            Some(colour) => format!(
                "\\textcolor{{variable{}}}{{{}}}",
                colour % COLOURS,
                name(text)
            ),
            None => name(text),
        }
    }

    fn tree(&self, tree: &Tree, marks: &[(&[u32], Look)]) -> String {
        let parts = tree.parts().into_iter().map(|(place, part)| {
            // A mark on a node that is not shown goes to the parts that stand for it.
            let below = marks.iter().filter_map(|&(mark, look)| {
                let is_above = !mark.is_empty() && place.starts_with(mark);
                let rest = mark.strip_prefix(&place[..]);
                Some((rest.or(is_above.then_some(&[]))?, look))
            });
            self.tree(part, &Vec::from_iter(below))
        });
        let mut text = self.node(tree, &Vec::from_iter(parts));
        let own = marks.iter().find(|mark| mark.0.is_empty());
        match own.filter(|_| length(tree) <= LONGEST_UNBROKEN) {
            Some((_, Look::Gone)) => text = format!("\\gone{{{text}}}"),
            Some((_, look)) => text = format!("\\marked{{{}}}{{{text}}}", style(*look)),
            None => {}
        }
        if tree.bracketed {
            format!("({text})")
        } else {
            text
        }
    }

    fn node(&self, tree: &Tree, parts: &[String]) -> String {
        let label = tree.label.as_str();
        let bound = tree.binds.as_deref().map(name).unwrap_or_default();
        match (tree.kind, parts) {
            (NodeKind::Number, _) => unbroken_runs(label, |digits| digits.into()),
            (NodeKind::Truth, _) => format!("\\keyword{{{label}}}"),
            (NodeKind::Variable, _) => self.variable(label),
            (NodeKind::Operator | NodeKind::Relation, [left, right]) => {
                format!("{left} {} {right}", sign(label))
            }
            (NodeKind::Relation, [right]) => format!("{} {right}", sign(label)),
            (NodeKind::Chain, _) => parts.join(" "),
            (NodeKind::Negation, [operand]) => format!("{{-}}{operand}"),
            (NodeKind::Select, [array, index]) => format!("{array}[{index}]"),
            (NodeKind::Store, [array, index, value]) => format!("{array}[{index} := {value}]"),
            (NodeKind::List, _) => format!("[{}]", parts.join(",\\penalty5000 ")),
            (NodeKind::Table, [length, body]) => {
                format!("[{body} \\mid 0 \\le {bound} < {length}]")
            }
            (NodeKind::Slice, _) => {
                let part = |letter| {
                    label
                        .find(letter)
                        .and_then(|at| parts.get(at))
                        .map_or("0", String::as_str)
                };
                format!(
                    "{}[{}\\mathinner{{.\\,.}}{})",
                    part('a'),
                    part('l'),
                    part('h')
                )
            }
            (NodeKind::Aggregate, [low, high, body]) => {
                let upper = if label.ends_with('<') { "<" } else { "\\le" };
                let sign = match label.trim_end_matches(['<', '≤']) {
                    "Σ" => "sum",
                    "Π" => "prod",
                    "count" => "operatorname*{count}",
                    word => word,
                };
                format!("\\{sign}_{{{low} \\le {bound} {upper} {high}}}\\, {body}")
            }
            (NodeKind::Connective, [left, right]) => {
                format!("{left} \\connective{{{}}} {right}", sign(label))
            }
            (NodeKind::Power, [base, exponent]) => power(tree, base, exponent),
            (NodeKind::Not, [operand]) => format!("\\neg {operand}"),
            (NodeKind::Call, []) => name(label),
            (NodeKind::Call, _) => format!("{}({})", name(label), parts.join(",\\penalty5000 ")),
            (NodeKind::Apply, [function, argument]) => {
                format!("{function}\\;\\penalty5000 {argument}")
            }
            (NodeKind::Binder, [body]) => format!("{} {bound}.\\; {body}", sign(label)),
            (NodeKind::If, [test, then, otherwise]) => {
                format!(
                    "\\keyword{{IF}}\\ {test} {} {then} {} {otherwise}",
                    between("THEN"),
                    between("ELSE")
                )
            }
            (NodeKind::Case, [subject, zero, successor]) => format!(
                "\\keyword{{CASE}}\\ {subject} {} \\keyword{{Zero}} \\to {zero} \\mid \
                 \\keyword{{Succ}}\\ {bound} \\to {successor}",
                between("OF")
            ),
            _ => format!("\\langle\\aside{{{} symbols}}\\rangle", words(label)),
        }
    }
}

fn power(tree: &Tree, base: &str, exponent: &str) -> String {
    if length(&tree.children[1]) > LONGEST_UNBROKEN {
        format!("{base} \\uparrow ({exponent})")
    } else if base.ends_with('\'') {
        format!("{{{base}}}^{{{exponent}}}")
    } else {
        format!("{base}^{{{exponent}}}")
    }
}

/// The sign that a label starts with.
fn sign(label: &str) -> String {
    match label {
        "%" => "\\bmod".into(),
        "/" | "//" => format!("\\mathbin{{{label}}}"),
        "∸" => "\\mathbin{\\dot{-}}".into(),
        _ => label
            .chars()
            .next()
            .and_then(symbol)
            .unwrap_or_else(|| label.into()),
    }
}

fn between(keyword: &str) -> String {
    format!("\\mathrel{{\\keyword{{{keyword}}}}}")
}

/// `x`, `x'` and `x1` are set as letters with primes and subscripts, and any other name as a word.
fn name(text: &str) -> String {
    let unprimed = text.trim_end_matches('\'');
    let stem = unprimed.trim_end_matches(|character: char| character.is_ascii_digit());
    let (digits, primes) = (&unprimed[stem.len()..], &text[unprimed.len()..]);
    let letter = match Vec::from_iter(stem.chars())[..] {
        _ if text.len() > LONGEST_WORD => None,
        [letter] if letter.is_ascii_alphabetic() => Some(stem.into()),
        [letter] => symbol(letter).map(|command| command + " "),
        _ => None,
    };
    match letter {
        Some(letter) if digits.is_empty() => letter + primes,
        Some(letter) => format!("{letter}_{{{digits}}}{primes}"),
        None => unbroken_runs(text, |run| format!("\\textit{{{}}}", words(run))),
    }
}

fn unbroken_runs(text: &str, set: impl Fn(&str) -> String) -> String {
    let characters = Vec::from_iter(text.chars());
    let runs = characters
        .chunks(LONGEST_WORD)
        .map(|run| set(&String::from_iter(run)));
    Vec::from_iter(runs).join("\\allowbreak\n")
}

fn length(tree: &Tree) -> usize {
    let brackets = if tree.bracketed { 2 } else { 0 };
    tree.label.chars().count() + brackets + tree.children.iter().map(length).sum::<usize>()
}

/// The name under which the preamble has a look's colours.
pub(super) fn style(look: Look) -> String {
    match look {
        Look::Changed => "changed".into(),
        Look::Coupled => "coupled".into(),
        Look::Dive => "dive".into(),
        Look::Failed | Look::Gone => "failed".into(),
        Look::Differs(colour) => format!("variable{}", colour % COLOURS),
    }
}
