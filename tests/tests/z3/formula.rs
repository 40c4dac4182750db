//! Formulas with a printer for Z3 and an evaluator that share nothing with the product's.

pub const VARIABLES: [&str; 4] = ["a", "b", "c", "d"];

pub const DEFINITIONS: &str = "
    fact n = IF n = 0 THEN 1 ELSE n * fact (n - 1);
    fib n = IF n < 2 THEN n ELSE fib (n - 1) + fib (n - 2);
    bits n = IF n = 0 THEN 0 ELSE n % 2 + bits (n / 2);
    gcd m n = IF n = 0 THEN m ELSE gcd n (m % n)";

pub const SMT_DEFINITIONS: &str = "
    (define-fun monus ((m Int) (n Int)) Int (ite (< m n) 0 (- m n)))
    (define-fun over ((m Int) (n Int)) Int (ite (= n 0) 0 (div m n)))
    (define-fun left ((m Int) (n Int)) Int (ite (= n 0) m (mod m n)))
    (define-fun-rec raise ((m Int) (n Int)) Int (ite (<= n 0) 1 (* m (raise m (- n 1)))))
    (define-fun-rec fact ((n Int)) Int (ite (<= n 0) 1 (* n (fact (- n 1)))))
    (define-fun-rec fib ((n Int)) Int (ite (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
    (define-fun-rec bits ((n Int)) Int (ite (<= n 0) 0 (+ (mod n 2) (bits (div n 2)))))
    (define-fun-rec gcd ((m Int) (n Int)) Int (ite (<= n 0) m (gcd n (mod m n))))
";

/// How far the evaluator looks for a witness or a counterexample to a quantifier.
const HORIZON: u128 = 14;

pub type State = [u128; VARIABLES.len()];

/// Operators and functions go by their names in the source language.
#[derive(Clone, Debug)]
pub enum Formula {
    Numeral(u128),
    Variable(usize),
    Infix(&'static str, Box<[Formula; 2]>),
    Call(&'static str, Vec<Formula>),
    If(Box<[Formula; 3]>),
    /// `ALL` or `EX`, which shadows one of the variables.
    Quantifier(&'static str, usize, Box<Formula>),
}

impl Formula {
    pub fn infix(left: Formula, operator: &'static str, right: Formula) -> Formula {
        Formula::Infix(operator, Box::new([left, right]))
    }

    pub fn source(&self) -> String {
        let parts = Vec::from_iter(self.parts().iter().map(Formula::source));
        match self {
            Formula::Numeral(value) => value.to_string(),
            Formula::Variable(index) => VARIABLES[*index].into(),
            Formula::Infix(operator, _) => format!("({} {operator} {})", parts[0], parts[1]),
            Formula::Call(name, _) => format!("({name} {})", parts.join(" ")),
            Formula::If(_) => format!("(IF {} THEN {} ELSE {})", parts[0], parts[1], parts[2]),
            Formula::Quantifier(kind, index, _) => {
                format!("({kind} {}. {})", VARIABLES[*index], parts[0])
            }
        }
    }

    pub fn smt(&self) -> String {
        let parts = Vec::from_iter(self.parts().iter().map(Formula::smt)).join(" ");
        let head = match self {
            Formula::Numeral(_) | Formula::Variable(_) => return self.source(),
            Formula::Quantifier(kind, index, _) => {
                let name = VARIABLES[*index];
                let (kind, link) = if *kind == "ALL" {
                    ("forall", "=>")
                } else {
                    ("exists", "and")
                };
                return format!("({kind} (({name} Int)) ({link} (>= {name} 0) {parts}))");
            }
            Formula::If(_) => "ite",
            Formula::Infix(name, _) | Formula::Call(name, _) => match *name {
                "-" => "monus",
                "/" => "over",
                "%" => "left",
                "^" => "raise",
                "<>" => "distinct",
                "<=>" => "=",
                r"/\" => "and",
                r"\/" => "or",
                same => same,
            },
        };
        format!("({head} {parts})")
    }

    /// True is 1. `None` after an overflow, or where a quantifier stays undecided.
    pub fn value(&self, state: &State) -> Option<u128> {
        let part = |place: usize| self.parts()[place].value(state);
        match self {
            Formula::Numeral(value) => Some(*value),
            Formula::Variable(index) => Some(state[*index]),
            Formula::If(_) => part(if part(0)? == 1 { 1 } else { 2 }),
            Formula::Infix(operator, _) => match (*operator, part(0), part(1)) {
                (r"/\", Some(0), _) | (r"/\", _, Some(0)) => Some(0),
                (r"\/", Some(1), _) | (r"\/" | "=>", _, Some(1)) | ("=>", Some(0), _) => Some(1),
                (_, left, right) => operate(operator, left?, right?),
            },
            Formula::Call("gcd", _) => Some(gcd(part(0)?, part(1)?)),
            Formula::Call("bits", _) => Some(part(0)?.count_ones().into()),
            Formula::Call("fact", _) => (1..=part(0)?).try_fold(1, u128::checked_mul),
            Formula::Call(..) => {
                let step = |(this, next): (u128, u128), _| Some((next, this.checked_add(next)?));
                Some((0..part(0)?).try_fold((0, 1), step)?.0)
            }
            Formula::Quantifier(kind, index, body) => {
                let decisive = u128::from(*kind == "EX");
                let mut inner = *state;
                (0..HORIZON).find_map(|value| {
                    inner[*index] = value;
                    body.value(&inner).filter(|found| *found == decisive)
                })
            }
        }
    }

    fn parts(&self) -> &[Formula] {
        match self {
            Formula::Numeral(_) | Formula::Variable(_) => &[],
            Formula::Infix(_, parts) => &parts[..],
            Formula::Call(_, parts) => parts,
            Formula::If(parts) => &parts[..],
            Formula::Quantifier(.., body) => std::slice::from_ref(body),
        }
    }
}

fn operate(operator: &str, left: u128, right: u128) -> Option<u128> {
    let holds = match operator {
        "+" => return left.checked_add(right),
        "-" => return Some(left.saturating_sub(right)),
        "*" => return left.checked_mul(right),
        "/" => return Some(left.checked_div(right).unwrap_or(0)),
        "%" => return Some(left.checked_rem(right).unwrap_or(left)),
        "^" => return left.checked_pow(right.try_into().ok()?),
        "=" | "<=>" => left == right,
        "<>" => left != right,
        "<" => left < right,
        "<=" | "=>" => left <= right,
        ">" => left > right,
        ">=" => left >= right,
        r"/\" => left + right == 2,
        _ => left + right > 0,
    };
    Some(holds.into())
}

fn gcd(m: u128, n: u128) -> u128 {
    if n == 0 { m } else { gcd(n, m % n) }
}
