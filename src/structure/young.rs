//! The spectral radius of Jacobi's iteration matrix J = I − D⁻¹A, and Young's theory of SOR.

use crate::linalg::eigen::{self, Certainty, Eigenvalue};

/// A radius nearer to 1 than this may be exactly 1, as it is for a singular matrix.
const RADIUS_ROUNDING: f64 = 1e-13;
/// An imaginary part under this fraction of the radius is put down to rounding.
const IMAGINARY_ROUNDING: f64 = 1e-10;
/// The dominant eigenvalue counts as real if a real part falls short of ρ by at most this fraction
/// of both ρ and |1 − ρ|. An estimate of ρ is itself no more accurate.
const NEARLY_REAL: f64 = 0.01;

/// Returns 2/(1 + √(1 − ρ²)).
pub fn young_formula(rho: f64) -> f64 {
    2.0 / (1.0 + ((1.0 - rho) * (1.0 + rho)).sqrt())
}

/// The spectral radius ρ of J, with what Young's theory needs to know besides.
#[derive(Debug, Clone, Copy)]
pub struct JacobiRadius {
    pub radius: f64,
    pub certainty: Certainty,
    /// The least and greatest eigenvalue, where all are known to be real.
    pub real_range: Option<[f64; 2]>,
    pub consistently_ordered: bool,
    /// Whether an eigenvalue of the largest modulus is real. If not, over-relaxation does harm.
    pub dominant_is_real: bool,
}

impl JacobiRadius {
    /// Returns whether Young's formulas are proved for this matrix.
    pub fn young_applies(&self) -> bool {
        self.consistently_ordered && self.real_range.is_some()
    }

    /// Returns 2/(1 + √(1 − ρ²)), or `None` unless the dominant eigenvalue is real and ρ < 1.
    pub fn young_omega(&self) -> Option<f64> {
        let rho = self.radius;
        if rho < 1.0 - RADIUS_ROUNDING && self.dominant_is_real {
            Some(young_formula(rho))
        } else {
            None
        }
    }

    /// Sums up eigenvalues of J, which must include the outermost.
    pub(super) fn from_eigenvalues(
        values: &[Eigenvalue],
        certainty: Certainty,
        consistently_ordered: bool,
    ) -> Self {
        let radius = eigen::radius(values);
        let all_are_real = certainty == Certainty::Exact
            && values
                .iter()
                .all(|value| value.im.abs() <= IMAGINARY_ROUNDING * radius);
        // J has zero trace, so its real range always includes zero.
        let real_parts = values.iter().map(|value| value.re);
        let least = real_parts.clone().fold(0.0, f64::min);
        let greatest = real_parts.fold(0.0, f64::max);
        let margin = NEARLY_REAL * (1.0 - radius).abs().min(radius);
        let dominant_is_nearly_real = values.iter().any(|value| value.re.abs() >= radius - margin);
        Self {
            radius,
            certainty,
            real_range: all_are_real.then_some([least, greatest]),
            consistently_ordered,
            dominant_is_real: all_are_real || dominant_is_nearly_real,
        }
    }
}
