//! A linear expression, and the arithmetic that keeps it linear.

use super::operand::Operand;
use super::{Exact, functions};
use crate::advice::Advice;
use crate::error::{Error, Result, bail};

#[derive(Debug, Clone)]
pub struct Term {
    pub unknown: String,
    pub coefficient: Exact,
}

/// A sum of terms and a constant.
#[derive(Debug, Clone)]
pub struct Linear {
    /// An unknown may appear more than once.
    pub terms: Vec<Term>,
    pub constant: Exact,
}

impl Operand for Linear {
    fn constant(constant: Exact) -> Self {
        Self {
            terms: Vec::new(),
            constant,
        }
    }

    fn unknown(unknown: String) -> Self {
        Self {
            terms: vec![Term {
                unknown,
                coefficient: Exact::whole(1),
            }],
            constant: Exact::whole(0),
        }
    }

    fn plus(mut self, other: Self) -> Result<Self> {
        self.terms.extend(other.terms);
        self.constant = (&self.constant + &other.constant).kept_short()?;
        Ok(self)
    }

    fn negated(self) -> Self {
        let negated = |term: Term| Term {
            coefficient: -term.coefficient,
            ..term
        };
        Self {
            terms: self.terms.into_iter().map(negated).collect(),
            constant: -self.constant,
        }
    }

    fn times(self, other: Self) -> Result<Self> {
        match (self.terms.first(), other.terms.first()) {
            (Some(first), Some(second)) => {
                let cause = format!("{} times {} is not linear;", first.unknown, second.unknown);
                Err(Error::new(cause).with_advice(Advice::GiveValue(first.unknown.clone())))
            }
            (None, _) => other.scaled(&self.constant),
            (_, None) => self.scaled(&other.constant),
        }
    }

    fn divided_by(self, divisor: Self) -> Result<Self> {
        if let Some(Term { unknown, .. }) = divisor.terms.first() {
            let cause = format!("dividing by {unknown} is not linear;");
            return Err(Error::new(cause).with_advice(Advice::GiveValue(unknown.clone())));
        }
        self.scaled(&divisor.constant.reciprocal()?)
    }

    fn power(self, exponent: Self) -> Result<Self> {
        if let Some(term) = self.terms.first().or(exponent.terms.first()) {
            bail!("a power with {} in it is not linear", term.unknown);
        }
        Ok(Self::constant(self.constant.power(&exponent.constant)?))
    }

    fn value_for(&self, user: &str) -> Result<Exact> {
        match self.terms.first() {
            Some(term) => bail!("{user} of {} is not linear", term.unknown),
            None => Ok(self.constant.clone()),
        }
    }

    fn call(function: &str, arguments: Vec<Self>) -> Result<Self> {
        let values: Result<Vec<Exact>> = arguments
            .iter()
            .map(|one| one.value_for(function))
            .collect();
        functions::apply(function, &values?).map(Self::constant)
    }
}

impl Linear {
    fn scaled(mut self, factor: &Exact) -> Result<Self> {
        let coefficients = self.terms.iter_mut().map(|term| &mut term.coefficient);
        for value in coefficients.chain([&mut self.constant]) {
            *value = (&*value * factor).kept_short()?;
        }
        Ok(self)
    }
}
