//! Generated programs end in the same state here as under a C compiler and under CPython.
//!
//! The real thing runs first. Each program then gets an assertion of the state that it printed, and
//! our run must bear that out.

use super::in_language;
use crate::generator::Generator;
use loopstill_core::Language;
use loopstill_core::command::execute_unwatched;
use std::path::Path;
use std::process::Command;

const PROGRAMS: u64 = 150;
const STATE: [&str; 7] = ["x", "y", "z", "i", "a[0]", "a[1]", "a[2]"];

fn output(command: &mut Command) -> String {
    let done = command.output().unwrap_or_else(|error| {
        panic!("{command:?} is needed, and `make test-rust` installs it: {error}")
    });
    assert!(
        done.status.success(),
        "{}",
        String::from_utf8_lossy(&done.stderr)
    );
    String::from_utf8(done.stdout).unwrap()
}

/// Compares each program with its line of the real output. `finish` adds an assertion to a program.
fn compare(
    language: Language,
    programs: &[String],
    real: &str,
    finish: impl Fn(&str, Vec<String>) -> String,
) {
    assert_eq!(real.lines().count(), programs.len());
    for (program, line) in programs.iter().zip(real.lines()) {
        let claims = STATE
            .iter()
            .zip(line.split(' '))
            .map(|(name, value)| format!("{name} == {value}"));
        let source = finish(program, claims.collect());
        let mut options = in_language(language);
        options.function = Some("f".into());
        let run = execute_unwatched(&source, &options, &[])
            .unwrap_or_else(|errors| panic!("{source}\n{errors:?}"));
        assert_eq!(run.holds, Some(true), "{source}\n{}", run.summary);
    }
}

#[test]
fn c_runs_as_it_does_when_compiled() {
    let helpers = "int mix(int p, int q) { if (p > q) return p % 7; q /= -2; return q; }\n\
                   void turn(int *b, int k) { int t = b[0]; b[0] = b[k]; b[k] = t; }\n";
    let program = |seed| {
        let mut generator = Generator::new(Language::C, seed);
        let [x, y, z, i, a @ ..] = generator.values();
        let start = format!(
            "int x = {x}, y = {y}, z = {z}, i = {i}, a[] = {{{}, {}, {}}};",
            a[0], a[1], a[2]
        );
        start + &generator.block(2, false)
    };
    let programs: Vec<String> = (0..PROGRAMS).map(program).collect();
    let print = format!("printf(\"%d %d %d %d %d %d %d\\n\", {});", STATE.join(", "));
    let blocks: String = programs
        .iter()
        .map(|program| format!("{{ {program}\n{print} }}\n"))
        .collect();
    let binary = Path::new(env!("CARGO_TARGET_TMPDIR")).join("differential");
    let file = binary.with_extension("c");
    std::fs::write(
        &file,
        format!("#include <stdio.h>\n#include <stdlib.h>\n{helpers}int main() {{\n{blocks}}}\n"),
    )
    .unwrap();
    output(
        Command::new("cc")
            .arg("-w")
            .arg(&file)
            .arg("-o")
            .arg(&binary),
    );
    compare(
        Language::C,
        &programs,
        &output(&mut Command::new(&binary)),
        |program, claims| {
            format!(
                "{helpers}void f() {{ {program}\nassert({}); }}",
                claims.join(" && ")
            )
        },
    );
}

#[test]
fn python_runs_as_it_does_in_cpython() {
    let helpers = "def mix(p, q):\n    if p > q:\n        return p % 7\n    q //= -2\n    return q\n\
                   def turn(b, k):\n    b[0], b[k] = b[k], b[0]\n";
    let program = |seed| {
        let mut generator = Generator::new(Language::Python, seed);
        let [x, y, z, i, a @ ..] = generator.values();
        format!(
            "def f():\n    x, y, z, i, a = {x}, {y}, {z}, {i}, {a:?}{}\n",
            generator.block(2, false)
        )
    };
    let programs: Vec<String> = (0..PROGRAMS).map(program).collect();
    let print = format!("    print(*map(int, [{}]))\nf()\n", STATE.join(", "));
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("differential.py");
    std::fs::write(&file, format!("{helpers}{}{print}", programs.join(&print))).unwrap();
    compare(
        Language::Python,
        &programs,
        &output(Command::new("python3").arg(&file)),
        |program, claims| format!("{helpers}{program}    assert {}\n", claims.join(" and ")),
    );
}
