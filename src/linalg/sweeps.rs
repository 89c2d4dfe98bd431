//! Relaxation sweeps that update x in place.
//!
//! Each row waits on the one just before it, so that one's term is kept apart and applied last:
//! xᵢ ← (xᵢ + wᵢ(bᵢ − the other terms)) − (wᵢaᵢₚ)xₚ. Every sweep here rounds in exactly this way.

use std::cell::Cell;
use std::ops::Range;

use super::parallel::CHUNK;
use super::simd::widest;
use super::stripes::Stripe;
use super::{Matrix, Weights};

/// Rows whose independent terms are worked out together.
const PIECE: usize = 256;
const SHORTEST_PIECE: usize = 4;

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

    #[inline(always)]
    fn nth(self, step: usize, count: usize) -> usize {
        if self == Self::Forward {
            step
        } else {
            count - 1 - step
        }
    }

    /// Where the unknown visited just before lies.
    fn behind(self) -> isize {
        if self == Self::Forward { -1 } else { 1 }
    }
}

impl Matrix {
    /// xᵢ += weightᵢ·(b − Ax)ᵢ for each i in turn, so that later rows see the new values.
    pub fn sor_sweep(&self, weights: &Weights, b: &[f64], x: &mut [f64], direction: Direction) {
        let Some(stripes) = self.stripes() else {
            return self.sweep_rows(0..self.n(), weights, b, x, direction);
        };
        let mut buffer = [0.0; PIECE];
        widest(
            #[inline(always)]
            || {
                for step in 0..stripes.count() {
                    let stripe = stripes.get(direction.nth(step, stripes.count()));
                    if sweep_narrow(&stripe, weights, b, x, direction) {
                        continue;
                    }
                    // A piece must be shorter than the way back to any other new value that its rows use.
                    let reaches = stripe
                        .offsets
                        .iter()
                        .map(|offset| offset * direction.behind())
                        .filter(|&reach| reach > 1);
                    match reaches.fold(PIECE, |piece, reach| piece.min(reach as usize)) {
                        ..SHORTEST_PIECE => self.sweep_rows(stripe.rows, weights, b, x, direction),
                        piece => {
                            sweep_stripe(&stripe, &mut buffer[..piece], weights, b, x, direction)
                        }
                    }
                }
            },
        );
    }

    pub(super) fn sweep_rows(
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
            let (span, weight) = (starts[i] as usize..starts[i + 1] as usize, weights.at(i));
            let (behind, mut sum, mut last_term) =
                (i.wrapping_add_signed(direction.behind()), 0.0, 0.0);
            for (&j, value) in columns[span.clone()].iter().zip(&values[span]) {
                if j as usize == behind {
                    last_term = weight * value * x[behind]
                } else {
                    sum += value * x[j as usize]
                }
            }
            x[i] = x[i] + weight * (b[i] - sum) - last_term;
        }
    }
}

