//! Bringing a matrix nearer to normal without changing its eigenvalues, so that rounding moves them less.

use super::{Matrix, RowBuilder};

/// The rounding allowed in a sum of logarithms round a cycle, which may be very long.
const CYCLE_ROUNDING: f64 = 1e-7;
/// Osborne's sweeps may visit this many entries, within the two limits below.
const SWEEP_WORK: usize = 30_000_000;
const FEWEST_SWEEPS: usize = 10;
const MOST_SWEEPS: usize = 1000;
/// The sweeps stop once no row or column is scaled by more than this fraction.
const SETTLED_CHANGE: f64 = 1e-3;

impl Matrix {
    /// Returns a matrix with the same diagonal and the same eigenvalues that is nearer to normal.
    ///
    /// Entries between strongly connected blocks are dropped, since A is block triangular in some
    /// order. A diagonal similarity then evens out each row against its column.
    pub fn balanced(&self) -> Matrix {
        let block_of = self.strong_components();
        let blocks = self.map(|i, j, value| {
            if block_of[i] == block_of[j] {
                value
            } else {
                0.0
            }
        });
        with_equal_mirror_sizes(&blocks).unwrap_or_else(|| by_osborne(&blocks))
    }
}

/// Returns a matrix B diagonally similar to A with |bᵢⱼ| = |bⱼᵢ|, or `None` if there is none.
///
/// It exists if the ratios |aᵢⱼ/aⱼᵢ| multiply to 1 round every cycle, and is symmetric if mirrored
/// entries share their sign.
fn with_equal_mirror_sizes(a: &Matrix) -> Option<Matrix> {
    let log_ratio = |i: usize, j: usize, value: f64| value.abs().ln() - a.get(j, i).abs().ln();
    if !a.cycles_sum_to_zero(CYCLE_ROUNDING, log_ratio) {
        return None;
    }
    Some(a.map(|i, j, value| {
        let mirror = a.get(j, i).abs();
        if mirror == value.abs() {
            value
        } else {
            (value.abs().sqrt() * mirror.sqrt()).copysign(value)
        }
    }))
}

/// Osborne's iteration: each row in turn is scaled against its column until their sums agree.
fn by_osborne(a: &Matrix) -> Matrix {
    let (offsets, columns, values) = a.arrays();
    let mut values = values.to_vec();
    let places_in_row = |i: usize| offsets[i] as usize..offsets[i + 1] as usize;
    let mut places_in_column: Vec<Vec<u32>> = vec![Vec::new(); a.n()];
    for (place, (i, j, _)) in a.entries().enumerate() {
        if i != j {
            places_in_column[j].push(place as u32);
        }
    }

    let sweeps = (SWEEP_WORK / a.nnz().max(1)).clamp(FEWEST_SWEEPS, MOST_SWEEPS);
    for _ in 0..sweeps {
        let mut largest_change: f64 = 0.0;
        for (i, column) in places_in_column.iter().enumerate() {
            let row = places_in_row(i).filter(|&place| columns[place] as usize != i);
            let row_sum: f64 = row.clone().map(|place| values[place].abs()).sum();
            let column_sum: f64 = column
                .iter()
                .map(|&place| values[place as usize].abs())
                .sum();
            let evening_factor = column_sum.sqrt() / row_sum.sqrt();
            // Going 1.75 times as far still lowers the sum, and is much quicker on a long chain.
            let factor = evening_factor * evening_factor / evening_factor.sqrt().sqrt();
            if !factor.is_normal() {
                continue;
            }
            for place in row {
                values[place] *= factor;
            }
            for &place in column {
                values[place as usize] /= factor;
            }
            largest_change = largest_change.max((factor - 1.0).abs());
        }
        if largest_change <= SETTLED_CHANGE {
            break;
        }
    }

    let mut balanced = RowBuilder::new(a.n(), a.nnz());
    for i in 0..a.n() {
        balanced.push_row(places_in_row(i).map(|place| (columns[place] as usize, values[place])));
    }
    balanced.finish()
}
