//! Taking the terminal, listening to it, and always giving it back.

use std::io::{self, BufWriter};
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::Sender;
use std::thread;
use std::time::Instant;

use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::layout::Size;
use ratatui::{Frame, Terminal};

use super::event::Event;
use super::link::{Counted, Link};

type Backend = CrosstermBackend<BufWriter<Counted>>;

/// The terminal in raw mode, on the alternate screen, until this is dropped.
pub struct Screen {
    /// Never dropped: ratatui would print to stderr on a dead terminal, and panic doing so.
    terminal: ManuallyDrop<Terminal<Backend>>,
    written: Arc<AtomicUsize>,
    link: Link,
}

impl Screen {
    pub fn enter(events: &Sender<Event>, byte_rate: f64) -> io::Result<Self> {
        #[cfg(unix)]
        unix::listen(events.clone())?;
        restore_on_panic();
        // The theme answers to NO_COLOR. crossterm's own answer would drop bold and reverse along with the colours.
        crossterm::style::force_color_output(true);
        let written = Arc::new(AtomicUsize::new(0));
        let backend =
            CrosstermBackend::new(BufWriter::with_capacity(1 << 16, Counted(written.clone())));
        let screen = Self {
            terminal: ManuallyDrop::new(Terminal::new(backend)?),
            written,
            link: Link::new(byte_rate, Instant::now()),
        };
        take()?;
        let events = events.clone();
        thread::spawn(move || super::input::forward(&events));
        Ok(screen)
    }

    pub fn size(&self) -> io::Result<Size> {
        self.terminal.size()
    }

    /// Returns when the link to the terminal will have room for another frame.
    pub fn draw(&mut self, paint: impl FnOnce(&mut Frame)) -> io::Result<Instant> {
        let mut painted = Instant::now();
        self.terminal.draw(|frame| {
            paint(frame);
            painted = Instant::now();
        })?;
        Ok(self.link.sent(
            self.written.swap(0, Ordering::Relaxed),
            painted.elapsed(),
            Instant::now(),
        ))
    }

    /// Makes the next frame draw every cell.
    pub fn repaint(&mut self) -> io::Result<()> {
        // The shell may have reset the modes while the process was stopped.
        terminal::disable_raw_mode()?;
        take()?;
        self.terminal.swap_buffers();
        Ok(())
    }

    /// Gives the terminal back and stops the process, as Ctrl-Z does. Returns once it is continued: with true if it
    /// has the terminal again, and with false if it was told to end meanwhile.
    pub fn suspend(&mut self) -> io::Result<bool> {
        #[cfg(unix)]
        {
            give_back();
            signal_hook::low_level::raise(signal_hook::consts::SIGSTOP)?;
            if !unix::regain_foreground() {
                return Ok(false);
            }
        }
        self.repaint().map(|()| true)
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        give_back();
    }
}

fn take() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(
        io::stdout(),
        EnterAlternateScreen,
        Clear(ClearType::All),
        cursor::Hide
    )?;
    // Old Windows consoles have no bracketed paste, and work without it.
    let _ = execute!(io::stdout(), EnableBracketedPaste);
    Ok(())
}

/// Errors are ignored: the terminal may be gone, and there is no more to do for it.
fn give_back() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) {
        let _ = terminal::disable_raw_mode();
        let _ = execute!(
            io::stdout(),
            LeaveAlternateScreen,
            cursor::Show,
            DisableBracketedPaste
        );
    }
}

/// A panic on this thread ends the dashboard. One on a worker is caught there and shown as a failed job.
fn restore_on_panic() {
    let (report, ui_thread) = (std::panic::take_hook(), thread::current().id());
    std::panic::set_hook(Box::new(move |panic| {
        if thread::current().id() == ui_thread {
            give_back();
            report(panic);
        }
    }));
}

#[cfg(unix)]
mod unix {
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::sync::mpsc::Sender;
    use std::time::Duration;
    use std::{io, process, thread};

    use rustix::event::{PollFd, PollFlags, poll};
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::iterator::Signals;

    use super::Event;

    /// How long the dashboard may take to leave by itself before it is ended.
    const GRACE: Duration = Duration::from_millis(500);

    static IS_LEAVING: AtomicBool = AtomicBool::new(false);

    /// Waits for `fg`, unless told to end. Taking the terminal from the background would stop the process again.
    pub fn regain_foreground() -> bool {
        let is_behind = || {
            rustix::termios::tcgetpgrp(io::stdout())
                .is_ok_and(|group| group != rustix::process::getpgrp())
        };
        while is_behind() && !IS_LEAVING.load(Ordering::Relaxed) {
            thread::sleep(Duration::from_millis(20));
        }
        !IS_LEAVING.load(Ordering::Relaxed)
    }

    pub fn listen(events: Sender<Event>) -> io::Result<()> {
        let mut signals = Signals::new([SIGTERM, SIGINT, SIGQUIT, SIGHUP, SIGTSTP, SIGCONT])?;
        let on_hang_up = events.clone();
        thread::spawn(move || {
            for signal in &mut signals {
                let _ = match signal {
                    SIGTSTP => events.send(Event::Suspend),
                    SIGCONT => events.send(Event::Resume),
                    _ => leave(&events, signal),
                };
            }
        });
        thread::spawn(move || {
            // crossterm spins on a dead terminal without reporting it, and SIGHUP need not arrive.
            // Asking for no events still reports a hang-up.
            let stdout = io::stdout();
            while poll(&mut [PollFd::new(&stdout, PollFlags::empty())], None)
                == Err(rustix::io::Errno::INTR)
            {}
            if !rustix::termios::isatty(&stdout) {
                leave(&on_hang_up, SIGHUP);
            }
        });
        Ok(())
    }

    /// Asks the dashboard to quit, and insists if it is stuck writing to a terminal that takes nothing.
    fn leave(events: &Sender<Event>, signal: i32) -> ! {
        IS_LEAVING.store(true, Ordering::Relaxed);
        let _ = events.send(Event::Quit);
        thread::sleep(GRACE);
        let _ = crossterm::terminal::disable_raw_mode();
        process::exit(128 + signal)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::*;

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
        let (mut child, mut output) = (pty.slave.spawn_command(command).unwrap(), Vec::new());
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
}
