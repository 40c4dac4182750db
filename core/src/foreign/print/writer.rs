//! One walk that writes a term in any of the languages.

use super::super::ranges::{as_order, is_zero, plus, take_range};
use super::super::tree::{Dialect, Shape};
use super::{LARGEST, Voice};
use crate::notation::ascii;
use crate::prelude::*;
use crate::term::{Aggregate, Head, Hint, Name, Op, Term};

/// How tightly a piece of text holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    /// It reaches as far right as it can.
    Open,
    Implies,
    Or,
    And,
    Not,
    Relation,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

pub(super) type Piece = (String, Level);

pub(super) struct Writer<'w> {
    pub voice: &'w Voice,
    pub helpers: &'w mut Vec<String>,
    /// The words that a bound variable must avoid.
    taken: Vec<String>,
    /// The bound variables in scope.
    pub bound: Vec<Name>,
    /// Some forms write a part twice, so a text can far outgrow its term.
    pub parts_left: u64,
}

pub(super) fn atom(text: String) -> Piece {
    (text, Level::Atom)
}

pub(super) fn is_old_array(term: &Term) -> bool {
    term.sort().is_array() && term.as_var().is_some_and(|name| name.as_old().is_some())
}

impl<'w> Writer<'w> {
    pub fn new(voice: &'w Voice, whole: &Term, helpers: &'w mut Vec<String>) -> Self {
        let mut taken = Vec::new();
        whole.visit(|part| {
            if let Head::Var(name) | Head::Call(name) = part.head() {
                taken.push(
                    voice
                        .spelling(&name.as_old().unwrap_or(name.clone()))
                        .into(),
                );
            }
        });
        Writer {
            voice,
            helpers,
            taken,
            bound: Vec::new(),
            parts_left: 2 * LARGEST,
        }
    }

    pub(super) fn is(&self, dialect: Dialect) -> bool {
        self.voice.dialect == dialect
    }

    /// The term, in parentheses unless it binds at least this tightly.
    pub fn at(&mut self, term: &Term, least: Level) -> String {
        match self.write(term) {
            (text, level) if level >= least => text,
            (text, _) => format!("({text})"),
        }
    }

    pub fn any(&mut self, term: &Term) -> String {
        self.at(term, Level::Open)
    }

    /// Gives a bound variable a name that is free, until [`Self::unbind`].
    pub fn bind(&mut self, hint: &Name) -> Name {
        let stem = hint
            .as_str()
            .split(|next: char| !next.is_alphanumeric() && next != '_')
            .next()
            .filter(|stem| !stem.is_empty());
        let usual = stem
            .into_iter()
            .chain(["k", "j", "m", "p", "q"])
            .map(String::from);
        let is_free = |word: &String| {
            !self.taken.contains(word) && self.bound.iter().all(|name| name.as_str() != word)
        };
        let word = usual
            .chain((2..).map(|number| format!("k{number}")))
            .find(is_free);
        self.bound.push(hint.respelt(&word.unwrap_or_default()));
        self.bound[self.bound.len() - 1].clone()
    }

    pub fn unbind(&mut self, count: usize) {
        self.bound.truncate(self.bound.len() - count);
    }

