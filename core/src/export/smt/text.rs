//! First-order terms as SMT-LIB text, with our meaning of `-`, `/` and `%`.
//!
//! A number is an `Int`, and an array is two values: its entries and its length. A truth value that
//! stands where a number is declared, as it may in a function over the naturals, is 0 or 1.

use crate::prelude::*;
use crate::term::{Definition, Head, Name, Op, Sort, Term};

/// One command that defines all the functions. They are 0 or false where a natural parameter is
/// negative, since their recursion might not end there.
pub(super) fn definitions<'a>(functions: impl Iterator<Item = &'a Definition>) -> Option<String> {
    let (mut heads, mut bodies) = (Vec::new(), Vec::new());
    for Definition {
        name,
        parameters,
        body,
        is_predicate,
    } in functions
    {
        let (sort, body, otherwise) = match is_predicate {
            true => ("Bool", formula(body), "false"),
            false => ("Int", number(body), "0"),
        };
        heads.push(format!(
            "({} {} {sort})",
            function(name),
            binders(parameters)
        ));
        let naturals = parameters.iter().filter(|name| name.sort() == Sort::Nat);
        bodies.push(match Vec::from_iter(naturals.filter_map(range)) {
            domain if domain.is_empty() => body,
            domain => format!("(ite {} {body} {otherwise})", conjunction(domain)),
        });
    }
    let [heads, bodies] = [heads, bodies].map(|lines| lines.join("\n   "));
    (!heads.is_empty()).then(|| format!("(define-funs-rec\n  ({heads})\n  ({bodies}))"))
}

pub(super) fn formula(term: &Term) -> String {
    match write(term) {
        (text, true) => text,
        (text, false) => format!("(> {text} 0)"),
    }
}

fn number(term: &Term) -> String {
    match write(term) {
        (text, true) => format!("(ite {text} 1 0)"),
        (text, false) => text,
    }
}

/// The term as a value of this sort; for an array, its entries and then its length.
pub(super) fn value(term: &Term, sort: Sort) -> String {
    match sort {
        Sort::Bool => formula(term),
        Sort::Nat | Sort::Int | Sort::Function => number(term),
        Sort::Array(_) => format!("{} {}", entries(term), length(term)),
    }
}

/// The text, and whether its sort is `Bool`.
fn write(term: &Term) -> (String, bool) {
    let is_formula = term.sort() == Sort::Bool;
    let text = match term.view() {
        (Head::Num(value), _) => value.to_string(),
        (Head::Bool(value), _) => value.to_string(),
        (Head::Var(name), _) => variable(name),
        (Head::Succ, [predecessor]) => format!("(+ {} 1)", number(predecessor)),
        (Head::Not, [operand]) => format!("(not {})", formula(operand)),
        (Head::Op(_), _) if let Some(operand) = term.as_negation() => {
            format!("(- {})", number(operand))
        }
        (Head::Op(op), [left, right]) => operation(*op, left, right),
        (Head::If, _) => choice(term, &|branch| value(branch, term.sort())),
        (Head::Call(name), arguments) => {
            let arguments = arguments
                .iter()
                .map(|argument| value(argument, argument.sort()));
            application(function(name), arguments.collect())
        }
        (head @ (Head::All(hint) | Head::Exists(hint)), [body]) => {
            let (quantifier, connective) = match head {
                Head::All(_) => ("forall", "=>"),
                _ => ("exists", "and"),
            };
            let (name, body) = opened(&hint.0, body);
            let body = match range(&name) {
                Some(range) => format!("({connective} {range} {})", formula(&body)),
                None => formula(&body),
            };
            format!("({quantifier} {} {body})", binders(&[name]))
        }
        (Head::Select, [array, index]) => {
            let entry = format!("(select {} {})", entries(array), number(index));
            // This spares the solver an axiom that no entry is negative.
            match term.sort() {
                Sort::Nat => format!("(abs {entry})"),
                _ => entry,
            }
        }
        (Head::Length, [array]) => length(array),
        _ => unreachable!("the term was not made first-order"),
    };
    (text, is_formula)
}

