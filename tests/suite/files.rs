//! No command replaces a file that it reads, a good x with a bad one, or a file that nobody named.

use std::collections::BTreeMap;
use std::fs;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;

use crate::pty::{Terminal, command};
use crate::support::*;

const GOOD: &str = "1\n2\n3\n";

/// A folder with A.mtx and A_b.mtx, whose solution is in x.csv.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("x.csv", GOOD);
        assert_eq!(
            folder
                .run(&format!("export '{T}' --rhs '[2 4 10]' A.mtx"))
                .code,
            0
        );
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn files(&self) -> BTreeMap<String, String> {
        let read = |entry: fs::DirEntry| {
            let text =
                String::from_utf8_lossy(&fs::read(entry.path()).unwrap_or_default()).into_owned();
            (entry.file_name().into_string().unwrap(), text)
        };
        fs::read_dir(&self.0)
            .unwrap()
            .map(|entry| read(entry.unwrap()))
            .collect()
    }

    fn start(&self, line: &str) -> Child {
        Command::new("sh")
            .args(["-c", &format!("exec '{BINARY}' {line}")])
            .current_dir(&self.0)
            .env("HOME", self.0.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    }

    fn run(&self, line: &str) -> Ran {
        let output = self.start(line).wait_with_output().unwrap();
        Ran {
            code: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Signals the command once `is_ready` holds for the files, and returns its exit code, if it has one.
    fn interrupt(
        &self,
        line: &str,
        signal: Signal,
        is_ready: impl Fn(&BTreeMap<String, String>) -> bool,
    ) -> Option<i32> {
        let mut child = self.start(line);
        while !is_ready(&self.files()) {
            assert_eq!(child.try_wait().unwrap(), None, "{line} ended too soon");
            std::thread::sleep(Duration::from_millis(10));
        }
        kill_process(Pid::from_child(&child), signal).unwrap();
        child.wait_with_output().unwrap().status.code()
    }
}

#[test]
fn a_command_that_would_replace_a_file_that_it_uses_is_refused() {
    let folder = Folder::new();
    folder.write("points.csv", "0,0\n1,0\n2,0\n");
    folder.write(
        "lesson.html",
        "format = 1\n[[slide]]\ncaption = 'a'\ntext = 'b'\n",
    );
    fs::hard_link(
        folder.0.path().join("A.mtx"),
        folder.0.path().join("linked.mtx"),
    )
    .unwrap();
    let before = folder.files();
    for line in [
        "solve A.mtx --out A_b.mtx",
        "solve A.mtx --out ./A.mtx",
        "solve A.mtx --out linked.mtx",
        "solve linked.mtx --out linked_b.mtx",
        "solve A.mtx --x0 x.csv --out x.csv",
        "solve A.mtx --x0 x.csv --history x.csv",
        "solve A.mtx --coordinates points.csv --out points.csv",
        "solve - --out A.mtx < A.mtx",
        "solve A.mtx --rhs - --out x.csv < x.csv",
        "solve '~/A.mtx' --out A.mtx",
        "solve A.mtx --out=~/A.mtx",
        "solve A.mtx --out new.csv --history ./new.csv",
        "solve A.mtx --out x.csv >> x.csv",
        "export A.mtx A_b.mtx",
        "export A.mtx x.csv --rhs x.csv",
        "lesson lesson.html --handout lesson.html",
    ] {
        let ran = folder.run(line);
        assert_eq!(ran.code, 2, "{line}");
        assert_mentions(&ran.stderr, &["would be lost"]);
        assert_eq!(folder.files(), before, "{line}");
    }
}

#[test]
fn a_b_that_nobody_named_is_replaced_only_with_its_matrix() {
    let folder = Folder::new();
    folder.write("M.csv", "2,0\n0,3\n");
    folder.write("M_b.mtx", "mine");
    assert_mentions(
        &folder.run("export M.csv M.mtx").stderr,
        &["M_b.mtx", "would be lost"],
    );
    assert_eq!(folder.files()["M_b.mtx"], "mine");
    assert_eq!(folder.run("export M.csv --rhs '[4 9]' A.mtx").code, 0);
    assert!(folder.files()["A_b.mtx"].ends_with("4\n9\n"));
}

#[test]
fn an_assumed_b_is_still_assumed_after_an_export() {
    let folder = Folder::new();
    let is_assumed = |name: &str| {
        folder
            .run(&format!("solve {name} --json"))
            .stdout
            .contains("\"rhs_assumed\": true")
    };
    for name in ["N.mtx", "N.csv", "N.npz"] {
        assert_mentions(
            &folder.run(&format!("export '{T}' {name}")).stdout,
            &["No b was given"],
        );
        assert!(is_assumed(name), "{name}");
    }
    folder.write(
        "N_b.mtx",
        &folder.files()["N_b.mtx"].replace("\n2\n", "\n7\n"),
    );
    assert!(!is_assumed("N.mtx") && !is_assumed("A.mtx"));
}

#[test]
fn a_failed_run_leaves_the_old_x_alone() {
    let folder = Folder::new();
    let before = folder.files();
    for line in [
        "gs-diverges -m gauss-seidel",
        "singular -m lu",
        "A.mtx -m cramer --rhs '[1 2]'",
    ] {
        assert_ne!(
            folder.run(&format!("solve {line} --out x.csv")).code,
            0,
            "{line}"
        );
        assert_eq!(folder.files(), before, "{line}");
    }
    let too_soon = "solve poisson1d:n=200 -m jacobi --criterion change --tol 1e-3 --out x.csv";
    assert_mentions(&folder.run(too_soon).stderr, &["x.partial.csv"]);
    let first = folder.files();
    assert_eq!(
        (
            first["x.csv"].as_str(),
            first["x.partial.csv"].lines().count()
        ),
        (GOOD, 200)
    );
    // A run that goes on from that iterate does not replace it.
    assert_eq!(
        folder.run(&format!("{too_soon} --x0 x.partial.csv")).code,
        1
    );
    let second = folder.files();
    assert_eq!(second["x.partial.csv"], first["x.partial.csv"]);
    assert!(second.contains_key("x.partial2.csv"));
}

#[test]
fn a_signal_saves_the_history_and_the_iterate_beside_the_old_x() {
    // Under nohup the signal is ignored, and a child would inherit that. A handler is not inherited.
    let flag = std::sync::Arc::new(std::sync::atomic::AtomicBool::default());
    signal_hook::flag::register(signal_hook::consts::SIGHUP, flag).unwrap();
    for (signal, code) in [
        (Signal::INT, Some(130)),
        (Signal::TERM, None),
        (Signal::HUP, None),
    ] {
        let folder = Folder::new();
        let has_iterated = |files: &BTreeMap<String, String>| {
            files.values().any(|text| text.contains("jacobi,5,"))
        };
        let line = "solve poisson2d:m=300 -m jacobi --out x.csv --history h.csv";
        assert_eq!(folder.interrupt(line, signal, has_iterated), code);
        let files = folder.files();
        assert_eq!(
            Vec::from_iter(files.keys()),
            ["A.mtx", "A_b.mtx", "h.csv", "x.csv", "x.partial.csv"]
        );
        assert_eq!(
            (
                files["x.csv"].as_str(),
                files["x.partial.csv"].lines().count()
            ),
            (GOOD, 300 * 300)
        );
        assert!(files["h.csv"].contains("jacobi,5,"));
    }
}

#[test]
fn quitting_the_dashboard_leaves_the_old_x_alone() {
    let folder = Folder::new();
    let out = folder.0.path().join("x.csv");
    let mut terminal = Terminal::open(&[
        "poisson2d:m=300",
        "-m",
        "jacobi",
        "--out",
        out.to_str().unwrap(),
    ]);
    assert_eq!(terminal.wait_for("running").press("q").exit_code(), 0);
    assert_eq!(folder.files()["x.csv"], GOOD);
}

#[test]
fn ctrl_c_ends_an_export_or_a_handout_and_leaves_things_as_they_were() {
    for line in [
        "export poisson2d:m=1500 A.mtx",
        "lesson omega --handout old.html",
    ] {
        let folder = Folder::new();
        folder.write("old.html", "mine");
        let before = folder.files();
        let has_draft = |files: &BTreeMap<String, String>| files.len() > before.len();
        assert_eq!(folder.interrupt(line, Signal::INT, has_draft), Some(130));
        assert_eq!(folder.files(), before, "{line}");
    }
}

#[test]
fn ctrl_c_ends_a_long_working_before_it_prints() {
    let folder = Folder::new();
    let child = folder.start("steps hilbert:n=20 --digits 50 --refine 20 --show inverse");
    std::thread::sleep(Duration::from_millis(500));
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(130), 0));
}

