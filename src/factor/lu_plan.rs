//! Planning a sparse factorisation: the order and the tree that all of them share, and the form of LU.

use std::sync::Arc;

use super::faer_support::{MAX_OPERATIONS, interruptible, too_large};
use super::fill_order::{FillOrder, HalfPattern};
use super::refusals::pattern_has_no_pivot;
use super::symbolic::{AssemblyTree, LuPlan};
use super::{column_lu, dissection};
use crate::linalg::cache::Cached;
use crate::linalg::{Cancel, Matrix, RowBuilder};
use crate::status::Halt;

/// If this share of the entries off the diagonal have a mirror image, A + Aᵀ fills in hardly more than A.
const MOSTLY_SYMMETRIC: f64 = 0.7;

impl Cached for Arc<LuPlan> {}
impl Cached for Arc<FillOrder> {}
impl Cached for Arc<AssemblyTree> {}

#[derive(Clone)]
struct KeepsRows(bool);
impl Cached for KeepsRows {}

#[derive(Clone)]
struct Matching(Arc<Vec<usize>>);
impl Cached for Matching {}

/// Whether the rows can stay where they are, so that the graph of A + Aᵀ says what the factors will be.
pub fn keeps_rows(a: &Matrix) -> bool {
    // Delayed pivots fill the zero block of a saddle point, which is at most half of the diagonal.
    let has_enough_diagonal = 2 * a.basics().zero_diagonals <= a.n();
    let find = || {
        has_enough_diagonal && (a.has_symmetric_pattern() || mirrored_share(a) >= MOSTLY_SYMMETRIC)
    };
    a.cache.get_or(|| KeepsRows(find())).0
}

/// Returns the row to put in each place for the heaviest diagonal, which is found only once.
pub fn matching(a: &Matrix, cancel: &Cancel) -> Result<Arc<Vec<usize>>, Halt> {
    let find = || {
        let rows = a
            .max_product_matching(cancel)?
            .ok_or_else(pattern_has_no_pivot)?;
        Ok(Matching(Arc::new(rows)))
    };
    a.cache.try_get_or(find).map(|Matching(rows)| rows)
}

/// Returns the plan that suits `a`, which is made only once.
pub fn of(a: &Matrix, cancel: &Cancel) -> Result<Arc<LuPlan>, Halt> {
    a.cache.try_get_or(|| {
        let plan = if keeps_rows(a) {
            fill_order(a, cancel).map(|order| LuPlan::Symmetric(order.expected(order.lu_cost())))
        } else {
            unsymmetric(a, cancel)
        };
        plan.map(Arc::new)
    })
}

/// Returns the cheaper of faer's LU, and fronts with the rows moved to give the heaviest diagonal.
pub fn unsymmetric(a: &Matrix, cancel: &Cancel) -> Result<LuPlan, Halt> {
    let matching = matching(a, cancel)?;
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
    let mut tree = cheaper_tree(&matched, &order, cancel)?;
    for row in &mut tree.rows {
        *row = matching[*row as usize] as u32;
    }
    Ok(LuPlan::Matched(tree))
}

/// Returns the minimum degree order for A + Aᵀ, which is found only once.
pub fn fill_order(a: &Matrix, cancel: &Cancel) -> Result<Arc<FillOrder>, Halt> {
    let find = || {
        let completed = (!a.basics().symmetric).then(|| completed(a)).flatten();
        order_of(completed.as_ref().unwrap_or(a), cancel).map(Arc::new)
    };
    a.cache.try_get_or(find)
}

/// Returns the tree for a symmetric A, which is made only once. An entry at the level of rounding may lack its mirror
/// image, but LDLᵀ reads only the entries that the tree was planned from.
pub fn symmetric_tree(a: &Matrix, cancel: &Cancel) -> Result<Arc<AssemblyTree>, Halt> {
    let plan = || cheaper_tree(a, &*fill_order(a, cancel)?, cancel).map(Arc::new);
    a.cache.try_get_or(plan)
}

/// Returns the tree of A + Aᵀ.
pub fn tree_for_lu(a: &Matrix, cancel: &Cancel) -> Result<Arc<AssemblyTree>, Halt> {
    match completed(a) {
        None => symmetric_tree(a, cancel),
        Some(pattern) => cheaper_tree(&pattern, &*fill_order(a, cancel)?, cancel).map(Arc::new),
    }
}

/// Returns the tree of nested dissection where that is worth finding and beats minimum degree's `order`.
fn cheaper_tree(
    pattern: &Matrix,
    order: &FillOrder,
    cancel: &Cancel,
) -> Result<AssemblyTree, Halt> {
    let operations = order.symmetric_cost().operations;
    if order.is_worth_dissecting()
        && order.expected(order.symmetric_cost()).operations <= MAX_OPERATIONS
        && let Some(unknowns) = dissection::order(pattern, cancel)
    {
        let tree = AssemblyTree::new(pattern, unknowns, cancel)?;
        if tree.symmetric_cost().operations < operations {
            return Ok(tree);
        }
    }
    Ok(AssemblyTree::new(pattern, order.unknowns.clone(), cancel)?)
}

fn order_of(pattern: &Matrix, cancel: &Cancel) -> Result<FillOrder, Halt> {
    let half = HalfPattern::of(pattern);
    interruptible(pattern.n(), cancel, move || {
        FillOrder::new(&half).map_err(too_large)
    })
}

/// Returns the pattern of A + Aᵀ, or `None` if A has it already.
fn completed(a: &Matrix) -> Option<Matrix> {
    (!a.has_symmetric_pattern()).then(|| a.undirected())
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
