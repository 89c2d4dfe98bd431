//! The dense solve on the coarsest level.

use nalgebra::{DMatrix, DVector, DVectorView, DVectorViewMut};

use crate::linalg::Matrix;
use crate::linalg::vector::all_finite;

/// A level up to this size is solved densely. The cost of the SVD grows with its cube.
pub const MAX_DENSE_UNKNOWNS: usize = 64;

/// An SVD takes a few iterations for each singular value, so this limit only stops one that would never end.
const MAX_SVD_ITERATIONS: usize = 10_000;

/// The singular value of a null vector is not quite zero: it has collected the rounding errors of every unknown of
/// the finest level. This much is allowed for each of them, relative to the largest singular value.
const ROUNDING_PER_UNKNOWN: f64 = 4.0 * f64::EPSILON;

/// Solves with a pseudo-inverse A⁺, so that a singular system, such as one with insulated edges, is no obstacle.
pub struct CoarsestSolver {
    pseudo_inverse: DMatrix<f64>,
    residual: Vec<f64>,
}

impl CoarsestSolver {
    /// Returns the solver for `a`, or `None` if `a` is too large, has overflowed, or defeats the SVD.
    pub fn new(a: &Matrix, finest_unknowns: usize) -> Option<Self> {
        if a.n() > MAX_DENSE_UNKNOWNS {
            return None;
        }
        // SAS has ±1 on its diagonal, so that a row of small entries is not mistaken for a null vector.
        let scale = |entry: f64| {
            if entry == 0.0 {
                1.0
            } else {
                entry.abs().sqrt().recip()
            }
        };
        let scaling = DMatrix::from_diagonal(&DVector::from(a.diagonal()).map(scale));
        let scaled = &scaling * a.to_dense() * &scaling;
        if !all_finite(scaled.as_slice()) {
            return None;
        }
        let svd = scaled.try_svd(true, true, f64::EPSILON, MAX_SVD_ITERATIONS)?;
        let zero_below = ROUNDING_PER_UNKNOWN * finest_unknowns as f64 * svd.singular_values.max();
        let scaled_inverse = svd.pseudo_inverse(zero_below).ok()?;
        Some(Self {
            pseudo_inverse: &scaling * scaled_inverse * &scaling,
            residual: vec![0.0; a.n()],
        })
    }

    /// x += A⁺(b − Ax)
    pub fn correct(&mut self, a: &Matrix, b: &[f64], x: &mut [f64]) {
        a.residual(b, x, &mut self.residual);
        let residual = DVectorView::from_slice(&self.residual, a.n());
        let mut x = DVectorViewMut::from_slice(x, a.n());
        x.gemv(1.0, &self.pseudo_inverse, &residual, 1.0);
    }
}
