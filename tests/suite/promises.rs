//! What release 0.1.0 promised: its library, commands and files keep working. The samples in
//! `fixtures/release-0.1.0` were written by that release, and must never be written again by a later one.

use std::fmt::{Debug, Display};
use std::fs;
use std::process::{Command, ExitCode};

use residuum::{Criterion, Error, Norm, Outcome, Solver, Status, Stopping, System};
use serde_json::Value;

use crate::pty::Terminal;
use crate::support::*;

fn sample(name: &str) -> String {
    let path = in_project("tests/fixtures/release-0.1.0").join(name);
    path.to_str().unwrap().to_owned()
}

/// The compiler is the judge here: a trait that has gone fails the build.
#[test]
fn public_types_keep_their_traits_and_variants() {
    fn is_word<T: Debug + Copy + Eq + Send + Sync>(_: &[T]) {}
    fn is_shared<T: Debug + Clone + Send + Sync>() {}
    fn is_setting<T: Copy + Default + PartialEq>() {}
    fn is_error<T: std::error::Error + Display + Eq + 'static>() {}
    fn is_movable<T: Debug + Send>() {}

    is_word(&[Norm::One, Norm::Two, Norm::Inf, Norm::Rms]);
    is_word(&[
        Criterion::Relative,
        Criterion::Absolute,
        Criterion::Diagonal,
        Criterion::First,
        Criterion::Change,
        Criterion::RelativeChange,
        Criterion::PercentChange,
    ]);
    is_word(&[Status::Solved]);
    is_shared::<System>();
    is_shared::<Outcome>();
    is_shared::<Stopping>();
    is_shared::<Error>();
    is_setting::<Stopping>();
    is_error::<Error>();
    is_movable::<Solver>();
    let _: fn() -> ExitCode = residuum::run_command_line;

    assert_eq!(Norm::default(), Norm::Two);
    assert_eq!(Criterion::default(), Criterion::Relative);
    for (status, name) in [
        (Status::Converged, "converged"),
        (Status::Solved, "solved"),
        (Status::Inaccurate, "inaccurate"),
        (Status::Singular, "singular"),
        (Status::MaxIterations, "max-iterations"),
        (Status::Diverged, "diverged"),
        (Status::Stagnated, "stagnated"),
        (Status::Cancelled, "cancelled"),
        (Status::Breakdown, "breakdown"),
        (Status::NotApplicable, "not-applicable"),
    ] {
        assert_eq!(status.to_string(), name);
        assert_eq!(status.is_success(), ["converged", "solved"].contains(&name));
    }
}

#[test]
fn public_functions_and_fields_keep_working() -> Result<(), Error> {
    let mut stopping = Stopping::default();
    assert_eq!(stopping.criterion, Criterion::Relative);
    assert_eq!(stopping.norm, Norm::Two);
    assert_eq!(stopping.tolerance, 1e-8_f64);
    assert_eq!(stopping.max_iterations, 100_000_u64);
    stopping.max_iterations = 2;

    let entries = [(0, 0, 2.0), (0, 1, 1.0), (1, 0, 1.0), (1, 1, 2.0)];
    for system in [
        System::from_entries(entries, vec![0.0; 2])?,
        System::load("[2 1; 1 2]")?,
    ] {
        let system: System = system.with_rhs(vec![3.0, 4.0])?.with_x0(vec![1.0, 0.0])?;
        let warnings: &[String] = system.warnings();
        assert!(warnings.is_empty());
        assert_eq!(system.n(), 2_usize);

        // Jacobi goes to (1.5, 1.5) with r = (−1.5, −0.5), and then to (0.75, 1.25) with r = (0.25, 0.75).
        let mut solver = Solver::new(&system, "jacobi", stopping)?;
        assert!(solver.step());
        assert_eq!(solver.iterations(), 1_u64);
        assert_eq!(solver.x(), vec![1.5, 1.5]);
        assert_eq!(solver.status(), None);
        assert_close(&[solver.criterion_value()], &[0.1_f64.sqrt()], 1e-15);

        let outcome: Outcome = solver.finish();
        assert_eq!(outcome.status, Status::MaxIterations);
        assert_eq!(outcome.iterations, 2_u64);
        assert_eq!(outcome.x, vec![0.75, 1.25]);
        assert_close(&[outcome.relative_residual], &[0.025_f64.sqrt()], 1e-15);
        assert_eq!(outcome.warnings, Vec::<String>::new());
        assert_ne!(outcome.message, String::new());

        let error: Error = Solver::new(&system, "jacoby", stopping).unwrap_err();
        assert_mentions(&error.to_string(), &["jacoby"]);
    }
    Ok(())
}

fn type_name(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    }
}

