//! What a panic does to the terminal. Each test runs itself again inside a pseudo-terminal, and panics there.

use std::io::Read;
use std::sync::mpsc;
use std::{env, mem, panic, thread};

use crossterm::terminal;
use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use super::{Screen, give_process_back};
use crate::defect;

const IN_TERMINAL: &str = "RESIDUUM_TEST_PANIC";
const LEAVE_ALTERNATE_SCREEN: &str = "\x1b[?1049l";

/// What the test wrote when it was run again.
struct Transcript {
    on_screen: String,
    after_leaving: String,
    has_passed: bool,
}

fn run_again_in_a_terminal() -> Transcript {
    let pty = native_pty_system().openpty(PtySize::default()).unwrap();
    let mut command = CommandBuilder::new(env::current_exe().unwrap());
    command.args(["--exact", thread::current().name().unwrap(), "--nocapture"]);
    command.env(IN_TERMINAL, "1");
    let mut child = pty.slave.spawn_command(command).unwrap();
    drop(pty.slave);
    let mut output = Vec::new();
    let mut reader = pty.master.try_clone_reader().unwrap();
    let _ = reader.read_to_end(&mut output);
    let output = String::from_utf8_lossy(&output);
    let (on_screen, after_leaving) = output.split_once(LEAVE_ALTERNATE_SCREEN).unwrap();
    Transcript {
        on_screen: on_screen.to_owned(),
        after_leaving: after_leaving.to_owned(),
        has_passed: child.wait().unwrap().success(),
    }
}

fn enter_screen() -> Screen {
    Screen::enter(&mpsc::channel().0, f64::INFINITY).unwrap()
}

fn panic_on_a_worker(message: &'static str) {
    thread::spawn(move || panic!("{message}"))
        .join()
        .unwrap_err();
}

#[test]
fn only_a_panic_on_the_screens_thread_gives_the_terminal_back() {
    if env::var_os(IN_TERMINAL).is_some() {
        // Forgotten, so that it is the hook that restores the terminal and not unwinding.
        mem::forget(enter_screen());
        panic_on_a_worker("on a worker");
        panic!(
            "on the screen, still raw: {}",
            terminal::is_raw_mode_enabled().unwrap()
        );
    }
    let Transcript {
        on_screen,
        after_leaving,
        has_passed,
    } = run_again_in_a_terminal();
    assert!(!has_passed);
    assert!(after_leaving.contains("still raw: true"), "{after_leaving}");
    let output = on_screen + &after_leaving;
    assert!(!output.contains("on a worker"), "{output}");
}

#[test]
fn the_reports_of_both_threads_follow_the_screen() {
    if env::var_os(IN_TERMINAL).is_some() {
        defect::report_panics();
        mem::forget(enter_screen());
        panic_on_a_worker("on a worker");
        panic::catch_unwind(|| panic!("on the screen")).unwrap_err();
        return defect::print_deferred();
    }
    let Transcript {
        on_screen,
        after_leaving,
        has_passed,
    } = run_again_in_a_terminal();
    assert!(has_passed && !on_screen.contains("Message:"), "{on_screen}");
    for (part, times) in [("on a worker", 1), ("on the screen", 1), ("Version:", 2)] {
        assert_eq!(
            after_leaving.matches(part).count(),
            times,
            "{after_leaving}"
        );
    }
}

#[test]
fn a_program_gets_its_own_hook_back() {
    if env::var_os(IN_TERMINAL).is_some() {
        panic::set_hook(Box::new(|panic| {
            eprintln!("own hook: {}", panic.payload_as_str().unwrap());
        }));
        drop(enter_screen());
        give_process_back();
        return panic_on_a_worker("afterwards");
    }
    let Transcript {
        after_leaving,
        has_passed,
        ..
    } = run_again_in_a_terminal();
    assert!(
        has_passed && after_leaving.contains("own hook: afterwards"),
        "{after_leaving}"
    );
}
