//! The four vector norms, safe from overflow and underflow.

use std::ops::Range;

use super::parallel::{CHUNK, chunked};
use super::simd::widest;
use super::vector::{chunk_dot, max_or_nan};

/// A sum of squares in this range has not overflowed, and lost nothing that matters to underflow.
const SAFE_SQUARES: Range<f64> = 1e-280..1e300;
/// Up to this many rows get a small buffer, as clearing a whole chunk would be most of the work.
const SMALL_BUFFER: usize = 32;

/// Writes the given rows of a vector, at most a chunk of them, into a buffer.
type Fill<'a> = dyn Fn(Range<usize>, &mut [f64]) + Sync + 'a;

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

    /// Returns this norm of a vector of length `n` from its 2-norm, or `None` if it does not follow.
    pub(crate) fn given_two(self, two: f64, n: usize) -> Option<f64> {
        match self {
            Self::Two => Some(two),
            Self::Rms => Some(two / (n as f64).sqrt()),
            Self::One | Self::Inf => None,
        }
    }

    /// The norm of a vector that is never stored: `fill` writes each chunk of it.
    pub(crate) fn of_chunks(self, n: usize, fill: &Fill) -> f64 {
        match self {
            Self::One => sum_over_chunks(n, fill, &|v| v.iter().map(|v| v.abs()).sum()),
            Self::Two => root_of_squares(n, fill, 1.0),
            Self::Inf => largest_magnitude(n, fill),
            Self::Rms => root_of_squares(n, fill, n as f64),
        }
    }
}

/// Returns √(Σvᵢ²/`divisor`).
fn root_of_squares(n: usize, fill: &Fill, divisor: f64) -> f64 {
    let squares = sum_over_chunks(n, fill, &|v| chunk_dot(v, v));
    if SAFE_SQUARES.contains(&squares) {
        return (squares / divisor).sqrt();
    }
    let largest = largest_magnitude(n, fill);
    if largest == 0.0 || !largest.is_finite() {
        return largest;
    }
    let scaled_squares =
        sum_over_chunks(n, fill, &|v| v.iter().map(|v| (v / largest).powi(2)).sum());
    largest * (scaled_squares / divisor).sqrt()
}

/// Returns max|vᵢ|, or NaN if there is one.
fn largest_magnitude(n: usize, fill: &Fill) -> f64 {
    // Magnitudes sort as their bits do, with NaN on top, and integers compare faster.
    let largest_in_chunk = |v: &[f64]| {
        let bits = widest(
            #[inline(always)]
            || {
                v.iter()
                    .fold(0, |largest, v| largest.max(v.abs().to_bits()))
            },
        );
        f64::from_bits(bits)
    };
    let mut largest = 0.0;
    for start in (0..n).step_by(CHUNK) {
        let rows = start..n.min(start + CHUNK);
        largest = max_or_nan(largest, measure_chunk(rows, fill, &largest_in_chunk));
    }
    largest
}

fn sum_over_chunks(n: usize, fill: &Fill, measure: &(dyn Fn(&[f64]) -> f64 + Sync)) -> f64 {
    let [sum] = chunked(n, [], |rows, []| [measure_chunk(rows, fill, measure)]);
    sum
}

/// Writes `rows` of the vector into a buffer on the stack, and returns `measure` of them.
fn measure_chunk(rows: Range<usize>, fill: &Fill, measure: &dyn Fn(&[f64]) -> f64) -> f64 {
    let length = rows.len();
    let measure_in = |buffer: &mut [f64]| {
        fill(rows, buffer);
        measure(buffer)
    };
    if length <= SMALL_BUFFER {
        measure_in(&mut [0.0; SMALL_BUFFER][..length])
    } else {
        measure_in(&mut [0.0; CHUNK][..length])
    }
}

#[cfg(test)]
mod tests;
