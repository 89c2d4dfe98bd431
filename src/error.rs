//! The one error type for bad input.

use crate::advice::{self, Advice, Wording};
use crate::text::{printable, with_invisible_shown};

/// Input that residuum cannot use. The message names the place and the cause.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.worded(advice::plain))]
pub struct Error {
    message: String,
    advice: Option<Advice>,
    /// A further sentence, which follows the message and its advice.
    remark: Option<String>,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Messages quote files and their names, so control characters are removed here, once.
    pub(crate) fn new(message: impl AsRef<str>) -> Self {
        Self {
            message: printable(&with_invisible_shown(message.as_ref())),
            advice: None,
            remark: None,
        }
    }

    pub(crate) fn with_advice(self, advice: Advice) -> Self {
        Self {
            advice: Some(advice),
            ..self
        }
    }

    pub(crate) fn with_remark(self, remark: impl AsRef<str>) -> Self {
        Self {
            remark: Some(printable(remark.as_ref())),
            ..self
        }
    }

    /// Puts a file name, line or option in front of the message.
    pub(crate) fn at(self, place: impl std::fmt::Display) -> Self {
        Self {
            message: printable(&format!("{place}: {}", self.message)),
            ..self
        }
    }

    /// Rewrites the message, and keeps its advice and remark.
    pub(crate) fn reworded(self, reword: impl FnOnce(&str) -> String) -> Self {
        Self {
            message: printable(&reword(&self.message)),
            ..self
        }
    }

    /// Returns the message, with any advice in a front end's own words.
    pub(crate) fn worded(&self, wording: Wording) -> String {
        let message = advice::worded(&self.message, self.advice.as_ref(), wording);
        match &self.remark {
            Some(remark) => format!("{message}. {remark}"),
            None => message,
        }
    }
}

/// Returns an [`Error`] with a formatted message.
macro_rules! bail {
    ($($message:tt)*) => { return Err($crate::error::Error::new(format!($($message)*))) };
}
pub(crate) use bail;
