//! Seeded, well-typed texts. Their functions all terminate, except in [`Generator::recursion`].

use crate::prelude::*;
use crate::random::Random;

/// The seeds to try: a quick share, or as many as `LOOPSTILL_CASES` says, from `LOOPSTILL_SEED` on.
pub(crate) fn seeds(quick: u64) -> core::ops::Range<u64> {
    let setting = |name| {
        std::env::var(name)
            .ok()
            .map(|text| text.parse::<u64>().unwrap())
    };
    let first = setting("LOOPSTILL_SEED").unwrap_or(0);
    first..first + setting("LOOPSTILL_CASES").unwrap_or(quick)
}

const LIBRARY: &str = r"even a = CASE a OF Zero -> True | Succ p -> odd p;
    odd a = CASE a OF Zero -> False | Succ p -> even p;
    gcd a b = IF b = 0 THEN a ELSE gcd b (a % b);
    double a = IF a = 0 THEN 0 ELSE 2 + double (a - 1);
    iterate step a s = CASE a OF Zero -> s + 0 | Succ p -> iterate step p (step s)";

/// So many seeds in a row have the same definitions, which lets a test study them just once.
const FAMILY: u64 = 25;

pub(crate) struct Generator {
    seed: u64,
    random: Random,
    /// The numeric variables in scope.
    scope: Vec<String>,
    /// Whether the generated functions may be called, which they may not in their own bodies.
    may_call: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Generator {
            seed,
            random: Random::new(seed),
            scope: vec!["x".into(), "y".into()],
            may_call: true,
        }
    }

    /// A number, a truth value or a function, with its definitions.
    pub fn expression(&mut self) -> String {
        let term = match self.random.below(8) {
            0 => self.under("w", |it| format!(r"\w. w + {}", it.number(2))),
            1..=3 => self.truth(3),
            _ => self.number(3),
        };
        format!("{term} WHERE {}", self.definitions())
    }

    /// A call of two functions that recurse in any way, on each other's results and perhaps for ever.
    pub fn recursion(&mut self) -> String {
        let arities = [2 + self.random.below(2), 1 + self.random.below(2)];
        let term = self.call(0, &arities, 2) + *self.random.pick::<&str>(&["", "", " = 0"]);
        let definitions = [0, 1].map(|function| {
            let parameters = &["a", "s", "t"][..arities[function] as usize];
            self.scope = parameters.iter().map(ToString::to_string).collect();
            let base = self.leaf();
            let step = self.under("p", |it| {
                let call = it.call(function, &arities, 1);
                if it.random.below(3) == 0 {
                    format!("Succ {call}")
                } else {
                    call
                }
            });
            let parameters = parameters.join(" ");
            format!("r{function} {parameters} = CASE a OF Zero -> {base} | Succ p -> {step}")
        });
        format!("{term} WHERE {}", definitions.join("; "))
    }

    /// A recursive call mostly descends in its first argument.
    fn call(&mut self, function: usize, arities: &[u64; 2], depth: u32) -> String {
        let mut text = format!("(r{function}");
        for place in 0..arities[function] {
            let may_descend = place == 0 && self.scope.iter().any(|name| name == "p");
            let argument = match self.random.below(6) {
                1.. if may_descend && self.random.below(4) > 0 => "p".into(),
                0 | 1 if depth > 0 => {
                    let inner = if function == 0 {
                        self.random.below(2) as usize
                    } else {
                        1
                    };
                    self.call(inner, arities, depth - 1)
                }
                2 => format!("({} - {})", self.leaf(), self.leaf()),
                3 => format!("(Succ {})", self.leaf()),
                _ => self.leaf(),
            };
            text = format!("{text} {argument}");
        }
        text + ")"
    }

    /// A statement that has a fair chance to hold. Half are about accumulator loops.
    pub fn statement(&mut self) -> String {
        let (first, second) = (self.leaf(), self.leaf());
        let statement = match self.random.below(10) {
            0 | 1 => format!("test x {first} {second}"),
            2 => format!(
                "go x {first} {second} {} {}",
                self.relation(),
                self.number(1)
            ),
            3 => format!(
                "go x {first} {second} = go x {} {}",
                self.leaf(),
                self.leaf()
            ),
            4 => format!("even (go x {first} {second})"),
            5 => format!("{} => {}", self.truth(1), self.truth(2)),
            6 => self.under("w", |it| {
                format!("EX w. {} = {}", it.number(1), it.number(1))
            }),
            7 => format!("f x {first} {} {}", self.relation(), self.number(2)),
            _ => self.truth(2),
        };
        format!("{statement} WHERE {}", self.definitions())
    }

    fn definitions(&mut self) -> String {
        self.random = Random::new(!(self.seed / FAMILY));
        self.may_call = false;
        self.scope = ["p", "s"].map(String::from).into();
        let (other, passed) = (self.number(1), self.leaf());
        let step = match self.random.below(5) {
            0 => format!("f p {passed} + {other}"),
            1 => format!("{other} + f p {passed}"),
            2 => format!("Succ (f p (f p {passed}))"),
            3 => format!("IF {} THEN f p {passed} ELSE {other}", self.truth(0)),
            _ => format!("f p {passed} {} {other}", self.random.pick(&["*", "-"])),
        };
        self.scope = ["s", "t"].map(String::from).into();
        let (base, end, check) = (
            *self.random.pick(&["0", "1", "s"]),
            self.number(1),
            self.truth(0),
        );
        let (go, test) = (self.accumulators(), self.accumulators());
        format!(
            "f a s = CASE a OF Zero -> {base} | Succ p -> ({step});
             go a s t = IF a = 0 THEN {end} ELSE go (a - 1) {go};
             test a s t = CASE a OF Zero -> {check} | Succ p -> test p {test};
             {LIBRARY}"
        )
    }

    fn accumulators(&mut self) -> String {
        let choices = [
            "s",
            "t",
            "(Succ s)",
            "(Succ t)",
            "(2 + s)",
            "(Succ (Succ t))",
            "(s + t)",
            "a",
            "0",
        ];
        format!(
            "{} {}",
            self.random.pick(&choices),
            self.random.pick(&choices)
        )
    }

    fn leaf(&mut self) -> String {
        match self.random.below(3) {
            0 => self.random.below(4).to_string(),
            _ => self.random.pick(&self.scope).clone(),
        }
    }

    fn relation(&mut self) -> &'static str {
        self.random
            .pick::<&str>(&["=", "=", "<>", "<", "<=", ">", ">="])
    }

    fn number(&mut self, depth: u32) -> String {
        if depth == 0 || self.random.below(5) == 0 {
            return self.leaf();
        }
        let (first, second) = (self.number(depth - 1), self.number(depth - 1));
        let bound = format!("b{}", self.scope.len());
        let text = match self.random.below(if self.may_call { 19 } else { 12 }) {
            0..=2 => format!("{first} + {second}"),
            3 | 4 => format!("{first} - {second}"),
            5 => format!("{first} * {second}"),
            6 => format!(
                "{first} {} {}",
                self.random.pick(&["/", "%", "^"]),
                self.leaf()
            ),
            7 => format!("Succ {first}"),
            8 => format!("double {first}"),
            9 => format!("IF {} THEN {first} ELSE {second}", self.truth(depth - 1)),
            10 => {
                let branch = self.under(&bound, |it| it.number(depth - 1));
                format!("CASE {first} OF Zero -> {second} | Succ {bound} -> {branch}")
            }
            11 => format!(
                r"(\{bound}. {}) {first}",
                self.under(&bound, |it| it.number(depth - 1))
            ),
            12 | 13 => format!("f {first} {second}"),
            14..=16 => format!("go {first} {second} {}", self.leaf()),
            17 => format!("gcd {first} {second}"),
            _ => format!(
                r"iterate (\{bound}. {}) {first} {second}",
                self.under(&bound, |it| it.number(1))
            ),
        };
        format!("({text})")
    }

    fn truth(&mut self, depth: u32) -> String {
        let lower = depth.saturating_sub(1);
        let text = match self.random.below(if depth == 0 { 4 } else { 8 }) {
            0 => format!("even {}", self.number(lower)),
            1..=3 => format!(
                "{} {} {}",
                self.number(lower),
                self.relation(),
                self.number(lower)
            ),
            4 => format!("~{}", self.truth(lower)),
            5 if self.may_call => format!(
                "test {} {} {}",
                self.number(lower),
                self.leaf(),
                self.leaf()
            ),
            _ => {
                let connective = *self.random.pick(&[r"/\", r"\/", "=>", "<=>"]);
                format!("{} {connective} {}", self.truth(lower), self.truth(lower))
            }
        };
        format!("({text})")
    }

    fn under(&mut self, name: &str, make: impl FnOnce(&mut Self) -> String) -> String {
        self.scope.push(name.into());
        let text = make(self);
        self.scope.pop();
        text
    }
}
