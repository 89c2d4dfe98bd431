//! The terminal is always given back, and a lost one ends the process.

use std::process::{Command, Stdio};

use rustix::termios::LocalModes;

use crate::pty::{Terminal, command};
use crate::support::*;

fn signal(terminal: &Terminal, name: &str) {
    let id = terminal.child.process_id().unwrap();
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -{name} {id}")])
            .status()
            .unwrap()
            .success()
    );
}

fn echoes(terminal: &Terminal) -> bool {
    terminal.master.get_termios().unwrap().local_flags.bits() & LocalModes::ECHO.bits() != 0
}

/// Starts the dashboard from bash, and presses Ctrl-Z.
fn suspended_in_a_shell() -> Terminal {
    let mut terminal = Terminal::running(command(
        "bash",
        &["--norc", "--noprofile", "--noediting", "-i"],
    ));
    terminal
        .press(&format!("HISTFILE=; '{BINARY}' wilson\r"))
        .wait_for("Sparsity")
        .press("\x1a")
        .wait_for("Stopped");
    terminal
}

#[test]
fn signals_restore_the_terminal_even_during_a_factorisation() {
    for name in ["TERM", "INT", "HUP"] {
        let mut terminal = Terminal::open(&["poisson3d:m=45", "-m", "lu"]);
        assert!(!echoes(terminal.wait_for("set-up")));
        signal(&terminal, name);
        assert_eq!(terminal.exit_code(), 0, "{name}");
        assert!(echoes(&terminal), "{name}");
    }
}

#[test]
fn ctrl_z_gives_the_terminal_back_and_continuing_repaints() {
    let mut terminal = suspended_in_a_shell();
    assert!(echoes(&terminal) && !terminal.parser.screen().alternate_screen());
    terminal
        .press("fg; echo status $?\r")
        .wait_for("Sparsity")
        .press("?")
        .wait_for("Help")
        .press("q");
    assert_eq!(terminal.wait_for("status 0").press("exit\r").exit_code(), 0);
}

#[test]
fn a_suspended_dashboard_can_be_killed_from_the_shell() {
    let mut terminal = suspended_in_a_shell();
    terminal
        .press("p=$(jobs -p); kill %1; while kill -0 $p; do sleep 0.1; done; echo gone $?\r")
        .wait_for("gone 0");
    assert_eq!(terminal.press("exit 0\r").exit_code(), 0);
}

#[test]
fn a_dead_terminal_ends_the_process_without_sighup() {
    use std::io::Read;
    use std::sync::mpsc;

    use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

    for pace in ["max", "0.001"] {
        let master =
            openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        // It is not the process's controlling terminal, so closing it sends no signal.
        let flags =
            rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY | rustix::fs::OFlags::CLOEXEC;
        let slave = rustix::fs::open(
            ptsname(&master, Vec::new()).unwrap(),
            flags,
            rustix::fs::Mode::empty(),
        )
        .unwrap();
        let stream = || Stdio::from(slave.try_clone().unwrap());
        let mut child = Command::new(BINARY)
            .args(["poisson2d:m=300", "--pace", pace])
            .stdin(stream())
            .stdout(stream())
            .stderr(stream())
            .spawn()
            .unwrap();
        let mut master = std::fs::File::from(master);
        master.read_exact(&mut [0; 20]).unwrap();
        drop((master, slave));
        let (sender, ended) = mpsc::channel();
        std::thread::spawn(move || sender.send(child.wait().unwrap()));
        let status = ended
            .recv_timeout(std::time::Duration::from_secs(20))
            .expect("it must not outlive its terminal");
        assert_ne!(status.code(), Some(101), "it panicked");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Command::new(BINARY)
        .arg("list")
        .stdout(writer)
        .output()
        .unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn no_color_keeps_the_selection_and_a_plain_locale_gets_ascii() {
    let mut plain = command(BINARY, &[]);
    plain.env("NO_COLOR", "1");
    plain.env("LC_ALL", "C");
    let mut terminal = Terminal::running(plain);
    let screen = terminal.wait_for("converged").parser.screen();
    let cells =
        || (0..36).flat_map(|row| (0..120).map(move |column| screen.cell(row, column).unwrap()));
    assert!(
        screen.contents().is_ascii() && cells().all(|cell| cell.fgcolor() == vt100::Color::Default)
    );
    let highlighted: String = cells()
        .filter(|cell| cell.inverse())
        .map(|cell| cell.contents())
        .collect();
    assert_mentions(&highlighted, &["Race", "sor"]);
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    terminal
        .press("g")
        .wait_for("ω")
        .press("\x1b[200~[2 1; 1 3]\x1b[201~")
        .wait_for("Load: [2 1; 1 3]");
}
