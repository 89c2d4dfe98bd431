//! The one error type for bad input.

use crate::advice::{self, Advice, Wording};
use crate::text::{printable, with_invisible_shown};

/// The sort of an [`Error`], for a program to act on. A later release may give an `Invalid` error a narrower kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or the terminal could not be opened, read or written.
    Io,
    /// No method, example or parameter has that name.
    UnknownName,
    /// A parameter or the tolerance has a value that it does not take.
    Parameter,
    /// A is empty or not square, or a vector, an index or a grid does not fit it.
    Shape,
    /// An entry is infinite or NaN.
    NotFinite,
    /// It would pass a size limit, or not fit in free memory.
    TooLarge,
    /// The request makes no sense for this system or this method.
    NotApplicable,
    /// Any other input that cannot be used, such as a damaged file or text that is no matrix.
    Invalid,
}

/// Input that residuum cannot use. The message names the place and the cause.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.worded(advice::plain))]
pub struct Error {
    kind: ErrorKind,
    message: String,
    advice: Option<Advice>,
    /// A further sentence, which follows the message and its advice.
    remark: Option<String>,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// The sort of error that this is. Unlike the message, it is fit to be matched on.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Messages quote files and their names, so control characters are removed here, once.
    pub(crate) fn new(message: impl AsRef<str>) -> Self {
        Self {
            kind: ErrorKind::Invalid,
            message: printable(&with_invisible_shown(message.as_ref())),
            advice: None,
            remark: None,
        }
    }

    pub(crate) fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn with_advice(self, advice: Advice) -> Self {
        Self {
            advice: Some(advice),
            ..self
        }
    }

    /// Returns the cause and the readings to choose from, if this is a question about the input.
    pub(crate) fn question(&self) -> Option<(&str, &[advice::Alternative])> {
        match &self.advice {
            Some(Advice::Choose(alternatives)) => Some((&self.message, alternatives)),
            _ => None,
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

/// Returns what a caught panic said, fit to show.
pub(crate) fn cause_of_panic(panic: &(dyn std::any::Any + Send)) -> String {
    let text = panic
        .downcast_ref::<String>()
        .map(String::as_str)
        .or(panic.downcast_ref::<&str>().copied());
    printable(text.unwrap_or("no reason given"))
}

/// Returns an [`Error`] with a formatted message. An [`ErrorKind`] may come first: `bail!(Shape, "…")`.
macro_rules! bail {
    ($kind:ident, $($message:tt)*) => {
        return Err($crate::error::Error::new(format!($($message)*)).of_kind($crate::error::ErrorKind::$kind))
    };
    ($($message:tt)*) => { return Err($crate::error::Error::new(format!($($message)*))) };
}
pub(crate) use bail;
