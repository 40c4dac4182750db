//! Formulas over integers and arrays, with a printer for Z3 and an evaluator that share nothing
//! with the product's.

/// The last two are the ones that ranges bind.
pub const NUMBERS: [&str; 5] = ["x", "y", "z", "j", "k"];
pub const ARRAYS: [&str; 2] = ["a", "b"];

pub const SMT_DECLARATIONS: &str = "
    (declare-const x Int) (declare-const y Int) (declare-const z Int)
    (declare-const a (Array Int Int)) (declare-const a.len Int) (assert (>= a.len 0))
    (declare-const b (Array Int Int)) (declare-const b.len Int) (assert (>= b.len 0))
    (define-fun over ((m Int) (n Int)) Int (ite (= n 0) 0 (div m n)))
    (define-fun left ((m Int) (n Int)) Int (- m (* n (over m n))))
    (define-fun quot ((m Int) (n Int)) Int
      (ite (= (< m 0) (< n 0)) (over (abs m) (abs n)) (- (over (abs m) (abs n)))))
    (define-fun quot.left ((m Int) (n Int)) Int (- m (* n (quot m n))))
    (define-fun floordiv ((m Int) (n Int)) Int
      (ite (and (< n 0) (distinct (left m n) 0)) (- (over m n) 1) (over m n)))
    (define-fun floormod ((m Int) (n Int)) Int (- m (* n (floordiv m n))))
    (define-fun-rec raise ((m Int) (n Int)) Int (ite (<= n 0) 1 (* m (raise m (- n 1)))))
";

/// The evaluator gives up on a longer range.
const LONGEST_RANGE: i128 = 40;

#[derive(Clone, Debug, PartialEq)]
pub struct State {
    pub numbers: [i128; NUMBERS.len()],
    pub lengths: [i128; ARRAYS.len()],
    /// The entries repeat with this period, in range or not.
    pub entries: [[i128; 7]; ARRAYS.len()],
}

