//! Writes invariants into the user's own text, and changes nothing else in it.

use super::ranges::plus;
use super::scan::{is_line_end, line_end};
use super::tree::{Dialect, Loop, Manner, Purpose};
use super::{Document, Unit};
use crate::prelude::*;
use crate::program::Span;
use crate::syntax::Place;
use crate::term::{Name, Term};

/// Where a loop's annotations stand, or would stand.
pub(super) struct Site {
    head: Place,
    /// The end of what Dafny or C0 has between the head and the body.
    clauses_end: u32,
    /// The start of the first clause of an annotation before the loop.
    formal: Option<u32>,
    /// The end of its last clause.
    formal_end: Option<u32>,
    has_frame: bool,
    /// Each with its valid indices, if it is an array and they are known.
    assigned: Vec<(Name, Option<[Term; 2]>)>,
}

impl Site {
    pub fn new(each: &Loop, assigned: Vec<(Name, Option<[Term; 2]>)>) -> Site {
        let formal = each
            .clauses
            .iter()
            .filter(|it| it.manner == Manner::Formal && it.place.start < each.head.start);
        Site {
            head: each.head,
            clauses_end: each.clauses_end,
            formal: formal.clone().map(|clause| clause.place.start).min(),
            formal_end: formal.map(|clause| clause.place.end).max(),
            has_frame: each
                .clauses
                .iter()
                .any(|clause| clause.purpose == Purpose::Modifies),
            assigned,
        }
    }
}

impl Document {
    /// The source with the invariants of each unit's loops written in. A function has several
    /// units here only if its cases need different invariants. Each variant comes with the head of its loop.
    pub fn annotate(
        &self,
        source: &str,
        proofs: &[(&Unit, &[Term])],
        variants: &[(Span, Vec<Term>)],
    ) -> String {
        let mut insertions = Vec::new();
        let mut helpers = Vec::new();
        for (unit, _) in proofs.iter().filter(|(unit, _)| !unit.is_aliased()) {
            let cases: Vec<_> = proofs
                .iter()
                .filter(|(other, _)| other.is_of_same_function(unit))
                .collect();
            for site in &unit.sites {
                let mut lines = Vec::new();
                for (case, invariants) in &cases {
                    let loops = case.program.loops();
                    let Some(each) = loops.iter().find(|each| each.head.start == site.head.start)
                    else {
                        continue;
                    };
                    let written = each
                        .invariant
                        .iter()
                        .flat_map(|written| written.term.conjuncts())
                        .collect::<Vec<_>>();
                    let mut added = invariants[each.index].conjuncts();
                    added.retain(|conjunct| !written.contains(conjunct));
                    // Dafny wants an index bounded before it is used.
                    added.arrange_by(|conjunct| {
                        conjunct
                            .free_variables()
                            .iter()
                            .any(|name| name.sort().is_array())
                            && conjunct.size() > 6
                            || !conjunct.is_direct()
                    });
                    let test = if cases.len() > 1 {
                        self.test_of_case(case)
                    } else {
                        Term::truth(true)
                    };
                    for conjunct in &added {
                        let conjunct = if cases.len() > 1 {
                            test.implies(conjunct)
                        } else {
                            conjunct.clone()
                        };
                        lines.push(case.voice.print_with(&conjunct, &mut helpers));
                    }
                }
                let variant = variants
                    .iter()
                    .find(|(head, _)| head.start == site.head.start);
                let variant = variant.map(|(_, terms)| {
                    let terms = terms
                        .iter()
                        .map(|term| unit.voice.print_with(term, &mut helpers));
                    Vec::from_iter(terms).join(", ")
                });
                // In ACSL the variant comes last, so it follows whatever is written.
                let last = site
                    .formal_end
                    .filter(|_| self.text.file.dialect.is_like_c());
                let clause = variant.as_ref().and_then(|it| self.variant_clause(it));
                let own = clause.clone().filter(|_| last.is_none());
                insertions.extend(self.insertion(source, unit, site, &lines, own));
                insertions.extend(
                    last.zip(clause)
                        .map(|(end, it)| (end as usize, format!(" {it}"))),
                );
            }
        }
        insertions.arrange_by(|(at, _)| *at);
        let (mut text, mut copied) = (String::new(), 0);
        for (at, inserted) in insertions {
            text.push_str(&source[copied..at]);
            text.push_str(&inserted);
            copied = at;
        }
        text.push_str(&source[copied..]);
        for helper in helpers {
            text.push_str(&format!("\n{helper}\n").replace('\n', line_end(source)));
        }
        text
    }