    pub fn write(&mut self, term: &Term) -> Piece {
        if self.parts_left == 0 {
            return atom(String::new());
        }
        self.parts_left -= 1;
        let is_python = self.is(Dialect::Python);
        match term.view() {
            (Head::Num(value), _) => atom(value.to_string()),
            (Head::Bool(value), _) => atom(match (self.voice.dialect, value) {
                (Dialect::Python, true) => "True".into(),
                (Dialect::Python, false) => "False".into(),
                (Dialect::C, _) => format!("\\{value}"),
                _ => value.to_string(),
            }),
            (Head::Var(name), _) => match name.as_old() {
                Some(name) => self.old(self.voice.spelling(&name)),
                None => atom(self.voice.spelling(name).into()),
            },
            (Head::Not, [operand]) if is_python => {
                (format!("not {}", self.at(operand, Level::Sum)), Level::Not)
            }
            (Head::Not, [operand]) => (format!("!{}", self.at(operand, Level::Atom)), Level::Sign),
            (Head::Op(op), [left, right]) => self.operator(*op, left, right, term),
            (Head::If, [condition, then, otherwise]) => {
                self.conditional(condition, then, otherwise)
            }
            (Head::Call(name), arguments) => self.call(name, arguments),
            (Head::All(_) | Head::Exists(_), _) => self.quantifier(term),
            (Head::Fold(aggregate, hint), [low, high, body]) => {
                self.fold(*aggregate, hint, [low, high], body, term)
            }
            (Head::Select | Head::Store | Head::Length | Head::Table(_) | Head::Permutation, _) => {
                self.array(term)
            }
            _ => (ascii(term), Level::Open),
        }
    }

    pub(super) fn old(&self, inner: &str) -> Piece {
        atom(match self.voice.dialect {
            Dialect::C => format!("\\at({inner}, Pre)"),
            Dialect::C0 | Dialect::Java => format!("\\old({inner})"),
            Dialect::Python | Dialect::Dafny => format!("old({inner})"),
        })
    }

    #[inline(never)]
    fn operator(&mut self, op: Op, left: &Term, right: &Term, whole: &Term) -> Piece {
        use Level::*;
        let is_python = self.is(Dialect::Python);
        let (sign, level, least) = match op {
            Op::Sub if is_zero(left) => return (format!("-{}", self.at(right, Power)), Sign),
            Op::And | Op::Or => return self.junction(op, whole),
            Op::Implies if is_python => {
                return self.junction(Op::Or, &Term::binary(Op::Or, left.negated(), right.clone()));
            }
            Op::Implies if self.is(Dialect::C0) => {
                return self.junction(Op::Or, &Term::binary(Op::Or, left.negated(), right.clone()));
            }
            Op::Implies => ("==>", Implies, [Or, Or]),
            Op::Iff if is_python || self.is(Dialect::C0) => ("==", Relation, [Sum, Sum]),
            Op::Iff => ("<==>", Open, [Or, Or]),
            Op::Eq => ("==", Relation, [Sum, Sum]),
            Op::Ne => ("!=", Relation, [Sum, Sum]),
            Op::Lt => ("<", Relation, [Sum, Sum]),
            Op::Le => ("<=", Relation, [Sum, Sum]),
            Op::Gt => (">", Relation, [Sum, Sum]),
            Op::Ge => (">=", Relation, [Sum, Sum]),
            Op::Add => ("+", Sum, [Sum, Product]),
            Op::Sub | Op::Monus => ("-", Sum, [Sum, Product]),
            Op::Mul => ("*", Product, [Product, Sign]),
            Op::Div | Op::Quot | Op::FloorDiv => {
                (if is_python { "//" } else { "/" }, Product, [Product, Sign])
            }
            Op::Mod | Op::Rem | Op::FloorMod => ("%", Product, [Product, Sign]),
            Op::Pow if is_python => ("**", Power, [Atom, Power]),
            Op::Pow if self.is(Dialect::Dafny) => return self.power(left, right),
            Op::Pow => return atom(format!("\\pow({}, {})", self.any(left), self.any(right))),
        };
        (
            format!(
                "{} {sign} {}",
                self.at(left, least[0]),
                self.at(right, least[1])
            ),
            level,
        )
    }

