//! The exact rank of a matrix of numbers as they were typed, by elimination modulo large primes.
//!
//! A rank modulo p is too low only if p divides every largest minor. It would have to happen for both primes.

use crate::linalg::Matrix;
use crate::linalg::rational::Rational;

const PRIMES: [u64; 2] = [(1 << 62) - 57, (1 << 63) - 25];

impl Rational {
    fn modulo(self, field: PrimeField) -> u64 {
        let numerator = self.numerator.rem_euclid(field.prime as i64) as u64;
        let power = field.power(10, self.exponent.unsigned_abs().into());
        if self.exponent < 0 {
            field.divide(numerator, field.multiply(self.denominator, power))
        } else {
            field.divide(field.multiply(numerator, power), self.denominator)
        }
    }
}

#[derive(Clone, Copy)]
struct PrimeField {
    prime: u64,
}

impl PrimeField {
    fn multiply(self, left: u64, right: u64) -> u64 {
        (u128::from(left) * u128::from(right) % u128::from(self.prime)) as u64
    }

    fn subtract(self, left: u64, right: u64) -> u64 {
        (left + self.prime - right) % self.prime
    }

    fn power(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = 1;
        while exponent > 0 {
            if exponent % 2 == 1 {
                result = self.multiply(result, base);
            }
            base = self.multiply(base, base);
            exponent /= 2;
        }
        result
    }

    /// By Fermat's little theorem.
    fn divide(self, top: u64, bottom: u64) -> u64 {
        if bottom == 1 {
            return top;
        }
        self.multiply(top, self.power(bottom, self.prime - 2))
    }

    /// Returns the columns that get a pivot when `rows` are brought to echelon form.
    fn pivot_columns(self, mut rows: Vec<Vec<u64>>) -> Vec<usize> {
        let width = rows.first().map_or(0, Vec::len);
        let mut pivots = Vec::new();
        for column in 0..width {
            let Some(place) = rows.iter().position(|row| row[column] != 0) else {
                continue;
            };
            let pivot_row = rows.swap_remove(place);
            let inverse = self.divide(1, pivot_row[column]);
            for row in rows.iter_mut().filter(|row| row[column] != 0) {
                let multiplier = self.multiply(row[column], inverse);
                for j in column..width {
                    row[j] = self.subtract(row[j], self.multiply(multiplier, pivot_row[j]));
                }
            }
            pivots.push(column);
        }
        pivots
    }
}

pub struct Ranks {
    pub matrix: usize,
    /// The rank of [A b], or `None` if b is not exact.
    pub augmented: Option<usize>,
}

/// Returns the exact ranks, or `None` if some entry of A looks like a rounded result.
pub fn ranks(a: &Matrix, b: &[f64]) -> Option<Ranks> {
    let n = a.n();
    let (_, _, values) = a.arrays();
    let entries = recognise_all(values)?;
    let exact_b = recognise_all(b);
    let mut matrix = 0;
    let mut augmented = 0;
    for prime in PRIMES {
        let field = PrimeField { prime };
        let mut rows = vec![vec![0; n + 1]; n];
        for ((i, j, _), entry) in a.entries().zip(&entries) {
            rows[i][j] = entry.modulo(field);
        }
        for (row, entry) in rows.iter_mut().zip(exact_b.iter().flatten()) {
            row[n] = entry.modulo(field);
        }
        let pivots = field.pivot_columns(rows);
        matrix = matrix.max(pivots.partition_point(|&column| column < n));
        augmented = augmented.max(pivots.len());
    }
    Some(Ranks {
        matrix,
        augmented: exact_b.map(|_| augmented),
    })
}

fn recognise_all(values: &[f64]) -> Option<Vec<Rational>> {
    values
        .iter()
        .map(|&value| Rational::recognise(value))
        .collect()
}
