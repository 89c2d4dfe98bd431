//! Remembering that a panic happened, on whichever thread, so that it is reported as the bug that it is.

use std::panic::PanicHookInfo;
use std::sync::OnceLock;

use crate::error::cause_of_panic;

static FIRST: OnceLock<String> = OnceLock::new();

/// For a panic hook to call.
pub fn record(panic: &PanicHookInfo) {
    let place = panic.location().map(|place| format!(" at {place}"));
    let cause = cause_of_panic(panic.payload());
    let _ = FIRST.set(format!("{cause}{}", place.unwrap_or_default()));
}

/// Returns the cause and place of the first panic, if there has been one.
pub fn first() -> Option<&'static str> {
    FIRST.get().map(String::as_str)
}
