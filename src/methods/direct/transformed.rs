//! Factorising a scaled or reordered copy of A, and solving with it as if it were A.

use super::Factorised;
use crate::linalg::Matrix;
use crate::linalg::condition::Factors;
use crate::linalg::scaling::Scaling;
use crate::methods::Halt;

struct Scaled(Scaling, Box<dyn Factors>);

/// Evens out rows and columns first, so that pivots are compared fairly.
pub fn scaled(
    a: &Matrix,
    factorise: impl FnOnce(Matrix) -> Result<Factorised, Halt>,
) -> Result<Factorised, Halt> {
    let scaling = Scaling::by_largest(a);
    let inner = factorise(a.map(|i, j, value| scaling.entry(i, j, value)))?;
    Ok(Factorised {
        factors: Box::new(Scaled(scaling, inner.factors)),
        ..inner
    })
}

/// Factorises −A if `sign` is −1.
pub fn signed(
    a: &Matrix,
    sign: f64,
    factorise: impl FnOnce(Matrix) -> Result<Factorised, Halt>,
) -> Result<Factorised, Halt> {
    let scaling = Scaling {
        rows: vec![sign; a.n()],
        ..Scaling::none(a.n())
    };
    let inner = factorise(a.map(|_, _, value| sign * value))?;
    Ok(Factorised {
        factors: Box::new(Scaled(scaling, inner.factors)),
        ..inner
    })
}

fn multiply(x: &mut [f64], by: &[f64]) {
    x.iter_mut().zip(by).for_each(|(x, by)| *x *= by);
}

impl Factors for Scaled {
    fn solve(&self, x: &mut [f64]) {
        multiply(x, &self.0.rows);
        self.1.solve(x);
        multiply(x, &self.0.columns);
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        multiply(x, &self.0.columns);
        self.1.solve_transposed(x);
        multiply(x, &self.0.rows);
    }
}

struct Reordered(Vec<usize>, Box<dyn Factors>);

pub fn by_rcm(
    a: &Matrix,
    factorise: impl FnOnce(Matrix) -> Result<Factorised, Halt>,
) -> Result<Factorised, Halt> {
    let order = a.rcm_order();
    let inner = factorise(a.reordered(&order))?;
    Ok(Factorised {
        factors: Box::new(Reordered(order, inner.factors)),
        ..inner
    })
}

impl Reordered {
    fn in_new_order(&self, x: &mut [f64], solve: impl FnOnce(&mut [f64])) {
        let mut reordered: Vec<f64> = self.0.iter().map(|&old| x[old]).collect();
        solve(&mut reordered);
        self.0
            .iter()
            .zip(reordered)
            .for_each(|(&old, value)| x[old] = value);
    }
}

impl Factors for Reordered {
    fn solve(&self, x: &mut [f64]) {
        self.in_new_order(x, |x| self.1.solve(x));
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        self.in_new_order(x, |x| self.1.solve_transposed(x));
    }
}
