//! How far the diagonal outweighs the rest of each row.

use crate::linalg::Matrix;
use crate::linalg::cache::Cached;

/// How many of the least dominant rows are named.
const ROWS_NAMED: usize = 3;
/// With every ratio under this, a Krylov method needs some tens of iterations, however large A is.
const STRONG: f64 = 0.95;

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

#[derive(Clone)]
struct Contraction(Option<f64>);
impl Cached for Contraction {}

/// If the diagonal dominates strongly in every row, or in every column, returns the largest ratio. Each Jacobi sweep
/// then shrinks the error by that factor at least.
pub fn contraction(a: &Matrix) -> Option<f64> {
    let by_columns = || {
        (!a.basics().symmetric)
            .then(|| largest_column_ratio(a))
            .flatten()
    };
    let find = || largest_strong((0..a.n()).map(|i| a.dominance_ratio(i))).or_else(by_columns);
    a.cache.get_or(|| Contraction(find())).0
}

fn largest_column_ratio(a: &Matrix) -> Option<f64> {
    if a.basics().zero_diagonals > 0 {
        return None;
    }
    let (_, columns, values) = a.arrays();
    let mut sums = vec![0.0; a.n()];
    for (&j, value) in columns.iter().zip(values) {
        sums[j as usize] += value.abs();
    }
    largest_strong((0..a.n()).map(|j| sums[j] / a.get(j, j).abs() - 1.0))
}

/// Gives up at the first ratio that is not strong.
fn largest_strong(mut ratios: impl Iterator<Item = f64>) -> Option<f64> {
    ratios.try_fold(0.0, |largest, ratio| {
        (ratio <= STRONG).then(|| ratio.max(largest))
    })
}
