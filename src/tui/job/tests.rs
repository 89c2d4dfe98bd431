use std::sync::mpsc;

use super::{AnyJob, Job};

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
