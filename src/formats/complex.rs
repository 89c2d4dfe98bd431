//! Complex numbers as people and programs write them, and the imaginary parts of what is read.

use super::contents::{Contents, Imaginary};
use super::number::{LONGEST_QUOTED_WORD, parse_number, parse_two_parts};
use crate::error::{Result, bail};
pub use crate::linalg::real_form::Complex;
use crate::text::{clip, count, exact};

/// Reads a real number, or one like `1+2i`, `3-j`, `(1+2j)`, `1 + 2im`, `2*I` or Fortran's `(1,2)`.
pub fn parse_complex(word: &str) -> Result<Complex> {
    let as_real = match parse_number(word) {
        Ok(value) => return Ok(Complex::new(value, 0.0)),
        Err(error) => error,
    };
    if let Some(value) = parse_two_parts(word) {
        return Ok(value);
    }
    refuse_polar_form(word)?;
    let unwrapped = word.trim().trim_end_matches(')');
    if unwrapped.contains(|c: char| c.is_ascii_digit()) && unwrapped.ends_with(['i', 'j']) {
        bail!(
            "'{}' is not a number; a complex one is written like 1+2i",
            clip(word, LONGEST_QUOTED_WORD)
        );
    }
    Err(as_real)
}

impl Contents {
    /// Takes the entries from rows that all have the same length.
    pub fn from_complex_rows(rows: &[impl AsRef<[Complex]>]) -> Result<Self> {
        let part = |of: fn(&Complex) -> f64| {
            let rows: Vec<Vec<f64>> = rows
                .iter()
                .map(|row| row.as_ref().iter().map(of).collect())
                .collect();
            Self::from_rows(&rows)
        };
        part(|value| value.re)?.with_imaginary(part(|value| value.im)?)
    }

    /// Takes the entries, b and x0 of `parts` as the imaginary parts of these.
    pub fn with_imaginary(mut self, parts: Self) -> Result<Self> {
        if (parts.rows, parts.columns) != (self.rows, self.columns) {
            bail!(
                "the real parts are {}×{}, but the imaginary parts are {}×{}",
                count(self.rows),
                count(self.columns),
                count(parts.rows),
                count(parts.columns)
            );
        }
        self.imaginary = Imaginary {
            entries: parts.entries.concat(),
            rhs: parts.rhs,
            x0: parts.x0,
        };
        Ok(self)
    }

    pub fn set_rhs(&mut self, b: &[Complex]) {
        self.rhs = Some(b.iter().map(|value| value.re).collect());
        self.imaginary.rhs = Some(b.iter().map(|value| value.im).collect());
    }

    /// Takes x0 from a vector.
    pub fn with_x0(mut self, x0: Self) -> Result<Self> {
        self.refuse_nearly_empty()?;
        let x0 = x0.into_complex_vector(self.rows)?;
        self.x0 = Some(x0.iter().map(|value| value.re).collect());
        self.imaginary.x0 = Some(x0.iter().map(|value| value.im).collect());
        Ok(self)
    }

    /// Whether any imaginary part of the matrix, b or x0 differs from zero.
    pub fn is_complex(&self) -> bool {
        let Imaginary { entries, rhs, x0 } = &self.imaginary;
        let in_vectors = rhs.iter().chain(x0).flatten();
        let in_matrix = entries.iter().map(|(_, _, value)| value);
        in_matrix.chain(in_vectors).any(|&value| value != 0.0)
    }

    /// Returns the single row or column, which must have length `n`.
    pub fn into_complex_vector(mut self, n: usize) -> Result<Vec<Complex>> {
        let imaginary = Self {
            rows: self.rows,
            columns: self.columns,
            entries: vec![std::mem::take(&mut self.imaginary).entries],
            ..Self::default()
        };
        let real = self.into_vector(n)?;
        Ok(join(&real, Some(&imaginary.into_vector(n)?)))
    }
}

/// Fails if the text has a phasor such as `10∠30°`.
pub fn refuse_polar_form(text: &str) -> Result<()> {
    if text.contains(['∠', '∡']) {
        bail!("the polar form with ∠ is not read; write the real and imaginary parts, as in 3+4j");
    }
    Ok(())
}

/// Returns the numbers that have these real and imaginary parts. A missing part is zero.
pub fn join(real: &[f64], imaginary: Option<&[f64]>) -> Vec<Complex> {
    let imaginary = imaginary.unwrap_or_default().iter();
    let parts = real.iter().zip(imaginary.chain(std::iter::repeat(&0.0)));
    parts.map(|(&re, &im)| Complex::new(re, im)).collect()
}

/// Writes `1+2i`, `2i` or `1`, with each part as `number` writes it.
pub fn to_text(value: Complex, number: impl Fn(f64) -> String, unit: char) -> String {
    if value.im == 0.0 {
        return number(value.re);
    }
    let imaginary = number(value.im);
    let times = if imaginary.contains('/') { "*" } else { "" };
    if value.re == 0.0 {
        return format!("{imaginary}{times}{unit}");
    }
    let plus = if imaginary.starts_with('-') { "" } else { "+" };
    format!("{}{plus}{imaginary}{times}{unit}", number(value.re))
}

/// Writes a cell of a CSV file. NumPy reads only `j`, and MATLAB reads that too.
pub fn to_cell(value: Complex) -> String {
    to_text(value, exact, 'j')
}
