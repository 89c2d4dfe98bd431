//! SOR at many values of ω in one pass over the matrix.
//!
//! Within one solve each row waits for the row before, but separate solves do not wait for each
//! other. So each takes one *lane* of the vector registers. `sweeps` explains why the term of the
//! previous unknown, xᵢ₋₁, is kept apart.

use std::ops::Range;

use super::Matrix;
use super::diagonal_storage::{Segment, nth_except};
use super::simd::widest;

/// The number of solves that advance together. Their values of one unknown fill two cache lines.
pub const LANES: usize = 16;

/// One value for each solve, aligned to a cache line.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub struct Lanes(pub [f64; LANES]);

/// What a pass over the matrix does with each row of Ax.
trait Pass {
    /// Whether the term of xᵢ₋₁ is left out of `sums`, and aᵢ,ᵢ₋₁ is passed as `coupling`.
    const KEEPS_PREVIOUS_APART: bool;
    fn row(&mut self, i: usize, sums: [f64; LANES], coupling: f64, x: &mut [Lanes]);
}

/// The pass that makes a forward SOR sweep.
struct Sweep<'a> {
    b: &'a [f64],
    diagonal: &'a [f64],
    omegas: Lanes,
    /// ω/`last_diagonal`, kept because division is slow and the diagonal is often constant.
    weights: [f64; LANES],
    last_diagonal: f64,
    /// The new xᵢ₋₁, which row i would otherwise wait to read back from memory.
    previous: [f64; LANES],
}

impl Pass for Sweep<'_> {
    const KEEPS_PREVIOUS_APART: bool = true;

    #[inline(always)]
    fn row(&mut self, i: usize, sums: [f64; LANES], coupling: f64, x: &mut [Lanes]) {
        if self.diagonal[i] != self.last_diagonal {
            self.last_diagonal = self.diagonal[i];
            self.weights = per_lane(|lane| self.omegas.0[lane] / self.last_diagonal);
        }
        let old = x[i].0;
        let b = self.b[i];
        let weights = self.weights;
        let previous = self.previous;
        let partial = per_lane(|lane| old[lane] + weights[lane] * (b - sums[lane]));
        self.previous = if coupling == 0.0 {
            partial
        } else {
            per_lane(|lane| partial[lane] - weights[lane] * coupling * previous[lane])
        };
        x[i].0 = self.previous;
    }
}

/// The pass that sums the squares of the residual.
struct ResidualSquares<'a> {
    b: &'a [f64],
    squares: [f64; LANES],
}

impl Pass for ResidualSquares<'_> {
    const KEEPS_PREVIOUS_APART: bool = false;

    #[inline(always)]
    fn row(&mut self, i: usize, sums: [f64; LANES], _: f64, _: &mut [Lanes]) {
        let b = self.b[i];
        let squares = self.squares;
        self.squares = per_lane(|lane| squares[lane] + (b - sums[lane]) * (b - sums[lane]));
    }
}

/// Like `std::array::from_fn`, but sure to be inlined and so compiled for wide vectors.
#[inline(always)]
fn per_lane(value: impl Fn(usize) -> f64) -> [f64; LANES] {
    let mut values = [0.0; LANES];
    // With debug assertions, an iterator here is not compiled away, and makes tests many times slower.
    let mut lane = 0;
    while lane < LANES {
        values[lane] = value(lane);
        lane += 1;
    }
    values
}

impl Matrix {
    /// Sweeps forward in each lane, rounding exactly as `sor_sweep` does. Returns each new r·r.
    pub fn sor_sweep_lanes(
        &self,
        diagonal: &[f64],
        omegas: &Lanes,
        b: &[f64],
        x: &mut [Lanes],
    ) -> Lanes {
        let sweep = Sweep {
            b,
            diagonal,
            omegas: *omegas,
            weights: [0.0; LANES],
            // NaN equals nothing, so the first row computes its weights.
            last_diagonal: f64::NAN,
            previous: [0.0; LANES],
        };
        self.pass(sweep, x);
        let residual = ResidualSquares {
            b,
            squares: [0.0; LANES],
        };
        Lanes(self.pass(residual, x).squares)
    }

    /// Takes `pass` over every row and hands it back. It is moved so that it can live in registers.
    fn pass<P: Pass>(&self, pass: P, x: &mut [Lanes]) -> P {
        widest(
            #[inline(always)]
            move || {
                let mut pass = pass;
                let Some(diagonals) = self.diagonal_storage() else {
                    self.pass_rows(0..self.n(), &mut pass, x);
                    return pass;
                };
                for index in 0..diagonals.count() {
                    self.pass_segment(diagonals.get(index), &mut pass, x);
                }
                pass
            },
        )
    }

    #[inline(always)]
    fn pass_segment<P: Pass>(&self, segment: Segment, pass: &mut P, x: &mut [Lanes]) {
        let apart = if P::KEEPS_PREVIOUS_APART {
            segment.find_diagonal(-1)
        } else {
            None
        };
        let terms = segment.offsets.len() - usize::from(apart.is_some());
        match (segment.constants(), terms) {
            (Some(values), 2) => pass_constant_segment::<P, 2>(&segment, values, apart, pass, x),
            (Some(values), 3) => pass_constant_segment::<P, 3>(&segment, values, apart, pass, x),
            (Some(values), 4) => pass_constant_segment::<P, 4>(&segment, values, apart, pass, x),
            (Some(values), 5) => pass_constant_segment::<P, 5>(&segment, values, apart, pass, x),
            (Some(values), 6) => pass_constant_segment::<P, 6>(&segment, values, apart, pass, x),
            (Some(values), 7) => pass_constant_segment::<P, 7>(&segment, values, apart, pass, x),
            _ => self.pass_rows(segment.rows, pass, x),
        }
    }

    #[inline(always)]
    fn pass_rows<P: Pass>(&self, rows: Range<usize>, pass: &mut P, x: &mut [Lanes]) {
        for i in rows {
            let (columns, values) = self.row_slices(i);
            let mut sums = [0.0; LANES];
            let mut coupling = 0.0;
            for (&j, &value) in columns.iter().zip(values) {
                if P::KEEPS_PREVIOUS_APART && j as usize + 1 == i {
                    coupling = value;
                } else {
                    let x = &x[j as usize].0;
                    sums = per_lane(|lane| sums[lane] + value * x[lane]);
                }
            }
            pass.row(i, sums, coupling, x);
        }
    }
}

/// Takes `pass` over a constant segment that has `TERMS` diagonals besides the one kept `apart`.
/// With their number fixed, the values stay in registers.
#[inline(always)]
fn pass_constant_segment<P: Pass, const TERMS: usize>(
    segment: &Segment,
    values: &[f64],
    apart: Option<usize>,
    pass: &mut P,
    x: &mut [Lanes],
) {
    let mut terms = [(0, 0.0); TERMS];
    for (place, term) in terms.iter_mut().enumerate() {
        let diagonal = nth_except(place, apart.unwrap_or(usize::MAX));
        *term = (segment.offsets[diagonal], values[diagonal]);
    }
    let coupling = apart.map_or(0.0, |diagonal| values[diagonal]);
    for i in segment.rows.clone() {
        let mut sums = [0.0; LANES];
        for (offset, value) in terms {
            let x = &x[i.wrapping_add_signed(offset)].0;
            sums = per_lane(|lane| sums[lane] + value * x[lane]);
        }
        pass.row(i, sums, coupling, x);
    }
}
