//! What a panic does to the terminal.

use std::io::Read;
use std::thread;

use crossterm::terminal;
use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use super::Screen;

/// Runs itself again inside a pseudo-terminal, and panics there: first on a worker, then on the screen's thread.
#[test]
fn only_a_panic_on_the_screens_thread_gives_the_terminal_back() {
    if std::env::var_os("RESIDUUM_TEST_PANIC").is_some() {
        // Forgotten, so that it is the hook that restores the terminal and not unwinding.
        std::mem::forget(Screen::enter(&std::sync::mpsc::channel().0, f64::INFINITY).unwrap());
        thread::spawn(|| panic!("on a worker")).join().unwrap_err();
        panic!(
            "on the screen, still raw: {}",
            terminal::is_raw_mode_enabled().unwrap()
        );
    }
    let pty = native_pty_system().openpty(PtySize::default()).unwrap();
    let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
    command.args(["only_a_panic_on_the_screens_thread", "--nocapture"]);
    command.env("RESIDUUM_TEST_PANIC", "1");
    let mut child = pty.slave.spawn_command(command).unwrap();
    let mut output = Vec::new();
    drop(pty.slave);
    let _ = pty
        .master
        .try_clone_reader()
        .unwrap()
        .read_to_end(&mut output);
    let output = String::from_utf8_lossy(&output);
    let (_, after_leaving) = output.split_once("\x1b[?1049l").unwrap();
    assert!(
        !child.wait().unwrap().success()
            && after_leaving.contains("still raw: true")
            && !output.contains("on a worker"),
        "{output}"
    );
}
