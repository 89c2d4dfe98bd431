//! Condition numbers estimated from a factorisation.

use crate::linalg::scaling::{Scaling, row_scales};
use crate::linalg::vector::{axpy, random};
use crate::linalg::{Cancel, Cancelled, Matrix, Norm};
use crate::size;

/// A factorised matrix.
pub trait Factors: Send + Sync {
    /// Overwrites `x` with A⁻¹x.
    fn solve(&self, x: &mut [f64]);
    /// Overwrites `x` with A⁻ᵀx.
    fn solve_transposed(&self, x: &mut [f64]);
    /// Does as `solve` does, but without any refinement.
    fn solve_roughly(&self, x: &mut [f64]) {
        self.solve(x);
    }
}

/// Past this condition number, rounding the entries alone could make the matrix singular.
pub const SINGULAR_CONDITION: f64 = 0.25 / f64::EPSILON;

/// Hager's method nearly always stops after two steps, and gains little after this many.
const HAGER_STEPS: usize = 4;
/// A vector v counts as a null vector if ‖Av‖ is under this fraction of ‖A‖‖v‖.
const NULL_VECTOR_RATIO: f64 = 1e-12;
/// Rounding in the factors can make a singular matrix look as well conditioned as this.
const DOUBTFUL_CONDITION: f64 = 1e-4 * SINGULAR_CONDITION;
/// The chance, over the random vectors, with which the screen may pass a singular matrix.
const SCREEN_RISK: f64 = 1e-8;
/// The screen gives up at a probe that misses by more than this, since too many more would be needed.
const WORST_MISS: f64 = 1e-2;

/// The effect of an operator B on one vector v.
struct Image {
    /// ‖Bv‖₁/‖v‖₁, or infinity if that is not a number.
    gain: f64,
    /// Bv
    image: Vec<f64>,
}

impl Image {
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
    let mut best = Image::of(apply, vec![1.0; n]);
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
        let next = Image::of(apply, unit_vector);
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
    let safeguard = Image::of(apply, alternating.collect());
    if safeguard.gain > best.gain {
        best = safeguard;
    }
    Ok((best.gain, best.image))
}

/// A solve with a random b, which no x could satisfy if A were singular.
///
/// Suppose that rounding the entries by ε could give A a left null vector z of length 1. Then any x has
/// |z·b| ≤ ‖b − Ax‖₂ + ε‖|A||x|‖₂. For b uniform in a cube, |z·b| ≤ θ has a chance of at most √2·θ (Ball).
pub struct Probe {
    pub b: Vec<f64>,
    pub x: Vec<f64>,
    /// That bound on |z·b|, with the rows scaled. It may be NaN.
    pub miss: f64,
}

impl Probe {
    /// `row_scales` are factors that even out the rows of `a`.
    pub fn new(a: &Matrix, factors: &dyn Factors, row_scales: &[f64], seed: u64) -> Self {
        let mut b = random(a.n(), seed);
        divide(&mut b, row_scales);
        let mut x = b.clone();
        factors.solve_roughly(&mut x);
        let mut residual_squares = 0.0;
        let mut term_squares = 0.0;
        for i in 0..a.n() {
            let mut residual = b[i];
            let mut terms = 0.0;
            for (j, value) in a.row(i) {
                residual -= value * x[j];
                terms += (value * x[j]).abs();
            }
            residual_squares += (row_scales[i] * residual).powi(2);
            term_squares += (row_scales[i] * terms).powi(2);
        }
        let miss = residual_squares.sqrt() + term_squares.sqrt() / SINGULAR_CONDITION;
        Self { b, x, miss }
    }

    /// The chance that a singular matrix would do as well.
    fn risk(&self) -> f64 {
        std::f64::consts::SQRT_2 * self.miss
    }

    /// Whether this probe alone does the work of [`is_clearly_regular`].
    pub fn shows_regular(&self) -> bool {
        self.b.len() > size::SMALL && self.risk() <= SCREEN_RISK
    }
}

