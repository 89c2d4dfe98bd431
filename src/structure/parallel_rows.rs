//! Two equations that say nearly the same thing.

use crate::linalg::{Matrix, Norm};
use crate::size;

/// The cosine from which two rows are nearly parallel.
const NEARLY_PARALLEL: f64 = 0.99;

/// Returns the two rows of a small matrix that are nearest to parallel, or none if no two are near it.
pub fn most_parallel_rows(a: &Matrix) -> Vec<usize> {
    let mut pair = Vec::new();
    if a.n() > size::HOMEWORK {
        return pair;
    }
    let length = |i: usize| Norm::Two.of(a.row_slices(i).1);
    let mut largest = NEARLY_PARALLEL;
    for i in 0..a.n() {
        for k in 0..i {
            let product: f64 = a.row(i).map(|(j, value)| value * a.get(k, j)).sum();
            let cosine = product.abs() / length(i) / length(k);
            if cosine > largest {
                largest = cosine;
                pair = vec![k, i];
            }
        }
    }
    pair
}
