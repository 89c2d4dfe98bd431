//! Reading and writing matrices and vectors.

mod contents;
mod decode;
mod literal;
mod matrix_market;
mod number;
pub mod output;
pub mod results;

use std::io::Read;
use std::path::Path;

pub use contents::Contents;
pub use decode::line_at;
pub use number::parse_number;

use crate::error::{Error, Result, bail};
use crate::linalg::memory;

/// Reads a file, or standard input for `-`.
pub fn read_file(path: &Path) -> Result<Contents> {
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        std::io::stdin().read_to_end(&mut bytes).map_err(io_error)?;
    } else {
        memory::ensure(std::fs::metadata(path).map_err(io_error)?.len() as f64)?;
        bytes = std::fs::read(path).map_err(io_error)?;
    }
    read_text(&decode::to_text(bytes)?)
}

pub fn read_as_text(path: &Path) -> Result<String> {
    decode::to_text(std::fs::read(path).map_err(io_error)?)
}

/// Reads text in whichever format its content shows.
pub fn read_text(text: &str) -> Result<Contents> {
    match text.trim_start().chars().next() {
        None => bail!("it is empty"),
        Some(first) if first != '%' && text.contains('[') => literal::read(text),
        Some(_) => matrix_market::read(text),
    }
}

/// An operating system's message, without its error number.
pub fn io_error(error: std::io::Error) -> Error {
    let message = error.to_string();
    Error::new(message.split(" (os error").next().unwrap_or_default().to_lowercase())
}
