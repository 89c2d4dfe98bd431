//! What a translation is given, and what it returns.

use crate::linalg::Grid;
use crate::methods::Notes;
use crate::spec::Settings;
use crate::status::Status;
use crate::system::System;

/// What a translation may depend on.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub settings: &'a Settings,
    pub system: &'a System,
    /// The relaxation factor in use, with `auto` worked out; 1 for a method that has none.
    pub omega: f64,
    /// How a trial run of the method ended. It is `Cancelled` if that took too long.
    pub status: Status,
    /// What that run noted.
    pub notes: &'a Notes,
    /// `left` or `right`, for a Krylov method that can be preconditioned on either side.
    pub side: &'static str,
    /// A Krylov method's preconditioner, which is translated first.
    pub preconditioner: Option<&'a Counterpart>,
}

impl Context<'_> {
    pub fn is_symmetric(&self) -> bool {
        self.system.a.basics().symmetric
    }

    /// The grid, if A couples each of its points only to neighbours along the axes.
    pub fn star_grid(&self) -> Option<Grid> {
        let grid = self.system.any_grid();
        grid.filter(|grid| grid.fits_star_stencil(&self.system.a))
    }
}

/// Whether PETSc can apply a preconditioner's transpose, as BiCG must.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Transpose {
    Available,
    /// It cannot, but the preconditioner is symmetric whenever A is.
    SameIfSymmetric,
    Missing,
}

pub struct Counterpart {
    /// What follows `-ksp_type` for a Krylov method, and `-pc_type` for anything else.
    pub options: String,
    /// A sentence for each way in which PETSc then differs.
    pub caveats: Vec<String>,
    pub transpose: Transpose,
    /// Whether this Krylov method can stop only on the preconditioned residual.
    pub lacks_plain_residual: bool,
}

impl Counterpart {
    pub fn new(options: impl Into<String>) -> Self {
        Self {
            options: options.into(),
            caveats: Vec::new(),
            transpose: Transpose::Available,
            lacks_plain_residual: false,
        }
    }

    pub fn caveat(mut self, sentence: impl Into<String>) -> Self {
        self.caveats.push(sentence.into());
        self
    }

    /// Says that this is only PETSc's nearest to our method.
    pub fn standing_in(self, ours: &str, theirs: &str) -> Self {
        self.caveat(format!(
            "PETSc's options have no {ours}. These give {theirs}, so the iterations and even the outcome may differ."
        ))
    }

    /// Says that PETSc leaves out the couplings between ranks when it applies `what`.
    pub fn per_rank(self, what: &str) -> Self {
        self.caveat(format!(
            "On several ranks PETSc applies {what} within each rank's own rows, so it may need more iterations, or fail."
        ))
    }

    pub fn transpose(self, transpose: Transpose) -> Self {
        Self { transpose, ..self }
    }
}
