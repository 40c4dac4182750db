//! Programs in other notations mean what their plain versions mean.

use super::meaning;
use crate::prelude::*;
use crate::syntax::annotate;
use crate::syntax::laws::check_reader;
use crate::syntax::testing::{program, term};

#[track_caller]
fn same(plain: &str, others: &[&str]) {
    let expected = meaning(plain);
    for other in others {
        assert_eq!(meaning(other), expected, "{other}");
        check_reader(other.as_bytes());
        let annotated = annotate(other, &program(other), &[]);
        assert_eq!(meaning(&annotated), expected, "{annotated}");
        assert!(annotated.is_ascii(), "{annotated}");
    }
}

#[track_caller]
fn same_terms(pairs: &[(&str, &str)]) {
    for (other, plain) in pairs {
        assert_eq!(term(other), term(plain), "{other}");
    }
}

const POWER: &str =
    "{ n >= 0 } x := 0; y := 1; WHILE x < n DO BEGIN x := x + 1; y := y * k END { y = k ^ n }";

#[test]
fn loops_closed_by_a_word() {
    for closer in [
        "od",
        "OD",
        "done",
        "end",
        "end while",
        "endwhile",
        "End While;",
        "end;",
    ] {
        let on_one_line = format!(
            "{{n >= 0}} x := 0; y := 1; while x < n do x := x + 1; y := y * k {closer} {{y = k^n}}"
        );
        let on_many = format!(
            "{{n >= 0}}\nx := 0\ny := 1\nwhile x < n do\n  x := x + 1\n  y := y * k\n{closer}\n{{y = k^n}}"
        );
        let flush_left = on_many.replace("\n  ", "\n");
        let without_do = on_many.replace(" do", "").replace(":=", "=");
        same(POWER, &[&on_one_line, &on_many, &flush_left, &without_do]);
    }
}

#[test]
fn c_style() {
    same(
        POWER,
        &[
            "{ n >= 0 } x = 0; y = 1; while (x < n) { x = x + 1; y = y * k; } { y == k ** n }",
            "{ n >= 0 } x = 0; y = 1; while (x < n) { x++; y *= k; } { y == k ^ n }",
            "{ n >= 0 } int x = 0, y = 1; while (x < n) { ++x; y *= k } { y == k ^ n }",
            "{ n >= 0 }\nx = 0\ny = 1\nwhile x < n {\n  x = x + 1\n  y = y * k\n}\n{ y = k ^ n }",
            "{ n >= 0 } x := 0; y := 1; while (x < n)\n{\n  x += 1;\n  y := y * k;\n}\n{ y = k ^ n }",
            "{ n >= 0 } x := 0; y := 1; WHILE x < n DO { x := x + 1; y := y * k } { y = k ^ n }",
            "{ n >= 0 } x := 0; y := 1; while (x < n) { x = x + 1; y = y * k; } { y = k ^ n }",
        ],
    );
    same(
        "WHILE x < n DO x := x + 1; y := x { y = n }",
        &[
            "while (x < n) x = x + 1; y = x; { y == n }",
            "while (x < n) { x = x + 1 }\ny = x\n{ y == n }",
            "while x < n do { x = x + 1 }\ny = x\n{ y == n }",
            "while (x < n)\n\tx++;\ny = x;\n{ y == n }",
        ],
    );
    same(
        "x := x * (a + b); y := y - (a - b); z := z / 2; z := z % 3; z := z - 1 { True }",
        &["x *= a + b; y -= a - b; z /= 2; z %= 3; z--; { true }"],
    );
}

