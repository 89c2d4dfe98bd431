use std::time::{Duration, Instant};

use super::{CAUTIOUS_RATE, Link};

#[test]
fn frames_are_spaced_once_the_link_proves_slow() {
    let now = Instant::now();
    let mut link = Link::new(f64::INFINITY, now);
    assert_eq!(link.record_frame(50_000, Duration::ZERO, now), now);
    let drained = link.record_frame(4000, Duration::from_millis(400), now);
    assert_eq!(drained - now, Duration::from_secs(2));
    assert_eq!(
        link.record_frame(2000, Duration::ZERO, drained) - drained,
        Duration::from_millis(250)
    );
    assert_eq!(
        Link::new(CAUTIOUS_RATE, now).record_frame(4000, Duration::ZERO, now) - now,
        Duration::from_millis(500)
    );
}
