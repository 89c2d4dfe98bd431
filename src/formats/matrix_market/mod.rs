//! The Matrix Market exchange format: a banner, a size line, and then the entries.

mod entries;
mod header;
mod write;

use std::path::{Path, PathBuf};

use header::{Header, data_lines, find_banner};
pub use write::{write_complex_vector, write_matrix, write_rhs, write_vector};

use super::contents::{BothTriangles, Contents};
use super::decode::{last_line_of, line_of};
use crate::error::{Error, Result, bail};
use crate::text::count;

pub fn recognises(text: &str) -> bool {
    find_banner(text).is_some()
}

pub fn read(text: &str) -> Result<Contents> {
    let (header, body) = Header::read(text)?;
    let mut contents = Contents {
        rows: header.rows,
        columns: header.columns,
        entries: entries::parse(&header, body, text)?,
        is_rhs_assumed: text[..text.len() - body.len()].contains(write::ASSUMED_RHS.trim_end()),
        ..Contents::default()
    };
    if header.is_complex {
        contents.imaginary.entries = entries::take_imaginary(&mut contents.entries);
    }
    let declared = header.declared_entries;
    let found = contents.entry_count();
    if found != declared {
        let cause = if found < declared {
            "the file ends early"
        } else {
            "there are too many entries"
        };
        bail!(
            "{}: {cause}: it declares {} entries and has {}",
            line_of_entry(declared, &header, body, text),
            count(declared),
            count(found)
        );
    }
    if header.is_array {
        entries::place_array_values(&header, &mut contents.entries);
        let imaginary = std::slice::from_mut(&mut contents.imaginary.entries);
        entries::place_array_values(&header, imaginary);
    }
    if let Err(BothTriangles { entry }) = contents.add_other_triangle(header.symmetry) {
        return Err(
            Error::new(BothTriangles::MESSAGE).at(line_of_entry(entry, &header, body, text))
        );
    }
    if header.is_pattern {
        contents.warn_of_pattern();
    }
    Ok(contents)
}

/// Returns `line N` for an entry counted from 0, or the last line if there are not that many.
fn line_of_entry(entry: usize, header: &Header, body: &str, text: &str) -> String {
    let mut entries_so_far = 0;
    for line in data_lines(body) {
        entries_so_far += if header.is_array {
            line.split_whitespace().count() / header.parts()
        } else {
            1
        };
        if entries_so_far > entry {
            return line_of(text, line);
        }
    }
    last_line_of(text)
}

/// Returns `name_b.mtx` for `name.mtx`, which is where the SuiteSparse collection keeps b, and
/// likewise for `.mtx.gz`. Returns `None` for any other name.
pub fn rhs_file_beside(matrix: &Path) -> Option<PathBuf> {
    let (stem, ending) = matrix.file_name()?.to_str()?.rsplit_once(".mtx")?;
    matches!(ending, "" | ".gz").then(|| matrix.with_file_name(format!("{stem}_b.mtx{ending}")))
}
