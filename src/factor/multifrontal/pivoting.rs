//! LU of the summed part of a front, with threshold partial pivoting.

use std::ops::Range;

use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::solve_unit_lower_triangular_in_place;
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, MatMut, MatRef, Par};

use super::front::Front;
use super::kernels::by_slices;
use crate::linalg::simd::widest;
use crate::linalg::vector::largest;
use crate::linalg::{Cancel, Cancelled};

/// Up to this many columns are eliminated one by one. More are halved, which puts the work into matrix products.
const PANEL: usize = 8;

/// The least size of a pivot, as a fraction of the other entries in its column.
#[derive(Clone, Copy)]
pub struct Thresholds {
    pub sparse_rows: f64,
    pub dense_rows: f64,
}

impl Thresholds {
    /// Delays few pivots. A dense row gathers large sums and is the last to be summed, so heeding it would delay
    /// nearly everything to one huge front. Refinement makes up for the growth that this allows.
    pub const LENIENT: Self = Self {
        sparse_rows: 0.01,
        dense_rows: 1e-10,
    };
    /// Nearly as stable as partial pivoting.
    pub const STRICT: Self = Self {
        sparse_rows: 0.5,
        dense_rows: 0.5,
    };
}

pub struct Elimination<'a> {
    pub front: &'a mut Front,
    /// The place of the first dense row that is not summed, or the size of the front if there is none.
    pub first_dense: usize,
    pub thresholds: Thresholds,
    pub cancel: &'a Cancel,
}

impl Elimination<'_> {
    /// Returns the number of pivots. The front then holds their L and U, and the Schur complement.
    pub fn run(mut self) -> Result<usize, Cancelled> {
        let summed = self.front.summed;
        let mut pivots = 0;
        // A column that was passed over may become acceptable after later pivots.
        while pivots < summed {
            let before = pivots;
            pivots = self.eliminate(pivots..summed)?;
            if pivots == before {
                break;
            }
        }
        self.update(0..pivots, summed..self.front.size())?;
        Ok(pivots)
    }

    /// Tries each of these columns once, and updates no others. Returns where the pivots end and the rejected begin.
    fn eliminate(&mut self, columns: Range<usize>) -> Result<usize, Cancelled> {
        if columns.len() <= PANEL {
            return Ok(widest(
                #[inline(always)]
                || self.eliminate_panel(columns),
            ));
        }
        let Range { start, end } = columns;
        let middle = start + (columns.len() / 2).next_multiple_of(PANEL);
        let first_end = self.eliminate(start..middle)?;
        self.update(start..first_end, middle..end)?;

        // The rejected columns change places with untried ones from the far end.
        let rejected = middle - first_end;
        for k in 0..rejected.min(end - middle) {
            self.front.swap_columns(first_end + k, end - 1 - k);
        }
        let second_end = self.eliminate(first_end..end - rejected)?;
        self.update(first_end..second_end, end - rejected..end)?;
        Ok(second_end)
    }

    #[inline(always)]
    fn eliminate_panel(&mut self, columns: Range<usize>) -> usize {
        let size = self.front.size();
        let mut k = columns.start;
        for candidate in columns.clone() {
            let Some(row) = self.pivot_row(candidate, k) else {
                continue;
            };
            self.front.swap_columns(k, candidate);
            self.front.swap_rows(k, row);
            let panel = &mut self.front.values[k * size..columns.end * size];
            let (pivot_column, others) = panel.split_at_mut(size);
            let pivot = pivot_column[k];
            let multipliers = &mut pivot_column[k + 1..];
            for multiplier in multipliers.iter_mut() {
                *multiplier /= pivot;
            }
            for column in others.chunks_exact_mut(size) {
                let above = column[k];
                for (entry, multiplier) in column[k + 1..].iter_mut().zip(multipliers.iter()) {
                    *entry -= multiplier * above;
                }
            }
            k += 1;
        }
        k
    }

    /// Returns the summed row from `first_row` on with the largest entry in column `j`, or `None` if that is too small.
    #[inline(always)]
    fn pivot_row(&self, j: usize, first_row: usize) -> Option<usize> {
        let column = self.front.column(j);
        let summed = self.front.summed;
        let candidates = &column[first_row..summed];
        let pivot = largest(candidates);
        let is_acceptable = pivot > 0.0
            && pivot >= self.thresholds.sparse_rows * largest(&column[summed..self.first_dense])
            && pivot >= self.thresholds.dense_rows * largest(&column[self.first_dense..]);
        if !is_acceptable {
            return None;
        }
        let place = candidates.iter().position(|value| value.abs() == pivot)?;
        Some(first_row + place)
    }

    /// Applies the elimination of `pivots` to `columns`, which lie to their right.
    fn update(&mut self, pivots: Range<usize>, columns: Range<usize>) -> Result<(), Cancelled> {
        if pivots.is_empty() {
            return Ok(());
        }
        let size = self.front.size();
        let height = size - pivots.start;
        let (left, right) =
            self.front.values[..columns.end * size].split_at_mut(columns.start * size);
        let l = MatRef::from_column_major_slice(
            &left[pivots.start * size..pivots.end * size],
            size,
            pivots.len(),
        );
        let (l_top, l_bottom) = l.subrows(pivots.start, height).split_at_row(pivots.len());
        by_slices(right, size, pivots.len(), self.cancel, |_, slice| {
            let width = slice.len() / size;
            let (mut u, rest) = MatMut::from_column_major_slice_mut(slice, size, width)
                .subrows_mut(pivots.start, height)
                .split_at_row_mut(pivots.len());
            solve_unit_lower_triangular_in_place(l_top, u.rb_mut(), Par::Seq);
            matmul(rest, Accum::Add, l_bottom, u.rb(), -1.0, Par::Seq);
        })
    }
}
