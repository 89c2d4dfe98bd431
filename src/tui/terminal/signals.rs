//! Unix signals and hang-ups, turned into events.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};
use std::{io, process, thread};

use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::Errno;
use rustix::termios::OptionalActions;
use signal_hook::consts::{SIGABRT, SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
use signal_hook::iterator::Signals;

use super::process::DashboardId;
use crate::formats::output::with_drafts_discarded;
use crate::tui::event::Event;

/// How long the dashboard may be stuck writing to the terminal before it is ended.
const GRACE: Duration = Duration::from_millis(500);
/// How long it may take to save its files. The largest take seconds, but a pipe may never be read.
const SAVING_GRACE: Duration = Duration::from_secs(120);
/// How often a process in the background looks for its return to the foreground.
const FOREGROUND_POLL: Duration = Duration::from_millis(20);
/// Shells report death by a signal as this plus the signal's number.
const SIGNAL_EXIT_BASE: i32 = 128;

static IS_LEAVING: AtomicBool = AtomicBool::new(false);

/// Waits for `fg`, because taking the terminal from the background would stop the process again.
/// Returns false if the process is told to end meanwhile.
pub fn regain_foreground() -> bool {
    let is_in_background = || {
        rustix::termios::tcgetpgrp(io::stdout())
            .is_ok_and(|group| group != rustix::process::getpgrp())
    };
    while is_in_background() && !IS_LEAVING.load(Ordering::Relaxed) {
        thread::sleep(FOREGROUND_POLL);
    }
    !IS_LEAVING.load(Ordering::Relaxed)
}

/// Starts the threads that watch for signals and for the terminal to go away.
pub fn listen(
    events: Sender<Event>,
    is_writing: Arc<AtomicBool>,
    dashboard: DashboardId,
) -> io::Result<()> {
    let mut signals = Signals::new([SIGTERM, SIGINT, SIGQUIT, SIGHUP, SIGTSTP, SIGCONT])?;
    restore_on_abort()?;
    let exit = Exit { events, is_writing };
    let on_hang_up = exit.clone();
    thread::spawn(move || {
        for signal in &mut signals {
            if dashboard.is_over() {
                // A handler cannot be taken off again, so the last dashboard's does what none would.
                if !dashboard.is_latest() {
                    return;
                }
                let _ = signal_hook::low_level::emulate_default_handler(signal);
                continue;
            }
            let _ = match signal {
                SIGTSTP => exit.events.send(Event::Suspend),
                SIGCONT => exit.events.send(Event::Resume),
                _ => exit.leave(signal),
            };
        }
    });
    thread::spawn(move || watch_for_hang_up(&on_hang_up, dashboard));
    Ok(())
}

/// An allocation that fails aborts the process, with no unwinding and no panic hook to give the terminal back.
#[allow(unsafe_code)]
fn restore_on_abort() -> io::Result<()> {
    /// Leaves the alternate screen, shows the cursor and ends bracketed paste.
    const PLAIN_SCREEN: &[u8] = b"\x1b[?1049l\x1b[?25h\x1b[?2004l";
    let terminal = io::stdout();
    let modes = rustix::termios::tcgetattr(&terminal)?;
    let restore = move || {
        let _ = rustix::termios::tcsetattr(&terminal, OptionalActions::Now, &modes);
        let _ = rustix::io::write(&terminal, PLAIN_SCREEN);
    };
    // SAFETY: the handler makes two system calls that are safe in one, and neither allocates nor locks.
    unsafe { signal_hook::low_level::register(SIGABRT, restore) }.map(drop)
}

/// crossterm spins on a dead terminal without reporting it, and SIGHUP need not arrive.
fn watch_for_hang_up(exit: &Exit, dashboard: DashboardId) {
    let stdout = io::stdout();
    // A poll that asks for no events still reports a hang-up.
    let mut watched = [PollFd::new(&stdout, PollFlags::empty())];
    while poll(&mut watched, None) == Err(Errno::INTR) {}
    if !rustix::termios::isatty(&stdout) && !dashboard.is_over() {
        exit.leave(SIGHUP);
    }
}

/// What a watching thread needs to end the dashboard.
#[derive(Clone)]
struct Exit {
    events: Sender<Event>,
    is_writing: Arc<AtomicBool>,
}

impl Exit {
    /// Asks the dashboard to quit, and lets it save as it does after `q`. The process is ended by force
    /// only if it is stuck, as in writing to a terminal that takes nothing.
    fn leave(&self, signal: i32) -> ! {
        IS_LEAVING.store(true, Ordering::Relaxed);
        let _ = self.events.send(Event::Quit);
        let asked = Instant::now();
        thread::sleep(GRACE);
        while !self.is_writing.load(Ordering::Relaxed) && asked.elapsed() < SAVING_GRACE {
            thread::sleep(GRACE);
        }
        let _ = crossterm::terminal::disable_raw_mode();
        crate::petsc::job::end_all_jobs();
        with_drafts_discarded(|| process::exit(SIGNAL_EXIT_BASE + signal))
    }
}
