//! A stopping rule in PETSc's terms. It knows only the 2-norm of the residual, plain or preconditioned.

use super::counterpart::Counterpart;
use super::dry_run::DryRun;
use crate::linalg::Norm;
use crate::run::{Criterion, HOPELESS_GROWTH, Stopping};
use crate::structure::row_sizes::has_uneven_rows;
use crate::system::System;
use crate::text::{exact, rounded};

/// A measured residual is raised by this factor, so that rounding it to two digits never lowers it.
const ROUNDING_ROOM: f64 = 1.05;
/// A relative residual below this is partly luck, which PETSc may not share.
const LEAST_MEASURED: f64 = 1e-13;

#[derive(Clone, Copy)]
enum Target {
    /// ‖r‖₂/‖b‖₂, which is the user's own rule.
    Relative(f64),
    /// ‖r‖₂, likewise.
    Absolute(f64),
    /// The ‖r‖₂/‖b‖₂ at which the user's rule was met here.
    Measured(f64),
    /// ‖M⁻¹r‖₂/‖M⁻¹b‖₂. A preconditioner divides each row by about its size, so huge rows do not fill this norm.
    Preconditioned(f64),
    /// The user's tolerance on ‖r‖₂/‖b‖₂, although it was meant for something else.
    Guessed(f64),
}

pub struct ConvergenceTest {
    stopping: Stopping,
    target: Target,
    b_norm: f64,
}

/// PETSc counts iterations in 32 bits.
pub fn iteration_limit(stopping: &Stopping) -> u64 {
    stopping.max_iterations.min(i32::MAX as u64)
}

impl ConvergenceTest {
    pub fn new(system: &System, dry_run: &DryRun) -> Self {
        let stopping = dry_run.stopping;
        let tolerance = stopping.tolerance;
        let target = match (stopping.criterion, stopping.norm) {
            (Criterion::Relative, Norm::Two | Norm::Rms) => Target::Relative(tolerance),
            (Criterion::Absolute, Norm::Two) => Target::Absolute(tolerance),
            (Criterion::Absolute, Norm::Rms) => {
                Target::Absolute(tolerance * (system.n() as f64).sqrt())
            }
            (Criterion::Scaled, _) if has_uneven_rows(&system.a) => {
                Target::Preconditioned(tolerance)
            }
            _ if dry_run.halt.status.is_success() => {
                let reached = rounded(ROUNDING_ROOM * dry_run.relative_residual, 2);
                Target::Measured(reached.max(LEAST_MEASURED))
            }
            _ => Target::Guessed(tolerance),
        };
        Self {
            stopping,
            target,
            b_norm: Norm::Two.of(&system.b),
        }
    }

    /// The side on which a preconditioner leaves GMRES or BiCGSTAB with the residual that this rule needs.
    pub fn side(&self) -> &'static str {
        match self.target {
            Target::Preconditioned(_) => "left",
            _ => "right",
        }
    }

    pub fn options(
        &self,
        method: &Counterpart,
        is_preconditioned: bool,
        caveats: &mut Vec<String>,
    ) -> String {
        let wants_preconditioned = matches!(self.target, Target::Preconditioned(_));
        let residual = if wants_preconditioned || method.lacks_plain_residual {
            "preconditioned"
        } else {
            "unpreconditioned"
        };
        caveats.extend(self.caveat(is_preconditioned && !method.lacks_plain_residual));
        let limit = iteration_limit(&self.stopping);
        // By default it gives up once the residual has grown 10,000-fold, which a run may well recover from.
        format!(
            "-ksp_norm_type {residual} {} -ksp_divtol {} -ksp_max_it {limit}",
            self.tolerances(),
            exact(HOPELESS_GROWTH)
        )
    }

    /// Sets both tolerances, since PETSc stops at whichever is met first.
    fn tolerances(&self) -> String {
        let absolute = match self.target {
            Target::Absolute(tolerance) => tolerance,
            Target::Relative(tolerance)
            | Target::Measured(tolerance)
            | Target::Preconditioned(tolerance)
            | Target::Guessed(tolerance) => {
                // PETSc allows no relative tolerance from 1 up.
                if tolerance < 1.0 {
                    return format!("-ksp_rtol {} -ksp_atol 0", exact(tolerance));
                }
                tolerance * self.b_norm
            }
        };
        format!("-ksp_rtol 0 -ksp_atol {}", exact(absolute))
    }

    /// `evens_rows` is whether the preconditioned residual has every row divided by about its size.
    fn caveat(&self, evens_rows: bool) -> Option<String> {
        let instead = match self.target {
            Target::Relative(_) | Target::Absolute(_) => return None,
            Target::Measured(tolerance) => format!(
                "at a relative residual of {} in the 2-norm, taken from where that rule was met here",
                exact(tolerance)
            ),
            Target::Preconditioned(_) if evens_rows => {
                "on the preconditioned residual, the nearest".to_owned()
            }
            Target::Preconditioned(_) => {
                "on a norm that the largest rows can fill, so x may be far from the solution"
                    .to_owned()
            }
            Target::Guessed(_) => "on the relative residual in the 2-norm".to_owned(),
        };
        Some(format!(
            "PETSc cannot stop at {}. These options stop {instead}.",
            self.stopping.describe()
        ))
    }
}
