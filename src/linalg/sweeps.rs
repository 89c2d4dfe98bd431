//! Relaxation sweeps that update x in place.
//!
//! Each row waits on the one just before it, so that one's term is kept apart and applied last:
//! xᵢ ← (xᵢ + wᵢ(bᵢ − the other terms)) − (wᵢaᵢₚ)xₚ. Every sweep here rounds in exactly this way.

use std::ops::Range;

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
        if self == Self::Forward { step } else { count - 1 - step }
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
                    // A piece must be shorter than the way back to any other new value that its rows use.
                    let reaches =
                        stripe.offsets.iter().map(|offset| offset * direction.behind()).filter(|&reach| reach > 1);
                    match reaches.fold(PIECE, |piece, reach| piece.min(reach as usize)) {
                        ..SHORTEST_PIECE => self.sweep_rows(stripe.rows, weights, b, x, direction),
                        piece => sweep_stripe(&stripe, &mut buffer[..piece], weights, b, x, direction),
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
            let (behind, mut sum, mut last_term) = (i.wrapping_add_signed(direction.behind()), 0.0, 0.0);
            for (&j, value) in columns[span.clone()].iter().zip(&values[span]) {
                if j as usize == behind { last_term = weight * value * x[behind] } else { sum += value * x[j as usize] }
            }
            x[i] = x[i] + weight * (b[i] - sum) - last_term;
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
        stripe.offsets.iter().position(|&offset| offset == direction.behind()),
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
    let behind = x[if direction == Direction::Forward { rows.start - 1 } else { rows.end }];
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
