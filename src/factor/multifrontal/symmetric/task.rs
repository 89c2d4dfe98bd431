//! What a symmetric factorisation is given.

use super::pivoting::PivotTest;
use crate::factor::symbolic::AssemblyTree;
use crate::linalg::Matrix;

/// A factorisation that is to be made.
pub struct Task<'a> {
    pub a: &'a Matrix,
    pub tree: &'a AssemblyTree,
    /// The diagonal of S.
    pub scales: &'a [f64],
    /// The fraction by which the diagonal of A is grown.
    pub shift: f64,
    pub rule: PivotTest,
    /// The most work that it may take.
    pub operations: f64,
}
