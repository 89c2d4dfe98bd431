//! A formula in x, y and z, ready to be worked out at a million points.

use std::cmp::Ordering;

use super::operand::Operand;
use super::parser::{COORDINATES, Dialect, parse};
use super::{Constants, Exact, Linear, functions};
use crate::error::{Result, bail};

/// This bounds the depth of the tree, and so of the recursion over it.
const LONGEST_FORMULA: usize = 500;

#[derive(Debug, Clone)]
pub enum Varying {
    /// The exact value, and the nearest double.
    Constant(Box<Exact>, f64),
    Coordinate(usize),
    Function(fn(f64) -> f64, Box<Self>),
    Operation(fn(f64, f64) -> f64, Box<[Self; 2]>),
    Comparison(fn(Ordering) -> bool, Box<[Self; 2]>),
}

impl Varying {
    pub fn parse(text: &str) -> Result<Self> {
        if text.len() > LONGEST_FORMULA {
            bail!("a formula may have up to {LONGEST_FORMULA} characters");
        }
        parse(text, Dialect::Field, &Constants::default())
    }

    /// Returns the value if it is the same everywhere.
    pub fn uniform(&self) -> Option<f64> {
        match self {
            Self::Constant(_, value) => Some(*value),
            _ => None,
        }
    }

    /// Returns the value at a point. It is NaN where the formula has no real one.
    pub fn at(&self, point: [f64; 3]) -> f64 {
        match self {
            Self::Constant(_, value) => *value,
            Self::Coordinate(axis) => point[*axis],
            Self::Function(function, argument) => function(argument.at(point)),
            Self::Operation(operation, both) => operation(both[0].at(point), both[1].at(point)),
            Self::Comparison(accepts, both) => {
                match both[0].at(point).partial_cmp(&both[1].at(point)) {
                    Some(ordering) => f64::from(accepts(ordering)),
                    None => f64::NAN,
                }
            }
        }
    }

    /// Combines two constants exactly, and leaves anything else for later.
    fn combined(
        self,
        other: Self,
        exactly: fn(Linear, Linear) -> Result<Linear>,
        in_doubles: fn(f64, f64) -> f64,
    ) -> Result<Self> {
        Ok(match (self, other) {
            (Self::Constant(left, _), Self::Constant(right, _)) => {
                Self::constant(exactly(Linear::constant(*left), Linear::constant(*right))?.constant)
            }
            (left, right) => Self::Operation(in_doubles, Box::new([left, right])),
        })
    }
}

impl Operand for Varying {
    fn constant(value: Exact) -> Self {
        let rounded = if value.is_real() {
            value.rounded().re
        } else {
            f64::NAN
        };
        Self::Constant(Box::new(value), rounded)
    }

    fn unknown(name: String) -> Self {
        let axis = COORDINATES
            .iter()
            .position(|&coordinate| coordinate == name);
        Self::Coordinate(axis.expect("the only unknowns of a field are the coordinates"))
    }

    fn value_for(&self, user: &str) -> Result<Exact> {
        match self {
            Self::Constant(value, _) => Ok(Exact::clone(value)),
            _ => bail!("{user} takes only a number"),
        }
    }

    fn plus(self, other: Self) -> Result<Self> {
        self.combined(other, Linear::plus, |left, right| left + right)
    }

    fn negated(self) -> Self {
        match self {
            Self::Constant(value, _) => Self::constant(-*value),
            varying => Self::Function(|value| -value, Box::new(varying)),
        }
    }

    fn times(self, other: Self) -> Result<Self> {
        self.combined(other, Linear::times, |left, right| left * right)
    }

    fn divided_by(self, divisor: Self) -> Result<Self> {
        self.combined(divisor, Linear::divided_by, |left, right| left / right)
    }

    fn power(self, exponent: Self) -> Result<Self> {
        self.combined(exponent, Linear::power, f64::powf)
    }

    fn call(function: &str, arguments: Vec<Self>) -> Result<Self> {
        if let ([argument], Some(function)) =
            (arguments.as_slice(), functions::real_function(function))
            && argument.uniform().is_none()
        {
            return Ok(Self::Function(function, Box::new(argument.clone())));
        }
        let values: Result<Vec<Exact>> = arguments
            .iter()
            .map(|one| one.value_for(function))
            .collect();
        functions::apply(function, &values?).map(Self::constant)
    }

    fn compared(self, other: Self, accepts: fn(Ordering) -> bool) -> Result<Self> {
        Ok(Self::Comparison(accepts, Box::new([self, other])))
    }
}
