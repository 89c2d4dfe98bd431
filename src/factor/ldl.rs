//! A = LDLᵀ for a symmetric matrix that need not be definite.

use std::sync::Arc;

use super::factors::Factorised;
use super::faer_support::{MAX_OPERATIONS, ensure_affordable, ensure_planned_fits, suits_dense};
use super::multifrontal::symmetric::{PivotTest, Task};
use super::multifrontal::{Failure, Thresholds};
use super::refined::Refined;
use super::symbolic::{AssemblyTree, Cost};
use super::{lu, lu_plan};
use crate::linalg::scaling::symmetric_scales;
use crate::linalg::{Cancel, Matrix};
use crate::status::Halt;

/// Any dense matrix that is regular has a pivot that passes a threshold under 0.5.
const STRICT: Thresholds = Thresholds {
    sparse_rows: 0.4,
    dense_rows: 0.4,
};

/// `a` must be symmetric.
pub fn factorise(a: &Matrix, cancel: &Cancel) -> Result<Factorised, Halt> {
    factorise_within(a, MAX_OPERATIONS, cancel)
}

/// The cost if no pivot is delayed, which is also that of Cholesky.
pub fn predicted_cost(a: &Matrix, cancel: &Cancel) -> Result<Cost, Halt> {
    Ok(if suits_dense(a) {
        Cost::default().with_symmetric_front(a.n(), a.n())
    } else {
        let order = lu_plan::fill_order(a, cancel)?;
        order.expected(order.symmetric_cost())
    })
}

/// Returns the tree, unless the factors are too large for it to be worth planning, or prove so.
pub fn tree_of(a: &Matrix, operations: f64, cancel: &Cancel) -> Result<Arc<AssemblyTree>, Halt> {
    let cost = predicted_cost(a, cancel)?;
    ensure_affordable(cost, cost.entries, operations)?;
    if suits_dense(a) {
        return Ok(Arc::new(AssemblyTree::dense(a.n())));
    }
    let tree = lu_plan::symmetric_tree(a, cancel)?;
    ensure_planned_fits(tree.symmetric_cost())?;
    Ok(tree)
}

/// Pivots for sparsity first, then for stability if those factors fail a trial, and at last turns to LU.
pub fn factorise_within(a: &Matrix, operations: f64, cancel: &Cancel) -> Result<Factorised, Halt> {
    let cost = predicted_cost(a, cancel)?;
    let tree = tree_of(a, operations, cancel)?;
    // The work that is limited includes that on the zeros which pad the fronts.
    let padding = (tree.symmetric_cost().operations - cost.operations).max(0.0);
    let scales = symmetric_scales(a);
    let attempts: &[Thresholds] = if suits_dense(a) {
        &[STRICT]
    } else {
        &[Thresholds::LENIENT, STRICT]
    };
    for &thresholds in attempts {
        let task = Task {
            a,
            tree: &tree,
            scales: &scales,
            shift: 0.0,
            rule: PivotTest::Threshold(thresholds),
            operations: lu::overrun_limit(cost).min(operations) + padding,
        };
        match if_stable(&task, cancel) {
            Ok(Some(factorised)) => return Ok(factorised),
            Ok(None) => {}
            Err(Failure::OverBudget) => break,
            Err(Failure::Other(halt)) => return Err(halt),
        }
    }
    Ok(Factorised {
        remark: Some("Symmetric pivots were unstable or too costly, so these are LU's factors."),
        ..lu::factorise_within(a, operations, cancel)?
    })
}

fn if_stable(task: &Task, cancel: &Cancel) -> Result<Option<Factorised>, Failure> {
    let Some(factors) = task.factorise(cancel)? else {
        return Ok(None);
    };
    let cost = factors.cost;
    let inertia = factors.inertia();
    // Entries cannot grow in the elimination of a definite matrix, so there is nothing to refine.
    if inertia.is_definite() {
        return Ok(Some(Factorised {
            inertia: Some(inertia),
            ..Factorised::costing(factors, cost)
        }));
    }
    let refined = Refined {
        a: task.a.map(|_, _, value| value),
        transposed: None,
        inner: factors,
    };
    let check = refined.check_stability(task.scales);
    Ok(check.is_stable.then(|| Factorised {
        inertia: check.is_close.then_some(inertia),
        known_regular: check.is_regular,
        ..Factorised::costing(refined, cost)
    }))
}