/// Whether a few solves show that a large matrix is far from singular. If not, it may still be regular.
pub fn is_clearly_regular(
    a: &Matrix,
    factors: &dyn Factors,
    cancel: &Cancel,
) -> Result<bool, Cancelled> {
    if a.n() <= size::SMALL {
        return Ok(false);
    }
    let row_scales = row_scales(a);
    let mut risk = 1.0;
    let mut seed = 0;
    while risk > SCREEN_RISK {
        cancel.check()?;
        seed += 1;
        let probe = Probe::new(a, factors, &row_scales, seed);
        if probe.miss.is_nan() || probe.miss > WORST_MISS {
            return Ok(false);
        }
        risk *= probe.risk();
    }
    Ok(true)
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
    let first = Scaled::new(a, Scaling::by_largest(a), factors).condition(cancel)?;
    if first.condition < SINGULAR_CONDITION {
        return Ok(first);
    }
    let second = Scaled::new(a, Scaling::by_range(a), factors).condition(cancel)?;
    Ok(if second.condition < SINGULAR_CONDITION {
        second
    } else {
        first
    })
}

/// The scaled matrix RAC, whose inverse is C⁻¹A⁻¹R⁻¹.
struct Scaled<'a> {
    a: &'a Matrix,
    scaling: Scaling,
    factors: &'a dyn Factors,
    /// ‖RAC‖₁
    norm: f64,
}

impl<'a> Scaled<'a> {
    fn new(a: &'a Matrix, scaling: Scaling, factors: &'a dyn Factors) -> Self {
        let mut column_sums = vec![0.0; a.n()];
        for i in 0..a.n() {
            for (j, value) in a.row(i) {
                column_sums[j] += scaling.entry(i, j, value).abs();
            }
        }
        let norm = Norm::Inf.of(&column_sums);
        Self {
            a,
            scaling,
            factors,
            norm,
        }
    }

    fn solve(&self, x: &mut [f64]) {
        divide(x, &self.scaling.rows);
        self.factors.solve(x);
        divide(x, &self.scaling.columns);
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        divide(x, &self.scaling.columns);
        self.factors.solve_transposed(x);
        divide(x, &self.scaling.rows);
    }

    fn times(&self, v: &[f64]) -> Vec<f64> {
        let mut image = vec![0.0; v.len()];
        for (i, j, value) in self.a.entries() {
            image[i] += self.scaling.entry(i, j, value) * v[j];
        }
        image
    }

    /// Returns ‖RACv‖₁ / (‖RAC‖₁‖v‖₁), whose reciprocal is a lower bound on the condition number.
    fn shrinkage(&self, v: &[f64]) -> f64 {
        Norm::One.of(&self.times(v)) / (self.norm * Norm::One.of(v))
    }

    fn condition(&self, cancel: &Cancel) -> Result<ScaledCondition, Cancelled> {
        // The inverse stretches its weakest direction most, so v is the best guess at a null vector.
        let (inverse_norm, mut v) = estimate_one_norm(
            self.a.n(),
            &|x| self.solve(x),
            &|x| self.solve_transposed(x),
            cancel,
        )?;
        let mut condition = self.norm * inverse_norm;
        let mut shrinkage = self.shrinkage(&v);
        if (DOUBTFUL_CONDITION..SINGULAR_CONDITION).contains(&condition) {
            // A step of refinement on Av = 0 takes the rounding of the factors out of a true null vector.
            let mut error = self.times(&v);
            self.solve(&mut error);
            axpy(-1.0, &error, &mut v);
            shrinkage = shrinkage.min(self.shrinkage(&v));
            condition = condition.max(1.0 / shrinkage.max(f64::EPSILON));
        }
        Ok(ScaledCondition {
            condition,
            confirmed: shrinkage.is_nan() || shrinkage < NULL_VECTOR_RATIO,
        })
    }
}

fn divide(x: &mut [f64], divisors: &[f64]) {
    for (x, divisor) in x.iter_mut().zip(divisors) {
        *x /= divisor;
    }
}
