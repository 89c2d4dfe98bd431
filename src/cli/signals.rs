//! Ctrl-C, SIGTERM and SIGHUP during a command without the dashboard.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering};
use std::time::{Duration, Instant};
use std::{io, process, thread};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::exit::Exit;
use crate::formats::output::with_drafts_discarded;
use crate::linalg::Cancel;
use crate::petsc::job;

/// How often the watching thread looks for a signal.
const POLL: Duration = Duration::from_millis(20);
/// How long the results may take to save. The largest take seconds, but a pipe may never be read.
const SAVING_GRACE: Duration = Duration::from_secs(120);

/// The signal that asked the process to end, or 0.
static RECEIVED: AtomicI32 = AtomicI32::new(0);

/// From now on a signal raises `cancel`. While `has_results` is true, the command gets time to save them. Otherwise
/// the process ends at once, and leaves every file as it was.
pub fn watch(cancel: &Cancel, has_results: Arc<AtomicBool>) -> io::Result<()> {
    let mut arrivals = Vec::new();
    for signal in watched() {
        let has_arrived = Arc::new(AtomicBool::new(false));
        flag::register(signal, has_arrived.clone())?;
        arrivals.push((signal, has_arrived));
    }
    let cancel = cancel.clone();
    thread::Builder::new().spawn(move || {
        let signal = loop {
            match arrivals
                .iter()
                .find(|(_, has_arrived)| has_arrived.load(Ordering::SeqCst))
            {
                Some(&(signal, _)) => break signal,
                None => thread::sleep(POLL),
            }
        };
        RECEIVED.store(signal, Ordering::SeqCst);
        cancel.cancel();
        let asked = Instant::now();
        while has_results.load(Ordering::SeqCst) && asked.elapsed() < SAVING_GRACE {
            thread::sleep(POLL);
        }
        job::end_all_jobs();
        with_drafts_discarded(|| end_by(signal))
    })?;
    Ok(())
}

/// Ends the process as the signal would have, if one has come, so that a shell or a scheduler sees the cause.
pub fn pass_on() {
    match RECEIVED.load(Ordering::SeqCst) {
        0 => {}
        signal => end_by(signal),
    }
}

fn end_by(signal: i32) -> ! {
    if signal != SIGINT {
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
    process::exit(Exit::Interrupted as i32)
}

fn watched() -> Vec<i32> {
    #[cfg(unix)]
    if hang_up_is_fatal() {
        return vec![SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
    }
    vec![SIGINT, SIGTERM]
}

/// Returns whether SIGHUP is known not to be ignored. A handler would defeat `nohup`.
#[cfg(unix)]
fn hang_up_is_fatal() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok())
        .is_some_and(|ignored| ignored & (1 << (signal_hook::consts::SIGHUP - 1)) == 0)
}
