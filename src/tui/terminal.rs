//! Taking the terminal, listening to it, and always giving it back.

use std::io::{self, BufWriter, Stdout};
use std::mem::ManuallyDrop;
use std::sync::mpsc::Sender;
use std::thread;

use crossterm::event::{self as input, DisableBracketedPaste, EnableBracketedPaste, KeyEventKind};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::layout::Size;
use ratatui::{Frame, Terminal};

use super::event::Event;

type Backend = CrosstermBackend<BufWriter<Stdout>>;

/// The terminal in raw mode, on the alternate screen, until this is dropped.
pub struct Screen {
    /// Never dropped: ratatui would print to stderr on a dead terminal, and panic doing so.
    terminal: ManuallyDrop<Terminal<Backend>>,
}

impl Screen {
    pub fn enter(events: &Sender<Event>) -> io::Result<Self> {
        #[cfg(unix)]
        unix::listen(events.clone())?;
        restore_on_panic();
        let backend = CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout()));
        let screen = Self { terminal: ManuallyDrop::new(Terminal::new(backend)?) };
        take()?;
        let events = events.clone();
        thread::spawn(move || forward_input(&events));
        Ok(screen)
    }

    pub fn size(&self) -> io::Result<Size> {
        self.terminal.size()
    }

    pub fn draw(&mut self, paint: impl FnOnce(&mut Frame)) -> io::Result<()> {
        self.terminal.draw(paint).map(drop)
    }

    /// Makes the next frame draw every cell.
    pub fn repaint(&mut self) -> io::Result<()> {
        // The shell may have reset the modes while the process was stopped.
        terminal::disable_raw_mode()?;
        take()?;
        self.terminal.swap_buffers();
        Ok(())
    }

    /// Gives the terminal back and stops the process, as Ctrl-Z does. Returns once it is continued.
    pub fn suspend(&mut self) -> io::Result<()> {
        #[cfg(unix)]
        {
            give_back();
            signal_hook::low_level::raise(signal_hook::consts::SIGSTOP)?;
        }
        self.repaint()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        give_back();
    }
}

fn take() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All), cursor::Hide)?;
    // Old Windows consoles have no bracketed paste, and work without it.
    let _ = execute!(io::stdout(), EnableBracketedPaste);
    Ok(())
}

/// Errors are ignored: the terminal may be gone, and there is no more to do for it.
fn give_back() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) {
        let _ = terminal::disable_raw_mode();
        let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show, DisableBracketedPaste);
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

fn forward_input(events: &Sender<Event>) {
    loop {
        let event = match input::read() {
            Ok(input::Event::Key(key)) if key.kind != KeyEventKind::Release => Event::Key(key),
            Ok(input::Event::Paste(text)) => Event::Paste(text),
            Ok(input::Event::Resize(..)) => Event::Resize,
            Ok(_) => continue,
            Err(_) => break,
        };
        if events.send(event).is_err() {
            return;
        }
    }
    let _ = events.send(Event::Quit);
}

#[cfg(unix)]
mod unix {
    use std::sync::mpsc::Sender;
    use std::time::Duration;
    use std::{io, process, thread};

    use rustix::event::{PollFd, PollFlags, poll};
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::iterator::Signals;

    use super::Event;

    /// How long the dashboard may take to leave by itself before it is ended.
    const GRACE: Duration = Duration::from_millis(500);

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
            while poll(&mut [PollFd::new(&stdout, PollFlags::empty())], None) == Err(rustix::io::Errno::INTR) {}
            if crossterm::terminal::size().is_err() || !rustix::termios::isatty(&stdout) {
                leave(&on_hang_up, SIGHUP);
            }
        });
        Ok(())
    }

    /// Asks the dashboard to quit, and insists if it is stuck writing to a terminal that takes nothing.
    fn leave(events: &Sender<Event>, signal: i32) -> ! {
        let _ = events.send(Event::Quit);
        thread::sleep(GRACE);
        let _ = crossterm::terminal::disable_raw_mode();
        process::exit(128 + signal)
    }
}
