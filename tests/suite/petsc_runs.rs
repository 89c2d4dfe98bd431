//! Runs on a real PETSc, with up to two ranks.

use std::fs;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

use crate::jobs::{Stage, is_running, report, spawn_quietly, wait_until};
use crate::pty::Terminal;
use crate::support::*;

/// Takes millions of iterations.
const ENDLESS: [&str; 6] = [
    "solve",
    "rod:n=20000",
    "--max-iter",
    "1e9",
    "-m",
    "petsc:ksp=richardson,pc=jacobi,ranks=2",
];

fn solve_in(stage: &Stage, line: &str, more: &[&str]) -> Value {
    let words: Vec<&str> = line.split(' ').collect();
    let found = report(stage.command(&[&["solve", "--json"], &words[..], more].concat()));
    assert!(!stage.has_job_files());
    found
}

/// Returns the Python processes that run a job of this stage, once there are two.
fn two_ranks(stage: &Stage) -> Vec<Pid> {
    let jobs = stage.path("jobs").to_str().unwrap().to_owned();
    let ranks = || -> Vec<Pid> {
        let processes = fs::read_dir("/proc").unwrap().flatten();
        let ranks = processes.filter(|process| {
            let line = fs::read_to_string(process.path().join("cmdline")).unwrap_or_default();
            let words: Vec<&str> = line.split_terminator('\0').collect();
            matches!(words[..], [_, _, job] if job.starts_with(&jobs) && job.ends_with("job.json"))
        });
        ranks
            .filter_map(|rank| Pid::from_raw(rank.file_name().to_str()?.parse().ok()?))
            .collect()
    };
    wait_until("two ranks run", || ranks().len() == 2);
    ranks()
}

#[test]
#[ignore = "needs PETSc"]
fn two_ranks_give_the_residuals_of_the_same_method_here() {
    let stage = Stage::empty();
    let line = "poisson2d:m=31 --x0 random -m petsc:ksp=cg,pc=jacobi,ranks=2 -m cg:precond=jacobi --history h.csv";
    let runs = &solve_in(&stage, line, &[])["runs"];
    assert_eq!(runs[0]["status"], "converged");
    assert_mentions(&runs[0]["message"].to_string(), &["2 ranks"]);
    assert_eq!(runs[0]["iterations"], runs[1]["iterations"]);
    let mut history = csv::Reader::from_path(stage.path("h.csv")).unwrap();
    let logs: Vec<f64> = history
        .records()
        .map(|row| row.unwrap()[2].parse::<f64>().unwrap().ln())
        .collect();
    let (theirs, ours) = logs.split_at(logs.len() / 2);
    assert_close(theirs, ours, 1e-3);
}

#[test]
#[ignore = "needs PETSc"]
fn each_rule_stops_petsc_where_it_stops_the_same_method_here() {
    for rule in [
        "--criterion scaled --norm inf",
        "--criterion absolute --norm 1",
        "--max-iter 7",
    ] {
        let line = format!(
            "convection:m=9,scheme=upwind -m petsc:ksp=richardson,pc=jacobi -m jacobi {rule}"
        );
        let runs = &solve_in(&Stage::empty(), &line, &[])["runs"];
        for key in ["status", "iterations"] {
            assert_eq!(runs[0][key], runs[1][key], "{rule}");
        }
    }
}

#[test]
#[ignore = "needs PETSc"]
fn a_file_that_only_petsc_reads_is_solved_and_its_info_file_gives_no_options() {
    let stage = Stage::empty();
    let export = ["export", T, "--rhs", "[2 4 10]", "A.petsc"];
    assert!(stage.command(&export).output().unwrap().status.success());
    for name in ["A.petsc.info", "petscrc", ".petscrc"] {
        fs::write(stage.path(name), "-ksp_max_it 1\n-log_view :made\n").unwrap();
    }
    let run = &solve_in(&stage, "A.petsc -m petsc:ksp=cg,pc=none,ranks=2", &[])["runs"][0];
    assert_eq!(run["status"], "converged");
    assert_close(&numbers(&run["x"]), &[1.0, 2.0, 3.0], 1e-12);
    assert!(!stage.path("made").exists());
}

