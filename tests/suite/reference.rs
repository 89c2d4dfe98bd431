//! Values from textbooks, closed forms, NumPy and SciPy.

use residuum::{Criterion, Norm, Solver, Status, Stopping, System};

use crate::support::*;

fn finite_volume_rule() -> Stopping {
    rule(|rule| {
        rule.criterion = Criterion::Diagonal;
        rule.norm = Norm::One;
        rule.tolerance = 1e-12;
    })
}

#[test]
fn gauss_seidel_on_the_heated_rod() {
    for n in [10, 20, 21, 50, 100] {
        let name = format!("heat-rod:n={n}");
        let system = System::load(&name).unwrap();
        let mut solver = Solver::new(&system, "gauss-seidel", finite_volume_rule()).unwrap();
        while solver.step() {}
        assert_eq!(solver.status(), Some(Status::Converged), "{name}");
        assert_eq!(
            solver.iterations(),
            reference_count(&name, "gauss-seidel"),
            "{name}"
        );
        if n == 21 {
            assert_close(&[solver.criterion_value()], &[9.776e-13], 1e-16);
        }
    }
}

#[test]
fn the_omega_table_of_the_heated_rod() {
    let sweep = json_of(
        "sweep heat-rod --criterion diagonal --norm 1 --tol 1e-12 --from 1.1 --to 2 --points 10",
    );
    let points = &sweep["points"];
    for at in 0..9 {
        let omega = (11 + at) as f64 / 10.0;
        let expected = reference_count("heat-rod:n=21", &format!("sor:omega={omega}"));
        assert_eq!(points[at]["omega"], omega);
        assert_eq!(points[at]["status"], "converged");
        assert_eq!(points[at]["iterations"], expected);
    }
    assert_eq!(points[9]["status"], "max-iterations");
    assert_eq!(sweep["best"]["omega"], 1.7);
    let rho = 16000.0 / 16005.0 * (std::f64::consts::PI / 20.0).cos();
    let young = 2.0 / (1.0 + (1.0 - rho * rho).sqrt());
    assert_close(&[sweep["theory"].as_f64().unwrap()], &[young], 1e-10);
}

#[test]
fn the_heated_rod_follows_its_exact_profile() {
    let x = solve(&System::load("heat-rod").unwrap(), "tdma").x;
    assert_close(&[x[10]], &[302.0817455], 1e-7);
    let profile = |at: f64| {
        50.0 + (250.0 * ((1.0 - at) / 2.0).sinh() + 270.0 * (at / 2.0).sinh()) / 0.5f64.sinh()
    };
    let deviation: f64 = x
        .iter()
        .enumerate()
        .map(|(i, value)| (value - profile(i as f64 / 20.0)).abs())
        .sum();
    assert_close(&[deviation / 21.0], &[2.5508e-4], 1e-8);
}

#[test]
fn counts_on_the_model_problem() {
    let system = System::load("poisson2d:m=31").unwrap();
    for (method, expected) in REFERENCE["counts"]["poisson2d:m=31"].as_object().unwrap() {
        let expected = expected.as_u64().unwrap();
        // The order of the sums moves the count of a Krylov method, and of these first two the most.
        let slack = match method.split(':').next().unwrap() {
            "steepest-descent" => expected / 10,
            "bicgstab" => 4,
            "cg" | "bicg" | "gmres" => 1,
            _ => 0,
        };
        let outcome = solve(&system, method);
        assert_eq!(outcome.status, Status::Converged, "{method}");
        assert!(
            outcome.iterations.abs_diff(expected) <= slack,
            "{method} took {}",
            outcome.iterations
        );
        assert!(outcome.relative_residual <= 1e-8, "{method}");
    }
}

