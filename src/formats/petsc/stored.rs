//! A binary file of PETSc's, looked into without loading its matrix.

use std::fs::{self, File};
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use super::binary::{MATRIX_CLASS_ID, VECTOR_CLASS_ID};
use crate::error::{Result, bail};
use crate::formats::io_error;
use crate::formats::triangle::LARGEST_BLOCK;
use crate::linalg::memory;
use crate::system::Stored;

/// The bytes of an integer in PETSc's two kinds of build.
const INTEGER_SIZES: [u64; 2] = [4, 8];
const REAL_SIZE: u64 = size_of::<f64>() as u64;
/// The one option that is taken from the `.info` file beside a matrix.
const BLOCK_OPTION: &str = "-matload_block_size";
const LONGEST_INFO: u64 = 1 << 16;

/// Returns the file's description if it holds all of a real, square, sparse matrix and at most its b. Any other file
/// gives `None`, and is for the full reader to accept or explain.
pub fn describe(path: &Path, name: &str) -> Option<Stored> {
    // Opening a pipe would take its bytes from the full reader.
    let length = fs::metadata(path).ok().filter(fs::Metadata::is_file)?.len();
    let mut file = File::open(path).ok()?;
    let integer = integer_size(&mut file, MATRIX_CLASS_ID)?;
    let n = read_integer(&mut file, integer).ok()?;
    let columns = read_integer(&mut file, integer).ok()?;
    let nnz = read_integer(&mut file, integer).ok()?;
    // No count exceeds the length, so the sums below cannot overflow.
    if n == 0 || n != columns || n > length || nnz > length {
        return None;
    }
    let matrix_end = (4 + n + nnz) * integer + nnz * REAL_SIZE;
    let has_rhs = length == matrix_end + 2 * integer + n * REAL_SIZE;
    if has_rhs {
        file.seek(SeekFrom::Start(matrix_end)).ok()?;
        let id = read_integer(&mut file, integer).ok()?;
        if id != u64::from(VECTOR_CLASS_ID) || read_integer(&mut file, integer).ok()? != n {
            return None;
        }
    } else if length != matrix_end {
        return None;
    }
    if starts_as_one_triangle(path, n, integer).ok()? {
        return None;
    }
    let block = block_size_beside(path).filter(|&block| block > 0 && n.is_multiple_of(block));
    Some(Stored {
        name: crate::text::printable(name),
        path: fs::canonicalize(path).ok()?,
        n: n.try_into().ok()?,
        nnz: nnz.try_into().ok()?,
        has_rhs,
        block: block.unwrap_or(1) as usize,
    })
}

/// Whether the first rows have entries on only one side of the diagonal, or of some blocks on it.
fn starts_as_one_triangle(path: &Path, n: u64, integer: u64) -> io::Result<bool> {
    /// Most matrices show both sides within a few rows.
    const MOST_ROWS: u64 = 1_000_000;
    let from = |integers: u64| {
        let mut file = File::open(path)?;
        file.seek(SeekFrom::Start(integers * integer))?;
        io::Result::Ok(BufReader::new(file))
    };
    let (mut lengths, mut columns) = (from(4)?, from(4 + n)?);
    let mut blocks: Vec<u64> = (1..=u64::from(LARGEST_BLOCK))
        .filter(|&block| block < n && n.is_multiple_of(block))
        .collect();
    let (mut has_upper, mut has_lower) = (false, false);
    for i in 0..n.min(MOST_ROWS) {
        for _ in 0..read_integer(&mut lengths, integer)? {
            let j = read_integer(&mut columns, integer)?;
            has_upper |= j > i;
            has_lower |= j < i;
            blocks.retain(|block| j / block >= i / block);
        }
        if has_upper && blocks.is_empty() {
            return Ok(false);
        }
    }
    Ok(has_upper || has_lower)
}

/// Reads the vector of `n` entries that a job has written.
pub fn read_vector(path: &Path, n: usize) -> Result<Vec<f64>> {
    memory::ensure(n as f64 * REAL_SIZE as f64)?;
    let mut file = BufReader::new(File::open(path).map_err(io_error)?);
    let integer = integer_size(&mut file, VECTOR_CLASS_ID);
    if integer.and_then(|size| read_integer(&mut file, size).ok()) != Some(n as u64) {
        bail!("it is no vector of the system's length");
    }
    let mut x = Vec::with_capacity(n);
    let mut bytes = [0; REAL_SIZE as usize];
    for _ in 0..n {
        file.read_exact(&mut bytes).map_err(io_error)?;
        x.push(f64::from_be_bytes(bytes));
    }
    Ok(x)
}

/// Reads past the id of the file's first object, and returns the size of integer in which that is `class_id`.
fn integer_size(file: &mut (impl Read + Seek), class_id: u32) -> Option<u64> {
    INTEGER_SIZES.into_iter().find(|&size| {
        file.rewind().is_ok() && read_integer(file, size).ok() == Some(class_id.into())
    })
}

fn read_integer(file: &mut impl Read, size: u64) -> io::Result<u64> {
    let mut bytes = [0; size_of::<u64>()];
    let padding = bytes.len() - size as usize;
    file.read_exact(&mut bytes[padding..])?;
    Ok(u64::from_be_bytes(bytes))
}

fn block_size_beside(matrix: &Path) -> Option<u64> {
    let path = matrix.with_added_extension("info");
    fs::metadata(&path).ok().filter(fs::Metadata::is_file)?;
    let info = io::read_to_string(File::open(path).ok()?.take(LONGEST_INFO)).ok()?;
    let mut words = info.split_whitespace();
    words.find(|&word| word == BLOCK_OPTION)?;
    words.next()?.parse().ok()
}
