//! Commands, JSON keys, files and exit codes.

use std::fs;

use crate::support::*;

#[test]
fn solve_reports_every_promised_key() {
    let report = json(&[
        "solve",
        "[4 -1 2; -1 3 5]",
        "-m",
        "CG",
        "-m",
        "SOR:Omega=1.1",
    ]);
    assert_eq!(
        (&report["system"]["n"], &report["system"]["nnz"]),
        (&2.into(), &4.into())
    );
    assert!(report["system"]["name"].is_string() && report["warnings"].is_array());
    let run = &report["runs"][1];
    assert_eq!(
        (&run["method"], &run["status"]),
        (&"sor:omega=1.1".into(), &"converged".into())
    );
    for key in [
        "iterations",
        "relative_residual",
        "criterion_value",
        "setup_seconds",
        "solve_seconds",
    ] {
        assert!(run[key].is_number(), "{key}");
    }
    assert!(run["message"].is_string() && run.get("error").unwrap().is_null());
    assert_close(&numbers(&run["x"]), &[1.0, 2.0], 1e-7);
    assert!(
        json(&["solve", "poisson1d:n=101"])["runs"][0]
            .get("x")
            .is_none()
    );
}

#[test]
fn exit_codes_tell_success_from_failure_from_bad_input() {
    assert_eq!(
        run(&["solve", "gs-converges", "-m", "gauss-seidel"]).code,
        0
    );
    assert_eq!(
        run(&["solve", "gs-diverges", "-m", "gauss", "-m", "gauss-seidel"]).code,
        1
    );
    assert_mentions(&refusal(&["poisson2d"]), &["residuum solve"]);
}

#[test]
fn mistakes_get_the_nearest_valid_word() {
    let cases: [(&[&str], &str); 11] = [
        (&["poison2d"], "'poisson2d'"),
        (&["rod", "-m", "gauss-siedel"], "'gauss-seidel'"),
        (&["rod", "-m", "gs"], "'gauss-seidel'"),
        (&["rod", "-m", "sor:omga=1"], "'omega'"),
        (&["rod", "-m", "sor:omega=0"], "above 0"),
        (&["rod", "-m", "multigrid:pre=1e18"], "from 0 to 100"),
        (&["rod", "-m", "gauss:pivot=partal"], "'partial'"),
        (&["rod", "--criterion", "chnge"], "'change'"),
        (&["rod", "--tol", "nan"], "tolerance"),
        (&["rod", "--rhs", "[1 2]"], "length 2, but the system has 7"),
        (&["poisson3d:m=1e9"], "past the limit"),
    ];
    for (args, expected) in cases {
        assert_mentions(&refusal(&[&["solve"], args].concat()), &[expected]);
    }
}

#[test]
fn an_assumed_right_hand_side_is_stated_and_gives_the_error() {
    assert_mentions(&run(&["solve", T]).stdout, &["b = A·1"]);
    let report = json(&["solve", T, "-m", "jacobi", "--max-iter", "0", "--x0", "-2"]);
    assert_eq!(report["runs"][0]["error"], 3.0);
}

#[test]
fn omega_of_two_runs_with_a_warning() {
    let ran = run(&["solve", T, "-m", "sor:omega=2.1"]);
    assert_mentions(&ran.stderr, &["warning", "below 2"]);
    assert_mentions(&ran.stdout, &["diverged"]);
}

#[test]
fn solution_and_history_are_written() {
    let folder = tempfile::tempdir().unwrap();
    let [x, history] =
        ["x.mtx", "history.csv"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    let report = json(&[
        "solve",
        "gs-converges",
        "-m",
        "gauss-seidel",
        "-m",
        "gauss",
        "--out",
        &x,
        "--history",
        &history,
    ]);
    let rows: Vec<_> = csv::Reader::from_path(&history)
        .unwrap()
        .records()
        .map(Result::unwrap)
        .collect();
    assert_eq!(
        rows.len() as u64,
        report["runs"][0]["iterations"].as_u64().unwrap() + 1 + 2
    );
    // The first iterate is (0.2, 1.2), and x* is (1, 2).
    let figures: Vec<f64> = [2, 4, 5]
        .iter()
        .map(|&column| rows[1][column].parse().unwrap())
        .collect();
    assert_close(
        &figures,
        &[0.48 / 1.04f64.sqrt(), 1.48f64.sqrt(), 0.8],
        1e-14,
    );
    let resumed = json(&["solve", "gs-converges", "-m", "jacobi", "--x0", &x]);
    assert_eq!(
        (&resumed["runs"][0]["iterations"], &resumed["runs"][0]["x"]),
        (&0.into(), &report["runs"][0]["x"])
    );
}

#[test]
fn a_failed_run_saves_its_last_iterate_with_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("x.csv");
    let ran = run(&[
        "solve",
        "gs-diverges",
        "-m",
        "gauss-seidel",
        "--max-iter",
        "2",
        "--out",
        path.to_str().unwrap(),
    ]);
    assert_mentions(&ran.stderr, &["last iterate"]);
    assert_eq!(fs::read_to_string(path).unwrap(), "-4\n-10.5\n");
    assert_mentions(
        &refusal(&["solve", "rod", "--out", "no/such/folder/x.csv"]),
        &["cannot write no/such/folder/x.csv"],
    );
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let residuals = |threads| {
        let report = json(&[
            "solve",
            "poisson2d:m=330",
            "-mcg",
            "-mjacobi",
            "-mred-black",
            "-mblock-jacobi",
            "-mpeaceman-rachford",
            "-mgmres:precond=multigrid",
            // Each run meets this within some ten steps, so no time goes into remedies.
            "--criterion=relative-change",
            "--tol=0.1",
            "--threads",
            threads,
        ]);
        report["runs"]
            .as_array()
            .unwrap()
            .iter()
            .map(|run| run["relative_residual"].as_f64().unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(residuals("1"), residuals("3"));
}

#[test]
fn a_sweep_counts_as_single_runs_do() {
    for (system, tolerance) in [
        ("variable:m=14", "1e-8"),
        ("mesh:n=90", "1e-17"),
        ("gs-diverges", "1e-8"),
        ("[[1,0],[0,2]]", "0"),
    ] {
        let shared = format!("{system} --tol {tolerance} --max-iter 900");
        let sweep = json_of(&format!("sweep {shared} --from 0.2 --to 2.1 --points 20"));
        let points = sweep["points"].as_array().unwrap();
        assert_eq!(points.len(), 20);
        for point in points {
            let report = json_of(&format!("solve {shared} -m sor:omega={}", point["omega"]));
            for key in ["status", "iterations"] {
                assert_eq!(point[key], report["runs"][0][key], "{system} {point}");
            }
        }
    }
}

#[test]
fn an_export_names_the_same_method_for_petsc() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.petsc");
    for (method, options) in [
        ("cholesky", "-ksp_type preonly -pc_type cholesky"),
        (
            "jacobi:omega=0.5",
            "-pc_type jacobi -ksp_richardson_scale 0.5",
        ),
        ("sor:omega=1.5", "-pc_sor_omega 1.5 -pc_sor_local_forward"),
        (
            "ssor:omega=1.5",
            "-pc_sor_omega 1.5 -pc_sor_local_symmetric",
        ),
        (
            "cg:precond=ic0",
            "-ksp_type cg -pc_type bjacobi -sub_pc_type icc",
        ),
        (
            "bicgstab",
            "-ksp_type bcgs -ksp_pc_side right -pc_type none",
        ),
    ] {
        let ran = run(&["export", T, path.to_str().unwrap(), "-m", method]);
        assert_mentions(&ran.stdout, &[options]);
    }
}
