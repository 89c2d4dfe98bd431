//! Leaving no half-written file behind when a headless command is told to end.

use std::{fs, io, thread};

use signal_hook::consts::{SIGHUP, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use crate::cluster;
use crate::formats::output::with_drafts_discarded;

/// From now on SIGTERM and SIGHUP end PETSc's jobs, delete the temporary files, and then end the process as they would have.
pub fn watch() -> io::Result<()> {
    let mut watched = vec![SIGTERM];
    if hang_up_is_fatal() {
        watched.push(SIGHUP);
    }
    let mut signals = Signals::new(watched)?;
    thread::spawn(move || {
        for signal in &mut signals {
            cluster::end_all_jobs();
            let _ = with_drafts_discarded(|| emulate_default_handler(signal));
        }
    });
    Ok(())
}

/// Returns whether SIGHUP is known not to be ignored. A handler would defeat `nohup`.
fn hang_up_is_fatal() -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok())
        .is_some_and(|ignored| ignored & (1 << (SIGHUP - 1)) == 0)
}
