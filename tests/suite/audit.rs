//! A success is checked against the error, and `auto` gives a right x or says that it cannot.

use residuum::{Criterion, Outcome, Status, System};

use crate::support::*;

const STIFF_ENDS: &str = "[1e30 -1 0 0; -1 2 -1 0; 0 -1 2 -1; 0 0 -1 1e30]";

fn smooth(n: usize) -> Vec<f64> {
    (0..n)
        .map(|i| 2.0 + (3.0 * i as f64 / n as f64).sin())
        .collect()
}

/// ‖x − x*‖∞/‖x‖∞
fn error(outcome: &Outcome, exact: &[f64]) -> f64 {
    let largest = |values: &mut dyn Iterator<Item = f64>| values.map(f64::abs).fold(0.0, f64::max);
    largest(&mut outcome.x.iter().zip(exact).map(|(x, exact)| x - exact))
        / largest(&mut outcome.x.iter().copied())
}

#[test]
fn a_rule_met_by_huge_rows_alone_is_inaccurate_and_names_them() {
    let stiff = system(STIFF_ENDS, &[1e30, 0.0, 0.0, 4e30]);
    for method in ["cg", "gauss-seidel", "jacobi", "gmres"] {
        let outcome = solve(&stiff, method);
        assert_eq!(
            (outcome.status, outcome.iterations, outcome.suspect),
            (Status::Inaccurate, 1, false),
            "{method}"
        );
        assert_mentions(&outcome.message, &["rows 1 and 4"]);
        // The two free unknowns are a field of their own, whose largest entry is 3.
        let in_field = (outcome.x[1] - 2.0).abs().max((outcome.x[2] - 3.0).abs()) / 3.0;
        let ratio = outcome.error_estimate.unwrap() / in_field;
        assert!((ratio - 1.0).abs() < 1e-6, "{method}: {ratio}");
    }
    let scaled = rule(|rule| rule.criterion = Criterion::Scaled);
    for outcome in [
        solve(&stiff, "auto"),
        solve_until(&stiff, "gauss-seidel", scaled),
        solve_until(&stiff, "cg", scaled),
    ] {
        assert!(
            outcome.status.is_success() && !outcome.suspect,
            "{}",
            outcome.message
        );
        assert_close(&outcome.x, &[1.0, 2.0, 3.0, 4.0], 1e-6);
    }
}

#[test]
fn the_scaled_criterion_divides_each_row_by_its_largest_entry() {
    // From x = 0, one Jacobi step gives x = [1 2] and r = [−200 −1], so Sr = [−0.2 −0.25] and Sb = [1 2].
    let run = &json(&[
        "solve",
        "[1000 100; 1 4]",
        "--rhs",
        "[1000 8]",
        "-m",
        "jacobi",
        "--criterion",
        "scaled",
        "--max-iter",
        "1",
    ])["runs"][0];
    let expected = 0.2f64.hypot(0.25) / 5f64.sqrt();
    assert!((run["criterion_value"].as_f64().unwrap() - expected).abs() < 1e-15);
}

#[test]
fn auto_solves_penalty_rows_of_any_size_and_stiffness() {
    for (m, penalty) in [
        (12, 1e30),
        (190, 1e7),
        (190, 1e12),
        (190, 1e30),
        (190, 1e200),
    ] {
        let exact = smooth(m * m);
        let entries = diffusion(m, |_, _| 1.0, |i| if i % m == 0 { penalty } else { 0.0 });
        let outcome = solve(&with_solution(entries, &exact), "auto");
        assert!(
            outcome.status.is_success() && !outcome.suspect,
            "{m} {penalty}: {}",
            outcome.message
        );
        assert!(
            outcome.relative_residual <= 1e-8 && error(&outcome, &exact) < 2e-5,
            "{m} {penalty}"
        );
    }
}

#[test]
fn a_weakly_tied_region_is_suspect_with_or_without_factors() {
    for m in [30, 150] {
        let is_inside = |i: usize| [i % m, i / m].iter().all(|at| (m / 4..m / 2).contains(at));
        let conductance = |i: usize, j: usize| {
            if is_inside(i) == is_inside(j) {
                1.0
            } else {
                1e-10
            }
        };
        let exact: Vec<f64> = (0..m * m)
            .map(|i| if is_inside(i) { 5.0 } else { 1.0 })
            .collect();
        let island = with_solution(diffusion(m, conductance, |i| f64::from(i % m == 0)), &exact);
        let outcome = solve(&island, "cg");
        assert_eq!(
            (outcome.status, outcome.suspect),
            (Status::Inaccurate, true),
            "{m}"
        );
        let ratio = outcome.error_estimate.unwrap() / error(&outcome, &exact);
        assert!((0.2..2.0).contains(&ratio), "{m}: {ratio}");
        assert!(error(&solve(&island, "auto"), &exact) < 1e-3, "{m}");
    }
}

