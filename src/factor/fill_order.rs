//! An order of elimination that keeps the factors sparse, and what they cost in it.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::amd;
use faer::sparse::{FaerError, SymbolicSparseColMat};

use super::symbolic::Cost;
use crate::linalg::Matrix;
use crate::linalg::graph::DENSE_DEGREE;

/// Nested dissection takes as long, for each entry of the pattern, as this many operations of the dense kernels.
const DISSECTION_PER_ENTRY: f64 = 9000.0;
/// It leaves about this share of AMD's operations on the solid meshes where it is worth that.
const LEFT_BY_DISSECTION: f64 = 0.4;

/// Returns the share of AMD's `operations` that is expected to remain after nested dissection, its own time included.
/// It is 1 where that would not repay itself.
pub fn share_after_dissection(operations: f64, entries: usize) -> f64 {
    (LEFT_BY_DISSECTION + DISSECTION_PER_ENTRY * entries as f64 / operations).min(1.0)
}

/// The half of a symmetric pattern that AMD needs. It is a copy, so it can go to another thread.
pub struct HalfPattern(SymbolicSparseColMat<u32>);

impl HalfPattern {
    pub fn of(pattern: &Matrix) -> Self {
        let n = pattern.n();
        let mut starts = Vec::with_capacity(n + 1);
        let mut indices = Vec::with_capacity(pattern.nnz() / 2);
        starts.push(0);
        for i in 0..n {
            let columns = pattern.row_slices(i).0;
            let left = columns.partition_point(|&j| (j as usize) < i);
            indices.extend_from_slice(&columns[..left]);
            starts.push(indices.len() as u32);
        }
        Self(SymbolicSparseColMat::new_checked(
            n, n, starts, None, indices,
        ))
    }
}

/// The approximate minimum degree order. Its costs are slight overestimates that come free with it, so a
/// factorisation can be turned down without finding the pattern of its factors.
pub struct FillOrder {
    /// The unknown of each step.
    pub unknowns: Vec<u32>,
    /// Σc and Σc(c + 1)/2 over the steps, where c counts the entries of L below the pivot.
    multipliers: f64,
    updates: f64,
    /// Those of the whole pattern.
    entries: usize,
}

impl FillOrder {
    pub fn new(HalfPattern(pattern): &HalfPattern) -> Result<Self, FaerError> {
        let n = pattern.nrows();
        let mut unknowns = vec![0; n];
        let scratch = amd::order_scratch::<u32>(n, pattern.compute_nnz());
        let mut scratch = MemBuffer::try_new(scratch).map_err(|_| FaerError::OutOfMemory)?;
        let control = amd::Control {
            dense: DENSE_DEGREE,
            ..Default::default()
        };
        let stack = MemStack::new(&mut scratch);
        let counts = amd::order(
            &mut unknowns,
            &mut vec![0; n],
            pattern.as_ref(),
            control,
            stack,
        )?;
        Ok(Self {
            unknowns,
            multipliers: counts.n_div,
            updates: counts.n_mult_subs_ldl,
            entries: 2 * pattern.compute_nnz() + n,
        })
    }

    pub fn is_worth_dissecting(&self) -> bool {
        self.share_after_dissection() < 1.0
    }

    /// Turns a cost in this order into the one to expect in the order that will be used.
    pub fn expected(&self, cost: Cost) -> Cost {
        cost.reduced_to(self.share_after_dissection())
    }

    fn share_after_dissection(&self) -> f64 {
        share_after_dissection(self.symmetric_cost().operations, self.entries)
    }

    /// The sum of [`Cost::add_symmetric_pivot`] over the steps.
    pub fn symmetric_cost(&self) -> Cost {
        let n = self.unknowns.len() as f64;
        Cost {
            entries: self.multipliers + n,
            operations: 2.0 * self.updates + 5.0 * self.multipliers + 3.0 * n,
        }
    }

    /// The sum of [`Cost::add_lu_pivot`] over the steps.
    pub fn lu_cost(&self) -> Cost {
        let n = self.unknowns.len() as f64;
        Cost {
            entries: 2.0 * self.multipliers + n,
            operations: 4.0 * self.updates + 3.0 * self.multipliers + n,
        }
    }
}
