//! Cramer's rule, xⱼ = det Aⱼ / det A, by cofactor expansion: here to show factorial cost.
//!
//! - Problem class: a regular A of up to nine unknowns.
//! - Parameters: none.
//! - Storage: n².
//! - Paper: Cramer, 1750.

use super::factorise::direct_method;
use super::gauss;
use crate::factor::condition::Factors;
use crate::factor::factors::Factorised;
use crate::factor::refusals::{AUTO_FITS, refuse_singular};
use crate::factor::transformed::scaled;
use crate::linalg::{Cancel, Matrix};
use crate::methods::{Built, Family, MethodEntry, Setup, Working};
use crate::status::{Halt, Status};

pub const CRAMER: MethodEntry = MethodEntry::new(
    "cramer",
    Family::Direct,
    build,
    "Ratios of determinants, at factorial cost",
)
.working(Working::Cramer);

const MAX_UNKNOWNS: usize = 9;

type Row = [f64; MAX_UNKNOWNS];
type Square = [Row; MAX_UNKNOWNS];

struct Cramer {
    rows: Square,
    determinant: f64,
}

fn build(setup: &mut Setup) -> Built {
    if setup.a.n() > MAX_UNKNOWNS {
        return Err(Status::NotApplicable.because(format!(
            "Cramer's rule costs (n + 1)! operations, so it takes up to {MAX_UNKNOWNS} unknowns. {AUTO_FITS}"
        )));
    }
    direct_method(setup, |setup| {
        scaled(setup.a, |a| prepare(&a, setup.cancel))
    })
}

fn prepare(a: &Matrix, cancel: &Cancel) -> Result<Factorised, Halt> {
    // A determinant's size says nothing about singularity, so elimination judges that.
    let eliminated = gauss::factorise(a, gauss::Pivoting::Partial, cancel)?;
    refuse_singular(a, eliminated.factors.as_ref(), cancel)?;

    let n = a.n();
    let mut rows = Square::default();
    for (i, j, value) in a.entries() {
        rows[i][j] = value;
    }
    let cramer = Cramer {
        determinant: determinant(&rows[..n]),
        rows,
    };
    let operations = (n + 1) * operations_per_determinant(n) + n;
    Ok(Factorised {
        known_regular: true,
        ..Factorised::new(cramer, n * n, operations as f64)
    })
}

/// A determinant of order k takes k smaller ones, k products and k − 1 sums.
fn operations_per_determinant(order: usize) -> usize {
    match order {
        0 | 1 => 0,
        k => k * operations_per_determinant(k - 1) + 2 * k - 1,
    }
}

fn determinant(rows: &[Row]) -> f64 {
    let mut is_column_left = [false; MAX_UNKNOWNS];
    is_column_left[..rows.len()].fill(true);
    minor(rows, &mut is_column_left)
}

/// The determinant of `rows` in the columns that are left, expanded along the first row.
fn minor(rows: &[Row], is_column_left: &mut [bool; MAX_UNKNOWNS]) -> f64 {
    let Some((row, rest)) = rows.split_first() else {
        return 1.0;
    };
    // The sum starts from −0, the one number that changes no term, not even a zero's sign.
    let mut sum = -0.0;
    let mut sign = 1.0;
    for j in 0..MAX_UNKNOWNS {
        if is_column_left[j] {
            is_column_left[j] = false;
            sum += sign * row[j] * minor(rest, is_column_left);
            is_column_left[j] = true;
            sign = -sign;
        }
    }
    sum
}

impl Factors for Cramer {
    /// xⱼ is the determinant with b in place of column j, divided by det A.
    fn solve(&self, x: &mut [f64]) {
        let b = x.to_vec();
        for (j, x) in x.iter_mut().enumerate() {
            let mut rows = self.rows;
            for (row, &value) in rows.iter_mut().zip(&b) {
                row[j] = value;
            }
            *x = determinant(&rows[..b.len()]) / self.determinant;
        }
    }

    /// The same with b in place of row j.
    fn solve_transposed(&self, x: &mut [f64]) {
        let b = x.to_vec();
        for (j, x) in x.iter_mut().enumerate() {
            let mut rows = self.rows;
            rows[j][..b.len()].copy_from_slice(&b);
            *x = determinant(&rows[..b.len()]) / self.determinant;
        }
    }
}
