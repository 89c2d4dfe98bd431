//! The methods. Each is a struct whose constructor checks and allocates, and whose step does one iteration.

mod catalogue;
pub mod direct;
mod krylov;
mod stationary;
mod status;

use std::sync::Arc;

pub use catalogue::{Family, METHODS, MethodSpec};
pub use status::{Halt, Status};

use crate::linalg::{Cancel, Grid, Matrix};

/// One way to improve x. It knows nothing of tolerances, clocks or screens.
pub trait Method: Send {
    /// Forgets any earlier iterations and prepares to go on from `x`.
    fn start(&mut self, _b: &[f64], _x: &[f64]) {}

    /// One iteration, without allocating. It takes the `Vec` so that it may swap buffers and save a copy.
    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt>;

    /// Brings `x` up to date, for a method whose steps do not.
    fn flush(&mut self, _x: &mut [f64]) {}

    /// ‖r‖₂ as the method knows it for free. Rounding may carry it away from the true one.
    fn tracked_residual(&self) -> Option<f64> {
        None
    }
}

pub type Built = Result<Box<dyn Method>, Halt>;

/// What a method's constructor is given.
pub struct Setup<'a> {
    pub a: &'a Arc<Matrix>,
    /// `a` is the user's matrix divided by 2 to this power; parameters in its units follow suit.
    pub matrix_exponent: i32,
    pub grid: Option<Grid>,
    pub spec: &'a MethodSpec,
    pub cancel: &'a Cancel,
    pub notes: &'a mut Notes,
}

/// What a constructor has to tell the user.
#[derive(Debug, Clone, Default)]
pub struct Notes {
    pub warnings: Vec<String>,
    pub remarks: Vec<String>,
    /// The ω or ρ in use.
    pub relaxation: Option<f64>,
    pub factor_entries: Option<usize>,
    pub operations: Option<f64>,
    /// Unknowns on each level of a hierarchy, the finest first.
    pub levels: Vec<usize>,
}

impl Notes {
    /// The remarks, following a verdict's `message`.
    pub fn after(&self, message: &str) -> String {
        self.remarks.iter().fold(message.to_owned(), |text, remark| format!("{text} {remark}")).trim().to_owned()
    }
}
