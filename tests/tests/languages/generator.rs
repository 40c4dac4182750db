//! Seeded programs in C and in Python that end, and whose numbers stay small.

use loopstill_core::Language;

pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, count: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.below(choices.len())].into()
    }
}

/// The numbers of a program, beside the array `a` of three entries.
pub const VARIABLES: [&str; 4] = ["x", "y", "z", "i"];

/// In a pattern, a capital letter stands for: an Expression, a Condition, a Variable, a Subscript,
/// a Number, a Divisor, a Block, the body of a Loop, and the loop's own counter K.
struct Grammar {
    expressions: &'static [&'static str],
    conditions: &'static [&'static str],
    simple: &'static [&'static str],
    compound: &'static [&'static str],
    jumps: &'static [&'static str],
    subscripts: &'static [&'static str],
    divisors: &'static [&'static str],
}

const C: Grammar = Grammar {
    expressions: &[
        "E + E",
        "E - E",
        "(E) % 9 * N",
        "(E) / D",
        "(E) % D",
        "-(E)",
        "(C ? E : E)",
        "(C)",
        "a[S]",
        "(E) % 9 * (V / D)",
        "abs(E)",
        "((E) >> 1)",
        "((E) & 3)",
        "mix(E, E)",
    ],
    conditions: &[
        "E < E",
        "E == E",
        "E >= E",
        "E",
        "!(C)",
        "C && C",
        "C || C",
        "(E) % 2 == 0",
        "E < E < E",
        "(E < E) == (E != E)",
    ],
    simple: &[
        "V = (E) % 50;",
        "V += (E) % 50;",
        "V /= D;",
        "V--;",
        "a[S] = (E) % 50;",
        "a[S]++;",
        "x = y++ - --z;",
        "x = y = (E) % 50;",
        "x = C && ++y > 0;",
        "z = C ? x++ : y--;",
        "turn(a, S);",
    ],
    compound: &[
        "if (C) {B}",
        "if (C) {B} else {B}",
        "for (int K = 0; K < 3; K++) {L}",
        "{ int K = 3; while (K-- > 0) {L} i = K; }",
        "{ int K = 0; do { K++; L } while (K < 3 && (C)); }",
        "{ int t = x; { int x = t + 1; B y += x % 7; } }",
        "switch ((E) % 3) { case 0: x++; case -1: y++; break; default: z++; }",
        "{ int K = 0; while (K < 3 && (K++, C)) {L} }",
    ],
    jumps: &[
        "if (C) break;",
        "if (C) continue;",
        "if (C) { z++; continue; } else if (C) break;",
    ],
    subscripts: &["0", "2", "abs(V) % 3"],
    divisors: &["2", "-3", "(V % 4 * 2 + 1)"],
};

const PYTHON: Grammar = Grammar {
    expressions: &[
        "E + E",
        "E - E",
        "(E) % 9 * N",
        "(E) // D",
        "(E) % D",
        "-(E)",
        "(E if C else E)",
        "(C)",
        "a[S]",
        "(E or E)",
        "(E and E)",
        "abs(E)",
        "min(E, E)",
        "sum(a[N:N])",
        "len(a[V:V])",
        "max(a)",
        "a.count(E)",
        "-V ** 2",
        "(E >> 1)",
        "sum(k * V for k in range(N, 4, 2) if k != V)",
        "mix(E, E)",
    ],
    conditions: &[
        "E < E",
        "E == E",
        "E >= E",
        "E",
        "not (C)",
        "C and C",
        "C or C",
        "E < E <= E",
        "E in a",
        "all(k < V for k in a)",
        "any(a[k] == V for k in range(3))",
        "a == sorted(a)",
    ],
    simple: &[
        "V = (E) % 50",
        "V += (E) % 50",
        "V //= D",
        "x, y = y, (x + y) % 50",
        "a[S] = (E) % 50",
        "a[S] -= 1",
        "a[S], a[S] = a[S], V",
        "x, a[x % 3] = y, x",
        "turn(a, S)",
    ],
    compound: &[
        "if C:B",
        "if C:B\nelif C:B\nelse:B",
        "for i in range(V % 4):L",
        "for i in range(N, N, -2):L\nelse:B",
        "for i in a:L",
        "for i, z in enumerate(a):L",
        "for i in reversed(range(N % 4)):L",
        "K = 0\nwhile K < 3:\n    K += 1L\nelse:B",
    ],
    jumps: &["if C: break", "if C: continue"],
    subscripts: &["0", "-1", "V % 3", "V % 3 - 3"],
    divisors: &["2", "-3", "(V % 4 * 2 - 3)"],
};

pub struct Generator {
    dice: Dice,
    grammar: Grammar,
    is_python: bool,
    counters: usize,
}

impl Generator {
    pub fn new(language: Language, seed: u64) -> Generator {
        let is_python = language == Language::Python;
        Generator {
            dice: Dice(seed),
            grammar: if is_python { PYTHON } else { C },
            is_python,
            counters: 0,
        }
    }

    /// The start values of the variables and of the array's entries.
    pub fn values(&mut self) -> [i64; 7] {
        [0; 7].map(|_| self.dice.below(19) as i64 - 9)
    }

    /// Statements, each after a line break and four spaces.
    pub fn block(&mut self, depth: usize, is_in_loop: bool) -> String {
        let statement = |_| {
            let patterns = match self.dice.below(5) {
                0 | 1 if depth > 0 => self.grammar.compound,
                2 if is_in_loop => self.grammar.jumps,
                _ => self.grammar.simple,
            };
            let pattern = self.dice.pick(patterns);
            format!("\n{}", self.expand(&pattern, depth, 2, is_in_loop)).replace('\n', "\n    ")
        };
        (0..2 + depth / 2).map(statement).collect()
    }

    fn expand(&mut self, pattern: &str, depth: usize, height: usize, is_in_loop: bool) -> String {
        self.counters += 1;
        let counter = format!("c{}", self.counters);
        let mut text = String::new();
        for letter in pattern.chars() {
            let patterns: &[&str] = match letter {
                'E' | 'C' if height == 0 || self.dice.below(4) == 0 => &["V", "V", "N"],
                'E' => self.grammar.expressions,
                'C' => self.grammar.conditions,
                'S' => self.grammar.subscripts,
                'D' => self.grammar.divisors,
                'V' => &VARIABLES,
                'N' => &["0", "1", "2", "5", "-1", "-4"],
                _ => {
                    text += &match letter {
                        'B' | 'L' => self.block(depth - 1, is_in_loop || letter == 'L'),
                        'K' => counter.clone(),
                        _ => letter.into(),
                    };
                    continue;
                }
            };
            let inner = self.dice.pick(patterns);
            let inner = self.expand(&inner, depth, height.saturating_sub(1), is_in_loop);
            // Two minus signs must not make one operator.
            text += if inner.starts_with('-') && !self.is_python {
                " "
            } else {
                ""
            };
            text += &inner;
        }
        text
    }
}
