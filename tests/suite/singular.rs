//! Singular systems. Ranks are SymPy's or follow from the construction, and least residuals come from null vectors.

use residuum::Status;
use serde_json::{Value, json as value};

use crate::support::*;

fn literal(n: usize, entry: impl Fn(usize, usize) -> f64) -> String {
    let row = |i: usize| {
        (0..n)
            .map(|j| entry(i, j).to_string())
            .collect::<Vec<_>>()
            .join(" ")
    };
    format!("[{}]", (0..n).map(row).collect::<Vec<_>>().join("; "))
}

/// The second difference with free ends, whose null vector is constant.
fn free_rod(n: usize, i: usize, j: usize) -> f64 {
    match i.abs_diff(j) {
        0 if i == 0 || i == n - 1 => 1.0,
        0 => 2.0,
        1 => -1.0,
        _ => 0.0,
    }
}

fn first_unit_vector(n: usize) -> Vec<f64> {
    (0..n).map(|i| f64::from(i == 0)).collect()
}

#[track_caller]
fn assert_verdict(args: &[&str], rank: Value, solutions: Value, words: &str) {
    let report = json(&[&["solve"], args].concat());
    assert_eq!(
        (&report["rank"], &report["solutions"]),
        (&rank, &solutions),
        "{args:?}"
    );
    assert_mentions(report["singularity"].as_str().unwrap_or_default(), &[words]);
}

#[test]
fn exact_data_get_an_exact_verdict() {
    let cases = [
        ("x+y=3; 2x+2y=6", 1, "many"),
        ("x+y=3; 2x+2y=7", 1, "none"),
        ("[1 2 3 6; 4 5 6 15; 7 8 9 24]", 2, "many"),
        (
            "[0.1 0.2 0.3 0.6; 0.4 0.5 0.6 1.5; 0.7 0.8 0.9 2.4]",
            2,
            "many",
        ),
        (
            "[0.1 0.2 0.3 0.6; 0.4 0.5 0.6 1.5; 0.7 0.8 0.9 2.40000000001]",
            2,
            "none",
        ),
        ("[1/3 1/7 1; 7 3 21]", 1, "many"),
        ("[1e-20 2e-20 1e-20; 3e20 6e20 4e20]", 1, "none"),
    ];
    for (system, rank, solutions) in cases {
        for method in ["lu", "gauss-seidel"] {
            let args = [system, "-m", method];
            assert_verdict(
                &args,
                value!(rank),
                value!(solutions),
                "A is singular (rank",
            );
        }
    }
}

#[test]
fn rounded_data_get_a_verdict_to_working_precision() {
    // sin(i + j) = sin i cos j + cos i sin j has rank 2.
    let matrix = literal(5, |i, j| ((i + j) as f64).sin());
    let words = "singular to working precision";
    assert_verdict(&[&matrix], value!(2), value!("many"), words);
    assert_verdict(
        &[&matrix, "--rhs", "[1 0 0 0 0]"],
        value!(2),
        value!("none"),
        words,
    );
}

#[test]
fn a_regular_matrix_is_never_given_a_rank() {
    let triangle = literal(60, |i, j| f64::from(j == i) - 2.0 * f64::from(j == i + 1));
    for system in [triangle.as_str(), "hilbert:n=13"] {
        assert_verdict(
            &[system],
            Value::Null,
            Value::Null,
            "singular to working precision",
        );
    }
    for system in [T, "hilbert:n=10", "[1e30 1; 1 1e-20]"] {
        let report = json(&["solve", system]);
        for key in ["rank", "solutions", "singularity"] {
            assert_eq!(report.get(key), Some(&Value::Null), "{system}");
        }
    }
}

#[test]
fn the_text_gives_the_verdict_once() {
    for (system, words) in [
        ("x+y=3; 2x+2y=6", "there are infinitely many"),
        ("x+y=3; 2x+2y=7", "no solution"),
    ] {
        let text = run(&["solve", system, "-m", "lu", "-m", "gauss", "-m", "gmres"]).stdout;
        assert_eq!(text.matches(words).count(), 1, "{text}");
        assert!(!text.contains("boundary"), "{text}");
    }
}

#[test]
fn gmres_reaches_the_least_squares_solution_when_constants_are_free() {
    let rod = system(&literal(4, |i, j| free_rod(4, i, j)), &first_unit_vector(4));
    for method in [
        "gmres",
        "gmres:restart=2",
        "gmres:precond=jacobi",
        "gmres:precond=ssor",
    ] {
        let outcome = solve(&rod, method);
        assert_eq!(outcome.status, Status::Singular, "{method}");
        assert_close(&[outcome.relative_residual], &[0.5], 1e-12);
        // The first column of the pseudo-inverse.
        assert_close(&outcome.x, &[0.875, 0.125, -0.375, -0.625], 1e-6);
    }
}

#[test]
fn gmres_keeps_x_moderate_when_the_null_vector_is_not_constant() {
    for n in [4, 11, 25] {
        // With D = diag(d), DAD has the null vector 1/d.
        let d = |i: usize| 1.0 + 0.3 * (i % 3) as f64;
        let matrix = literal(n, |i, j| d(i) * d(j) * free_rod(n, i, j));
        let least = 1.0 / (0..n).map(|i| d(i).powi(-2)).sum::<f64>().sqrt();
        for method in ["gmres", "gmres:precond=jacobi", "gmres:precond=ssor"] {
            let outcome = solve(&system(&matrix, &first_unit_vector(n)), method);
            assert!(!outcome.status.is_success());
            assert_close(&[outcome.relative_residual], &[least], 1e-6);
            assert!(
                outcome.x.iter().all(|x| x.abs() < 1e4),
                "{method}: {:?}",
                outcome.x
            );
        }
    }
}
