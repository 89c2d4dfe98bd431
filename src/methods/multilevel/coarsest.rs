//! The solve at the bottom of a cycle.

use nalgebra::{DMatrix, DVector, DVectorView, DVectorViewMut};

use crate::linalg::Matrix;
use crate::linalg::vector::all_finite;

/// A level up to this size is solved densely.
pub const MAX_UNKNOWNS: usize = 64;

/// A pseudo-inverse, so that a singular system such as one with insulated edges is no obstacle.
pub struct Coarsest {
    inverse: DMatrix<f64>,
    residual: Vec<f64>,
}

impl Coarsest {
    /// Nothing if the level is too large, or has overflowed. `finest` is the number of unknowns at the top.
    pub fn new(a: &Matrix, finest: usize) -> Option<Self> {
        if a.n() > MAX_UNKNOWNS {
            return None;
        }
        let scales = DMatrix::from_diagonal(&DVector::from(a.diagonal()).map(|d| {
            if d == 0.0 {
                1.0
            } else {
                d.abs().sqrt().recip()
            }
        }));
        let scaled = Some(&scales * a.to_dense() * &scales)
            .filter(|scaled| all_finite(scaled.as_slice()))?;
        let svd = scaled.try_svd(true, true, f64::EPSILON, 10_000)?;
        // A null vector's singular value has collected the rounding errors of every fine unknown.
        let noise = 4.0 * f64::EPSILON * finest as f64 * svd.singular_values.max();
        Some(Self {
            inverse: &scales * svd.pseudo_inverse(noise).ok()? * &scales,
            residual: vec![0.0; a.n()],
        })
    }

    /// x += A⁺(b − Ax)
    pub fn correct(&mut self, a: &Matrix, b: &[f64], x: &mut [f64]) {
        a.residual(b, x, &mut self.residual);
        DVectorViewMut::from_slice(x, a.n()).gemv(
            1.0,
            &self.inverse,
            &DVectorView::from_slice(&self.residual, a.n()),
            1.0,
        );
    }
}
