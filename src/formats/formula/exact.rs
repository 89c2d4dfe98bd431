//! Complex numbers whose parts are fractions.

use std::ops::{Add, Mul, Neg};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use crate::error::{Result, bail};
use crate::formats::complex::Complex;

/// A longer fraction is rounded to 64 bits, so that no formula can take long.
const MOST_BITS: u64 = 4096;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Exact {
    re: BigRational,
    im: BigRational,
}

impl Exact {
    pub fn whole(value: i64) -> Self {
        Self::real(BigRational::from_integer(value.into()))
    }

    pub fn i() -> Self {
        Self {
            re: BigRational::zero(),
            im: BigRational::one(),
        }
    }

    fn real(re: BigRational) -> Self {
        Self {
            re,
            im: BigRational::zero(),
        }
    }

    /// Takes a number for the shortest decimal that rounds to it, which is what was typed: 0.1 is a tenth.
    pub fn as_typed(value: impl Into<Complex>) -> Result<Self> {
        let value = value.into();
        if !value.is_finite() {
            bail!(NotFinite, "it has no finite value");
        }
        Ok(Self {
            re: shortest_decimal(value.re),
            im: shortest_decimal(value.im),
        })
    }

    /// Returns the nearest 64-bit numbers. They are infinite if it is too large.
    pub fn rounded(&self) -> Complex {
        let part = |part: &BigRational| part.to_f64().unwrap_or(f64::INFINITY);
        Complex::new(part(&self.re), part(&self.im))
    }

    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.is_real()
    }

    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    pub fn to_whole(&self) -> Option<i64> {
        (self.is_real() && self.re.is_integer()).then(|| self.re.to_i64())?
    }

    pub fn conjugate(self) -> Self {
        Self {
            im: -self.im,
            ..self
        }
    }

    pub fn reciprocal(&self) -> Result<Self> {
        if self.is_zero() {
            bail!(NotFinite, "it divides by zero");
        }
        let squared_size = &self.re * &self.re + &self.im * &self.im;
        Ok(Self {
            re: &self.re / &squared_size,
            im: -&self.im / &squared_size,
        })
    }

    pub fn power(&self, exponent: &Self) -> Result<Self> {
        match exponent.to_whole() {
            Some(whole) if whole < 0 => self.reciprocal()?.whole_power(whole.unsigned_abs()),
            Some(whole) => self.whole_power(whole.unsigned_abs()),
            None if self.is_real() && exponent.is_real() => {
                Self::as_typed(self.rounded().re.powf(exponent.rounded().re))
            }
            None => bail!("a complex power is not worked out"),
        }
    }

    /// By repeated squaring.
    fn whole_power(&self, exponent: u64) -> Result<Self> {
        let mut power = Self::whole(1);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = &power * &power;
            if exponent >> bit & 1 == 1 {
                power = &power * self;
            }
            power = power.kept_short()?;
        }
        Ok(power)
    }

    /// Rounds a fraction that has grown too long.
    pub fn kept_short(self) -> Result<Self> {
        let bits = |part: &BigRational| part.numer().bits().max(part.denom().bits());
        if bits(&self.re).max(bits(&self.im)) <= MOST_BITS {
            return Ok(self);
        }
        Self::as_typed(self.rounded())
    }
}

/// Returns the shortest decimal that rounds to a finite value.
pub fn shortest_decimal(value: f64) -> BigRational {
    if value.fract() == 0.0 && value.abs() < 1e15 {
        return BigRational::from_integer((value as i64).into());
    }
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e').expect("the format has an exponent");
    let decimals = mantissa
        .split_once('.')
        .map_or(0, |(_, decimals)| decimals.len());
    let digits: i64 = mantissa
        .replace('.', "")
        .parse()
        .expect("there are at most 17 digits");
    let exponent = exponent.parse::<i32>().expect("the exponent is whole") - decimals as i32;
    let scale = BigInt::from(10).pow(exponent.unsigned_abs());
    if exponent < 0 {
        BigRational::new(digits.into(), scale)
    } else {
        BigRational::from_integer(scale * digits)
    }
}

/// Reducing a fraction is slow, so these two pass over the zeros and ones that most terms have.
fn sum(p: &BigRational, q: &BigRational) -> BigRational {
    match (p.is_zero(), q.is_zero()) {
        (true, _) => q.clone(),
        (_, true) => p.clone(),
        _ => p + q,
    }
}

fn product(p: &BigRational, q: &BigRational) -> BigRational {
    if p.is_zero() || q.is_one() {
        p.clone()
    } else if q.is_zero() || p.is_one() {
        q.clone()
    } else {
        p * q
    }
}

impl Add for &Exact {
    type Output = Exact;

    fn add(self, other: Self) -> Exact {
        Exact {
            re: sum(&self.re, &other.re),
            im: sum(&self.im, &other.im),
        }
    }
}

impl Mul for &Exact {
    type Output = Exact;

    fn mul(self, other: Self) -> Exact {
        if self.is_real() && other.is_real() {
            return Exact::real(product(&self.re, &other.re));
        }
        Exact {
            re: product(&self.re, &other.re) - product(&self.im, &other.im),
            im: product(&self.re, &other.im) + product(&self.im, &other.re),
        }
    }
}

impl Neg for Exact {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            re: -self.re,
            im: -self.im,
        }
    }
}
