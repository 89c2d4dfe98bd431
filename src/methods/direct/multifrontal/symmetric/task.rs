//! What a symmetric factorisation is given.

use super::pivoting::Rule;
use crate::linalg::Matrix;
use crate::linalg::symbolic::AssemblyTree;

/// A factorisation that is to be made.
pub struct Task<'a> {
    pub a: &'a Matrix,
    pub tree: &'a AssemblyTree,
    /// The diagonal of S.
    pub scales: &'a [f64],
    /// The fraction by which the diagonal of A is grown.
    pub shift: f64,
    pub rule: Rule,
    /// The most work that it may take.
    pub operations: f64,
}
