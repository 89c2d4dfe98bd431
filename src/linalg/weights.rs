//! A factor for each row, such as ω/aᵢᵢ.

use std::ops::Range;

use super::parallel::CHUNK;

/// If all are equal, only one chunk of them is kept, which saves a sweep a quarter of its memory traffic.
#[derive(Debug, Clone)]
pub struct Weights {
    values: Vec<f64>,
    /// 1, or 0 if all are equal.
    stride: usize,
}

impl From<Vec<f64>> for Weights {
    fn from(mut values: Vec<f64>) -> Self {
        let are_equal = values.iter().all(|&value| value == values[0]);
        if are_equal {
            values = values[..values.len().min(CHUNK)].to_vec();
        }
        Self {
            values,
            stride: usize::from(!are_equal),
        }
    }
}

impl Weights {
    #[inline(always)]
    pub fn at(&self, i: usize) -> f64 {
        self.values[i * self.stride]
    }

    /// For at most a chunk of rows.
    #[inline(always)]
    pub fn of(&self, rows: Range<usize>) -> &[f64] {
        &self.values[rows.start * self.stride..][..rows.len()]
    }
}
