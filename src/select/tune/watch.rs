//! Work that cannot overrun a deadline, because its caller does not wait past it.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::linalg::{Cancel, Cancelled};

/// How often the caller looks at the clock, and calls `tick`.
const POLL: Duration = Duration::from_millis(3);

/// Runs `work` on a thread of its own, and calls `tick` while waiting. Once `deadline` is cancelled, the work is
/// told so and left behind, since some set-ups take seconds to notice.
///
/// `work` and `tick` share a flag, with which `tick` can stop this work alone.
pub fn watched<T: Send + 'static>(
    deadline: &Cancel,
    tick: impl Fn(&Cancel),
    work: impl FnOnce(&Cancel) -> T + Send + 'static,
) -> Result<T, Cancelled> {
    deadline.check()?;
    let stop = Cancel::default();
    let works_stop = stop.clone();
    let (sender, result) = mpsc::channel();
    let thread = std::thread::spawn(move || {
        // The caller may have left by now.
        let _ = sender.send(work(&works_stop));
    });
    loop {
        match result.recv_timeout(POLL) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) if deadline.is_cancelled() => {
                stop.cancel();
                return Err(Cancelled);
            }
            Err(RecvTimeoutError::Timeout) => tick(&stop),
            Err(RecvTimeoutError::Disconnected) => std::panic::resume_unwind(
                thread
                    .join()
                    .expect_err("the thread answers unless it panics"),
            ),
        }
    }
}
