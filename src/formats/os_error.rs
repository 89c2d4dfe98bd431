//! The operating system's errors, as messages for a user.

use crate::error::{Error, ErrorKind};

/// Returns the error of a reader that has its bytes already, so that the data is at fault.
pub(super) fn damage(error: std::io::Error) -> Error {
    io_error(error).of_kind(ErrorKind::Invalid)
}

/// Returns the operating system's message in lower case, without its error number.
pub fn io_error(error: std::io::Error) -> Error {
    let message = error.to_string();
    let cause = message.split(" (os error").next().unwrap_or_default();
    Error::new(cause.to_lowercase()).of_kind(ErrorKind::Io)
}
