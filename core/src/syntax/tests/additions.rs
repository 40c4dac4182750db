//! Integers, truth values, arrays, jumps and guarded commands.

use super::meaning;
use crate::budget::Budget;
use crate::eval::{self, State};
use crate::notation::{NodeKind, Tree, tree};
use crate::prelude::*;
use crate::program::{Role, StatementKind};
use crate::syntax::laws::check_reader;
use crate::syntax::testing::{expression, program, term, value};
use crate::syntax::{annotate, format, read_assertion};
use crate::term::{Numbers, Term};

const PROGRAMS: [&str; 24] = [
    "INTEGERS { len a > 0 } i := 0; seen := False;\n\
     WHILE i < len a DO BEGIN IF a[i] < 0 THEN seen := True; a[i] := -a[i]; i := i + 1 END\n\
     { seen <=> (EX k : 0 <= k < len a : old(a[k]) < 0) }",
    "a[i], a[j], x := a[j], a[i], a[0]; a[i] += 2; b := [1, x] { permutation a old(a) /\\ sorted b }",
    "swap(a, i, j); exchange a[0] with x; swap(x, y) { sorted a[i..j) /\\ sum a[0:n] = max(b) }",
    "b := a; b[i] := a[i] { a = b }",
    "b := a { a <> b /\\ len b > 0 }",
    "x := *; ASSUME x < 9; IF * THEN y := 1; WHILE * DO x := x - 1 { x < 9 }",
    "FOR i := 1 TO n DO BEGIN IF i = 2 THEN CONTINUE; IF i > 5 THEN BREAK; s := s + i END { s >= 0 }",
    "WHILE x > 0 DO BEGIN IF x = 3 THEN RETURN x; x := x - 1 END; RETURN 0 { result <= 3 }",
    "do x > y -> x := x - y [] y > x -> y := y - x od { x = y }",
    "do { x <= n } x < n -> x := x + 1; y := 0 □ y < n -> y := y + 1 od { x = n }",
    "if x >= y → m := x\n| y >= x → m := y\nfi { m = max x y }",
    "{ pre: n > 0 } i := 0 { inv P: i <= n } { bound: n - i } do i <> n -> i := i + 1 od { R: i = n }",
    "WHILE m > 0 DO { True } decreases (m, n) m := m - 1; while n > 0 variant n do n := n - 1 { m = 0 }",
    "WHILE i < n DO { ALL k : 0 <= k < i : a[k] = 0 } i := i + 1 { i >= n }",
    "k <- n\nwhile k > 0 do\n  k <- k - 1\n  j <- j + 1\nreturn j\n{ k = 0 }",
    "program p; var i, s: integer;\nbegin repeat i := i - 1; s := s + 1 until i < 0 { i < 0 } end.",
    "for i in reverse 1 .. n loop -- downwards\n  exit when i /= 2 and then s > 0;\n  null;\nend loop;\n{ s >= 0 }",
    "con N : int, f : array [0..N) of int; var r : bool;\nr := f.0 > 0 { r = ⟨∃ p : 0 ≤ p < N : ⟨Σq : 0 ≤ q < p : f.q⟩ > 0⟩ }",
    "{ n > 0 } (x := n; while ~(x = 0) (x := x - 1; y := y + 1)) { x = 0 }",
    "{ var i := 0; while (i < n) { i := i + 2; } assert i % 2 == 0; }",
    "(| x >= 0 |) y = 0; while (y != x) { y = y + 1; } (| x = y |).",
    "x <-- 0\nwhile (*) do\n  if x > 2 then dec(x) else inc(a[x]) end-if\nendloop\n{ x < 3 }",
    "int x = -1; { x < abs x }",
    "s := total a (len a) { all_set b } WHERE total c n = IF n = 0 THEN 0 ELSE total c (n - 1) + c[n - 1]; all_set c = ALL k. c[k]",
];

