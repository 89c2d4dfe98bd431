//! Scaling by powers of two, which changes no digit.

use super::simd::widest;
use super::{Matrix, Norm};

/// An `f64` stores its exponent, plus a bias, in the bits above those of the fraction.
const FRACTION_BITS: u32 = 52;
const EXPONENT_BIAS: i32 = 1023;
/// Up to this exponent, both 2ᵉ and 2⁻ᵉ are normal numbers.
const SAFE_EXPONENT: i32 = 1000;
/// Geometric-mean scaling gains little after this many passes.
const GEOMETRIC_PASSES: usize = 10;

/// Returns the e with 2ᵉ ≤ |value| < 2ᵉ⁺¹, or 0 for zero.
fn exponent(value: f64) -> i32 {
    if value == 0.0 {
        0
    } else if value.is_subnormal() {
        exponent(value * 2f64.powi(64)) - 64
    } else {
        (value.abs().to_bits() >> FRACTION_BITS) as i32 - EXPONENT_BIAS
    }
}

/// Returns the exponents of the smallest and largest nonzero magnitude, or `None` if all are zero.
pub fn exponents(values: &[f64]) -> Option<[i32; 2]> {
    // Magnitudes sort as their bits do. Subtracting 1 wraps zero round to the top, which keeps it
    // out of the minimum without a branch.
    let (smallest_less_one, largest) = widest(
        #[inline(always)]
        || {
            let mut smallest_less_one = u64::MAX;
            let mut largest = 0;
            for value in values {
                let bits = value.abs().to_bits();
                smallest_less_one = smallest_less_one.min(bits.wrapping_sub(1));
                largest = largest.max(bits);
            }
            (smallest_less_one, largest)
        },
    );
    if largest == 0 {
        return None;
    }
    Some([smallest_less_one + 1, largest].map(|bits| exponent(f64::from_bits(bits))))
}

/// Returns value·2ᵉ, even where 2ᵉ itself is out of range.
#[inline]
pub fn shifted(value: f64, exponent: i32) -> f64 {
    if exponent == 0 {
        return value;
    }
    let step = exponent.clamp(-SAFE_EXPONENT, SAFE_EXPONENT);
    let power_of_two = f64::from_bits(((EXPONENT_BIAS + step) as u64) << FRACTION_BITS);
    shifted(value * power_of_two, exponent - step)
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
        let rows = row_scales(a);
        let mut largest = vec![0.0_f64; a.n()];
        for (i, row) in rows.iter().enumerate() {
            for (j, value) in a.row(i) {
                largest[j] = largest[j].max((row * value).abs());
            }
        }
        if largest.iter().any(|size| !size.is_normal()) {
            return Self::by_exponents(a, rows);
        }
        let columns = largest.into_iter().map(scale_for).collect();
        Self { rows, columns }
    }

    /// Does the same where the factors of the columns would leave the range of `f64`, by moving a part into the rows'.
    fn by_exponents(a: &Matrix, mut rows: Vec<f64>) -> Self {
        let mut largest = vec![None; a.n()];
        for (i, j, value) in a.entries() {
            largest[j] = largest[j].max(Some(exponent(rows[i]) + exponent(value)));
        }
        let moved = -largest.iter().flatten().min().unwrap_or(&0) / 2;
        let in_range = |power: i32| shifted(1.0, power.clamp(-SAFE_EXPONENT, SAFE_EXPONENT));
        for row in &mut rows {
            *row = in_range(exponent(*row) + moved);
        }
        let columns = largest
            .iter()
            .map(|largest| in_range(-largest.unwrap_or(0) - moved));
        Self {
            columns: columns.collect(),
            rows,
        }
    }

    /// Does the same after geometric-mean scaling, which undoes bad scaling of rows and columns
    /// at once.
    pub fn by_range(a: &Matrix) -> Self {
        let mut scaling = Self::none(a.n());
        for _ in 0..GEOMETRIC_PASSES {
            scaling.equilibrate(a, Magnitudes::geometric_mean);
        }
        scaling.equilibrate(a, Magnitudes::largest);
        scaling
    }

    /// Whether the factors of the rows, and those of the columns, lie within `ratio` of each other.
    pub fn is_within(&self, ratio: f64) -> bool {
        [&self.rows, &self.columns].into_iter().all(|factors| {
            let largest = Norm::Inf.of(factors);
            factors.iter().all(|factor| ratio * factor > largest)
        })
    }

    /// Returns what the entry `value` in row `i` and column `j` becomes.
    pub fn entry(&self, i: usize, j: usize, value: f64) -> f64 {
        self.rows[i] * value * self.columns[j]
    }

    /// Brings the `size` of each row, and then of each column, near 1.
    fn equilibrate(&mut self, a: &Matrix, size: fn(Magnitudes) -> f64) {
        let mut magnitudes = vec![Magnitudes::EMPTY; a.n()];
        for (i, j, value) in a.entries() {
            magnitudes[i].include(self.entry(i, j, value));
        }
        divide_by_sizes(&mut self.rows, &magnitudes, size);

        magnitudes.fill(Magnitudes::EMPTY);
        for (i, j, value) in a.entries() {
            magnitudes[j].include(self.entry(i, j, value));
        }
        divide_by_sizes(&mut self.columns, &magnitudes, size);
    }
}

