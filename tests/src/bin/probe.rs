//! Puts one question to the native engine, for the benchmarks and for the comparison with wasm.
//!
//! `probe verify RUNS` reads a program and `probe playground RUNS` one of the page's questions.
//! The first line printed holds the time of each run and the peak memory; the second, the answer.

use loopstill_core::{Options, playground, verify};
use serde_json::json;
use std::error::Error;
use std::time::{Duration, Instant};
use std::{env, fs, io};

/// As in the command.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A slow question is not repeated past this.
const ENOUGH: Duration = Duration::from_millis(500);

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [entry, runs] = arguments.as_slice() else {
        return Err("usage: probe verify|playground RUNS".into());
    };
    let input = io::read_to_string(io::stdin())?;
    let (mut times, mut answer) = (Vec::new(), String::new());
    let first = Instant::now();
    while times.len() < runs.parse()? && first.elapsed() < ENOUGH {
        let start = Instant::now();
        answer = match entry.as_str() {
            "verify" => serde_json::to_string(&verify(&input, &Options::default()))?,
            _ => {
                serde_json::to_string(&playground::answer(serde_json::from_str(&input)?, &|_| {}))?
            }
        };
        times.push(start.elapsed().as_secs_f64() * 1000.0);
    }
    println!(
        "{}\n{answer}",
        json!({ "times": times, "bytes": peak_bytes() })
    );
    Ok(())
}

/// The most memory that the whole process has held, where the system tells.
fn peak_bytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find(|line| line.starts_with("VmHWM:"))?;
    Some(line.split_whitespace().nth(1)?.parse::<u64>().ok()? * 1024)
}
