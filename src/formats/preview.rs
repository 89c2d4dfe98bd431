//! A glimpse of a reading, by which a user can tell it from another.

use super::complex::{Complex, to_text};
use super::contents::Contents;
use crate::text::{count, significant};

/// At most this many rows and columns of A are shown.
const MOST_SHOWN: usize = 5;
const DIGITS: usize = 5;

/// Returns a line with the size, and then the top left corner of A with b beside it.
pub fn preview(contents: &Contents) -> Vec<String> {
    let n = contents.columns - usize::from(contents.is_augmented());
    let (rows, columns) = (contents.rows.min(MOST_SHOWN), n.min(MOST_SHOWN));
    let mut corner = vec![vec![Complex::ZERO; columns + 1]; rows];
    let real = contents
        .entries
        .iter()
        .flatten()
        .map(|entry| (entry, Complex::ONE));
    let imaginary = contents
        .imaginary
        .entries
        .iter()
        .map(|entry| (entry, Complex::I));
    for (&(i, j, value), unit) in real.chain(imaginary) {
        let (i, j) = (i as usize, j as usize);
        if i < rows && (j < columns || j == n) {
            corner[i][j.min(columns)] += unit * value;
        }
    }
    for (parts, unit) in [
        (&contents.rhs, Complex::ONE),
        (&contents.imaginary.rhs, Complex::I),
    ] {
        for (row, value) in corner.iter_mut().zip(parts.iter().flatten()) {
            row[columns] += unit * value;
        }
    }

    let text = |&value: &Complex| to_text(value, |part| significant(part, DIGITS), 'i');
    let cells: Vec<Vec<String>> = corner
        .iter()
        .map(|row| row.iter().map(text).collect())
        .collect();
    let width = |j: usize| {
        cells
            .iter()
            .map(|row| row[j].chars().count())
            .max()
            .unwrap_or(0)
    };
    let has_rhs = contents.rhs.is_some() || contents.is_augmented();
    let rhs = if has_rhs { "with b" } else { "no b" };
    let mut lines = vec![format!("{}×{}, {rhs}", count(contents.rows), count(n))];
    for row in &cells {
        let cell = |j: usize| format!("{:>1$}", row[j], width(j));
        let mut line = (0..columns).map(cell).collect::<Vec<_>>().join("  ");
        if n > columns {
            line += " …";
        }
        if has_rhs {
            line += &format!(" | {}", cell(columns));
        }
        lines.push(line);
    }
    if contents.rows > rows {
        lines.push("…".to_owned());
    }
    lines
}