#[test]
#[ignore = "needs PETSc"]
fn a_b_whose_squares_underflow_is_not_taken_for_zero() {
    let stage = Stage::empty();
    let export = ["export", T, "--rhs", "[2e-170 4e-170 10e-170]", "A.petsc"];
    assert!(stage.command(&export).output().unwrap().status.success());
    let run = &solve_in(&stage, "A.petsc -m petsc:ksp=cg,pc=none", &[])["runs"][0];
    assert_close(&numbers(&run["x"]), &[1e-170, 2e-170, 3e-170], 1e-182);
}

#[test]
#[ignore = "needs PETSc"]
fn what_petsc_calls_converged_is_checked() {
    let stage = Stage::empty();
    let status =
        |line: &str, more: &[&str]| solve_in(&stage, line, more)["runs"][0]["status"].clone();
    assert_eq!(
        status("convection -m petsc:ksp=preonly,pc=cholesky", &[]),
        "inaccurate"
    );
    assert_eq!(
        status("[1,1;1,1] -m petsc:ksp=preonly,pc=lu", &[]),
        "breakdown"
    );
    assert_eq!(
        status("beam:n=2000 -m petsc:ksp=preonly,pc=lu", &[]),
        "solved"
    );
    assert_eq!(
        status("poisson2d -m petsc:ksp=cg --tol 1e-18", &[]),
        "stagnated"
    );
    assert_eq!(
        status("poisson2d -m petsc:ksp=nonesuch", &[]),
        "not-applicable"
    );

    let options = ["--petsc-options", "-ksp_rtol 0.1 -ksp_misspelt -ksp_view"];
    let found = solve_in(&stage, "poisson2d -m petsc:ksp=cg", &options);
    assert_eq!(found["runs"][0]["status"], "inaccurate");
    assert_mentions(&found["warnings"].to_string(), &["-ksp_misspelt"]);
    assert_mentions(
        &found["runs"][0]["petsc_output"].to_string(),
        &["KSP Object"],
    );
}

#[test]
#[ignore = "needs PETSc"]
fn ending_residuum_ends_both_ranks() {
    for signal in [Signal::INT, Signal::HUP] {
        let stage = Stage::empty();
        let mut solve = spawn_quietly(stage.command(&ENDLESS));
        let ranks = two_ranks(&stage);
        kill_process(Pid::from_child(&solve), signal).unwrap();
        solve.wait().unwrap();
        assert!(!ranks.into_iter().any(is_running) && !stage.has_job_files());
    }
}

#[test]
#[ignore = "needs PETSc"]
fn a_killed_rank_fails_the_run_and_the_other_goes_too() {
    let stage = Stage::empty();
    let solve = spawn_quietly(stage.command(&[&ENDLESS[..], &["--json"]].concat()));
    let ranks = two_ranks(&stage);
    kill_process(ranks[1], Signal::KILL).unwrap();
    let output = solve.wait_with_output().unwrap();
    let found: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_mentions(&found["runs"][0]["message"].to_string(), &["signal 9"]);
    assert!(!ranks.into_iter().any(is_running) && !stage.has_job_files());
}

#[test]
#[ignore = "needs PETSc"]
fn the_dashboard_races_a_file_without_loading_it_until_a_method_needs_it() {
    let stage = Stage::empty();
    let export = ["export", "poisson2d:m=31", "A.petsc"];
    assert!(stage.command(&export).output().unwrap().status.success());
    let count = reference_count("poisson2d:m=31", "cg");
    let mut terminal = Terminal::running(stage.terminal(&[
        "A.petsc",
        "-m",
        "petsc:ksp=cg,pc=none,ranks=2",
        "--pace",
        "max",
    ]));
    terminal
        .wait_for("not loaded here")
        .wait_for(&format!("converged in {count} iterations"));
    terminal
        .press("m")
        .wait_for("cancel")
        .press("minres\r")
        .wait_for("Sparsity");
    assert_eq!(terminal.press("q").exit_code(), 0);
    assert!(!stage.has_job_files());
}
