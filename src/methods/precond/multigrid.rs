//! One multigrid cycle from zero, as a preconditioner.
//!
//! - Problem class: diffusion, and for `aggregation` elasticity too. Where convection dominates they are slow or fail.
//! - Parameters: `strength`, for `amg`.
//! - Storage: about 3·nnz, or 2·nnz for `aggregation`.
//! - Paper: Ruge and Stüben, 1987; for `aggregation`, Vaněk, Mandel and Brezina, 1996.

use super::entry::PreconditionerEntry;
use super::preconditioner::{BuiltPreconditioner, Preconditioner, require_nonzero_diagonal};
use crate::methods::multilevel::{
    Aggregation, Coarsening, Cycle, Galerkin, Geometric, Hierarchy, Recipe, RugeStuben, STRENGTH,
    Schedule, Smoother,
};
use crate::methods::{Cost, Fit, Merits, Setup};
use crate::structure::DiagnosisKind;

pub const MULTIGRID: PreconditionerEntry =
    PreconditionerEntry::preconditioner("multigrid", Some(geometric), "One geometric V-cycle")
        .needs_positions()
        .definite()
        .merits(Merits {
            suits: |profile| {
                // A flow can spoil the coarse grids, which know nothing of it.
                let iterations = if profile.is_symmetric() { 8.0 } else { 90.0 };
                let is_suited =
                    profile.is_elliptic() && !profile.known.is_singular && profile.lies_on_grid();
                is_suited.then(|| Fit::constant(iterations, "it lies on a grid"))
            },
            ..Merits::costing(Cost::Passes {
                set_up: 25.0,
                step: 3.0,
            })
        });

pub const AMG: PreconditionerEntry =
    PreconditionerEntry::preconditioner("amg", Some(algebraic), "One algebraic V-cycle")
        .takes(&[STRENGTH.param])
        .definite()
        .merits(Merits {
            suits: |profile| {
                let for_scalar = if profile.is_symmetric() { 12.0 } else { 25.0 };
                // It takes the components of a vector for one field, and so misses bending altogether.
                let fit = || Fit::constant(for_scalar * profile.bending().powi(2), MULTILEVEL);
                profile.is_elliptic().then(fit)
            },
            alternatives: &["strength=0.5"],
            copes_with: &[
                DiagnosisKind::Anisotropy,
                DiagnosisKind::CoefficientJumps,
                DiagnosisKind::Scaling,
            ],
            ..Merits::costing(Cost::Passes {
                set_up: 170.0,
                step: 10.0,
            })
        });

pub const AGGREGATION: PreconditionerEntry = PreconditionerEntry::preconditioner(
    "aggregation",
    Some(aggregation),
    "One V-cycle of smoothed aggregation",
)
.definite()
.merits(Merits {
    suits: |profile| {
        let fit = || {
            // Its levels stay sparse in a solid, where those of classical multigrid fill in.
            let is_at_home = profile.has_vector_unknowns()
                || (profile.levels().is_solid && !profile.lies_on_grid());
            let for_symmetric = if is_at_home { 20.0 } else { 45.0 };
            let for_flow = if profile.is_symmetric() { 1.0 } else { 2.5 };
            Fit::constant(for_symmetric * for_flow * profile.bending(), MULTILEVEL)
        };
        profile.is_elliptic().then(fit)
    },
    copes_with: &[DiagnosisKind::VectorUnknowns],
    ..Merits::costing(Cost::Passes {
        set_up: 70.0,
        step: 5.0,
    })
});

const MULTILEVEL: &str = "the iterations of multigrid hardly grow with the size";

/// CG needs a symmetric cycle, so there are as many sweeps after the correction as before. A Krylov method gains more
/// from a cheap cycle than from a strong one.
pub const SCHEDULE: Schedule = Schedule {
    cycle: Cycle::V,
    pre_sweeps: 1,
    post_sweeps: 1,
};

fn geometric(setup: &mut Setup) -> BuiltPreconditioner {
    let coarsening = Geometric::new(setup.a, setup.grid()?);
    v_cycle(setup, coarsening)
}

fn algebraic(setup: &mut Setup) -> BuiltPreconditioner {
    let coarsening = RugeStuben::new(setup.settings.get(&STRENGTH));
    v_cycle(setup, coarsening)
}

fn aggregation(setup: &mut Setup) -> BuiltPreconditioner {
    require_nonzero_diagonal(setup.a)?;
    let nodes = setup.nodes.as_deref();
    Ok(Box::new(Aggregation::new(
        setup.a,
        nodes,
        setup.cancel,
        setup.notes,
    )?))
}

fn v_cycle(setup: &mut Setup, coarsening: impl Coarsening) -> BuiltPreconditioner {
    require_nonzero_diagonal(setup.a)?;
    let recipe = Recipe {
        coarsening,
        restriction: Galerkin,
        smoother: Smoother::GaussSeidel,
        schedule: SCHEDULE,
    };
    Ok(Box::new(recipe.build(setup)?))
}

impl Preconditioner for Hierarchy {
    fn apply(&mut self, r: &[f64], z: &mut [f64]) {
        z.fill(0.0);
        self.cycle(r, z);
    }

    fn transposed(&self) -> BuiltPreconditioner {
        Ok(Box::new(self.for_transpose()?))
    }
}

impl Preconditioner for Aggregation {
    fn apply(&mut self, r: &[f64], z: &mut [f64]) {
        Aggregation::apply(self, r, z);
    }

    fn transposed(&self) -> BuiltPreconditioner {
        Ok(Box::new(self.for_transpose()))
    }
}
