//! Harwell-Boeing and Rutherford-Boeing: compressed columns in fixed-width Fortran fields.
//!
//! The header has these lines:
//!
//! 1. A title.
//! 2. How many lines hold the whole, the pointers, the indices, the values and any right-hand sides.
//! 3. A type such as `RUA`, and the numbers of rows, columns and entries.
//! 4. The formats of the pointers, the indices, the values and any right-hand sides.
//! 5. If there are right-hand sides, their type and number.

mod cards;
mod fields;
mod fortran;

use cards::{Cards, MatrixFormats};
use fortran::{Format, written_formats};

use super::contents::{BothTriangles, Contents, Order, Shape, Symmetry};
use crate::error::{Result, bail};
use crate::linalg::memory;
use crate::text::{clip, count};

/// The width of a punched card, which the first line fills.
const CARD_WIDTH: usize = 80;
/// The width of the four formats on line 4.
const FORMATS_WIDTH: usize = 72;
/// Line 2 always has this many counts. One more counts the lines of right-hand sides.
const MATRIX_LINE_COUNTS: usize = 4;
// The places of the formats on line 4.
const POINTER_FORMAT: usize = 0;
const INDEX_FORMAT: usize = 1;
const VALUE_FORMAT: usize = 2;
const RHS_FORMAT: usize = 3;

/// The three letters that start line 3.
struct MatrixType {
    is_complex: bool,
    is_pattern: bool,
    symmetry: Symmetry,
    is_assembled: bool,
}

impl MatrixType {
    /// Returns the type that the line starts with, or `None` if its first word is not one.
    fn parse(line: &str) -> Option<Self> {
        let word = line.split_whitespace().next()?.to_ascii_uppercase();
        let &[values, symmetry, storage] = word.as_bytes() else {
            return None;
        };
        // Values are real, complex, integer or a pattern (P, Q). Storage is assembled or by elements.
        if !b"RCIPQ".contains(&values) || !b"AE".contains(&storage) {
            return None;
        }
        let symmetry = match symmetry {
            // Unsymmetric or rectangular.
            b'U' | b'R' => Symmetry::General,
            b'S' => Symmetry::Symmetric,
            b'H' => Symmetry::Hermitian,
            b'Z' => Symmetry::Skew,
            _ => return None,
        };
        Some(Self {
            is_complex: values == b'C',
            is_pattern: b"PQ".contains(&values),
            symmetry,
            is_assembled: storage == b'A',
        })
    }

    /// Fails if a matrix of this type and size cannot be read.
    fn check(&self, shape: Shape, entries: usize) -> Result<()> {
        if !self.is_assembled {
            bail!("it holds unassembled finite elements; assemble the matrix first");
        }
        if self.symmetry != Symmetry::General && shape.rows != shape.columns {
            bail!(Shape, "a symmetric matrix must be square");
        }
        memory::ensure_system(shape.rows.max(shape.columns) as f64, entries as f64)
    }
}

/// Whether line 3 starts with a type, and line 4 with a format unless the file is cut short there.
pub fn recognises(text: &str) -> bool {
    let mut lines = text.lines().skip(2);
    if lines.next().and_then(MatrixType::parse).is_none() {
        return false;
    }
    match lines.next() {
        Some(format_line) => format_line.trim_start().starts_with('('),
        None => text.len() > CARD_WIDTH,
    }
}

