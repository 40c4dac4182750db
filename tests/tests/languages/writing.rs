//! Invariants in the user's language: how they are printed, and where they are written.

use super::{in_language, said};
use loopstill_core::{Language, Verdict, check_with, verify};

/// Assertions that print as they are written, so that printing them keeps their meaning.
#[test]
fn an_invariant_is_printed_as_the_language_writes_it() {
    let c = "void f(int *a, int n, int x) { x++; a[0] = 0;\n/*@ loop invariant \\true || (@); */ while (n > 0) n--; }";
    let python = "def f(a, n, x):\n    x += 1\n    a.append(0)\n    # invariant: n == n or (@)\n    while n > 0:\n        n -= 1\n";
    let dafny = "method M(a: array<int>, s: seq<int>, x: int) requires a.Length > 0 modifies a {\n\
                 a[0] := 0; var n := x; while n > 0 invariant n == n || (@) { n := n - 1; } }";
    let c = c.replace("\\true", "n == n").replace("(@)", "(§)");
    for (language, frame, assertions) in [
        (
            Language::C,
            c,
            &[
                "n - (x - 1) == -(n + x) * 2",
                "n / 2 % 3 == n / (x * 2)",
                "(n > 0 ==> x > 0) ==> n > x",
                "(n > 0 ? x : n) == \\at(x, Pre)",
                "\\forall integer k; 0 <= k < n ==> a[k] == \\at(a[k], Pre)",
                "x == (\\let at = n; \\at(a[at], Pre))",
                "x == \\sum(0, n - 1, \\lambda integer k; a[k])",
            ][..],
        ),
        (
            Language::Python,
            python.replace('@', "§"),
            &[
                "(-x) ** 2 == -x ** 2",
                "n // x == n % 3",
                "(n > 0) == (x > 0)",
                "(n if x > 0 else 1) == old(x)",
                "all(a[k] <= a[j] for k in range(n) for j in range(k + 1, n))",
                "any(a[k] == old(a)[k] for k in range(1, len(a)))",
                "x == sum(a[:n]) + max(a)",
                "sorted(a) == sorted(old(a))",
            ],
        ),
        (
            Language::Dafny,
            dafny.replace('@', "§"),
            &[
                "n > 0 && (x > 0 || x < n)",
                "(if n > 0 then x else 1) == |s| / 2",
                "forall k, j :: 0 <= k < j < a.Length ==> a[k] <= old(a[j])",
                "!(exists k :: 0 <= k < n && s[k] == x)",
                "multiset(a[..]) == multiset(old(a[..]))",
                "multiset(a[1..n]) == multiset(s[n := x])",
            ],
        ),
    ] {
        for assertion in assertions {
            let run = check_with(&frame.replace('§', assertion), &in_language(language));
            let printed = run.loops.first().and_then(|each| each.invariant.clone());
            assert!(
                printed.as_ref().is_some_and(|it| it.contains(assertion)),
                "{assertion}: {printed:?} {}",
                said(&run)
            );
        }
    }
}

#[test]
fn invariants_go_where_each_language_has_them() {
    for (language, source, expected) in [
        (
            Language::C,
            "void f() {\r\n\tint i = 0;\r\n\twhile (i < 9) i++;\r\n\tassert(i == 9);\r\n}",
            "\t/*@ loop invariant i <= 9;\r\n\t    loop assigns i; */\r\n\twhile",
        ),
        (
            Language::C,
            "void f() {\n  int i = 0;\n  //@ loop invariant 0 <= i; loop assigns i;\n  while (i < 9) i++;\n  assert(i == 9);\n}",
            "  //@ loop invariant i <= 9; loop invariant 0 <= i; loop assigns i;\n",
        ),
        (
            Language::Python,
            "i = 0\nwhile i < 9:\n    i += 1\nassert i == 9\n",
            "\n# invariant: i <= 9\nwhile",
        ),
        (
            Language::Dafny,
            "method M() returns (i: int) ensures i == 9 {\n  i := 0;\n  while i < 9 // up\n  { i := i + 1; }\n}",
            "  while i < 9 // up\n    invariant i <= 9\n  {",
        ),
    ] {
        let annotated = verify(source, &in_language(language)).annotated.unwrap();
        assert!(annotated.contains(expected), "{annotated}");
    }
}

#[test]
fn check_names_the_broken_conjunct_in_the_language() {
    let source =
        "def f(n):\n    i = 0\n    # invariant: i != 3\n    while i < n:\n        i += 1\n";
    let run = check_with(source, &in_language(Language::Python));
    assert_eq!(run.verdict, Verdict::Unknown);
    assert!(
        run.requirements
            .iter()
            .any(|each| each.conjunct.as_deref() == Some("i != 3"))
    );
    assert!(said(&run).contains("`i != 3`"), "{}", said(&run));
}

#[test]
fn check_grants_what_dafny_infers_and_no_more() {
    let source = "method M(n: nat) returns (s: int, over: bool) ensures s == 2 * n && !over {\n\
                  var k := n; s, over := 0, false;\n\
                  while k > 0 invariant s == 2 * (n - k) { if k < 0 { over := true; break; } k, s := k - 1, s + 2; } }";
    let options = in_language(Language::Dafny);
    let run = check_with(source, &options);
    assert!(
        run.verdict == Verdict::Proved && said(&run).contains("as Dafny adds them"),
        "{}",
        said(&run)
    );
    let run = check_with(&source.replace("s == 2 * (n - k)", "s >= 0"), &options);
    assert_eq!(run.verdict, Verdict::Unknown);
}
