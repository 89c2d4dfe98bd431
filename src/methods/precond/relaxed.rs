//! One iteration of Jacobi or SSOR from zero, as a preconditioner.
//!
//! - Problem class: no zero on the diagonal.
//! - Parameters: `omega`, for `ssor`.
//! - Storage: 2n.
//! - Paper: Axelsson, 1972.

use std::sync::Arc;

use super::entry::PreconditionerEntry;
use super::preconditioner::{BuiltPreconditioner, Preconditioner, require_nonzero_diagonal};
use crate::linalg::{Direction, Matrix, Weights, chunked};
use crate::methods::stationary::relaxation::diagonal_weights;
use crate::methods::{Cost, Fit, Merits, Setup};
use crate::spec::Key;

pub const JACOBI: PreconditionerEntry =
    PreconditionerEntry::preconditioner("jacobi", Some(jacobi), "Divides by the diagonal")
        .definite()
        .merits(Merits {
            suits: |profile| {
                let fit = || {
                    Fit::per_level(
                        2.75 * profile.bending(),
                        "dividing by the diagonal costs next to nothing",
                    )
                };
                profile.is_elliptic().then(fit)
            },
            ..Merits::costing(Cost::Passes {
                set_up: 2.0,
                step: 0.0,
            })
        });

pub const SSOR: PreconditionerEntry = PreconditionerEntry::preconditioner(
    "ssor",
    Some(ssor),
    "One SSOR iteration from zero, with the method's omega",
)
.takes(&[OMEGA.param])
.definite()
.merits(Merits {
    suits: |profile| {
        let fit = || Fit::per_level(1.3 * profile.bending(), "two sweeps need no factors");
        profile.is_elliptic().then(fit)
    },
    alternatives: &["omega=1.5"],
    ..Merits::costing(Cost::Passes {
        set_up: 3.0,
        step: 1.3,
    })
});

pub const OMEGA: Key<f64> = Key::positive("omega", "1", "relaxation factor of precond=ssor");

/// M = D, the diagonal of A.
#[derive(Clone)]
struct Jacobi {
    inverse_diagonal: Weights,
}

fn jacobi(setup: &mut Setup) -> BuiltPreconditioner {
    require_nonzero_diagonal(setup.a)?;
    Ok(Box::new(Jacobi {
        inverse_diagonal: diagonal_weights(setup.a, 1.0)?,
    }))
}

impl Preconditioner for Jacobi {
    fn apply(&mut self, r: &[f64], z: &mut [f64]) {
        chunked(r.len(), [z], |rows, [z]| {
            let r = &r[rows.clone()];
            let weights = self.inverse_diagonal.of(rows);
            for ((z, r), weight) in z.iter_mut().zip(r).zip(weights) {
                *z = weight * r;
            }
            // There are no sums to collect from the chunks.
            []
        });
    }

    fn transposed(&self) -> BuiltPreconditioner {
        Ok(Box::new(self.clone()))
    }
}

/// M = (D + ωL)D⁻¹(D + ωU) / (ω(2 − ω)), where A = L + D + U.
struct Ssor {
    a: Arc<Matrix>,
    /// ω/aᵢᵢ for each row.
    weights: Weights,
}

fn ssor(setup: &mut Setup) -> BuiltPreconditioner {
    require_nonzero_diagonal(setup.a)?;
    Ok(Box::new(Ssor {
        a: setup.a.clone(),
        weights: diagonal_weights(setup.a, setup.settings.get(&OMEGA))?,
    }))
}

impl Preconditioner for Ssor {
    fn apply(&mut self, r: &[f64], z: &mut [f64]) {
        z.fill(0.0);
        self.a.sor_sweep(&self.weights, r, z, Direction::Forward);
        self.a.sor_sweep(&self.weights, r, z, Direction::Backward);
    }

    fn transposed(&self) -> BuiltPreconditioner {
        Ok(Box::new(Self {
            a: Arc::new(self.a.transposed().prepared()),
            weights: self.weights.clone(),
        }))
    }
}
