//! SOR at many ω in one pass over the matrix. One run waits on its own last result, but the runs do not wait on
//! each other, so they fill the lanes of the vector registers.

use std::ops::Range;

use super::Matrix;
use super::simd::widest;
use super::stripes::Stripe;

pub const LANES: usize = 16;

/// One unknown's value in each run, on a cache line's edge.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub struct Lanes(pub [f64; LANES]);

/// What is done with each row's sum.
trait Pass {
    /// Whether the term just before the diagonal is left out of the sum, and passed as `link`.
    const KEEPS_LINK_APART: bool;
    fn row(&mut self, i: usize, sums: [f64; LANES], link: f64, x: &mut [Lanes]);
}

struct Sweep<'a> {
    b: &'a [f64],
    diagonal: &'a [f64],
    omegas: Lanes,
    weights: [f64; LANES],
    weighted_for: f64,
    /// The row just done, which the next would otherwise wait to read back from memory.
    behind: [f64; LANES],
}

impl Pass for Sweep<'_> {
    const KEEPS_LINK_APART: bool = true;

    #[inline(always)]
    fn row(&mut self, i: usize, sums: [f64; LANES], link: f64, x: &mut [Lanes]) {
        if self.diagonal[i] != self.weighted_for {
            self.weighted_for = self.diagonal[i];
            self.weights = each(|lane| self.omegas.0[lane] / self.weighted_for);
        }
        let (old, b, weights, behind) = (x[i].0, self.b[i], self.weights, self.behind);
        let ahead = each(|lane| old[lane] + weights[lane] * (b - sums[lane]));
        self.behind = if link == 0.0 {
            ahead
        } else {
            each(|lane| ahead[lane] - weights[lane] * link * behind[lane])
        };
        x[i].0 = self.behind;
    }
}

struct Squares<'a>(&'a [f64], [f64; LANES]);

impl Pass for Squares<'_> {
    const KEEPS_LINK_APART: bool = false;

    #[inline(always)]
    fn row(&mut self, i: usize, sums: [f64; LANES], _: f64, _: &mut [Lanes]) {
        let (b, squares) = (self.0[i], self.1);
        self.1 = each(|lane| squares[lane] + (b - sums[lane]) * (b - sums[lane]));
    }
}

#[inline(always)]
fn each(value: impl Fn(usize) -> f64) -> [f64; LANES] {
    let mut values = [0.0; LANES];
    for (lane, slot) in values.iter_mut().enumerate() {
        *slot = value(lane);
    }
    values
}

impl Matrix {
    /// A forward sweep in each lane, rounded exactly as `sor_sweep` rounds it. Returns each lane's new r·r.
    pub fn sor_sweep_lanes(
        &self,
        diagonal: &[f64],
        omegas: &Lanes,
        b: &[f64],
        x: &mut [Lanes],
    ) -> Lanes {
        let zeros = [0.0; LANES];
        self.pass(
            Sweep {
                b,
                diagonal,
                omegas: *omegas,
                weights: zeros,
                weighted_for: f64::NAN,
                behind: zeros,
            },
            x,
        );
        Lanes(self.pass(Squares(b, zeros), x).1)
    }

    fn pass<P: Pass>(&self, pass: P, x: &mut [Lanes]) -> P {
        widest(
            #[inline(always)]
            move || {
                let mut pass = pass;
                let Some(stripes) = self.stripes() else {
                    self.pass_rows(0..self.n(), &mut pass, x);
                    return pass;
                };
                for stripe in (0..stripes.count()).map(|at| stripes.get(at)) {
                    let link = stripe
                        .offsets
                        .iter()
                        .position(|&offset| P::KEEPS_LINK_APART && offset == -1);
                    match (
                        stripe.constants(),
                        stripe.offsets.len() - usize::from(link.is_some()),
                    ) {
                        (Some(values), 2) => {
                            pass_stripe::<P, 2>(&stripe, values, link, &mut pass, x)
                        }
                        (Some(values), 3) => {
                            pass_stripe::<P, 3>(&stripe, values, link, &mut pass, x)
                        }
                        (Some(values), 4) => {
                            pass_stripe::<P, 4>(&stripe, values, link, &mut pass, x)
                        }
                        (Some(values), 5) => {
                            pass_stripe::<P, 5>(&stripe, values, link, &mut pass, x)
                        }
                        (Some(values), 6) => {
                            pass_stripe::<P, 6>(&stripe, values, link, &mut pass, x)
                        }
                        (Some(values), 7) => {
                            pass_stripe::<P, 7>(&stripe, values, link, &mut pass, x)
                        }
                        _ => self.pass_rows(stripe.rows, &mut pass, x),
                    }
                }
                pass
            },
        )
    }

    #[inline(always)]
    fn pass_rows<P: Pass>(&self, rows: Range<usize>, pass: &mut P, x: &mut [Lanes]) {
        for i in rows {
            let ((columns, values), mut sums, mut link) = (self.row_slices(i), [0.0; LANES], 0.0);
            for (&j, &value) in columns.iter().zip(values) {
                if P::KEEPS_LINK_APART && j as usize + 1 == i {
                    link = value;
                } else {
                    let x = &x[j as usize].0;
                    sums = each(|lane| sums[lane] + value * x[lane]);
                }
            }
            pass.row(i, sums, link, x);
        }
    }
}

/// With a fixed number of terms whose values repeat, the values stay in registers.
#[inline(always)]
fn pass_stripe<P: Pass, const TERMS: usize>(
    stripe: &Stripe,
    values: &[f64],
    link: Option<usize>,
    pass: &mut P,
    x: &mut [Lanes],
) {
    let mut terms = [(0, 0.0); TERMS];
    for (place, term) in terms.iter_mut().enumerate() {
        let diagonal = place + usize::from(link.is_some_and(|link| place >= link));
        *term = (stripe.offsets[diagonal], values[diagonal]);
    }
    let link = link.map_or(0.0, |link| values[link]);
    for i in stripe.rows.clone() {
        let mut sums = [0.0; LANES];
        for (offset, value) in terms {
            let x = &x[i.wrapping_add_signed(offset)].0;
            sums = each(|lane| sums[lane] + value * x[lane]);
        }
        pass.row(i, sums, link, x);
    }
}
