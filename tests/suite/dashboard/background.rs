//! Background jobs, and the pacing of frames.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use residuum::internals::{AnyJob, CAUTIOUS_RATE, Job, Link};

#[test]
fn the_newest_request_wins_and_cancels_the_one_before() {
    let (events, wakes) = mpsc::channel();
    let (done, stale_done) = mpsc::channel();
    let mut job = Job::new(&events);
    job.ensure(1, move |cancel, post| {
        while !cancel.is_cancelled() {
            std::thread::yield_now();
        }
        post("stale");
        done.send(()).unwrap();
    });
    assert!(job.ensure(2, |_, post| post("fresh")));
    assert!(!job.ensure(2, |_, post| post("repeat")));
    stale_done.recv().unwrap();
    while job.running {
        wakes.recv().unwrap();
        job.collect();
    }
    assert_eq!(job.value, Some("fresh"));
}

#[test]
fn a_panic_becomes_a_failed_job() {
    let (events, wakes) = mpsc::channel();
    let mut job = Job::<_, ()>::new(&events);
    job.ensure((), |_, _| panic!("boom"));
    wakes.recv().unwrap();
    job.collect();
    assert!(!job.running && job.failure.unwrap().contains("boom"));
}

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
