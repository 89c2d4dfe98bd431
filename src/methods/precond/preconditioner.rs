//! What every preconditioner does.

use crate::linalg::Matrix;
use crate::status::{Halt, Status};

pub trait Preconditioner: Send {
    /// Computes z = M⁻¹r, without allocating.
    fn apply(&mut self, r: &[f64], z: &mut [f64]);

    /// Returns the preconditioner Mᵀ, which BiCG needs.
    fn transposed(&self) -> BuiltPreconditioner;
}

/// A preconditioner that is ready to apply, or the reason why it could not be set up.
pub type BuiltPreconditioner = Result<Box<dyn Preconditioner>, Halt>;

/// Returns a breakdown if the diagonal of `a` has a zero. It is for preconditioners that divide by the diagonal.
pub fn require_nonzero_diagonal(a: &Matrix) -> Result<(), Halt> {
    match a.diagonal().iter().position(|&value| value == 0.0) {
        Some(row) => {
            Err(Status::Breakdown.because(format!("The diagonal is zero in row {}.", row + 1)))
        }
        None => Ok(()),
    }
}