#[test]
fn branches() {
    same(
        "IF a < b THEN BEGIN x := 1; y := 1 END ELSE IF a = b THEN x := 2 \
        ELSE BEGIN x := 3; y := 3 END; z := 0 { x > 0 }",
        &[
            "if (a < b) { x = 1; y = 1; } else if (a == b) { x = 2 } else { x = 3; y = 3 } z = 0 { x > 0 }",
            "if (a < b) { x = 1; y = 1; } else if (a == b) x = 2; else { x = 3; y = 3 } z = 0 { x > 0 }",
            "if a < b then x := 1; y := 1 else if a = b then x := 2 else x := 3; y := 3 fi fi; z := 0 { x > 0 }",
            "if a < b then x := 1; y := 1 else if a = b then x := 2 else x := 3; y := 3 fi; z := 0 { x > 0 }",
            "if a < b then x := 1; y := 1 elif a = b then x := 2 else x := 3; y := 3 end if; z := 0 { x > 0 }",
            "if a < b then\n x := 1\n y := 1\nelsif a = b then\n x := 2\nelse\n x := 3\n y := 3\nend\nz := 0 { x > 0 }",
        ],
    );
}

#[test]
fn some_constructs_closed_and_others_not() {
    same(
        "WHILE x > 0 DO BEGIN IF x % 2 = 1 THEN y := y * z ELSE SKIP; x := x / 2 END { y = 1 }",
        &[
            "while x > 0 do if x mod 2 = 1 then y := y * z else skip; x := x div 2 od { y = 1 }",
            "while x > 0 do\n  IF x % 2 = 1 THEN y := y * z ELSE SKIP;\n  x := x / 2\nend\n{ y = 1 }",
            "while x > 0 do\n  IF x % 2 = 1 THEN y := y * z;\n  x := x / 2\n  end\n{ y = 1 }",
            "while x > 0 do begin if x % 2 = 1 then y := y * z fi; x := x / 2 end { y = 1 }",
            "while x > 0 do\n  begin\n    if x % 2 = 1 then y := y * z end\n    x := x / 2\n  end\n{ y = 1 }",
        ],
    );
    same(
        "WHILE y > 0 DO BEGIN VAR r; r := x; WHILE r >= y DO r := r - y; y := r END { y = 0 }",
        &[
            "while y > 0 do\n  VAR r;\n  r := x;\n  WHILE r >= y DO\n    r := r - y;\n  y := r\nod { y = 0 }",
            "while (y > 0) { var r; r = x; while (r >= y) r -= y; y = r } { y == 0 }",
        ],
    );
    same(
        "IF a = 0 THEN BEGIN IF b = 0 THEN x := 1 END ELSE x := 2 { x > 0 }",
        &["if a = 0 then\n  if b = 0 then x := 1\nelse\n  x := 2\nfi { x > 0 }"],
    );
}

#[test]
fn for_loops() {
    same(
        "s := 0; i := 1; WHILE i <= n DO BEGIN s := s + i; i := i + 1 END { s >= n }",
        &[
            "s := 0; for i := 1 to n do s := s + i { s >= n }",
            "s := 0\nFOR i := 1 TO n DO BEGIN s := s + i END\n{ s >= n }",
            "s := 0\nfor i = 1 to n\n  s = s + i\nend for\n{ s >= n }",
            "s := 0; for i from 1 to n do s := s + i od { s >= n }",
            "s = 0; for (i = 1; i <= n; i++) { s += i; } { s >= n }",
            "for (s = 0, i = 1; i <= n; i = i + 1) s += i; { s >= n }",
            "int s = 0; for (int i = 1; i <= n; s += i, ++i) {} { s >= n }",
        ],
    );
    same(
        "i := n; WHILE i >= 2 DO { s >= 0 } BEGIN s := s + i; i := i - 2 END { s >= 0 }",
        &["for i := n downto 2 step 2 do { s >= 0 } s := s + i { s >= 0 }"],
    );
    same(
        "i := 0; WHILE i < n DO i := i + 1; i := 0; WHILE i < m DO i := i + 1 { i = m }",
        &["for (int i = 0; i < n; i++) {} for (int i = 0; i < m; i++) {} { i == m }"],
    );
}

