//! Taking the terminal, listening to it, and always giving it back.

mod process;
#[cfg(unix)]
mod signals;

use std::io::{self, BufWriter};
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::Sender;
use std::time::Instant;

use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::layout::Size;
use ratatui::{Frame, Terminal};

pub use self::process::give_process_back;
use super::event::Event;
use super::job::catch_panic;
use super::link::{CountingStdout, Link};
use crate::defect;

/// Holds a whole frame, so that the terminal gets it in one write.
const OUTPUT_BUFFER_BYTES: usize = 1 << 16;

type Backend = CrosstermBackend<BufWriter<CountingStdout>>;

/// The terminal in raw mode, on the alternate screen, until this is dropped.
pub struct Screen {
    /// Never dropped: ratatui would print to stderr on a dead terminal, and panic doing so.
    terminal: ManuallyDrop<Terminal<Backend>>,
    /// The bytes of output since the last frame.
    bytes_written: Arc<AtomicUsize>,
    /// Whether output is under way, in which a stalled terminal could hold the process for ever.
    is_writing: Arc<AtomicBool>,
    link: Link,
}

impl Screen {
    pub fn enter(events: &Sender<Event>, byte_rate: f64) -> io::Result<Self> {
        let is_writing = Arc::new(AtomicBool::new(true));
        #[cfg(unix)]
        signals::listen(
            events.clone(),
            is_writing.clone(),
            process::DashboardId::begin(),
        )?;
        defect::guard_screen(restore_terminal);
        // The theme handles NO_COLOR, because crossterm would drop bold and reverse as well.
        crossterm::style::force_color_output(true);
        let bytes_written = Arc::new(AtomicUsize::new(0));
        let output = CountingStdout {
            count: bytes_written.clone(),
        };
        let backend = CrosstermBackend::new(BufWriter::with_capacity(OUTPUT_BUFFER_BYTES, output));
        let screen = Self {
            terminal: ManuallyDrop::new(Terminal::new(backend)?),
            bytes_written,
            is_writing,
            link: Link::new(byte_rate, Instant::now()),
        };
        take_terminal()?;
        screen.is_writing.store(false, Ordering::Relaxed);
        let events = events.clone();
        process::spawn_reader(move || {
            // Without this thread no key could end the dashboard.
            if catch_panic(|| super::input::forward(&events)).is_err() {
                let _ = events.send(Event::Quit);
            }
        });
        Ok(screen)
    }

    pub fn size(&self) -> io::Result<Size> {
        self.terminal.size()
    }

    /// Draws a frame, and returns the time at which the link will have room for another.
    pub fn draw(&mut self, paint: impl FnOnce(&mut Frame)) -> io::Result<Instant> {
        let mut painted = Instant::now();
        self.terminal.draw(|frame| {
            paint(frame);
            painted = Instant::now();
            self.is_writing.store(true, Ordering::Relaxed);
        })?;
        self.is_writing.store(false, Ordering::Relaxed);
        let bytes = self.bytes_written.swap(0, Ordering::Relaxed);
        Ok(self
            .link
            .record_frame(bytes, painted.elapsed(), Instant::now()))
    }

    /// Makes the next frame draw every cell.
    pub fn repaint(&mut self) -> io::Result<()> {
        // The shell may have reset the modes while the process was stopped.
        terminal::disable_raw_mode()?;
        self.is_writing.store(true, Ordering::Relaxed);
        take_terminal()?;
        self.is_writing.store(false, Ordering::Relaxed);
        self.terminal.swap_buffers();
        Ok(())
    }

    /// Gives the terminal back and stops the process, as Ctrl-Z does. Once the process is
    /// continued, returns true if it has the terminal again, or false if it was told to end.
    pub fn suspend(&mut self) -> io::Result<bool> {
        #[cfg(unix)]
        {
            restore_terminal();
            signal_hook::low_level::raise(signal_hook::consts::SIGSTOP)?;
            if !signals::regain_foreground() {
                return Ok(false);
            }
        }
        self.repaint()?;
        Ok(true)
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.is_writing.store(true, Ordering::Relaxed);
        restore_terminal();
        self.is_writing.store(false, Ordering::Relaxed);
    }
}

fn take_terminal() -> io::Result<()> {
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
fn restore_terminal() {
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

#[cfg(test)]
mod tests;