fn entries(array: &Term) -> String {
    let entry = array.sort().entry().unwrap_or(Sort::Int);
    match array.view() {
        (Head::Var(name), _) => variable(name),
        (Head::If, _) => choice(array, &entries),
        (Head::Store, [inner, index, new]) => {
            format!(
                "(store {} {} {})",
                entries(inner),
                number(index),
                value(new, entry)
            )
        }
        (Head::Table(_), [_, body]) if !body.has_loose_variables() => {
            format!(
                "((as const {}) {})",
                sort_name(array.sort()),
                value(body, entry)
            )
        }
        // Only an argument of a recursive function comes to this.
        (Head::Table(hint), [_, body]) => {
            let (name, body) = opened(&hint.0, body);
            format!("(lambda {} {})", binders(&[name]), value(&body, entry))
        }
        _ => unreachable!("the array was not made first-order"),
    }
}

fn length(array: &Term) -> String {
    match array.view() {
        (Head::Var(name), _) => symbol("len.", name),
        (Head::If, _) => choice(array, &length),
        (Head::Store, [inner, ..]) => length(inner),
        (Head::Table(_), [count, _]) if count.sort() == Sort::Nat => number(count),
        (Head::Table(_), [count, _]) => operation(Op::Monus, count, &Term::zero()),
        _ => unreachable!("the array was not made first-order"),
    }
}

fn choice(conditional: &Term, branch: &dyn Fn(&Term) -> String) -> String {
    let parts = conditional.args();
    format!(
        "(ite {} {} {})",
        formula(&parts[0]),
        branch(&parts[1]),
        branch(&parts[2])
    )
}

fn opened(hint: &Name, body: &Term) -> (Name, Term) {
    let used = body.free_variables();
    let name = hint.variant(|name| used.iter().any(|other| other.as_str() == name.as_str()));
    (name.clone(), body.open(&Term::var(&name)))
}

fn operation(op: Op, left: &Term, right: &Term) -> String {
    // Symbols are defined by equations, whatever their sort.
    if op == Op::Eq && left.sort().is_array() {
        let same = |part: fn(&Term) -> String| format!("(= {} {})", part(left), part(right));
        return format!("(and {} {})", same(entries), same(length));
    }
    let is_logical = op.is_connective() || (op == Op::Eq && left.sort() == Sort::Bool);
    let operands = [left, right].map(if is_logical { formula } else { number });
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
        Op::Pow | Op::Quot | Op::Rem | Op::FloorDiv | Op::FloorMod => {
            unreachable!("the term was not made first-order")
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

/// The solver's symbols for a variable, each with its sort.
pub(super) fn symbols(name: &Name) -> Vec<(String, &'static str)> {
    let mut symbols = vec![(variable(name), sort_name(name.sort()))];
    if name.sort().is_array() {
        symbols.push((symbol("len.", name), "Int"));
    }
    symbols
}

fn sort_name(sort: Sort) -> &'static str {
    match (sort, sort.entry()) {
        (Sort::Bool, _) => "Bool",
        (_, None) => "Int",
        (_, Some(Sort::Bool)) => "(Array Int Bool)",
        (_, Some(_)) => "(Array Int Int)",
    }
}

pub(super) fn binders(names: &[Name]) -> String {
    let binders = names.iter().flat_map(symbols);
    let binders = Vec::from_iter(binders.map(|(symbol, sort)| format!("({symbol} {sort})")));
    format!("({})", binders.join(" "))
}

/// What the variable's sort says beyond the solver's.
pub(super) fn range(name: &Name) -> Option<String> {
    match name.sort() {
        Sort::Nat => Some(format!("(>= {} 0)", variable(name))),
        Sort::Array(_) => Some(format!("(>= {} 0)", symbol("len.", name))),
        Sort::Int | Sort::Bool | Sort::Function => None,
    }
}

fn variable(name: &Name) -> String {
    symbol("$", name)
}

fn function(name: &Name) -> String {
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
