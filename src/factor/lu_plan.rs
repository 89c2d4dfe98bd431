//! Planning a sparse factorisation: the order and the tree that all of them share, and the form of LU.

use std::sync::Arc;

use super::column_lu;
use super::faer_support::{interruptible, too_large};
use super::fill_order::{FillOrder, HalfPattern};
use super::refusals::pattern_has_no_pivot;
use super::symbolic::{AssemblyTree, LuPlan};
use crate::linalg::cache::Cached;
use crate::linalg::{Cancel, Matrix, RowBuilder};
use crate::status::Halt;

/// If this share of the entries off the diagonal have a mirror image, A + Aᵀ fills in hardly more than A.
const MOSTLY_SYMMETRIC: f64 = 0.7;

impl Cached for Arc<LuPlan> {}
impl Cached for Arc<FillOrder> {}
impl Cached for Arc<AssemblyTree> {}

/// Returns the plan that suits `a`, which is made only once.
pub fn of(a: &Matrix, cancel: &Cancel) -> Result<Arc<LuPlan>, Halt> {
    a.cache.try_get_or(|| {
        // Delayed pivots fill the zero block of a saddle point, which is at most half of the diagonal.
        let has_enough_diagonal = 2 * a.basics().zero_diagonals <= a.n();
        let plan = if has_enough_diagonal
            && (a.has_symmetric_pattern() || mirrored_share(a) >= MOSTLY_SYMMETRIC)
        {
            fill_order(a, cancel).map(|order| LuPlan::Symmetric(order.lu_cost()))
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
    let columns = interruptible(a.n(), cancel, move || column_lu::plan(&pattern));
    let matched = pattern_of(a, matching.iter().copied()).plus_transpose();
    let order = match (order_of(&matched, cancel), columns) {
        (Ok(order), Ok(columns)) if columns.cost().operations < order.lu_cost().operations => {
            return Ok(columns);
        }
        (Ok(order), _) => order,
        (Err(_), columns) => return columns,
    };
    let mut tree = AssemblyTree::new(&matched, &order, cancel)?;
    for row in &mut tree.rows {
        *row = matching[*row as usize] as u32;
    }
    Ok(LuPlan::Matched(tree))
}

/// Returns the order for A + Aᵀ, which is found only once.
pub fn fill_order(a: &Matrix, cancel: &Cancel) -> Result<Arc<FillOrder>, Halt> {
    let find = || order_of(completed(a).as_ref().unwrap_or(a), cancel).map(Arc::new);
    a.cache.try_get_or(find)
}

/// Returns the tree of A + Aᵀ in that order, which is made only once.
pub fn symmetric_tree(a: &Matrix, cancel: &Cancel) -> Result<Arc<AssemblyTree>, Halt> {
    a.cache.try_get_or(|| {
        let order = fill_order(a, cancel)?;
        let tree = AssemblyTree::new(completed(a).as_ref().unwrap_or(a), &order, cancel)?;
        Ok(Arc::new(tree))
    })
}

fn order_of(pattern: &Matrix, cancel: &Cancel) -> Result<FillOrder, Halt> {
    let half = HalfPattern::of(pattern);
    interruptible(pattern.n(), cancel, move || {
        FillOrder::new(&half).map_err(too_large)
    })
}

/// Returns the pattern of A + Aᵀ, or `None` if A has it already.
fn completed(a: &Matrix) -> Option<Matrix> {
    (!a.has_symmetric_pattern()).then(|| pattern_of(a, 0..a.n()).plus_transpose())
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
