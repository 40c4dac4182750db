//! The command line as its users meet it: arguments and files in; text, JSON and a status out.

use serde_json::{Value, json};
use std::fs;
use std::io::Write;
use std::process::{Child, Command, Stdio};
use tempfile::TempDir;

const RIGHT: &str = "i := 0;\nWHILE i < n DO i := i + 1\n{ i = n }\n";
const WRONG: &str = "i := 0;\nWHILE i <= n DO i := i + 1\n{ i = n }\n";
const WEAK: &str = "i := 0; s := 0;\nWHILE i < n DO { s = 2 * i }\n  BEGIN i := i + 1; s := s + 2 END\n{ s = 2 * n }\n";
const UNREADABLE: &str = "x := 2i\n{ x = 0 }\n";

/// A folder of files to run the command in.
struct Desk(TempDir);

struct Outcome {
    status: i32,
    output: String,
    errors: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Desk(TempDir::new().unwrap());
        let files = [
            ("right", RIGHT),
            ("wrong", WRONG),
            ("weak", WEAK),
            ("unreadable", UNREADABLE),
        ];
        for (name, text) in files {
            desk.put(&format!("{name}.imp"), text);
        }
        desk
    }

    fn put(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_loopstill"));
        command
            .args(arguments.split(' '))
            .current_dir(self.0.path());
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str) -> Outcome {
        self.pipe(arguments, "")
    }

    fn pipe(&self, arguments: &str, input: &str) -> Outcome {
        finish(self.command(arguments).spawn().unwrap(), input)
    }
}

fn finish(mut child: Child, input: &str) -> Outcome {
    let stdin = child.stdin.as_mut().unwrap();
    stdin.write_all(input.as_bytes()).unwrap();
    let finished = child.wait_with_output().unwrap();
    Outcome {
        status: finished.status.code().unwrap(),
        output: String::from_utf8(finished.stdout).unwrap(),
        errors: String::from_utf8(finished.stderr).unwrap(),
    }
}

