//! Elimination inside a band: `band-lu` with partial pivoting, and `pdma` on five diagonals without.

use super::Factorised;
use super::transformed::{by_rcm, scaled};
use crate::linalg::condition::Factors;
use crate::linalg::vector::{chunk_axpy, chunk_dot};
use crate::linalg::{Cancel, Matrix};
use crate::methods::{Built, Halt, Setup, Status, ensure_memory};
use crate::text::{count, significant};

/// About a minute's work.
const MAX_OPERATIONS: f64 = 3e11;

/// Row i holds columns i − lower to i + upper: multipliers to the left of the diagonal, U from it on.
pub struct Band {
    n: usize,
    lower: usize,
    upper: usize,
    values: Vec<f64>,
    /// Before column k was cleared, row k was swapped with the row this far below it.
    swaps: Vec<u32>,
    operations: usize,
}

pub enum Failure {
    /// Every candidate for this column's pivot is zero.
    NoPivot(usize),
    Other(Halt),
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        Self::Other(halt)
    }
}

impl Band {
    /// `advice` names what to use if the band is too wide.
    pub fn factorise(
        a: &Matrix,
        pivoting: bool,
        advice: &str,
        cancel: &Cancel,
    ) -> Result<Self, Failure> {
        let (n, [lower, own_upper]) = (a.n(), a.bandwidth());
        // A swap can bring a row's entries up by `lower` places.
        let upper = if pivoting {
            (own_upper + lower).min(n - 1)
        } else {
            own_upper
        };
        let work = 2.0 * n as f64 * lower as f64 * own_upper.max(1) as f64;
        if work > MAX_OPERATIONS {
            let (width, work) = (count(lower + own_upper + 1), significant(work, 1));
            let message =
                format!("A band of {width} diagonals would take about {work} operations. {advice}");
            return Err(Status::NotApplicable.because(message).into());
        }
        ensure_memory(n as f64 * (lower + upper + 1) as f64, advice)?;
        let mut band = Self {
            n,
            lower,
            upper,
            values: vec![0.0; n * (lower + upper + 1)],
            swaps: Vec::new(),
            operations: 0,
        };
        for (i, j, value) in a.entries() {
            let at = band.at(i, j);
            band.values[at] = value;
        }
        let mut last_column = 0;
        for k in 0..n {
            cancel.check().map_err(Halt::from)?;
            let size = |i: usize| band.values[band.at(i, k)].abs();
            let best = band
                .rows_below(k)
                .fold(k, |best, i| if size(i) > size(best) { i } else { best });
            let pivot_row = if pivoting { best } else { k };
            if size(pivot_row) == 0.0 {
                return Err(if best == k {
                    Failure::NoPivot(k)
                } else {
                    super::zero_pivot(k, "band-lu").into()
                });
            }
            last_column = (pivot_row + own_upper).clamp(last_column, n - 1);
            band.clear_column(k, pivot_row, last_column + 1 - k);
        }
        Ok(band)
    }

    fn at(&self, i: usize, j: usize) -> usize {
        i * (self.lower + self.upper) + self.lower + j
    }

    fn rows_below(&self, k: usize) -> std::ops::Range<usize> {
        k + 1..(k + 1 + self.lower).min(self.n)
    }

    /// `length` is how far the rows involved reach, from column `k`.
    fn clear_column(&mut self, k: usize, pivot_row: usize, length: usize) {
        let (pivot, other) = (self.at(k, k), self.at(pivot_row, k));
        (0..length).for_each(|offset| self.values.swap(pivot + offset, other + offset));
        self.swaps.push((pivot_row - k) as u32);
        self.operations += 2 * length - 1;
        for i in self.rows_below(k) {
            let start = self.at(i, k);
            let (above, row) = self.values.split_at_mut(start);
            if row[0] != 0.0 {
                row[0] /= above[pivot];
                chunk_axpy(
                    -row[0],
                    &above[pivot + 1..pivot + length],
                    &mut row[1..length],
                );
                self.operations += 1 + 2 * length;
            }
        }
    }

    /// Solves the independent block of `x.len()` rows that starts at row `first`.
    pub fn solve_block(&self, first: usize, x: &mut [f64]) {
        let size = x.len();
        for k in 0..size {
            x.swap(k, k + self.swaps[first + k] as usize);
            for i in k + 1..size.min(k + 1 + self.lower) {
                x[i] -= self.values[self.at(first + i, first + k)] * x[k];
            }
        }
        for k in (0..size).rev() {
            let row =
                &self.values[self.at(first + k, first + k)..][..(self.upper + 1).min(size - k)];
            x[k] = (x[k] - chunk_dot(&row[1..], &x[k + 1..k + row.len()])) / row[0];
        }
    }
}

impl Factors for Band {
    fn solve(&self, x: &mut [f64]) {
        self.solve_block(0, x);
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        for k in 0..self.n {
            let row = &self.values[self.at(k, k)..][..(self.upper + 1).min(self.n - k)];
            x[k] /= row[0];
            chunk_axpy(-x[k], &row[1..], &mut x[k + 1..]);
        }
        for k in (0..self.n).rev() {
            x[k] -= self
                .rows_below(k)
                .map(|i| self.values[self.at(i, k)] * x[i])
                .sum::<f64>();
            x.swap(k, k + self.swaps[k] as usize);
        }
    }
}

fn factorise(
    a: &Matrix,
    pivoting: bool,
    advice: &str,
    cancel: &Cancel,
) -> Result<Factorised, Halt> {
    let band = Band::factorise(a, pivoting, advice, cancel).map_err(|failure| match failure {
        Failure::NoPivot(column) => super::no_pivot(column),
        Failure::Other(halt) => halt,
    })?;
    let corner = |width: usize| width * (width + 1) / 2;
    let (entries, operations) = (
        band.values.len() - corner(band.lower) - corner(band.upper),
        band.operations,
    );
    Ok(Factorised::new(band, entries, operations as f64))
}

pub fn band_lu(setup: &mut Setup) -> Built {
    super::build(setup, |setup| {
        let pivoted =
            |a: &Matrix, advice: &str| scaled(a, |a| factorise(&a, true, advice, setup.cancel));
        match setup.spec.word("reorder") {
            "rcm" => by_rcm(setup.a, |a| {
                pivoted(&a, "Use lu or an iterative method; auto chooses one.")
            }),
            _ => pivoted(setup.a, "Try band-lu:reorder=rcm, lu, or auto."),
        }
    })
}

pub fn pdma(setup: &mut Setup) -> Built {
    super::require_band(setup.a, 2, "pentadiagonal")?;
    super::build(setup, |setup| {
        factorise(setup.a, false, "Use cg.", setup.cancel)
    })
}