/// Returns the power of two that brings `size` near 1.
fn scale_for(size: f64) -> f64 {
    shifted(1.0, -exponent(size).clamp(-SAFE_EXPONENT, SAFE_EXPONENT))
}

/// Returns the factors that bring the largest entry of each row near 1.
pub fn row_scales(a: &Matrix) -> Vec<f64> {
    let largest = |i| exponents(a.row_slices(i).1).map_or(0, |[_, largest]| largest);
    let scale = |i| shifted(1.0, -largest(i).clamp(-SAFE_EXPONENT, SAFE_EXPONENT));
    (0..a.n()).map(scale).collect()
}

/// Returns the diagonal of an S with which no entry of SAS is much above 1, for a symmetric A (Bunch).
///
/// Heavy diagonal entries are served first and come near 1, so that they make good pivots. The constraints of a
/// saddle point are then scaled to suit them.
pub fn symmetric_scales(a: &Matrix) -> Vec<f64> {
    let roots: Vec<f64> = a.diagonal().iter().map(|d| d.abs().sqrt()).collect();
    let mut order: Vec<usize> = (0..a.n()).collect();
    order.sort_by_key(|&i| std::cmp::Reverse(roots[i].to_bits() >> FRACTION_BITS));
    // Unknowns that are still to come have a scale of zero, and so do not count.
    let mut scales = vec![0.0; a.n()];
    for i in order {
        let mut size = roots[i];
        for (j, value) in a.row(i) {
            let scaled = value.abs() * scales[j];
            if scaled > size {
                size = scaled;
            }
        }
        if size == 0.0 {
            size = Norm::Inf.of(a.row_slices(i).1).sqrt();
        }
        scales[i] = scale_for(size);
    }
    scales
}

/// Divides each factor by the size of its row or column, rounded down to a power of two.
fn divide_by_sizes(factors: &mut [f64], magnitudes: &[Magnitudes], size: fn(Magnitudes) -> f64) {
    for (factor, &magnitudes) in factors.iter_mut().zip(magnitudes) {
        let new_exponent = exponent(*factor) - exponent(size(magnitudes));
        *factor = shifted(1.0, new_exponent.clamp(-SAFE_EXPONENT, SAFE_EXPONENT));
    }
}

/// The range of the magnitudes in one row or column.
#[derive(Clone, Copy)]
struct Magnitudes {
    smallest: f64,
    largest: f64,
}

impl Magnitudes {
    const EMPTY: Self = Self {
        smallest: f64::MAX,
        largest: 0.0,
    };

    fn include(&mut self, value: f64) {
        self.smallest = self.smallest.min(value.abs());
        self.largest = self.largest.max(value.abs());
    }

    fn largest(self) -> f64 {
        self.largest
    }

    fn geometric_mean(self) -> f64 {
        self.smallest.sqrt() * self.largest.sqrt()
    }
}
