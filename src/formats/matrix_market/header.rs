//! The banner and size line of a Matrix Market file.

use std::str::SplitWhitespace;

use crate::error::{Result, bail};
use crate::formats::contents::Symmetry;
use crate::formats::decode::{last_line_of, line_of, text_after};
use crate::formats::number::{LONGEST_QUOTED_LINE, LONGEST_QUOTED_WORD};
use crate::linalg::memory;
use crate::text::{clip, count};

/// The first word of a banner, in any case.
const KEYWORD: &str = "matrixmarket";
/// The banner is looked for in this many lines that are not blank, since a title may come first.
const MOST_LINES_SEARCHED: usize = 20;

// What may follow the keyword, in order.
const OBJECTS: [&str; 2] = ["matrix", "vector"];
const FORMATS: [&str; 2] = ["coordinate", "array"];
const FIELDS: [&str; 6] = [
    "real",
    "double",
    "complex",
    "integer",
    "unsigned-integer",
    "pattern",
];
const SYMMETRIES: [&str; 4] = ["general", "symmetric", "skew-symmetric", "hermitian"];

#[derive(Debug, Clone, Copy)]
pub struct Header {
    pub is_vector: bool,
    /// Whether the file lists every value in order, with no indices.
    pub is_array: bool,
    /// Whether the file lists indices with no values.
    pub is_pattern: bool,
    /// Whether each value is a real and an imaginary part.
    pub is_complex: bool,
    pub symmetry: Symmetry,
    pub rows: usize,
    pub columns: usize,
    pub declared_entries: usize,
}

/// Returns the banner's line, even a damaged one, or `None` if this is no Matrix Market file.
pub fn find_banner(text: &str) -> Option<&str> {
    let mut lines = text.lines().filter(|line| !line.trim().is_empty());
    let banner = lines
        .clone()
        .take(MOST_LINES_SEARCHED)
        .find(|line| starts_with_keyword(line));
    banner.or_else(|| lines.next().filter(|first| is_damaged_banner(first)))
}

fn starts_with_keyword(line: &str) -> bool {
    let words = line.trim_start_matches(|c: char| c == '%' || c.is_whitespace());
    words
        .get(..KEYWORD.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(KEYWORD))
}

fn is_damaged_banner(line: &str) -> bool {
    line.starts_with("%%") && FORMATS.iter().any(|format| line.contains(format))
}

/// Returns the lines that hold data, without comments and blank lines.
pub fn data_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .map(|line| line.split('%').next().unwrap_or(line).trim())
        .filter(|line| !line.is_empty())
}

impl Header {
    /// Returns the header, and the text after it.
    pub fn read(text: &str) -> Result<(Self, &str)> {
        let banner = find_banner(text).unwrap_or(text).trim_start();
        let mut header =
            Self::from_banner(banner).map_err(|error| error.at(line_of(text, banner)))?;
        let Some(size_line) = data_lines(text_after(text, banner)).next() else {
            bail!(
                "{}: the file ends before the line that gives its size",
                last_line_of(text)
            );
        };
        header
            .read_sizes(size_line)
            .map_err(|error| error.at(line_of(text, size_line)))?;
        Ok((header, text_after(text, size_line)))
    }

    /// Returns how many numbers make one value.
    pub fn parts(&self) -> usize {
        if self.is_complex { 2 } else { 1 }
    }

    /// Returns a header whose sizes are still to be read.
    fn from_banner(banner: &str) -> Result<Self> {
        let banner = banner.to_lowercase();
        let mut words = banner.trim_start_matches('%').split_whitespace();
        if words.next() != Some(KEYWORD) {
            bail!(
                "a Matrix Market file starts like '%%MatrixMarket matrix coordinate real general'"
            );
        }
        let is_vector = next_word(&mut words, "object", &OBJECTS)? == "vector";
        let is_array = next_word(&mut words, "format", &FORMATS)? == "array";
        let field = next_word(&mut words, "field", &FIELDS)?;
        let is_pattern = field == "pattern";
        let symmetry = match next_word(&mut words, "symmetry", &SYMMETRIES)? {
            "general" => Symmetry::General,
            "skew-symmetric" => Symmetry::Skew,
            "hermitian" => Symmetry::Hermitian,
            _ => Symmetry::Symmetric,
        };
        if is_array && is_pattern {
            bail!("an array lists values, so it cannot be a pattern");
        }
        if is_vector && symmetry != Symmetry::General {
            bail!("a vector cannot be symmetric");
        }
        Ok(Self {
            is_vector,
            is_array,
            is_pattern,
            is_complex: field == "complex",
            symmetry,
            rows: 0,
            columns: 0,
            declared_entries: 0,
        })
    }

    fn read_sizes(&mut self, line: &str) -> Result<()> {
        let mut expected = vec!["rows"];
        if !self.is_vector {
            expected.push("columns");
        }
        if !self.is_array {
            expected.push("entries");
        }
        // The sizes stay floating-point until they are checked, so that no product can overflow.
        let parse_size = |word: &str| {
            word.parse::<f64>()
                .ok()
                .filter(|size| *size >= 0.0 && size.fract() == 0.0)
        };
        let sizes: Option<Vec<f64>> = line.split_whitespace().map(parse_size).collect();
        let Some(sizes) = sizes.filter(|sizes| sizes.len() == expected.len()) else {
            bail!(
                "the size line must give {} as whole numbers, not '{}'",
                expected.join(", "),
                clip(line, LONGEST_QUOTED_LINE)
            );
        };
        let rows = sizes[0];
        let columns = if self.is_vector { 1.0 } else { sizes[1] };
        let entries = if self.is_array {
            match self.symmetry {
                Symmetry::General => rows * columns,
                Symmetry::Symmetric | Symmetry::Hermitian => rows * (rows + 1.0) / 2.0,
                Symmetry::Skew => rows * (rows - 1.0) / 2.0,
            }
        } else {
            sizes[sizes.len() - 1]
        };
        memory::ensure_system(rows.max(columns), entries * self.parts() as f64)?;
        self.rows = rows as usize;
        self.columns = columns as usize;
        self.declared_entries = entries as usize;
        if self.symmetry != Symmetry::General && self.rows != self.columns {
            bail!(
                Shape,
                "a symmetric matrix must be square, not {}×{}",
                count(self.rows),
                count(self.columns)
            );
        }
        Ok(())
    }
}

/// Returns the banner's next word, which must be one of those `allowed`.
fn next_word<'a>(words: &mut SplitWhitespace<'a>, what: &str, allowed: &[&str]) -> Result<&'a str> {
    match words.next() {
        Some(word) if allowed.contains(&word) => Ok(word),
        Some(word) => bail!(
            "the banner's {what} is '{}', not one of {}",
            clip(word, LONGEST_QUOTED_WORD),
            allowed.join(", ")
        ),
        None => bail!(
            "the banner ends before its {what}, one of {}",
            allowed.join(", ")
        ),
    }
}
