//! Runs the `z3` that is on the PATH.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// The limits for one check: Z3's count of work, and milliseconds where that count stands still.
const LIMITS: [&str; 3] = ["rlimit=100000", "-t:1000", "-memory:1000"];
/// On some formulas Z3 ignores those limits. It is stopped after this long without a reply.
const PATIENCE: Duration = Duration::from_secs(10);
const CHECK: &str = "(check-sat)";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reply {
    Sat,
    Unsat,
    Unknown,
}

/// One reply for each `check-sat`. Anything else that Z3 says fails the test.
pub fn ask(script: &str) -> Vec<Reply> {
    let mut replies = Vec::new();
    loop {
        let (lines, was_stopped) = run(&script.replacen(CHECK, "", replies.len()));
        replies.extend(lines.iter().map(|line| match line.as_str() {
            "sat" => Reply::Sat,
            "unsat" => Reply::Unsat,
            "unknown" => Reply::Unknown,
            _ => panic!("Z3 said {line} about\n{script}"),
        }));
        let checks = script.matches(CHECK).count();
        if !was_stopped || replies.len() >= checks {
            assert_eq!(replies.len(), checks, "{script}");
            return replies;
        }
        replies.push(Reply::Unknown);
    }
}

/// The lines that Z3 prints, and whether it had to be stopped.
fn run(script: &str) -> (Vec<String>, bool) {
    let mut z3 = Command::new("z3")
        .arg("-in")
        .args(LIMITS)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("z3 must be on the PATH; `make test` installs it");
    let mut input = z3.stdin.take().unwrap();
    let mut output = BufReader::new(z3.stdout.take().unwrap()).lines();
    let (sender, receiver) = mpsc::channel();
    thread::scope(|scope| {
        scope.spawn(move || input.write_all(script.as_bytes()));
        scope.spawn(move || output.try_for_each(|line| sender.send(line.unwrap()).ok()));
        let mut lines = Vec::new();
        let ending = loop {
            match receiver.recv_timeout(PATIENCE) {
                Ok(line) => lines.push(line),
                Err(ending) => break ending,
            }
        };
        z3.kill().unwrap();
        z3.wait().unwrap();
        (lines, ending == RecvTimeoutError::Timeout)
    })
}

#[test]
fn a_check_that_hangs_is_unknown_and_the_rest_go_on() {
    // The second check lifts the limits, and asks for factors of the prime 2^255 - 19.
    let script = "(check-sat)
        (set-option :rlimit 0) (set-option :timeout 4294967295)
        (push) (declare-const a (_ BitVec 128)) (declare-const b (_ BitVec 128))
        (assert (= (bvmul ((_ zero_extend 128) a) ((_ zero_extend 128) b))
                   (bvsub (bvshl (_ bv1 256) (_ bv255 256)) (_ bv19 256))))
        (check-sat) (pop)
        (assert false) (check-sat)";
    let start = Instant::now();
    assert_eq!(ask(script), [Reply::Sat, Reply::Unknown, Reply::Unsat]);
    assert!(start.elapsed() >= PATIENCE, "Z3 gave up by itself");
}
