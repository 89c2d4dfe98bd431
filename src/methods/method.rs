//! What every method is, and what its constructor is given.

use std::sync::Arc;

use crate::advice::Advice;
use crate::factor::factors::Inertia;
use crate::linalg::{Cancel, Grid, Matrix, memory};
use crate::spec::Settings;
use crate::status::{Halt, Status};
use crate::structure::nodes::Nodes;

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

    /// Writes M⁻¹r into `z`, for a Krylov method with a preconditioner M. Any other copies r.
    fn precondition(&mut self, r: &[f64], z: &mut [f64]) {
        z.copy_from_slice(r);
    }

    /// Records what the steps have met with, once they are over.
    fn add_notes(&self, _notes: &mut Notes) {}
}

/// A method ready to step, or the reason why it cannot take this matrix.
pub type Built = Result<Box<dyn Method>, Halt>;

/// What a method's constructor is given.
pub struct Setup<'a> {
    pub a: &'a Arc<Matrix>,
    /// The right-hand side, for a method that tunes itself by trial. It is scaled by a power of two.
    pub b: &'a [f64],
    /// `a` is the user's matrix divided by 2 to this power; parameters in its units follow suit.
    pub matrix_exponent: i32,
    /// `b` is the user's divided by 2 to this power.
    pub rhs_exponent: i32,
    pub grid: Option<Grid>,
    /// The nodes, if they were given. Otherwise [`Nodes::detect`] may find them.
    pub nodes: Option<Arc<Nodes>>,
    /// The method's parameters.
    pub settings: &'a Settings,
    pub cancel: &'a Cancel,
    pub notes: &'a mut Notes,
}

impl Setup<'_> {
    /// The grid that was given, else the one that the pattern of A reveals.
    pub(super) fn grid(&self) -> Result<Grid, Halt> {
        self.grid
            .or_else(|| Grid::recognise(self.a))
            .ok_or_else(|| {
                Status::NotApplicable
                    .because("This needs a grid, and A is no plain five- or seven-point operator.")
                    .with_advice(Advice::GiveGrid)
            })
    }
}

/// Refuses a method that would need more numbers stored than memory holds. `alternative` names one that fits.
pub(super) fn ensure_memory(numbers: f64, alternative: &str) -> Result<(), Halt> {
    let bytes = size_of::<f64>() as f64 * numbers;
    memory::ensure(bytes).map_err(|error| {
        Status::NotApplicable.because(format!("Too large: {error}. {alternative}"))
    })
}

/// What a constructor has to tell the user.
#[derive(Debug, Clone, Default)]
pub struct Notes {
    pub warnings: Vec<String>,
    pub remarks: Vec<String>,
    /// What the audit of the final x has to say.
    pub doubt: Option<String>,
    /// Whether the run met its rule, and failed because x may be far off all the same.
    pub is_suspect: bool,
    /// Whether x is a null vector, and so is not to be compared with the solution x = 0.
    pub is_null_vector: bool,
    /// The ω or ρ in use.
    pub relaxation: Option<f64>,
    pub inertia: Option<Inertia>,
    pub factor_entries: Option<usize>,
    pub operations: Option<f64>,
    /// Whether those two are upper bounds and not counts.
    pub costs_are_bounds: bool,
    /// The method that `auto` has settled on.
    pub chosen: Option<String>,
    /// Unknowns on each level of a hierarchy, the finest first.
    pub levels: Vec<usize>,
    /// The entries of all those levels, divided by those of A.
    pub operator_complexity: Option<f64>,
    /// The lines that PETSc printed on request.
    pub output: Vec<String>,
    /// Whether an incomplete factorisation had to enlarge the diagonal.
    pub is_shifted: bool,
    /// Whether CG's pᵀAp or rᵀM⁻¹r changed sign, which shows that A or M is not definite.
    pub has_changed_sign: bool,
    /// Whether BiCG or BiCGSTAB escaped a breakdown with a fresh shadow residual.
    pub has_renewed_shadow: bool,
    /// Whether the method was restarted because its own residual had left the true one.
    pub has_drifted: bool,
}

impl Notes {
    /// A verdict's `message`, followed by any doubt and the remarks.
    pub fn after(&self, message: &str) -> String {
        let inertia = self.inertia.map(Inertia::sentence);
        let sentences: Vec<&str> = self
            .doubt
            .iter()
            .chain(&self.remarks)
            .chain(&inertia)
            .map(String::as_str)
            .collect();
        format!("{message} {}", sentences.join(" "))
            .trim()
            .to_owned()
    }
}