/// Operators go by their names in the source language.
#[derive(Clone, Debug)]
pub enum Formula {
    Numeral(i128),
    Number(usize),
    Array(usize),
    /// An infix operator, a division by its name, `IF`, `len`, `select`, `store` or `permutation`.
    Apply(&'static str, Vec<Formula>),
    /// `(WORD k : low <= k < high : body)`, by the word, the variable and those three parts.
    Range(&'static str, usize, Vec<Formula>),
}

impl Formula {
    pub fn infix(left: Formula, operator: &'static str, right: Formula) -> Formula {
        Formula::Apply(operator, vec![left, right])
    }

    pub fn source(&self) -> String {
        let parts = Vec::from_iter(self.parts().iter().map(Formula::source));
        match (self, &parts[..]) {
            (Formula::Numeral(value @ ..0), _) => format!("({value})"),
            (Formula::Numeral(value), _) => value.to_string(),
            (Formula::Number(place), _) => NUMBERS[*place].into(),
            (Formula::Array(place), _) => ARRAYS[*place].into(),
            (Formula::Apply("IF", _), [test, then, other]) => {
                format!("(IF {test} THEN {then} ELSE {other})")
            }
            (Formula::Apply("select", _), [array, index]) => format!("({array}[{index}])"),
            (Formula::Apply("store", _), [array, index, value]) => {
                format!("({array}[{index} := {value}])")
            }
            (Formula::Apply(name, _), _) if name.starts_with(char::is_alphabetic) => {
                format!("({name} {})", parts.join(" "))
            }
            (Formula::Apply(operator, _), _) => format!("({} {operator} {})", parts[0], parts[1]),
            (Formula::Range(word, place, _), _) => {
                let name = NUMBERS[*place];
                format!(
                    "({word} {name} : {} <= {name} < {} : {})",
                    parts[0], parts[1], parts[2]
                )
            }
        }
    }

    /// Adds a recursive function to `definitions` for each aggregate.
    pub fn smt(&self, definitions: &mut Vec<String>) -> String {
        let parts = Vec::from_iter(self.parts().iter().map(|part| part.smt(definitions)));
        let head = match self {
            Formula::Numeral(value @ ..0) => return format!("(- {})", -value),
            Formula::Numeral(_) | Formula::Number(_) | Formula::Array(_) => return self.source(),
            Formula::Apply("len", arrays) => return arrays[0].smt_length(),
            Formula::Apply("permutation", arrays) => {
                let counter = format!("count.{}", definitions.len());
                definitions.push(format!(
                    "(define-fun-rec {counter} ((c (Array Int Int)) (n Int) (v Int)) Int
                       (ite (<= n 0) 0 (+ (ite (= (select c (- n 1)) v) 1 0) ({counter} c (- n 1) v))))"
                ));
                let [first, second] = [0, 1].map(|side| {
                    format!(
                        "({counter} {} {} v)",
                        parts[side],
                        arrays[side].smt_length()
                    )
                });
                return format!("(forall ((v Int)) (= {first} {second}))");
            }
            Formula::Range(word, place, _) => {
                return range_smt(word, NUMBERS[*place], &parts, definitions);
            }
            Formula::Apply(name, _) => match *name {
                "IF" => "ite",
                "/" => "over",
                "%" => "left",
                "rem" => "quot.left",
                "^" => "raise",
                "<>" => "distinct",
                "<=>" => "=",
                r"/\" => "and",
                r"\/" => "or",
                same => same,
            },
        };
        format!("({head} {})", parts.join(" "))
    }

    fn smt_length(&self) -> String {
        format!("{}.len", ARRAYS[self.root()])
    }

    /// True is 1. `None` after an overflow, or for a long range.
    pub fn value(&self, state: &State) -> Option<i128> {
        let parts = self.parts();
        let part = |place: usize| parts[place].value(state);
        match self {
            Formula::Numeral(value) => Some(*value),
            Formula::Number(place) => Some(state.numbers[*place]),
            Formula::Array(_) => None,
            Formula::Apply("IF", _) => part(if part(0)? == 1 { 1 } else { 2 }),
            Formula::Apply("len", _) => Some(state.lengths[parts[0].root()]),
            Formula::Apply("select", _) => parts[0].entry(part(1)?, state),
            Formula::Apply("permutation", _) => {
                let sorted = |array: &Formula| {
                    let entries =
                        (0..state.lengths[array.root()]).map(|index| array.entry(index, state));
                    let mut entries: Vec<i128> = entries.collect::<Option<_>>()?;
                    entries.sort_unstable();
                    Some(entries)
                };
                Some((sorted(&parts[0])? == sorted(&parts[1])?).into())
            }
            Formula::Apply(operator, _) => operate(operator, part(0)?, part(1)?),
            Formula::Range(word, place, _) => {
                let (low, high) = (part(0)?, part(1)?);
                (high.checked_sub(low)? <= LONGEST_RANGE).then_some(())?;
                let at = |index| {
                    let mut inner = state.clone();
                    inner.numbers[*place] = index;
                    parts[2].value(&inner)
                };
                let mut values = (low..high).map(at).collect::<Option<Vec<_>>>()?.into_iter();
                match *word {
                    "ALL" => Some(values.all(|value| value == 1).into()),
                    "EX" => Some(values.any(|value| value == 1).into()),
                    "PRODUCT" => values.try_fold(1, i128::checked_mul),
                    "MAX" => values.max().or_else(|| at(low)),
                    "MIN" => values.min().or_else(|| at(low)),
                    _ => values.try_fold(0, i128::checked_add),
                }
            }
        }
    }

    fn entry(&self, index: i128, state: &State) -> Option<i128> {
        match self.parts() {
            [_, place, value] if place.value(state)? == index => value.value(state),
            [array, ..] => array.entry(index, state),
            [] => Some(state.entries[self.root()][index.rem_euclid(7) as usize]),
        }
    }

    /// The array variable that this array is built on.
    fn root(&self) -> usize {
        match self {
            Formula::Array(place) => *place,
            stored => stored.parts()[0].root(),
        }
    }

    pub fn parts(&self) -> &[Formula] {
        match self {
            Formula::Apply(_, parts) | Formula::Range(.., parts) => parts,
            _ => &[],
        }
    }
}

fn range_smt(word: &str, name: &str, parts: &[String], definitions: &mut Vec<String>) -> String {
    let [low, high, body] = parts else {
        panic!("a range has three parts")
    };
    let within = format!("(<= {low} {name}) (< {name} {high})");
    // The function counts up, and takes the other bound variable along.
    let other = if name == "j" { "k" } else { "j" };
    let function = format!("fold.{}", definitions.len());
    let rest = format!("({function} (+ {name} 1) high {other})");
    let (is_last, last, step) = match word {
        "ALL" => return format!("(forall (({name} Int)) (=> (and {within}) {body}))"),
        "EX" => return format!("(exists (({name} Int)) (and {within} {body}))"),
        "SUM" => ("0", "0", format!("(+ {body} {rest})")),
        "COUNT" => ("0", "0", format!("(+ (ite {body} 1 0) {rest})")),
        "PRODUCT" => ("0", "1", format!("(* {body} {rest})")),
        "MAX" => (
            "1",
            body.as_str(),
            format!("(ite (> {body} {rest}) {body} {rest})"),
        ),
        _ => (
            "1",
            body.as_str(),
            format!("(ite (< {body} {rest}) {body} {rest})"),
        ),
    };
    definitions.push(format!(
        "(define-fun-rec {function} (({name} Int) (high Int) ({other} Int)) Int
           (ite (>= (+ {name} {is_last}) high) {last} {step}))"
    ));
    let passed = if name == "j" { "0" } else { "j" };
    format!("({function} {low} {high} {passed})")
}

fn operate(operator: &str, left: i128, right: i128) -> Option<i128> {
    let floor = || (left / right) - i128::from(left % right != 0 && (left < 0) != (right < 0));
    let holds = match operator {
        "+" => return left.checked_add(right),
        "-" => return left.checked_sub(right),
        "*" => return left.checked_mul(right),
        "/" | "quot" | "floordiv" if right == 0 => return Some(0),
        "%" | "rem" | "floormod" if right == 0 => return Some(left),
        "/" => return Some(left.div_euclid(right)),
        "%" => return Some(left.rem_euclid(right)),
        "quot" => return Some(left / right),
        "rem" => return Some(left % right),
        "floordiv" => return Some(floor()),
        "floormod" => return Some(left - right * floor()),
        "^" => return left.checked_pow(right.max(0).try_into().ok()?),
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