#[test]
fn a_name_that_is_built_in_and_a_file_is_asked_about() {
    let folder = Folder::new();
    folder.write("beam", "2 0\n0 3\n");
    folder.write("ones", "4\n9\n");
    folder.write("omega", "");
    for line in [
        "solve beam",
        "analyze beam",
        "solve ./beam --rhs ones",
        "lesson omega --check",
    ] {
        let ran = folder.run(line);
        assert_eq!(ran.code, 2, "{line}");
        assert_mentions(&ran.stderr, &["Which is meant", "./"]);
    }
    assert_mentions(
        &folder.run("solve ./beam --rhs ones:").stdout,
        &["n = 2,", "0.5"],
    );
    assert_mentions(&folder.run("solve beam:").stdout, &["beam: n = 21"]);
}

#[cfg(target_os = "linux")]
mod under_a_ulimit {
    use super::*;

    fn limited(kilobytes: u32, line: &str) -> String {
        format!("ulimit -v {kilobytes}; exec '{BINARY}' {line}")
    }

    fn run_limited(kilobytes: u32, line: &str) -> (Option<i32>, String) {
        let output = Command::new("sh")
            .args(["-c", &limited(kilobytes, line)])
            .output()
            .unwrap();
        (
            output.status.code(),
            String::from_utf8_lossy(&output.stderr).into_owned(),
        )
    }

    #[test]
    fn a_small_system_is_solved_without_the_work_space_of_dense_products() {
        for kilobytes in [80_000, 120_000, 200_000] {
            let (code, errors) = run_limited(kilobytes, "solve poisson2d");
            assert_eq!(code, Some(0), "{kilobytes}: {errors}");
        }
    }

    #[test]
    fn the_dashboard_runs() {
        let mut terminal =
            Terminal::running(command("sh", &["-c", &limited(700_000, "--pace max")]));
        terminal.wait_for("converged").press("4").wait_for("κ");
        assert_eq!(terminal.press("q").exit_code(), 0);
    }

    #[test]
    fn a_working_is_refused_before_it_is_built_and_a_long_one_fits() {
        let (code, errors) = run_limited(100_000, "steps poisson2d:m=3000");
        assert_eq!(code, Some(2));
        assert_mentions(&errors, &["the working is shown for up to"]);
        let (code, errors) = run_limited(400_000, "steps poisson1d:n=50 -m sor --iterations 10000");
        assert_eq!(code, Some(0), "{errors}");
    }
}
