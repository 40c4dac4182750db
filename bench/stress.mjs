// Programs that are large in one way each, and programs that are past a limit.

const numbered = (count, piece) => Array.from({ length: count }, (_, index) => piece(index + 1));

const counting = (counter, body) =>
  `${counter} := 0;\nWHILE ${counter} < n DO BEGIN\n${body};\n${counter} := ${counter} + 1\nEND`;

function conditionals(count) {
  const body = numbered(count, (j) => `IF i < a${j} THEN s := s + 1 ELSE t := t + 1`);
  return `s := 0; t := 0;\n${counting("i", body.join(";\n"))}\n{ s + t = ${count} * n }`;
}

function statements(count) {
  const body = numbered(count, (j) => (j % 2 === 0 ? "s := s + 1" : "t := t + 1"));
  return `s := 0; t := 0;\n${counting("i", body.join(";\n"))}\n{ s + t = ${count} * n }`;
}

function sequence(count) {
  const loops = numbered(count, () => counting("i", "s := s + 1"));
  return `s := 0;\n${loops.join(";\n")}\n{ s = ${count} * n }`;
}

function nest(depth) {
  const counters = numbered(depth, (j) => `i${j}`);
  const loops = counters.reduce((body, counter) => counting(counter, body), "s := s + 1");
  return `s := 0;\n${loops}\n{ s = ${numbered(depth, () => "n").join(" * ")} }`;
}

/** A precondition of `side * side` conjuncts, bracketed to stay within the limit on nesting. */
function conjuncts(side) {
  const row = (first) => numbered(side, (j) => `v${first + j} < v${first + j + 1}`).join(" /\\ ");
  const rows = numbered(side, (j) => `(${row((j - 1) * side)})`);
  return `{ ${rows.join(" /\\ ")} } SKIP { v1 + ${2 * side * side} < v${side * side} }`;
}

function variables(count) {
  const body = numbered(count, (j) => `v${j} := v${j + 1} + w${j}`);
  return `${counting("i", body.join(";\n"))}\n{ v1 >= n }`;
}

function wideSum(side) {
  const rows = numbered(side, (row) => `(${numbered(side, (j) => `v${row}_${j}`).join("+")})`);
  return `x := ${rows.join("+")};\n${counting("i", "SKIP")}\n{ x >= v1_1 }`;
}

/** Bracketed by these widths, to stay within the limit on nesting. */
function product([width, ...widths], name = "v") {
  if (width === undefined) return name;
  return `(${numbered(width, (j) => product(widths, name + j.toString(36).padStart(2, "0"))).join("*")})`;
}

/** Each family, with the sizes to compare. */
export const FAMILIES = [
  { name: "conditionals in one body", program: conditionals, sizes: [4, 40] },
  { name: "statements in one body", program: statements, sizes: [50, 500] },
  { name: "loops in sequence", program: sequence, sizes: [3, 30] },
  { name: "loops in a nest", program: nest, sizes: [1, 2, 3, 4] },
];

export const EXCESSES = {
  "50,000 parentheses": `x := ${"(".repeat(50_000)}1${")".repeat(50_000)} { x = 1 }`,
  "a sum of 100,000 terms": `x := 1${"+1".repeat(99_999)} { x = 100000 }`,
  "1 MiB of source": `${"x := x + 1;\n".repeat(90_000)}{ x > 0 }`,
  "8,100 conjuncts": conjuncts(90),
  "3,900 variables assigned in one body": variables(3900),
  "9,025 variables in one sum": wideSum(95),
  "a product of 25,000 variables": `x := ${product([25, 25, 40])} { x >= v010101 }`,
  "loops nested 90 deep": nest(90),
  "`9^9^9^9`": "x := 9^9^9^9 { x % 7 = 3 }",
  "a loop that never ends": "x := 2; WHILE x > 0 DO x := x + 1 { x = 5 }",
  "a loop that squares for ever": "x := 2; WHILE x <> 7 DO x := x * x { x = 5 }",
};

const SOURCE_BYTES = 256 * 1024;
const MOST_FUNCTIONS = 199;

/** As many pieces as the limit on size allows. */
function filled(start, piece, end) {
  let text = start;
  for (let j = 1; text.length + piece(j).length + end.length <= SOURCE_BYTES; j++) text += piece(j);
  return text + end;
}

/** A file of as many functions as are read, padded with comments to the limit on size. */
function functions(comment, piece) {
  return filled(numbered(MOST_FUNCTIONS, piece).join(""), (j) => `${comment} line ${j}\n`, "");
}

const terms = (j) => numbered(10, (k) => `n * ${j + k}`).join(" + ");

/** Each reader at the limit on size: with one long function, and with many. */
export const LONGEST = {
  "C, one function": filled(
    "void f(int n) {\n  int s = 0;\n",
    (j) => `  s = s + ${terms(j)};\n`,
    "  assert(s % 5 == 0);\n}\n",
  ),
  "Python, one function": filled(
    "def f(n):\n    s = 0\n",
    (j) => `    s = s + ${terms(j)}\n`,
    "    assert s % 5 == 0\n",
  ),
  "Dafny, one method": filled(
    "method f(n: int) returns (s: int) ensures s % 5 == 0 {\n  s := 0;\n",
    (j) => `  s := s + ${terms(j)};\n`,
    "}\n",
  ),
  "Python, 199 functions": functions(
    "#",
    (j) => `def f${j}(n):
    assert n >= 0
    s = 0
    for i in range(n):
        s += ${j}
    assert s == ${j} * n
`,
  ),
  "Dafny, 199 methods": functions(
    "//",
    (j) => `method f${j}(n: nat) returns (s: int) ensures s == ${j} * n {
  s := 0;
  for i := 0 to n { s := s + ${j}; }
}
`,
  ),
  "C, 199 functions that cannot be decided": functions(
    "//",
    (j) => `void f${j}(int n) {
  int c = 0;
  while (n > 1) { if (n % 2) n = 3 * n + 1; else n /= 2; c += n; }
  assert(c != 1000003 + ${j});
}
`,
  ),
};