    /// C0 has no variants.
    fn variant_clause(&self, variant: &str) -> Option<String> {
        Some(match self.text.file.dialect {
            Dialect::C => format!("loop variant {variant};"),
            Dialect::Java => format!("decreases {variant};"),
            Dialect::Python => format!("# variant: {variant}"),
            Dialect::Dafny => format!("decreases {variant}"),
            Dialect::C0 => return None,
        })
    }

    /// What to put where, to give one loop these invariants and the clause of its variant.
    fn insertion(
        &self,
        source: &str,
        unit: &Unit,
        site: &Site,
        invariants: &[String],
        variant: Option<String>,
    ) -> Option<(usize, String)> {
        let dialect = self.text.file.dialect;
        let start = site.formal.unwrap_or(site.head.start) as usize;
        let before = &source[source[..start].rfind(is_line_end).map_or(0, |end| end + 1)..start];
        let before = before.trim_start_matches('\u{feff}');
        let indent = &before[..before.len() - before.trim_start().len()];
        let newline = format!("{}{indent}", line_end(source));
        let step = if indent.contains('\t') { "\t" } else { "  " };
        let each = |opener: &str, closer: &str| -> Vec<String> {
            invariants
                .iter()
                .map(|it| format!("{opener}{it}{closer}"))
                .collect()
        };
        let end = site.clauses_end as usize;
        let mut clauses = each(
            if dialect == Dialect::C {
                "loop invariant "
            } else {
                "loop_invariant "
            },
            ";",
        );
        // Without a frame, Frama-C forgets every variable at a loop.
        if dialect == Dialect::C && !site.has_frame {
            let visible = unit
                .program
                .loops()
                .into_iter()
                .find(|it| it.head.start == site.head.start)?
                .visible
                .clone()?;
            let frame = site.assigned.iter().filter(|it| visible.contains(&it.0));
            let can_be_named = |name: &Name| visible.contains(name) || name.as_old().is_some();
            let can_be_written = |end: &Term| end.free_variables().iter().all(can_be_named);
            let frame = frame.map(|(name, extent)| {
                let word = unit.voice.spelling(name);
                match extent {
                    Some(ends @ [low, high]) if ends.iter().all(can_be_written) => {
                        let (low, last) =
                            (unit.voice.print(low), unit.voice.print(&plus(high, -1)));
                        format!("{word}[{low} .. {last}]")
                    }
                    _ if name.sort().is_array() => format!("{word}[..]"),
                    _ => word.into(),
                }
            });
            let frame = frame.collect::<Vec<_>>().join(", ");
            clauses.push(format!(
                "loop assigns {};",
                if frame.is_empty() {
                    "\\nothing"
                } else {
                    &frame
                }
            ));
        }
        clauses.extend(variant.clone());
        let variant = |before: &str, after: &str| {
            variant
                .as_ref()
                .map_or(String::new(), |it| format!("{before}{it}{after}"))
        };
        Some(match dialect {
            _ if clauses.is_empty() => {
                return None;
            }
            Dialect::Python => (
                start,
                each("# invariant: ", &newline).concat() + &variant("", &newline),
            ),
            Dialect::Dafny | Dialect::C0 if site.formal.is_none() => {
                let rest = &source[end..];
                let line = &rest[..rest.find(is_line_end).unwrap_or(rest.len())];
                // A comment at the end of the line stays there.
                let is_last = line.trim().is_empty() || line.trim_start().starts_with("//");
                let lines = match dialect {
                    Dialect::Dafny => each(&format!("{newline}{step}invariant "), ""),
                    _ => each(&format!("{newline}//@loop_invariant "), ";"),
                };
                let lines = lines.concat() + &variant(&format!("{newline}{step}"), "");
                if is_last {
                    (end + line.len(), lines)
                } else {
                    (
                        end,
                        lines
                            + &newline[..newline.len()
                                - usize::from(indent.ends_with(' ') && line.starts_with(' '))],
                    )
                }
            }
            _ if site.formal.is_some() => {
                let is_one_line = before.contains("//")
                    || !before.trim_start().starts_with(['/', '@']) && !before.trim().is_empty();
                let margin: String = before
                    .chars()
                    .map(|next| if next == '\t' { next } else { ' ' })
                    .collect();
                let between = if is_one_line {
                    " ".into()
                } else {
                    format!("{}{margin}", line_end(source))
                };
                (start, clauses.join(&between) + &between)
            }
            _ if before.trim().is_empty() => (
                start,
                format!(
                    "/*@ {} */{newline}",
                    clauses.join(&format!("{newline}    "))
                ),
            ),
            _ => (start, format!("/*@ {} */ ", clauses.join(" "))),
        })
    }
}
