//! The three ways of calculating.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Arithmetic {
    /// Fractions.
    Exact,
    /// The data and every result are cut to this many significant digits.
    Digits(Precision),
    Double,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Precision {
    pub digits: usize,
    pub cut: Cut,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cut {
    /// To the nearest, and away from zero on a tie, as by hand.
    Round,
    /// Towards zero.
    Chop,
}

impl Precision {
    /// Returns `value` with no more than its first digits.
    pub fn apply(self, value: &BigRational) -> BigRational {
        if value.is_zero() {
            return value.clone();
        }
        let last_place = power_of_ten(decimal_exponent(value) + 1 - self.digits as i32);
        let units = value / &last_place;
        let whole = match self.cut {
            Cut::Round => units.round(),
            Cut::Chop => units.trunc(),
        };
        whole * last_place
    }
}

pub fn power_of_ten(exponent: i32) -> BigRational {
    BigRational::from(BigInt::from(10)).pow(exponent)
}

/// Returns the e for which 10ᵉ ≤ |value| < 10ᵉ⁺¹. `value` must not be zero.
pub fn decimal_exponent(value: &BigRational) -> i32 {
    let size = value.abs();
    let binary_exponent = size.numer().bits() as f64 - size.denom().bits() as f64;
    // This is at most one too low or too high.
    let guess = (binary_exponent * std::f64::consts::LOG10_2).floor() as i32;
    if size < power_of_ten(guess) {
        guess - 1
    } else if size >= power_of_ten(guess + 1) {
        guess + 1
    } else {
        guess
    }
}