#[test]
fn programs_are_spelled_out_and_formatted() {
    let dump = PROGRAMS.map(|source| {
        check_reader(source.as_bytes());
        format!(
            "{source}\n=> {}\n{}",
            meaning(source),
            value(format(source), source)
        )
    });
    insta::assert_snapshot!(dump.join("\n"));
}

#[test]
fn the_readers_laws_hold_of_half_typed_programs() {
    for source in PROGRAMS {
        for (end, _) in source.char_indices() {
            check_reader(&source.as_bytes()[..end]);
            check_reader(format!("{} {{ True }}", &source[..end]).as_bytes());
        }
    }
}

#[test]
fn no_new_word_is_reserved() {
    for word in [
        "integers", "break", "return", "assume", "variant", "loop", "until", "old", "len", "sum",
        "swap", "exit",
    ] {
        let source = format!(
            "{word} := f 1\n{word}; y := g {word}(y) {{ y = {word} }} WHERE f a b = a; g a b = b"
        );
        let expected = format!(
            "{word} := f 1 {word}; y := g {word} y {{ y = {word} }} WHERE f a b = a; g a b = b"
        );
        assert_eq!(meaning(&source), expected);
        assert_eq!(program(&source).numbers, Numbers::Naturals);
    }
}

#[test]
fn every_name_has_its_sort() {
    let read = program("b := a[-1] > 0; f[0] := b { p a b } WHERE p c q = q /\\ c[0] = 0");
    let definition = read.definitions.iter().next().unwrap();
    let names = [
        read.names(),
        vec![definition.name.clone()],
        definition.parameters.clone(),
    ]
    .concat();
    let sorts = Vec::from_iter(
        names
            .iter()
            .map(|name| format!("{name}: {:?}", name.sort())),
    );
    assert_eq!(
        sorts.join(", "),
        "old(f): Array(Bool), f: Array(Bool), b: Bool, a: Array(Int), p: Bool, c: Array(Int), q: Bool"
    );
}

#[test]
fn closed_claims_are_true() {
    for claim in [
        "-7 / 2 = -4 /\\ -7 % 2 = 1 /\\ -2 ^ 2 = -4 /\\ 2 - 5 = -3",
        "quot (-7) 2 = -3 /\\ rem (-7) 2 = -1 /\\ floordiv 7 (-2) = -4 /\\ floormod 7 (-2) = -1",
        "gcd (-12) 18 = 6 /\\ gcd 4 (-6) = 2 /\\ abs (-3) = 3 /\\ fact (-1) = 1 /\\ fib (-2) = 0 /\\ odd (-3)",
        "(SUM k : 1 <= k <= 4 : k) = 10 /\\ (PRODUCT k : 0 < k < 5 : k) = 24",
        "(SUM k : k < 5 /\\ odd k : k) = 4 /\\ (COUNT k : 9 > k /\\ k >= 2 : even k) = 4",
        "(COUNT i, j : 0 <= i < j < 5 : True) = 10",
        "(MAX i, j : 0 <= i < j < 3 : 5 + i - j) = 4 /\\ (MIN k : 2 <= k <= 3 : k) = 2",
        "(ARRAY k : 2 <= k < 5 : k * k) = [4, 9, 16] /\\ [1, 2, 3][1..3) = [2, 3]",
        "sorted [1, 1, 2] /\\ ~sorted [2, 1] /\\ sorted [3, 1, 2][1..3) /\\ permutation [1, 2] [2, 1]",
        "sum [1, 2, 3] = 6 /\\ max [1, 5, 2] = 5 /\\ len [] = 0 /\\ [1, 2][0 := 7][0] = 7",
        "(ALL j : j < 3 : (SUM k : j <= k <= j : k) = j /\\ [j, j + 1][1] = j + 1)",
    ] {
        let read = expression(claim);
        let holds = eval::truth(
            &read.term,
            &State::new(),
            &read.definitions,
            &Budget::new(100_000),
        );
        assert!(matches!(holds, Ok(true)), "{claim}: {holds:?}");
    }
}

