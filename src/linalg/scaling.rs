//! Scaling by powers of two, which changes no digit.

use super::Matrix;

/// The e with 2ᵉ ≤ |value| < 2ᵉ⁺¹, or 0 for zero.
fn exponent(value: f64) -> i32 {
    match (value.to_bits() >> 52 & 0x7ff) as i32 {
        _ if value == 0.0 => 0,
        0 => exponent(value * 2f64.powi(64)) - 64,
        biased => biased - 1023,
    }
}

/// The exponents of the smallest and largest size that is not zero, if there is one.
pub fn exponents(values: &[f64]) -> Option<[i32; 2]> {
    // The bits of a size sort as the size does, and taking 1 from them sends zero to the top.
    let widen = |(least, most): (u64, u64), value: &f64| {
        (
            least.min(value.abs().to_bits().wrapping_sub(1)),
            most.max(value.abs().to_bits()),
        )
    };
    let (least, most) = values.iter().fold((u64::MAX, 0), widen);
    (most > 0).then(|| [least + 1, most].map(|bits| exponent(f64::from_bits(bits))))
}

/// value·2ᵉ, also where 2ᵉ itself is out of range.
#[inline]
pub fn shifted(value: f64, exponent: i32) -> f64 {
    if exponent == 0 {
        return value;
    }
    let part = exponent.clamp(-1000, 1000);
    shifted(
        value * f64::from_bits(((1023 + part) as u64) << 52),
        exponent - part,
    )
}

/// Factors that make diag(rows)·A·diag(columns) well scaled.
#[derive(Debug, Clone)]
pub struct Scaling {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
}

impl Scaling {
    pub fn none(n: usize) -> Self {
        Self {
            rows: vec![1.0; n],
            columns: vec![1.0; n],
        }
    }

    /// Brings the largest entry of each row, and then of each column, near 1.
    pub fn by_largest(a: &Matrix) -> Self {
        let mut scaling = Self::none(a.n());
        scaling.balance(a, |_, largest| largest);
        scaling
    }

    /// First evens out each row's and column's range, which undoes bad scaling of both at once.
    pub fn by_range(a: &Matrix) -> Self {
        let mut scaling = Self::none(a.n());
        for _ in 0..10 {
            scaling.balance(a, |smallest, largest| smallest.sqrt() * largest.sqrt());
        }
        scaling.balance(a, |_, largest| largest);
        scaling
    }

    pub fn entry(&self, i: usize, j: usize, value: f64) -> f64 {
        self.rows[i] * value * self.columns[j]
    }

    fn balance(&mut self, a: &Matrix, size: fn(f64, f64) -> f64) {
        for by_columns in [false, true] {
            let mut ranges = vec![(f64::MAX, 0.0f64); a.n()];
            for (i, j, value) in a.entries() {
                let (range, value) = (
                    &mut ranges[if by_columns { j } else { i }],
                    self.entry(i, j, value).abs(),
                );
                *range = (range.0.min(value), range.1.max(value));
            }
            let factors = if by_columns {
                &mut self.columns
            } else {
                &mut self.rows
            };
            for (factor, (smallest, largest)) in factors.iter_mut().zip(ranges) {
                *factor = shifted(
                    1.0,
                    (exponent(*factor) - exponent(size(smallest, largest))).clamp(-1000, 1000),
                );
            }
        }
    }
}
