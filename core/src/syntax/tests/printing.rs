//! The printers, the formatter, and writing invariants into a source.

use crate::notation::{NodeKind, Tree, ascii, packed_tree, unicode};
use crate::prelude::*;
use crate::report::formula;
use crate::syntax::testing::{program, term, value};
use crate::syntax::{annotate, format};
use crate::term::{Name, Op, Term};

#[test]
fn terms_print_with_just_the_parentheses_that_they_need() {
    for text in [
        "a - (b - c) - d",
        "(a ^ b) ^ c ^ d",
        "(p /\\ q) /\\ r /\\ s",
        "(p => q) => r => s",
        "~(a = b) /\\ ~~p /\\ ~even a",
        "gcd (a + 1) (fib b) ^ 2",
        "p /\\ (EX k. ALL j. j < k)",
        "IF p THEN (IF q THEN 1 ELSE 2) ELSE IF r THEN 3 ELSE 4",
        "(\\x. \\y. x) 1 (Succ n)",
        "CASE n OF Zero -> 0 | Succ m -> m + 1",
    ] {
        assert_eq!(ascii(&term(text)), text);
    }
    let text = "ALL x. ~(x <= 1) \\/ x * 2 - 1 <> 0 => p";
    assert_eq!(unicode(&term(text)), "∀x. ¬(x ≤ 1) ∨ x · 2 − 1 ≠ 0 ⇒ p");
}

#[test]
fn a_bound_variable_captures_no_name() {
    let captured = term("EX k. x < k /\\ (ALL j. j < k)").assign(&Name::new("x"), &term("k"));
    assert_eq!(ascii(&captured), "EX k'. k < k' /\\ (ALL j. j < k')");
}

#[test]
fn a_formula_has_the_shape_of_its_term() {
    fn outline(tree: &Tree) -> String {
        let children: Vec<String> = tree.children.iter().map(outline).collect();
        let mark = if tree.bracketed { "*" } else { "" };
        format!("{mark}{}[{}]", tree.label, children.join(" ")).replace("[]", "")
    }
    let shown = formula(&term("EX k. (a + 1) ^ (k - 1) <= gcd (a * 2) k"));
    assert_eq!(
        outline(&shown.tree()),
        "∃k[≤[^[*+[a 1] −[k 1]] gcd[·[a 2] k]]]"
    );
}

#[test]
fn a_packed_tree_has_kinds_labels_brackets_and_binders() {
    assert_eq!(packed_tree(&term("x + 1")), "d+,2 cx a1 ");
    assert_eq!(
        packed_tree(&term("EX k. (a + 1) * 2 = k")),
        "k∃k,1,k e=,2 d·,2 D+,2 ca a1 a2 ck "
    );
}

#[test]
fn huge_terms_are_folded() {
    fn count(tree: &Tree, kind: NodeKind) -> usize {
        let below: usize = tree.children.iter().map(|child| count(child, kind)).sum();
        below + usize::from(tree.kind == kind)
    }
    let doubled = (0..60).fold(term("x"), |sum, _| Term::binary(Op::Add, sum.clone(), sum));
    let deep = (0..2000).fold(term("x"), |sum, _| Term::binary(Op::Add, sum, term("1")));
    for huge in [doubled, deep] {
        let shown = formula(&huge);
        assert!(count(&shown.tree(), NodeKind::Folded) > 0);
        assert!(count(&shown.tree(), NodeKind::Operator) <= 400);
        assert!(shown.ascii().ends_with("...") && shown.ascii().len() < 2100);
        assert_eq!(shown.size(), huge.size());
    }
}

const COMMENTED: &str = "\
/* Sums the first numbers.
 * Twice. */
requires n>0   # not really needed
s=0;

// The loop.
for (i=1; i<=n; i++) { // up
  if (even(i)) s+=2*i; /* even */ else if (i==1) s=2; else {
    s = s + /* twice */ (i+i);  // odd
    // Nothing more.
  }
}
ensures 0<=s==f(n) // the end
where f(m)=m*(m+1) // Gauss
// Done.
";

#[test]
fn formatting() {
    let tidy = value(format(COMMENTED), COMMENTED);
    assert_eq!(value(format(&tidy), &tidy), tidy);
    insta::assert_snapshot!(tidy);
}

#[test]
fn formatting_keeps_shorthands_and_statements_to_prove() {
    let tidy = |source| value(format(source), source);
    assert_eq!(
        tidy("for i:=1 to n do a,b:=b,a+b {0<a≤n!}"),
        "FOR i := 1 TO n DO\n  a, b := b, a + b\n{ 0 < a <= n! }\n"
    );
    assert_eq!(
        tidy("# law\nf(n)≥n where f a=a; g=1"),
        "// law\nf(n) >= n\nWHERE f a = a;\n      g = 1\n"
    );
    assert_eq!(format("x := { x = 1 }").value, None);
}

#[track_caller]
fn annotated(source: &str, invariants: &[&str]) -> String {
    let invariants: Vec<Term> = invariants.iter().map(|text| term(text)).collect();
    annotate(source, &program(source), &invariants)
}

#[test]
fn annotating_another_notation_gives_the_plain_one_with_the_comments() {
    insta::assert_snapshot!(annotated(COMMENTED, &["s + i = i * i"]));
}

#[test]
fn annotating_replaces_a_written_invariant() {
    assert_eq!(
        annotated("while x<n do {True} x:=x+1 // é\n{x=n}", &["x <= n"]),
        "while x<n do { x <= n } x:=x+1 // é\n{x=n}"
    );
}

#[test]
fn annotating_does_not_confuse_a_local_with_the_variable_that_it_hides() {
    let source = "BEGIN VAR x; WHILE x > 0 DO x := x - 1 END { x = 1 }";
    assert_eq!(
        annotated(source, &["x = 1 /\\ x' >= 0"]),
        "BEGIN VAR x';\n  WHILE x' > 0 DO { x = 1 /\\ x' >= 0 }\n    x' := x' - 1\nEND\n{ x = 1 }\n"
    );
}

#[test]
fn annotating_writes_out_every_shorthand() {
    for source in [
        "x := 0\ny := 0 { True }",
        "x := gcd a b { True }",
        "x := 0 { 0 <= x < 1 }",
        "x, y := 0, 0 { True }",
        "WHILE x < n DO x := x + 1 END { True }",
        "x := 0;; y := 0 { True }",
        "x := 0 {{ True }}",
        "x := 0 (* note *) { True }",
    ] {
        assert_ne!(annotated(source, &[]), source);
    }
}
