//! Specifications in ordinary comments, such as `# pre: n > 0`.

use super::super::scan::{is_among, is_line_end, line_end};
use super::super::tree::*;
use super::Parser;
use crate::prelude::*;
use crate::syntax::Place;

/// The most lines that one claim may run over.
const MOST_LINES: usize = 40;
/// Columns past this are not told apart.
const WIDEST: usize = 200;
/// The words that need something on both sides.
const JOINING: &str = "and or for if then else otherwise when unless in implies iff";
/// Those after which the claim so far does not stand by itself.
const RESTRICTING: &str = "or if else otherwise when unless";

/// What a run of comments claims, before it is parsed.
pub(super) struct Lines {
    /// What an assertion in braces is here.
    braced: Purpose,
    claims: Vec<Claim>,
    /// A label such as `Pre:` with nothing after it speaks for all the lines below.
    heading: Option<Purpose>,
    /// The column of the label whose claim the next line may continue.
    margin: Option<usize>,
}

struct Claim {
    purpose: Purpose,
    /// A colon leaves no doubt that it is meant as one.
    is_marked: bool,
    place: Place,
    /// Its text on each line, without the label and the marks of the comment.
    pieces: Vec<Place>,
}

impl Claim {
    /// Makes a piece of its own of words at the end, in parentheses or after a dash, that only
    /// explain the claim.
    fn part_from_aside(&mut self, source: &str) -> Option<()> {
        let last = self.pieces.last_mut()?;
        let text = last.of(source).trim_end_matches('.');
        let bracket = text.rfind(" (").filter(|_| text.ends_with(')'));
        let at = text.find(" -- ").or(text.find(" # ")).or(bracket)?;
        let mut words = text[at..].split([' ', '(']);
        let conditions = "if unless when whenever where except provided assuming for and or but mod modulo rounded rounding";
        if compares(&text[at..]) || words.any(|word| is_among(word, conditions)) {
            return None;
        }
        let aside = Place {
            start: last.start + at as u32 + 1,
            end: core::mem::replace(&mut last.end, last.start + at as u32),
        };
        // That a number is an integer goes without saying.
        let words = aside
            .of(source)
            .trim_matches(['(', ')', '-', '#', ' ', '.']);
        if !matches!(words, "an integer" | "integer" | "integers" | "int") {
            self.pieces.push(aside);
        }
        Some(())
    }

    /// Whether it stops in the middle of an expression.
    fn is_open(&self, source: &str) -> bool {
        let texts = Vec::from_iter(self.pieces.iter().map(|piece| piece.of(source)));
        let text = texts.join(" ");
        text.matches(['(', '[']).count() > text.matches([')', ']']).count()
            || text.ends_with(|last| "+-*/%<>=&|\\∧∨:,".contains(last))
            || is_among(text.rsplit(' ').next().unwrap_or_default(), JOINING)
    }
}

impl Lines {
    pub fn new(braced: Purpose) -> Lines {
        Lines {
            braced,
            claims: Vec::new(),
            heading: None,
            margin: None,
        }
    }

    pub fn read(&mut self, source: &str, comment: Place) {
        let mut start = comment.start as usize;
        for line in comment.of(source).split(is_line_end) {
            if !line.is_empty() {
                // A comment may be drawn as a box of stars.
                let text = line.trim_end();
                let is_padded = |text: &&str| text.len() > text.trim_end().len() + 1;
                let boxed = text.strip_suffix('*').filter(is_padded);
                let text = boxed.unwrap_or(text).trim_end();
                self.line(source, text, start + text.len());
            }
            start += line.len() + 1;
        }
    }

