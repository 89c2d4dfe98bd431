//! The matrices behind a stationary method, written out for a small system.

use nalgebra::DMatrix;

use super::stationary::StationaryStep;
use crate::linalg::scaling::shifted;
use crate::linalg::{Cancel, eigen};
use crate::methods::MethodSpec;
use crate::run::Problem;

/// M comes from an inversion, so an entry this small relative to its matrix is a rounded zero.
const ROUNDING_NOISE: f64 = 1e-12;

/// A = M − N, and the iteration matrix G = M⁻¹N.
#[derive(Debug, Clone)]
pub struct SplittingMatrices {
    /// M, N and G, in the order of `NAMES`.
    pub matrices: [DMatrix<f64>; 3],
}

impl SplittingMatrices {
    pub const NAMES: [&str; 3] = ["M", "N = M − A", "G = M⁻¹N"];
    pub const MAX_UNKNOWNS: usize = 8;

    /// Returns `None` if the system is too large to show, or the method has no invertible M.
    pub fn of(problem: &Problem, spec: &MethodSpec, cancel: &Cancel) -> Option<Self> {
        let unknowns = problem.a.n();
        if unknowns > Self::MAX_UNKNOWNS {
            return None;
        }
        let mut step = StationaryStep::new(problem, spec, cancel).ok()?;
        let m_inverse =
            eigen::dense_matrix_of(unknowns, &mut |b, result| step.apply_m_inverse(b, result));
        let m = m_inverse.clone().lu().try_inverse()?;
        let n = &m - problem.a.to_dense();
        let g = m_inverse * &n;

        let in_user_units = |matrix: &DMatrix<f64>| {
            without_noise(matrix, m.amax()).map(|value| shifted(value, problem.matrix_exponent))
        };
        Some(Self {
            matrices: [in_user_units(&m), in_user_units(&n), without_noise(&g, 1.0)],
        })
    }
}

/// Zeroes the entries that are only rounding errors beside numbers of the given `size`.
fn without_noise(matrix: &DMatrix<f64>, size: f64) -> DMatrix<f64> {
    matrix.map(|value| {
        if value.abs() <= ROUNDING_NOISE * size {
            0.0
        } else {
            value
        }
    })
}
