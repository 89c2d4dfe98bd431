//! The banner and size line of a Matrix Market file.

use crate::error::{Error, Result, bail};
use crate::formats::decode::line_of;
use crate::linalg::memory;
use crate::text::{clip, count};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Symmetry {
    General,
    Symmetric,
    Skew,
}

#[derive(Debug, Clone, Copy)]
pub struct Header {
    pub is_vector: bool,
    pub is_array: bool,
    pub is_pattern: bool,
    pub symmetry: Symmetry,
    pub rows: usize,
    pub columns: usize,
    /// The entries that the file promises.
    pub declared: usize,
}

/// The lines that hold data, without comments and blank lines.
pub fn data_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines()
        .map(|line| line.split('%').next().unwrap_or(line).trim())
        .filter(|line| !line.is_empty())
}

impl Header {
    /// The header, and the text after it.
    pub fn read<'a>(text: &'a str, from_banner: &str) -> Result<(Self, &'a str)> {
        let start = from_banner.trim_start();
        let (banner, rest) = start
            .split_once('\n')
            .unwrap_or((start, &text[text.len()..]));
        let mut header =
            Self::from_banner(banner).map_err(|error| error.at(line_of(text, banner)))?;
        let Some(sizes) = data_lines(rest).next() else {
            bail!(
                "{}: the file ends before the line that gives its size",
                line_of(text, &text[text.trim_end().len()..])
            );
        };
        header
            .read_sizes(sizes)
            .map_err(|error| error.at(line_of(text, sizes)))?;
        Ok((
            header,
            &text[sizes.as_ptr().addr() - text.as_ptr().addr() + sizes.len()..],
        ))
    }

    fn from_banner(banner: &str) -> Result<Self> {
        let banner = banner.to_lowercase();
        let mut words = banner.trim_start_matches('%').split_whitespace();
        if words.next() != Some("matrixmarket") {
            bail!(
                "a Matrix Market file starts like '%%MatrixMarket matrix coordinate real general'"
            );
        }
        let mut next = |what: &str, allowed: &[&'static str]| match words.next() {
            Some("complex") => {
                bail!("the values are complex, and residuum solves real systems only")
            }
            Some(word) => allowed
                .iter()
                .copied()
                .find(|&known| known == word)
                .ok_or_else(|| {
                    Error::new(format!(
                        "the banner's {what} is '{}', not one of {}",
                        clip(word, 30),
                        allowed.join(", ")
                    ))
                }),
            None => bail!(
                "the banner ends before its {what}, one of {}",
                allowed.join(", ")
            ),
        };
        let is_vector = next("object", &["matrix", "vector"])? == "vector";
        let is_array = next("format", &["coordinate", "array"])? == "array";
        let is_pattern = next(
            "field",
            &["real", "double", "integer", "unsigned-integer", "pattern"],
        )? == "pattern";
        let symmetry = match next(
            "symmetry",
            &["general", "symmetric", "skew-symmetric", "hermitian"],
        )? {
            "general" => Symmetry::General,
            "skew-symmetric" => Symmetry::Skew,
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
            symmetry,
            rows: 0,
            columns: 1,
            declared: 0,
        })
    }

    fn read_sizes(&mut self, line: &str) -> Result<()> {
        let wanted = [
            Some("rows"),
            (!self.is_vector).then_some("columns"),
            (!self.is_array).then_some("entries"),
        ];
        let wanted: Vec<&str> = wanted.into_iter().flatten().collect();
        let whole = |word: &str| {
            word.parse::<f64>()
                .ok()
                .filter(|size| *size >= 0.0 && size.fract() == 0.0)
        };
        let sizes: Option<Vec<f64>> = line.split_whitespace().map(whole).collect();
        let Some(sizes) = sizes.filter(|sizes| sizes.len() == wanted.len()) else {
            bail!(
                "the size line must give {} as whole numbers, not '{}'",
                wanted.join(", "),
                clip(line, 40)
            );
        };
        let (rows, columns) = (sizes[0], if self.is_vector { 1.0 } else { sizes[1] });
        let declared = match self.symmetry {
            _ if !self.is_array => sizes[sizes.len() - 1],
            Symmetry::General => rows * columns,
            Symmetry::Symmetric => rows * (rows + 1.0) / 2.0,
            Symmetry::Skew => rows * (rows - 1.0) / 2.0,
        };
        memory::ensure_system(rows.max(columns), declared)?;
        (self.rows, self.columns, self.declared) =
            (rows as usize, columns as usize, declared as usize);
        if self.symmetry != Symmetry::General && self.rows != self.columns {
            bail!(
                "a symmetric matrix must be square, not {}×{}",
                count(self.rows),
                count(self.columns)
            );
        }
        Ok(())
    }
}
