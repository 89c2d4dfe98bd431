//! Gauss-Seidel sweeps for multigrid, where the last bit does not matter and speed does.
//!
//! Along a segment of constant coefficients a sweep is the recurrence xᵢ = pᵢ + c·xᵢ₋₁, where pᵢ holds
//! all the terms that need not wait. Substituting it into itself gives
//!
//! xᵢ = qᵢ + c⁴·qᵢ₋₄ + c⁸·xᵢ₋₈, with qᵢ = pᵢ + c·pᵢ₋₁ + c²·pᵢ₋₂ + c³·pᵢ₋₃,
//!
//! so that eight unknowns can be found at once. That rounds differently from `sweeps`, but alike at
//! every vector width.

use super::diagonal_storage::Segment;
use super::simd::widest;
use super::sweeps::{LONGEST_BLOCK, block_length};
use super::{Direction, Matrix, Weights};

/// The unknowns that are found at once.
const LANES: usize = 8;
/// In shorter blocks than this, the plain sweep is as quick.
const SHORTEST_BLOCK: usize = 4 * LANES;

/// Room for one value for each row of a block, from index `LANES` on, and for zeros on either side.
type Padded = [f64; LONGEST_BLOCK + 3 * LANES];

/// p and q for the block in hand.
struct Buffers {
    partial: Padded,
    gathered: Padded,
}

/// What all the sweeps of one call have in common.
struct Sweeper<'a> {
    a: &'a Matrix,
    weights: &'a Weights,
    b: &'a [f64],
    direction: Direction,
    buffers: Buffers,
}

impl Matrix {
    /// Does `count` SOR sweeps, to within rounding. Rows with equal diagonal entries must have equal weights.
    pub fn smooth(
        &self,
        weights: &Weights,
        b: &[f64],
        x: &mut [f64],
        direction: Direction,
        count: usize,
    ) {
        let Some(diagonals) = self.diagonal_storage() else {
            return (0..count).for_each(|_| self.sor_sweep(weights, b, x, direction));
        };
        let mut sweeper = Sweeper {
            a: self,
            weights,
            b,
            direction,
            buffers: Buffers {
                partial: [0.0; _],
                gathered: [0.0; _],
            },
        };
        let steps = 0..diagonals.count();
        let segment_at = |step: usize| diagonals.get(direction.nth(step, diagonals.count()));
        let reach = diagonals.reach();
        // The sweeps go in pairs, the second as close behind the first as A allows, so it finds its data in the cache.
        for _ in 0..count / 2 {
            let mut trailing = steps.clone().map(segment_at).peekable();
            for leading in steps.clone().map(segment_at) {
                sweeper.sweep(&leading, x);
                let is_clear = |segment: &Segment| match direction {
                    Direction::Forward => segment.rows.end + reach <= leading.rows.end,
                    Direction::Backward => segment.rows.start >= leading.rows.start + reach,
                };
                while let Some(segment) = trailing.next_if(is_clear) {
                    sweeper.sweep(&segment, x);
                }
            }
            trailing.for_each(|segment| sweeper.sweep(&segment, x));
        }
        if count % 2 == 1 {
            steps.for_each(|step| sweeper.sweep(&segment_at(step), x));
        }
    }
}

impl Sweeper<'_> {
    fn sweep(&mut self, segment: &Segment, x: &mut [f64]) {
        widest(
            #[inline(always)]
            || {
                if !self.try_sweep_by_lanes(segment, x) {
                    let buffer = &mut self.buffers.partial[LANES..][..LONGEST_BLOCK];
                    self.a
                        .sweep_segment(segment, buffer, self.weights, self.b, x, self.direction);
                }
            },
        );
    }

    /// Returns `false`, with x unchanged, unless the segment is long and its recurrence constant and stable.
    #[inline(always)]
    fn try_sweep_by_lanes(&mut self, segment: &Segment, x: &mut [f64]) -> bool {
        let direction = self.direction;
        if segment.rows.len() < SHORTEST_BLOCK {
            return false;
        }
        let previous = segment.find_diagonal(direction.previous_offset());
        let (Some(constants), Some(previous)) = (segment.constants(), previous) else {
            return false;
        };
        let weight = self.weights.at(segment.rows.start);
        let c = -weight * constants[previous];
        let block = block_length(segment, direction);
        if block < SHORTEST_BLOCK || c.abs() > 1.0 {
            return false;
        }
        let blocks = segment.rows.len().div_ceil(block);
        for step in 0..blocks {
            let first = segment.rows.start + direction.nth(step, blocks) * block;
            let length = block.min(segment.rows.end - first);
            let partial = &mut self.buffers.partial[LANES..][..length];
            segment.product(first, Some(previous), x, partial);
            let (own, b) = (&x[first..][..length], &self.b[first..][..length]);
            for i in 0..length {
                partial[i] = own[i] + weight * (b[i] - partial[i]);
            }
            let opening = direction.nth(0, length);
            partial[opening] +=
                c * x[(first + opening).wrapping_add_signed(direction.previous_offset())];
            let own = &mut x[first..][..length];
            match direction {
                Direction::Forward => self.buffers.solve::<true>(c, own),
                Direction::Backward => self.buffers.solve::<false>(c, own),
            }
        }
        true
    }
}

impl Buffers {
    /// Solves the recurrence for one block, given p and with nothing carried in from before the block.
    #[inline(always)]
    fn solve<const FORWARD: bool>(&mut self, c: f64, x: &mut [f64]) {
        // The work is done in whole groups of lanes, so the block is filled up with zeros.
        let groups = x.len().div_ceil(LANES);
        let length = groups * LANES;
        self.partial[LANES + x.len()..][..2 * LANES].fill(0.0);
        self.gathered[LANES + length..][..LANES].fill(0.0);
        let earlier_by = |steps: usize| {
            if FORWARD {
                LANES - steps
            } else {
                LANES + steps
            }
        };
        let c2 = c * c;
        let c4 = c2 * c2;
        let c8 = c4 * c4;

        let p0 = &self.partial[LANES..][..length];
        let p1 = &self.partial[earlier_by(1)..][..length];
        let p2 = &self.partial[earlier_by(2)..][..length];
        let p3 = &self.partial[earlier_by(3)..][..length];
        let q = &mut self.gathered[LANES..][..length];
        for i in 0..length {
            q[i] = (p0[i] + c * p1[i]) + c2 * (p2[i] + c * p3[i]);
        }

        let (q0, _) = self.gathered[LANES..][..length].as_chunks::<LANES>();
        let (q4, _) = self.gathered[earlier_by(4)..][..length].as_chunks::<LANES>();
        let (solved, _) = self.partial[LANES..][..length].as_chunks_mut::<LANES>();
        let mut latest = [0.0; LANES];
        for step in 0..groups {
            let group = if FORWARD { step } else { groups - 1 - step };
            let (q0, q4) = (q0[group], q4[group]);
            for lane in 0..LANES {
                latest[lane] = (q0[lane] + c4 * q4[lane]) + c8 * latest[lane];
            }
            solved[group] = latest;
        }
        x.copy_from_slice(&self.partial[LANES..][..x.len()]);
    }
}