#[test]
fn a_right_answer_is_not_suspect_and_its_estimate_is_near_its_error() {
    for m in [20, 145] {
        let exact = smooth(m * m);
        let plate = with_solution(diffusion(m, |_, _| 1.0, |i| f64::from(i % m == 0)), &exact);
        for method in ["cg", "cg:precond=ic0", "amg", "bicgstab"] {
            let outcome = solve(&plate, method);
            assert_eq!(
                (outcome.status, outcome.suspect),
                (Status::Converged, false),
                "{m} {method}"
            );
            let ratio = outcome.error_estimate.unwrap() / error(&outcome, &exact);
            assert!((0.05..20.0).contains(&ratio), "{m} {method}: {ratio}");
        }
    }
}

#[test]
fn a_direct_answer_lost_to_rounding_is_suspect() {
    let lost = &json(&[
        "solve",
        "hilbert:n=11",
        "-m",
        "lu",
        "-m",
        "cg",
        "-m",
        "auto",
    ])["runs"];
    for run in lost.as_array().unwrap() {
        assert_eq!(run["suspect"], true, "{run}");
        assert_eq!(run["status"], "inaccurate", "{run}");
        assert_mentions(run["message"].as_str().unwrap(), &["ill-conditioned"]);
    }
    assert_eq!(run(&["solve", "hilbert:n=11"]).code, 1);
    assert_eq!(json(&["solve", "hilbert:n=6"])["runs"][0]["suspect"], false);
}

#[test]
fn pivot_growth_is_named_and_auto_gets_past_it() {
    for n in [60, 150] {
        let mut entries = Vec::new();
        for i in 0..n {
            entries.extend((0..i).map(|j| (i, j, -1.0)));
            entries.push((i, i, 1.0));
            entries.extend((i + 1 < n).then_some((i, n - 1, 1.0)));
        }
        let exact: Vec<f64> = (0..n).map(|i| (i as f64).cos()).collect();
        let wilkinson = with_solution(entries, &exact);
        let eliminated = solve(&wilkinson, "gauss");
        assert_eq!(eliminated.status, Status::Inaccurate);
        assert_mentions(&eliminated.message, &["pivot"]);
        let outcome = solve(&wilkinson, "auto");
        assert!(
            outcome.status.is_success() && error(&outcome, &exact) < 1e-5,
            "{n}: {}",
            outcome.message
        );
    }
}

#[test]
fn auto_says_how_far_b_is_from_consistent() {
    for m in [12, 190] {
        let n = m * m;
        // cos sums to zero over these points, and has a root mean square of 1/√2.
        let wave = |i: usize| (std::f64::consts::PI * ((i % m) as f64 + 0.5) / m as f64).cos();
        let b: Vec<f64> = (0..n).map(|i| wave(i) + 1e-6 / 2f64.sqrt()).collect();
        let leaky = System::from_entries(diffusion(m, |_, _| 1.0, |_| 0.0), b).unwrap();
        let eigenvalue = 2.0 - 2.0 * (std::f64::consts::PI / m as f64).cos();
        let exact: Vec<f64> = (0..n).map(|i| wave(i) / eigenvalue).collect();
        for (tolerance, status) in [(1e-5, Status::Converged), (1e-8, Status::Inaccurate)] {
            let outcome = solve_until(&leaky, "auto", rule(|rule| rule.tolerance = tolerance));
            assert_eq!(outcome.status, status, "{m}: {}", outcome.message);
            assert_mentions(&outcome.message, &["out of balance by 1e-6"]);
            assert!(error(&outcome, &exact) < 1e-4);
        }
    }
}

#[test]
fn a_front_that_moves_one_unknown_a_step_is_not_stagnation() {
    let n = 3000;
    let entries = (0..n)
        .map(|i| (i, i, 1.0))
        .chain((1..n).map(|i| (i, i - 1, -1.0)));
    let b = (0..n).map(|i| f64::from(i == 0)).collect();
    let outcome = solve(&System::from_entries(entries, b).unwrap(), "jacobi");
    assert_eq!(
        (outcome.status, outcome.iterations),
        (Status::Converged, 3000)
    );
}

#[test]
fn cg_that_is_on_its_way_is_not_written_off() {
    let outcome = solve_until(
        &System::load("poisson2d:m=200").unwrap(),
        "cg",
        rule(|rule| rule.max_iterations = 80),
    );
    assert_eq!(outcome.status, Status::MaxIterations);
    assert_mentions(&outcome.message, &["may yet converge"]);
}
