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

/// A lower bound on ‖B‖₁ that is almost always within a factor of 3 (Hager's method with Higham's safeguard),
/// and the product Bv that attains it.
pub fn estimate_one_norm(
    n: usize,
    apply: &dyn Fn(&mut [f64]),
    apply_transposed: &dyn Fn(&mut [f64]),
    cancel: &Cancel,
) -> Result<(f64, Vec<f64>), Cancelled> {
    let probe = |mut v: Vec<f64>| {
        let size = Norm::One.of(&v);
        apply(&mut v);
        let gain = Norm::One.of(&v) / size;
        (if gain.is_nan() { f64::INFINITY } else { gain }, v)
    };
    let mut best = probe(vec![1.0; n]);
    for _ in 0..4 {
        cancel.check()?;
        let mut gradient: Vec<f64> = best.1.iter().map(|v| v.signum()).collect();
        apply_transposed(&mut gradient);
        let steepest = (0..n).max_by(|&i, &j| gradient[i].abs().total_cmp(&gradient[j].abs()));
        let next = probe((0..n).map(|i| f64::from(Some(i) == steepest)).collect());
        if next.0 <= best.0 {
            break;
        }
        best = next;
    }
    let alternating = probe(
        (0..n)
            .map(|i| (1.0 + i as f64 / n as f64) * if i % 2 == 0 { 1.0 } else { -1.0 })
            .collect(),
    );
    Ok(if alternating.0 > best.0 {
        alternating
    } else {
        best
    })
}

/// What the factors say about the matrix after scaling.
pub struct Conditioning {
    /// An estimate of κ₁.
    pub condition: f64,
    /// Whether A itself nearly annihilates the vector behind the estimate, so that the factors are not to blame.
    pub confirmed: bool,
}

/// The condition of `a` under the better of two scalings; the second is tried only if the first looks singular.
pub fn scaled_condition(
    a: &Matrix,
    factors: &dyn Factors,
    cancel: &Cancel,
) -> Result<Conditioning, Cancelled> {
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
) -> Result<Conditioning, Cancelled> {
    let divide = |x: &mut [f64], by: &[f64]| x.iter_mut().zip(by).for_each(|(x, by)| *x /= by);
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
    let (inverse_norm, witness) = estimate_one_norm(a.n(), &inverse, &inverse_transposed, cancel)?;
    let (mut column_sums, mut image) = (vec![0.0; a.n()], vec![0.0; a.n()]);
    for (i, j, value) in a.entries() {
        let value = scaling.entry(i, j, value);
        column_sums[j] += value.abs();
        image[i] += value * witness[j];
    }
    let norm = Norm::Inf.of(&column_sums);
    let shrinkage = Norm::One.of(&image) / (norm * Norm::One.of(&witness));
    Ok(Conditioning {
        condition: norm * inverse_norm,
        confirmed: shrinkage.is_nan() || shrinkage < 1e-12,
    })
}
