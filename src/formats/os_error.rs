//! The operating system's errors, as messages for a user.

use crate::error::{Error, ErrorKind};

/// Returns the error of a reader that has its bytes already, so that the data is at fault.
pub(super) fn damage(error: std::io::Error) -> Error {
    io_error(error).of_kind(ErrorKind::Invalid)
}

pub fn io_error(error: std::io::Error) -> Error {
    Error::new(error.to_string()).of_kind(ErrorKind::Io)
}
