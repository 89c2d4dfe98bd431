//! A unit lower triangular factor, stored front by front.

use std::collections::TryReserveError;

use super::kernels::{dot, subtract_columns};
use crate::linalg::memory::prefer_huge_pages;
use crate::linalg::simd::widest;

/// A factor is given this many times its planned size, so that a few delayed pivots do not make it move.
const SPARE_ROOM: f64 = 1.25;
/// The forward substitution reads this many columns side by side.
const GROUP: usize = 4;

/// Its rows are numbered as in A, and its columns in the order of the pivots.
#[derive(Default)]
pub struct Triangle(pub Vec<Columns>);

/// Consecutive columns of a triangle, which one thread has made.
#[derive(Default)]
pub struct Columns {
    blocks: Vec<Block>,
    /// The rows of each block, those of its pivots first.
    rows: Vec<u32>,
    /// What each column of each block has below its pivot.
    values: Vec<f64>,
}

/// The columns that one front gave.
#[derive(Clone, Copy)]
struct Block {
    width: usize,
    height: usize,
}

impl Triangle {
    /// Returns L⁻¹b, and spoils `b`.
    pub fn solve(&self, b: &mut [f64]) -> Vec<f64> {
        let mut y = Vec::with_capacity(b.len());
        for columns in &self.0 {
            widest(
                #[inline(always)]
                || columns.forward(b, &mut y),
            );
        }
        y
    }

    /// Overwrites `x` with L⁻ᵀy.
    pub fn solve_transposed(&self, mut y: &[f64], x: &mut [f64]) {
        for columns in self.0.iter().rev() {
            widest(
                #[inline(always)]
                || columns.backward(&mut y, x),
            );
        }
    }
}

impl Columns {
    /// Returns none, with room for the entries that are planned.
    pub fn planned(entries: usize) -> Result<Self, TryReserveError> {
        let mut columns = Self::default();
        columns.reserve((SPARE_ROOM * entries as f64) as usize)?;
        Ok(columns)
    }

    /// Makes room for this many more entries.
    pub fn reserve(&mut self, entries: usize) -> Result<(), TryReserveError> {
        if self.values.capacity() - self.values.len() < entries {
            self.values.try_reserve(entries)?;
            prefer_huge_pages(&mut self.values);
        }
        Ok(())
    }

    /// Starts a block, which must then be given `width` columns.
    pub fn push_block(&mut self, width: usize, rows: impl ExactSizeIterator<Item = u32>) {
        let height = rows.len();
        self.blocks.push(Block { width, height });
        self.rows.extend(rows);
    }

    /// Adds the entries below a pivot, and returns how many of them are not zero.
    #[inline(always)]
    pub fn push_column(&mut self, entries: &[f64]) -> usize {
        self.values.extend_from_slice(entries);
        let mut count = 0;
        for &entry in entries {
            count += usize::from(entry != 0.0);
        }
        count
    }

    /// Adds these columns' part of L⁻¹b to `y`, and takes their share from the rest of `b`.
    #[inline(always)]
    fn forward(&self, b: &mut [f64], y: &mut Vec<f64>) {
        let mut local = Vec::new();
        let mut rows = self.rows.as_slice();
        let mut values = self.values.as_slice();
        for block in &self.blocks {
            let (own_rows, later_rows) = rows.split_at(block.height);
            rows = later_rows;
            local.clear();
            local.extend(own_rows.iter().map(|&i| b[i as usize]));
            for first in (0..block.width).step_by(GROUP) {
                let width = GROUP.min(block.width - first);
                let (own, below) = local[first..].split_at_mut(width);
                let mut columns: [&[f64]; GROUP] = [&[]; GROUP];
                for k in 0..width {
                    let (column, later) = values.split_at(block.height - first - k - 1);
                    values = later;
                    for i in k + 1..width {
                        own[i] -= own[k] * column[i - k - 1];
                    }
                    columns[k] = &column[width - k - 1..];
                }
                subtract_columns(
                    below,
                    0..width,
                    #[inline(always)]
                    |k| (own[k], columns[k]),
                );
            }
            y.extend_from_slice(&local[..block.width]);
            for (&i, &value) in own_rows.iter().zip(&local).skip(block.width) {
                b[i as usize] = value;
            }
        }
    }

    /// Uses up these columns' part of `y`, which is its end.
    #[inline(always)]
    fn backward(&self, y: &mut &[f64], x: &mut [f64]) {
        let mut local = Vec::new();
        let mut rows = self.rows.as_slice();
        let mut values = self.values.as_slice();
        for block in self.blocks.iter().rev() {
            let own_rows = take_last(&mut rows, block.height);
            local.clear();
            local.extend_from_slice(take_last(y, block.width));
            local.extend(own_rows[block.width..].iter().map(|&i| x[i as usize]));
            for k in (0..block.width).rev() {
                let column = take_last(&mut values, block.height - k - 1);
                local[k] -= dot(column, &local[k + 1..]);
            }
            for (&i, &value) in own_rows.iter().zip(&local[..block.width]) {
                x[i as usize] = value;
            }
        }
    }
}

/// Removes the last `count` items from `items`, and returns them.
#[inline(always)]
fn take_last<'a, T>(items: &mut &'a [T], count: usize) -> &'a [T] {
    let (earlier, last) = items.split_at(items.len() - count);
    *items = earlier;
    last
}
