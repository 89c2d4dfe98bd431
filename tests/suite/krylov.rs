//! The Krylov methods and their preconditioners.

use residuum::{Solver, Status, Stopping, System};

use crate::support::*;

#[test]
fn an_exact_early_finish() {
    for (matrix, method) in [
        ("[3 0 0; 0 3 0; 0 0 7]", "gmres"),
        ("[5 0 0; 0 5 0; 0 0 5]", "bicgstab"),
    ] {
        let outcome = solve(&system(matrix, &[6.0, 0.0, 0.0]), method);
        assert_eq!(
            (outcome.status, outcome.iterations),
            (Status::Converged, 1),
            "{method}"
        );
    }
}

#[test]
fn the_limit_holds_inside_a_restart() {
    let shift = system(
        "[0 0 0 1; 1 0 0 0; 0 1 0 0; 0 0 1 0]",
        &[1.0, 0.0, 0.0, 0.0],
    );
    let outcome = solve_until(
        &shift,
        "gmres:restart=2",
        rule(|rule| rule.max_iterations = 3),
    );
    assert_eq!(
        (
            outcome.status,
            outcome.iterations,
            outcome.relative_residual
        ),
        (Status::MaxIterations, 3, 1.0)
    );
    assert_eq!(solve(&shift, "gmres:restart=2").status, Status::Stagnated);
    assert_eq!(solve(&shift, "gmres").iterations, 4);
}

#[test]
fn a_true_breakdown_leaves_x_finite() {
    for method in ["bicgstab", "bicg", "cg", "steepest-descent"] {
        let outcome = solve(&system("[0 2; -2 0]", &[2.0, -4.0]), method);
        assert_eq!(
            (outcome.status, outcome.x),
            (Status::Breakdown, vec![0.0; 2]),
            "{method}"
        );
        assert_mentions(&outcome.message, &["ᵀAp is zero"]);
    }
}

#[test]
fn gmres_shows_its_x_inside_a_cycle() {
    // One step minimises ‖b − αAb‖, and Ab = [4 4 36].
    let mut solver =
        Solver::new(&system(T, &[2.0, 4.0, 10.0]), "gmres", Stopping::default()).unwrap();
    solver.step();
    assert_close(
        &solver.x(),
        &[2.0, 4.0, 10.0].map(|b| b * 384.0 / 1328.0),
        1e-14,
    );
    assert_close(&solver.finish().x, &[1.0, 2.0, 3.0], 1e-12);
}

#[test]
fn every_preconditioner_speeds_every_method_up() {
    let cases = [
        (
            "variable:m=20",
            &["steepest-descent", "cg", "bicg", "bicgstab", "gmres"][..],
        ),
        (
            "convection:m=24,peclet=10,scheme=upwind",
            &["bicg", "bicgstab", "gmres"],
        ),
    ];
    for (name, methods) in cases {
        let system = System::load(name).unwrap();
        for method in methods {
            let plain = solve(&system, method).iterations;
            for precond in ["jacobi", "ssor", "ic0", "ilu0", "ilut", "multigrid", "amg"] {
                let outcome = solve(&system, &format!("{method}:precond={precond}"));
                let (status, most) = match precond {
                    "ic0" if name.starts_with("convection") => (Status::NotApplicable, 0),
                    "jacobi" => (Status::Converged, plain + 5),
                    "ilut" | "multigrid" | "amg" => (Status::Converged, 16),
                    _ => (Status::Converged, plain * 3 / 5),
                };
                assert!(
                    outcome.status == status && outcome.iterations <= most,
                    "{method}+{precond} on {name}: {}",
                    outcome.iterations
                );
            }
        }
    }
}

#[test]
fn a_failed_preconditioner_is_blamed_with_its_row() {
    // Kershaw's matrix is positive definite, yet its fourth incomplete pivot is −5.
    let kershaw = "[3 -2 0 2; -2 3 -2 0; 0 -2 3 -2; 2 0 -2 3]";
    let cases = [
        (kershaw, "ic0", "row 4"),
        ("[1 1 0; 1 1 1; 0 1 1]", "ilu0", "row 2"),
        ("[1 2; 2 0]", "jacobi", "row 2"),
    ];
    for (matrix, precond, row) in cases {
        let outcome = solve(
            &System::load(matrix).unwrap(),
            &format!("gmres:precond={precond}"),
        );
        assert_eq!(outcome.status, Status::Breakdown);
        assert_mentions(
            &outcome.message,
            &[&format!("{precond} preconditioner"), row],
        );
    }
}
