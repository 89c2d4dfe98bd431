//! An error taken apart into eigenvectors, on a small symmetric definite system.

use nalgebra::{DMatrix, DVector};

use super::stationary::StationaryStep;
use crate::error::{Result, bail};
use crate::linalg::{Cancel, eigen};
use crate::methods::MethodSpec;
use crate::run::Problem;

/// A matrix that differs from its transpose by less than this, relative to its size, is symmetric but for rounding.
const ROUNDING_ASYMMETRY: f64 = 1e-10;

/// Whose eigenvectors the modes are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    /// Those of the iteration matrix G, so that each mode shrinks on its own.
    IterationMatrix,
    /// Those of A, because the method has no G.
    MatrixForWantOfG,
    /// Those of A, because G's are not orthogonal, and may be complex or too few.
    MatrixForSkewG,
}

#[derive(Debug, Clone)]
pub struct Mode {
    /// The eigenvalue of G, by which each step multiplies this mode.
    pub factor: Option<f64>,
    /// vᵀAv for the eigenvector v of length 1, which is small if v is smooth.
    roughness: f64,
    /// Its product with an error is the coefficient of v in that error.
    measurer: DVector<f64>,
}

#[derive(Debug, Clone)]
pub struct Modes {
    pub basis: Basis,
    /// From the smoothest to the roughest.
    pub modes: Vec<Mode>,
}

impl Modes {
    /// More bars than this do not fit on a screen.
    pub const MAX_UNKNOWNS: usize = 64;

    pub fn of(problem: &Problem, spec: &MethodSpec, cancel: &Cancel) -> Result<Self> {
        let n = problem.a.n();
        if n > Self::MAX_UNKNOWNS {
            bail!(
                "There is a bar for each unknown, so this takes up to {} of them. Press s for a smaller system.",
                Self::MAX_UNKNOWNS
            );
        }
        // A negative definite matrix has the same modes as its negative.
        let a = problem.a.to_dense() * problem.a.get(0, 0).signum();
        let Some(cholesky) = a.clone().cholesky().filter(|_| is_symmetric(&a)) else {
            bail!(
                "A is not symmetric definite. Its modes need not be real or orthogonal, so bars could mislead."
            );
        };
        let Ok(mut step) = StationaryStep::new(problem, spec, cancel) else {
            return Ok(Self::of_matrix(a, Basis::MatrixForWantOfG));
        };
        let g = eigen::dense_matrix_of(n, &mut |x, result| step.apply_g(x, result));
        Ok(Self::of_iteration(&g, &cholesky.l())
            .unwrap_or_else(|| Self::of_matrix(a, Basis::MatrixForSkewG)))
    }

    fn of_matrix(a: DMatrix<f64>, basis: Basis) -> Self {
        let eigen = a.symmetric_eigen();
        let pairs = eigen.eigenvectors.column_iter().zip(&eigen.eigenvalues);
        let modes = pairs.map(|(vector, &value)| Mode {
            factor: None,
            roughness: value,
            measurer: vector.into_owned(),
        });
        Self::sorted(basis, modes.collect())
    }

    /// With A = LLᵀ and a symmetric M, LᵀGL⁻ᵀ is symmetric, and each of its eigenvectors q gives G's L⁻ᵀq.
    /// Returns `None` if it is not symmetric.
    fn of_iteration(g: &DMatrix<f64>, l: &DMatrix<f64>) -> Option<Self> {
        let back = l.transpose().try_inverse()?;
        let similar = l.transpose() * g * &back;
        let identity = DMatrix::identity(g.nrows(), g.nrows());
        // G itself may be all rounding errors, as when one step solves the system.
        if !is_symmetric(&(identity - &similar)) {
            return None;
        }
        let eigen = similar.symmetric_eigen();
        let mut modes = Vec::new();
        for (q, &value) in eigen.eigenvectors.column_iter().zip(&eigen.eigenvalues) {
            let length = (&back * q).norm();
            modes.push(Mode {
                factor: Some(value),
                roughness: length.powi(-2),
                measurer: l * q * length,
            });
        }
        Some(Self::sorted(Basis::IterationMatrix, modes))
    }

    fn sorted(basis: Basis, mut modes: Vec<Mode>) -> Self {
        modes.sort_by(|a, b| a.roughness.total_cmp(&b.roughness));
        Self { basis, modes }
    }

    /// Returns how much of each mode an error holds, without its sign.
    pub fn sizes(&self, error: &[f64]) -> Vec<f64> {
        let error = DVector::from_column_slice(error);
        let size = |mode: &Mode| mode.measurer.dot(&error).abs();
        self.modes.iter().map(size).collect()
    }
}

fn is_symmetric(matrix: &DMatrix<f64>) -> bool {
    matrix.iter().all(|value| value.is_finite())
        && (matrix - matrix.transpose()).amax() <= ROUNDING_ASYMMETRY * matrix.amax()
}

#[cfg(test)]
mod tests;
