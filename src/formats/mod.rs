//! Reading and writing matrices and vectors. A format is recognised by its content, never by a file's name.

mod archive;
mod binary;
mod contents;
mod decode;
mod equations;
pub mod export;
mod harwell_boeing;
mod literal;
mod matlab;
mod matrix_market;
mod number;
mod numpy;
pub mod output;
mod petsc;
pub mod results;
pub mod svg;
mod table;
mod variables;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use archive::Budget;
pub use contents::Contents;
pub use decode::line_at;
pub use number::parse_number;
pub use table::Layout;

use crate::error::{Error, Result, bail};
use crate::linalg::memory;

/// Enough of a file to tell its format.
const HEAD_BYTES: u64 = 1024;
/// Standard input up to this size is kept, so that the dashboard can apply it again.
const KEPT_INPUT_BYTES: usize = 32 << 20;

type BinaryReader = fn(&[u8], &mut Budget) -> Result<Contents>;

/// Reads a file, or standard input for `-`.
pub fn read_file(path: &Path, layout: Option<Layout>) -> Result<Contents> {
    static STANDARD_INPUT: OnceLock<Vec<u8>> = OnceLock::new();
    let bytes = match STANDARD_INPUT.get() {
        _ if path != Path::new("-") => file_bytes(path)?,
        Some(kept) => kept.clone(),
        None => {
            let bytes = read_all(std::io::stdin().lock(), 0)?;
            if bytes.len() <= KEPT_INPUT_BYTES {
                STANDARD_INPUT.get_or_init(|| bytes).clone()
            } else {
                bytes
            }
        }
    };
    let mut budget = Budget::for_input(bytes.len());
    read_bytes(bytes, layout, &mut budget)
}

pub fn read_as_text(path: &Path) -> Result<String> {
    decode::to_text(file_bytes(path)?)
}

/// Where the b of a Matrix Market file belongs, as the SuiteSparse collection names it.
pub fn rhs_file_beside(matrix: &Path) -> Option<PathBuf> {
    let (stem, ending) = matrix.file_name()?.to_str()?.rsplit_once(".mtx")?;
    ["", ".gz"]
        .contains(&ending)
        .then(|| matrix.with_file_name(format!("{stem}_b.mtx{ending}")))
}

fn file_bytes(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(io_error)?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    read_all(file, size)
}

/// A source that is plainly no matrix is refused from its first bytes, however long it is.
fn read_all(mut source: impl Read, expected: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source
        .by_ref()
        .take(HEAD_BYTES)
        .read_to_end(&mut bytes)
        .map_err(io_error)?;
    if binary_reader(&bytes)?.is_none() && !archive::is_gzip(&bytes) && !archive::is_tar(&bytes) {
        decode::to_text(bytes.clone())?;
    }
    memory::ensure(2.0 * expected as f64)?;
    bytes.reserve(expected as usize);
    loop {
        let step = (bytes.len() as u64).max(expected).max(1 << 20);
        if (source
            .by_ref()
            .take(step)
            .read_to_end(&mut bytes)
            .map_err(io_error)? as u64)
            < step
        {
            return Ok(bytes);
        }
        memory::ensure(3.0 * bytes.len() as f64)?;
    }
}

fn read_bytes(bytes: Vec<u8>, layout: Option<Layout>, budget: &mut Budget) -> Result<Contents> {
    match binary_reader(&bytes)? {
        Some(read) => read(&bytes, budget),
        None if archive::is_gzip(&bytes) => {
            read_bytes(archive::gunzip(bytes, budget)?, layout, budget)
        }
        None if archive::is_tar(&bytes) => archive::read_tar(bytes, layout, budget),
        None => read_text(&decode::to_text(bytes)?, layout),
    }
}

