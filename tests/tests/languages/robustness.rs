//! Damaged, oddly saved and outsized texts.

use super::{cases, in_language, said};
use crate::generator::Dice;
use loopstill_core::command::{decode, execute_with};
use loopstill_core::{Language, Verdict, verify};
use loopstill_tests::on_small_stack;

/// What reading the text says, with no search for a proof: no program has an input of this name.
fn complaint(source: &str, language: Language) -> String {
    let inputs = [("no such name".into(), "0".into())];
    let errors = execute_with(source, &in_language(language), &inputs, &[]).unwrap_err();
    for error in &errors {
        assert!(
            source
                .get(error.span.start as usize..error.span.end as usize)
                .is_some(),
            "{source}"
        );
        assert!(!error.message.is_empty(), "{source}");
    }
    errors.last().unwrap().message.clone()
}

#[test]
fn a_damaged_text_is_read_or_refused_and_never_panics() {
    let all: Vec<_> = cases().collect();
    let pieces = |source: &'static str| -> Vec<&str> {
        source
            .split_inclusive(|next: char| !next.is_alphanumeric())
            .collect()
    };
    let mut dice = Dice(7);
    for case in &all {
        for _ in 0..60 {
            let (mut own, other) = (
                pieces(case.source),
                pieces(all[dice.below(all.len())].source),
            );
            for _ in 0..=dice.below(2) {
                let (at, spare) = (dice.below(own.len()), other[dice.below(other.len())]);
                match dice.below(9) {
                    0 | 1 if own.len() > 1 => _ = own.remove(at),
                    2 | 3 => own.insert(at, spare),
                    4 | 5 => own[at] = own[dice.below(own.len())],
                    6 => own.truncate(at + 1),
                    7 => own[at] = ["é", "≤", "\r", "\\", "“", "/*@", "[]", "()"][dice.below(8)],
                    _ => own[at] = spare,
                }
            }
            let source = own.concat();
            let outcome = std::panic::catch_unwind(|| complaint(&source, case.language));
            assert!(outcome.is_ok(), "{source}");
        }
    }
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    for case in cases().filter(|case| !case.heading.starts_with("error")) {
        let plain = complaint(case.source, case.language);
        let utf16: Vec<u8> = format!("\u{feff}{}", case.source)
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        for saved in [
            decode(&utf16).unwrap(),
            format!("\u{feff}{}", case.source.replace('\n', "\r\n")),
            case.source.replace('\n', " \r"),
            case.source.replace("    ", "\t"),
            case.source.replace("  ", "\u{a0}\u{a0}"),
            case.source.replace(" <= ", " ≤ ").replace(" - ", " − "),
            format!("```\n{}```", case.source),
        ] {
            assert_eq!(complaint(&saved, case.language), plain, "{saved}");
        }
    }
}

#[test]
fn the_limits_hold_on_a_small_stack() {
    on_small_stack(|| {
        let nest = |open: &str, core: &str, close: &str, depth| {
            format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
        };
        for (language, before, after) in [
            (Language::C, "int f(int x, int *a) { x = ", "; return 0; }"),
            (Language::Python, "def f(x, a):\n    x = ", "\n"),
            (
                Language::Dafny,
                "method M(x: int, a: seq<int>) { var y := ",
                "; }",
            ),
        ] {
            let read =
                |expression: String| complaint(&format!("{before}{expression}{after}"), language);
            for (open, close) in [("(", ")"), ("- ", ""), ("x + ", ""), ("a[", "]")] {
                assert!(
                    read(nest(open, "x", close, 190)).contains("no variable"),
                    "{open}"
                );
                assert!(
                    read(nest(open, "x", close, 20_000)).contains("limit"),
                    "{open}"
                );
            }
            assert!(read("1".repeat(10_001)).contains("10000 digits"));
            assert!(read("x".repeat(201)).contains("200 characters"));
            assert!(read(" ".repeat(300_000)).contains("256 KiB"));
        }
        for (language, before, open) in [
            (Language::C, "void f(int x) {", "if (x) {"),
            (Language::C, "void f(int x) {", "while (x) {"),
            (Language::Dafny, "method M(x: bool) {", "while x {"),
        ] {
            let read = |depth| {
                complaint(
                    &format!("{before}{}}}", nest(open, "", "}", depth)),
                    language,
                )
            };
            assert!(
                read(190).contains("no variable") && read(5000).contains("limit"),
                "{open}"
            );
        }
        let ladder = |depth| format!("if x:\n x = 1\n{}", "elif x:\n x = 1\n".repeat(depth));
        assert!(complaint(&ladder(190), Language::Python).contains("no variable"));
        assert!(complaint(&ladder(5000), Language::Python).contains("limit"));
        assert!(
            complaint(&"x = x + 1\n".repeat(5000), Language::Python).contains("4000 statements")
        );
    });
}

#[test]
fn what_doubles_with_each_definition_meets_a_limit() {
    let macros: String = (1..60)
        .map(|n| format!("#define M{n} (M{0} + M{0})\n", n - 1))
        .collect();
    let calls: String = (1..60)
        .map(|n| {
            format!(
                "int f{n}(int x) {{ return f{0}(x) + f{0}(x + 1); }}\n",
                n - 1
            )
        })
        .collect();
    on_small_stack(|| {
        for source in [
            format!("{macros}int x = M59;"),
            format!("int f0(int x) {{ return x; }}\n{calls}"),
        ] {
            let run = verify(&source, &in_language(Language::C));
            assert!(
                run.verdict == Verdict::Error && said(&run).contains("limit"),
                "{}",
                said(&run)
            );
        }
    });
}
