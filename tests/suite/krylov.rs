//! The Krylov methods and their preconditioners. `reference.rs` compares their iterates with SciPy's.

use nalgebra::DVector;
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

/// The iterates in the reference file must differ, or matching them would not tell one preconditioner from another.
#[test]
fn the_reference_iterates_tell_the_preconditioners_apart() {
    let table = REFERENCE["second_iterates"]["variable:m=3"]
        .as_object()
        .unwrap();
    for method in ["steepest-descent", "cg", "bicg", "bicgstab", "gmres"] {
        let mut iterates: Vec<Vec<f64>> = Vec::new();
        // On a symmetric matrix, ic0 and ilu0 are the same preconditioner.
        for precond in [
            "none",
            "jacobi",
            "ssor",
            "ssor,omega=1.4",
            "ilu0",
            "ilut,drop=0.02",
        ] {
            let x = numbers(&table[&format!("{method}:precond={precond}")]);
            for other in &iterates {
                assert!(
                    relative_distance(&x, other) > 1e-7,
                    "{method} with {precond}"
                );
            }
            iterates.push(x);
        }
    }
}

#[test]
fn a_multilevel_preconditioner_is_one_cycle_of_its_own_kind() {
    let system = System::load("variable:m=20").unwrap();
    let mut directions = Vec::new();
    for kind in ["multigrid", "amg"] {
        // From zero, one cycle gives z = M⁻¹b, and the first iterate of each of these methods is a multiple of z.
        let z = DVector::from(iterate(&system, &format!("{kind}:pre=1,post=1"), 1)).normalize();
        for method in ["steepest-descent", "cg", "bicg", "gmres"] {
            let x = DVector::from(iterate(&system, &format!("{method}:precond={kind}"), 1));
            assert!((x.normalize() - &z).norm() < 1e-12, "{method} with {kind}");
        }
        directions.push(z);
    }
    assert!((&directions[0] - &directions[1]).norm() > 1e-4);
}

/// BiCG searches the same space as GMRES, and keeps pace with it only if its shadow uses M⁻ᵀ.
#[test]
fn bicg_transposes_its_preconditioner() {
    let system = System::load("convection:m=12,peclet=10,scheme=upwind").unwrap();
    for precond in ["ssor", "ilu0", "multigrid", "amg"] {
        let bicg = solve(&system, &format!("bicg:precond={precond}"));
        let gmres = solve(&system, &format!("gmres:precond={precond}"));
        assert_eq!(bicg.status, Status::Converged, "{precond}");
        assert!(
            bicg.iterations <= gmres.iterations + 3,
            "{precond}: {}",
            bicg.iterations
        );
    }
}

#[test]
fn strong_preconditioners_speed_every_method_up() {
    let nonsymmetric = ["bicg", "bicgstab", "gmres"];
    let all = ["steepest-descent", "cg", "bicg", "bicgstab", "gmres"];
    for (name, methods) in [
        ("variable:m=20", &all[..]),
        ("convection:m=24,peclet=10,scheme=upwind", &nonsymmetric),
    ] {
        let system = System::load(name).unwrap();
        for method in methods {
            let plain = solve(&system, method).iterations;
            for (precond, most) in [
                ("ssor", plain * 3 / 5),
                ("ilu0", plain * 3 / 5),
                ("ilut", 16),
                ("multigrid", 16),
                ("amg", 16),
            ] {
                let outcome = solve(&system, &format!("{method}:precond={precond}"));
                let case = format!("{method} with {precond} on {name}: {}", outcome.iterations);
                assert_eq!(outcome.status, Status::Converged, "{case}");
                assert!(outcome.iterations <= most, "{case}");
            }
        }
    }
}

#[test]
fn incomplete_cholesky_refuses_a_nonsymmetric_matrix() {
    let outcome = solve(&System::load("convection").unwrap(), "gmres:precond=ic0");
    assert_eq!(outcome.status, Status::NotApplicable);
    assert_mentions(&outcome.message, &["symmetric", "ilu0"]);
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

#[test]
fn a_shift_carries_incomplete_cholesky_past_a_bad_pivot() {
    // With d on the diagonal of Kershaw's matrix, the last pivot is d − 4/d − 4/(d − 4/(d − 4/d)). It is negative at
    // d = 3·1.128 and positive at d = 3·1.256.
    let kershaw = "[3 -2 0 2; -2 3 -2 0; 0 -2 3 -2; 2 0 -2 3]";
    let negated = "[-3 2 0 -2; 2 -3 2 0; 0 2 -3 2; -2 0 2 -3]";
    for (matrix, sign) in [(kershaw, 1.0), (negated, -1.0)] {
        let b = [7.0, -2.0, -3.0, 8.0].map(|b| sign * b);
        let outcome = solve(&system(matrix, &b), "cg:precond=ic0,shift=auto");
        assert_close(&outcome.x, &[1.0, 2.0, 3.0, 4.0], 1e-7);
        assert_mentions(&outcome.message, &["A + 0.256·diag(A)"]);
    }
}

#[test]
fn no_shift_is_made_where_none_is_needed() {
    let system = System::load("variable:m=12").unwrap();
    let plain = solve(&system, "cg:precond=ic0");
    let allowed = solve(&system, "cg:precond=ic0,shift=auto");
    assert_eq!((plain.x, plain.message), (allowed.x, allowed.message));
}
