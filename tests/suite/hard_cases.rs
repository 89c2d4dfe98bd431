//! Inputs that have tripped other solvers, each run over the whole catalogue where it can be.

use residuum::{Criterion, Outcome, Solver, Status, Stopping, System};

use crate::scope::{Shape, run_every_method};
use crate::support::*;

const NEUMANN: &str = "[1 -1 0 0; -1 2 -1 0; 0 -1 2 -1; 0 0 -1 1]";

/// Runs every method on a symmetric tridiagonal system, and returns the outcomes of those that apply.
fn applicable(system: &System, stopping: Stopping) -> Vec<(String, Outcome)> {
    run_every_method(system, Shape::SYMMETRIC_TRIDIAGONAL, stopping)
}

#[test]
fn nothing_to_do() {
    let solved_already = system(T, &[2.0, 4.0, 10.0])
        .with_x0(vec![1.0, 2.0, 3.0])
        .unwrap();
    for criterion in [
        Criterion::Relative,
        Criterion::First,
        Criterion::PercentChange,
        Criterion::Diagonal,
    ] {
        for system in [&system(T, &[0.0; 3]), &solved_already] {
            for (method, outcome) in applicable(system, rule(|rule| rule.criterion = criterion)) {
                let status = if is_direct(&method) {
                    Status::Solved
                } else {
                    Status::Converged
                };
                assert_eq!(
                    (
                        outcome.status,
                        outcome.iterations,
                        outcome.relative_residual
                    ),
                    (status, 0, 0.0),
                    "{method}"
                );
            }
        }
    }
}

#[test]
fn scale_does_not_matter() {
    let plain = applicable(&system(T, &[2.0, 4.0, 10.0]), Stopping::default());
    let scales = [
        (1.0, 1e-20),
        (1.0, 1e-300),
        (1.0, 1e300),
        (1e-300, 1e-300),
        (1e300, 1e300),
        (1e150, 1e-150),
        (1e-17, 1e17),
    ];
    for (a, b) in scales {
        let matrix = format!(
            "[{0:e} {1:e} 0; {1:e} {0:e} {1:e}; 0 {1:e} {0:e}]",
            4.0 * a,
            -a
        );
        let system = system(&matrix, &[2.0 * b, 4.0 * b, 10.0 * b]);
        for (method, unscaled) in &plain {
            let outcome = solve(&system, method);
            assert!(
                outcome.status.is_success(),
                "{method} at {a:e}, {b:e}: {outcome:?}"
            );
            assert_eq!(
                outcome.iterations, unscaled.iterations,
                "{method} at {a:e}, {b:e}"
            );
            assert_close(
                &outcome.x.iter().map(|x| x / (b / a)).collect::<Vec<_>>(),
                &[1.0, 2.0, 3.0],
                1e-6,
            );
        }
    }
}

#[test]
fn a_solution_outside_the_range_of_f64_is_no_success() {
    for (matrix, b) in [("[1e-300]", 1e300), ("[1e300]", 1e-300)] {
        for (method, outcome) in applicable(&system(matrix, &[b]), Stopping::default()) {
            assert!(!outcome.status.is_success(), "{method} on {matrix}");
        }
    }
}

#[test]
fn a_tolerance_near_rounding_is_met_only_by_the_true_residual() {
    let system = System::load("poisson2d:m=12").unwrap();
    let shape = Shape {
        half_bandwidth: 12,
        symmetric: true,
        dimensions: 2,
    };
    for tolerance in [1e-14, 2e-15, 1e-17, 0.0] {
        let stopping = rule(|rule| rule.tolerance = tolerance);
        for (method, outcome) in run_every_method(&system, shape, stopping) {
            match outcome.status {
                Status::Converged => assert!(outcome.relative_residual <= tolerance, "{method}"),
                Status::Stagnated => {
                    assert!(outcome.relative_residual < 1e-12, "{method} gave up early")
                }
                status => assert_eq!(
                    status,
                    Status::Solved,
                    "{method} at {tolerance:e}: {}",
                    outcome.message
                ),
            }
        }
    }
}

