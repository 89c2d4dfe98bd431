//! Relaxation sweeps that update x in place.
//!
//! Row i has to wait for the *previous* unknown xₚ, the one updated just before it. So that the
//! wait is short, that term is kept apart and applied last:
//!
//! xᵢ ← (xᵢ + wᵢ(bᵢ − the other terms)) − (wᵢaᵢₚ)xₚ
//!
//! Every sweep here rounds in exactly this way, so the choice of kernel never changes a result.

use std::cell::Cell;
use std::ops::Range;

use super::diagonal_storage::{Diagonal, Segment, nth_except};
use super::parallel::CHUNK;
use super::simd::widest;
use super::{Matrix, Weights};

/// The most rows whose independent terms are worked out together, in a buffer on the stack.
pub(super) const LONGEST_BLOCK: usize = 256;
/// On fewer rows than this, setting up a kernel costs more than it saves.
const SHORTEST_BLOCK: usize = 4;

/// The order in which a sweep visits the unknowns.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

impl Direction {
    /// Calls `visit` on each of `0..count` in this order.
    #[inline]
    pub fn visit(self, count: usize, mut visit: impl FnMut(usize)) {
        (0..count).for_each(|step| visit(self.nth(step, count)));
    }

    /// Returns the one of `0..count` that is visited at `step`.
    #[inline(always)]
    pub(super) fn nth(self, step: usize, count: usize) -> usize {
        match self {
            Self::Forward => step,
            Self::Backward => count - 1 - step,
        }
    }

    /// Returns the offset from an unknown to the one visited just before it.
    #[inline(always)]
    pub(super) fn previous_offset(self) -> isize {
        match self {
            Self::Forward => -1,
            Self::Backward => 1,
        }
    }
}

impl Matrix {
    /// xᵢ += weightᵢ·(b − Ax)ᵢ for each i in turn, so that later rows see the new values.
    pub fn sor_sweep(&self, weights: &Weights, b: &[f64], x: &mut [f64], direction: Direction) {
        let Some(diagonals) = self.diagonal_storage() else {
            return self.sweep_rows(0..self.n(), weights, b, x, direction);
        };
        let mut buffer = [0.0; LONGEST_BLOCK];
        widest(
            #[inline(always)]
            || {
                for step in 0..diagonals.count() {
                    let segment = diagonals.get(direction.nth(step, diagonals.count()));
                    self.sweep_segment(&segment, &mut buffer, weights, b, x, direction);
                }
            },
        );
    }

    /// Sweeps one segment with the kernel that suits it. `buffer` has room for the longest block.
    #[inline(always)]
    pub(super) fn sweep_segment(
        &self,
        segment: &Segment,
        buffer: &mut [f64],
        weights: &Weights,
        b: &[f64],
        x: &mut [f64],
        direction: Direction,
    ) {
        if try_sweep_in_one_pass(segment, weights, b, x, direction) {
            return;
        }
        let block = block_length(segment, direction);
        if block < SHORTEST_BLOCK {
            self.sweep_rows(segment.rows.clone(), weights, b, x, direction);
        } else {
            sweep_in_blocks(segment, &mut buffer[..block], weights, b, x, direction);
        }
    }

    /// Sweeps straight from the compressed rows, which suits any matrix.
    pub fn sweep_rows(
        &self,
        rows: Range<usize>,
        weights: &Weights,
        b: &[f64],
        x: &mut [f64],
        direction: Direction,
    ) {
        let (starts, columns, values) = self.arrays();
        for step in 0..rows.len() {
            let i = rows.start + direction.nth(step, rows.len());
            let span = starts[i] as usize..starts[i + 1] as usize;
            let weight = weights.at(i);
            let previous = i.wrapping_add_signed(direction.previous_offset());
            let mut sum = 0.0;
            let mut previous_term = 0.0;
            for (&j, value) in columns[span.clone()].iter().zip(&values[span]) {
                if j as usize == previous {
                    previous_term = weight * value * x[previous];
                } else {
                    sum += value * x[j as usize];
                }
            }
            x[i] = x[i] + weight * (b[i] - sum) - previous_term;
        }
    }
}

/// Sweeps a long segment of a 3-, 5-, 7- or 9-point stencil. Returns `false`, with x unchanged, for
/// any other segment.
fn try_sweep_in_one_pass(
    segment: &Segment,
    weights: &Weights,
    b: &[f64],
    x: &mut [f64],
    direction: Direction,
) -> bool {
    let Some(previous_diagonal) = segment.find_diagonal(direction.previous_offset()) else {
        return false;
    };
    if segment.rows.len() < SHORTEST_BLOCK {
        return false;
    }
    let sweep = match (segment.offsets.len(), direction) {
        (3, Direction::Forward) => sweep_in_one_pass::<2, true>,
        (5, Direction::Forward) => sweep_in_one_pass::<4, true>,
        (7, Direction::Forward) => sweep_in_one_pass::<6, true>,
        (9, Direction::Forward) => sweep_in_one_pass::<8, true>,
        (3, Direction::Backward) => sweep_in_one_pass::<2, false>,
        (5, Direction::Backward) => sweep_in_one_pass::<4, false>,
        (7, Direction::Backward) => sweep_in_one_pass::<6, false>,
        (9, Direction::Backward) => sweep_in_one_pass::<8, false>,
        _ => return false,
    };
    sweep(segment, previous_diagonal, weights, b, x);
    true
}

