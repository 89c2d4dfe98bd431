//! Classical algebraic coarsening (Ruge and Stüben, 1987), which needs only the entries of A. It finds the strong
//! connections, splits the unknowns into coarse (C) and fine (F) points, and interpolates F-points from C-points.

mod interpolation;
mod splitting;
mod strength;

use super::coarsening::Coarsening;
use super::coarsest::MAX_DENSE_UNKNOWNS;
use crate::linalg::{Cancel, Matrix};
use crate::methods::Halt;

/// A level of at most this size is not coarsened. It is well below the limit of the dense solve, which leaves room
/// for coarsening that stalls a little earlier.
const COARSEST_UNKNOWNS: usize = MAX_DENSE_UNKNOWNS / 4;

/// Coarsening that keeps more than this fraction of the unknowns has stalled, and is not worth a level.
const MAX_COARSE_FRACTION: f64 = 0.85;

pub struct RugeStuben;

impl Coarsening for RugeStuben {
    fn coarsen(&mut self, a: &Matrix, cancel: &Cancel) -> Result<Option<Matrix>, Halt> {
        if a.n() <= COARSEST_UNKNOWNS {
            return Ok(None);
        }
        cancel.check()?;
        let diagonal = a.diagonal();
        let strong = strength::strong_connections(a, &diagonal);
        let splitting = splitting::split(&strong);
        cancel.check()?;
        let prolongation = interpolation::classical(a, &diagonal, &strong, &splitting);

        let coarse_points = prolongation.columns();
        if coarse_points == 0 || coarse_points as f64 > MAX_COARSE_FRACTION * a.n() as f64 {
            return Ok(None);
        }
        Ok(Some(prolongation))
    }
}