#[test]
fn a_zero_divisor_is_a_breakdown_by_name() {
    let outcome = solve(&system("[3 0; 0 -3]", &[3.0, 3.0]), "cg");
    assert_eq!(
        (outcome.status, outcome.x),
        (Status::Breakdown, vec![0.0, 0.0])
    );
    assert_mentions(&outcome.message, &["pᵀAp"]);
}

#[test]
fn cg_runs_on_an_unsuitable_matrix_and_warns() {
    let outcome = solve(&System::load("[1 2; -2 1]").unwrap(), "cg");
    assert!(outcome.iterations > 0 && !outcome.status.is_success());
    assert_mentions(&outcome.warnings.concat(), &["not symmetric"]);
}

#[test]
fn a_negative_definite_system_is_solved_as_if_negated() {
    let expected: Vec<f64> = (1..=7).map(|i| f64::from(i) / 8.0).collect();
    for (method, outcome) in applicable(&System::load("rod").unwrap(), Stopping::default()) {
        assert!(
            outcome.status.is_success() && outcome.warnings.is_empty(),
            "{method}: {outcome:?}"
        );
        assert_close(&outcome.x, &expected, 1e-6);
    }
}

#[test]
fn singular_systems() {
    let consistent = system(NEUMANN, &[1.0, 0.0, 0.0, -1.0]);
    let outcome = solve(&consistent, "cg");
    assert_eq!((outcome.status, outcome.iterations), (Status::Converged, 2));
    for method in every_method()
        .iter()
        .filter(|method| is_direct(method) && *method != "auto")
    {
        assert_eq!(
            solve(&consistent, method).status,
            Status::Singular,
            "{method}"
        );
    }
    for (method, outcome) in
        applicable(&system(NEUMANN, &[1.0, 0.0, 0.0, 0.0]), Stopping::default())
    {
        assert!(!outcome.status.is_success(), "{method}");
    }
}

#[test]
fn singularity_is_judged_to_working_precision_and_after_scaling() {
    let pivoting = |method: &&String| {
        is_direct(method) && !["tdma", "cholesky", "ldl"].contains(&method.as_str())
    };
    for method in every_method().iter().filter(pivoting) {
        assert_eq!(
            solve(
                &System::load("[.1 .2 .3; .4 .5 .6; .7 .8 .9]").unwrap(),
                method
            )
            .status,
            Status::Singular,
            "{method}"
        );
        let outcome = solve(&system("[2e100 1e40; 1e-20 3e-80]", &[3e50, 4e-70]), method);
        assert_eq!(
            outcome.status,
            Status::Solved,
            "{method}: {}",
            outcome.message
        );
        assert_close(
            &[outcome.x[0] * 1e50, outcome.x[1] / 1e10],
            &[1.0, 1.0],
            1e-12,
        );
    }
}

#[test]
fn a_zero_pivot_is_the_methods_fault() {
    let system = system("[1 1 0; 1 1 1; 0 1 1]", &[3.0, 6.0, 5.0]);
    let outcome = solve(&system, "tdma");
    assert_eq!(outcome.status, Status::Breakdown);
    assert_mentions(&outcome.message, &["row 2", "band-lu"]);
    assert_eq!(solve(&system, "gauss:pivot=none").status, Status::Breakdown);
    assert_eq!(solve(&system, "pdma").status, Status::Breakdown);
    for method in [
        "band-lu",
        "band-lu:reorder=rcm",
        "gauss",
        "gauss-jordan",
        "lu",
        "auto",
    ] {
        assert_close(&solve(&system, method).x, &[1.0, 2.0, 3.0], 1e-14);
    }
}

#[test]
fn each_pivot_rule_mends_more() {
    let statuses = |system: &System| {
        ["none", "partial", "scaled"]
            .map(|rule| solve(system, &format!("gauss:pivot={rule}")).status)
    };
    assert_eq!(
        statuses(&System::load("tiny-pivot").unwrap()),
        [Status::Inaccurate, Status::Solved, Status::Solved]
    );
    let badly_scaled = system("[2 2e20; 1 1]", &[2e20, 2.0]);
    assert_eq!(
        statuses(&badly_scaled),
        [Status::Inaccurate, Status::Inaccurate, Status::Solved]
    );
}