    /// A conjunction or a disjunction. Two comparisons that meet make a chain, where one may.
    fn junction(&mut self, op: Op, whole: &Term) -> Piece {
        let operands = whole.operands(op);
        let has_chains = op == Op::And && !self.is(Dialect::Java) && !self.is(Dialect::C0);
        let is_rising = |term: &Term| matches!(term.head(), Head::Op(Op::Le | Op::Lt));
        let mut texts: Vec<String> = Vec::new();
        for (position, operand) in operands.iter().enumerate() {
            let goes_on = |before: &Term| {
                is_rising(before) && is_rising(operand) && before.args()[1] == operand.args()[0]
            };
            match (texts.last_mut(), as_order(operand)) {
                (Some(chain), Some((_, gap, high)))
                    if has_chains && goes_on(&operands[position - 1]) =>
                {
                    chain.push_str(&format!(
                        " {} {}",
                        if gap == 0 { "<=" } else { "<" },
                        self.at(high, Level::Sum)
                    ));
                }
                _ => texts.push(self.at(operand, Level::Not)),
            }
        }
        let (sign, level) = match (op, self.is(Dialect::Python)) {
            (Op::And, true) => (" and ", Level::And),
            (Op::And, false) => (" && ", Level::And),
            (_, true) => (" or ", Level::Or),
            (_, false) => (" || ", Level::Or),
        };
        (
            texts.join(sign),
            if texts.len() == 1 {
                Level::Relation
            } else {
                level
            },
        )
    }

    #[inline(never)]
    pub(super) fn conditional(&mut self, condition: &Term, then: &Term, otherwise: &Term) -> Piece {
        let prefix = match self.voice.dialect {
            Dialect::Python => Some(""),
            Dialect::C => Some("\\"),
            Dialect::Java => Some("Math."),
            Dialect::C0 | Dialect::Dafny => None,
        };
        if let (Some(prefix), Some((low, _, high))) = (prefix, as_order(condition)) {
            if is_zero(low) && then == high && otherwise.as_negation() == Some(then) {
                return atom(format!("{prefix}abs({})", self.any(then)));
            }
            if let Some(position) = [(low, high), (high, low)]
                .iter()
                .position(|sides| *sides == (then, otherwise))
            {
                return atom(format!(
                    "{prefix}{}({}, {})",
                    ["min", "max"][position],
                    self.any(then),
                    self.any(otherwise)
                ));
            }
        }
        let [condition, then, otherwise] =
            [condition, then, otherwise].map(|part| self.at(part, Level::Or));
        let text = match self.voice.dialect {
            Dialect::Python => format!("{then} if {condition} else {otherwise}"),
            Dialect::Dafny => format!("if {condition} then {then} else {otherwise}"),
            _ => format!("{condition} ? {then} : {otherwise}"),
        };
        (text, Level::Open)
    }

