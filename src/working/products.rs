//! Products of vectors and matrices. Each sum runs from left to right, as by hand.

use super::document::Rows;
use super::number::Number;

/// There must be at least one term.
pub fn sum(terms: impl IntoIterator<Item = Number>) -> Number {
    let total = terms.into_iter().reduce(|total, term| &total + &term);
    total.expect("a system has at least one row and one column")
}

pub fn dot(left: &[Number], right: &[Number]) -> Number {
    sum(left.iter().zip(right).map(|(left, right)| left * right))
}

pub fn matrix_times_vector(a: &Rows, x: &[Number]) -> Vec<Number> {
    a.iter().map(|row| dot(row, x)).collect()
}

pub fn matrix_product(left: &Rows, right: &Rows) -> Rows {
    let columns = transposed(right);
    left.iter()
        .map(|row| matrix_times_vector(&columns, row))
        .collect()
}

pub fn transposed(a: &Rows) -> Rows {
    let column = |j: usize| a.iter().map(|row| row[j].clone()).collect();
    (0..a[0].len()).map(column).collect()
}

/// Returns x + factor·y.
pub fn plus_multiple(x: &[Number], factor: &Number, y: &[Number]) -> Vec<Number> {
    x.iter().zip(y).map(|(x, y)| x + &(factor * y)).collect()
}

pub fn difference(left: &[Number], right: &[Number]) -> Vec<Number> {
    let pairs = left.iter().zip(right);
    pairs.map(|(left, right)| left - right).collect()
}
