//! Finding the mistakes in a request early, without building or reading a large system.

use std::fs;

use super::request::Request;
use super::source::{STANDARD_INPUT, expand_home, is_typed_matrix, names_example, names_file};
use crate::error::{Result, bail};
use crate::formats::{file_or_first_part, io_error};
use crate::gallery::ExampleSpec;

/// An example with no size above this is built in a moment.
const LARGEST_QUICK_SIZE: usize = 64;
/// A file shorter than this is read in a moment.
const QUICK_FILE_BYTES: u64 = 1 << 20;

/// Returns the source, unless it is a missing file, a wrong example or standard input.
pub fn check_source(source: String) -> Result<String> {
    if source == STANDARD_INPUT {
        bail!("standard input cannot be read here");
    }
    let path = expand_home(&source);
    if names_file(&source, &path) {
        fs::metadata(file_or_first_part(&path)).map_err(|error| io_error(error).at(&source))?;
    } else if names_example(&source) {
        ExampleSpec::parse(&source)?;
    } else if !is_typed_matrix(&source) {
        // It is nothing that can be loaded, and loading it says why.
        Request::of(&source).original()?;
    }
    Ok(source)
}

/// Checks b, x0 and the grid against the system, unless that would take long to load.
pub fn check_vectors(request: &Request) -> Result<()> {
    match is_quick_to_load(request).then(|| request.load()) {
        // An input with several readings is asked about when it is shown.
        Some(Err(error)) if error.question().is_none() => Err(error),
        _ => Ok(()),
    }
}

pub fn is_quick_to_load(request: &Request) -> bool {
    if let Some(example) = request.example() {
        return example
            .largest_size()
            .is_none_or(|size| size <= LARGEST_QUICK_SIZE);
    }
    match fs::metadata(file_or_first_part(&expand_home(&request.source))) {
        Ok(file) => file.len() < QUICK_FILE_BYTES,
        // It is no file, so it is a matrix that was typed in.
        Err(_) => true,
    }
}