/// Convergence alone would not show a parameter that is ignored, or one preconditioner standing in for another.
#[test]
fn second_iterates_are_those_of_numpy_and_scipy() {
    let mut differing = Vec::new();
    for (name, table) in REFERENCE["second_iterates"].as_object().unwrap() {
        let system = System::load(name).unwrap();
        for (method, expected) in table.as_object().unwrap() {
            // The file holds the first entries of x, to twelve digits.
            let expected = numbers(expected);
            let x = iterate(&system, method, 2);
            let agrees = relative_distance(&x[..expected.len()], &expected) < 1e-10;
            if !agrees {
                differing.push(format!("{method} on {name}"));
            }
        }
    }
    assert!(differing.is_empty(), "{differing:#?}");
}

#[test]
fn gauss_seidel_iterates_on_two_lines() {
    let cases = [
        (
            "gs-converges",
            [[0.2, 1.2], [0.68, 1.68], [0.872, 1.872]],
            Status::Converged,
        ),
        (
            "gs-diverges",
            [[-1.0, -3.0], [-4.0, -10.5], [-11.5, -29.25]],
            Status::Diverged,
        ),
    ];
    for (name, iterates, status) in cases {
        let mut solver = Solver::new(
            &System::load(name).unwrap(),
            "gauss-seidel",
            Stopping::default(),
        )
        .unwrap();
        for expected in iterates {
            assert!(solver.step());
            assert_close(&solver.x(), &expected, 1e-14);
        }
        assert_eq!(solver.finish().status, status);
    }
}

#[test]
fn small_examples_have_their_textbook_solutions() {
    let cases: [(&str, &[f64]); 8] = [
        ("elimination", &[1.0, 2.0, 3.0]),
        ("near-parallel", &[4.0, 3.0]),
        ("near-parallel:a21=1.08", &[5.0, 2.5]),
        ("sensitive", &[0.5, -0.5]),
        ("sensitive:beta=0.001", &[5.5005, 4.4995]),
        ("wilson", &[1.0; 4]),
        ("rod:n=3", &[0.25, 0.5, 0.75]),
        ("plate:nx=1,ny=1,top=8,bottom=4,left=2,right=2", &[4.0]),
    ];
    for (name, expected) in cases {
        assert_close(
            &solve(&System::load(name).unwrap(), "gauss").x,
            expected,
            1e-10,
        );
    }
}

#[test]
fn every_example_agrees_with_the_solution_it_claims_to_know() {
    for example in CATALOGUE["examples"].as_array().unwrap() {
        let name = example["name"].as_str().unwrap();
        let run = &json(&["solve", name])["runs"][0];
        if name == "singular" {
            assert_eq!(run["status"], "singular");
            continue;
        }
        assert!(
            run["relative_residual"].as_f64().unwrap() <= 1e-8,
            "{name}: {run}"
        );
        let must_know = [
            "elimination",
            "gs-converges",
            "wilson",
            "hilbert",
            "rod",
            "heat-rod",
            "beam",
        ];
        match run["error"].as_f64() {
            Some(error) => assert!(error < 1e-5, "{name}: {run}"),
            None => assert!(!must_know.contains(&name), "{name} has lost its solution"),
        }
    }
}

#[test]
fn automatic_omega_is_youngs_on_poisson_grids() {
    for (name, m) in [
        ("poisson1d:n=50", 50.0),
        ("poisson2d:m=31", 31.0),
        ("poisson3d:m=9", 9.0),
    ] {
        let omega = json(&["solve", name, "-m", "sor"])["runs"][0]["relaxation"]
            .as_f64()
            .unwrap();
        assert_close(
            &[omega],
            &[2.0 / (1.0 + (std::f64::consts::PI / (m + 1.0)).sin())],
            1e-10,
        );
    }
    // Too large for dense eigenvalues and without a constant stencil, so this one is a Lanczos estimate.
    let omega =
        json(&["solve", "heat-rod:n=801", "-m", "sor", "--max-iter", "1"])["runs"][0]["relaxation"]
            .clone();
    let rho = (std::f64::consts::PI / 800.0).cos() / (1.0 + 1.0 / 8.0 / 640_000.0);
    assert_close(
        &[omega.as_f64().unwrap()],
        &[2.0 / (1.0 + (1.0 - rho * rho).sqrt())],
        1e-4,
    );
}
