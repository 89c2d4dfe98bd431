//! Signs of what kind of matrix A is, each found in at most one pass.

use crate::linalg::{Matrix, Norm};

/// The entries of b count as summing to zero if the sum is below this fraction of ‖b‖₁.
const BALANCED_RHS: f64 = 1e-9;
/// A row counts as summing to zero if the sum is within the rounding of this many additions.
const ROW_SUM_ROUNDING: f64 = 8.0 * f64::EPSILON;
/// A row sum below this fraction of the row may be an error of assembly or of printing.
const CLEAR_ROW_SUM: f64 = 1e-7;
const SAMPLED_ROWS: usize = 500;
/// Up to this size a sparse factorisation takes seconds at most, however much it fills in.
const SMALL: usize = 5000;
/// n·lower·upper, up to which a band is narrow enough to factorise.
const NARROW_BAND_WORK: f64 = 1e9;

pub fn is_tridiagonal_and_dominant(a: &Matrix) -> bool {
    let [lower, upper] = a.structure().bandwidth;
    lower <= 1 && upper <= 1 && (0..a.n()).all(|i| a.dominance_ratio(i) <= 1.0)
}

/// Whether size or bandwidth alone shows that factors are affordable.
pub fn is_cheap_to_factorise(a: &Matrix) -> bool {
    let [lower, upper] = a.structure().bandwidth;
    a.n() <= SMALL || a.n() as f64 * lower as f64 * upper as f64 <= NARROW_BAND_WORK
}

/// Whether every row sums to zero, as when no boundary holds the solution in place.
pub fn has_zero_row_sums(a: &Matrix) -> bool {
    (0..a.n()).all(|i| sums_to_zero(a.row_slices(i).1, ROW_SUM_ROUNDING))
}

/// Whether a constant can be added to x, and b allows a solution all the same.
pub fn floats_in_balance(a: &Matrix, b: &[f64]) -> bool {
    has_zero_row_sums(a) && sums_to_zero(b, BALANCED_RHS)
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
