//! Eigenvalues of A, and of a stationary method's iteration matrix G = I − M⁻¹A.
//!
//! Dense eigenvalues are checked against a disturbance, but Arnoldi's are not. Where G is far from normal, as
//! Gauss-Seidel's is on a long band, that estimate can be several percent too high.

use std::sync::{Mutex, PoisonError};

use nalgebra::{Complex, DMatrix};

use super::properties::SpectralRadius;
use super::stationary::StationaryStep;
use super::young;
use crate::linalg::eigen::{self, Certainty, Effort, Eigenvalue, MAX_NILPOTENT_SIZE, Operator};
use crate::linalg::scaling::shifted;
use crate::linalg::{Cancel, Matrix, vector};
use crate::methods::{MethodSpec, Splitting};
use crate::run::Problem;
use crate::size;
use crate::status::{Halt, Status};

/// The eigenvalues of a symmetric matrix take this many times less work than those of any other of its size.
const SYMMETRIC_SAVING: usize = 15;
/// Matrix entries that an estimate may read before it is declared unsettled.
pub const FULL_EFFORT: f64 = 1e9;
/// The products with A that Arnoldi may take, and the most with G however cheap they are.
const MATRIX_PRODUCTS: usize = 200;
const MAX_METHOD_PRODUCTS: f64 = 6000.0;
/// Arnoldi's own work for each product, counted as matrix entries for each unknown.
const ARNOLDI_OVERHEAD: usize = 10;
/// Only this many of Arnoldi's values are kept, since the inner ones are the least accurate.
const OUTER_VALUES_KEPT: usize = 12;
/// The noise added to a smooth start, so that it has a part along every eigenvector.
const START_NOISE: f64 = 0.01;
/// Dense eigenvalues up to this size are too quick to be worth queueing.
const MAX_UNQUEUED_SIZE: usize = 64;

#[derive(Debug, Clone)]
pub struct Spectrum {
    pub values: Vec<Eigenvalue>,
    /// Whether `values` are all there are, and not just the outer ones or a sample.
    pub is_complete: bool,
    pub radius: f64,
    pub certainty: Certainty,
}

impl Spectrum {
    fn new(values: Vec<Eigenvalue>, is_complete: bool, certainty: Certainty) -> Result<Self, Halt> {
        if values.is_empty() {
            return Err(Status::Breakdown
                .because("The eigenvalues could not be computed: the numbers overflow."));
        }
        Ok(Self {
            radius: eigen::radius(&values),
            values,
            is_complete,
            certainty,
        })
    }

    pub fn spectral_radius(&self) -> SpectralRadius {
        SpectralRadius {
            value: self.radius,
            certainty: self.certainty,
        }
    }

    /// Returns the eigenvalues of A, in the user's units.
    pub fn of_matrix(problem: &Problem, cancel: &Cancel) -> Result<Self, Halt> {
        let a = &problem.a;
        let symmetric = a.basics().symmetric;
        let scaled =
            if symmetric && a.n().saturating_pow(3) <= SYMMETRIC_SAVING * size::SMALL.pow(3) {
                // Averaging with Aᵀ makes the symmetry exact, which the symmetric algorithm needs.
                Self::of_dense(&(a.plus_transpose().to_dense() / 2.0), cancel)?
            } else if a.n() <= MAX_NILPOTENT_SIZE {
                Self::of_dense(&a.to_dense(), cancel)?
            } else if a.n() <= size::SMALL {
                Self::of_dense(&a.balanced().to_dense(), cancel)?
            } else if symmetric {
                Self::by_lanczos(a, cancel)?
            } else {
                let start = vector::random(a.n(), 6);
                let balanced = a.balanced();
                Self::by_arnoldi(
                    &mut |x, y| balanced.apply(x, y),
                    start,
                    MATRIX_PRODUCTS,
                    cancel,
                )?
            };
        let unscaled = |part: f64| shifted(part, problem.matrix_exponent);
        let values = scaled
            .values
            .iter()
            .map(|value| Complex::new(unscaled(value.re), unscaled(value.im)))
            .collect();
        Self::new(values, scaled.is_complete, scaled.certainty)
    }