impl Outcome {
    fn json(&self) -> Vec<Value> {
        self.output
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    fn field(&self, name: &str) -> Vec<Value> {
        self.json().iter().map(|line| line[name].clone()).collect()
    }

    #[track_caller]
    fn shows(&self, status: i32, pieces: &[&str]) {
        let all = format!("{}{}", self.output, self.errors);
        assert_eq!(self.status, status, "{all}");
        for piece in pieces {
            assert!(all.contains(piece), "no `{piece}` in:\n{all}");
        }
    }
}

#[test]
fn bad_input_wins_over_refuted_and_refuted_over_unknown() {
    let desk = Desk::new();
    desk.put("broken.imp", "x := n + 1 { x = n }");
    desk.run("verify right.imp").shows(0, &["proved"]);
    desk.run("check weak.imp").shows(3, &["unknown"]);
    desk.run("check weak.imp broken.imp").shows(1, &["refuted"]);
    desk.run("check broken.imp unreadable.imp weak.imp")
        .shows(2, &["error"]);
    desk.run("verify --method magic right.imp")
        .shows(2, &["auto, paper, derive, iteration, distil"]);
    desk.run("verify").shows(2, &["FILE"]);
}

#[test]
fn json_has_the_agreed_fields_whatever_the_verdict() {
    let outcome = Desk::new().pipe(
        "verify --json --method paper - wrong.imp missing.imp",
        RIGHT,
    );
    assert_eq!(outcome.field("file"), ["-", "wrong.imp", "missing.imp"]);
    assert_eq!(outcome.field("verdict"), ["proved", "refuted", "error"]);
    let lines = outcome.json();
    for line in &lines {
        assert_eq!(
            (&line["format"], &line["method"]),
            (&json!(1), &json!("paper"))
        );
        for field in [
            "loops",
            "annotated",
            "counterexample",
            "reason",
            "diagnostics",
        ] {
            assert!(line.get(field).is_some(), "no {field} in {line}");
        }
    }
    assert_eq!(lines[0]["loops"][0]["line"], 2);
    assert_eq!(
        lines[1]["counterexample"],
        json!({"inputs": {"i": "0", "n": "0"}, "choices": []})
    );
    assert_eq!(lines[2]["diagnostics"][0]["line"], 1);
}

#[test]
fn one_bad_file_does_not_stop_the_others() {
    let desk = Desk::new();
    desk.put("binary.imp", Vec::from_iter((0..=255u8).cycle().take(4000)));
    desk.put("huge.imp", "x := x + 1;\n".repeat(500_000));
    desk.put("empty/notes.txt", "");
    let endless = if cfg!(unix) {
        "/dev/zero"
    } else {
        "missing.imp"
    };
    let outcome = desk.run(&format!(
        "verify --json missing.imp binary.imp huge.imp empty {endless} right.imp"
    ));
    assert_eq!(
        outcome.field("verdict"),
        ["error", "error", "error", "error", "error", "proved"]
    );
    assert_eq!((outcome.status, outcome.errors.as_str()), (2, ""));
}

#[test]
fn a_folder_is_marked_in_order_with_a_closing_count() {
    let desk = Desk::new();
    desk.put("class/b/answer.IMP", WRONG);
    desk.put("class/a/answer.imp", RIGHT);
    desk.put("class/a/._answer.imp", [0, 5, 22, 7]);
    desk.put("class/readme.txt", "not a program");
    let count = "2 files: 1 proved, 1 refuted, 0 unknown, 0 errors";
    desk.run("verify class").shows(
        1,
        &["[1/2] class/a/answer.imp: proved", "[2/2] class/b", count],
    );
}

#[test]
fn people_see_the_invariant_the_added_part_and_each_requirement() {
    let desk = Desk::new();
    desk.run("verify weak.imp")
        .shows(0, &["loop on line 2", "added to yours  i <= n"]);
    let requirements = [
        "entry           proved",
        "preservation    proved",
        "broken: too weak",
        "fails         s = 2 * n",
    ];
    desk.run("check weak.imp").shows(3, &requirements);
    desk.run("verify wrong.imp")
        .shows(1, &["n = 0", "wrong.imp:3:", "3 | { i = n }", "^^^^^"]);
}

#[test]
fn people_see_only_the_start_values_that_are_read() {
    let desk = Desk::new();
    desk.run("verify wrong.imp")
        .shows(1, &["inputs          n = 0\n"]);
    let without_inputs = desk.pipe("check -", "x := 1 { x = 2 }");
    without_inputs.shows(1, &["refuted"]);
    assert!(!without_inputs.output.contains("  inputs"));
}

#[test]
fn an_error_is_underlined_and_its_fix_offered() {
    let pieces = ["unreadable.imp:1:", "1 | x := 2i", "^", "help:", "2 * i"];
    Desk::new().run("verify unreadable.imp").shows(2, &pieces);
}

#[test]
fn nothing_in_a_file_or_its_name_can_command_the_terminal() {
    let desk = Desk::new();
    let name = if cfg!(unix) {
        "a\x1b[2J\u{9b}.imp"
    } else {
        "a.imp"
    };
    desk.put(name, "x := \x1b[31m \u{9b} \u{202e} 1 // \x07\r{ x = 1 }");
    for command in ["verify", "verify --json", "fmt", "run"] {
        let Outcome {
            output,
            errors,
            status,
        } = desk.run(&format!("{command} {name}"));
        let is_command = |character: char| {
            character != '\n' && character.is_control() || character == '\u{202e}'
        };
        assert!(
            !output.contains(is_command) && !errors.contains(is_command),
            "{output:?} {errors:?}"
        );
        assert_eq!(status, 2);
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly_and_claims_no_proof() {
    let desk = Desk::new();
    let mut child = desk.command("verify - right.imp").spawn().unwrap();
    drop(child.stdout.take());
    let outcome = finish(child, RIGHT);
    assert_eq!((outcome.status, outcome.errors.as_str()), (3, ""));
}

#[test]
fn prove_answers_as_verify_does() {
    let desk = Desk::new();
    desk.pipe("prove -", "EX m. n < m").shows(0, &["proved"]);
    let refuted = desk.pipe("prove --json -", "n * n <= 2 ^ n");
    assert_eq!(
        (
            refuted.status,
            &refuted.json()[0]["counterexample"]["inputs"]
        ),
        (1, &json!({"n": "3"}))
    );
    desk.pipe("prove -", "n + 1").shows(2, &["error"]);
}

#[test]
fn distill_prints_the_residual_program_of_the_level_asked_for() {
    let desk = Desk::new();
    desk.put(
        "slow.imp",
        "f x WHERE f n = CASE n OF Zero -> 0 | Succ u -> f u + 1",
    );
    let (first, second) = (
        desk.run("distill --level 1 slow.imp"),
        desk.run("distill slow.imp"),
    );
    assert_ne!(first.output, second.output);
    let line = &desk.run("distill --level 2 --json slow.imp").json()[0];
    assert_eq!(line["residual"], second.output.trim_end());
    assert!(line["tree"]["nodes"][0].is_object());
    desk.run("distill --level 3 slow.imp").shows(2, &["1, 2"]);
}

#[test]
fn run_prints_each_visit_to_the_loop_head() {
    let desk = Desk::new();
    let outcome = desk.run("run --json right.imp n=2");
    assert_eq!(outcome.json()[0]["rows"].as_array().unwrap().len(), 4);
    desk.run("run right.imp n=2")
        .shows(0, &["| line |", "| end  |"]);
    desk.run("run wrong.imp n=2").shows(1, &["no |"]);
    desk.run("run right.imp m=2").shows(2, &["no variable `m`"]);
    desk.run("run right.imp n").shows(2, &["as in n=3"]);
    desk.put("choice.imp", "BEGIN VAR t; x := t END { x < 7 }");
    desk.run("run choice.imp --choices 6").shows(0, &["6"]);
    desk.run("run choice.imp --choices 7").shows(1, &["7"]);
}

#[test]
fn fmt_keeps_comments_and_replaces_only_what_it_can_read() {
    let desk = Desk::new();
    let untidy = "// Kept.\nx:=1{x=1}";
    desk.put("untidy.imp", untidy);
    let printed = desk.pipe("fmt -", untidy);
    printed.shows(0, &["// Kept.", "x := 1"]);
    desk.run("fmt --write unreadable.imp untidy.imp")
        .shows(2, &["unreadable.imp"]);
    let read = |name| fs::read_to_string(desk.0.path().join(name)).unwrap();
    assert_eq!(
        (read("untidy.imp"), read("unreadable.imp")),
        (printed.output, UNREADABLE.into())
    );
}

#[test]
fn each_export_is_written_or_refused_with_its_cause() {
    let desk = Desk::new();
    let annotated = desk.run("export --format annotated right.imp").output;
    desk.pipe("check -", &annotated).shows(0, &["proved"]);
    desk.run("export --format smt2 right.imp")
        .shows(0, &["(check-sat)"]);
    desk.run("export --format chc right.imp")
        .shows(0, &["(set-logic HORN)"]);
    desk.run("export --format latex wrong.imp")
        .shows(0, &["refuted", "\\end{document}"]);
    desk.run("export --format markdown --part outline right.imp")
        .shows(0, &["// invariant"]);
    let refused = desk.run("export --format latex --part outline wrong.imp");
    refused.shows(2, &["no proof outline"]);
    assert_eq!(refused.output, "");
}

#[test]
fn markup_in_a_program_stays_text_in_hand_outs() {
    let desk = Desk::new();
    let source = "// \\input{secret} \\end{document}\n/*\n```\n<b> */ a_b' := 1 { a_b' = 1 }";
    let latex = desk.pipe("export --format latex -", source);
    latex.shows(0, &["\\symbol{92}input", "a\\_b"]);
    assert_eq!(latex.output.matches("\\end{document}").count(), 1);
    let markdown = desk.pipe("export --format markdown -", source);
    markdown.shows(0, &[&format!("````text\n{source}\n````")]);
}

#[test]
fn an_unedited_example_has_a_short_link_and_an_edited_one_fits_in_400_characters() {
    let desk = Desk::new();
    let example = include_str!("../../examples/fast-power.imp");
    let short = desk.pipe(
        "link --base https://example.org/loops/#old --method paper -",
        example,
    );
    assert_eq!(
        short.output,
        "https://example.org/loops/#example=fast-power&method=paper&v=1\n"
    );
    let edited = desk.pipe("link -", &example.replace("k ^ n", "k ^ n * 1"));
    edited.shows(0, &["http://localhost:5173/#program="]);
    assert!(edited.output.len() <= 400, "{}", edited.output);
}

#[test]
fn the_table_has_a_row_for_each_subfolder() {
    let desk = Desk::new();
    desk.put("all/easy/one.imp", RIGHT);
    desk.put("all/easy/deeper/two.imp", RIGHT);
    desk.put("all/wrong/three.imp", WRONG);
    let outcome = desk.run("table all");
    let rows: Vec<Vec<&str>> = (outcome.output.lines())
        .map(|line| line.trim_matches('|').split('|').map(str::trim).collect())
        .collect();
    assert_eq!(
        rows[0],
        ["group", "programs", "paper", "iteration", "derive", "auto"]
    );
    let ends: Vec<[&str; 3]> = rows[2..]
        .iter()
        .map(|row| [row[0], row[1], row[5]])
        .collect();
    let expected = [
        ["easy", "2", "2 proved"],
        ["wrong", "1", "0 proved, 1 refuted"],
        ["all", "3", "2 proved, 1 refuted"],
    ];
    assert_eq!((outcome.status, ends), (0, expected.to_vec()));
}
