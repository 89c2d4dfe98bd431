//! Gauss-Jordan elimination, which clears above each pivot too and so needs no back substitution.

use super::Factorised;
use super::gauss::{Pivoting, Tableau};
use crate::linalg::condition::Factors;
use crate::methods::{Built, Setup};

/// The pivots on the diagonal, and every multiplier in the place that it cleared.
struct GaussJordan(Tableau);

pub fn build(setup: &mut Setup) -> Built {
    super::build(setup, |setup| {
        let mut tableau = Tableau::new(setup.a)?;
        let (pivoting, n) = (Pivoting::named(setup.spec.word("pivot")), tableau.n);
        let operations = n + tableau.eliminate(pivoting, true, setup.cancel)?;
        Ok(Factorised::new(
            GaussJordan(tableau),
            n * n,
            operations as f64,
        ))
    })
}

impl Factors for GaussJordan {
    fn solve(&self, x: &mut [f64]) {
        let n = x.len();
        self.0.apply_swaps(x);
        for k in 0..n {
            (0..n)
                .filter(|&i| i != k)
                .for_each(|i| x[i] -= self.0.row(i)[k] * x[k]);
        }
        (0..n).for_each(|i| x[i] /= self.0.row(i)[i]);
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        let n = x.len();
        (0..n).for_each(|i| x[i] /= self.0.row(i)[i]);
        for k in (0..n).rev() {
            x[k] -= (0..n)
                .filter(|&i| i != k)
                .map(|i| self.0.row(i)[k] * x[i])
                .sum::<f64>();
        }
        self.0.undo_swaps(x);
    }
}
