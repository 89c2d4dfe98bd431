//! The line-up of a user's own system, the search for the fastest method, and the marks of a stalled residual.

use super::Dashboard;
use crate::run::Criterion;

fn line_up(dashboard: &Dashboard) -> Vec<String> {
    let specs = &dashboard.app.session.controls.line_up;
    specs.iter().map(ToString::to_string).collect()
}

#[test]
fn homework_keeps_the_classic_methods_and_gains_auto_only_if_none_finishes() {
    let definite = Dashboard::open("[4 -1; -1 3]", &[], 80, 24);
    assert_eq!(line_up(&definite), ["jacobi", "gauss-seidel", "sor", "cg"]);
    // No ω converges on an indefinite matrix, and CG breaks down on this one because bᵀAb = 0.
    let indefinite = Dashboard::open("x + 1.25y = 2; 1.25x + y = -1", &[], 80, 24);
    assert_eq!(
        line_up(&indefinite),
        ["jacobi", "gauss-seidel", "cg", "auto"]
    );
}

#[test]
fn a_large_file_races_auto_beside_methods_that_it_did_not_choose() {
    let n = 4000;
    let mut text = format!(
        "%%MatrixMarket matrix coordinate real symmetric\n{n} {n} {}\n",
        2 * n - 1
    );
    text.extend((1..=n).map(|i| format!("{i} {i} 4\n")));
    text.extend((2..=n).map(|i| format!("{i} {} -1\n", i - 1)));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rod.mtx");
    std::fs::write(&path, text).unwrap();
    let mut dashboard = Dashboard::open(path.to_str().unwrap(), &[], 80, 24);
    dashboard.press(" ").settle();
    let auto = &dashboard.app.session.race.lanes()[0];
    assert!(auto.end.as_ref().unwrap().status.is_success());
    assert!(!line_up(&dashboard).contains(auto.notes.chosen.as_ref().unwrap()));
}

#[test]
fn one_key_puts_the_fastest_methods_in_the_race() {
    let mut dashboard = Dashboard::open("poisson2d:m=8", &["jacobi"], 80, 24);
    dashboard.press("x").wait_for("The leaders are in the race");
    dashboard.press("\x1b ").settle();
    let session = &dashboard.app.session;
    assert_eq!(session.stopping.criterion, Criterion::Relative);
    assert_eq!(session.race.lanes().len(), 3);
    for lane in session.race.lanes() {
        assert!(lane.end.as_ref().unwrap().status.is_success());
    }
}

#[test]
fn the_pattern_marks_the_rows_in_which_a_run_failed() {
    let mut equations: Vec<String> = (1..=60).map(|i| format!("x{i} = 1")).collect();
    equations[40] = "x41 + 3x42 = 1".to_owned();
    equations[41] = "3x41 + x42 = 1".to_owned();
    let mut dashboard = Dashboard::open(&equations.join("; "), &["jacobi", "lu"], 120, 36);
    dashboard.press(" ").settle().wait_for("● worst r: 41, 42");
    let marks = dashboard.screen().matches('●').count();
    dashboard.press("↓").settle();
    assert!(!dashboard.screen().contains("worst r"));
    assert!(dashboard.screen().matches('●').count() + 2 <= marks);
}
