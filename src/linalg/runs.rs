//! A faster product for transfers between two grids, whose rows come in runs (see `repetition`).

use std::cmp::Ordering;
use std::ops::Range;

use super::csr::Csr;
use super::parallel::CHUNK;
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

    /// Writes these rows of Ax into `out`, summing in the order of the compressed rows. They are at most a chunk.
    #[inline(always)]
    pub fn product(&self, a: &Csr, rows: Range<usize>, x: &[f64], out: &mut [f64]) {
        let mut sums = [[0.0; CHUNK / 2]; 2];
        let first_run = self.bounds.partition_point(|&start| start <= rows.start) - 1;
        for run in self.bounds[first_run..].windows(2) {
            let run_start = run[0];
            if run_start >= rows.end {
                break;
            }
            let start = run_start.max(rows.start);
            let end = run[1].min(rows.end);
            let out = &mut out[start - rows.start..end - rows.start];
            // Row `i` is an original row of the run, applied to x from some column on.
            let original = |i: usize| {
                let period = self.shift.rows;
                let column_shift = (i - run_start) / period * self.shift.columns;
                // An empty row repeats for any distance, even past the end of x.
                let x = x.get(column_shift..).unwrap_or_default();
                (run_start + (i - run_start) % period, x)
            };
            let (row, x) = original(start);
            if self.shift == Shift::RESTRICTION {
                repeated_product::<2>(a, row, x, out);
                continue;
            }
            // The two kinds of row are summed apart and then interleaved, which suits vector instructions.
            let [first, second] = &mut sums;
            let (pairs, last) = out.as_chunks_mut::<2>();
            let first = &mut first[..pairs.len() + last.len()];
            let second = &mut second[..pairs.len()];
            repeated_product::<1>(a, row, x, first);
            if !second.is_empty() {
                let (row, x) = original(start + 1);
                repeated_product::<1>(a, row, x, second);
            }
            last.copy_from_slice(&first[pairs.len()..]);
            let first = &first[..pairs.len()];
            for k in 0..pairs.len() {
                pairs[k] = [first[k], second[k]];
            }
        }
    }
}

/// Sets out[k] to the product of `row` with x from column k·`STRIDE` on. `out` must not be empty.
#[inline(always)]
fn repeated_product<const STRIDE: usize>(a: &Csr, row: usize, x: &[f64], out: &mut [f64]) {
    out.fill(0.0);
    let last = out.len() - 1;
    for (j, value) in a.row(row) {
        let (blocks, _) = x[j..].as_chunks::<STRIDE>();
        let blocks = &blocks[..last];
        for k in 0..last {
            out[k] += value * blocks[k][0];
        }
        // The last term is done apart, as x may end before its block does.
        out[last] += value * x[j + last * STRIDE];
    }
}
