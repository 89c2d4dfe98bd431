//! Factorising A only if that is cheap enough, by whichever method suits it.

use super::block_form::BlockForm;
use super::factors::Factorised;
use super::faer_support::ensure_within;
pub use super::faer_support::suits_dense;
use super::lu_plan::fill_order;
use super::refusals::{refuse_empty_line, refuse_singular};
use super::symbolic::Cost;
use super::{cholesky, ldl, lu};
use crate::linalg::{Cancel, Matrix};
use crate::status::Halt;

/// Returns the cost of LDLᵀ if A is symmetric, and else that of LU. Delayed pivots may add to it. The analysis stays
/// with the matrix, and any later factorisation reuses it.
pub fn predicted_cost(a: &Matrix, cancel: &Cancel) -> Result<Cost, Halt> {
    if a.basics().symmetric {
        ldl::predicted_cost(a, cancel)
    } else {
        lu::predicted_cost(a, cancel)
    }
}

/// Whether the factors owe little to the graph of A + Aᵀ, because rows will be moved or A falls into blocks.
pub fn is_graph_misleading(a: &Matrix, cancel: &Cancel) -> bool {
    let has_blocks = || BlockForm::of(a, cancel).is_ok_and(|form| form.is_some());
    !a.basics().symmetric && (2 * a.basics().zero_diagonals > a.n() || has_blocks())
}

/// Returns LDLᵀ's factors if A is symmetric, and else LU's. They are refused as not applicable if they would take
/// more than `operations`, and as singular if A is so to working precision.
pub fn factorise_within(a: &Matrix, operations: f64, cancel: &Cancel) -> Result<Factorised, Halt> {
    refuse_empty_line(a)?;
    ensure_within(predicted_cost(a, cancel)?, operations)?;
    let mut factorised = if a.basics().symmetric {
        ldl::factorise_within(a, operations, cancel)?
    } else {
        lu::factorise_within(a, operations, cancel)?
    };
    if !factorised.known_regular {
        refuse_singular(a, factorised.factors.as_ref(), cancel)?;
    }
    factorised.known_regular = true;
    Ok(factorised)
}

/// Returns Cholesky's factors, or `None` unless A is definite, regular to working precision and within `operations`.
pub fn cholesky_within(a: &Matrix, operations: f64, cancel: &Cancel) -> Option<Factorised> {
    if !a.basics().symmetric || a.basics().diagonal_sign.is_none() {
        return None;
    }
    ensure_within(predicted_cost(a, cancel).ok()?, operations).ok()?;
    let factorised = cholesky::if_definite(a, 0.0, cancel).ok()??;
    refuse_singular(a, factorised.factors.as_ref(), cancel).ok()?;
    Some(factorised)
}

/// Returns the operations of sparse factors, if `a` is one that gets dense factors although it has zeros. Its count can
/// then be compared with that of a larger matrix of its kind.
pub fn operations_if_sparse(a: &Matrix, is_lu: bool, cancel: &Cancel) -> Option<f64> {
    if !suits_dense(a) || a.nnz() == a.n() * a.n() {
        return None;
    }
    let order = fill_order(a, cancel).ok()?;
    let cost = if is_lu {
        order.lu_cost()
    } else {
        order.symmetric_cost()
    };
    Some(cost.operations)
}
