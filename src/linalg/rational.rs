//! The exact number that someone typed, recovered from the double that it was rounded to.

/// A rounded result has this few digits about once in ten thousand times.
const MOST_TYPED_DIGITS: usize = 12;
/// Every whole number below this is stored exactly.
const LARGEST_EXACT_INTEGER: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
/// With these limits, hardly any rounded result equals a fraction by chance.
const LARGEST_DENOMINATOR: f64 = 1e4;
const LARGEST_NUMERATOR: f64 = 1e7;

/// numerator/denominator · 10^exponent
#[derive(Clone, Copy)]
pub struct Rational {
    pub numerator: i64,
    pub denominator: u64,
    pub exponent: i32,
}

impl Rational {
    /// Returns the integer, short decimal or simple fraction that rounds to `value`, or `None` if there is none.
    pub fn recognise(value: f64) -> Option<Self> {
        if value.fract() == 0.0 && value.abs() < LARGEST_EXACT_INTEGER {
            return Some(Self::fraction(value, 1.0));
        }
        Self::short_decimal(value).or_else(|| Self::simple_fraction(value))
    }

    fn fraction(numerator: f64, denominator: f64) -> Self {
        Self {
            numerator: numerator as i64,
            denominator: denominator as u64,
            exponent: 0,
        }
    }

    fn short_decimal(value: f64) -> Option<Self> {
        let shortest = format!("{value:e}");
        let (mantissa, exponent) = shortest.split_once('e')?;
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).count();
        if digits > MOST_TYPED_DIGITS {
            return None;
        }
        Some(Self {
            numerator: mantissa.replace('.', "").parse().ok()?,
            denominator: 1,
            exponent: exponent.parse::<i32>().ok()? + 1 - digits as i32,
        })
    }

    /// Tries the denominators of the continued fraction.
    fn simple_fraction(value: f64) -> Option<Self> {
        let mut rest = value.abs();
        let mut previous = 0.0;
        let mut denominator = 1.0;
        while denominator <= LARGEST_DENOMINATOR {
            let numerator = (value * denominator).round();
            if numerator.abs() <= LARGEST_NUMERATOR && numerator / denominator == value {
                return Some(Self::fraction(numerator, denominator));
            }
            rest = 1.0 / rest.fract();
            (previous, denominator) = (denominator, rest.floor() * denominator + previous);
        }
        None
    }
}
