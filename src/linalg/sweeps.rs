//! Relaxation sweeps that update x in place.

use super::Matrix;

/// The order in which a sweep visits the unknowns.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

impl Direction {
    /// Calls `visit` on each of `0..count` in this order.
    #[inline]
    pub fn visit(self, count: usize, visit: impl FnMut(usize)) {
        match self {
            Self::Forward => (0..count).for_each(visit),
            Self::Backward => (0..count).rev().for_each(visit),
        }
    }
}

impl Matrix {
    /// xᵢ += weightᵢ·(b − Ax)ᵢ for each i in turn, so that later rows see the new values.
    pub fn sor_sweep(&self, weights: &[f64], b: &[f64], x: &mut [f64], direction: Direction) {
        direction.visit(self.n(), |i| x[i] += weights[i] * (b[i] - self.row_product(i, x)));
    }
}
