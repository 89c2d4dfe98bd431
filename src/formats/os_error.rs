//! The operating system's errors, as messages for a user.

use crate::error::Error;

/// Returns the operating system's message in lower case, without its error number.
pub fn io_error(error: std::io::Error) -> Error {
    let message = error.to_string();
    let cause = message.split(" (os error").next().unwrap_or_default();
    Error::new(cause.to_lowercase())
}
