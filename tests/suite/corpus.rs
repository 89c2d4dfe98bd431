//! Public matrices and format samples, from the folder named by `RESIDUUM_CORPUS`.

use std::collections::HashMap;
use std::path::PathBuf;

use residuum::{Status, System};

use crate::support::*;

type Row = HashMap<String, String>;

/// Each file of a folder's index, with its row.
fn indexed(folder: &str) -> Vec<(String, Row)> {
    let folder =
        PathBuf::from(std::env::var("RESIDUUM_CORPUS").expect("RESIDUUM_CORPUS names the corpus"))
            .join(folder);
    let mut index = csv::ReaderBuilder::new()
        .delimiter(b'\t')
        .quoting(false)
        .from_path(folder.join("index.tsv"))
        .unwrap();
    let rows = index.deserialize::<Row>().map(Result::unwrap);
    rows.map(|row| (folder.join(&row["file"]).to_str().unwrap().to_owned(), row))
        .collect()
}

fn market_files() -> Vec<(String, Row)> {
    indexed("matrices")
        .into_iter()
        .filter(|(path, _)| path.ends_with(".mtx"))
        .collect()
}

/// Returns the entries of a matrix as (row, column, value), counted from 0, by way of an export.
fn entries_of(path: &str) -> Vec<(usize, usize, f64)> {
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("copy.mtx");
    assert_eq!(run(&["export", path, copy.to_str().unwrap()]).code, 0);
    let mut entries = Vec::new();
    for line in std::fs::read_to_string(copy).unwrap().lines().skip(2) {
        let words: Vec<&str> = line.split(' ').collect();
        let index = |word: &str| word.parse::<usize>().unwrap() - 1;
        entries.push((index(words[0]), index(words[1]), words[2].parse().unwrap()));
    }
    entries
}

fn product(entries: &[(usize, usize, f64)], x: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; x.len()];
    for &(i, j, value) in entries {
        product[i] += value * x[j];
    }
    product
}

#[test]
#[ignore = "needs RESIDUUM_CORPUS"]
fn matrices_open_with_their_listed_size_and_sum() {
    for (path, row) in indexed("matrices") {
        let report = json(&["solve", &path, "-m", "jacobi", "--max-iter", "0"]);
        for key in ["n", "nnz"] {
            assert_eq!(report["system"][key].to_string(), row[key], "{path}");
        }
        let sum: f64 = entries_of(&path).iter().map(|(_, _, value)| value).sum();
        let expected: f64 = row["sum_of_entries"].parse().unwrap();
        assert_close(&[sum], &[expected], 1e-9 * expected.abs());
    }
}

/// Why a sample that upstream reads is refused here, as a part of the message; nothing if it must open.
fn reason_to_refuse(path: &str, row: &Row) -> Option<&'static str> {
    let text = String::from_utf8_lossy(&std::fs::read(path).unwrap())
        .to_lowercase()
        .replace('\r', "\n");
    let sizes: Vec<&str> = text
        .lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with('%'))
        .unwrap_or_default()
        .split_whitespace()
        .collect();
    let banner = text.lines().next().unwrap_or_default();
    match row["upstream_verdict"].as_str() {
        // Upstream objects only because it reads the value as a 64-bit integer; it is an ordinary real number.
        _ if path.ends_with("overflow_value_gt_int64.mtx") => None,
        "invalid" => Some("line "),
        // bzip2 is rare for matrices, and the message says how to pipe it in.
        _ if path.ends_with(".bz2") => Some("bzip2"),
        _ if path.ends_with(".gz") => None,
        // Upstream turns these into infinity, from which no solution can come.
        _ if path.contains("overflow_value_gt_") && !path.contains("_int") => Some("too large"),
        _ if banner.contains("vector") || sizes[0] != sizes[1] => Some("square"),
        _ => None,
    }
}

#[test]
#[ignore = "needs RESIDUUM_CORPUS"]
fn format_samples_open_or_are_refused_with_a_reason() {
    for (path, row) in indexed("formats") {
        match reason_to_refuse(&path, &row) {
            Some(reason) => assert_mentions(&refusal(&["solve", &path]), &[&path, reason]),
            None => drop(System::load(&path).unwrap()),
        }
    }
}

