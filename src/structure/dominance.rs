//! How far the diagonal outweighs the rest of each row.

use crate::linalg::Matrix;

/// How many of the least dominant rows are named.
const ROWS_NAMED: usize = 3;

/// Scarborough's ratio of one row: the sum of its off-diagonal entries over its diagonal one, in size.
#[derive(Debug, Clone, Copy)]
pub struct RowRatio {
    /// Counted from 0.
    pub row: usize,
    pub ratio: f64,
}

/// How far the diagonal dominates the rows.
#[derive(Debug, Clone, Default)]
pub struct Dominance {
    /// The rows with the largest ratios, the worst first.
    pub worst: Vec<RowRatio>,
    pub rows_over_one: usize,
    pub rows_under_one: usize,
}

impl Dominance {
    pub fn of(a: &Matrix) -> Self {
        let mut dominance = Self::default();
        for row in 0..a.n() {
            let ratio = a.dominance_ratio(row);
            if ratio > 1.0 {
                dominance.rows_over_one += 1;
            } else if ratio < 1.0 {
                dominance.rows_under_one += 1;
            }
            let rank = dominance
                .worst
                .partition_point(|known| known.ratio >= ratio);
            dominance.worst.insert(rank, RowRatio { row, ratio });
            dominance.worst.truncate(ROWS_NAMED);
        }
        dominance
    }

    /// Scarborough's test: the ratio is at most 1 in every row, and under 1 in at least one.
    pub fn passes(&self) -> bool {
        self.rows_over_one == 0 && self.rows_under_one > 0
    }

    /// Whether the ratio is under 1 in every row.
    pub fn is_strict(&self) -> bool {
        self.worst[0].ratio < 1.0
    }
}
