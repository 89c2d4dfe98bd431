//! Spectral radii, forecasts and conditioning on matrices that are reducible, scaled, non-normal or singular.

use std::f64::consts::PI;
use std::fmt::Write;

use serde_json::Value;

use crate::support::*;

/// Analyses the n×n matrix with these entries, with b = A·1.
fn analyse(n: usize, entry: impl Fn(usize, usize) -> f64, options: &[&str]) -> Value {
    let mut lines = String::new();
    for i in 0..n {
        for j in (0..n).filter(|&j| entry(i, j) != 0.0) {
            writeln!(lines, "{} {} {:e}", i + 1, j + 1, entry(i, j)).unwrap();
        }
    }
    let header = "%%MatrixMarket matrix coordinate real general";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.mtx");
    std::fs::write(
        &path,
        format!("{header}\n{n} {n} {}\n{lines}", lines.lines().count()),
    )
    .unwrap();
    json(&[&["analyze", path.to_str().unwrap()], options].concat())
}

fn tridiagonal(lower: f64, diagonal: f64, upper: f64) -> impl Fn(usize, usize) -> f64 {
    move |i, j| match j as isize - i as isize {
        -1 => lower,
        0 => diagonal,
        1 => upper,
        _ => 0.0,
    }
}

/// A factor between 10⁻⁴ and 10⁴.
fn wild_scale(index: usize) -> f64 {
    10f64.powf(8.0 * fastrand::Rng::with_seed(index as u64).f64() - 4.0)
}

fn radius(found: &Value, place: usize) -> f64 {
    found["forecasts"][place]["spectral_radius"]
        .as_f64()
        .unwrap()
}

#[track_caller]
fn assert_forecast_holds(forecast: &Value) {
    let [predicted, measured] = ["predicted_iterations", "measured_iterations"].map(|key| {
        forecast[key]
            .as_f64()
            .unwrap_or_else(|| panic!("{forecast}"))
    });
    assert!((0.5..=2.0).contains(&(predicted / measured)), "{forecast}");
}

#[test]
fn a_triangular_matrix_has_the_radius_of_its_diagonal() {
    let lower = |i: usize, j: usize| match i.checked_sub(j) {
        Some(0) => 3.0,
        Some(1) => -4.0,
        Some(2) => 1.0,
        _ => 0.0,
    };
    for n in [100, 601] {
        let shuffled = |i: usize, j: usize| lower(i * 7 % n, j * 7 % n);
        let options = ["-m", "sor:omega=1.25", "-m", "ssor:omega=1.25"];
        for found in [analyse(n, lower, &options), analyse(n, shuffled, &options)] {
            let radii = [0, 1, 2, 3].map(|place| radius(&found, place));
            assert_close(&radii, &[0.0, 0.0, 0.25, 0.0625], 1e-12);
            assert_eq!(found["forecasts"][0]["estimated"], false);
        }
    }
}

#[test]
fn a_chain_of_blocks_has_the_radius_of_one() {
    // Each block [2 −1; −1 2] has ρ = 1/2, and drives the next one hard.
    let entry = |i: usize, j: usize| match (i == j, i / 2 == j / 2, i == j + 2) {
        (true, ..) => 2.0,
        (_, true, _) => -1.0,
        (.., true) => -3.0,
        _ => 0.0,
    };
    for n in [200, 600] {
        let found = analyse(n, entry, &["--max-iter", "1"]);
        assert_close(&[radius(&found, 0), radius(&found, 1)], &[0.5, 0.25], 1e-9);
    }
}

#[test]
fn scaling_rows_or_columns_changes_no_radius() {
    // Upwind convection round a torus. Every row of J is positive and sums to 6/6.5, which is then ρ.
    for m in [12, 26] {
        let torus = |i: usize, j: usize| match ((j / m + m - i / m) % m, (j % m + m - i % m) % m) {
            (0, 0) => 6.5,
            (0, 1) | (1, 0) => -1.0,
            (0, step) | (step, 0) if step == m - 1 => -2.0,
            _ => 0.0,
        };
        let options = ["--max-iter", "1"];
        let plain = analyse(m * m, torus, &options);
        let by_rows = analyse(m * m, |i, j| torus(i, j) * wild_scale(i), &options);
        let by_columns = analyse(m * m, |i, j| torus(i, j) * wild_scale(j), &options);
        for found in [by_rows, by_columns] {
            let radii = [radius(&found, 0), radius(&found, 1)];
            assert_close(&radii, &[6.0 / 6.5, radius(&plain, 1)], 2e-3);
        }
    }
}

