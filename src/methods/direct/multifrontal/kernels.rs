//! Dense loops that the eliminations and the substitutions share.

use std::ops::Range;

use faer::Par;

/// An update is made in slices of this many columns, between which it can be cancelled.
pub const SLICE: usize = 1024;
/// An update of fewer multiplications than this is over before other threads could help.
const PARALLEL_WORK: usize = 1 << 23;

pub fn threads_for(multiplications: usize) -> Par {
    if multiplications < PARALLEL_WORK {
        Par::Seq
    } else {
        faer::get_global_parallelism()
    }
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

/// Subtracts from `target` a multiple of each of some columns. `term` gives the multiple and the column, which may
/// be longer than `target`. Four at a time save loads and stores of the target.
#[inline(always)]
pub fn subtract_columns<'a>(
    target: &mut [f64],
    mut columns: Range<usize>,
    term: impl Fn(usize) -> (f64, &'a [f64]),
) {
    let length = target.len();
    while columns.len() >= 4 {
        let k = columns.start;
        let ((a, p), (b, q), (c, r), (d, s)) = (term(k), term(k + 1), term(k + 2), term(k + 3));
        let (p, q, r, s) = (&p[..length], &q[..length], &r[..length], &s[..length]);
        for i in 0..length {
            target[i] -= (a * p[i] + b * q[i]) + (c * r[i] + d * s[i]);
        }
        columns.start += 4;
    }
    for k in columns {
        let (multiple, column) = term(k);
        for (entry, value) in target.iter_mut().zip(column) {
            *entry -= multiple * value;
        }
    }
}
