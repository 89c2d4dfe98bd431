//! `auto`, and the direct methods that it leans on.

use residuum::{Status, System};

use crate::support::*;

#[test]
fn auto_says_what_it_chose_and_why() {
    let cases = [
        ("heat-rod", "tdma"),
        ("poisson2d:m=31", "cholesky"),
        ("convection", "lu"),
        ("poisson3d:m=30", "cg:precond=multigrid"),
        ("mesh:n=9000", "cholesky"),
        ("stokes:m=60", "ldl"),
        ("neumann", "cholesky"),
        // Flow along the numbering makes A nearly triangular, and so ILU nearly exact.
        (
            "convection:m=200,peclet=50000,scheme=upwind",
            "bicgstab:precond=ilu0",
        ),
    ];
    for (name, chosen) in cases {
        let run = &json(&["solve", name])["runs"][0];
        assert_eq!(
            (&run["method"], &run["chosen"]),
            (&"auto".into(), &chosen.into()),
            "{name}"
        );
        assert_mentions(run["message"].as_str().unwrap(), &[chosen, "because"]);
        assert!(run["relative_residual"].as_f64().unwrap() <= 1e-8, "{name}");
    }
}

#[test]
fn auto_falls_back() {
    let outcome = solve(&System::load("helmholtz:m=21").unwrap(), "auto");
    assert_eq!(outcome.status, Status::Solved);
    assert_mentions(&outcome.message, &["Chose ldl", "cholesky ended as"]);
}

#[test]
fn a_large_singular_matrix_is_never_solved() {
    let system = System::load("neumann:m=45").unwrap();
    for method in ["lu", "cholesky", "band-lu", "band-lu:reorder=rcm", "gauss"] {
        assert_eq!(solve(&system, method).status, Status::Singular, "{method}");
    }
    assert_eq!(
        solve(&system.with_rhs(vec![1.0; 45 * 45]).unwrap(), "auto").status,
        Status::Singular
    );
}

#[test]
fn a_new_b_reuses_the_factors() {
    for method in ["lu", "cholesky", "band-lu"] {
        let system = System::load("rod:n=40").unwrap();
        assert!(!solve(&system, method).message.contains("reused"));
        let again = solve(
            &system
                .with_rhs((0..40).map(|i| -f64::from(i == 0 || i == 39)).collect())
                .unwrap(),
            method,
        );
        assert_mentions(&again.message, &["reused"]);
        assert_close(&again.x, &[1.0; 40], 1e-12);
    }
}

#[test]
fn factor_sizes_and_operation_counts_follow_the_textbook() {
    let cost = |name, method| {
        let run = &json(&["solve", name, "-m", method])["runs"][0];
        ["factor_entries", "operations"].map(|key| run[key].as_f64().unwrap())
    };
    // (4n³ + 9n² − 7n)/6 and n³ + n² − n at n = 4; 8n − 7 at n = 7.
    assert_eq!(cost("wilson", "gauss"), [16.0, 62.0]);
    assert_eq!(cost("wilson", "doolittle"), [16.0, 62.0]);
    assert_eq!(cost("wilson", "crout"), [16.0, 62.0]);
    assert_eq!(cost("wilson", "lu"), [16.0, 62.0]);
    assert_eq!(cost("wilson", "gauss-jordan"), [16.0, 76.0]);
    assert_eq!(cost("rod", "tdma"), [19.0, 49.0]);
    assert_eq!(cost("rod:n=100", "cholesky")[0], 199.0);
    assert_eq!(cost("beam:n=100", "pdma")[0], 494.0);
    assert!(cost("hilbert:n=7", "cramer")[1] > 40320.0);
    assert!(5.0 * cost("mesh", "band-lu:reorder=rcm")[0] < cost("mesh", "band-lu")[0]);
}

#[test]
fn a_job_too_large_is_refused_naming_a_method_that_fits() {
    let system = System::load("poisson3d:m=70").unwrap();
    for (method, instead) in [
        ("gauss", "auto"),
        ("gauss-jordan", "auto"),
        ("doolittle", "auto"),
        ("crout", "auto"),
        ("cramer", "auto"),
        ("band-lu", "auto"),
        ("gmres:restart=1e9", "bicgstab"),
    ] {
        let outcome = solve(&system, method);
        assert_eq!(outcome.status, Status::NotApplicable, "{method}");
        assert_mentions(&outcome.message, &[instead]);
    }
    assert_eq!(solve(&system, "auto").status, Status::Converged);
    let larger = solve(&System::load("poisson3d:m=130").unwrap(), "lu");
    assert_eq!(larger.status, Status::NotApplicable);
    assert_mentions(&larger.message, &["operations", "auto"]);
}