#[test]
fn simultaneous_assignment() {
    same(
        "x := 0; y := 1 { x < y }",
        &["x, y := 0, 1 { x < y }", "x, y = 0, 1 { x < y }"],
    );
    same(
        "y := y + x; x := x + 1 { True }",
        &["x, y := x + 1, y + x { True }"],
    );
    same(
        "z := a; BEGIN VAR y'; y' := x + y; x := y; y := y' END { x <= y }",
        &[
            "z := a\nx, y := y, x + y { x <= y }",
            "z = a\nx, y = y, x + y { x <= y }",
        ],
    );
}

#[test]
fn software_foundations() {
    same(
        "IF X = 0 THEN Y := 1 ELSE Y := 2 { Y > 0 }",
        &["TEST X = 0 THEN Y ::= 1 ELSE Y ::= 2 FI {{ Y > 0 }}"],
    );
    same(
        POWER,
        &[
            "{{ n >= 0 }} x ::= 0;; y ::= 1;; WHILE x < n DO x ::= x + 1;; y ::= y * k END {{ y = k ^ n }}",
        ],
    );
    same(
        "{ X = m } { X <= m } WHILE X <> 0 DO BEGIN { X <= m /\\ X <> 0 } X := X - 1 END { X = 0 }",
        &[
            "{{ X = m }} ->> {{ X <= m }}\nwhile X <> 0 do\n  {{ X <= m /\\ X <> 0 }}\n  X := X - 1\nend\n{{ X = 0 }}",
        ],
    );
}

#[test]
fn clauses() {
    same(
        "{ True } { x > 0 } y := x { y > 0 }",
        &[
            "assert x > 0; y := x; assert y > 0",
            "ensures y > 0\nassert x > 0\ny := x",
        ],
    );
    same(
        "{ n > 0 /\\ k > 0 } x := 0; WHILE x < n DO { 0 <= x /\\ x <= n /\\ k > 0 } x := x + 1 { x = n }",
        &[
            "requires n > 0\nrequires k > 0\nensures x == n\nx := 0\nwhile x < n\n  invariant 0 <= x <= n\n  invariant k > 0\n{\n  x := x + 1;\n}",
            "requires n > 0 && k > 0; ensures x = n; { x = 0; while (x < n) invariant 0 <= x && x <= n; invariant k > 0; { x++; } }",
            "requires n > 0 and k > 0\nx = 0\nwhile x < n invariant 0 <= x <= n and k > 0 do x = x + 1 od\nensures x = n",
            "pre: n > 0 & k > 0\nx := 0\ninvariant: 0 <= x <= n & k > 0\nwhile x < n do x := x + 1\npost: x = n",
            "{ n > 0 /\\ k > 0 } x := 0; while x < n do invariant 0 <= x <= n /\\ k > 0\n x := x + 1 done { x = n }",
            "{ n > 0 /\\ k > 0 } x = 0; while (x < n) { 0 <= x <= n && k > 0 } { x = x + 1; } { x = n }",
        ],
    );
    same(
        "x := 1 { x > 0 } x := 2 { x = 2 }",
        &["x = 1; assert(x > 0); x = 2; assert x == 2;"],
    );
}

#[test]
fn comments_and_line_ends() {
    same(
        POWER,
        &[
            "# one\n{ n >= 0 } /* two\n * lines */ x := 0 (* a (* nested *) one *)\ny := 1 # end\n\
            WHILE x < n DO BEGIN x := x + /* in */ 1; y := y * k END. { y = k ^ n }",
            &format!("// first\r{}", POWER.replace("; ", "\r")),
            &POWER.replace("; ", "\r\n"),
            &format!("\u{feff}{}", POWER.replace(' ', "\u{a0}")),
            "{ n ≥ 0 } x ≔ 0; y ← 1; 𝐰𝐡𝐢𝐥𝐞 𝑥 < 𝑛 do x := x + 1; y := y × k od { y = kⁿ }",
        ],
    );
    same(
        "x := 1 { f x = g x } WHERE f a = g a; g(b) = b + 1",
        &["x := 1 { f x = g x }\nwhere f a = g a\n      g(b) = b + 1"],
    );
}

