//! Pieces of notation, and of plain matrices, that the direct methods share.

use crate::working::arithmetic::Arithmetic;
use crate::working::document::Rows;
use crate::working::exercise::Exercise;
use crate::working::math::{Array, Math};
use crate::working::number::Number;
pub use crate::working::products::transposed;

pub fn words(text: impl Into<String>) -> Math {
    Math::new().words(text)
}

pub fn symbol(letter: &'static str) -> Math {
    Math::new().symbol(letter)
}

pub fn value(number: &Number) -> Math {
    Math::new().number(number)
}

/// The name of the entry in row `i` and column `j`, both counted from 0.
pub fn entry(letter: &'static str, i: usize, j: usize) -> Math {
    let (row, column) = (i + 1, j + 1);
    let separator = if row.max(column) > 9 { "," } else { "" };
    Math::new().indexed(letter, format!("{row}{separator}{column}"))
}

pub fn row_name(i: usize) -> Math {
    Math::new().indexed("R", i + 1)
}

pub fn row_swap(i: usize, other: usize) -> Math {
    row_name(i).sign("↔").then(row_name(other))
}

/// The names y₁, y₂, … of a vector's entries.
pub fn entry_names(letter: &'static str, length: usize) -> Vec<Math> {
    let name = |i| Math::new().indexed(letter, i);
    (1..=length).map(name).collect()
}

pub fn unknown_names(exercise: &Exercise) -> Vec<Math> {
    let name = |name: &String| Math::new().unknown(name, "");
    exercise.unknowns.iter().map(name).collect()
}

/// Joins `items` with commas.
pub fn listed(items: impl IntoIterator<Item = Math>) -> Math {
    let joined = items
        .into_iter()
        .reduce(|list, item| list.sign(",").then(item));
    joined.unwrap_or_default()
}

/// `rows` with a line after the first `columns`, if more follow.
pub fn ruled(rows: &Rows, columns: usize) -> Array {
    let mut array = Array::of(rows);
    if columns < rows[0].len() {
        array.rules.push(columns);
    }
    array
}

pub fn augmented(a: &Rows, b: &[Number]) -> Rows {
    let extended = |(row, last): (&Vec<Number>, &Number)| {
        let mut row = row.clone();
        row.push(last.clone());
        row
    };
    a.iter().zip(b).map(extended).collect()
}

pub fn column_of(rows: &Rows, j: usize) -> Vec<Number> {
    rows.iter().map(|row| row[j].clone()).collect()
}

pub fn diagonal_matrix(diagonal: &[Number]) -> Rows {
    let zero = Number::given(0.0, diagonal[0].arithmetic());
    let mut rows = vec![vec![zero; diagonal.len()]; diagonal.len()];
    for (i, entry) in diagonal.iter().enumerate() {
        rows[i][i] = entry.clone();
    }
    rows
}

pub fn identity(n: usize, arithmetic: Arithmetic) -> Rows {
    diagonal_matrix(&vec![Number::given(1.0, arithmetic); n])
}

pub fn is_one(number: &Number) -> bool {
    *number == Number::given(1.0, number.arithmetic())
}