#[test]
fn accesses_are_in_bounds_where_the_length_is_mentioned() {
    let demands = |source: &str| {
        let mut found = Vec::new();
        program(source)
            .body
            .visit(&mut |statement| match &statement.kind {
                StatementKind::Assert(each) if each.role != Role::Written => {
                    found.push(each.term.to_string())
                }
                _ => {}
            });
        found.join("; ")
    };
    for (source, expected) in [
        ("x := a[i] { x = a[i + 1] }", ""),
        ("x := a[i] + b[i] { len a > 0 }", "i < len a"),
        (
            "INTEGERS a[i] := a[0] { sorted a }",
            "0 < len a /\\ 0 <= i /\\ i < len a",
        ),
        ("b := a; x := b[i] { len a > 0 }", "i < len b"),
        ("x := a[i] { p a } WHERE p c = len c > 0", "i < len a"),
        ("x := b[i] { f a = f b /\\ len a > 0 } WHERE f c = c[0]", ""),
        (
            "WHILE i = len a \\/ a[i] > 0 DO i := i + 1 { True }",
            "i <> len a => i < len a; i <> len a => i < len a",
        ),
        (
            "x := sum a[i..j) { len a > 0 }",
            "ALL k. i <= k < j => k < len a",
        ),
    ] {
        assert_eq!(demands(source), expected, "{source}");
    }
}

#[test]
fn an_invariant_is_read_with_the_programs_sorts() {
    let read = program("INTEGERS WHILE b DO a[0] := x { a[0] = old(a[0]) }");
    let claim = "b => old(a)[0] = a[0] - x";
    let invariant = value(read_assertion(claim, &read), claim).term;
    assert_eq!(invariant.to_string(), claim);
    assert!(
        invariant
            .free_variables()
            .iter()
            .all(|name| read.names().contains(name))
    );
}

#[test]
fn annotation_keeps_the_users_text() {
    let source = "do x > y -> x := x - y\n[] y > x -> y := y - x od  # gcd\n{ 0 < x <= y }";
    let annotated = annotate(source, &program(source), &[term("x > 0")]);
    assert_eq!(annotated, source.replace("do x", "do { x > 0 } x"));
}

#[test]
fn a_line_separator_in_a_comment_stays_in_a_comment() {
    let source = "x := 1; /* old:\u{2028} x := 2; */\ny := 0 { x = 1 }";
    assert_eq!(
        meaning(&annotate(source, &program(source), &[])),
        meaning(source)
    );
}

/// What a reader of the tree sees, with every node in brackets.
fn shown(node: &Tree, whole: &Term, place: &[u32]) -> String {
    assert!(node.children.is_empty() || node.children.len() == whole.at(place).args().len());
    assert_ne!(node.kind, NodeKind::Implicit);
    let parts = node.parts().into_iter();
    let parts =
        Vec::from_iter(parts.map(|(below, part)| shown(part, whole, &[place, &below].concat())));
    let mark = if node.bracketed { "!" } else { "" };
    match &parts[..] {
        [] => node.label.clone(),
        _ => format!("{mark}{:?} {}({})", node.kind, node.label, parts.join(", ")),
    }
}

#[test]
fn short_forms_as_text_and_as_trees() {
    let sources = [
        "a - (-b * c) = -(a + b) ^ 2",
        "(SUM k : 1 <= k <= n : a[k] + 1) * 2 = (COUNT k : 0 <= k < len a : a[k] > 0)",
        "EX p. EX q. 0 <= p < q <= n /\\ a[p := 1][q] = [p, q][0]",
        "sorted a /\\ sorted a[0..i) /\\ sorted a[i..j)",
        "permutation a[i..j) (ARRAY k : 0 <= k < n : 2 * k)",
        "quot x 2 + floordiv x 2 = monus x (-1)",
    ];
    let dump = sources.map(|source| {
        let read = term(source);
        assert_eq!(read.to_string(), source);
        format!("{source}\n  {}\n", shown(&tree(&read), &read, &[]))
    });
    insta::assert_snapshot!(dump.concat());
}
