//! A line on stderr for runs long enough to wonder about. It shows only on a terminal.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const QUIET_START: Duration = Duration::from_millis(400);
pub const TICK: Duration = Duration::from_millis(100);

pub struct Progress {
    bar: ProgressBar,
    ticker: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn start() -> Self {
        let style = ProgressStyle::with_template("{spinner} {elapsed:>3} {wide_msg}")
            .expect("the template is valid");
        let bar = ProgressBar::hidden().with_style(style.tick_chars("|/-\\ "));
        let ticker = std::io::stderr().is_terminal().then(|| {
            let ((stop, stopped), bar) = (mpsc::channel(), bar.clone());
            let tick = move || {
                let waited =
                    |time: Duration| stopped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
                if waited(QUIET_START) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    while waited(TICK) {
                        bar.tick();
                    }
                }
            };
            (stop, std::thread::spawn(tick))
        });
        Self { bar, ticker }
    }

    pub fn show(&self, message: &str) {
        self.bar.set_message(crate::text::printable(message));
    }

    /// Removes the line, to make way for results.
    pub fn clear(&mut self) {
        if let Some((stop, ticker)) = self.ticker.take() {
            drop(stop);
            let _ = ticker.join();
        }
        self.bar.finish_and_clear();
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
