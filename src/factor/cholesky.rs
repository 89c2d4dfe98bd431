//! A = LLᵀ: dense through faer, or sparse by fronts in a fill-reducing order.

use faer::Side;
use faer::linalg::solvers::Llt;

use super::factors::Factorised;
use super::faer_support::{self, Faer, MAX_OPERATIONS, ensure_affordable, interruptible};
use super::multifrontal::symmetric::{PivotTest, Task};
use super::refusals::singular;
use super::transformed::signed;
use super::{ldl, lu_plan, multifrontal};
use crate::linalg::{Cancel, Matrix};
use crate::status::{Halt, Status};

/// A matrix that is definite once its diagonal grows by this fraction was semidefinite to rounding.
const ROUNDING_SHIFT: f64 = 64.0 * f64::EPSILON;

/// Why a symmetric matrix has no Cholesky factors.
pub enum Failure {
    Indefinite,
    /// It is semidefinite or too large, or the work was cancelled.
    Other(Halt),
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        Self::Other(halt)
    }
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Indefinite => {
                Status::NotApplicable.because("Cholesky needs a definite matrix, and A is not.")
            }
            Failure::Other(halt) => halt,
        }
    }
}

/// `a` must be symmetric. A negative definite one is factorised as −A.
pub fn factorise(a: &Matrix, cancel: &Cancel) -> Result<Factorised, Failure> {
    if let Some(factorised) = if_definite(a, 0.0, cancel)? {
        return Ok(factorised);
    }
    match if_definite(a, ROUNDING_SHIFT, cancel)? {
        Some(_) => Err(singular("it is only semidefinite").into()),
        None => Err(Failure::Indefinite),
    }
}

/// Returns the factors of A with its diagonal grown by the fraction `shift`, or `None` if that is not definite.
pub fn if_definite(a: &Matrix, shift: f64, cancel: &Cancel) -> Result<Option<Factorised>, Halt> {
    let Some(sign) = a.basics().diagonal_sign else {
        return Ok(None);
    };
    let cost = ldl::predicted_cost(a, cancel)?;
    if faer_support::suits_dense(a) {
        // faer stores the whole square.
        ensure_affordable(cost, 2.0 * cost.entries, MAX_OPERATIONS)?;
        let positive = a.map(|i, j, value| {
            let growth = if i == j { 1.0 + shift } else { 1.0 };
            sign * growth * value
        });
        let factors = interruptible(a.n(), cancel, move || {
            Ok(Llt::new(faer_support::dense(&positive).as_ref(), Side::Lower).ok())
        })?;
        return Ok(factors.map(|factors| signed(Factorised::costing(Faer(factors), cost), sign)));
    }
    ensure_affordable(cost, cost.entries, MAX_OPERATIONS)?;
    let task = Task {
        a,
        tree: &*lu_plan::symmetric_tree(a, cancel)?,
        scales: &vec![1.0; a.n()],
        shift,
        rule: PivotTest::Sign(sign),
        operations: f64::INFINITY,
    };
    match task.factorise(cancel) {
        Ok(factors) => Ok(factors.map(|factors| {
            let cost = factors.cost;
            Factorised::costing(factors, cost)
        })),
        Err(multifrontal::Failure::OverBudget) => Err(faer_support::too_costly(cost)),
        Err(multifrontal::Failure::Other(halt)) => Err(halt),
    }
}