#[test]
fn a_nilpotent_iteration_matrix_has_radius_zero() {
    let found = json(&["analyze", "[1 2 -2; 1 1 1; 2 2 1]"]);
    assert_close(&[radius(&found, 0), radius(&found, 1)], &[0.0, 2.0], 1e-6);
}

#[test]
fn a_trial_corrects_the_forecast_far_from_normal() {
    let found = analyse(
        676,
        tridiagonal(-0.8, 2.0, -1.2),
        &["-m", "sor:omega=1.6666"],
    );
    let sor = &found["forecasts"][2];
    assert_forecast_holds(sor);
    assert_eq!(sor["caveat"], "far-from-normal");
}

#[test]
fn divergence_despite_a_small_radius_is_explained() {
    let found = analyse(400, tridiagonal(-2.3, 2.0, 0.3), &[]);
    assert_close(
        &[radius(&found, 0)],
        &[0.69f64.sqrt() * (PI / 401.0).cos()],
        1e-12,
    );
    let jacobi = &found["forecasts"][0];
    assert_eq!(jacobi["status"], "diverged");
    assert!(jacobi["predicted_iterations"].is_null());
    assert_mentions(
        &jacobi["note"].to_string(),
        &["far from normal", "grows first"],
    );
}

#[test]
fn convergence_despite_a_large_radius_is_explained() {
    // J has the eigenvalues −3/2, 3/4 and 3/4, and b has no part along the first one's (1, 1, 1).
    let system = "[4 3 3 1; 3 4 3 -1; 3 3 4 0]";
    let jacobi = &json(&["analyze", system])["forecasts"][0];
    assert_eq!(jacobi["status"], "converged");
    assert_eq!(jacobi["caveat"], "lacks-growing-mode");
    assert!(!run(&["analyze", system]).stdout.contains("diverges"));
}

#[test]
fn forecasts_hold_on_the_examples() {
    for name in [
        "poisson2d:m=15",
        "poisson3d:m=9",
        "convection:m=24,peclet=20",
        "plate",
        "rod",
    ] {
        for forecast in json(&["analyze", name])["forecasts"].as_array().unwrap() {
            assert_forecast_holds(forecast);
        }
    }
}

#[test]
fn jacobi_has_one_radius_in_the_table_and_in_the_findings() {
    // An irregular matrix that is too large for all its eigenvalues, and on which Jacobi diverges.
    let entry = |i: usize, j: usize| match (j + 600 - i) % 600 {
        0 => 1.0,
        1 | 7 | 598 => 1.0 + wild_scale(i + j).log10() / 5.0,
        _ => 0.0,
    };
    let found = analyse(600, entry, &[]);
    assert_mentions(
        &found["findings"].to_string(),
        &[&format!("ρ ≈ {:.3}", radius(&found, 0))],
    );
}

#[test]
fn singular_to_working_precision_is_not_called_exact() {
    let triangular = analyse(60, tridiagonal(0.0, 1.0, -2.0), &[]);
    let hilbert = ["hilbert:n=13", "hilbert:n=40"].map(|name| json(&["analyze", name]));
    for found in hilbert.iter().chain([&triangular]) {
        assert_eq!(found["verdict"], "singular to working precision");
        assert!(found["definiteness"].is_null());
        assert_mentions(&found["estimated"].to_string(), &["singular", "condition"]);
    }
    assert_eq!(json(&["analyze", "[1 2; 2 4]"])["verdict"], "singular");
}

#[test]
fn a_condition_number_near_the_limit_is_an_estimate() {
    let estimated = |name| json(&["analyze", name])["estimated"].to_string();
    assert!(estimated("hilbert:n=11").contains("condition"));
    assert!(!estimated("hilbert:n=6").contains("condition"));
}

#[test]
fn a_floating_structure_is_semidefinite() {
    // A chain of springs held nowhere, in units that keep the rows from summing to zero.
    for n in [30, 700] {
        let spring = |k: usize| {
            if k == 0 || k == n {
                0.0
            } else {
                1.0 + (k as f64).sin() / 3.0
            }
        };
        let unit = |i: usize| 1.0 + (i as f64).cos() / 2.0;
        let entry = |i: usize, j: usize| match i.abs_diff(j) {
            0 => (spring(i) + spring(i + 1)) * (unit(i) * unit(j)),
            1 => -spring(i.max(j)) * (unit(i) * unit(j)),
            _ => 0.0,
        };
        let found = analyse(n, entry, &["--max-iter", "1"]);
        assert_eq!(found["definiteness"], "semidefinite");
        assert_eq!(found["singular"], true);
    }
}
