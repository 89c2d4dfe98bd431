//! The one error type for bad input.

use crate::text::printable;

/// Input that residuum cannot use. The message names the place and the cause.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Messages quote files and their names, so control characters are removed here, once.
    pub(crate) fn new(message: impl AsRef<str>) -> Self {
        Self {
            message: printable(message.as_ref()),
        }
    }

    /// Puts a file name, line or option in front of the message.
    pub(crate) fn at(self, place: impl std::fmt::Display) -> Self {
        Self::new(format!("{place}: {}", self.message))
    }
}

/// Returns an [`Error`] with a formatted message.
macro_rules! bail {
    ($($message:tt)*) => { return Err($crate::error::Error::new(format!($($message)*))) };
}
pub(crate) use bail;
