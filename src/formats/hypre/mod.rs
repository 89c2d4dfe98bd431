//! hypre's IJ files. Each process writes a part, `prefix.00000`, `prefix.00001` and so on, which
//! starts with the range of its rows and then lists its entries.

pub mod files;

use super::complex::Complex;
use super::contents::{Contents, Shape};
use super::listing::{Listing, data_lines, expected, read_lines};
use super::number::parse_number;
use crate::error::{Result, bail};

const FORMAT: &str = "a hypre IJ file";

/// The first line of a part: its first and last row and, for a matrix, its first and last column.
#[derive(Clone, Copy)]
struct Header {
    first_row: i64,
    last_row: i64,
    /// `None` for a vector.
    columns: Option<[i64; 2]>,
}

impl Header {
    fn parse(line: &str) -> Option<Self> {
        let bounds = line
            .split_whitespace()
            .map(|word| word.parse::<i32>().ok().map(i64::from));
        let (first_row, last_row, columns) = match bounds.collect::<Option<Vec<_>>>()?[..] {
            [first, last] => (first, last, None),
            [first, last, left, right] => (first, last, Some([left, right])),
            _ => return None,
        };
        // A process without rows has its last row just before its first.
        (first_row <= last_row + 1).then_some(Self {
            first_row,
            last_row,
            columns,
        })
    }

    fn has_row(self, row: i64) -> bool {
        (self.first_row..=self.last_row).contains(&row)
    }
}

struct Entry {
    row: i64,
    /// `None` in a vector.
    column: Option<i64>,
    value: Complex,
}

impl Entry {
    /// Reads `row column value` or `row value`. A complex value is written `re , im`.
    fn parse(line: &str, header: Header) -> Result<Self> {
        let malformed = || match header.columns {
            Some(_) => expected("a row, a column and a value", line),
            None => expected("a row and a value", line),
        };
        let mut words = line.split_whitespace();
        let mut index = || {
            let index = words.next().and_then(|word| word.parse::<i32>().ok());
            index.map(i64::from).ok_or_else(malformed)
        };
        let row = index()?;
        let column = header.columns.map(|_| index()).transpose()?;
        let value = match words.collect::<Vec<_>>()[..] {
            [re] => Complex::new(parse_number(re)?, 0.0),
            [re, ",", im] => Complex::new(parse_number(re)?, parse_number(im)?),
            _ => return Err(malformed()),
        };
        Ok(Self { row, column, value })
    }
}

pub fn recognises(text: &str) -> bool {
    let mut lines = data_lines(text);
    let (Some(header), Some(line)) = (lines.next().and_then(Header::parse), lines.next()) else {
        return false;
    };
    let Ok(entry) = Entry::parse(line, header) else {
        return false;
    };
    // hypre writes every value with an exponent, which tells its files from small tables.
    let has_exponent = line.contains(['e', 'E']);
    let is_square = header.columns == Some([header.first_row, header.last_row]);
    let has_several_rows = header.last_row > header.first_row;
    header.has_row(entry.row)
        && (has_exponent || is_square)
        && (header.columns.is_some() || has_several_rows)
}

/// Reads one part, or several that were joined in order.
pub fn read(text: &str) -> Result<Contents> {
    let mut parts = Parts::default();
    parts.read(text)?;
    parts.into_contents()
}

/// The parts that have been read so far.
#[derive(Default)]
struct Parts {
    headers: Vec<Header>,
    listing: Listing,
}

impl Parts {
    fn read(&mut self, text: &str) -> Result<()> {
        let parts_before = self.headers.len();
        read_lines(text, FORMAT, data_lines(text), |line| {
            let open = self.headers[parts_before..].last().copied();
            match (open, Header::parse(line)) {
                (Some(open), None) => self.read_entry(line, open),
                (Some(open), Some(_)) if self.lacks_values(open) => self.read_entry(line, open),
                (_, Some(next)) => self.start_part(next),
                (None, None) => Err(expected("the range of the part's rows", line)),
            }
        })?;
        match self.headers[parts_before..].last() {
            None => bail!("this part of {FORMAT} is empty"),
            Some(&last) if self.lacks_values(last) => bail!(
                "the hypre IJ vector declares rows up to {}, but ends before row {}",
                last.last_row,
                self.next_row()
            ),
            Some(_) => Ok(()),
        }
    }

    /// The row that follows those that have entries.
    fn next_row(&self) -> i64 {
        self.headers[0].first_row + self.listing.rows as i64
    }

    /// Whether this is a part of a vector, and some of its values are still to come.
    fn lacks_values(&self, part: Header) -> bool {
        part.columns.is_none() && self.next_row() <= part.last_row
    }

    fn start_part(&mut self, next: Header) -> Result<()> {
        if let Some(previous) = self.headers.last() {
            if previous.columns.is_some() != next.columns.is_some() {
                bail!("parts of a matrix and of a vector are mixed");
            }
            if next.first_row != previous.last_row + 1 {
                bail!(
                    "this part starts at row {}, but the one before ends at row {}; a part is missing, or left from another run",
                    next.first_row,
                    previous.last_row
                );
            }
        }
        self.headers.push(next);
        Ok(())
    }

    fn read_entry(&mut self, line: &str, part: Header) -> Result<()> {
        let Entry { row, column, value } = Entry::parse(line, part)?;
        if !part.has_row(row) {
            bail!(
                "row {row} is outside this part's rows, {} to {}",
                part.first_row,
                part.last_row
            );
        }
        let first = self.headers[0];
        let offset = match (column, first.columns) {
            (Some(column), Some([left, _])) if column < left => bail!(
                "column {column} lies before the first, {left}, so an earlier part is missing"
            ),
            (Some(column), Some([left, _])) => column - left,
            _ if row == self.next_row() => 0,
            _ => return Err(expected(&format!("row {}", self.next_row()), line)),
        };
        self.listing
            .push((row - first.first_row) as u32, offset as u32, value);
        Ok(())
    }

    fn into_contents(self) -> Result<Contents> {
        let (Some(first), Some(last)) = (self.headers.first(), self.headers.last()) else {
            bail!("it is empty");
        };
        let rows = (last.last_row + 1 - first.first_row) as usize;
        let (Some([left, _]), Some([_, right])) = (first.columns, last.columns) else {
            return self.listing.into_contents(Shape::new(rows, 1));
        };
        let columns = (right + 1 - left).max(0) as usize;
        if self.listing.columns > columns {
            bail!(
                "the hypre IJ matrix has an entry in column {}, but its parts end at column {right}, so a later part is missing",
                left + self.listing.columns as i64 - 1
            );
        }
        self.listing.into_sparse(Shape::new(rows, columns))
    }
}