#[test]
#[ignore = "needs RESIDUUM_CORPUS"]
fn no_method_claims_a_false_success() {
    for (path, row) in market_files() {
        let system = System::load(&path).unwrap();
        let entries = entries_of(&path);
        let b = product(&entries, &vec![1.0; system.n()]);
        let system = system.with_rhs(b.clone()).unwrap();
        for method in every_method() {
            let outcome = solve_until(&system, &method, rule(|rule| rule.max_iterations = 300));
            if outcome.status.is_success() {
                // Summing in another order can move a residual that has only just passed.
                let residual = relative_distance(&product(&entries, &outcome.x), &b);
                assert!(residual <= 1.001e-8, "{method} on {path}: {residual}");
            }
            let wrong = if row["cond_1"] == "inf" {
                Status::Solved
            } else {
                Status::Singular
            };
            assert_ne!(
                outcome.status, wrong,
                "{method} on {path}: {}",
                outcome.message
            );
        }
    }
}

#[test]
#[ignore = "needs RESIDUUM_CORPUS"]
fn auto_solves_every_regular_matrix() {
    for (path, row) in market_files() {
        let outcome = solve(&System::load(&path).unwrap(), "auto");
        if row["cond_1"] == "inf" {
            assert_eq!(outcome.status, Status::Singular, "{path}");
        } else {
            assert!(
                outcome.status.is_success() && outcome.relative_residual <= 1e-8,
                "{path}: {}",
                outcome.message
            );
        }
    }
}

#[test]
#[ignore = "needs RESIDUUM_CORPUS"]
fn pivoting_methods_solve_a_badly_scaled_matrix() {
    for method in [
        "lu",
        "band-lu",
        "band-lu:reorder=rcm",
        "gauss",
        "gauss:pivot=scaled",
        "gauss-jordan",
    ] {
        let outcome = solve(&matrix("west0479.mtx"), method);
        assert_eq!(
            outcome.status,
            Status::Solved,
            "{method}: {}",
            outcome.message
        );
    }
}

#[test]
#[ignore = "needs RESIDUUM_CORPUS"]
fn algebraic_multigrid_suits_real_matrices() {
    for name in ["1138_bus.mtx", "ani4.mtx"] {
        let outcome = solve(&matrix(name), "cg:precond=amg");
        assert!(
            outcome.status == Status::Converged && outcome.iterations <= 40,
            "{name}: {}",
            outcome.iterations
        );
    }
}

fn path_of(name: &str) -> String {
    indexed("matrices")
        .into_iter()
        .find(|(_, row)| row["file"] == name)
        .unwrap()
        .0
}

fn matrix(name: &str) -> System {
    System::load(&path_of(name)).unwrap()
}

#[test]
#[ignore = "needs RESIDUUM_CORPUS"]
fn spectral_radii_of_real_matrices() {
    let cases = [
        ("pts5ldd03", [0.962136, 0.925706]),
        ("494_bus", [0.9999747, 0.9999493]),
        ("cage5", [1.054804, 0.338842]),
        ("bfwa62", [1.102447, 1.184871]),
    ];
    for (name, expected) in cases {
        let radii = &json(&[
            "analyze",
            &path_of(&format!("{name}.mtx")),
            "--max-iter",
            "1",
        ])["spectral_radius"];
        assert_close(
            &["jacobi", "gauss_seidel"].map(|key| radii[key].as_f64().unwrap()),
            &expected,
            if name == "494_bus" { 1e-7 } else { 1e-6 },
        );
    }
}

#[test]
#[ignore = "needs RESIDUUM_CORPUS"]
fn analysis_agrees_with_the_index() {
    for (path, row) in market_files() {
        let found = json(&["analyze", &path, "--max-iter", "1"]);
        assert_eq!(
            found["zero_diagonals"].to_string(),
            row["zero_diagonals"],
            "{path}"
        );
        assert_eq!(
            found["symmetric"],
            !row["kind"].starts_with("nonsymmetric"),
            "{path}"
        );
        assert_eq!(
            found["definiteness"] == "indefinite",
            row["kind"].contains("indefinite"),
            "{path}"
        );
        assert_eq!(found["singular"], row["cond_1"] == "inf", "{path}");
        let is_estimate = found["estimated"]
            .as_array()
            .unwrap()
            .contains(&"condition".into());
        if row["cond_1"] != "inf" {
            let ratio =
                found["condition"]["1"].as_f64().unwrap() / row["cond_1"].parse::<f64>().unwrap();
            // Hager's estimate is a lower bound.
            let lowest = if is_estimate { 0.5 } else { 0.999 };
            assert!((lowest..1.001).contains(&ratio), "{path}: {ratio}");
        }
    }
}
