//! A factor for each row, such as ω/aᵢᵢ.

use std::ops::Range;

use super::parallel::CHUNK;

/// The weights of a sweep. If all are equal, only one chunk of them is kept, which saves a sweep
/// a quarter of its memory traffic.
#[derive(Debug, Clone)]
pub struct Weights {
    values: Vec<f64>,
    /// The step in `values` from one row to the next: 1, or 0 if all are equal.
    stride: usize,
}

impl From<Vec<f64>> for Weights {
    fn from(mut values: Vec<f64>) -> Self {
        let are_equal = values.iter().all(|&value| value == values[0]);
        let mut stride = 1;
        if are_equal {
            values = values[..values.len().min(CHUNK)].to_vec();
            stride = 0;
        }
        Self { values, stride }
    }
}

impl Weights {
    /// Returns the weight of row `i`.
    #[inline(always)]
    pub fn at(&self, i: usize) -> f64 {
        self.values[i * self.stride]
    }

    /// Returns the weights of `rows`, which must be at most a chunk long.
    #[inline(always)]
    pub fn of(&self, rows: Range<usize>) -> &[f64] {
        &self.values[rows.start * self.stride..][..rows.len()]
    }
}
