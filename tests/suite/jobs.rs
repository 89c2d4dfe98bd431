//! Jobs for PETSc, with a shell script in its place: the verdict, failures, and what is left behind.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process, test_kill_process};
use serde_json::Value;
use tempfile::TempDir;

use crate::pty::{self, Terminal};
use crate::support::*;

const READY: &str = r#"
echo '@residuum {"event": "started", "ranks": 1}'
echo '@residuum {"event": "ready", "version": "0", "ranks": 1, "ksp": "cg", "pc": "none",' \
  '"iteration": 0, "residual": 1, "criterion": 1, "seconds": 0}'
echo '@residuum {"event": "iteration", "iteration": 1, "residual": 1e-3, "criterion": 1e-3, "seconds": 0}'
"#;

/// Claims success, and hands over the file `x`.
const CLAIM: &str = r#"
cp "$here/x" "$job/x.petsc"
echo '@residuum {"event": "finished", "reason": "CONVERGED_RTOL", "criterion": 0, "relative_residual": 0,' \
  '"seconds": 0, "noise": 0}'
"#;

/// Starts a rank that never ends.
const LINGER: &str =
    r#"sleep 600 & echo $! > "$here/rank.tmp"; mv "$here/rank.tmp" "$here/rank"; wait"#;

/// A folder with a launcher in it, and a place for the jobs' files.
pub struct Stage(TempDir);

impl Stage {
    pub fn empty() -> Self {
        let stage = Self(tempfile::tempdir().unwrap());
        fs::create_dir(stage.path("jobs")).unwrap();
        stage
    }

