//! Eigenvalues: all of them for a small operator, the outer ones for a large one.

mod arnoldi;
mod lanczos;
mod preconditioned;
mod sensitivity;

pub use arnoldi::{outer_eigenvalues, ritz_values};
pub use lanczos::{Effort, extreme_eigenvalues, tridiagonal_eigenvalue};
use nalgebra::{Complex, DMatrix};
pub use preconditioned::{RESOLUTION, preconditioned_ritz_values};
pub use sensitivity::{MAX_NILPOTENT_SIZE, checked_eigenvalues, is_nilpotent};

pub type Eigenvalue = Complex<f64>;

/// A linear map, given by its action: it writes the image of the first vector into the second.
pub type Operator<'a> = dyn FnMut(&[f64], &mut [f64]) + 'a;

/// How far a computed figure can be trusted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    Exact,
    Estimate,
    /// An estimate that was still moving when its budget ran out, or that rounding has spoilt.
    Unsettled,
}

impl Certainty {
    pub fn of_estimate(settled: bool) -> Self {
        if settled {
            Self::Estimate
        } else {
            Self::Unsettled
        }
    }

    /// The sign to put between a symbol and its value.
    pub fn sign(self) -> &'static str {
        if self == Self::Exact { "=" } else { "≈" }
    }
}

pub fn modulus(value: &Eigenvalue) -> f64 {
    value.re.hypot(value.im)
}

/// Returns the spectral radius: the largest modulus among `values`.
pub fn radius(values: &[Eigenvalue]) -> f64 {
    values.iter().map(modulus).fold(0.0, f64::max)
}

/// Returns the dense matrix of an operator, by applying it to each unit vector.
pub fn dense_matrix_of(n: usize, operator: &mut Operator) -> DMatrix<f64> {
    let mut dense = DMatrix::zeros(n, n);
    let mut unit = vec![0.0; n];
    for (j, column) in dense.as_mut_slice().chunks_exact_mut(n).enumerate() {
        unit[j] = 1.0;
        operator(&unit, column);
        unit[j] = 0.0;
    }
    dense
}

/// Returns all the eigenvalues, or `None` if an entry is not finite or the QR iteration fails.
pub fn all_eigenvalues(dense: &DMatrix<f64>) -> Option<Vec<Eigenvalue>> {
    if !super::vector::all_finite(dense.as_slice()) {
        return None;
    }
    // With the entries at most 1, the eigensolver's squares cannot overflow.
    let largest = dense.amax().max(f64::MIN_POSITIVE);
    let scaled = dense / largest;
    let values = if scaled == scaled.transpose() {
        scaled
            .symmetric_eigenvalues()
            .iter()
            .map(|&value| Complex::new(value, 0.0))
            .collect()
    } else {
        super::memory::ensure_work_space(dense.nrows()).ok()?;
        // nalgebra's Schur form has no exceptional shifts, and stalls on the ± pairs of a Jacobi matrix.
        faer::MatRef::from_column_major_slice(scaled.as_slice(), dense.nrows(), dense.nrows())
            .eigenvalues()
            .ok()?
    };
    let values: Vec<Eigenvalue> = values.iter().map(|value| value * largest).collect();
    values
        .iter()
        .all(|value| modulus(value).is_finite())
        .then_some(values)
}