/// Between them, the recorded calls use every command, and every flag that needs no terminal.
#[test]
fn commands_keep_their_flags_exit_codes_and_json_keys() {
    let calls: Vec<Value> =
        serde_json::from_slice(&fs::read(sample("calls.json")).unwrap()).unwrap();
    assert!(!calls.is_empty());
    let folder = tempfile::tempdir().unwrap();
    for call in calls {
        let line = call["line"].as_str().unwrap();
        let mut command = Command::new(BINARY);
        let output = command
            .args(line.split(' '))
            .current_dir(&folder)
            .output()
            .unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert_eq!(
            output.status.code().unwrap(),
            call["code"],
            "{line}: {stderr}"
        );
        for (pointer, old_type) in call["keys"].as_object().unwrap() {
            let report: Value = serde_json::from_slice(&output.stdout).unwrap();
            let value = report
                .pointer(pointer)
                .unwrap_or_else(|| panic!("{line} lacks {pointer}"));
            // What was unknown then may be known now.
            assert!(
                old_type == "null" || old_type == type_name(value),
                "{line}: {pointer} is {value}"
            );
        }
    }
}

#[test]
fn the_dashboard_keeps_its_flags() {
    let folder = tempfile::tempdir().unwrap();
    let x = folder.path().join("x.csv");
    let history = folder.path().join("history.csv");
    let line = "[[2,0],[0,4]] --method jacobi --rhs [2,8] --x0 zeros --grid 2x1 --layout dense --remedy scale-rows \
                --criterion absolute --norm inf --tol 1e-6 --max-iter 9 --threads 1 --json \
                --theme light --glyphs ascii --fps 30 --pace max";
    let mut args: Vec<&str> = line.split(' ').collect();
    args.extend([
        "--out",
        x.to_str().unwrap(),
        "--history",
        history.to_str().unwrap(),
    ]);
    let mut terminal = Terminal::open(&args);
    assert_eq!(terminal.wait_for("converged").press("q").exit_code(), 0);
    assert_mentions(
        &terminal.parser.screen().contents(),
        &["\"relative_residual\""],
    );
    assert_eq!(fs::read_to_string(x).unwrap(), "1\n2\n");
    assert_eq!(fs::read_to_string(history).unwrap().lines().count(), 3);
}

#[test]
fn an_interrupted_command_keeps_its_exit_code() {
    let mut terminal = Terminal::open(&[
        "solve",
        "heat-rod",
        "-m",
        "sor:omega=2",
        "--max-iter",
        "1e15",
    ]);
    assert_eq!(
        terminal.wait_for("iteration").press("\x03").exit_code(),
        130
    );
}

#[test]
fn exports_of_the_first_release_open() {
    for name in ["system.mtx", "system.csv", "system.npz", "system.petsc"] {
        let system = System::load(&sample(name)).unwrap();
        assert_close(&solve(&system, "gauss").x, &[1.0, 2.0, 3.0], 1e-14);
    }
    for name in ["x.mtx", "x.csv"] {
        let run = &json(&["solve", "[1 0 0; 0 1 0; 0 0 1]", "--rhs", &sample(name)])["runs"][0];
        assert_close(&numbers(&run["x"]), &[1.0, 2.0, 3.0], 1e-14);
    }
}

#[test]
fn a_lesson_saved_by_the_first_release_opens() {
    let display = [
        "--theme", "dark", "--glyphs", "braille", "--fps", "30", "--pace", "max",
    ];
    let lesson = sample("my-lesson.toml");
    let mut terminal = Terminal::open(&[&["lesson", &lesson], &display[..]].concat());
    terminal
        .wait_for("1/2")
        .wait_for("heat-rod:n=11")
        .wait_for("ω=1.3");
    terminal
        .press("\x1b[6~")
        .wait_for("2/2")
        .wait_for("system.mtx")
        .wait_for("step 1 of");
    assert_eq!(terminal.press("q").exit_code(), 0);
}

#[test]
fn a_lesson_that_names_the_remedy_rcm_opens() {
    let folder = tempfile::tempdir().unwrap();
    let lesson = folder.path().join("lesson.toml");
    let slide = "[[slide]]\nsystem = 'mesh:n=50'\nmethods = ['band-lu']\nremedies = ['rcm']";
    fs::write(&lesson, format!("format = 1\ntitle = 'Bands'\n{slide}")).unwrap();
    let mut terminal = Terminal::open(&["lesson", lesson.to_str().unwrap()]);
    terminal.wait_for("reorder").wait_for("solved");
    assert_eq!(terminal.press("q").exit_code(), 0);
}

/// A class's sheets are kept as seeds, so these must never be written again.
#[test]
fn a_seed_gives_the_same_exercise_in_every_release() {
    for (kind, typed) in [
        ("elimination", "[3 2 2 -7; 3 3 1 -7; -6 -2 -3 2]"),
        ("pivoting", "[3 2 2 -11; -6 -4 -1 25; 3 3 1 -17]"),
        ("dominant", "[6 1 -1 -7; 1 5 -1 -10; 2 1 7 -11]"),
        ("definite", "[1 -1 3 -13; -1 5 -5 9; 3 -5 11 -41]"),
        ("tridiagonal", "[5 1 0 15; 1 6 1 31; 0 -3 8 -23]"),
        ("singular", "[3 2 2 -7; 3 3 1 -7; -6 -2 -6 14]"),
    ] {
        let made = System::load(&format!("exercise:n=3,kind={kind},seed=7")).unwrap();
        let typed = System::load(typed).unwrap();
        assert_eq!(
            (made.a().to_sprs(), made.b()),
            (typed.a().to_sprs(), typed.b()),
            "{kind}"
        );
    }
}
