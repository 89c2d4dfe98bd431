//! Operations on dense vectors. None allocates, except `random`.

use super::chunked;
use super::simd::widest;

/// Independent partial sums, so that the compiler may use vector instructions without reordering.
const LANES: usize = 16;

/// The dot product of two short slices, on this thread.
#[inline]
pub fn chunk_dot(x: &[f64], y: &[f64]) -> f64 {
    let (x_blocks, x_rest) = x.as_chunks::<LANES>();
    let (y_blocks, y_rest) = y.as_chunks::<LANES>();
    let rest: f64 = x_rest.iter().zip(y_rest).map(|(x, y)| x * y).sum();
    if x_blocks.is_empty() {
        return rest;
    }
    widest(
        #[inline(always)]
        || {
            let mut sums = [0.0; LANES];
            for (x, y) in x_blocks.iter().zip(y_blocks) {
                for lane in 0..LANES {
                    sums[lane] += x[lane] * y[lane];
                }
            }
            sums.iter().sum::<f64>() + rest
        },
    )
}

/// y += αx on two short slices, on this thread.
#[inline]
pub fn chunk_axpy(alpha: f64, x: &[f64], y: &mut [f64]) {
    widest(
        #[inline(always)]
        || {
            for (y, x) in y.iter_mut().zip(x) {
                *y += alpha * x;
            }
        },
    );
}

/// x·y
pub fn dot(x: &[f64], y: &[f64]) -> f64 {
    chunked(x.len(), [], |rows, []| {
        [chunk_dot(&x[rows.clone()], &y[rows])]
    })[0]
}

/// y += αx
pub fn axpy(alpha: f64, x: &[f64], y: &mut [f64]) {
    chunked(x.len(), [y], |rows, [y]| {
        chunk_axpy(alpha, &x[rows], y);
        []
    });
}

/// y += αx, returning the new y·y.
pub fn axpy_square(alpha: f64, x: &[f64], y: &mut [f64]) -> f64 {
    chunked(x.len(), [y], |rows, [y]| {
        chunk_axpy(alpha, &x[rows], y);
        [chunk_dot(y, y)]
    })[0]
}

/// y = x + βy
pub fn xpby(x: &[f64], beta: f64, y: &mut [f64]) {
    chunked(x.len(), [y], |rows, [y]| {
        widest(
            #[inline(always)]
            || {
                for (y, x) in y.iter_mut().zip(&x[rows]) {
                    *y = x + beta * *y;
                }
            },
        );
        []
    });
}

/// x *= α
pub fn scale(alpha: f64, x: &mut [f64]) {
    chunked(x.len(), [x], |_, [x]| {
        for x in x {
            *x *= alpha;
        }
        []
    });
}

/// The larger of two values, where a NaN wins: `f64::max` would hide it.
#[inline]
pub fn max_or_nan(a: f64, b: f64) -> f64 {
    if a >= b || a.is_nan() { a } else { b }
}

pub fn all_finite(x: &[f64]) -> bool {
    x.iter().all(|value| value.is_finite())
}

/// Values spread evenly over −1..1, the same on every run.
pub fn random(n: usize, seed: u64) -> Vec<f64> {
    let mut generator = fastrand::Rng::with_seed(seed);
    // The crate may change how it makes floats, so they are made here from its integers.
    let mut next_value = || {
        let top_53_bits = generator.u64(..) >> 11;
        let from_0_to_2 = top_53_bits as f64 / (1u64 << 52) as f64;
        from_0_to_2 - 1.0
    };
    (0..n).map(|_| next_value()).collect()
}

/// Returns the largest magnitude. Magnitudes sort as their bits do, and a search among integers uses vectors.
#[inline(always)]
pub fn largest(values: &[f64]) -> f64 {
    let mut bits = 0;
    for value in values {
        bits = value.abs().to_bits().max(bits);
    }
    f64::from_bits(bits)
}
