//! First-order terms as SMT-LIB text, with our meaning of `-`, `/` and `%`.

use crate::prelude::*;
use crate::term::{Definition, Definitions, Head, Name, Op, Term};

/// Writes terms that call these functions. A truth value that is passed around is 0 or 1.
pub(super) struct Writer<'a> {
    definitions: &'a Definitions,
}

impl<'a> Writer<'a> {
    pub fn new(definitions: &'a Definitions) -> Self {
        Writer { definitions }
    }

    /// One command that defines all the functions. They are 0 or false on negative arguments, where
    /// their recursion might not end.
    pub fn definitions(&self, functions: impl Iterator<Item = &'a Definition>) -> Option<String> {
        let (mut heads, mut bodies) = (Vec::new(), Vec::new());
        for definition in functions {
            let (sort, body, otherwise) = if definition.is_predicate {
                ("Bool", self.formula(&definition.body), "false")
            } else {
                ("Int", self.number(&definition.body), "0")
            };
            let (name, parameters) = (function(&definition.name), &definition.parameters);
            let domain = conjunction(parameters.iter().map(is_natural).collect());
            heads.push(format!("({name} {} {sort})", binders(parameters)));
            bodies.push(format!("(ite {domain} {body} {otherwise})"));
        }
        let [heads, bodies] = [heads, bodies].map(|lines| lines.join("\n   "));
        (!heads.is_empty()).then(|| format!("(define-funs-rec\n  ({heads})\n  ({bodies}))"))
    }

    pub fn formula(&self, term: &Term) -> String {
        match self.write(term) {
            (text, true) => text,
            (text, false) => format!("(> {text} 0)"),
        }
    }

    pub fn number(&self, term: &Term) -> String {
        match self.write(term) {
            (text, true) => format!("(ite {text} 1 0)"),
            (text, false) => text,
        }
    }

    /// The text, and whether its sort is `Bool`.
    fn write(&self, term: &Term) -> (String, bool) {
        match term.view() {
            (Head::Num(value), _) => (value.to_string(), false),
            (Head::Bool(value), _) => (value.to_string(), true),
            (Head::Var(name), _) => (variable(name), false),
            (Head::Succ, [predecessor]) => (format!("(+ {} 1)", self.number(predecessor)), false),
            (Head::Not, [operand]) => (format!("(not {})", self.formula(operand)), true),
            (Head::Op(op), [left, right]) => {
                (self.operation(*op, left, right), !op.is_arithmetic())
            }
            (Head::If, [condition, then, otherwise]) => {
                let (then, is_formula) = self.write(then);
                let otherwise = if is_formula {
                    self.formula(otherwise)
                } else {
                    self.number(otherwise)
                };
                (
                    format!("(ite {} {then} {otherwise})", self.formula(condition)),
                    is_formula,
                )
            }
            (Head::Call(name), arguments) => {
                let arguments = arguments.iter().map(|argument| self.number(argument));
                let is_predicate = self
                    .definitions
                    .get(name)
                    .is_some_and(|found| found.is_predicate);
                (
                    application(function(name), arguments.collect()),
                    is_predicate,
                )
            }
            (head @ (Head::All(hint) | Head::Exists(hint)), [body]) => {
                let name = hint.0.variant(|name| body.mentions(name));
                let (range, body) = (
                    is_natural(&name),
                    self.formula(&body.open(&Term::var(&name))),
                );
                let (quantifier, connective) = match head {
                    Head::All(_) => ("forall", "=>"),
                    _ => ("exists", "and"),
                };
                (
                    format!(
                        "({quantifier} {} ({connective} {range} {body}))",
                        binders(&[name])
                    ),
                    true,
                )
            }
            _ => unreachable!("the term was not made first-order"),
        }
    }

    fn operation(&self, op: Op, left: &Term, right: &Term) -> String {
        let operands = [left, right].map(|operand| {
            if op.is_connective() {
                self.formula(operand)
            } else {
                self.number(operand)
            }
        });
        let is_by_numeral = right.as_num().is_some_and(|value| !value.is_zero());
        let symbol = match op {
            Op::Div if is_by_numeral => "div",
            Op::Mod if is_by_numeral => "mod",
            Op::Monus => {
                return shared(operands, |a, b| format!("(ite (>= {a} {b}) (- {a} {b}) 0)"));
            }
            Op::Div => return shared(operands, |a, b| format!("(ite (= {b} 0) 0 (div {a} {b}))")),
            Op::Mod => {
                return shared(operands, |a, b| {
                    format!("(ite (= {b} 0) {a} (mod {a} {b}))")
                });
            }
            Op::Ne => return format!("(not {})", application("=".into(), operands.into())),
            Op::Pow => unreachable!("the term was not made first-order"),
            Op::Quot | Op::Rem | Op::FloorDiv | Op::FloorMod => {
                unreachable!("these are not exported")
            }
            Op::Add => "+",
            Op::Sub => "-",
            Op::Mul => "*",
            Op::Eq | Op::Iff => "=",
            Op::Lt => "<",
            Op::Le => "<=",
            Op::Gt => ">",
            Op::Ge => ">=",
            Op::And => "and",
            Op::Or => "or",
            Op::Implies => "=>",
        };
        application(symbol.into(), operands.into())
    }
}

/// Uses each operand more than once, but writes a compound one only once.
fn shared([left, right]: [String; 2], body: impl Fn(&str, &str) -> String) -> String {
    if left.starts_with('(') || right.starts_with('(') {
        format!("(let ((a {left}) (b {right})) {})", body("a", "b"))
    } else {
        body(&left, &right)
    }
}

pub(super) fn application(function: String, arguments: Vec<String>) -> String {
    if arguments.is_empty() {
        function
    } else {
        format!("({function} {})", arguments.join(" "))
    }
}

pub(super) fn conjunction(mut parts: Vec<String>) -> String {
    match parts.len() {
        0 => "true".into(),
        1 => parts.remove(0),
        _ => application("and".into(), parts),
    }
}

pub(super) fn binders(names: &[Name]) -> String {
    let binders: Vec<_> = names
        .iter()
        .map(|name| format!("({} Int)", variable(name)))
        .collect();
    format!("({})", binders.join(" "))
}

pub(super) fn is_natural(name: &Name) -> String {
    format!("(>= {} 0)", variable(name))
}

pub(super) fn variable(name: &Name) -> String {
    symbol("$", name)
}

pub(super) fn function(name: &Name) -> String {
    symbol("fun.", name)
}

/// The prefix keeps a name such as `div` apart from the solver's own. No name holds `|` or `\`.
pub(super) fn symbol(prefix: &str, name: &Name) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "_.^".contains(letter);
    if name.as_str().chars().all(is_plain) {
        format!("{prefix}{name}")
    } else {
        format!("|{prefix}{name}|")
    }
}
