//! How long a dashboard is in charge of the process's signals, panics and keyboard.
//!
//! The command keeps them until it exits. A program that goes on after its dashboard needs them back.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use crate::defect;

/// How long to wait for the keyboard's thread to end. Where nothing can wake it, it ends with the next key.
const KEYBOARD_WAIT: Duration = Duration::from_secs(1);

/// The dashboards opened so far, and the number of the last one to be over.
static BEGUN: AtomicUsize = AtomicUsize::new(0);
static ENDED: AtomicUsize = AtomicUsize::new(0);

/// The threads that are reading the keyboard.
static READERS: AtomicUsize = AtomicUsize::new(0);

/// Tells the dashboards of one process apart. They are numbered from 1.
#[cfg(unix)]
#[derive(Clone, Copy)]
pub struct DashboardId(usize);

#[cfg(unix)]
impl DashboardId {
    pub fn begin() -> Self {
        Self(BEGUN.fetch_add(1, Ordering::SeqCst) + 1)
    }

    pub fn is_over(self) -> bool {
        self.0 <= ENDED.load(Ordering::SeqCst)
    }

    pub fn is_latest(self) -> bool {
        self.0 == BEGUN.load(Ordering::SeqCst)
    }
}

/// Reads the keyboard on a thread that `give_process_back` waits for.
pub fn spawn_reader(read: impl FnOnce() + Send + 'static) {
    READERS.fetch_add(1, Ordering::SeqCst);
    thread::spawn(move || {
        read();
        READERS.fetch_sub(1, Ordering::SeqCst);
    });
}

/// Call it after the dashboard has closed. Signals then have their default effect, and panics go to the
/// program's own hook.
pub fn give_process_back() {
    defect::restore_hook();
    ENDED.store(BEGUN.load(Ordering::SeqCst), Ordering::SeqCst);
    // A resize wakes the keyboard's thread, which finds the dashboard gone and ends.
    #[cfg(unix)]
    let _ = signal_hook::low_level::raise(signal_hook::consts::SIGWINCH);
    // Until then it would take what is typed for the program.
    let asked = Instant::now();
    while READERS.load(Ordering::SeqCst) > 0 && asked.elapsed() < KEYBOARD_WAIT {
        thread::sleep(Duration::from_millis(1));
    }
}
