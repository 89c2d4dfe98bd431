//! The methods. Each is a struct whose constructor checks and allocates, and whose step does one iteration.

pub mod auto;
mod catalogue;
pub mod direct;
mod krylov;
mod multilevel;
pub mod precond;
pub mod stationary;
mod status;

use std::sync::Arc;

pub use catalogue::{Family, METHODS, MethodSpec};
pub use status::{Halt, Status};

use crate::linalg::{Cancel, Grid, Matrix, memory};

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

impl Setup<'_> {
    /// The grid that was given, else the one that the pattern of A reveals.
    fn grid(&self) -> Result<Grid, Halt> {
        let missing = "This needs a grid, and A is no plain five- or seven-point operator. Give --grid, or use amg or sor.";
        self.grid
            .or_else(|| Grid::recognise(self.a))
            .ok_or_else(|| Status::NotApplicable.because(missing))
    }
}

/// Refuses a method that would need more numbers stored than memory holds. `advice` names one that fits.
fn ensure_memory(numbers: f64, advice: &str) -> Result<(), Halt> {
    memory::ensure(8.0 * numbers)
        .map_err(|error| Status::NotApplicable.because(format!("Too large: {error}. {advice}")))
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
    /// Whether those two are upper bounds and not counts.
    pub costs_are_bounds: bool,
    /// The method that `auto` has settled on.
    pub chosen: Option<String>,
    /// Unknowns on each level of a hierarchy, the finest first.
    pub levels: Vec<usize>,
}

impl Notes {
    /// The remarks, following a verdict's `message`.
    pub fn after(&self, message: &str) -> String {
        self.remarks
            .iter()
            .fold(message.to_owned(), |text, remark| {
                format!("{text} {remark}")
            })
            .trim()
            .to_owned()
    }
}
