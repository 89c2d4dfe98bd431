//! Dense loops that the eliminations and the substitutions share.

use std::ops::Range;

use rayon::prelude::*;

use crate::linalg::{Cancel, Cancelled};

/// An update is made in slices of this many columns, which threads share and between which it can be cancelled.
const SLICE: usize = 256;
/// An update of fewer multiplications than this is over before other threads could help.
const PARALLEL_WORK: usize = 1 << 22;

/// Calls `update` on slices of some whole `columns` of a front of this `size`, each with the number of its first one
/// among them.
pub fn by_slices(
    columns: &mut [f64],
    size: usize,
    pivots: usize,
    cancel: &Cancel,
    update: impl Fn(usize, &mut [f64]) + Sync,
) -> Result<(), Cancelled> {
    let update = |(number, slice): (usize, &mut [f64])| {
        cancel.check().map(|()| update(number * SLICE, slice))
    };
    if columns.len() * pivots < PARALLEL_WORK || rayon::current_num_threads() == 1 {
        columns
            .chunks_mut(SLICE * size)
            .enumerate()
            .try_for_each(update)
    } else {
        columns
            .par_chunks_mut(SLICE * size)
            .with_max_len(1)
            .enumerate()
            .try_for_each(update)
    }
}

/// Subtracts from `target` a multiple of each of some columns. `term` gives the multiple and the column, which may
/// be longer than `target`.
#[inline(always)]
pub fn subtract_columns<'a>(
    target: &mut [f64],
    columns: Range<usize>,
    term: impl Fn(usize) -> (f64, &'a [f64]),
) {
    match target.len() {
        _ if columns.is_empty() => {}
        32.. => subtract_in_strips::<32>(target, columns, term),
        16.. => subtract_in_strips::<16>(target, columns, term),
        8.. => subtract_in_strips::<8>(target, columns, term),
        4.. => subtract_in_strips::<4>(target, columns, term),
        1.. => subtract_in_strips::<1>(target, columns, term),
        0 => {}
    }
}

/// A strip of rows stays in registers while all the columns pass. The last strip overlaps the one before it, which
/// is quicker than a loop over the odd rows.
#[inline(always)]
fn subtract_in_strips<'a, const ROWS: usize>(
    target: &mut [f64],
    columns: Range<usize>,
    term: impl Fn(usize) -> (f64, &'a [f64]),
) {
    let last_top = target.len() - ROWS;
    let last = strip::<ROWS>(target, last_top, columns.clone(), &term);
    for top in (0..last_top).step_by(ROWS) {
        let result = strip::<ROWS>(target, top, columns.clone(), &term);
        target[top..][..ROWS].copy_from_slice(&result);
    }
    target[last_top..].copy_from_slice(&last);
}

#[inline(always)]
fn strip<'a, const ROWS: usize>(
    target: &[f64],
    top: usize,
    columns: Range<usize>,
    term: &impl Fn(usize) -> (f64, &'a [f64]),
) -> [f64; ROWS] {
    let mut result = [0.0; ROWS];
    result.copy_from_slice(&target[top..][..ROWS]);
    for k in columns {
        let (multiple, column) = term(k);
        let column = &column[top..][..ROWS];
        for i in 0..ROWS {
            result[i] -= multiple * column[i];
        }
    }
    result
}

/// The dot product of slices that are mostly short.
#[inline(always)]
pub fn dot(x: &[f64], y: &[f64]) -> f64 {
    let (x_strips, x_rest) = x.as_chunks::<8>();
    let (y_strips, y_rest) = y.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for strip in 0..x_strips.len().min(y_strips.len()) {
        for lane in 0..8 {
            sums[lane] += x_strips[strip][lane] * y_strips[strip][lane];
        }
    }
    let mut rest = 0.0;
    for i in 0..x_rest.len().min(y_rest.len()) {
        rest += x_rest[i] * y_rest[i];
    }
    let [a, b, c, d, e, f, g, h] = sums;
    ((a + e) + (c + g)) + ((b + f) + (d + h)) + rest
}