#[test]
fn the_smallest_sizes() {
    for (system, expected) in [
        (system("[5]", &[10.0]), &[2.0][..]),
        (system("[4 1; 1 3]", &[6.0, 7.0]), &[1.0, 2.0]),
    ] {
        for (method, outcome) in applicable(&system, Stopping::default()) {
            assert!(outcome.status.is_success(), "{method}: {outcome:?}");
            assert_close(&outcome.x, expected, 1e-7);
        }
    }
    assert!(
        every_method()
            .iter()
            .all(|method| !solve(&system("[0]", &[1.0]), method).status.is_success())
    );
}

#[test]
fn sor_relaxes_inside_the_sweep() {
    let mut solver = Solver::new(
        &system(T, &[2.0, 4.0, 10.0]),
        "sor:omega=1.5",
        Stopping::default(),
    )
    .unwrap();
    solver.step();
    assert_eq!(solver.x(), [0.75, 1.78125, 4.41796875]);
}

#[test]
fn jacobi_fails_where_gauss_seidel_works() {
    let name = "[4 3 3 10; 3 4 3 10; 3 3 4 10]";
    let system = System::load(name).unwrap();
    assert_eq!(solve(&system, "jacobi").status, Status::Diverged);
    let gauss_seidel = solve(&system, "gauss-seidel");
    assert_eq!(gauss_seidel.status, Status::Converged);
    assert_eq!(
        gauss_seidel.iterations,
        reference_count(name, "gauss-seidel")
    );
    // Young's formula says nothing here, and an ω found by trial is never worse than 1.
    let sor = solve(&system, "sor");
    assert_eq!(sor.status, Status::Converged);
    assert!(sor.iterations <= gauss_seidel.iterations);
}

#[test]
fn a_zero_diagonal_names_the_swap_that_mends_it() {
    let outcome = solve(&system("[0 2; 3 1]", &[4.0, 5.0]), "gauss-seidel");
    assert_eq!(outcome.status, Status::NotApplicable);
    assert_mentions(&outcome.message, &["row 1", "Swap rows 1 and 2"]);
}

#[test]
fn a_passing_spike_or_plateau_is_no_failure() {
    // Jacobi's iteration matrix is nilpotent here: the residual grows to 2⁴⁴, or stays at 1, and then vanishes.
    for (n, coupling) in [(45, -2.0), (300, -1.0)] {
        let entries = (0..n)
            .map(|i| (i, i, 1.0))
            .chain((1..n).map(|i| (i, i - 1, coupling)));
        let outcome = solve(
            &System::from_entries(entries, (0..n).map(|i| f64::from(i == 0)).collect()).unwrap(),
            "jacobi",
        );
        assert_eq!(
            (outcome.status, outcome.iterations),
            (Status::Converged, n as u64),
            "{}",
            outcome.message
        );
    }
}

#[test]
fn slow_steady_progress_is_not_stagnation() {
    let outcome = solve_until(
        &System::load("sensitive").unwrap(),
        "jacobi:omega=1e-6",
        rule(|rule| rule.max_iterations = 5000),
    );
    assert_eq!(
        (outcome.status, outcome.iterations),
        (Status::MaxIterations, 5000)
    );
    assert_eq!(
        solve(&System::load("singular").unwrap(), "gauss-seidel").status,
        Status::Stagnated
    );
}

#[test]
fn entries_at_both_ends_of_the_range_survive() {
    for method in [
        "lu",
        "gauss",
        "tdma",
        "jacobi",
        "gauss-seidel",
        "cg:precond=jacobi",
    ] {
        let outcome = solve(&system("[1e-200 0; 0 1e200]", &[2e-200, 3e200]), method);
        assert!(outcome.status.is_success(), "{method}: {}", outcome.message);
        assert_close(&outcome.x, &[2.0, 3.0], 1e-14);
    }
}

#[test]
fn a_residual_that_is_only_rounding_is_no_success() {
    // There is no solution, but at this x0 the difference between the two equations is lost in rounding.
    let start = system("[1 1; 1 1]", &[1.0, 2.0])
        .with_x0(vec![1e20, -1e20])
        .unwrap();
    let stopping = rule(|rule| rule.criterion = Criterion::RelativeChange);
    let outcome = solve_until(&start, "jacobi", stopping);
    assert_eq!(outcome.status, Status::Stagnated, "{outcome:?}");
}
