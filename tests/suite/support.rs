//! Ways to run the product, shared by the tests.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use residuum::{Outcome, Solver, Stopping, System};
use serde_json::Value;

pub use crate::catalogue::*;

pub const BINARY: &str = env!("CARGO_BIN_EXE_residuum");
/// A small symmetric, dominant, tridiagonal matrix. With b = [2 4 10], x is [1 2 3].
pub const T: &str = "[4 -1 0; -1 4 -1; 0 -1 4]";

/// Counts and iterates by system and method, which `fixtures/reference_counts.py` computes with NumPy and SciPy.
pub static REFERENCE: LazyLock<Value> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../fixtures/reference_counts.json")).unwrap()
});

#[track_caller]
pub fn reference_count(system: &str, method: &str) -> u64 {
    REFERENCE["counts"][system][method].as_u64().unwrap()
}

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// What a run of the binary left behind.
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

/// As [`json`], for a command line whose arguments hold no spaces.
pub fn json_of(line: &str) -> Value {
    json(&line.split(' ').collect::<Vec<_>>())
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

/// The default stopping rule with a change.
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

/// Returns x after that many iterations.
pub fn iterate(system: &System, method: &str, iterations: u64) -> Vec<f64> {
    let stopping = rule(|rule| {
        rule.max_iterations = iterations;
        rule.tolerance = 0.0;
    });
    let outcome = solve_until(system, method, stopping);
    assert_eq!(
        outcome.iterations, iterations,
        "{method}: {}",
        outcome.message
    );
    outcome.x
}

/// Returns ‖found − expected‖₂/‖expected‖₂.
pub fn relative_distance(found: &[f64], expected: &[f64]) -> f64 {
    let expected = nalgebra::DVector::from_column_slice(expected);
    (nalgebra::DVector::from_column_slice(found) - &expected).norm() / expected.norm()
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

pub type Entries = Vec<(usize, usize, f64)>;

/// Diffusion on an m×m grid. `conductance` is that between two neighbours, and `leak` that from a point to the outside.
pub fn diffusion(
    m: usize,
    conductance: impl Fn(usize, usize) -> f64,
    leak: impl Fn(usize) -> f64,
) -> Entries {
    let mut entries = Vec::new();
    for i in 0..m * m {
        entries.push((i, i, leak(i)));
        let right = (i % m + 1 < m).then_some(i + 1);
        let above = (i + m < m * m).then_some(i + m);
        for j in right.into_iter().chain(above) {
            let k = conductance(i, j);
            entries.extend([(i, i, k), (j, j, k), (i, j, -k), (j, i, -k)]);
        }
    }
    entries
}

pub fn with_solution(entries: Entries, exact: &[f64]) -> System {
    let mut b = vec![0.0; exact.len()];
    for &(i, j, value) in &entries {
        b[i] += value * exact[j];
    }
    System::from_entries(entries, b).unwrap()
}
