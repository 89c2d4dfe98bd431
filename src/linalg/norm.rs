//! The four vector norms, safe from overflow and underflow.

use std::ops::Range;

use super::parallel::{CHUNK, chunked};
use super::simd::widest;
use super::vector::{chunk_dot, max_or_nan};

/// How the size of a vector is measured.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Norm {
    /// Σ|vᵢ|
    One,
    /// √(Σvᵢ²)
    #[default]
    Two,
    /// max|vᵢ|
    Inf,
    /// √(Σvᵢ²/n)
    Rms,
}

impl Norm {
    pub(crate) const ALL: [Self; 4] = [Self::One, Self::Two, Self::Inf, Self::Rms];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::One => "1",
            Self::Two => "2",
            Self::Inf => "inf",
            Self::Rms => "rms",
        }
    }

    pub(crate) fn of(self, v: &[f64]) -> f64 {
        self.of_chunks(v.len(), &|rows, out| out.copy_from_slice(&v[rows]))
    }

    /// The norm of the vector with entries `combine(xᵢ, yᵢ)`.
    pub(crate) fn of_pairs(
        self,
        x: &[f64],
        y: &[f64],
        combine: impl Fn(f64, f64) -> f64 + Sync,
    ) -> f64 {
        self.of_chunks(x.len(), &|rows, out| {
            for ((out, &x), &y) in out.iter_mut().zip(&x[rows.clone()]).zip(&y[rows]) {
                *out = combine(x, y);
            }
        })
    }

    /// This norm, given the 2-norm of a vector of length `n`, where one follows from the other.
    pub(crate) fn given_two(self, two: f64, n: usize) -> Option<f64> {
        match self {
            Self::Two => Some(two),
            Self::Rms => Some(two / (n as f64).sqrt()),
            Self::One | Self::Inf => None,
        }
    }

    /// The norm of a vector that is never stored: `fill` writes each chunk of it.
    pub(crate) fn of_chunks(
        self,
        n: usize,
        fill: &(dyn Fn(Range<usize>, &mut [f64]) + Sync),
    ) -> f64 {
        let reduce = |rows: Range<usize>, fold: &dyn Fn(&[f64]) -> f64| {
            let with = |buffer: &mut [f64]| {
                fill(rows.clone(), buffer);
                fold(buffer)
            };
            // Clearing a whole chunk would be most of the work on a tiny system.
            if rows.len() <= 32 {
                with(&mut [0.0; 32][..rows.len()])
            } else {
                with(&mut [0.0; CHUNK][..rows.len()])
            }
        };
        let sum = |fold: &(dyn Fn(&[f64]) -> f64 + Sync)| {
            chunked(n, [], |rows, []| [reduce(rows, fold)])[0]
        };
        let largest = || {
            // The bits of a size sort as the size does, with NaN on top, and integers compare faster.
            let of_chunk = |v: &[f64]| {
                f64::from_bits(widest(
                    #[inline(always)]
                    || {
                        v.iter()
                            .fold(0, |largest, v| largest.max(v.abs().to_bits()))
                    },
                ))
            };
            (0..n)
                .step_by(CHUNK)
                .map(|start| reduce(start..n.min(start + CHUNK), &of_chunk))
                .fold(0.0, max_or_nan)
        };
        match self {
            Self::One => sum(&|v| v.iter().map(|v| v.abs()).sum()),
            Self::Inf => largest(),
            Self::Two | Self::Rms => {
                let count = if self == Self::Rms { n as f64 } else { 1.0 };
                let squares = sum(&|v| chunk_dot(v, v));
                if (1e-280..1e300).contains(&squares) {
                    return (squares / count).sqrt();
                }
                let unit = largest();
                if unit == 0.0 || !unit.is_finite() {
                    return unit;
                }
                unit * (sum(&|v| v.iter().map(|v| (v / unit).powi(2)).sum()) / count).sqrt()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn norms_hold_over_the_range_of_f64() {
        for unit in [1.0, 1e-300, 1e300] {
            let v = [3.0 * unit, -4.0 * unit];
            for (norm, expected) in Norm::ALL.into_iter().zip([7.0, 5.0, 4.0, 12.5f64.sqrt()]) {
                assert!(
                    (norm.of(&v) / unit - expected).abs() < 1e-14,
                    "{norm:?} at {unit}"
                );
            }
        }
    }

    #[test]
    fn a_nan_is_never_hidden() {
        for norm in Norm::ALL {
            assert!(norm.of(&[1.0, f64::NAN, 2.0]).is_nan());
        }
    }
}
