//! What is to be worked out, and how.

use super::arithmetic::Arithmetic;
use super::document::Rows;
use super::number::Number;
use crate::methods::MethodSpec;

/// A system in one arithmetic. A has at least one row and one column, and need not be square.
#[derive(Debug, Clone)]
pub struct Exercise {
    pub arithmetic: Arithmetic,
    pub a: Rows,
    pub b: Vec<Number>,
    /// Solved with the same factors.
    pub second_b: Option<Vec<Number>>,
    pub x0: Vec<Number>,
    /// The name of each unknown.
    pub unknowns: Vec<String>,
    /// The same in fractions, unless this one is.
    pub exact: Option<Box<Exercise>>,
}

#[derive(Debug, Clone)]
pub struct Assignment {
    pub method: MethodSpec,
    /// The method's relaxation factor, or 1. An automatic one has been chosen by now.
    pub omega: f64,
    /// The sweeps or steps of an iterative method.
    pub iterations: usize,
    /// The rounds of iterative refinement after a direct method.
    pub refinements: usize,
    pub extras: Vec<Extra>,
}

/// Something to work out besides x.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Extra {
    Determinant,
    Inverse,
    Condition,
    Splitting,
}

impl Exercise {
    pub fn equations(&self) -> usize {
        self.a.len()
    }

    pub fn is_square(&self) -> bool {
        self.a.len() == self.unknowns.len()
    }

    /// The exercise before its data were rounded.
    pub fn as_typed(&self) -> &Self {
        self.exact.as_deref().unwrap_or(self)
    }

    /// A constant of a formula, such as 0, 1 or ω, in this arithmetic.
    pub fn number(&self, value: f64) -> Number {
        Number::given(value, self.arithmetic)
    }
}
