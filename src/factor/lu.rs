//! LU with pivoting: dense through faer, or sparse as `lu_plan` chooses, and block by block if A has such a form.

use faer::linalg::solvers::PartialPivLu;

use super::block_form::BlockForm;
use super::factors::Factorised;
use super::faer_support::{self, Faer, MAX_OPERATIONS, ensure_affordable, interruptible};
use super::multifrontal::{self, Failure, Thresholds};
use super::refined::Refined;
use super::symbolic::{AssemblyTree, Cost, LuPlan};
use super::transformed::scaled;
use super::{column_lu, lu_plan};
use crate::linalg::{Cancel, Matrix};
use crate::status::{Halt, Status};
use crate::text::significant;

/// A plan is given up for another once delayed pivots have multiplied its work by this much,
const MOST_OVERRUN: f64 = 20.0;
/// unless the work is still under this many operations, which take less time than planning again.
const SLIGHT_OPERATIONS: f64 = 1e9;

pub fn factorise(a: &Matrix, cancel: &Cancel) -> Result<Factorised, Halt> {
    factorise_within(a, MAX_OPERATIONS, cancel)
}

pub fn predicted_cost(a: &Matrix, cancel: &Cancel) -> Result<Cost, Halt> {
    if let Some(form) = BlockForm::of(a, cancel)? {
        return form.cost(|block| predicted_cost(block, cancel));
    }
    if !faer_support::suits_dense(a) {
        return Ok(lu_plan::of(a, cancel)?.cost());
    }
    let n = a.n() as f64;
    Ok(Cost {
        entries: n * n,
        operations: (4.0 * n.powi(3) + 9.0 * n * n - 7.0 * n) / 6.0,
    })
}

pub fn factorise_within(a: &Matrix, operations: f64, cancel: &Cancel) -> Result<Factorised, Halt> {
    let cost = predicted_cost(a, cancel)?;
    if let Some(form) = BlockForm::of(a, cancel)? {
        ensure_affordable(cost, cost.entries, operations)?;
        return form.factorise(|block| factorise_within(block, operations, cancel), cancel);
    }
    if faer_support::suits_dense(a) {
        ensure_affordable(cost, 1.5 * cost.entries, operations)?;
        return scaled(a, |a| {
            interruptible(a.n(), cancel, move || {
                let factors = PartialPivLu::new(faer_support::dense_transpose(&a).transpose());
                Ok(Factorised::costing(Faer(factors), cost))
            })
        });
    }
    let plan = lu_plan::of(a, cancel)?;
    let outcome = match sparse(a, &plan, overrun_limit(cost).min(operations), cancel) {
        Err(Failure::OverBudget) => {
            sparse(a, &lu_plan::unsymmetric(a, cancel)?, operations, cancel)
        }
        outcome => outcome,
    };
    outcome.map_err(|failure| match failure {
        Failure::OverBudget => Status::NotApplicable.because(format!(
            "With stable pivots, the factors would take over {} operations.",
            significant(operations, 1)
        )),
        Failure::Other(halt) => halt,
    })
}

/// Returns the operations after which a plan of this cost is given up.
pub fn overrun_limit(cost: Cost) -> f64 {
    (MOST_OVERRUN * cost.operations).max(SLIGHT_OPERATIONS)
}

fn sparse(
    a: &Matrix,
    plan: &LuPlan,
    operations: f64,
    cancel: &Cancel,
) -> Result<Factorised, Failure> {
    let cost = plan.cost();
    ensure_affordable(cost, cost.entries, operations)?;
    let unscaled = a;
    scaled(a, |a| match plan {
        LuPlan::Symmetric(_) => {
            let tree = lu_plan::tree_for_lu(unscaled, cancel)?;
            faer_support::ensure_planned_fits(tree.lu_cost())?;
            // The work that is limited includes that on the zeros which pad the fronts.
            let padding = (tree.lu_cost().operations - cost.operations).max(0.0);
            by_fronts(a, &tree, operations + padding, cancel)
        }
        LuPlan::Matched(tree) => by_fronts(a, tree, operations, cancel),
        LuPlan::Columns { symbolic, .. } => {
            let symbolic = symbolic.as_ref().clone();
            let n = a.n();
            let work = move || column_lu::factorise(&a, symbolic, cost);
            Ok(interruptible(n, cancel, work)?)
        }
    })
}

/// Pivots for sparsity first, and for stability if those factors fail a trial.
fn by_fronts(
    a: Matrix,
    tree: &AssemblyTree,
    operations: f64,
    cancel: &Cancel,
) -> Result<Factorised, Failure> {
    let with = |a: Matrix, thresholds: Thresholds| {
        let transposed = a.transposed();
        let inner = multifrontal::factorise(&a, &transposed, tree, thresholds, operations, cancel)?;
        Ok::<_, Failure>(Refined {
            a,
            transposed: Some(transposed),
            inner,
        })
    };
    let mut factors = with(a, Thresholds::LENIENT)?;
    let check = factors.check_stability(&vec![1.0; factors.a.n()]);
    if !check.is_stable {
        drop(factors.inner);
        factors = with(factors.a, Thresholds::STRICT)?;
    }
    let cost = factors.inner.cost;
    Ok(Factorised {
        known_regular: check.is_stable && check.is_regular,
        ..Factorised::costing(factors, cost)
    })
}
