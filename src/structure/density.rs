//! Matrices, rows and columns that are not sparse.

use crate::linalg::Matrix;
use crate::linalg::graph::DENSE_DEGREE;
use crate::size;

/// With this share of its entries nonzero, a matrix fills in completely at once.
const DENSE_SHARE: f64 = 0.5;

/// Homework is written out in full, so there the share says nothing.
pub fn is_dense(a: &Matrix) -> bool {
    a.n() > size::HOMEWORK && share_of_nonzeros(a) >= DENSE_SHARE
}

pub fn share_of_nonzeros(a: &Matrix) -> f64 {
    a.nnz() as f64 / (a.n() as f64).powi(2)
}

/// The few rows and columns that are far longer than the others, each with its number of entries.
pub struct DenseLines {
    pub rows: Vec<(usize, usize)>,
    pub columns: Vec<(usize, usize)>,
}

impl DenseLines {
    pub fn of(a: &Matrix) -> Self {
        let (starts, indices, _) = a.arrays();
        let mut column_lengths = vec![0; a.n()];
        for &j in indices {
            column_lengths[j as usize] += 1;
        }
        let row_lengths = starts.windows(2).map(|row| (row[1] - row[0]) as usize);
        let mean = a.nnz() as f64 / a.n() as f64;
        let least = DENSE_DEGREE * (a.n() as f64).sqrt().max(mean);
        let is_dense = |&(_, length): &(usize, usize)| length as f64 > least;
        Self {
            rows: row_lengths.enumerate().filter(is_dense).collect(),
            columns: column_lengths
                .into_iter()
                .enumerate()
                .filter(is_dense)
                .collect(),
        }
    }
}
