//! Signals and limits on memory cost no results and leave no litter.

use std::fs;
use std::process::Command;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use crate::pty::Terminal;
use crate::support::*;

fn send(id: u32, signal: Signal) {
    kill_process(Pid::from_raw(id as i32).unwrap(), signal).unwrap();
}

#[test]
fn the_dashboard_finishes_a_slow_save_after_a_signal() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("x.mtx");
    assert!(
        Command::new("mkfifo")
            .arg(&pipe)
            .status()
            .unwrap()
            .success()
    );
    let mut terminal = Terminal::open(&[
        "poisson2d:m=300",
        "-m",
        "jacobi",
        "--out",
        pipe.to_str().unwrap(),
    ]);
    let reader = fs::File::open(&pipe).unwrap();
    terminal.wait_for("running");
    send(terminal.child.process_id().unwrap(), Signal::TERM);
    // The pipe fills, so the save lasts until it is read.
    std::thread::sleep(Duration::from_millis(1200));
    let saved = std::io::read_to_string(reader).unwrap();
    assert_eq!(terminal.exit_code(), 0);
    assert!(saved.lines().count() > 300 * 300);
}

#[cfg(target_os = "linux")]
#[test]
fn a_job_past_a_ulimit_is_refused_and_a_small_one_runs() {
    for limit in ["-v 2000000", "-d 1000000"] {
        for (job, code) in [
            ("poisson2d:m=5000", 2),
            ("poisson2d:m=1000 -m gmres:restart=500", 1),
            ("poisson2d:m=100", 0),
        ] {
            let script = format!("ulimit {limit}; exec '{BINARY}' solve {job} 2>&1");
            let output = Command::new("sh").args(["-c", &script]).output().unwrap();
            let text = String::from_utf8_lossy(&output.stdout);
            assert_eq!(output.status.code(), Some(code), "{limit}, {job}: {text}");
            assert_eq!(text.contains("ulimit"), code != 0, "{text}");
        }
    }
}
