//! A complex matrix as a real one of twice the size.
//!
//! Unknown k becomes its real and imaginary parts, 2k and 2k + 1, which keeps a band narrow. An
//! entry p + qi becomes the block [p −q; q p], so a Hermitian matrix becomes symmetric, with the
//! same eigenvalues. A complex symmetric one does so too once every second row is negated.

use super::{Matrix, RowBuilder};

pub type Complex = faer::c64;

/// How a real system stands for a complex one.
#[derive(Debug, Clone, Copy)]
pub struct RealForm {
    /// What the imaginary part of each equation is multiplied by: 1 or −1.
    sign: f64,
    /// The nonzero entries of the complex matrix.
    pub complex_nnz: usize,
    /// Whether the 2×2 blocks are as they were built. A remedy does not keep them so.
    pub is_intact: bool,
}

impl RealForm {
    /// Returns the form that suits `real` + i·`imaginary`, and the real matrix.
    pub fn of(real: &Matrix, imaginary: &Matrix) -> (Self, Matrix) {
        let is_symmetric = |part: &Matrix| part.basics().symmetric;
        let has_imaginary = imaginary.entries().any(|(_, _, value)| value != 0.0);
        let negates = has_imaginary && is_symmetric(real) && is_symmetric(imaginary);
        let sign = if negates { -1.0 } else { 1.0 };
        let mut rows = RowBuilder::new(2 * real.n(), 2 * (real.nnz() + imaginary.nnz()));
        let mut complex_nnz = real.nnz();
        for i in 0..real.n() {
            let from_real = real.row(i).map(|(j, p)| (2 * j, p));
            rows.push_row(from_real.chain(imaginary.row(i).map(|(j, q)| (2 * j + 1, -q))));
            let from_real = real.row(i).map(|(j, p)| (2 * j + 1, sign * p));
            rows.push_row(from_real.chain(imaginary.row(i).map(|(j, q)| (2 * j, sign * q))));
            let purely_imaginary = imaginary.row(i).filter(|&(j, _)| real.get(i, j) == 0.0);
            complex_nnz += purely_imaginary.count();
        }
        let form = Self {
            sign,
            complex_nnz,
            is_intact: true,
        };
        (form, rows.finish())
    }

    /// Turns the parts of a complex b into the b of the real form, and back.
    pub fn orient(self, b: &mut [f64]) {
        for part in b.iter_mut().skip(1).step_by(2).filter(|part| **part != 0.0) {
            *part *= self.sign;
        }
    }

    /// Whether every second equation is negated, which keeps a symmetric system symmetric.
    pub fn negates_rows(&self) -> bool {
        self.sign < 0.0
    }

    /// Returns the real matrix with every second row turned as `orient` turns b.
    pub fn oriented(self, a: &Matrix) -> Matrix {
        a.map(|i, _, value| {
            if i.is_multiple_of(2) {
                value
            } else {
                self.sign * value
            }
        })
    }

    /// Returns row `i` of the complex matrix that the intact real form `a` stands for.
    pub fn complex_row(a: &Matrix, i: usize) -> Vec<(usize, Complex)> {
        let mut row: Vec<(usize, Complex)> = Vec::new();
        for (j, value) in a.row(2 * i) {
            match row.last_mut() {
                Some((column, entry)) if *column == j / 2 => entry.im = -value,
                _ if j % 2 == 0 => row.push((j / 2, Complex::new(value, 0.0))),
                _ => row.push((j / 2, Complex::new(0.0, -value))),
            }
        }
        row
    }
}

/// Returns the real and imaginary part of each number in turn.
pub fn to_parts(values: &[Complex]) -> Vec<f64> {
    values
        .iter()
        .flat_map(|value| [value.re, value.im])
        .collect()
}

/// Undoes [`to_parts`].
pub fn from_parts(parts: &[f64]) -> Vec<Complex> {
    let (pairs, _) = parts.as_chunks();
    pairs.iter().map(|&[re, im]| Complex::new(re, im)).collect()
}
