//! A linear expression, and the arithmetic that keeps it linear.

use crate::error::{Result, bail};
use crate::formats::complex::Complex;

#[derive(Debug, Clone)]
pub struct Term {
    pub unknown: String,
    pub coefficient: Complex,
}

/// A sum of terms and a constant.
#[derive(Debug, Clone)]
pub struct Linear {
    /// An unknown may appear more than once.
    pub terms: Vec<Term>,
    pub constant: Complex,
}

impl Linear {
    pub fn constant(constant: Complex) -> Self {
        Self {
            terms: Vec::new(),
            constant,
        }
    }

    pub fn unknown(unknown: String) -> Self {
        Self {
            terms: vec![Term {
                unknown,
                coefficient: Complex::ONE,
            }],
            constant: Complex::ZERO,
        }
    }

    pub fn is_finite(&self) -> bool {
        self.constant.is_finite() && self.terms.iter().all(|term| term.coefficient.is_finite())
    }

    pub fn plus(mut self, other: Self) -> Self {
        self.terms.extend(other.terms);
        self.constant += other.constant;
        self
    }

    pub fn scaled(self, factor: impl Into<Complex>) -> Self {
        let factor = factor.into();
        self.map(|value| factor * value)
    }

    pub fn times(self, other: Self) -> Result<Self> {
        match (self.terms.first(), other.terms.first()) {
            (Some(first), Some(second)) => {
                bail!("{} times {} is not linear", first.unknown, second.unknown)
            }
            (None, _) => Ok(other.scaled(self.constant)),
            (_, None) => Ok(self.scaled(other.constant)),
        }
    }

    pub fn divided_by(self, divisor: Self) -> Result<Self> {
        if let Some(term) = divisor.terms.first() {
            bail!("dividing by {} is not linear", term.unknown);
        }
        if divisor.constant == Complex::ZERO {
            bail!("it divides by zero");
        }
        // A complex division would round twice.
        if divisor.constant.im == 0.0 {
            return Ok(self.map(|value| value / divisor.constant.re));
        }
        Ok(self.map(|value| value.fdiv(divisor.constant)))
    }

    /// Changes every coefficient and the constant.
    fn map(mut self, change: impl Fn(Complex) -> Complex) -> Self {
        for term in &mut self.terms {
            term.coefficient = change(term.coefficient);
        }
        self.constant = change(self.constant);
        self
    }
}
