//! Cramer's rule, xⱼ = det Aⱼ / det A, by cofactor expansion: here to show factorial cost.

use super::transformed::scaled;
use super::{Factorised, gauss};
use crate::linalg::condition::Factors;
use crate::methods::{Built, Setup, Status};

const MAX_UNKNOWNS: usize = 9;

type Square = [[f64; MAX_UNKNOWNS]; MAX_UNKNOWNS];

struct Cramer {
    rows: Square,
    determinant: f64,
}

pub fn build(setup: &mut Setup) -> Built {
    let n = setup.a.n();
    if n > MAX_UNKNOWNS {
        let message = format!(
            "Cramer's rule costs (n + 1)! operations, so it takes up to {MAX_UNKNOWNS} unknowns. Use lu."
        );
        return Err(Status::NotApplicable.because(message));
    }
    super::build(setup, |setup| {
        scaled(setup.a, |a| {
            // A determinant's size says nothing about singularity, so elimination judges that.
            let eliminated = gauss::factorise(&a, gauss::Pivoting::Partial, setup.cancel)?;
            super::refuse_singular(&a, eliminated.factors.as_ref(), setup.cancel)?;
            let mut rows = Square::default();
            a.entries().for_each(|(i, j, value)| rows[i][j] = value);
            // An order-k determinant takes k smaller ones, k products and k − 1 sums.
            let per_determinant = (2..=n).fold(0, |smaller, k| k * smaller + 2 * k - 1);
            let cramer = Cramer {
                determinant: determinant(&rows[..n], (1 << n) - 1),
                rows,
            };
            Ok(Factorised {
                known_regular: true,
                ..Factorised::new(cramer, n * n, ((n + 1) * per_determinant + n) as f64)
            })
        })
    })
}

/// Expands along the first of `rows`, over the columns whose bits are set.
fn determinant(rows: &[[f64; MAX_UNKNOWNS]], columns: u16) -> f64 {
    let Some((row, rest)) = rows.split_first() else {
        return 1.0;
    };
    let terms = (0..MAX_UNKNOWNS)
        .filter(|j| columns >> j & 1 == 1)
        .zip([1.0, -1.0].into_iter().cycle());
    terms
        .map(|(j, sign)| sign * row[j] * determinant(rest, columns & !(1 << j)))
        .sum()
}

impl Cramer {
    /// xⱼ is the determinant with b written over part j of A, divided by det A.
    fn ratios(&self, x: &mut [f64], replace: fn(&mut Square, usize, usize, f64)) {
        let (n, b) = (x.len(), x.to_vec());
        for (j, x) in x.iter_mut().enumerate() {
            let mut rows = self.rows;
            b.iter()
                .enumerate()
                .for_each(|(i, &b)| replace(&mut rows, i, j, b));
            *x = determinant(&rows[..n], (1 << n) - 1) / self.determinant;
        }
    }
}

impl Factors for Cramer {
    fn solve(&self, x: &mut [f64]) {
        self.ratios(x, |rows, i, j, b| rows[i][j] = b);
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        self.ratios(x, |rows, i, j, b| rows[j][i] = b);
    }
}
