//! Runs the `z3` that is on the PATH.

use std::io::Write;
use std::process::{Command, Stdio};
use std::thread;

/// The limits for one check: Z3's count of work, and milliseconds where that count stands still.
const LIMITS: [&str; 3] = ["rlimit=100000", "-t:1000", "-memory:1000"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reply {
    Sat,
    Unsat,
    Unknown,
}

/// One reply for each `check-sat`. Anything else that Z3 says fails the test.
pub fn ask(script: &str) -> Vec<Reply> {
    let mut z3 = Command::new("z3")
        .arg("-in")
        .args(LIMITS)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("z3 must be on the PATH; `make test` installs it");
    let mut input = z3.stdin.take().unwrap();
    let output = thread::scope(|scope| {
        scope.spawn(move || input.write_all(script.as_bytes()));
        z3.wait_with_output().unwrap()
    });
    let replies: Vec<Reply> = (String::from_utf8_lossy(&output.stdout).lines())
        .map(|line| match line {
            "sat" => Reply::Sat,
            "unsat" => Reply::Unsat,
            "unknown" => Reply::Unknown,
            _ => panic!("Z3 said {line} about\n{script}"),
        })
        .collect();
    assert_eq!(
        replies.len(),
        script.matches("(check-sat)").count(),
        "{script}"
    );
    replies
}
