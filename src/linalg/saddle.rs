//! The two sorts of unknown in a saddle point. `methods::saddle` finds them.

/// A division of the unknowns under which the matrix is [A B₁; B₂ C], with B₂ close to ±B₁ᵀ.
#[derive(Debug)]
pub struct Saddle {
    /// The unknowns of A, such as velocities, in order.
    pub primal: Vec<usize>,
    /// The unknowns of C, such as pressures or Lagrange multipliers, in order.
    pub constraints: Vec<usize>,
    /// The diagonal of C − B₂·diag(A)⁻¹·B₁, with one entry for each constraint. None is zero.
    pub schur_diagonal: Vec<f64>,
}
