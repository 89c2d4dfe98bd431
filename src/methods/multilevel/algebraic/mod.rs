//! Classical algebraic coarsening (Ruge and Stüben, 1987), which needs only the entries of A. It finds the strong
//! connections, splits the unknowns into coarse (C) and fine (F) points, and interpolates F-points from C-points.
//!
//! On wide stencils and on networks the classical rules fill the coarse operators in. A level that would be too
//! dense is made by thriftier rules.

mod fill;
mod interpolation;
mod splitting;
mod strength;

use super::census::Census;
use super::coarsening::Coarsening;
use super::coarsest::MAX_DENSE_UNKNOWNS;
use crate::linalg::{Cancel, Matrix};
use crate::status::Halt;

pub use strength::STRENGTH;

/// A level of at most this size is not coarsened. It is well below the limit of the dense solve, which leaves room
/// for coarsening that stalls a little earlier.
const COARSEST_UNKNOWNS: usize = MAX_DENSE_UNKNOWNS / 4;

/// Coarsening that keeps more than this fraction of the unknowns has stalled, and is not worth a level.
const MAX_COARSE_FRACTION: f64 = 0.85;

/// The thriftier rules, in the order in which they are tried: the most C-points that an F-point interpolates from.
const WEIGHT_LIMITS: [usize; 3] = [4, 2, 1];

/// The last of those rules may take this share of all the room that is left. The rest allows for a low estimate.
const TRUSTED_SHARE: f64 = 0.9;

pub struct RugeStuben {
    /// The strength threshold θ.
    threshold: f64,
    /// The levels so far.
    census: Option<Census>,
    /// Whether the classical rules have suited every level so far.
    is_classical: bool,
}

impl RugeStuben {
    pub fn new(threshold: f64) -> Self {
        Self {
            threshold,
            census: None,
            is_classical: true,
        }
    }

    /// Counts the level of `a`, and returns the census.
    fn count(&mut self, a: &Matrix) -> &Census {
        if let Some(census) = &mut self.census {
            census.add(a.n(), a.nnz());
        }
        self.census.get_or_insert_with(|| Census::of(a))
    }
}

impl Coarsening for RugeStuben {
    fn coarsen(&mut self, a: &Matrix, cancel: &Cancel) -> Result<Option<Matrix>, Halt> {
        if a.n() <= COARSEST_UNKNOWNS {
            return Ok(None);
        }
        cancel.check()?;
        let census = self.count(a);
        let (allowance, room) = (census.allowance(), census.room());
        let diagonal = a.diagonal();
        let strong = strength::strong_connections(a, &diagonal, self.threshold);
        let sparse_roles = splitting::first_pass(&strong);
        cancel.check()?;

        if self.is_classical {
            let roles = splitting::second_pass(&strong, sparse_roles.clone());
            let p = interpolation::classical(a, &diagonal, &strong, &roles);
            if shrinks(&p) && fill::coarse_entries(a, &p) <= allowance {
                return Ok(Some(p));
            }
            self.is_classical = false;
        }

        let full = interpolation::classical(a, &diagonal, &strong, &sparse_roles);
        if !shrinks(&full) {
            return Ok(None);
        }
        for limit in WEIGHT_LIMITS {
            cancel.check()?;
            let p = interpolation::truncated(&full, limit);
            let most_entries = if limit == 1 {
                (TRUSTED_SHARE * room as f64) as usize
            } else {
                allowance
            };
            if fill::coarse_entries(a, &p) <= most_entries {
                return Ok(Some(p));
            }
        }
        Ok(None)
    }
}

fn shrinks(prolongation: &Matrix) -> bool {
    let coarse_points = prolongation.columns();
    coarse_points > 0 && coarse_points as f64 <= MAX_COARSE_FRACTION * prolongation.n() as f64
}
