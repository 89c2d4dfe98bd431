//! SOR at many ω in one pass over the matrix. One run waits on its own last result, but the runs do not wait on
//! each other, so they fill the lanes of the vector registers.

use super::Matrix;
use super::simd::widest;

pub const LANES: usize = 16;

/// One unknown's value in each run, on a cache line's edge.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub struct Lanes(pub [f64; LANES]);

impl Matrix {
    /// A forward sweep in each lane, rounded exactly as `sor_sweep` rounds it. Returns each lane's new r·r.
    pub fn sor_sweep_lanes(&self, diagonal: &[f64], omegas: &Lanes, b: &[f64], x: &mut [Lanes], reach: usize) -> Lanes {
        widest(
            #[inline(always)]
            || {
                let (mut squares, mut weights, mut weighted_for) = ([0.0; LANES], [0.0; LANES], f64::NAN);
                // A row's residual is final once the sweep is `reach` rows past it, and its unknowns are still in cache.
                for i in 0..self.n() + reach {
                    if i < self.n() {
                        if diagonal[i] != weighted_for {
                            weighted_for = diagonal[i];
                            for lane in 0..LANES {
                                weights[lane] = omegas.0[lane] / weighted_for;
                            }
                        }
                        let (sums, link) = row_sums(self.row_slices(i), i.wrapping_sub(1), x);
                        let mut new = x[i].0;
                        for lane in 0..LANES {
                            new[lane] += weights[lane] * (b[i] - sums[lane]);
                        }
                        if link != 0.0 {
                            let behind = &x[i - 1].0;
                            for lane in 0..LANES {
                                new[lane] -= weights[lane] * link * behind[lane];
                            }
                        }
                        x[i].0 = new;
                    }
                    if let Some(done) = i.checked_sub(reach) {
                        let (sums, _) = row_sums(self.row_slices(done), usize::MAX, x);
                        for lane in 0..LANES {
                            squares[lane] += (b[done] - sums[lane]) * (b[done] - sums[lane]);
                        }
                    }
                }
                Lanes(squares)
            },
        )
    }
}

/// A row of Ax in each lane without the term in column `apart`, and that column's entry.
#[inline(always)]
fn row_sums((columns, values): (&[u32], &[f64]), apart: usize, x: &[Lanes]) -> ([f64; LANES], f64) {
    let (mut sums, mut entry) = ([0.0; LANES], 0.0);

    for (&j, &value) in columns.iter().zip(values) {
        if j as usize == apart {
            entry = value;
            continue;
        }
        let x = &x[j as usize].0;
        for lane in 0..LANES {
            sums[lane] += value * x[lane];
        }
    }
    (sums, entry)
}
