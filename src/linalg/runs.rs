//! A faster product for transfers between two grids, whose rows come in runs (see `repetition`).

use std::cmp::Ordering;
use std::ops::Range;

use super::csr::Csr;
use super::repetition::{Shift, are_too_many, end_of_run};

/// An interpolation or a restriction, as runs of rows that repeat their first one or two.
#[derive(Debug)]
pub struct Runs {
    shift: Shift,
    /// Where each run starts, and where the last ends.
    bounds: Vec<usize>,
}

impl Runs {
    /// Returns the runs of `a`, or `None` if it is square or too irregular to gain from them.
    pub fn of(a: &Csr) -> Option<Self> {
        let shift = match a.rows().cmp(&a.columns()) {
            Ordering::Greater => Shift::INTERPOLATION,
            Ordering::Less => Shift::RESTRICTION,
            Ordering::Equal => return None,
        };
        let mut bounds = vec![0];
        let mut start = 0;
        while start < a.rows() {
            if are_too_many(bounds.len(), start, a) {
                return None;
            }
            start = end_of_run(a, start, shift);
            bounds.push(start);
        }
        Some(Self { shift, bounds })
    }

    /// Marks the rows that repeat an earlier row of their run by `shift`.
    pub fn mark_repeated_rows(&self, shift: Shift, marks: &mut [bool]) {
        if shift != self.shift {
            return;
        }
        for run in self.bounds.windows(2) {
            let first_repeat = run[1].min(run[0] + shift.rows);
            marks[first_repeat..run[1]].fill(true);
        }
    }

    /// Writes these rows of Ax into `out`, summing in the order of the compressed rows.
    #[inline(always)]
    pub fn product(&self, a: &Csr, rows: Range<usize>, x: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        let period = self.shift.rows;
        let first_run = self.bounds.partition_point(|&start| start <= rows.start) - 1;
        for run in self.bounds[first_run..].windows(2) {
            let run_start = run[0];
            if run_start >= rows.end {
                break;
            }
            let start = run_start.max(rows.start);
            let end = run[1].min(rows.end);
            // Each turn does the rows `first`, `first + period`, ..., which all repeat one row.
            for first in start..end.min(start + period) {
                let original = run_start + (first - run_start) % period;
                let column_shift = (first - run_start) / period * self.shift.columns;
                let out = &mut out[first - rows.start..end - rows.start];
                for (j, value) in a.row(original) {
                    let x = &x[j + column_shift..];
                    if period == Shift::INTERPOLATION.rows {
                        strided_axpy::<2, 1>(value, x, out)
                    } else {
                        strided_axpy::<1, 2>(value, x, out)
                    }
                }
            }
        }
    }
}

/// y[k·Y_STRIDE] += α·x[k·X_STRIDE], for every k that stays inside y.
#[inline(always)]
fn strided_axpy<const Y_STRIDE: usize, const X_STRIDE: usize>(
    alpha: f64,
    x: &[f64],
    y: &mut [f64],
) {
    let last = (y.len() - 1) / Y_STRIDE;
    let (y_blocks, _) = y[..last * Y_STRIDE].as_chunks_mut::<Y_STRIDE>();
    let (x_blocks, _) = x.as_chunks::<X_STRIDE>();
    for (y, x) in y_blocks.iter_mut().zip(x_blocks) {
        y[0] += alpha * x[0];
    }
    // The last term is done apart, as x or y may end before its block does.
    y[last * Y_STRIDE] += alpha * x[last * X_STRIDE];
}