fn binary_reader(bytes: &[u8]) -> Result<Option<BinaryReader>> {
    let unsupported: [(&[u8], &str); 6] = [
        (
            b"MATLAB 7.3",
            "it is a v7.3 MAT-file; in MATLAB, save it again with save(..., '-v7')",
        ),
        (
            b"\x89HDF",
            "it is an HDF5 file; export the matrix as .mtx, .npz or a v7 .mat",
        ),
        (
            b"BZh",
            "it is compressed with bzip2; pipe it in: bzip2 -dc FILE | residuum -",
        ),
        (
            b"\xfd7zXZ",
            "it is compressed with xz; pipe it in: xz -dc FILE | residuum -",
        ),
        (
            b"\x28\xb5\x2f\xfd",
            "it is compressed with zstd; pipe it in: zstd -dc FILE | residuum -",
        ),
        (
            b"\xd0\xcf\x11\xe0",
            "it is an Excel workbook; save the sheet as CSV",
        ),
    ];
    if let Some((_, advice)) = unsupported.iter().find(|known| bytes.starts_with(known.0)) {
        bail!("{advice}");
    }
    Ok(match bytes {
        [b'P', b'K', 3 | 5, 4 | 6, ..] => Some(numpy::read_archive),
        _ if bytes.starts_with(numpy::MAGIC) => Some(|bytes, _| numpy::read_array(bytes)),
        _ if matlab::is_level_5(bytes) => Some(matlab::read_level_5),
        _ if matlab::is_level_4(bytes) => Some(|bytes, _| matlab::read_level_4(bytes)),
        _ if petsc::recognises(bytes) => Some(|bytes, _| petsc::read(bytes)),
        _ => None,
    })
}

/// Reads text in whichever format its content shows. `layout` settles a table that could be read two ways.
pub fn read_text(text: &str, layout: Option<Layout>) -> Result<Contents> {
    let displays = [
        ("*\n", "MATLAB"),
        (" through ", "MATLAB"),
        ("=\n", "MATLAB"),
        ("(1,1)", "MATLAB"),
        ("[,1]", "R"),
        ("(0, 0)", "SciPy"),
    ];
    read_by_content(text, layout).map_err(|error| {
        match displays.iter().find(|display| text.len() < 1 << 20 && text.contains(display.0)) {
            Some((_, program)) => Error::new(format!(
                "{error}. This looks like {program}'s screen display, which rounds; save the matrix to a file there"
            )),
            None => error,
        }
    })
}

fn read_by_content(text: &str, layout: Option<Layout>) -> Result<Contents> {
    if let Some(banner) = matrix_market::find_banner(text) {
        return matrix_market::read(text, banner);
    }
    // A title can hold anything, so it is the last line that tells.
    let code_lines = || {
        text.lines()
            .map(|line| line.split(['#', '%']).next().unwrap_or(line).trim())
    };
    match code_lines().rfind(|line| line.contains(|c: char| c.is_alphanumeric() || c == ']')) {
        None if text.trim().is_empty() => bail!("it is empty"),
        _ if harwell_boeing::recognises(text) => harwell_boeing::read(text),
        Some(last) if last.contains(']') => literal::read(text),
        // A script may end in other statements, and what is left of a literal cut short must not pass for a table.
        _ if code_lines().any(opens_literal) => literal::read(text),
        Some(last) if last.contains('=') && last.contains(|c: char| c.is_alphabetic()) => {
            equations::read(text)
        }
        _ => table::read(text, layout),
    }
}

fn opens_literal(line: &str) -> bool {
    line.split_once('[').is_some_and(|(before, after)| {
        let is_unclosed = !after.contains(']') && (before.is_empty() || before.ends_with('('));
        is_unclosed
            || before.contains('=') && !before.contains(',')
            || before.is_empty() && after.starts_with(|c: char| !c.is_alphabetic())
    })
}

/// An operating system's message, without its error number.
pub fn io_error(error: std::io::Error) -> Error {
    let message = error.to_string();
    Error::new(
        message
            .split(" (os error")
            .next()
            .unwrap_or_default()
            .to_lowercase(),
    )
}
