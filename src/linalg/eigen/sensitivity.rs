//! All the eigenvalues of a small matrix, with a check of how far rounding has moved the largest.

use nalgebra::DMatrix;

use super::{Certainty, Eigenvalue, all_eigenvalues, radius};
use crate::linalg::{Matrix, vector};

/// Each entry is disturbed by up to this fraction of the largest, some hundred times what rounding does.
const DISTURBANCE: f64 = 1e-13;
/// The radius is exact if the disturbance moves it by under this fraction. A double eigenvalue passes.
const EXACT_MOVEMENT: f64 = 2e-6;
/// It is an estimate up to this fraction. The radius of a Jordan block of 500 rows, which is all
/// rounding, moves ten times as far.
const ESTIMATE_MOVEMENT: f64 = 1e-3;
/// Only a matrix up to this size is likely to have powers that cancel exactly.
pub const MAX_NILPOTENT_SIZE: usize = 16;

/// Every eigenvalue of a matrix.
pub struct Checked {
    pub values: Vec<Eigenvalue>,
    /// How far the largest modulus can be trusted.
    pub certainty: Certainty,
}

/// Returns the eigenvalues, or `None` if an entry is not finite or the QR iteration fails.
pub fn checked_eigenvalues(dense: &DMatrix<f64>) -> Option<Checked> {
    let plain = check(dense)?;
    if plain.certainty == Certainty::Exact {
        return Some(plain);
    }
    if is_nilpotent(dense) {
        return Some(Checked {
            values: vec![0.0.into(); dense.nrows()],
            certainty: Certainty::Exact,
        });
    }
    let rows: Vec<Vec<f64>> = dense
        .row_iter()
        .map(|row| row.iter().copied().collect())
        .collect();
    match check(&Matrix::from_rows(&rows).balanced().to_dense()) {
        Some(balanced) if radius(&balanced.values) < radius(&plain.values) => Some(balanced),
        Some(balanced) if balanced.certainty < plain.certainty => Some(balanced),
        _ => Some(plain),
    }
}

/// Computes the eigenvalues twice, the second time of a slightly disturbed matrix.
fn check(dense: &DMatrix<f64>) -> Option<Checked> {
    let values = all_eigenvalues(dense)?;
    // No eigenvalue of a symmetric matrix moves further than its entries do.
    if *dense == dense.transpose() {
        let certainty = Certainty::Exact;
        return Some(Checked { values, certainty });
    }
    let n = dense.nrows();
    let noise = DMatrix::from_vec(n, n, vector::random(n * n, 8));
    let disturbed = all_eigenvalues(&(dense + noise * (DISTURBANCE * dense.amax())))?;
    let movement = (radius(&disturbed) / radius(&values) - 1.0).abs();
    let certainty = if movement <= EXACT_MOVEMENT {
        Certainty::Exact
    } else {
        Certainty::of_estimate(movement <= ESTIMATE_MOVEMENT)
    };
    Some(Checked { values, certainty })
}

/// Returns whether the matrix is small and its nth power is exactly zero. Balancing would spoil that.
pub fn is_nilpotent(dense: &DMatrix<f64>) -> bool {
    if dense.nrows() > MAX_NILPOTENT_SIZE {
        return false;
    }
    let mut power = dense.clone();
    for _ in 1..dense.nrows() {
        power *= dense;
    }
    power.iter().all(|&entry| entry == 0.0)
}
