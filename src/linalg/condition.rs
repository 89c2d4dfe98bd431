//! Condition numbers estimated from a factorisation.

use super::scaling::Scaling;
use super::{Cancel, Cancelled, Matrix, Norm};

/// A factorised matrix.
pub trait Factors: Send + Sync {
    /// Overwrites `x` with A⁻¹x.
    fn solve(&self, x: &mut [f64]);
    /// Overwrites `x` with A⁻ᵀx.
    fn solve_transposed(&self, x: &mut [f64]);
}

/// Past this condition number, rounding the entries alone could make the matrix singular.
pub const SINGULAR_CONDITION: f64 = 0.25 / f64::EPSILON;

/// Hager's method nearly always stops after two steps, and gains little after this many.
const HAGER_STEPS: usize = 4;
/// A vector v counts as a null vector if ‖Av‖ is under this fraction of ‖A‖‖v‖.
const NULL_VECTOR_RATIO: f64 = 1e-12;

/// The effect of an operator B on one vector v.
struct Trial {
    /// ‖Bv‖₁/‖v‖₁, or infinity if that is not a number.
    gain: f64,
    /// Bv
    image: Vec<f64>,
}

impl Trial {
    fn of(apply: &dyn Fn(&mut [f64]), mut v: Vec<f64>) -> Self {
        let size = Norm::One.of(&v);
        apply(&mut v);
        let gain = Norm::One.of(&v) / size;
        Self {
            gain: if gain.is_nan() { f64::INFINITY } else { gain },
            image: v,
        }
    }
}

/// Returns a lower bound on ‖B‖₁, and the product Bv that attains it.
///
/// This is Hager's method with Higham's safeguard. It is almost always within a factor of 3.
pub fn estimate_one_norm(
    n: usize,
    apply: &dyn Fn(&mut [f64]),
    apply_transposed: &dyn Fn(&mut [f64]),
    cancel: &Cancel,
) -> Result<(f64, Vec<f64>), Cancelled> {
    let mut best = Trial::of(apply, vec![1.0; n]);
    for _ in 0..HAGER_STEPS {
        cancel.check()?;
        // The gradient of ‖Bv‖₁ is Bᵀ·sign(Bv). Its largest component names the column to try next.
        let mut gradient: Vec<f64> = best.image.iter().map(|v| v.signum()).collect();
        apply_transposed(&mut gradient);
        let steepest = (0..n).max_by(|&i, &j| gradient[i].abs().total_cmp(&gradient[j].abs()));
        let mut unit_vector = vec![0.0; n];
        if let Some(steepest) = steepest {
            unit_vector[steepest] = 1.0;
        }
        let next = Trial::of(apply, unit_vector);
        if next.gain <= best.gain {
            break;
        }
        best = next;
    }
    // Higham's vector of growing entries and alternating signs catches what the ascent misses.
    let alternating = (0..n).map(|i| {
        let size = 1.0 + i as f64 / n as f64;
        if i % 2 == 0 { size } else { -size }
    });
    let safeguard = Trial::of(apply, alternating.collect());
    if safeguard.gain > best.gain {
        best = safeguard;
    }
    Ok((best.gain, best.image))
}

/// What the factors say about the matrix after scaling.
pub struct ScaledCondition {
    /// An estimate of κ₁.
    pub condition: f64,
    /// Whether the estimate came with a null vector of A itself. If so, a huge `condition` is due
    /// to the matrix and not to inaccurate factors.
    pub confirmed: bool,
}

/// Estimates the condition of `a` after scaling. If it looks singular, a costlier scaling is tried.
pub fn scaled_condition(
    a: &Matrix,
    factors: &dyn Factors,
    cancel: &Cancel,
) -> Result<ScaledCondition, Cancelled> {
    let first = condition_under(a, &Scaling::by_largest(a), factors, cancel)?;
    if first.condition < SINGULAR_CONDITION {
        return Ok(first);
    }
    let second = condition_under(a, &Scaling::by_range(a), factors, cancel)?;
    Ok(if second.condition < SINGULAR_CONDITION {
        second
    } else {
        first
    })
}

fn condition_under(
    a: &Matrix,
    scaling: &Scaling,
    factors: &dyn Factors,
    cancel: &Cancel,
) -> Result<ScaledCondition, Cancelled> {
    // The scaled matrix is RAC, so its inverse is C⁻¹A⁻¹R⁻¹.
    let inverse = |x: &mut [f64]| {
        divide(x, &scaling.rows);
        factors.solve(x);
        divide(x, &scaling.columns);
    };
    let inverse_transposed = |x: &mut [f64]| {
        divide(x, &scaling.columns);
        factors.solve_transposed(x);
        divide(x, &scaling.rows);
    };
    // The inverse stretches its weakest direction most, so v is the best guess at a null vector.
    let (inverse_norm, v) = estimate_one_norm(a.n(), &inverse, &inverse_transposed, cancel)?;
    let mut column_sums = vec![0.0; a.n()];
    let mut image = vec![0.0; a.n()];
    for (i, j, value) in a.entries() {
        let value = scaling.entry(i, j, value);
        column_sums[j] += value.abs();
        image[i] += value * v[j];
    }
    let norm = Norm::Inf.of(&column_sums);
    let ratio = Norm::One.of(&image) / (norm * Norm::One.of(&v));
    Ok(ScaledCondition {
        condition: norm * inverse_norm,
        confirmed: ratio.is_nan() || ratio < NULL_VECTOR_RATIO,
    })
}

fn divide(x: &mut [f64], divisors: &[f64]) {
    for (x, divisor) in x.iter_mut().zip(divisors) {
        *x /= divisor;
    }
}
