//! Telling the singular values that are only rounding from the rest.

use faer::Mat;
use faer::linalg::solvers::Svd;

use crate::linalg::scaling::Scaling;
use crate::linalg::{Matrix, Norm, memory};

/// A singular value below this fraction of ‖A‖ may be rounding, in the entries or in the decomposition.
const NEGLIGIBLE: f64 = 100.0 * f64::EPSILON;
/// A gap is clear at this ratio. The singular values of a Hilbert matrix fall by a few hundred at a time.
pub const CLEAR_GAP: f64 = 1e4;

/// Returns how many of the singular `values` are negligible beside `norm`, which is about ‖A‖₂.
pub fn negligible(values: &[f64], norm: f64) -> usize {
    values
        .iter()
        .filter(|&&value| value <= NEGLIGIBLE * norm)
        .count()
}

/// Returns that number if a clear gap parts them from the other `values`, which are in falling order.
pub fn nullity(values: &[f64], norm: f64) -> Option<usize> {
    let nullity = negligible(values, norm);
    let (kept, dropped) = values.split_at(values.len() - nullity);
    let noise = dropped.first()?.max(f64::EPSILON * norm);
    kept.last()
        .is_none_or(|&least| least >= CLEAR_GAP * noise)
        .then_some(nullity)
}

pub fn singular_values(svd: &Svd<f64>) -> Vec<f64> {
    svd.S().column_vector().iter().copied().collect()
}

/// The SVD of a small matrix with its rows and columns evened out.
pub struct ScaledSvd {
    scaling: Scaling,
    svd: Svd<f64>,
    values: Vec<f64>,
}

impl ScaledSvd {
    /// Uses the scaling under which A looks most regular. Returns `None` if the decomposition fails.
    pub fn of(a: &Matrix) -> Option<Self> {
        let first = Self::under(Scaling::by_largest(a), a)?;
        if first.negligible() == 0 {
            return Some(first);
        }
        match Self::under(Scaling::by_range(a), a) {
            Some(second) if second.negligible() < first.negligible() => Some(second),
            _ => Some(first),
        }
    }

    fn under(scaling: Scaling, a: &Matrix) -> Option<Self> {
        let mut dense: Mat<f64> = Mat::zeros(a.n(), a.n());
        for (i, j, value) in a.entries() {
            dense[(i, j)] = scaling.entry(i, j, value);
        }
        memory::ensure_work_space(a.n()).ok()?;
        let svd = dense.thin_svd().ok()?;
        let values = singular_values(&svd);
        (!values.is_empty()).then_some(Self {
            scaling,
            svd,
            values,
        })
    }

    pub fn negligible(&self) -> usize {
        negligible(&self.values, self.values[0])
    }

    /// Returns the rank, or `None` if A is regular or there is no clear gap.
    pub fn deficient_rank(&self) -> Option<usize> {
        nullity(&self.values, self.values[0]).map(|nullity| self.values.len() - nullity)
    }

    /// Returns the residual of the least-squares solution at this rank, as a multiple of what rounding could leave.
    pub fn misfit(&self, rank: usize, b: &[f64]) -> f64 {
        let u = self.svd.U();
        let mut parts = vec![0.0; b.len()];
        for (k, part) in parts.iter_mut().enumerate() {
            for (i, value) in b.iter().enumerate() {
                *part += u[(i, k)] * self.scaling.rows[i] * value;
            }
        }
        let residual = Norm::Two.of(&parts[rank..]);
        if residual == 0.0 {
            return 0.0;
        }
        let x: Vec<f64> = (0..rank).map(|k| parts[k] / self.values[k]).collect();
        residual / (NEGLIGIBLE * (self.values[0] * Norm::Two.of(&x) + Norm::Two.of(&parts)))
    }
}
