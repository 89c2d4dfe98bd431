//! One triangle of a matrix, typed as rows that grow or shrink by one value.

use super::complex::{Complex, parse_complex};
use super::contents::{Contents, Shape};
use super::lines::code_lines;

/// Returns the triangle as a square matrix, or `None` if the text is no such thing.
pub fn read(text: &str) -> Option<Contents> {
    let inside = text.trim().strip_prefix('[');
    let rows: Vec<&str> = match inside.and_then(|inside| inside.strip_suffix(']')) {
        Some(inside) => code_lines(inside)
            .flat_map(|line| line.split(';'))
            .filter(|row| !row.is_empty())
            .collect(),
        None => code_lines(text).filter(|row| !row.is_empty()).collect(),
    };
    let n = rows.len();
    if n < 2 {
        return None;
    }
    let is_lower = values_of(rows[0])?.len() == 1;
    let mut entries = Vec::new();
    for (i, row) in rows.iter().enumerate() {
        let columns = if is_lower { 0..i + 1 } else { i..n };
        let values = values_of(row).filter(|values| values.len() == columns.len())?;
        entries.extend(columns.zip(values).map(|(j, value)| (i, j, value)));
    }
    let part = |of: fn(Complex) -> f64| {
        let parts = entries
            .iter()
            .map(|&(i, j, value)| (i as f64, j as f64, of(value)));
        Contents::from_entries(Shape::new(n, n), entries.len(), parts).ok()
    };
    Some(Contents {
        may_be_one_triangle: true,
        ..part(|value| value.re)?
            .with_imaginary(part(|value| value.im)?)
            .ok()?
    })
}

/// Returns the values of a row. Only the cells at its ends may be empty.
fn values_of(row: &str) -> Option<Vec<Complex>> {
    let row = row.trim_matches(|c: char| c.is_whitespace() || c == ',' || c == ';');
    let cells: Vec<&str> = match ['\t', ';', ','].iter().find(|&&mark| row.contains(mark)) {
        Some(&separator) => row.split(separator).collect(),
        None => row.split_whitespace().collect(),
    };
    let values = cells.iter().map(|cell| parse_complex(cell.trim()).ok());
    values.collect()
}
