//! What this folder has found out about a matrix, kept so that it is found only once.

use std::sync::{Arc, OnceLock};

use super::eigen::Eigenvalue;
use super::grid::Grid;
use super::structure::Structure;
use super::young::JacobiRadius;

/// Each field is empty until somebody asks for it.
#[derive(Debug, Default)]
pub struct Learnt {
    pub structure: OnceLock<Arc<Structure>>,
    pub grid: OnceLock<Option<Grid>>,
    pub jacobi_radius: OnceLock<Option<JacobiRadius>>,
    /// Filled together with the radius, if that came from a list of eigenvalues.
    pub jacobi_eigenvalues: OnceLock<Arc<Vec<Eigenvalue>>>,
}

/// Returns what `slot` holds, filling it from `compute` if it is empty.
///
/// Unlike `OnceLock::get_or_init`, this holds no lock while it computes. A thread that waits on
/// parallel work takes up other tasks, and would deadlock if one of them asked for the same slot.
pub fn get_or_compute<T>(slot: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    if let Some(known) = slot.get() {
        return known;
    }
    let value = compute();
    slot.get_or_init(|| value)
}
