//! Ways to run the product, shared by the tests.

use std::io::Write;
use std::process::{Command, Stdio};

use residuum::{Outcome, Solver, Stopping, System};
use serde_json::Value;

pub use crate::catalogue::*;

pub const BINARY: &str = env!("CARGO_BIN_EXE_residuum");
pub const T: &str = "[4 -1 0; -1 4 -1; 0 -1 4]";

pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn run_with_input(args: &[&str], input: &[u8]) -> Ran {
    let mut command = Command::new(BINARY);
    let mut child = command
        .args(args)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        code: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

pub fn run(args: &[&str]) -> Ran {
    run_with_input(args, b"")
}

pub fn json(args: &[&str]) -> Value {
    let ran = run(&[args, &["--json"]].concat());
    serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{args:?}: {}", ran.stderr))
}

/// The message of a command that must be refused.
pub fn refusal(args: &[&str]) -> String {
    let ran = run(args);
    assert_eq!(
        (ran.code, ran.stdout.as_str()),
        (2, ""),
        "{args:?}: {}",
        ran.stderr
    );
    ran.stderr
}

pub fn numbers(array: &Value) -> Vec<f64> {
    array
        .as_array()
        .unwrap()
        .iter()
        .map(|value| value.as_f64().unwrap())
        .collect()
}

pub fn system(matrix: &str, b: &[f64]) -> System {
    System::load(matrix).unwrap().with_rhs(b.to_vec()).unwrap()
}

pub fn rule(change: impl FnOnce(&mut Stopping)) -> Stopping {
    let mut stopping = Stopping::default();
    change(&mut stopping);
    stopping
}

pub fn solve_until(system: &System, method: &str, stopping: Stopping) -> Outcome {
    Solver::new(system, method, stopping).unwrap().finish()
}

pub fn solve(system: &System, method: &str) -> Outcome {
    solve_until(system, method, Stopping::default())
}

#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let close = found.len() == expected.len()
        && found
            .iter()
            .zip(expected)
            .all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(close, "{found:?} is not within {tolerance} of {expected:?}");
}

#[track_caller]
pub fn assert_mentions(text: &str, parts: &[&str]) {
    assert!(
        parts.iter().all(|part| text.contains(part)),
        "{parts:?} not all in: {text}"
    );
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2026);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
