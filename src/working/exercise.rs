//! What is to be worked out, and how.

use std::sync::Arc;

use super::arithmetic::Arithmetic;
use super::document::Rows;
use super::number::Number;
use crate::gallery::heat::problem::Conduction;
use crate::linalg::{Grid, Matrix};
use crate::methods::MethodSpec;
use crate::run::Stopping;
use crate::system::System;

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
    pub grid: Option<Grid>,
    /// The problem whose cells gave the equations, if they are to be derived.
    pub conduction: Option<Conduction>,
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
    /// A rule that ends them sooner.
    pub until: Option<Stopping>,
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

    /// Returns the system in doubles. It must be square.
    pub fn in_doubles(&self) -> System {
        let doubles =
            |numbers: &Vec<Number>| numbers.iter().map(Number::to_f64).collect::<Vec<f64>>();
        let rows: Vec<Vec<f64>> = self.a.iter().map(doubles).collect();
        System {
            b: Arc::new(doubles(&self.b)),
            x0: Arc::new(doubles(&self.x0)),
            exact: None,
            ..System::new("", Matrix::from_rows(&rows))
        }
    }

    /// A constant of a formula, such as 0, 1 or ω, in this arithmetic.
    pub fn number(&self, value: f64) -> Number {
        Number::given(value, self.arithmetic)
    }
}
