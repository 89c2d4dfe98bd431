//! Elimination inside a band: `band-lu` with partial pivoting, and `pdma` on five diagonals without.
//!
//! - Problem class: a regular A with p diagonals below the main one and q above.
//! - Parameters: `reorder`, for `band-lu`.
//! - Storage: n(2p + q), or 5n for `pdma`.
//! - Paper: Martin and Wilkinson, 1967.

use std::ops::Range;

use super::factorise::{direct_method, require_band, zero_pivot};
use crate::factor::condition::Factors;
use crate::factor::factors::Factorised;
use crate::factor::refusals::{AUTO_FITS, no_pivot};
use crate::factor::transformed::{by_rcm, scaled};
use crate::linalg::vector::{chunk_axpy, chunk_dot};
use crate::linalg::{Cancel, Matrix};
use crate::methods::{
    Built, Cost, Family, Fill, Merits, MethodEntry, Setup, Working, ensure_memory,
};
use crate::spec::{Key, choices};
use crate::status::{Halt, Status};
use crate::text::{count, significant};

pub const BAND_LU: MethodEntry = MethodEntry::new(
    "band-lu",
    Family::Direct,
    band_lu,
    "LU with pivoting inside the band",
)
.params(&[REORDER.param])
.merits(Merits::costing(Cost::Factors(Fill::Band)));

pub const PDMA: MethodEntry = MethodEntry::new(
    "pdma",
    Family::Direct,
    pdma,
    "Elimination on five diagonals, without pivoting",
)
.working(Working::Pdma)
.merits(Merits {
    sturdier: Some("band-lu"),
    ..Merits::costing(Cost::Factors(Fill::Band))
});

const REORDER: Key<Reorder> = Key::choice("reorder", "none", "renumbering that narrows the band");

enum Reorder {
    None,
    Rcm,
}
choices!(Reorder { None => "none", Rcm => "rcm" });

/// About a minute's work.
const MAX_OPERATIONS: f64 = 3e11;

fn band_lu(setup: &mut Setup) -> Built {
    direct_method(setup, |setup| {
        let pivoted = |a: &Matrix| scaled(a, |a| factorise(&a, RowSwaps::Allowed, setup.cancel));
        match setup.settings.get(&REORDER) {
            Reorder::Rcm => by_rcm(setup.a, |a| pivoted(&a)),
            Reorder::None => pivoted(setup.a),
        }
    })
}

fn pdma(setup: &mut Setup) -> Built {
    require_band(setup.a, 2, "pentadiagonal")?;
    direct_method(setup, |setup| {
        factorise(setup.a, RowSwaps::Never, setup.cancel)
    })
}

fn factorise(a: &Matrix, swaps: RowSwaps, cancel: &Cancel) -> Result<Factorised, Halt> {
    let band = Band::factorise(a, swaps, cancel).map_err(|failure| match failure {
        Failure::NoPivot(column) => no_pivot(column),
        Failure::Other(halt) => halt,
    })?;
    // The storage has a triangle at each end that lies outside the matrix.
    let triangle = |width: usize| width * (width + 1) / 2;
    let entries = band.values.len() - triangle(band.lower) - triangle(band.upper);
    let operations = band.operations as f64;
    Ok(Factorised::new(band, entries, operations))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RowSwaps {
    Allowed,
    Never,
}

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
    /// `if_too_wide` tells the user what to use in that case.
    pub fn factorise(a: &Matrix, swaps: RowSwaps, cancel: &Cancel) -> Result<Self, Failure> {
        let mut band = Self::copy_of(a, swaps)?;
        let [_, upper_of_a] = a.bandwidth();
        // The furthest column that any pivot row so far reaches.
        let mut last_column = 0;
        for k in 0..a.n() {
            cancel.check().map_err(Halt::from)?;
            let largest = band.row_of_largest(k);
            let pivot_row = match swaps {
                RowSwaps::Allowed => largest,
                RowSwaps::Never => k,
            };
            if band.values[band.at(pivot_row, k)] == 0.0 {
                return Err(if largest == k {
                    Failure::NoPivot(k)
                } else {
                    zero_pivot(k, "band-lu").into()
                });
            }
            last_column = (pivot_row + upper_of_a).clamp(last_column, a.n() - 1);
            band.clear_column(k, pivot_row, last_column + 1 - k);
        }
        Ok(band)
    }

    /// A in band storage, with room for the fill that swaps cause.
    fn copy_of(a: &Matrix, swaps: RowSwaps) -> Result<Self, Halt> {
        let n = a.n();
        let [lower, upper_of_a] = a.bandwidth();
        let upper = match swaps {
            // A swap can bring a row's entries up by `lower` places.
            RowSwaps::Allowed => (upper_of_a + lower).min(n - 1),
            RowSwaps::Never => upper_of_a,
        };
        let work = 2.0 * n as f64 * lower as f64 * upper_of_a.max(1) as f64;
        if work > MAX_OPERATIONS {
            return Err(Status::NotApplicable.because(format!(
                "A band of {} diagonals would take about {} operations. {AUTO_FITS}",
                count(lower + upper_of_a + 1),
                significant(work, 1)
            )));
        }
        let width = lower + upper + 1;
        ensure_memory(n as f64 * width as f64, AUTO_FITS)?;
        let mut band = Self {
            n,
            lower,
            upper,
            values: vec![0.0; n * width],
            swaps: Vec::new(),
            operations: 0,
        };
        for (i, j, value) in a.entries() {
            let place = band.at(i, j);
            band.values[place] = value;
        }
        Ok(band)
    }

    /// Where entry (i, j) lies in `values`.
    fn at(&self, i: usize, j: usize) -> usize {
        i * (self.lower + self.upper) + self.lower + j
    }

    fn rows_below(&self, k: usize) -> Range<usize> {
        k + 1..(k + 1 + self.lower).min(self.n)
    }

    /// The row with the largest entry in column `k`, from the diagonal down.
    fn row_of_largest(&self, k: usize) -> usize {
        let size = |i: usize| self.values[self.at(i, k)].abs();
        let mut largest = k;
        for i in self.rows_below(k) {
            if size(i) > size(largest) {
                largest = i;
            }
        }
        largest
    }

    /// `length` is how far the rows involved reach, from column `k`.
    fn clear_column(&mut self, k: usize, pivot_row: usize, length: usize) {
        let pivot = self.at(k, k);
        let other = self.at(pivot_row, k);
        for offset in 0..length {
            self.values.swap(pivot + offset, other + offset);
        }
        self.swaps.push((pivot_row - k) as u32);
        // This row's share of back substitution.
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

    /// Row `k` of U from the diagonal on, cut to at most `most` entries.
    fn upper_row(&self, k: usize, most: usize) -> &[f64] {
        &self.values[self.at(k, k)..][..most.min(self.upper + 1)]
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
            let row = self.upper_row(first + k, size - k);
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
            let row = self.upper_row(k, self.n - k);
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
