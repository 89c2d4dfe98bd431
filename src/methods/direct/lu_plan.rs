//! Choosing how to make the sparse LU of a matrix.

use std::sync::Arc;

use super::column_lu;
use super::factorise::pattern_has_no_pivot;
use super::faer_support::{interruptible, too_large};
use crate::linalg::symbolic::{AssemblyTree, LuPlan};
use crate::linalg::{Cancel, Matrix, RowBuilder};
use crate::methods::Halt;

/// If this share of the entries off the diagonal have a mirror image, A + Aᵀ fills in hardly more than A.
const MOSTLY_SYMMETRIC: f64 = 0.7;

/// Returns the plan that suits `a`, which is made only once.
pub fn of(a: &Matrix, cancel: &Cancel) -> Result<Arc<LuPlan>, Halt> {
    a.cache.lu_plan.try_get_or(|| {
        // Delayed pivots fill the zero block of a saddle point, which is at most half of the diagonal.
        let has_enough_diagonal = 2 * a.structure().zero_diagonals <= a.n();
        let plan = if has_enough_diagonal && mirrored_share(a) >= MOSTLY_SYMMETRIC {
            symmetric_tree(a, cancel).map(LuPlan::Fronts)
        } else {
            unsymmetric(a, cancel)
        };
        plan.map(Arc::new)
    })
}

/// Returns the cheaper of faer's LU, and fronts with the rows moved to give the heaviest diagonal.
pub fn unsymmetric(a: &Matrix, cancel: &Cancel) -> Result<LuPlan, Halt> {
    let matching = a
        .max_product_matching(cancel)?
        .ok_or_else(pattern_has_no_pivot)?;
    let pattern = pattern_of(a, 0..a.n());
    interruptible(a.n(), cancel, move || {
        let matched = pattern_of(&pattern, matching.iter().copied());
        let fronts = tree_of(&matched).map(|mut tree| {
            for row in &mut tree.rows {
                *row = matching[*row as usize] as u32;
            }
            LuPlan::Fronts(Arc::new(tree))
        });
        match (fronts, column_lu::plan(&pattern)) {
            (Ok(fronts), Ok(columns)) if columns.cost().operations < fronts.cost().operations => {
                Ok(columns)
            }
            (fronts, columns) => fronts.or(columns),
        }
    })
}

/// Returns the tree of A + Aᵀ, which is made only once. Cholesky, LDLᵀ and LU share it.
pub fn symmetric_tree(a: &Matrix, cancel: &Cancel) -> Result<Arc<AssemblyTree>, Halt> {
    a.cache.symmetric_tree.try_get_or(|| {
        let pattern = pattern_of(a, 0..a.n());
        interruptible(a.n(), cancel, move || tree_of(&pattern).map(Arc::new))
    })
}

fn tree_of(pattern: &Matrix) -> Result<AssemblyTree, Halt> {
    let tree = if mirrored_share(pattern) == 1.0 {
        AssemblyTree::new(pattern)
    } else {
        AssemblyTree::new(&pattern.plus_transpose())
    };
    tree.map_err(too_large)
}

/// Returns these rows of `a` with every entry set to 1, so that nothing cancels in A + Aᵀ.
fn pattern_of(a: &Matrix, rows: impl Iterator<Item = usize>) -> Matrix {
    let mut builder = RowBuilder::new(a.n(), a.nnz());
    for i in rows {
        builder.push_sorted_row(a.row(i).map(|(j, _)| (j, 1.0)));
    }
    builder.finish()
}

/// Returns the share of the entries off the diagonal whose mirror image is not zero, or 1 if there are none.
fn mirrored_share(a: &Matrix) -> f64 {
    let (starts, columns, _) = a.arrays();
    // Each row is asked for its columns in ascending order, so its search goes on from where it stopped.
    let mut next = starts.to_vec();
    let mut off_diagonal = 0usize;
    let mut mirrored = 0usize;
    for i in 0..a.n() {
        for (j, _) in a.off_diagonal(i) {
            off_diagonal += 1;
            while next[j] < starts[j + 1] && columns[next[j] as usize] as usize <= i {
                mirrored += usize::from(columns[next[j] as usize] as usize == i);
                next[j] += 1;
            }
        }
    }
    if off_diagonal == 0 {
        1.0
    } else {
        mirrored as f64 / off_diagonal as f64
    }
}
