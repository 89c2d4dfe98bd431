//! Using the binary on a terminal, as a person would.

use crate::pty::Terminal;
use crate::support::*;

#[test]
fn the_race_runs_by_itself_and_answers_keys() {
    let mut terminal = Terminal::open(&[]);
    terminal
        .wait_for("poisson2d:m=31")
        .wait_for("converged")
        .wait_for("Young 1.821");
    terminal
        .press("\x1b[D")
        .wait_for("sor ω=1.82 ")
        .press(" ")
        .wait_for("PAUSED");
    terminal
        .resize(40, 10)
        .wait_for("too small")
        .resize(80, 24)
        .wait_for("Sparsity");
    terminal
        .press("sheat-rod\r")
        .wait_for("tdma")
        .press("?")
        .wait_for("pause or resume");
    assert_eq!(terminal.press("q").exit_code(), 0);
}

#[test]
fn a_million_unknowns_do_not_block_the_keys() {
    let mut terminal = Terminal::open(&["poisson2d:m=1000"]);
    terminal
        .wait_for("running")
        .wait_for("estimate")
        .press("m")
        .wait_for("[x] jacobi");
    assert_eq!(terminal.press("\x03").exit_code(), 0);
}

#[test]
fn a_bad_file_ends_the_dashboard_with_its_message() {
    let mut terminal = Terminal::open(&["missing.mtx"]);
    assert_eq!(terminal.exit_code(), 2);
    assert_mentions(
        &terminal.parser.screen().contents(),
        &["missing.mtx: No such file"],
    );
}

#[test]
fn the_dashboard_writes_its_results_when_it_ends() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("x.csv");
    let mut terminal = Terminal::open(&["elimination", "--out", path.to_str().unwrap()]);
    assert_eq!(terminal.wait_for("solved").press("q").exit_code(), 0);
    assert_eq!(std::fs::read_to_string(path).unwrap(), "1\n2\n3\n");
}

#[test]
fn a_long_solve_shows_progress_and_prints_what_it_has_on_ctrl_c() {
    let mut terminal = Terminal::open(&[
        "solve",
        "poisson2d:m=400",
        "-m",
        "jacobi",
        "-m",
        "cg",
        "--max-iter",
        "1e9",
    ]);
    assert_eq!(
        terminal
            .wait_for("jacobi: iteration")
            .press("\x03")
            .exit_code(),
        130
    );
    assert_eq!(
        terminal
            .parser
            .screen()
            .contents()
            .matches("cancelled")
            .count(),
        2
    );
}

#[cfg(unix)]
#[test]
fn the_dashboard_reads_a_pipe_and_still_takes_keys() {
    let mut terminal = Terminal::running(crate::pty::command(
        "sh",
        &["-c", "echo 'u + v = 3; u - v = 1' | \"$0\" -", BINARY],
    ));
    assert_eq!(
        terminal
            .wait_for("standard input  n 2")
            .press("?")
            .wait_for("Help")
            .press("q")
            .exit_code(),
        0
    );
}

#[test]
fn an_unmarked_paste_of_any_length_arrives_whole() {
    let n = 1200;
    // The q of each name would quit, if it ran as a key.
    let equations: String = (1..=n)
        .map(|k| format!("4q{k}-q{}={k}\r", k % n + 1))
        .collect();
    let mut terminal = Terminal::open(&["rod"]);
    terminal
        .wait_for("n 7 ")
        .press(&format!("A ring\r{equations}"));
    terminal
        .wait_for("4q1200-q1=1200")
        .press("\r")
        .wait_for("n 1,200 ");
    assert_eq!(terminal.press("q").exit_code(), 0);
}
