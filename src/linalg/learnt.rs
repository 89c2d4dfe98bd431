//! What this folder has found out about a matrix, kept so that it is found only once.

use std::fmt;
use std::sync::Arc;

use super::cache::Slot;
use super::eigen::Eigenvalue;
use super::grid::Grid;
use super::nodes::Nodes;
use super::structure::Structure;
use super::young::JacobiRadius;

/// Each field is empty until somebody asks for it.
#[derive(Default)]
pub struct Learnt {
    pub structure: Slot<Arc<Structure>>,
    pub grid: Slot<Option<Grid>>,
    pub nodes: Slot<Option<Arc<Nodes>>>,
    pub jacobi_radius: Slot<Option<JacobiRadius>>,
    /// Filled together with the radius, if that came from a list of eigenvalues.
    pub jacobi_eigenvalues: Slot<Arc<Vec<Eigenvalue>>>,
}

impl fmt::Debug for Learnt {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Learnt").finish_non_exhaustive()
    }
}