    #[inline(never)]
    fn call(&mut self, name: &Name, arguments: &[Term]) -> Piece {
        let kinds = self
            .voice
            .parameters
            .get(name)
            .map_or(&[][..], |kinds| kinds);
        let is_sequence = |position: usize| {
            kinds
                .get(position)
                .is_some_and(|kind| kind.shape == Shape::Sequence)
        };
        // A reference is the same in every state, so it is the whole call that is old.
        let is_old = !self.is(Dialect::Python)
            && (arguments.iter().enumerate()).any(|(at, it)| is_old_array(it) && !is_sequence(at));
        let mut texts = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            texts.push(match argument.as_var().and_then(Name::as_old) {
                _ if is_sequence(position) => self.sequence(argument),
                Some(array) if is_old && is_old_array(argument) => {
                    self.voice.spelling(&array).into()
                }
                _ => self.any(argument),
            });
        }
        let text = format!("{name}({})", texts.join(", "));
        if is_old { self.old(&text) } else { atom(text) }
    }

    #[inline(never)]
    fn quantifier(&mut self, term: &Term) -> Piece {
        let is_all = matches!(term.head(), Head::All(_));
        let (mut body, mut names) = (term.clone(), Vec::new());
        while let (Head::All(hint) | Head::Exists(hint), [inner]) = body.view()
            && matches!(body.head(), Head::All(_)) == is_all
        {
            names.push(self.bind(&hint.0));
            body = inner.open(&Term::var(&names[names.len() - 1]));
        }
        let listed = names
            .iter()
            .map(Name::as_str)
            .collect::<Vec<_>>()
            .join(", ");
        let word = if is_all { "forall" } else { "exists" };
        let piece = match self.voice.dialect {
            Dialect::Python => self.generator(is_all, &names, &body),
            Dialect::Dafny => (
                format!("{word} {listed} :: {}", self.any(&body)),
                Level::Open,
            ),
            Dialect::C => (
                format!("\\{word} integer {listed}; {}", self.any(&body)),
                Level::Open,
            ),
            Dialect::C0 | Dialect::Java => {
                atom(format!("(\\{word} int {listed}; {})", self.any(&body)))
            }
        };
        self.unbind(names.len());
        piece
    }

    fn generator(&mut self, is_all: bool, names: &[Name], body: &Term) -> Piece {
        let (mut guards, mut claim) = (Vec::new(), body.clone());
        while let Some((Op::Implies, guard, rest)) = claim.as_binary().filter(|_| is_all) {
            guards.extend(guard.conjuncts());
            claim = rest.clone();
        }
        if !is_all {
            guards = body.conjuncts();
        }
        // An inner variable's range may say what would otherwise be left as a condition.
        let mut ranges = String::new();
        for (position, name) in names.iter().enumerate() {
            let range = take_range(name, &names[position + 1..], &mut guards);
            let range = range.map_or("integers".into(), |[low, high]| self.range(&low, &high));
            ranges.push_str(&format!(" for {name} in {range}"));
        }
        if !is_all {
            claim = Term::conjunction(core::mem::take(&mut guards));
        }
        if !guards.is_empty() {
            ranges.push_str(&format!(
                " if {}",
                self.at(&Term::conjunction(guards), Level::Or)
            ));
        }
        atom(format!(
            "{}({}{ranges})",
            if is_all { "all" } else { "any" },
            self.at(&claim, Level::Or)
        ))
    }

    fn range(&mut self, low: &Term, high: &Term) -> String {
        if is_zero(low) {
            format!("range({})", self.any(high))
        } else {
            format!("range({}, {})", self.any(low), self.any(high))
        }
    }

    #[inline(never)]
    fn fold(
        &mut self,
        aggregate: Aggregate,
        hint: &Hint,
        [low, high]: [&Term; 2],
        body: &Term,
        whole: &Term,
    ) -> Piece {
        if self.is(Dialect::Dafny) {
            return self.recursion(whole);
        }
        let word = match aggregate {
            Aggregate::Sum => "sum",
            Aggregate::Product if self.is(Dialect::Python) => "math.prod",
            Aggregate::Product => "product",
            Aggregate::Max => "max",
            Aggregate::Min => "min",
        };
        let name = self.bind(&hint.0);
        let body = body.open(&Term::var(&name));
        let text = match (self.voice.dialect, body.view()) {
            (Dialect::Python, (Head::Select, [array, index]))
                if index.as_var() == Some(&name) && !array.mentions(&name) =>
            {
                format!("{word}({})", self.slice(array, low, high))
            }
            (Dialect::Python, (Head::If, [condition, then, otherwise]))
                if aggregate == Aggregate::Sum && is_zero(otherwise) =>
            {
                format!(
                    "sum({} for {name} in {} if {})",
                    self.at(then, Level::Or),
                    self.range(low, high),
                    self.at(condition, Level::Or)
                )
            }
            (Dialect::Python, _) => format!(
                "{word}({} for {name} in {})",
                self.at(&body, Level::Or),
                self.range(low, high)
            ),
            (Dialect::C, _) => format!(
                "\\{word}({}, {}, \\lambda integer {name}; {})",
                self.any(low),
                self.any(&plus(high, -1)),
                self.any(&body)
            ),
            _ => format!(
                "(\\{word} int {name}; {}; {})",
                self.any(&Term::var(&name).within(low.clone(), high.clone())),
                self.any(&body)
            ),
        };
        self.unbind(1);
        atom(text)
    }
}