    fn line(&mut self, source: &str, line: &str, end: usize) {
        let is_mark = |first: char| first.is_whitespace() || "*/#@:{".contains(first);
        let bare = line.trim_start_matches(is_mark);
        let piece = |text: &str| Place::from(end - text.len()..end);
        let margin = self.margin.take();
        // A `/` or a `*` that stands to the right of the label is no mark of the comment.
        let sign = line[..line.len() - bare.len()]
            .trim_end()
            .strip_suffix(['/', '*']);
        let is_inside = |text: &&str| margin.is_some_and(|it| column_of(source, piece(text)) > it);
        let bare = sign
            .map(|before| &line[before.len()..])
            .filter(is_inside)
            .unwrap_or(bare);
        let column = column_of(source, piece(bare));
        let last = self.claims.last_mut().filter(|last| {
            let gap = source.get(last.place.end as usize..end).unwrap_or_default();
            margin.is_some() && gap.matches(line_end(gap)).count() == 1
        });
        let is_under = self.heading.is_some() || margin.is_some_and(|margin| column > margin);
        let word = bare.split(' ').next().unwrap_or_default();
        let goes_on = match is_under {
            true if bare.starts_with('-') => self.heading.is_none() && !compares(bare),
            true if self.heading.is_some() && bare.ends_with(':') => false,
            true => bare.starts_with(|it| "+*/<=&|)]∧∨".contains(it)) || is_among(word, JOINING),
            false => is_among(word, "and or && || ==> otherwise else unless"),
        };
        let opens_claim = is_under && is_among(word, "for For forall exists there if If");
        // An assignment that does not line up with the claim is code that was commented out.
        let is_code = word != "result"
            && [" = ", "+= ", "-= ", "*= "]
                .iter()
                .any(|it| bare.contains(it));
        if bare.starts_with(NOTE) {
            return;
        }
        let opener = &line[..line.len() - bare.len()];
        let is_braced =
            opener.contains('{') && bare.ends_with('}') && !bare.contains([';', '"', '\'']);
        let after_sentence = || labelled(bare.rsplit_once(". ")?.1, false).filter(|it| it.2);
        let found = labelled(bare, opener.contains('@'))
            .or_else(after_sentence)
            .or(
                (is_braced && self.heading.is_none() && compares(bare)).then_some((
                    self.braced,
                    bare,
                    false,
                )),
            );
        let (purpose, rest, is_marked) = match (found, self.heading, last) {
            (Some((purpose, "", true)), ..) => return self.heading = Some(purpose),
            (Some(found), ..) => {
                (self.heading, self.margin) = (None, Some(column));
                found
            }
            // A gap, another heading or a doctest ends the claims.
            _ if bare.is_empty()
                || bare.ends_with(':') && !opens_claim
                || bare.starts_with(">>>") =>
            {
                return self.heading = None;
            }
            (_, _, Some(last))
                if last.pieces.len() < MOST_LINES && (last.is_open(source) || goes_on) =>
            {
                last.pieces.push(piece(bare));
                last.place.end = end as u32;
                return self.margin = margin;
            }
            (_, Some(purpose), _) => {
                self.margin = Some(column);
                (purpose, bare.strip_prefix("- ").unwrap_or(bare), true)
            }
            (_, _, Some(last))
                if (is_under || compares(bare))
                    && (!is_code || column == column_of(source, last.pieces[0])) =>
            {
                self.margin = margin;
                (last.purpose, bare, false)
            }
            _ => return,
        };
        let text = rest.to_ascii_lowercase();
        let text = text.trim_start_matches("returns ").trim_end_matches('.');
        if is_among(text, "none nothing - n/a") {
            return self.margin = None;
        }
        self.claims.push(Claim {
            purpose,
            is_marked,
            place: piece(&line[opener.rfind('{').unwrap_or(opener.len())..]),
            pieces: vec![piece(rest)],
        });
    }
}

fn column_of(source: &str, place: Place) -> usize {
    let before = source[..place.start as usize].chars().rev().take(WIDEST);
    let before = before.take_while(|each| !is_line_end(*each));
    before.map(|each| if each == '\t' { 4 } else { 1 }).sum()
}

fn compares(text: &str) -> bool {
    text.contains(['<', '>', '='])
}

