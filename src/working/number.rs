//! A number that calculates in the arithmetic that it was made in.

use crate::formats::formula::shortest_decimal;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::arithmetic::{Arithmetic, Precision, decimal_exponent, power_of_ten};
use crate::linalg::rational::Rational;

/// The operands of an operation must share their arithmetic, and a divisor must not be zero.
#[derive(Debug, Clone, PartialEq)]
pub enum Number {
    Exact(BigRational),
    Digits(BigRational, Precision),
    Double(f64),
}

impl Number {
    /// Takes a finite datum as it was typed: 0.1 is a tenth, and the double nearest to 1/3 is a third.
    pub fn given(value: f64, arithmetic: Arithmetic) -> Self {
        match arithmetic {
            Arithmetic::Exact => Self::Exact(as_typed(value)),
            Arithmetic::Digits(precision) => {
                Self::Digits(precision.apply(&as_typed(value)), precision)
            }
            Arithmetic::Double => Self::Double(value),
        }
    }

    pub fn arithmetic(&self) -> Arithmetic {
        match self {
            Self::Exact(_) => Arithmetic::Exact,
            Self::Digits(_, precision) => Arithmetic::Digits(*precision),
            Self::Double(_) => Arithmetic::Double,
        }
    }

    /// The same value in another arithmetic, cut if need be. A double must be finite.
    pub fn converted(&self, arithmetic: Arithmetic) -> Self {
        match (self, arithmetic) {
            (Self::Double(value), _) => Self::given(*value, arithmetic),
            (_, Arithmetic::Double) => Self::Double(self.to_f64()),
            (Self::Exact(value) | Self::Digits(value, _), Arithmetic::Exact) => {
                Self::Exact(value.clone())
            }
            (Self::Exact(value) | Self::Digits(value, _), Arithmetic::Digits(precision)) => {
                Self::Digits(precision.apply(value), precision)
            }
        }
    }

    /// The value as a fraction, with every bit of a double, which must be finite.
    pub fn stored_value(&self) -> Self {
        match self {
            Self::Exact(value) | Self::Digits(value, _) => Self::Exact(value.clone()),
            Self::Double(value) => {
                Self::Exact(BigRational::from_float(*value).expect("the value is finite"))
            }
        }
    }

    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Exact(value) | Self::Digits(value, _) => value.to_f64().unwrap_or(f64::NAN),
            Self::Double(value) => *value,
        }
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Self::Exact(value) | Self::Digits(value, _) => value.is_zero(),
            Self::Double(value) => *value == 0.0,
        }
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Self::Exact(value) | Self::Digits(value, _) => value.is_negative(),
            Self::Double(value) => *value < 0.0,
        }
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    /// Returns `None` for a negative number, and for a fraction whose root is not one.
    pub fn sqrt(&self) -> Option<Self> {
        if self.is_negative() {
            return None;
        }
        match self {
            _ if self.is_zero() => Some(self.clone()),
            Self::Exact(value) => {
                let root = BigRational::new(value.numer().sqrt(), value.denom().sqrt());
                (&root * &root == *value).then_some(Self::Exact(root))
            }
            Self::Digits(value, precision) => {
                // A root chopped two places further on is cut as the true one would be.
                let places = precision.digits as i32 + 2 - decimal_exponent(value) / 2;
                let whole_root = (value * power_of_ten(2 * places)).to_integer().sqrt();
                let root = BigRational::from(whole_root) / power_of_ten(places);
                Some(Self::Digits(precision.apply(&root), *precision))
            }
            Self::Double(value) => Some(Self::Double(value.sqrt())),
        }
    }

    /// The bits in the longer of the numerator and the denominator, which is 0 for a double.
    pub fn bits(&self) -> u64 {
        match self {
            Self::Exact(value) | Self::Digits(value, _) => {
                value.numer().bits().max(value.denom().bits())
            }
            Self::Double(_) => 0,
        }
    }

    fn combine(
        &self,
        other: &Self,
        of_fractions: impl Fn(&BigRational, &BigRational) -> BigRational,
        of_doubles: impl Fn(f64, f64) -> f64,
    ) -> Self {
        match (self, other) {
            (Self::Exact(left), Self::Exact(right)) => Self::Exact(of_fractions(left, right)),
            (Self::Digits(left, precision), Self::Digits(right, _)) => {
                Self::Digits(precision.apply(&of_fractions(left, right)), *precision)
            }
            (Self::Double(left), Self::Double(right)) => Self::Double(of_doubles(*left, *right)),
            _ => unreachable!("the operands share their arithmetic"),
        }
    }
}

/// The short decimal or simple fraction that rounds to `value`, or else the shortest decimal that does.
fn as_typed(value: f64) -> BigRational {
    if let Some(typed) = Rational::recognise(value) {
        let fraction = BigRational::new(typed.numerator.into(), typed.denominator.into());
        return fraction * power_of_ten(typed.exponent);
    }
    shortest_decimal(value)
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (
                Self::Exact(left) | Self::Digits(left, _),
                Self::Exact(right) | Self::Digits(right, _),
            ) => left.partial_cmp(right),
            _ => self.to_f64().partial_cmp(&other.to_f64()),
        }
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: Self) -> Number {
        self.combine(other, |left, right| left + right, f64::add)
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: Self) -> Number {
        self.combine(other, |left, right| left - right, f64::sub)
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: Self) -> Number {
        self.combine(other, |left, right| left * right, f64::mul)
    }
}

impl Div for &Number {
    type Output = Number;

    fn div(self, other: Self) -> Number {
        self.combine(other, |left, right| left / right, f64::div)
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        match self {
            Number::Exact(value) => Number::Exact(-value),
            Number::Digits(value, precision) => Number::Digits(-value, *precision),
            Number::Double(value) => Number::Double(-value),
        }
    }
}
