//! Keeping what is drawn within what the link to the terminal carries.
//!
//! Output that the link cannot take waits in buffers, and the answer to a key waits behind it. So frames are spaced
//! out by their size. Keys are always answered at once.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

/// In bytes a second. SSH buffers megabytes without pushing back, so a remote session keeps to this from the start.
const CAUTIOUS_RATE: f64 = 8000.0;
/// A write that takes this long has met a full buffer.
const BLOCKED: Duration = Duration::from_millis(100);
/// What the terminal driver may hold when a write blocks.
const BUFFER_BYTES: f64 = 16_000.0;
/// After this long without blocking, a link found to be slow is trusted with twice as much.
const RECOVERY: Duration = Duration::from_secs(30);

/// The most bytes a second that animation may send, given the frame cap that the user has set, if any.
pub fn byte_rate(fps: Option<u32>) -> f64 {
    match fps {
        // A cap this low asks for a thin stream, and fewer frames alone do not give one: each is larger.
        Some(fps @ ..=4) => 1500.0 * f64::from(fps),
        None if ["SSH_TTY", "SSH_CONNECTION"]
            .iter()
            .any(|name| std::env::var_os(name).is_some()) =>
        {
            CAUTIOUS_RATE
        }
        _ => f64::INFINITY,
    }
}

/// Standard output, with its bytes counted.
pub struct Counted(pub Arc<AtomicUsize>);

impl Write for Counted {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        io::stdout()
            .write(bytes)
            .inspect(|&written| _ = self.0.fetch_add(written, Ordering::Relaxed))
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

pub struct Link {
    /// Bytes a second; infinite while nothing suggests a limit.
    rate: f64,
    most: f64,
    changed: Instant,
    /// When all that was written will have gone through.
    clear_at: Instant,
}

impl Link {
    pub fn new(most: f64, now: Instant) -> Self {
        Self {
            rate: most,
            most,
            changed: now,
            clear_at: now,
        }
    }

    /// Notes a frame that took `took` to write, and returns when the next unprompted one may follow.
    pub fn sent(&mut self, bytes: usize, took: Duration, now: Instant) -> Instant {
        let mut queued = bytes as f64;
        if took > BLOCKED && bytes > 0 && queued / took.as_secs_f64() < 20.0 * CAUTIOUS_RATE {
            let observed = queued / took.as_secs_f64();
            (self.rate, self.changed) = (
                (self.rate / 2.0)
                    .min(observed.max(CAUTIOUS_RATE) * 0.8)
                    .max(500.0),
                now,
            );
            (queued, self.clear_at) = (BUFFER_BYTES, now);
        } else if now - self.changed > RECOVERY {
            (self.rate, self.changed) = ((2.0 * self.rate).min(self.most), now);
        }
        // Keys can draw faster than the rate allows; that debt is forgiven, or the screen would freeze after them.
        let owed = self
            .clear_at
            .saturating_duration_since(now)
            .min(Duration::from_secs(1));
        self.clear_at = now + owed + Duration::from_secs_f64(queued / self.rate);
        self.clear_at
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frames_are_spaced_once_the_link_proves_slow() {
        let (now, instant) = (Instant::now(), Duration::ZERO);
        let mut link = Link::new(f64::INFINITY, now);
        assert_eq!(link.sent(50_000, instant, now), now);
        let drained = link.sent(4000, Duration::from_millis(400), now);
        assert_eq!(drained - now, Duration::from_secs(2));
        assert_eq!(
            link.sent(2000, instant, drained) - drained,
            Duration::from_millis(250)
        );
        assert_eq!(
            Link::new(CAUTIOUS_RATE, now).sent(4000, instant, now) - now,
            Duration::from_millis(500)
        );
    }
}