impl Parser<'_> {
    /// Adds the clauses that the lines state.
    pub(super) fn informal(&mut self, lines: &mut Lines, list: &mut Vec<Stmt>) {
        for mut claim in core::mem::replace(lines, Lines::new(lines.braced)).claims {
            claim.part_from_aside(self.source);
            let (purpose, pieces) = (claim.purpose, &claim.pieces[..]);
            let clause = |expr, place| Stmt::clause(purpose, expr, Manner::Informal, place);
            let mut unread = claim.place;
            // Lines of prose may follow those that can be read.
            let mut counts = (1..=pieces.len()).rev();
            let read = counts.find_map(|count| Some((count, self.claimed(&claim, count)?)));
            let read_some = read.is_some();
            if let Some((count, found)) = read {
                let end = pieces[count - 1].end;
                let place = Place { end, ..claim.place };
                list.extend(found.into_iter().map(|expr| clause(expr, place)));
                unread.start = match pieces.get(count) {
                    Some(next) => next.start,
                    None => continue,
                };
            }
            let mut words = unread.of(self.source).split(' ');
            let restricts = words.next().is_some_and(|word| is_among(word, RESTRICTING));
            let is_aside = !claim.is_marked || read_some && !restricts;
            if claim.is_marked || read_some || compares(unread.of(self.source)) {
                // Lowering says that it was passed over, as it does of one that names the unknown.
                list.push(clause(
                    Expr::leaf(
                        Form::Unsupported(if is_aside { ASIDE } else { PROSE }),
                        unread,
                    ),
                    unread,
                ));
            }
        }
    }

    /// What so many of a claim's lines state, unless they are prose.
    fn claimed(&mut self, claim: &Claim, count: usize) -> Option<Vec<Expr>> {
        let mut found = Vec::new();
        let outcome = self.inside(&claim.pieces[..count], Manner::Informal, &mut |parser| {
            parser.eat("{");
            found = match claim.purpose {
                Purpose::Variant => parser.expressions(),
                _ => parser.claims(),
            }?;
            while parser.is_any(". ; }") {
                parser.next();
            }
            parser.expect_end()
        });
        outcome.ok()?;
        // The comma of `1,000` parts no claims.
        let splits_numeral = |expr: &Expr| {
            let (before, rest) = self.source.split_at(expr.place.start as usize);
            let is_digit = |next: char| next.is_ascii_digit();
            before
                .strip_suffix(',')
                .is_some_and(|it| it.ends_with(is_digit))
                && rest.find(|next| !is_digit(next)).unwrap_or(rest.len()) == 3
        };
        if found.iter().any(splits_numeral) {
            return None;
        }
        if claim.purpose == Purpose::Variant && found.len() > 1 {
            found = vec![Expr::new(Form::Tuple, found, claim.place)];
        }
        let is_claim = |expr: &Expr| {
            claim.is_marked || claim.purpose == Purpose::Variant || expr.as_name().is_none()
        };
        found.iter().all(is_claim).then_some(found)
    }
}

/// What a line's first words make of it, the rest of it, and whether a colon leaves no doubt.
fn labelled(line: &str, is_annotation: bool) -> Option<(Purpose, &str, bool)> {
    const LABELS: [(&str, Purpose); 5] = [
        (
            "preconditions pre-conditions precondition pre-condition pre requires require assumes",
            Purpose::Requires,
        ),
        (
            "postconditions post-conditions postcondition post-condition post ensures ensure",
            Purpose::Ensures,
        ),
        (
            "invariants invariant inv loop_invariant",
            Purpose::Invariant,
        ),
        ("variant decreases", Purpose::Variant),
        ("assert assertion", Purpose::Assert),
    ];
    let has_loop = line
        .get(..5)
        .is_some_and(|first| first.eq_ignore_ascii_case("loop "));
    let line = if has_loop { &line[5..] } else { line };
    let length = line.find(|next: char| !next.is_ascii_alphabetic() && !"-_".contains(next));
    let (label, rest) = line.split_at(length.unwrap_or(line.len()));
    let label = label.to_ascii_lowercase();
    let &(_, purpose) = LABELS.iter().find(|(labels, _)| is_among(&label, labels))?;
    let dashed = [" - ", " – ", " — ", " − ", " -- "]
        .iter()
        .find_map(|dash| rest.strip_prefix(dash));
    match rest.trim_start().strip_prefix(':').or(dashed) {
        Some(rest) => Some((purpose, rest.trim_start(), true)),
        // Without a colon or an `@`, `assert` is code that was commented out.
        None if purpose == Purpose::Assert && !is_annotation
            || !rest.starts_with([' ', '\t', '(']) =>
        {
            None
        }
        None => Some((purpose, rest.trim_start(), false)),
    }
}
