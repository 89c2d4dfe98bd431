//! Ritz values of M⁻¹A, and the forecasts for CG and MINRES that go with them.

use std::f64::consts::PI;

use serde_json::Value;

use crate::support::{assert_close, assert_mentions, json, json_of, numbers, run};

fn forecast(system: &str, method: &str) -> Value {
    json(&["analyze", system, "-m", method])["forecasts"][2].take()
}

fn real_parts(forecast: &Value) -> Vec<f64> {
    let pairs = forecast["ritz_values"].as_array().unwrap();
    pairs.iter().map(|pair| numbers(pair)[0]).collect()
}

fn condition(forecast: &Value) -> f64 {
    forecast["condition_number"].as_f64().unwrap()
}

#[test]
fn the_ends_of_the_model_problem_are_found_in_the_units_of_each_operator() {
    let cos = (PI / 16.0).cos();
    for (method, centre) in [("cg", 4.0), ("cg:precond=jacobi", 1.0)] {
        let found = forecast("poisson2d:m=15", method);
        let values = real_parts(&found);
        let ends = [values[0], values[values.len() - 1]];
        assert_close(&ends, &[centre * (1.0 - cos), centre * (1.0 + cos)], 1e-4);
        assert_close(&[condition(&found)], &[(1.0 + cos) / (1.0 - cos)], 0.01);
        assert_eq!(found["estimated"], true);
    }
}

#[test]
fn an_exact_preconditioner_gathers_all_at_one_even_if_it_is_negative_definite() {
    // A tridiagonal matrix has no fill to drop.
    let found = forecast("rod:n=30", "cg:precond=ic0");
    assert_close(&real_parts(&found), &[1.0], 1e-10);
    assert_eq!(found["predicted_iterations"], 1);
}

#[test]
fn an_indefinite_matrix_keeps_its_gap_round_zero() {
    let h = 1.0 / 16.0;
    let along = |mode: usize| 2.0 - 2.0 * (mode as f64 * PI * h).cos();
    let moduli: Vec<f64> = (0..15 * 15)
        .map(|at| (along(at / 15 + 1) + along(at % 15 + 1) - (8.0 * h) * (8.0 * h)).abs())
        .collect();
    let kappa = moduli.iter().copied().fold(0.0, f64::max)
        / moduli.iter().copied().fold(f64::MAX, f64::min);
    let minres = forecast("helmholtz:m=15,k=8", "minres");
    assert_close(&[condition(&minres)], &[kappa], 0.01 * kappa);
    let cg = forecast("helmholtz:m=15,k=8", "cg");
    assert_eq!(cg["caveat"], "not-definite");
    assert!(cg["predicted_iterations"].is_null());
}

#[test]
fn gmres_gets_complex_values_and_no_count() {
    let found = forecast("[1 -2 1; 2 1 1]", "gmres");
    for pair in found["ritz_values"].as_array().unwrap() {
        let parts = numbers(pair);
        assert_close(&[parts[0], parts[1].abs()], &[1.0, 2.0], 1e-12);
    }
    assert!(found["predicted_iterations"].is_null() && found["condition_number"].is_null());
    assert_eq!(found["measured_iterations"], 2);
}

#[test]
fn a_run_that_stops_on_a_wrong_answer_is_not_predicted() {
    let found = forecast("penalty:m=7", "cg");
    assert_eq!(found["caveat"], "run-fails");
    assert!(found["predicted_iterations"].is_null());
}

#[test]
fn a_singular_matrix_gets_no_finite_condition_number() {
    let report = run(&["analyze", "neumann:m=9", "-m", "cg"]).stdout;
    assert_mentions(&report, &["κ>1e12", "λ ≈ 0, and "]);
}

#[test]
fn symmetric_systems_are_forecast_with_the_methods_that_suit_them() {
    for (system, suited) in [
        ("mesh:n=600", "cg:precond=amg"),
        ("elasticity:m=6", "cg:precond=aggregation"),
        ("stokes:m=10", "minres:precond=schur"),
        ("helmholtz:m=24", "minres"),
    ] {
        let found = json_of(&format!("analyze {system} --max-iter 2000"));
        let forecasts = found["forecasts"].as_array().unwrap();
        let forecast = forecasts.iter().find(|found| found["method"] == suited);
        let predicted = forecast.expect(system)["predicted_iterations"].as_f64();
        let taken = json(&["solve", system, "-m", suited])["runs"][0]["iterations"].as_f64();
        let ratio = predicted.expect(system) / taken.unwrap();
        assert!((0.5..=2.0).contains(&ratio), "{system}: {ratio}");
    }
}
