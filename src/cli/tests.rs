//! The report and the exit code after a panic. Each test runs itself again, as the process that panics.

use std::{env, process, thread};

use super::{Exit, run_to_exit};
use crate::error::Result;

const AS_COMMAND: &str = "RESIDUUM_TEST_COMMAND";

/// Checks how a process ends that runs `command`, which panics with the message "boom".
fn assert_reported(command: fn() -> Result<Exit>) {
    if env::var_os(AS_COMMAND).is_some() {
        process::exit(run_to_exit(command) as i32);
    }
    let this_test = thread::current().name().unwrap().to_owned();
    let output = process::Command::new(env::current_exe().unwrap())
        .args(["--exact", &this_test, "two words"])
        .env(AS_COMMAND, "1")
        .env("RUST_BACKTRACE", "0")
        .output()
        .unwrap();
    let report = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(101), "{report}");
    for part in [
        "Message:  boom\n",
        &format!("Location: {}:", file!()),
        concat!("Version:  residuum ", env!("CARGO_PKG_VERSION")),
        &format!(" --exact {this_test} 'two words'\n"),
        "a bug in residuum",
    ] {
        assert_eq!(report.matches(part).count(), 1, "{part} in: {report}");
    }
    assert!(!report.contains('\x1b'), "colour in a pipe: {report}");
}

#[test]
fn a_panic_is_reported_with_its_place_the_version_and_the_command() {
    assert_reported(|| panic!("boom"));
}

#[test]
fn a_panic_on_a_worker_fails_a_command_that_goes_on() {
    assert_reported(|| {
        thread::spawn(|| panic!("boom")).join().unwrap_err();
        Ok(Exit::Done)
    });
}

#[test]
fn a_panic_behind_the_dashboard_is_reported_at_the_end() {
    assert_reported(|| {
        crate::defect::guard_screen(|| {});
        thread::spawn(|| panic!("boom")).join().unwrap_err();
        Ok(Exit::Done)
    });
}
