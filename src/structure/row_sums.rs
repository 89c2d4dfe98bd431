//! What the sums of the rows say about a constant vector.

use crate::linalg::{Matrix, Norm};

/// A row counts as summing to zero if the sum is within the rounding of this many additions.
const ROW_SUM_ROUNDING: f64 = 8.0 * f64::EPSILON;
/// A row sum below this fraction of the row may be an error of assembly or of printing.
const CLEAR_ROW_SUM: f64 = 1e-7;
/// This many rows are enough to tell what nearly all of them do.
const SAMPLED_ROWS: usize = 500;

/// Whether every row sums to zero, as when no boundary holds the solution in place.
pub fn has_zero_row_sums(a: &Matrix) -> bool {
    (0..a.n()).all(|i| sums_to_zero(a.row_slices(i).1, ROW_SUM_ROUNDING))
}

/// Whether nearly all rows sum to the opposite sign from their diagonal, as for waves. A smooth vector then has an
/// energy of that sign too, unless the boundary is near.
pub fn seems_shifted_past_zero(a: &Matrix, diagonal_sign: f64) -> bool {
    const NEARLY_ALL: f64 = 0.7;
    let sample = (0..a.n()).step_by(a.n().div_ceil(SAMPLED_ROWS));
    let sampled = sample.len();
    let is_opposed = |&i: &usize| {
        let (_, values) = a.row_slices(i);
        diagonal_sign * values.iter().sum::<f64>() < -CLEAR_ROW_SUM * Norm::One.of(values)
    };
    sample.filter(is_opposed).count() as f64 > NEARLY_ALL * sampled as f64
}

fn sums_to_zero(values: &[f64], tolerance: f64) -> bool {
    values.iter().sum::<f64>().abs() <= tolerance * Norm::One.of(values)
}
