//! The operators of a hierarchy, and the transfers between them.

use std::sync::Arc;

use super::coarsening::{Coarsening, Restriction};
use crate::linalg::{Cancel, Grid, Matrix};
use crate::status::Halt;

/// The way from a level to the next coarser one and back.
pub struct Transfer {
    /// P, from the coarser level to this one.
    pub prolongation: Matrix,
    /// R, from this level to the coarser one.
    pub restriction: Matrix,
    /// Whether R = Pᵀ.
    is_galerkin: bool,
}

impl Transfer {
    /// Returns the transfer for Aᵀ. Since (RAP)ᵀ = PᵀAᵀRᵀ, it prolongs with Rᵀ and restricts with Pᵀ.
    fn transposed(self: &Arc<Self>) -> Arc<Self> {
        if self.is_galerkin {
            return self.clone();
        }
        Arc::new(Self {
            prolongation: self.restriction.transposed().prepared(),
            restriction: self.prolongation.transposed().prepared(),
            is_galerkin: false,
        })
    }
}

pub struct Level {
    pub a: Arc<Matrix>,
    pub grid: Option<Grid>,
    /// This is `None` on the coarsest level.
    pub transfer: Option<Arc<Transfer>>,
}

impl Level {
    /// Returns the matching level of a hierarchy for Aᵀ.
    pub fn transposed(&self) -> Self {
        Self {
            a: Arc::new(self.a.transposed().prepared()),
            grid: self.grid,
            transfer: self.transfer.as_ref().map(Transfer::transposed),
        }
    }
}

/// Returns the levels for `finest`, starting with its own and going on until `coarsening` stops.
pub fn build_levels(
    finest: &Arc<Matrix>,
    coarsening: &mut dyn Coarsening,
    restriction: &mut dyn Restriction,
    cancel: &Cancel,
) -> Result<Vec<Level>, Halt> {
    let mut levels = Vec::new();
    let mut a = finest.clone();
    loop {
        let grid = coarsening.grid();
        let Some(p) = coarsening.coarsen(&a, cancel)? else {
            levels.push(Level {
                a,
                grid,
                transfer: None,
            });
            return Ok(levels);
        };
        let r = restriction.matrix(&a, &p);
        let coarse_a = a.galerkin_product(&r, &p).prepared();
        let transfer = Transfer {
            prolongation: p.prepared(),
            restriction: r.prepared(),
            is_galerkin: restriction.is_transpose(),
        };
        levels.push(Level {
            a,
            grid,
            transfer: Some(Arc::new(transfer)),
        });
        a = Arc::new(coarse_a);
    }
}