    /// Returns the eigenvalues of G. `effort` bounds the matrix entries that an estimate may read.
    pub fn of_method(
        problem: &Problem,
        spec: &MethodSpec,
        effort: f64,
        cancel: &Cancel,
    ) -> Result<Self, Halt> {
        let mut step = StationaryStep::new(problem, spec, cancel)?;
        let omega = step.omega;
        if let Some(derived) = young::derive_eigenvalues(problem, spec, omega, cancel)? {
            return Self::new(derived.values, derived.is_complete, derived.certainty);
        }
        let n = problem.a.n();
        if n > MAX_NILPOTENT_SIZE
            && let Some(balanced) = StationaryStep::balanced(problem, spec, omega, cancel)
        {
            step = balanced;
        }
        let apply_g = &mut |x: &[f64], result: &mut [f64]| step.apply_g(x, result);
        if n <= size::SMALL {
            return Self::of_dense(&eigen::dense_matrix_of(n, apply_g), cancel);
        }
        // The error that is slowest to go is usually the smoothest.
        let mut start = match problem.any_grid() {
            Some(grid) => grid.smoothest_mode(),
            None => vec![1.0; n],
        };
        vector::axpy(START_NOISE, &vector::random(n, 7), &mut start);
        let work_per_product = problem.a.nnz() + ARNOLDI_OVERHEAD * n;
        let products = (effort / work_per_product as f64).min(MAX_METHOD_PRODUCTS);
        let mut found = Self::by_arnoldi(apply_g, start, products as usize, cancel)?;
        let is_one_sor_sweep = matches!(
            spec.splitting(),
            Some(Splitting::Sor | Splitting::RedBlack | Splitting::Line)
        );
        if is_one_sor_sweep {
            // Kahan proved ρ ≥ |ω − 1|, which an estimate from inside the spectrum can fall short of.
            found.radius = found.radius.max((omega - 1.0).abs());
        }
        Ok(found)
    }

    /// Computes every eigenvalue. That cannot be interrupted, so callers take turns, and one that
    /// was cancelled while it waited never starts.
    fn of_dense(matrix: &DMatrix<f64>, cancel: &Cancel) -> Result<Self, Halt> {
        static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
        let _turn = (matrix.nrows() > MAX_UNQUEUED_SIZE)
            .then(|| ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner));
        cancel.check()?;
        match eigen::checked_eigenvalues(matrix) {
            Some(found) => Self::new(found.values, true, found.certainty),
            None => Self::new(Vec::new(), true, Certainty::Unsettled),
        }
    }

    /// Estimates the two ends of a symmetric spectrum.
    fn by_lanczos(a: &Matrix, cancel: &Cancel) -> Result<Self, Halt> {
        // The end nearest zero is slow to settle and a Lanczos step is cheap, so it gets ten times the effort.
        let affordable_steps = 10.0 * FULL_EFFORT / a.nnz().max(a.n()) as f64;
        let effort = Effort {
            least: 30,
            most: affordable_steps.clamp(60.0, 2e4) as usize,
        };
        let start = vector::random(a.n(), 6)
            .into_iter()
            .map(|noise| 1.0 + noise)
            .collect();
        // The product settles only when both ends have.
        let watched = |least, greatest| least * greatest;
        let ends =
            eigen::extreme_eigenvalues(&mut |x, y| a.apply(x, y), start, effort, watched, cancel)?;
        let values = vec![ends.least.into(), ends.greatest.into()];
        Self::new(values, false, Certainty::of_estimate(ends.settled))
    }

    /// Estimates the eigenvalues of largest modulus.
    fn by_arnoldi(
        operator: &mut Operator,
        start: Vec<f64>,
        products: usize,
        cancel: &Cancel,
    ) -> Result<Self, Halt> {
        let mut outer = eigen::outer_eigenvalues(operator, start, products, cancel)?;
        outer.values.truncate(OUTER_VALUES_KEPT);
        Self::new(outer.values, false, Certainty::of_estimate(outer.settled))
    }
}