/// Sweeps the long stripes of the usual stencils, and says whether this was one.
fn sweep_narrow(
    stripe: &Stripe,
    weights: &Weights,
    b: &[f64],
    x: &mut [f64],
    direction: Direction,
) -> bool {
    let link = stripe
        .offsets
        .iter()
        .position(|&offset| offset == direction.behind());
    let Some(link) = link.filter(|_| stripe.rows.len() >= SHORTEST_PIECE) else {
        return false;
    };
    let sweep = match (stripe.offsets.len(), direction) {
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
    sweep(stripe, link, weights, b, x);
    true
}

/// With few terms to a row, the processor loads and sums them while it waits on the row before.
fn sweep_in_one_pass<const OTHERS: usize, const FORWARD: bool>(
    stripe: &Stripe,
    link: usize,
    weights: &Weights,
    b: &[f64],
    x: &mut [f64],
) {
    let direction = if FORWARD {
        Direction::Forward
    } else {
        Direction::Backward
    };
    let (x, pieces) = (
        Cell::from_mut(x).as_slice_of_cells(),
        stripe.rows.len().div_ceil(CHUNK),
    );
    let others: [usize; OTHERS] = std::array::from_fn(|place| place + usize::from(place >= link));
    for step in 0..pieces {
        let first = stripe.rows.start + direction.nth(step, pieces) * CHUNK;
        let length = CHUNK.min(stripe.rows.end - first);
        let shifted = |offset: isize| &x[first.wrapping_add_signed(offset)..][..length];
        // Plain loops, so that the compiler sees every length and drops the bounds checks.
        let (own, mut neighbours) = (shifted(0), [shifted(0); OTHERS]);
        for at in 0..OTHERS {
            neighbours[at] = shifted(stripe.offsets[others[at]]);
        }
        let (b, weights) = (
            &b[first..][..length],
            &weights.of(first..first + length)[..length],
        );
        let start = shifted(direction.behind())[direction.nth(0, length)].get();
        macro_rules! pass {
            ($i:ident, $at:ident, $value:expr, $pull:expr) => {{
                let mut behind = start;
                for step in 0..length {
                    let ($i, mut sum) = (if FORWARD { step } else { length - 1 - step }, 0.0);
                    for $at in 0..OTHERS {
                        sum += $value * neighbours[$at][$i].get();
                    }
                    behind =
                        own[$i].get() + weights[$i] * (b[$i] - sum) - weights[$i] * $pull * behind;
                    own[$i].set(behind);
                }
            }};
        }
        if let Some(constants) = stripe.constants() {
            let (values, pull) = (others.map(|diagonal| constants[diagonal]), constants[link]);
            pass!(i, at, values[at], pull);
        } else {
            let varying = |diagonal: usize| {
                &stripe.diagonal(diagonal, first).err().unwrap_or_default()[..length]
            };
            let (pulls, mut values) = (varying(link), [b; OTHERS]);
            for at in 0..OTHERS {
                values[at] = varying(others[at]);
            }
            pass!(i, at, values[at][i], pulls[i]);
        }
    }
}

#[inline(always)]
fn sweep_stripe(
    stripe: &Stripe,
    buffer: &mut [f64],
    weights: &Weights,
    b: &[f64],
    x: &mut [f64],
    direction: Direction,
) {
    let (link, pieces) = (
        stripe
            .offsets
            .iter()
            .position(|&offset| offset == direction.behind()),
        stripe.rows.len().div_ceil(buffer.len()),
    );
    for step in 0..pieces {
        let first = stripe.rows.start + direction.nth(step, pieces) * buffer.len();
        let rows = first..stripe.rows.end.min(first + buffer.len());
        let (sums, weights) = (&mut buffer[..rows.len()], weights.of(rows.clone()));
        stripe.product(first, link, x, sums);
        let (own, b) = (&mut x[rows.clone()], &b[rows.clone()]);
        for i in 0..own.len() {
            own[i] += weights[i] * (b[i] - sums[i]);
        }
        let Some(link) = link else { continue };
        let pulls = sums;
        match stripe.diagonal(link, first) {
            Ok(value) => {
                for i in 0..pulls.len() {
                    pulls[i] = weights[i] * value;
                }
            }
            Err(values) => {
                for (i, value) in values[..pulls.len()].iter().enumerate() {
                    pulls[i] = weights[i] * value;
                }
            }
        }
        follow(x, rows, pulls, direction);
    }
}

/// The part that cannot be done ahead: xᵢ −= pullᵢ·xₚ, each after the one before.
#[inline(never)]
fn follow(x: &mut [f64], rows: Range<usize>, pulls: &[f64], direction: Direction) {
    let behind = x[if direction == Direction::Forward {
        rows.start - 1
    } else {
        rows.end
    }];
    let next = |behind: f64, (x, pull): (&mut f64, &f64)| {
        *x -= pull * behind;
        *x
    };
    let chain = x[rows].iter_mut().zip(pulls);
    if direction == Direction::Forward {
        chain.fold(behind, next)
    } else {
        chain.rfold(behind, next)
    };
}
