//! Factorising a scaled or reordered copy of A, and solving with it as if it were A.

use super::condition::Factors;
use super::factors::Factorised;
use crate::linalg::Matrix;
use crate::linalg::scaling::Scaling;
use crate::linalg::vector::scale;

/// Evens out rows and columns first, so that pivots are compared fairly.
pub fn scaled<E>(
    a: &Matrix,
    factorise: impl FnOnce(Matrix) -> Result<Factorised, E>,
) -> Result<Factorised, E> {
    let scaling = Scaling::by_largest(a);
    let inner = factorise(a.map(|i, j, value| scaling.entry(i, j, value)))?;
    Ok(Factorised {
        factors: Box::new(Scaled {
            scaling,
            inner: inner.factors,
        }),
        ..inner
    })
}

/// Turns the factors of `sign`·A into those of A, where `sign` is 1 or −1.
pub fn signed(inner: Factorised, sign: f64) -> Factorised {
    if sign > 0.0 {
        return inner;
    }
    Factorised {
        factors: Box::new(Negated(inner.factors)),
        ..inner
    }
}

struct Negated(Box<dyn Factors>);

impl Factors for Negated {
    fn solve(&self, x: &mut [f64]) {
        scale(-1.0, x);
        self.0.solve(x);
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        scale(-1.0, x);
        self.0.solve_transposed(x);
    }
}

struct Scaled {
    scaling: Scaling,
    inner: Box<dyn Factors>,
}

pub fn multiply(x: &mut [f64], factors: &[f64]) {
    for (x, factor) in x.iter_mut().zip(factors) {
        *x *= factor;
    }
}

impl Factors for Scaled {
    fn solve(&self, x: &mut [f64]) {
        multiply(x, &self.scaling.rows);
        self.inner.solve(x);
        multiply(x, &self.scaling.columns);
    }

    fn solve_roughly(&self, x: &mut [f64]) {
        multiply(x, &self.scaling.rows);
        self.inner.solve_roughly(x);
        multiply(x, &self.scaling.columns);
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        multiply(x, &self.scaling.columns);
        self.inner.solve_transposed(x);
        multiply(x, &self.scaling.rows);
    }
}

/// Renumbers by reverse Cuthill-McKee first, which narrows the band.
pub fn by_rcm<E>(
    a: &Matrix,
    factorise: impl FnOnce(Matrix) -> Result<Factorised, E>,
) -> Result<Factorised, E> {
    let order = a.rcm_order();
    let inner = factorise(a.reordered(&order))?;
    Ok(Factorised {
        factors: Box::new(Reordered {
            order,
            inner: inner.factors,
        }),
        ..inner
    })
}

struct Reordered {
    /// The old index of each new unknown.
    order: Vec<usize>,
    inner: Box<dyn Factors>,
}

impl Reordered {
    fn in_new_order(&self, x: &mut [f64], solve: impl FnOnce(&mut [f64])) {
        let mut reordered: Vec<f64> = self.order.iter().map(|&old| x[old]).collect();
        solve(&mut reordered);
        for (&old, value) in self.order.iter().zip(reordered) {
            x[old] = value;
        }
    }
}

impl Factors for Reordered {
    fn solve(&self, x: &mut [f64]) {
        self.in_new_order(x, |x| self.inner.solve(x));
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        self.in_new_order(x, |x| self.inner.solve_transposed(x));
    }
}