pub fn read(text: &str) -> Result<Contents> {
    let mut cards = Cards::after_title(text);
    let count_line = cards.expect_line("the header")?;
    let type_line = cards.expect_line("the header")?;
    let format_line = cards.expect_line("the header")?;

    let line_counts = cards.counts(count_line, 0, MATRIX_LINE_COUNTS)?;
    let has_rhs = line_counts
        .get(MATRIX_LINE_COUNTS)
        .is_some_and(|&lines| lines > 0);
    let sizes = cards.counts(type_line, 1, 3)?;
    let shape = Shape::new(sizes[0], sizes[1]);
    let entries = sizes[2];
    let Some(matrix_type) = MatrixType::parse(type_line) else {
        return Err(cards.error(type_line, "expected a matrix type such as RUA"));
    };
    matrix_type
        .check(shape, entries)
        .map_err(|error| cards.error(type_line, error.to_string()))?;
    let value_format = if matrix_type.is_pattern {
        None
    } else {
        Some(parse_format(&cards, format_line, VALUE_FORMAT)?)
    };
    let formats = MatrixFormats {
        pointers: &parse_format(&cards, format_line, POINTER_FORMAT)?,
        indices: &parse_format(&cards, format_line, INDEX_FORMAT)?,
        values: value_format.as_ref(),
    };
    let rhs_line = if has_rhs {
        Some(cards.expect_line("the line that describes the right-hand sides")?)
    } else {
        None
    };

    cards.is_complex = matrix_type.is_complex;
    cards.expect_cards(
        line_counts[1..]
            .iter()
            .copied()
            .fold(0, usize::saturating_add),
    );
    let mut contents = cards.matrix(shape, entries, formats)?;
    contents
        .add_other_triangle(matrix_type.symmetry)
        .map_err(|_| cards.error(type_line, BothTriangles::MESSAGE))?;
    if matrix_type.is_pattern {
        contents.warn_of_pattern();
    }
    if let Some(rhs_line) = rhs_line {
        // Right-hand sides without a format of their own use that of the values.
        let has_own_format = written_formats(format_line).len() > RHS_FORMAT;
        let place = if has_own_format {
            RHS_FORMAT
        } else {
            VALUE_FORMAT
        };
        let rhs_format = parse_format(&cards, format_line, place)?;
        let rhs = read_rhs(&mut cards, rhs_line, shape.rows, formats, &rhs_format)?;
        contents = contents.with_rhs("The file", rhs)?;
        contents.rhs_origin = Some("the stored right-hand side".to_owned());
    } else if let Some(line) = cards.next_line() {
        return Err(cards.error(
            line,
            format!(
                "there is more data than the {} entries declared",
                count(entries)
            ),
        ));
    }
    contents.warnings.extend(cards.warnings());
    Ok(contents)
}

/// Parses the format at `place` on line 4, counted from 0.
fn parse_format(cards: &Cards, line: &str, place: usize) -> Result<Format> {
    written_formats(line)
        .get(place)
        .and_then(|written| Format::parse(written))
        .ok_or_else(|| {
            let quoted = clip(line.trim(), FORMATS_WIDTH);
            cards.error(
                line,
                format!(
                    "format {} of '{quoted}' is not like (16I5) or (1P4E20.12)",
                    place + 1
                ),
            )
        })
}

/// Reads the right-hand sides that line 5 describes. Type M stores them as the matrix is stored,
/// and type F in full.
fn read_rhs(
    cards: &mut Cards,
    rhs_line: &str,
    rows: usize,
    matrix_formats: MatrixFormats,
    rhs_format: &Format,
) -> Result<Contents> {
    let rhs_line = rhs_line.trim_start();
    let after_type = rhs_line.trim_start_matches(|c: char| c.is_alphabetic() || c == ' ');
    if rhs_line.starts_with(['M', 'm']) {
        let counts = cards.counts(after_type, 0, 2)?;
        let shape = Shape::new(rows, counts[0]);
        let entries = counts[1];
        return cards.matrix(
            shape,
            entries,
            MatrixFormats {
                values: Some(rhs_format),
                ..matrix_formats
            },
        );
    }
    let counts = cards.counts(after_type, 0, 1)?;
    let shape = Shape::new(rows, counts[0]);
    cards.array(
        rhs_format,
        shape.dense_length(),
        "right-hand-side values",
        |values| Contents::from_dense(shape, Order::Columns, values.iter().copied()),
    )
}
