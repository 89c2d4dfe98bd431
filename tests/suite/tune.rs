//! `tune`, and the rows in which a failed run's residual lives.

use serde_json::Value;

use crate::support::*;

/// A rod of 60 points, whose ends are held at 1 and 2 by penalties. Its solution is a straight line.
fn penalised_rod() -> String {
    let n: usize = 60;
    let mut rows = Vec::new();
    for i in 0..n {
        let held_at = [(0, 1.0), (n - 1, 2.0)].into_iter().find(|end| end.0 == i);
        let mut row = vec![0.0; n + 1];
        row[i.saturating_sub(1)..n.min(i + 2)].fill(-1.0);
        row[i] = held_at.map_or(2.0, |_| 1e20);
        row[n] = held_at.map_or(0.0, |(_, value)| 1e20 * value);
        let entries: Vec<String> = row.iter().map(|value| format!("{value:e}")).collect();
        rows.push(entries.join(" "));
    }
    format!("[{}]", rows.join("; "))
}

fn is_right(trial: &Value) -> bool {
    ["converged", "solved"].contains(&trial["status"].as_str().unwrap())
        && trial["suspect"] == false
}

fn repeated(system: &str, arguments: &Value) -> Value {
    let mut words = vec!["solve", system];
    words.extend(arguments.as_str().unwrap().split(' '));
    json(&words)["runs"][0].clone()
}

#[test]
fn trials_are_ranked_and_the_winner_can_be_repeated() {
    for system in ["poisson2d:m=20", "convection", "stokes:m=4"] {
        let report = json(&["tune", system]);
        let trials = report["trials"].as_array().unwrap();
        assert!(trials.len() >= 4, "{report}");
        let right = trials.iter().take_while(|trial| is_right(trial)).count();
        assert!(right > 0 && !trials[right..].iter().any(is_right));
        assert!(trials[..right].is_sorted_by_key(|trial| trial["seconds"].as_f64().unwrap()));
        for trial in trials {
            assert!(!trial["message"].as_str().unwrap().contains("reused"));
            assert_eq!(trial["memory_bytes"].is_u64(), cfg!(target_os = "linux"));
        }
        assert_eq!(report["best"], trials[0]["method"]);
        assert_mentions(report["petsc_options"].as_str().unwrap(), &["-ksp_type"]);
        let again = repeated(system, &report["arguments"]);
        assert!(is_right(&again));
        assert_eq!(again["iterations"], trials[0]["iterations"]);
    }
}

#[test]
fn on_penalty_rows_the_flags_carry_the_rule_that_gives_a_right_answer() {
    let system = penalised_rod();
    let line: Vec<f64> = (0..60).map(|i| 1.0 + f64::from(i) / 59.0).collect();
    let report = json(&["tune", &system]);
    let trials = report["trials"].as_array().unwrap();
    let mut scaled = 0;
    for trial in trials.iter().filter(|trial| is_right(trial)) {
        let again = repeated(&system, &trial["arguments"]);
        assert_close(&numbers(&again["x"]), &line, 1e-4);
        scaled += usize::from(
            trial["arguments"]
                .to_string()
                .contains("--criterion scaled"),
        );
    }
    assert!(scaled > 0, "{report}");
    let alone = json(&["solve", &system, "-m", report["best"].as_str().unwrap()]);
    assert_close(&numbers(&alone["runs"][0]["x"]), &line, 1e-4);
}

#[test]
fn without_a_right_answer_there_is_no_winner() {
    let no_solution = ["tune", "x + y = 1; x + y = 2"];
    let no_time = ["tune", "poisson2d:m=100", "--budget", "1e-9"];
    for arguments in [&no_solution[..], &no_time] {
        let ran = run(arguments);
        assert_eq!(ran.code, 1);
        assert_mentions(&ran.stdout, &["No method reached a right answer"]);
        let report = json(arguments);
        assert!(report["best"].is_null() && report["petsc_options"].is_null());
    }
    assert_eq!(run(&["tune", T, "--budget", "0"]).code, 2);
}

#[test]
fn a_failed_run_names_the_rows_that_hold_its_residual() {
    // One Jacobi step solves every equation but the coupled pair, where it leaves r = (1, 2).
    let mut equations: Vec<String> = (1..=30).map(|i| format!("x{i} = 1")).collect();
    equations[16] = "x17 + x18 = 2".to_owned();
    equations[17] = "x18 - x17 = -1".to_owned();
    let system = equations.join("; ");
    for remedy in [&[][..], &["--remedy", "reorder"]] {
        let arguments = [
            &["solve", &system, "-m", "jacobi", "--max-iter", "1"],
            remedy,
        ]
        .concat();
        let failed = &json(&arguments)["runs"][0];
        assert_eq!(numbers(&failed["worst_rows"]), [18.0, 17.0]);
        assert_close(
            &numbers(&failed["residual_spread"]["shares"]),
            &[0.8, 0.2],
            1e-12,
        );
        assert_mentions(&run(&arguments).stdout, &["concentrated", "rows 18, 17"]);
    }
}

#[test]
fn a_smooth_residual_is_called_spread_out_and_a_success_has_none() {
    let arguments = [
        "solve",
        "poisson2d:m=20",
        "-m",
        "jacobi",
        "-m",
        "lu",
        "--max-iter",
        "200",
    ];
    assert_mentions(&run(&arguments).stdout, &["spread out"]);
    let runs = &json(&arguments)["runs"];
    assert_eq!(runs[0]["residual_spread"]["concentrated"], false);
    assert!(runs[1]["worst_rows"].is_null());
}
