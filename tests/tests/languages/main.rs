//! C, Python and Dafny: what programs mean, how they are refused, and what is written back.

mod differential;
mod generator;
mod messages;
mod remedies;
mod robustness;
mod writing;

use loopstill_core::{Language, Options, Run, Verdict, check_with, verify};

/// Each case starts with `=== verdict`, perhaps `--total` or a phrase in quotes that the run must
/// say, and a title.
const CASES: [(Language, &str); 3] = [
    (Language::C, include_str!("c.txt")),
    (Language::Python, include_str!("python.txt")),
    (Language::Dafny, include_str!("dafny.txt")),
];

struct Case {
    language: Language,
    heading: &'static str,
    source: &'static str,
}

fn cases() -> impl Iterator<Item = Case> {
    CASES.into_iter().flat_map(|(language, text)| {
        text.split("=== ").skip(1).map(move |case| {
            let (heading, source) = case.split_once('\n').unwrap();
            Case {
                language,
                heading,
                source,
            }
        })
    })
}

fn in_language(language: Language) -> Options {
    let mut options = Options::default();
    options.language = Some(language);
    options
}

/// The reading and the messages of a run.
fn said(run: &Run) -> String {
    let messages = run.diagnostics.iter().map(|each| each.message.as_str());
    messages
        .chain(run.reading.as_deref())
        .collect::<Vec<_>>()
        .join("\n")
}

fn judge_cases(language: Language) {
    let mut options = in_language(language);
    for Case {
        heading, source, ..
    } in cases().filter(|case| case.language == language)
    {
        options.total = heading.contains("--total");
        let run = verify(source, &options);
        let allowed: &[Verdict] = match heading.split([' ', ':']).next().unwrap() {
            "proved" => &[Verdict::Proved],
            "refuted" => &[Verdict::Refuted],
            "unknown" => &[Verdict::Unknown],
            "unproved" => &[Verdict::Unknown, Verdict::Refuted],
            _ => &[Verdict::Error],
        };
        let (said, phrase) = (said(&run), heading.split('"').nth(1).unwrap_or_default());
        assert!(
            allowed.contains(&run.verdict) && said.contains(phrase),
            "{heading}: {:?}\n{said}",
            run.verdict
        );
        if run.verdict == Verdict::Proved {
            let annotated = run.annotated.unwrap();
            assert_eq!(
                check_with(&annotated, &options).verdict,
                Verdict::Proved,
                "{annotated}"
            );
            let mut kept = annotated.chars();
            assert!(
                source
                    .chars()
                    .all(|wanted| kept.any(|found| found == wanted)),
                "{annotated}"
            );
        }
    }
}

#[test]
fn c_keeps_its_meaning() {
    judge_cases(Language::C);
}

#[test]
fn python_keeps_its_meaning() {
    judge_cases(Language::Python);
}

#[test]
fn dafny_keeps_its_meaning() {
    judge_cases(Language::Dafny);
}

#[test]
fn a_recursion_whose_value_is_never_used_must_end_too() {
    let mut options = in_language(Language::Python);
    options.total = true;
    let verdict = |source| verify(source, &options).verdict;
    assert_eq!(
        verdict("def g(n):\n    return g(n + 1)\n"),
        Verdict::Unknown
    );
    assert_eq!(
        verdict("def g(n):\n    return 0 if n <= 0 else g(n - 1)\n"),
        Verdict::Proved
    );
}

#[test]
fn the_language_is_detected_where_the_plain_notation_cannot_read_a_text() {
    for (source, language) in [
        ("int f(int n) { return n; }", "C,"),
        ("int a[2] = {1, 2};\nassert(a[0] == 1);", "C,"),
        (
            "static boolean f(int[] a) { return a.length > 0; }",
            "Java,",
        ),
        ("def f(n):\n    return n // 2\n", "Python,"),
        ("a = [1]\nfor x in a:\n    assert x // 1 == 1\n", "Python,"),
        (
            "method M() returns (r: int) ensures r == 1 { r := 1; }",
            "Dafny,",
        ),
        ("x := 1 { x = 1 }", "plain notation, natural"),
    ] {
        let run = verify(source, &Options::default());
        assert!(
            run.reading
                .as_ref()
                .is_some_and(|it| it.starts_with(language)),
            "{source}: {}",
            said(&run)
        );
    }
}

#[test]
fn a_notation_that_is_not_read_gets_one_error_with_its_name() {
    for (source, name) in [
        (
            "let f (n: int) =\n  let ref i = 0 in\n  while i < n do invariant { i <= n } i <- i + 1 done",
            "Why3",
        ),
        (
            "method f(n: Int) returns (r: Int)\n  ensures r == n\n{ r := n }",
            "Viper",
        ),
        (
            "Add up all the numbers in the list, and then show that the total is right.",
            "prose",
        ),
    ] {
        let run = verify(source, &Options::default());
        assert!(
            run.diagnostics.len() == 1 && said(&run).contains(name),
            "{}",
            said(&run)
        );
    }
}

#[test]
fn each_function_has_its_own_verdict_and_one_can_be_chosen() {
    let source = "method Good() returns (r: int) ensures r == 1 { r := 1; }\n\
                  method Bad(n: int) returns (r: int) ensures r == n { r := 1; }\n";
    let run = verify(source, &Options::default());
    let verdicts: Vec<_> = run
        .functions
        .iter()
        .map(|it| (it.name.as_str(), it.verdict))
        .collect();
    assert_eq!(
        verdicts,
        [("Good", Verdict::Proved), ("Bad", Verdict::Refuted)]
    );
    assert!(run.verdict == Verdict::Refuted && said(&run).contains("In `Bad`"));
    assert_eq!(
        run.counterexample
            .unwrap()
            .inputs
            .keys()
            .collect::<Vec<_>>(),
        ["n"]
    );

    let source = format!("datatype T = A\nmethod Unread(x: real) {{ }}\n{source}");
    let mut options = Options::default();
    assert_eq!(verify(&source, &options).diagnostics.len(), 2);
    options.function = Some("Good".into());
    assert_eq!(verify(&source, &options).verdict, Verdict::Proved);
    options.function = Some("Absent".into());
    assert!(said(&verify(&source, &options)).contains("no function `Absent`"));
}

#[test]
fn a_chosen_function_answers_for_the_definitions_that_it_uses() {
    let source =
        "function Less(n: nat): nat { n - 1 }\nmethod M(n: nat) returns (m: nat) { m := Less(n); }";
    let mut options = Options::default();
    options.function = Some("M".into());
    assert_eq!(verify(source, &options).verdict, Verdict::Refuted);
}
