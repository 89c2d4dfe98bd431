//! How the system that a method works on follows from the one that was given, and how its vectors lead back.

use std::sync::Arc;

use crate::linalg::scaling::shifted;
use crate::linalg::substitution::Substitution;

/// One change to a system that keeps its solution. Every map is linear, so it serves for a correction as well.
pub trait Change: Send + Sync {
    /// Returns the right-hand side of the changed system.
    fn rhs(&self, b: Vec<f64>) -> Vec<f64>;

    /// Returns the unknowns of the changed system.
    fn unknowns(&self, x: Vec<f64>) -> Vec<f64>;

    /// Undoes `unknowns`.
    fn solution(&self, y: Vec<f64>) -> Vec<f64>;

    /// Returns the magnitudes of the changed unknowns.
    fn sizes(&self, sizes: Vec<f64>) -> Vec<f64> {
        self.unknowns(sizes)
    }
}

/// Changes made one after another.
#[derive(Clone, Default)]
pub struct Restatement(Vec<Arc<dyn Change>>);

impl Restatement {
    pub fn push(&mut self, change: impl Change + 'static) {
        self.0.push(Arc::new(change));
    }

    /// Returns these changes followed by the `later` ones.
    pub fn then(&self, later: &Self) -> Self {
        Self([&self.0[..], &later.0].concat())
    }

    pub fn changes_nothing(&self) -> bool {
        self.0.is_empty()
    }

    pub fn rhs(&self, b: Vec<f64>) -> Vec<f64> {
        self.0.iter().fold(b, |b, change| change.rhs(b))
    }

    pub fn unknowns(&self, x: Vec<f64>) -> Vec<f64> {
        self.0.iter().fold(x, |x, change| change.unknowns(x))
    }

    pub fn sizes(&self, sizes: Vec<f64>) -> Vec<f64> {
        self.0.iter().fold(sizes, |x, change| change.sizes(x))
    }

    pub fn solution(&self, y: Vec<f64>) -> Vec<f64> {
        self.0.iter().rfold(y, |y, change| change.solution(y))
    }
}

/// Equations and unknowns in another order or other units.
pub struct Substituted {
    pub equations: Arc<Substitution>,
    pub unknowns: Arc<Substitution>,
}

impl Change for Substituted {
    fn rhs(&self, b: Vec<f64>) -> Vec<f64> {
        self.equations.substitute(&b)
    }

    fn unknowns(&self, x: Vec<f64>) -> Vec<f64> {
        self.unknowns.substitute(&x)
    }

    fn solution(&self, y: Vec<f64>) -> Vec<f64> {
        self.unknowns.restore(&y)
    }
}

/// A and b multiplied by powers of two.
pub struct Shifted {
    pub matrix_exponent: i32,
    pub rhs_exponent: i32,
}

impl Change for Shifted {
    fn rhs(&self, b: Vec<f64>) -> Vec<f64> {
        all_shifted(b, self.rhs_exponent)
    }

    fn unknowns(&self, x: Vec<f64>) -> Vec<f64> {
        all_shifted(x, self.rhs_exponent - self.matrix_exponent)
    }

    fn solution(&self, y: Vec<f64>) -> Vec<f64> {
        all_shifted(y, self.matrix_exponent - self.rhs_exponent)
    }
}

fn all_shifted(mut values: Vec<f64>, exponent: i32) -> Vec<f64> {
    for value in &mut values {
        *value = shifted(*value, exponent);
    }
    values
}