    fn with_launcher(script: &str) -> Self {
        let stage = Self::empty();
        let start = r#"here=$(dirname "$0"); for last; do :; done; job=$(dirname "$last")"#;
        fs::write(stage.path("launch"), format!("{start}\n{script}")).unwrap();
        stage
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn launcher(&self) -> String {
        format!("sh '{}'", self.path("launch").display())
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(BINARY);
        command.args(args).current_dir(self.0.path());
        command.env("RESIDUUM_SHARED_DIR", self.path("jobs"));
        command
    }

    pub fn terminal(&self, args: &[&str]) -> pty::CommandBuilder {
        let mut command = pty::command(BINARY, args);
        command.cwd(self.0.path());
        command.env("RESIDUUM_SHARED_DIR", self.path("jobs"));
        command
    }

    fn mock_solve(&self, args: &[&str]) -> Command {
        let launcher = self.launcher();
        let mut command =
            self.command(&[&["solve", "--json", "--launcher", &launcher], args].concat());
        command.env("RESIDUUM_PYTHON", "python-on-the-nodes");
        command
    }

    /// Writes the vector that the launcher hands over, in PETSc's format.
    fn offer(&self, x: &[f64]) {
        let header = [1_211_214, x.len() as u32].map(u32::to_be_bytes);
        let values = x.iter().flat_map(|value| value.to_be_bytes());
        let bytes: Vec<u8> = header.concat().into_iter().chain(values).collect();
        fs::write(self.path("x"), bytes).unwrap();
    }

    pub fn has_job_files(&self) -> bool {
        fs::read_dir(self.path("jobs")).unwrap().count() > 0
    }

    fn rank(&self) -> Pid {
        wait_until("the rank starts", || self.path("rank").exists());
        let id = fs::read_to_string(self.path("rank")).unwrap();
        Pid::from_raw(id.trim().parse().unwrap()).unwrap()
    }
}

pub fn report(mut command: Command) -> Value {
    let output = command.output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{errors}"))
}

#[track_caller]
pub fn wait_until(what: &str, holds: impl Fn() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !holds() {
        assert!(Instant::now() < deadline, "waited in vain until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// A process that has ended, but that nobody has waited for yet, does not count.
pub fn is_running(process: Pid) -> bool {
    let stat = fs::read_to_string(format!("/proc/{}/stat", process.as_raw_nonzero()));
    test_kill_process(process).is_ok() && !stat.is_ok_and(|stat| stat.contains(") Z "))
}

pub fn spawn_quietly(mut command: Command) -> Child {
    // Under nohup, a child would inherit an ignored SIGHUP. One that is handled here has its default effect there.
    let has_hung_up = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register(signal_hook::consts::SIGHUP, has_hung_up).unwrap();
    command.stdout(Stdio::piped()).stderr(Stdio::null());
    command.spawn().unwrap()
}

#[test]
fn the_verdict_comes_from_x_whatever_the_job_claims() {
    let stage = Stage::with_launcher(&format!("{READY}{CLAIM}"));
    let verdict = |x: &[f64]| {
        stage.offer(x);
        report(stage.mock_solve(&[T, "--rhs", "[2 4 10]", "-m", "petsc"]))["runs"][0].clone()
    };
    assert_eq!(verdict(&[1.0, 2.0, 3.0])["status"], "converged");
    assert_eq!(verdict(&[1.0, f64::NAN, 3.0])["status"], "breakdown");
    // This x leaves r = (0, 1, −4), and ‖b‖² = 120.
    let wrong = verdict(&[1.0, 2.0, 4.0]);
    assert_eq!(wrong["status"], "inaccurate");
    let residual = wrong["relative_residual"].as_f64().unwrap();
    assert_close(&[residual], &[(17.0_f64 / 120.0).sqrt()], 1e-15);
    assert!(!stage.has_job_files());
}

#[test]
fn a_rank_that_dies_fails_its_run_with_its_message_and_spares_the_others() {
    let death = "echo '[1]PETSC ERROR: Caught signal number 11 SEGV' >&2; exit 59";
    let stage = Stage::with_launcher(&format!("{READY}{death}"));
    let found = report(stage.mock_solve(&[T, "-m", "petsc", "-m", "cg", "--out", "x.csv"]));
    assert_eq!(found["runs"][0]["status"], "breakdown");
    assert_mentions(&found["runs"][0]["message"].to_string(), &["SEGV", "59"]);
    assert_eq!(found["runs"][1]["status"], "converged");
    assert!(!stage.has_job_files() && !stage.path("x.csv").exists());
}

#[test]
fn without_petsc_the_run_says_what_to_install() {
    let stage = Stage::empty();
    let mut command = stage.command(&["solve", T, "-m", "petsc:ranks=2", "-m", "cg", "--json"]);
    command.env("RESIDUUM_PYTHON", "false");
    let runs = &report(command)["runs"];
    assert_eq!(runs[0]["status"], "not-applicable");
    assert_mentions(
        &runs[0]["message"].to_string(),
        &["apt install", "pip install"],
    );
    assert_eq!(runs[1]["status"], "converged");
    assert!(!stage.has_job_files());
}

#[test]
fn the_launcher_is_split_into_words_and_no_shell_reads_it() {
    let stage = Stage::with_launcher(r#"printf '%s\n' "$@" > "$here/words""#);
    let launcher = format!("{} -n 'two words' $HOME; touch made", stage.launcher());
    let mut command =
        stage.command(&["solve", T, "-m", "petsc", "--json", "--launcher", &launcher]);
    command.env("RESIDUUM_PYTHON", "python-on-the-nodes");
    assert_eq!(report(command)["runs"][0]["status"], "not-applicable");
    let words = fs::read_to_string(stage.path("words")).unwrap();
    assert!(words.starts_with("-n\ntwo words\n$HOME;\ntouch\nmade\npython-on-the-nodes\n"));
    assert!(!stage.path("made").exists());
}

#[test]
fn a_petsc_file_is_passed_by_its_path_unless_it_is_needed_here() {
    let stage = Stage::with_launcher(r#"cp "$last" "$here/job.json""#);
    let file = stage.path("A.petsc");
    assert_eq!(run(&["export", T, file.to_str().unwrap()]).code, 0);
    let is_passed = |args: &[&str]| {
        let found = report(stage.mock_solve(&[&["A.petsc", "-m", "petsc"], args].concat()));
        assert_eq!(
            (&found["system"]["n"], &found["system"]["nnz"]),
            (&3.into(), &7.into())
        );
        let job: Value =
            serde_json::from_slice(&fs::read(stage.path("job.json")).unwrap()).unwrap();
        Path::new(job["system"].as_str().unwrap()) == file.canonicalize().unwrap()
    };
    assert!(is_passed(&[]));
    assert!(!is_passed(&["-m", "cg"]) && !is_passed(&["--rhs", "ones"]));

    // A file of 33 GB with nothing but holes after its header, which no reader would accept.
    let (n, nnz) = (2_000_000_000_u32, 2_100_000_000_u32);
    fs::write(&file, [1_211_216, n, n, nnz].map(u32::to_be_bytes).concat()).unwrap();
    let length = 16 + 4 * u64::from(n) + 12 * u64::from(nnz);
    fs::File::options()
        .write(true)
        .open(&file)
        .unwrap()
        .set_len(length)
        .unwrap();
    let found = report(stage.mock_solve(&["A.petsc", "-m", "petsc"]));
    assert_eq!(found["system"]["n"], n);
}

#[test]
fn every_signal_ends_the_ranks_and_removes_the_files() {
    std::thread::scope(|scope| {
        for signal in [Signal::INT, Signal::TERM, Signal::HUP, Signal::KILL] {
            scope.spawn(move || {
                let stage = Stage::with_launcher(&format!("{READY}{LINGER}"));
                let mut solve = spawn_quietly(stage.mock_solve(&[T, "-m", "petsc"]));
                let rank = stage.rank();
                assert!(is_running(rank) && stage.has_job_files());
                kill_process(Pid::from_child(&solve), signal).unwrap();
                solve.wait().unwrap();
                if signal == Signal::KILL {
                    wait_until("the files go", || !stage.has_job_files());
                }
                assert!(!is_running(rank) && !stage.has_job_files(), "{signal:?}");
            });
        }
    });
}

#[test]
fn a_waiting_job_does_not_hold_up_the_race_and_quitting_ends_it() {
    let stage = Stage::with_launcher(&format!("{READY}{LINGER}"));
    let launcher = stage.launcher();
    let mut command = stage.terminal(&[
        T,
        "-m",
        "petsc",
        "-m",
        "jacobi",
        "--pace",
        "max",
        "--launcher",
        &launcher,
    ]);
    command.env("RESIDUUM_PYTHON", "python-on-the-nodes");
    let mut terminal = Terminal::running(command);
    terminal.wait_for("1.00e-03").wait_for("converged");
    let rank = stage.rank();
    assert_eq!(terminal.press("q").exit_code(), 0);
    assert!(!is_running(rank) && !stage.has_job_files());
}

#[test]
fn a_lesson_cannot_choose_the_launcher_or_pass_options() {
    let stage = Stage::empty();
    let lesson = stage.path("lesson.toml");
    let check = |line: &str| {
        let slide =
            format!("format = 1\ntitle = 't'\n[[slide]]\ncaption = 'c'\nsystem = 'rod'\n{line}\n");
        fs::write(&lesson, slide).unwrap();
        run(&["lesson", lesson.to_str().unwrap(), "--check"]).code
    };
    assert_eq!(check("methods = ['petsc:ksp=cg,pc=gamg,ranks=2']"), 0);
    for line in [
        "launcher = 'touch made'",
        "petsc-options = '-log_view :made'",
        "methods = ['petsc:launcher=sh']",
        "methods = ['petsc:options=-log_view']",
        "methods = ['petsc:ksp=cg -log_view :made']",
        "methods = ['petsc:pc=-log_view']",
    ] {
        assert_eq!(check(line), 2, "{line}");
    }
}
