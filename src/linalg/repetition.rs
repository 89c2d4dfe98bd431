//! Rows that repeat earlier ones further on, as with constant coefficients. What holds for one then holds for all.

use std::ops::Range;

use super::Matrix;

/// Runs of rows pay only if they are this long on average.
pub const LEAST_MEAN_ROWS: usize = 6;
/// The rows by which a matrix may fall behind that average before the search is given up.
const HEAD_START: usize = 30_000;
/// The most rows compared at once.
const LONGEST_STRIDE: usize = 64;

/// Whether `runs` of them in the first `rows` rows of `a` are too many to be worth keeping.
pub fn are_too_many(runs: usize, rows: usize, a: &Matrix) -> bool {
    runs * LEAST_MEAN_ROWS > a.n().min(rows + HEAD_START)
}

/// Each row is the one `up` above it, moved `across` columns on.
#[derive(Debug, Clone, Copy)]
pub struct Shift {
    pub up: usize,
    pub across: usize,
}

impl Shift {
    /// Of interpolation from every second point.
    pub const WIDENING: Self = Self { up: 2, across: 1 };
    /// Of restriction to every second point.
    pub const NARROWING: Self = Self { up: 1, across: 2 };
    /// Of an operator with constant coefficients.
    pub const DIAGONAL: Self = Self { up: 1, across: 1 };
}

/// A transfer between two grids, as runs of rows that repeat their first one or two.
#[derive(Debug)]
pub struct Runs {
    shift: Shift,
    /// Where each run starts, and where the last ends.
    bounds: Vec<usize>,
}

impl Runs {
    /// Nothing if the matrix is too irregular to gain.
    pub fn of(a: &Matrix) -> Option<Self> {
        let shift = if a.n() > a.columns() {
            Shift::WIDENING
        } else {
            Shift::NARROWING
        };
        let (mut bounds, mut start) = (vec![0], 0);
        while start < a.n() {
            if are_too_many(bounds.len(), start, a) {
                return None;
            }
            start = a.end_of_run(start, shift);
            bounds.push(start);
        }
        Some(Self { shift, bounds })
    }

    /// These rows of Ax, summed in the order of the compressed rows.
    #[inline(always)]
    pub fn product(&self, a: &Matrix, rows: Range<usize>, x: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        let first_run = self.bounds.partition_point(|&start| start <= rows.start) - 1;
        for run in self.bounds[first_run..]
            .windows(2)
            .take_while(|run| run[0] < rows.end)
        {
            let (start, end, Shift { up, across }) =
                (run[0].max(rows.start), run[1].min(rows.end), self.shift);
            for first in start..end.min(start + up) {
                let (copies, model) = ((first - run[0]) / up, run[0] + (first - run[0]) % up);
                let out = &mut out[first - rows.start..end - rows.start];
                for (j, value) in a.row(model) {
                    let x = &x[j + copies * across..];
                    if up == 2 {
                        add_spaced::<2, 1>(value, x, out)
                    } else {
                        add_spaced::<1, 2>(value, x, out)
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn add_spaced<const UP: usize, const ACROSS: usize>(value: f64, x: &[f64], out: &mut [f64]) {
    let last = (out.len() - 1) / UP;
    for (out, x) in out[..last * UP]
        .as_chunks_mut::<UP>()
        .0
        .iter_mut()
        .zip(x.as_chunks::<ACROSS>().0)
    {
        out[0] += value * x[0];
    }
    out[last * UP] += value * x[last * ACROSS];
}

impl Matrix {
    /// The first row after `start` that fails to repeat a row from `start` on.
    pub(super) fn end_of_run(&self, start: usize, Shift { up, across }: Shift) -> usize {
        let (starts, columns, values) = self.arrays();
        let Some(&after_models) = starts.get(start + up) else {
            return self.n();
        };
        let period = after_models - starts[start];
        let repeats = |rows: Range<usize>| {
            let (now, before) = (
                starts[rows.start] as usize..starts[rows.end] as usize,
                starts[rows.start - up] as usize,
            );
            let ends = starts[rows.start + 1..=rows.end]
                .iter()
                .zip(&starts[rows.start + 1 - up..]);
            // No early exits, so that each comparison takes vector instructions.
            ends.fold(true, |same, (end, above)| same & (end - above == period))
                && values[now.clone()]
                    .iter()
                    .zip(&values[before..])
                    .fold(true, |same, (a, b)| same & (a == b))
                && columns[now]
                    .iter()
                    .zip(&columns[before..])
                    .fold(true, |same, (a, b)| same & (*a == b + across as u32))
        };
        // Strides grow while the run lasts and shrink around its end.
        let (mut end, mut stride) = (start + up, 1);
        while end < self.n() {
            let next = self.n().min(end + stride);
            match repeats(end..next) {
                true => (end, stride) = (next, LONGEST_STRIDE.min(2 * stride)),
                false if stride == 1 => break,
                false => stride = stride.div_ceil(4),
            }
        }
        end
    }

    /// Marks rows of a transfer that are known to repeat by `shift`.
    pub(super) fn rows_repeating(&self, shift: Shift) -> Vec<bool> {
        let mut marks = vec![false; self.n()];
        for run in self
            .runs()
            .iter()
            .filter(|runs| runs.shift.up == shift.up)
            .flat_map(|runs| runs.bounds.windows(2))
        {
            marks[run[1].min(run[0] + shift.up)..run[1]].fill(true);
        }
        marks
    }

    /// Marks rows that are known to be the row `up` above moved along the diagonal, and have only columns in `among`.
    pub fn steady_rows(&self, up: usize, among: Option<&[bool]>) -> Vec<bool> {
        let mut marks = vec![false; self.n()];
        let stripes = self
            .stripes()
            .into_iter()
            .flat_map(|stripes| (0..stripes.count()).map(|at| stripes.get(at)));
        for stripe in
            stripes.filter(|stripe| stripe.constants().is_some() && stripe.rows.len() > up)
        {
            let first = stripe.rows.start + up;
            let marks = &mut marks[first..stripe.rows.end];
            marks.fill(true);
            let Some(among) = among else { continue };
            for &offset in stripe.offsets {
                marks
                    .iter_mut()
                    .zip(&among[first.wrapping_add_signed(offset)..])
                    .for_each(|(mark, has)| *mark &= has);
            }
        }
        marks
    }
}
