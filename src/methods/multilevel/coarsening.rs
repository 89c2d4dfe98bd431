//! How the levels of a hierarchy are made. A [`Coarsening`] gives the prolongation P, a [`Restriction`] gives R, and
//! the next coarser operator is RAP.

use crate::linalg::{Cancel, Grid, Matrix};
use crate::status::Halt;

/// Makes the prolongation of each level in turn, from the finest down. It may carry state from one level to the
/// next, such as a grid or near-null-space vectors.
pub trait Coarsening {
    /// Returns the prolongation P from a new coarser level to the one whose operator is `a`, or `None` if that one
    /// is to be the coarsest. P has a row for each unknown of `a`, and fewer columns than rows.
    fn coarsen(&mut self, a: &Matrix, cancel: &Cancel) -> Result<Option<Matrix>, Halt>;

    /// Returns the grid of the coarsest level so far, or `None` if the levels have no grids.
    fn grid(&self) -> Option<Grid> {
        None
    }
}

/// Makes the restriction of each level in turn, from the finest down.
pub trait Restriction {
    /// Returns R for the level with operator `a`. It has the shape of the transpose of `prolongation`.
    fn matrix(&mut self, a: &Matrix, prolongation: &Matrix) -> Matrix;

    /// Whether R is always Pᵀ. A hierarchy can then share its transfers with its transpose.
    fn is_transpose(&self) -> bool {
        false
    }
}

/// Galerkin's choice R = Pᵀ, which keeps the coarse operators of a symmetric A symmetric.
pub struct Galerkin;

impl Restriction for Galerkin {
    fn matrix(&mut self, _a: &Matrix, prolongation: &Matrix) -> Matrix {
        prolongation.transposed()
    }

    fn is_transpose(&self) -> bool {
        true
    }
}
