//! LDLᵀ of the summed part of a front, with Duff and Reid's threshold test for 1×1 and 2×2 pivots.
//!
//! Within a panel, a column is brought up to date only when it is tried. The others follow in one matrix product.

use std::ops::{Range, RangeInclusive};

use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::{Accum, MatMut, MatRef, Par};

use super::front::Front;
use super::pivot::{Pair, Pivot};
use crate::factor::multifrontal::kernels::{by_slices, subtract_columns};
use crate::factor::multifrontal::pivoting::Thresholds;
use crate::linalg::simd::widest;
use crate::linalg::vector::largest;
use crate::linalg::{Cancel, Cancelled};

/// The number of pivots between two matrix products. A wide front takes more, since each product passes over all of it.
const PANEL: RangeInclusive<usize> = 24..=64;
const COLUMNS_PER_PANEL_PIVOT: usize = 16;

/// Which pivots are acceptable.
#[derive(Clone, Copy)]
pub enum PivotTest {
    /// Those on the diagonal that have this sign, in the planned order. A definite matrix needs no others.
    Sign(f64),
    Threshold(Thresholds),
}

pub struct Elimination<'a> {
    pub front: &'a mut Front,
    /// The place of the first dense row that is not summed, or the size of the front if there is none.
    pub first_dense: usize,
    pub rule: PivotTest,
    /// Receives the blocks of D.
    pub pivots: &'a mut Vec<Pivot>,
    pub cancel: &'a Cancel,
}