/// Sweeps a segment that has `OTHERS` diagonals besides that of the previous unknown.
///
/// With few terms to a row, the processor loads and sums them while it waits for the row before.
fn sweep_in_one_pass<const OTHERS: usize, const FORWARD: bool>(
    segment: &Segment,
    previous_diagonal: usize,
    weights: &Weights,
    b: &[f64],
    x: &mut [f64],
) {
    let direction = if FORWARD {
        Direction::Forward
    } else {
        Direction::Backward
    };
    // Cells allow x to be written while overlapping slices of it are read.
    let x = Cell::from_mut(x).as_slice_of_cells();
    let chunks = segment.rows.len().div_ceil(CHUNK);
    let others: [usize; OTHERS] = std::array::from_fn(|term| nth_except(term, previous_diagonal));
    for step in 0..chunks {
        let first = segment.rows.start + direction.nth(step, chunks) * CHUNK;
        let length = CHUNK.min(segment.rows.end - first);
        let shifted_x = |offset: isize| &x[first.wrapping_add_signed(offset)..][..length];
        // Plain loops fill the arrays, so the compiler sees every length and drops the bounds checks.
        let own = shifted_x(0);
        let mut neighbours = [shifted_x(0); OTHERS];
        for term in 0..OTHERS {
            neighbours[term] = shifted_x(segment.offsets[others[term]]);
        }
        let b = &b[first..][..length];
        let weights = &weights.of(first..first + length)[..length];
        let before_chunk = shifted_x(direction.previous_offset())[direction.nth(0, length)].get();
        // `entry` is aᵢⱼ on one of the other diagonals, and `coupling` is aᵢₚ.
        macro_rules! sweep_chunk {
            (|$i:ident, $term:ident| entry: $entry:expr, coupling: $coupling:expr) => {{
                let mut previous = before_chunk;
                for step in 0..length {
                    let $i = if FORWARD { step } else { length - 1 - step };
                    let mut sum = 0.0;
                    for $term in 0..OTHERS {
                        sum += $entry * neighbours[$term][$i].get();
                    }
                    let partial = own[$i].get() + weights[$i] * (b[$i] - sum);
                    previous = partial - weights[$i] * $coupling * previous;
                    own[$i].set(previous);
                }
            }};
        }
        if let Some(constants) = segment.constants() {
            let entries = others.map(|diagonal| constants[diagonal]);
            let coupling = constants[previous_diagonal];
            sweep_chunk!(|i, term| entry: entries[term], coupling: coupling);
        } else {
            let couplings = &segment.varying_diagonal(previous_diagonal, first)[..length];
            // b is only a placeholder of the right length.
            let mut entries = [b; OTHERS];
            for term in 0..OTHERS {
                entries[term] = &segment.varying_diagonal(others[term], first)[..length];
            }
            sweep_chunk!(|i, term| entry: entries[term][i], coupling: couplings[i]);
        }
    }
}

/// Returns the length of a block in which a row needs no new value but the previous unknown's.
#[inline(always)]
pub(super) fn block_length(segment: &Segment, direction: Direction) -> usize {
    let mut length = LONGEST_BLOCK;
    for offset in segment.offsets {
        let steps_back = offset * direction.previous_offset();
        if steps_back > 1 {
            length = length.min(steps_back as usize);
        }
    }
    length
}

/// Sweeps a segment in blocks as long as `buffer`. In each, vector instructions do all the terms
/// but the previous unknown's, and a bidiagonal solve then applies that one.
#[inline(always)]
fn sweep_in_blocks(
    segment: &Segment,
    buffer: &mut [f64],
    weights: &Weights,
    b: &[f64],
    x: &mut [f64],
    direction: Direction,
) {
    let previous_diagonal = segment.find_diagonal(direction.previous_offset());
    let blocks = segment.rows.len().div_ceil(buffer.len());
    for step in 0..blocks {
        let first = segment.rows.start + direction.nth(step, blocks) * buffer.len();
        let rows = first..segment.rows.end.min(first + buffer.len());
        let sums = &mut buffer[..rows.len()];
        let weights = weights.of(rows.clone());
        segment.product(first, previous_diagonal, x, sums);
        let own = &mut x[rows.clone()];
        let b = &b[rows.clone()];
        for i in 0..own.len() {
            own[i] += weights[i] * (b[i] - sums[i]);
        }
        let Some(previous_diagonal) = previous_diagonal else {
            continue;
        };
        // The sums are used up, so their buffer now takes wᵢaᵢₚ.
        let multipliers = sums;
        match segment.diagonal(previous_diagonal, first) {
            Diagonal::Constant(coupling) => {
                for i in 0..multipliers.len() {
                    multipliers[i] = weights[i] * coupling;
                }
            }
            Diagonal::Varying(couplings) => {
                for (i, coupling) in couplings[..multipliers.len()].iter().enumerate() {
                    multipliers[i] = weights[i] * coupling;
                }
            }
        }
        solve_bidiagonal(x, rows, multipliers, direction);
    }
}

/// xᵢ −= multiplierᵢ·xₚ for each of `rows` in turn: the part of a sweep that has to be serial.
#[inline(never)]
fn solve_bidiagonal(x: &mut [f64], rows: Range<usize>, multipliers: &[f64], direction: Direction) {
    let before_block = match direction {
        Direction::Forward => x[rows.start - 1],
        Direction::Backward => x[rows.end],
    };
    // The fold carries each new value to the next row in a register.
    let substitute = |previous: f64, (x, multiplier): (&mut f64, &f64)| {
        *x -= multiplier * previous;
        *x
    };
    let block = x[rows].iter_mut().zip(multipliers);
    match direction {
        Direction::Forward => block.fold(before_block, substitute),
        Direction::Backward => block.rfold(before_block, substitute),
    };
}
