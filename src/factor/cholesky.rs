//! A = LLᵀ: dense through faer, or sparse by fronts in a fill-reducing order.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::{MatMut, MatRef, Par};

use super::condition::Factors;
use super::factors::Factorised;
use super::faer_support::{self, MAX_OPERATIONS, column, ensure_affordable, interruptible};
use super::multifrontal::symmetric::{PivotTest, Task};
use super::refusals::singular;
use super::transformed::signed;
use super::{ldl, multifrontal};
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
        let lower = lower_triangle(a, sign, shift);
        let factors = interruptible(a.n(), cancel, move || Ok(DenseCholesky::of(lower)))?;
        return Ok(factors.map(|factors| signed(Factorised::costing(factors, cost), sign)));
    }
    let task = Task {
        a,
        tree: &*ldl::tree_of(a, MAX_OPERATIONS, cancel)?,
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

/// Returns `sign`·A column by column, with its diagonal grown by the fraction `shift`, and nothing above that.
fn lower_triangle(a: &Matrix, sign: f64, shift: f64) -> Vec<f64> {
    let n = a.n();
    let mut lower = vec![0.0; n * n];
    for (j, column) in lower.chunks_exact_mut(n).enumerate() {
        // A is symmetric, so its row serves as its column.
        for (i, value) in a.row(j).rev().take_while(|&(i, _)| i >= j) {
            column[i] = sign * value;
        }
        column[j] *= 1.0 + shift;
    }
    lower
}

/// L, column by column in a full square.
struct DenseCholesky(Vec<f64>);

impl DenseCholesky {
    /// Returns `None` if the matrix with this `lower` triangle is not positive definite.
    fn of(mut lower: Vec<f64>) -> Option<Self> {
        let n = lower.len().isqrt();
        let threads = faer::get_global_parallelism();
        let mut scratch = MemBuffer::new(cholesky_in_place_scratch::<f64>(
            n,
            threads,
            Default::default(),
        ));
        let square = MatMut::from_column_major_slice_mut(&mut lower, n, n);
        cholesky_in_place(
            square,
            Default::default(),
            threads,
            MemStack::new(&mut scratch),
            Default::default(),
        )
        .ok()?;
        Some(Self(lower))
    }
}

impl Factors for DenseCholesky {
    fn solve(&self, x: &mut [f64]) {
        let l = MatRef::from_column_major_slice(&self.0, x.len(), x.len());
        solve_lower_triangular_in_place(l, column(x), Par::Seq);
        solve_upper_triangular_in_place(l.transpose(), column(x), Par::Seq);
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        self.solve(x);
    }
}
