//! Keeping what is drawn within what the link to the terminal carries.
//!
//! Output that the link cannot take waits in buffers, and the answer to a key waits behind it. So frames are spaced
//! out by their size. Keys are always answered at once.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

/// In bytes a second. SSH buffers megabytes without pushing back, so a remote session keeps to this from the start.
pub const CAUTIOUS_RATE: f64 = 8000.0;
/// A write that takes this long has met a full buffer.
const BLOCKED: Duration = Duration::from_millis(100);
/// What the terminal driver may hold when a write blocks.
const BUFFER_BYTES: f64 = 16_000.0;
/// After this long without blocking, a link found to be slow is trusted with twice as much.
const RECOVERY: Duration = Duration::from_secs(30);
/// A write that took long at this rate or more was merely large.
const FAST_RATE: f64 = 20.0 * CAUTIOUS_RATE;
/// The share of a slow link's measured rate that frames may use, which leaves room for keys.
const USABLE_SHARE: f64 = 0.8;
/// The rate is never cut below this, or the screen would seem frozen.
const MIN_RATE: f64 = 500.0;
/// Keys can draw faster than the rate allows. Any backlog beyond this is forgotten, or the screen
/// would freeze after them.
const MAX_BACKLOG: Duration = Duration::from_secs(1);
/// A frame cap up to this asks for little output. Fewer frames alone would not give that, because
/// each would be larger, so each is allowed only `LOW_FPS_FRAME_BYTES` on average.
const LOW_FPS: u32 = 4;
const LOW_FPS_FRAME_BYTES: f64 = 1500.0;

/// Returns the most bytes a second that animation may send, given the user's frame cap, if any.
pub fn byte_rate(fps: Option<u32>) -> f64 {
    match fps {
        Some(fps) if fps <= LOW_FPS => LOW_FPS_FRAME_BYTES * f64::from(fps),
        None if is_ssh_session() => CAUTIOUS_RATE,
        _ => f64::INFINITY,
    }
}

fn is_ssh_session() -> bool {
    std::env::var_os("SSH_TTY").is_some() || std::env::var_os("SSH_CONNECTION").is_some()
}

/// Standard output, with its bytes counted.
pub struct CountingStdout {
    pub count: Arc<AtomicUsize>,
}

impl Write for CountingStdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = io::stdout().write(bytes)?;
        self.count.fetch_add(written, Ordering::Relaxed);
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

/// An estimate of how fast the link is, and of how much is waiting to go through it.
pub struct Link {
    /// Bytes a second; infinite while nothing suggests a limit.
    rate: f64,
    max_rate: f64,
    rate_changed_at: Instant,
    /// When all that was written will have gone through.
    clear_at: Instant,
}

impl Link {
    pub fn new(max_rate: f64, now: Instant) -> Self {
        Self {
            rate: max_rate,
            max_rate,
            rate_changed_at: now,
            clear_at: now,
        }
    }

    /// Notes that a frame was written, and returns when the next frame of animation may follow.
    pub fn record_frame(&mut self, bytes: usize, write_time: Duration, now: Instant) -> Instant {
        let mut queued_bytes = bytes as f64;
        let measured_rate = queued_bytes / write_time.as_secs_f64();
        if write_time > BLOCKED && bytes > 0 && measured_rate < FAST_RATE {
            let usable_rate = measured_rate.max(CAUTIOUS_RATE) * USABLE_SHARE;
            self.rate = (self.rate / 2.0).min(usable_rate).max(MIN_RATE);
            self.rate_changed_at = now;
            // The write blocked, so a full buffer is what remains to go through.
            queued_bytes = BUFFER_BYTES;
            self.clear_at = now;
        } else if now - self.rate_changed_at > RECOVERY {
            self.rate = (2.0 * self.rate).min(self.max_rate);
            self.rate_changed_at = now;
        }
        let backlog = self
            .clear_at
            .saturating_duration_since(now)
            .min(MAX_BACKLOG);
        self.clear_at = now + backlog + Duration::from_secs_f64(queued_bytes / self.rate);
        self.clear_at
    }
}

#[cfg(test)]
mod tests;
