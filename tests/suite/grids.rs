//! Line, block and multilevel methods on grids of every shape.

use residuum::{Status, System};

use crate::support::*;

#[track_caller]
fn assert_within(name: &str, system: &System, method: &str, most: u64) {
    let outcome = solve(system, method);
    let (status, iterations) = (outcome.status, outcome.iterations);
    assert!(
        status == Status::Converged && iterations <= most,
        "{method} on {name}: {status} after {iterations}"
    );
}

#[test]
fn multigrid_counts_do_not_grow_with_the_grid() {
    for name in [63, 200, 511, 1000].map(|m| format!("poisson2d:m={m}")) {
        let system = System::load(&name).unwrap();
        assert_within(&name, &system, "multigrid", 12);
        assert_within(&name, &system, "cg:precond=amg", 15);
    }
    assert_within(
        "mesh",
        &System::load("mesh:n=100000").unwrap(),
        "cg:precond=amg",
        40,
    );
}

#[test]
fn multigrid_takes_any_grid_cycle_and_smoother() {
    let names = [
        "poisson1d:n=100",
        "heat-rod:n=50",
        "heat-rod:n=51",
        "poisson3d:m=18",
        "plate:nx=70,ny=9",
        "plate:nx=2,ny=33",
        "variable:m=50",
        "neumann:m=40",
        "neumann:m=33",
    ];
    for name in names {
        let system = System::load(name).unwrap();
        for method in [
            "multigrid",
            "multigrid:cycle=w",
            "multigrid:cycle=f",
            "multigrid:smoother=red-black",
            "multigrid:smoother=adi",
        ] {
            assert_within(name, &system, method, 12);
        }
        for method in [
            "multigrid:smoother=jacobi",
            "amg",
            "amg:cycle=w",
            "gmres:precond=multigrid",
        ] {
            assert_within(name, &system, method, 22);
        }
    }
    for method in ["cg:precond=multigrid", "cg:precond=amg"] {
        assert_within(
            "neumann",
            &System::load("neumann:m=200").unwrap(),
            method,
            15,
        );
    }
}

#[test]
fn levels_are_reported() {
    let run = &json(&["solve", "poisson2d:m=31", "-m", "multigrid"])["runs"][0];
    assert_eq!(numbers(&run["levels"]), [961.0, 225.0, 49.0, 9.0]);
    assert_mentions(run["message"].as_str().unwrap(), &["4 levels"]);
}

#[test]
fn lines_along_the_strong_coupling_cure_anisotropy() {
    let system = System::load("anisotropic:m=31,eps=0.001").unwrap();
    assert_within("anisotropic", &system, "line:axis=x", 20);
    assert_within("anisotropic", &system, "multigrid:smoother=line", 8);
    assert!(
        ["line:axis=y", "gauss-seidel"]
            .iter()
            .all(|method| solve(&system, method).iterations > 1500)
    );
}

#[test]
fn grid_methods_agree_with_a_direct_solve() {
    let methods = [
        "red-black",
        "line",
        "line:axis=y,omega=1.3",
        "adi",
        "block-jacobi:size=5",
        "block-gauss-seidel:size=12",
    ];
    let flat = ["peaceman-rachford", "peaceman-rachford:rho=cycle"];
    for (name, more) in [
        ("variable:m=12", &flat[..]),
        ("plate:nx=13,ny=6", &flat),
        ("poisson3d:m=5", &["line:axis=z"]),
    ] {
        let system = System::load(name).unwrap();
        let expected = solve(&system, "gauss").x;
        for method in methods.iter().chain(more) {
            assert_close(
                &solve_until(&system, method, rule(|rule| rule.tolerance = 1e-11)).x,
                &expected,
                1e-7,
            );
        }
    }
}

#[test]
fn peaceman_rachford_chooses_its_shifts() {
    let runs = &json_of("solve poisson2d:m=31 -m peaceman-rachford -m peaceman-rachford:rho=cycle")
        ["runs"];
    assert_close(
        &[runs[0]["relaxation"].as_f64().unwrap()],
        &[2.0 * (std::f64::consts::PI / 32.0).sin()],
        1e-9,
    );
    assert!(2 * runs[1]["iterations"].as_u64().unwrap() < runs[0]["iterations"].as_u64().unwrap());
}

#[test]
fn a_grid_is_recognised_or_given() {
    let five_point = "[4 -1 0 -1 0 0; -1 4 -1 0 -1 0; 0 -1 4 0 0 -1; -1 0 0 4 -1 0; 0 -1 0 -1 4 -1; 0 0 -1 0 -1 4]";
    for method in ["line:axis=y", "peaceman-rachford"] {
        assert_eq!(
            run(&["solve", five_point, "-m", method]).code,
            0,
            "{method}"
        );
    }
    let nine_point = "[8 -1 -1 -1; -1 8 -1 -1; -1 -1 8 -1; -1 -1 -1 8]";
    assert_mentions(
        &run(&["solve", nine_point, "-m", "adi"]).stdout,
        &["not-applicable", "--grid"],
    );
    for method in ["adi", "multigrid", "red-black"] {
        let ran = run(&["solve", nine_point, "--grid", "2x2", "-m", method]);
        assert_eq!(ran.code, 0, "{method}");
    }
    assert_mentions(
        &refusal(&["solve", nine_point, "--grid", "2x3"]),
        &["6 points", "4 unknowns"],
    );
}

#[test]
fn the_sweep_serves_every_relaxation_parameter() {
    for (method, first_value, single_run) in [
        ("ssor", "1.5", "ssor:omega=1.5"),
        ("jacobi", "1", "jacobi"),
        ("line", "1", "line"),
        ("peaceman-rachford", "0.196", "peaceman-rachford:rho=0.196"),
    ] {
        let sweep = json_of(&format!(
            "sweep poisson2d:m=31 -m {method} --from {first_value} --to 1.9 --points 2"
        ));
        let expected = reference_count("poisson2d:m=31", single_run);
        assert_eq!(sweep["points"][0]["iterations"], expected, "{method}");
        assert_eq!(sweep.get("theory"), Some(&serde_json::Value::Null));
    }
    assert_mentions(
        &refusal(&["sweep", "rod", "-m", "cg"]),
        &["no relaxation parameter", "ssor"],
    );
}