impl Elimination<'_> {
    /// Returns the number of unknowns eliminated. The front then holds their columns of L, and the Schur complement.
    pub fn run(mut self) -> Result<usize, Cancelled> {
        let summed = self.front.summed;
        let mut done = 0;
        // A column that was passed over may become acceptable after later pivots.
        while done < summed {
            let before = done;
            let mut untried = done..summed;
            while !untried.is_empty() {
                widest(
                    #[inline(always)]
                    || self.eliminate_panel(&mut untried),
                );
                self.update(done..untried.start, untried.start..summed)?;
                done = untried.start;
            }
            if done == before || matches!(self.rule, PivotTest::Sign(_)) {
                break;
            }
        }
        self.update(0..done, summed..self.front.size())?;
        Ok(done)
    }

    /// Takes pivots off the start of `untried`, and moves rejected columns past its end.
    #[inline(always)]
    fn eliminate_panel(&mut self, untried: &mut Range<usize>) {
        let first = untried.start;
        let width = (untried.len() / COLUMNS_PER_PANEL_PIVOT).clamp(*PANEL.start(), *PANEL.end());
        while untried.start < untried.end.min(first + width) {
            let k = untried.start;
            self.load(k, k, first..k);
            match self.rule {
                PivotTest::Sign(sign) if sign * self.loaded(k)[k] > 0.0 => {
                    untried.start += self.take_single(k);
                }
                PivotTest::Sign(_) => untried.end = k,
                PivotTest::Threshold(thresholds) => match self.take_stable(first..k, thresholds) {
                    Some(width) => untried.start += width,
                    None => {
                        untried.end -= 1;
                        self.front.swap(k, untried.end, first);
                    }
                },
            }
        }
    }

    /// Tries the loaded column after `panel`, then its strongest partner, then both. Returns how many it took.
    #[inline(always)]
    fn take_stable(&mut self, panel: Range<usize>, thresholds: Thresholds) -> Option<usize> {
        let k = panel.end;
        if self.loaded(k)[k].abs() > self.least_pivot(k, k + 1, thresholds) {
            return Some(self.take_single(k));
        }
        let candidates = &self.loaded(k)[k + 1..self.front.summed];
        let strongest = largest(candidates);
        let is_strongest = |value: &f64| value.abs() == strongest && strongest > 0.0;
        let partner = k + 1 + candidates.iter().position(is_strongest)?;
        self.load(partner, k + 1, panel.clone());

        if self.loaded(k + 1)[partner].abs() > self.least_pivot(k + 1, k, thresholds) {
            self.front.swap(k, partner, panel.start);
            let size = self.front.size();
            let partner_column = (k + 1) * size + k..(k + 2) * size;
            self.front
                .products
                .copy_within(partner_column, k * size + k);
            return Some(self.take_single(k));
        }
        let diagonal = [self.loaded(k)[k], self.loaded(k + 1)[partner]];
        let pair = Pair::new(diagonal, self.loaded(k)[partner]);
        let least = [k, k + 1].map(|slot| {
            let between = largest(&self.loaded(slot)[k + 1..partner]) * thresholds.sparse_rows;
            between.max(self.least_pivot(slot, partner + 1, thresholds))
        });
        if !pair.outweighs(least) {
            return None;
        }
        self.front.swap(k + 1, partner, panel.start);
        Some(self.take_pair(k, pair))
    }

    /// Writes column `j`, as the pivots of `panel` leave it, to the column `slot` of LD.
    #[inline(always)]
    fn load(&mut self, j: usize, slot: usize, panel: Range<usize>) {
        let size = self.front.size();
        let top = panel.end;
        let values = &self.front.values;
        let (earlier, later) = self.front.products.split_at_mut(slot * size);
        for i in top..j {
            later[i] = values[i * size + j];
        }
        later[j..size].copy_from_slice(&values[j * size..][j..size]);
        subtract_columns(
            &mut later[top..size],
            panel,
            #[inline(always)]
            |k| (earlier[k * size + j], &values[k * size + top..]),
        );
    }

    #[inline(always)]
    fn loaded(&self, slot: usize) -> &[f64] {
        &self.front.products[slot * self.front.size()..][..self.front.size()]
    }

    /// Returns the size that a pivot must exceed, given the entries of a loaded column from `first_row` on.
    #[inline(always)]
    fn least_pivot(&self, slot: usize, first_row: usize, thresholds: Thresholds) -> f64 {
        let (sparse, dense) = self.loaded(slot).split_at(self.first_dense);
        (thresholds.sparse_rows * largest(&sparse[first_row..]))
            .max(thresholds.dense_rows * largest(dense))
    }

    #[inline(always)]
    fn take_single(&mut self, k: usize) -> usize {
        let size = self.front.size();
        let column = k * size + k..(k + 1) * size;
        let loaded = &self.front.products[column.clone()];
        let pivot = loaded[0];
        for (multiplier, entry) in self.front.values[column].iter_mut().zip(loaded) {
            *multiplier = entry / pivot;
        }
        self.pivots.push(Pivot::Single(pivot));
        1
    }

    #[inline(always)]
    fn take_pair(&mut self, k: usize, pair: Pair) -> usize {
        let size = self.front.size();
        let both = k * size..(k + 2) * size;
        let (left, right) = self.front.values[both.clone()].split_at_mut(size);
        let (loaded_left, loaded_right) = self.front.products[both].split_at(size);
        left[k + 1] = 0.0;
        for i in k + 2..size {
            [left[i], right[i]] = pair.solve([loaded_left[i], loaded_right[i]]);
        }
        self.pivots.push(Pivot::Pair(pair));
        2
    }

    /// Applies the elimination of `pivots` to `columns`, which lie to their right.
    fn update(&mut self, pivots: Range<usize>, columns: Range<usize>) -> Result<(), Cancelled> {
        if pivots.is_empty() {
            return Ok(());
        }
        let size = self.front.size();
        let (left, right) =
            self.front.values[..columns.end * size].split_at_mut(columns.start * size);
        let products = self.front.products.as_slice();
        by_slices(right, size, pivots.len(), self.cancel, |first, slice| {
            let start = columns.start + first;
            let width = slice.len() / size;
            let height = size - start;
            let [l, ld] = [&*left, products].map(|values| {
                let values = &values[pivots.start * size..pivots.end * size];
                MatRef::from_column_major_slice(values, size, pivots.len()).subrows(start, height)
            });
            let (square, below) = MatMut::from_column_major_slice_mut(slice, size, width)
                .subrows_mut(start, height)
                .split_at_row_mut(width);
            let (l_square, l_below) = l.split_at_row(width);
            let u = ld.subrows(0, width).transpose();
            triangular::matmul(
                square,
                BlockStructure::TriangularLower,
                Accum::Add,
                l_square,
                BlockStructure::Rectangular,
                u,
                BlockStructure::Rectangular,
                -1.0,
                Par::Seq,
            );
            matmul(below, Accum::Add, l_below, u, -1.0, Par::Seq);
        })
    }
}
