//! Factorising A only if that is cheap enough, by whichever method suits it.

use super::factorise::{refuse_empty_line, refuse_singular};
use super::faer_support::ensure_within;
use super::{cholesky, lu};
use crate::linalg::factors::Factorised;
use crate::linalg::symbolic::Cost;
use crate::linalg::{Cancel, Matrix};
use crate::methods::Halt;

/// Returns the cost of Cholesky if A may be definite, and else that of LU. If A then proves indefinite, LU takes
/// about twice as much. The analysis stays with the matrix, and any later factorisation reuses it.
pub fn predicted_cost(a: &Matrix, cancel: &Cancel) -> Result<Cost, Halt> {
    if may_be_definite(a) {
        cholesky::predicted_cost(a, cancel)
    } else {
        lu::predicted_cost(a, cancel)
    }
}

/// Returns Cholesky's factors if A is definite, and else LU's. They are refused as not applicable if they would take
/// more than `operations`, and as singular if A is so to working precision.
pub fn factorise_within(a: &Matrix, operations: f64, cancel: &Cancel) -> Result<Factorised, Halt> {
    refuse_empty_line(a)?;
    ensure_within(predicted_cost(a, cancel)?, operations)?;
    let definite = if may_be_definite(a) {
        cholesky::if_definite(a, 0.0, cancel)?
    } else {
        None
    };
    let mut factorised = match definite {
        Some(factorised) => factorised,
        None => lu::factorise_within(a, operations, cancel)?,
    };
    refuse_singular(a, factorised.factors.as_ref(), cancel)?;
    factorised.known_regular = true;
    Ok(factorised)
}

/// Returns Cholesky's factors, or `None` unless A is definite, regular to working precision and within `operations`.
pub fn cholesky_within(a: &Matrix, operations: f64, cancel: &Cancel) -> Option<Factorised> {
    if !may_be_definite(a) {
        return None;
    }
    ensure_within(predicted_cost(a, cancel).ok()?, operations).ok()?;
    let factorised = cholesky::if_definite(a, 0.0, cancel).ok()??;
    refuse_singular(a, factorised.factors.as_ref(), cancel).ok()?;
    Some(factorised)
}

fn may_be_definite(a: &Matrix) -> bool {
    let structure = a.structure();
    structure.symmetric && structure.diagonal_sign.is_some()
}
