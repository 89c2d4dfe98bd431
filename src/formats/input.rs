//! Getting the bytes of a file or of standard input, without running out of memory.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;

use super::catalogue::{BinaryReader, binary_reader};
use super::decode::{self, BINARY_DATA};
use super::os_error::io_error;
use crate::error::{Result, bail};
use crate::linalg::memory;

/// Enough of a file to tell its format.
const HEAD_BYTES: u64 = 1024;
/// The least that is read between two checks of the free memory.
const LEAST_CHUNK_BYTES: u64 = 1 << 20;
/// Standard input up to this size is kept, so that the dashboard can load it again.
const MOST_KEPT_INPUT_BYTES: usize = 32 << 20;

pub fn file_bytes(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(io_error)?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    read_all(file, size)
}

/// Returns the text of a file.
pub fn read_as_text(path: &Path) -> Result<String> {
    Ok(decode::to_text(&file_bytes(path)?)?.into_owned())
}

pub fn standard_input_bytes() -> Result<Vec<u8>> {
    static KEPT: OnceLock<Vec<u8>> = OnceLock::new();
    if let Some(kept) = KEPT.get() {
        return Ok(kept.clone());
    }
    let bytes = read_all(std::io::stdin().lock(), 0)?;
    if bytes.len() > MOST_KEPT_INPUT_BYTES {
        return Ok(bytes);
    }
    Ok(KEPT.get_or_init(|| bytes).clone())
}

/// Reads a source to its end. `expected_size` is 0 if the size is not known.
fn read_all(mut source: impl Read, expected_size: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    read_chunk(&mut source, HEAD_BYTES, &mut bytes)?;
    check_head(&bytes)?;
    // There must be room for the bytes and for what is parsed from them.
    memory::ensure(2.0 * expected_size as f64)?;
    bytes.reserve(expected_size as usize);
    loop {
        let chunk = (bytes.len() as u64)
            .max(expected_size)
            .max(LEAST_CHUNK_BYTES);
        if read_chunk(&mut source, chunk, &mut bytes)? < chunk {
            return Ok(bytes);
        }
        // The next chunk doubles the buffer, and the old one is still held while it moves.
        memory::ensure(3.0 * bytes.len() as f64)?;
    }
}

/// Appends up to `limit` bytes, and returns how many there were.
fn read_chunk(source: &mut impl Read, limit: u64, bytes: &mut Vec<u8>) -> Result<u64> {
    let length = source.take(limit).read_to_end(bytes).map_err(io_error)?;
    Ok(length as u64)
}

/// Refuses a source that is plainly no matrix from its first bytes, however long it is.
fn check_head(head: &[u8]) -> Result<()> {
    match binary_reader(head) {
        Some(BinaryReader::Refused(message)) => bail!("{message}"),
        Some(_) => Ok(()),
        None if head.starts_with(&[0; 4]) => bail!("line 1 {BINARY_DATA}"),
        None => Ok(()),
    }
}
