//! Remedies that change the unknowns give x back as the user knows it.

use std::fmt::Write;

use residuum::{Solver, Stopping, System};

use crate::support::*;

/// Its solution is [1 2 3].
const SMALL: &str = "[4 0 1 7; 0 400 1 803; 1 1 4 15]";
const SIDE: usize = 31;

/// Runs `method` after `equilibrate` on the five-point Laplacian with entry (i, j) times `factor(i, j)`.
fn equilibrated(method: &str, factor: impl Fn(usize, usize) -> f64) -> serde_json::Value {
    let n = SIDE * SIDE;
    let mut entries = String::new();
    for i in 0..n {
        for j in 0..n {
            let value = match (i / SIDE).abs_diff(j / SIDE) + (i % SIDE).abs_diff(j % SIDE) {
                0 => 4.0,
                1 => -1.0,
                _ => continue,
            };
            writeln!(entries, "{} {} {:e}", i + 1, j + 1, value * factor(i, j)).unwrap();
        }
    }
    let header = "%%MatrixMarket matrix coordinate real general";
    let file = format!("{header}\n{n} {n} {}\n{entries}", entries.lines().count());
    let args = [
        "solve",
        "-",
        "--remedy",
        "equilibrate",
        "-m",
        method,
        "--json",
    ];
    let ran = run_with_input(&args, file.as_bytes());
    assert_eq!(ran.code, 0, "{}", ran.stdout);
    serde_json::from_str::<serde_json::Value>(&ran.stdout).unwrap()["runs"][0].clone()
}

#[test]
fn any_chain_of_remedies_gives_x_and_takes_x0_in_the_users_terms() {
    let remedies = ["reorder", "equilibrate", "scale-rows", "swap-rows"];
    for first in remedies {
        for second in remedies {
            let chain = ["solve", SMALL, "--remedy", first, "--remedy", second];
            let solved = json(&[&chain[..], &["-m", "lu"]].concat());
            assert_close(&numbers(&solved["runs"][0]["x"]), &[1.0, 2.0, 3.0], 1e-12);
            let started = json(&[&chain[..], &["-m", "gmres", "--x0", "[1 2 3]"]].concat());
            assert_eq!(started["runs"][0]["iterations"], 0, "{first}, {second}");
        }
    }
}

#[test]
fn equilibrate_undoes_the_scaling_of_diffusion() {
    let mut random = fastrand::Rng::with_seed(11);
    let d: Vec<f64> = (0..SIDE * SIDE).map(|_| 0.5 + 1.5 * random.f64()).collect();
    let factors: [&dyn Fn(usize, usize) -> f64; 3] =
        [&|i, _| d[i], &|_, j| d[j], &|i, j| d[i] * d[j]];
    for factor in factors {
        let cycles = equilibrated("multigrid", factor);
        assert!(cycles["iterations"].as_u64().unwrap() <= 8, "{cycles}");
        assert!(equilibrated("cg", factor)["error"].as_f64().unwrap() < 1e-5);
    }
}

#[test]
fn equilibrate_does_not_make_convection_symmetric_at_the_cost_of_x() {
    let upwind = |i: usize, j: usize| {
        if j < i {
            1.8
        } else if j > i {
            0.2
        } else {
            1.0
        }
    };
    let error = equilibrated("gmres:precond=ilu0", upwind)["error"].as_f64();
    assert!(error.unwrap() < 1e-6);
}

#[test]
fn hidden_renumbering_leaves_the_iterates_of_ilut_alone() {
    // A grid turns the renumbering off.
    let mesh = System::load("mesh:n=200000").unwrap();
    let on_grid = mesh.clone().with_grid([200_000, 1, 1]).unwrap();
    let [free, fixed] = [mesh, on_grid].map(|system| {
        let mut solver = Solver::new(&system, "cg:precond=ilut", Stopping::default()).unwrap();
        assert!(solver.step() && solver.step());
        solver.criterion_value()
    });
    assert!((free / fixed - 1.0).abs() < 1e-9, "{free} and {fixed}");
}
