//! A line on stderr for runs long enough to wonder about. It shows only on a terminal.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that is over within this time shows no line at all.
const QUIET_START: Duration = Duration::from_millis(400);
/// How often the line is redrawn.
pub const TICK: Duration = Duration::from_millis(100);

pub struct Progress {
    bar: ProgressBar,
    ticker: Option<Ticker>,
}

/// The thread that redraws the line.
struct Ticker {
    /// Dropping this tells the thread to stop.
    keep_going: Sender<()>,
    thread: JoinHandle<()>,
}

impl Ticker {
    fn start(bar: ProgressBar) -> Self {
        let (keep_going, receiver) = mpsc::channel();
        let thread = std::thread::spawn(move || {
            let still_going_after =
                |time| receiver.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if still_going_after(QUIET_START) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                while still_going_after(TICK) {
                    bar.tick();
                }
            }
        });
        Self { keep_going, thread }
    }

    fn stop(self) {
        drop(self.keep_going);
        let _ = self.thread.join();
    }
}

impl Progress {
    pub fn start() -> Self {
        let style = ProgressStyle::with_template("{spinner} {elapsed:>3} {wide_msg}")
            .expect("the template is valid");
        let bar = ProgressBar::hidden().with_style(style.tick_chars("|/-\\ "));
        let ticker = std::io::stderr()
            .is_terminal()
            .then(|| Ticker::start(bar.clone()));
        Self { bar, ticker }
    }

    pub fn show(&self, message: &str) {
        self.bar.set_message(crate::text::printable(message));
    }

    /// Removes the line, to make way for results.
    pub fn clear(&mut self) {
        if let Some(ticker) = self.ticker.take() {
            ticker.stop();
        }
        self.bar.finish_and_clear();
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