#[test]
fn operators() {
    same_terms(&[
        (
            "not a < b and c != d or !(e == f)",
            "~(a < b) /\\ c <> d \\/ ~(e = f)",
        ),
        ("a div b mod c ** 2", "a / b % c ^ 2"),
        ("gcd a b mod 2", "(gcd a b) % 2"),
        ("max div 2", "max / 2"),
        ("gcd mod a + mod", "gcd(mod, a) + mod"),
        ("p && q || r ==> s <==> t", "p /\\ q \\/ r => s <=> t"),
        (
            "a ≤ b ∧ ¬(c ≥ d) ∨ e ≠ f ⇒ p → q",
            "a <= b /\\ ~(c >= d) \\/ e <> f => p => q",
        ),
        ("a×b·c − d", "a * b * c - d"),
        ("∀x. ∃ y, z. x = y + z", "ALL x. EX y z. x = y + z"),
        ("forall x, exists y :: x < y", "ALL x. EX y. x < y"),
        ("(λx. λ y z. x + y) 1", "(\\x y z. x + y) 1"),
        (
            "x² + 2¹⁰ + (a + b)³ + 2ⁿ⁺¹",
            "x ^ 2 + 2 ^ 10 + (a + b) ^ 3 + 2 ^ (n + 1)",
        ),
        ("fib(n)² + x² ^ 3", "(fib n) ^ 2 + (x ^ 2) ^ 3"),
        (
            "n! + (n - 1)! * 2 ^ k!",
            "fact n + fact (n - 1) * 2 ^ fact k",
        ),
        ("n!=f and !p", "n <> f /\\ ~p"),
        ("0 <= r < d /\\ p", "0 <= r /\\ r < d /\\ p"),
        ("p /\\ 0 <= r < d", "p /\\ 0 <= r /\\ r < d"),
        ("~ 0 < a < b", "~(0 < a /\\ a < b)"),
        ("r ^ 2 <= n < (r + 1) ^ 2", "r ^ 2 <= n /\\ n < (r + 1) ^ 2"),
        (
            "1 <= 2^k <= x² <= n",
            "1 <= 2 ^ k /\\ 2 ^ k <= x ^ 2 /\\ x ^ 2 <= n",
        ),
        ("even fib(n)", "even (fib n)"),
        ("x₀ + x′ + ﬁb n", "x0 + x' + fib n"),
    ]);
}

#[test]
fn names_in_any_script() {
    let printed = meaning("größe := λ + λόγος; 数 := сумма; e\u{301} := योग { é = 数 }");
    assert_eq!(
        printed,
        "größe := λ + λόγος; 数 := сумма; é := योग { é = 数 }"
    );
}

#[test]
fn the_words_of_other_notations_are_still_names() {
    let words = "od fi done div mod to for not and or invariant requires ensures step assert int elif forall";
    for word in words.split(' ') {
        let plain = "w := w + 1; WHILE w < f w DO { g w\n w = w } BEGIN VAR t; w := g\n w t END; \
            x := g w w { w = f w } WHERE f a = a; g a b = a";
        assert_eq!(
            meaning(&plain.replace('w', word)),
            meaning(plain).replace('w', word)
        );
    }
    same(
        "done := 0; WHILE done <> n DO BEGIN mod := mod % gcd done mod; done := done + 1 END { done = n }",
        &[
            "done := 0\nwhile done != n do\n  mod := mod mod gcd(done, mod)\n  done := done + 1\ndone\n{ done = n }",
        ],
    );
    assert_eq!(
        term("not p = mod a b WHERE not q = ~q; mod x y = x < y").to_string(),
        "not p <=> mod a b"
    );
}

#[test]
fn an_argument_may_stand_on_the_next_line() {
    same(
        "WHILE f x = 1 DO y := f x { True } WHERE f a = g a a; g a b = a",
        &["WHILE f\nx = 1 DO y := f\nx { True } WHERE f a = g a\na; g a b = a"],
    );
}
