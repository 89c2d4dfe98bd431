//! One multigrid cycle from zero, as a preconditioner.

use super::entry::PreconditionerEntry;
use super::preconditioner::{BuiltPreconditioner, Preconditioner, require_nonzero_diagonal};
use crate::methods::multilevel::{
    Aggregation, Coarsening, Cycle, Galerkin, Geometric, Hierarchy, Recipe, RugeStuben, STRENGTH,
    Schedule, Smoother,
};
use crate::methods::{Setup, petsc};

pub const MULTIGRID: PreconditionerEntry = PreconditionerEntry::preconditioner(
    "multigrid",
    Some(geometric),
    "One geometric V-cycle",
    |context| {
        let ours = "geometric multigrid for a matrix alone";
        petsc::boomer_amg(context, ours, SCHEDULE, Smoother::GaussSeidel, None)
    },
)
.needs_positions();

pub const AMG: PreconditionerEntry = PreconditionerEntry::preconditioner(
    "amg",
    Some(algebraic),
    "One algebraic V-cycle",
    |context| {
        let strength = Some(context.settings.get(&STRENGTH));
        petsc::boomer_amg(
            context,
            "exact amg",
            SCHEDULE,
            Smoother::GaussSeidel,
            strength,
        )
    },
)
.takes(&[STRENGTH.param]);

pub const AGGREGATION: PreconditionerEntry = PreconditionerEntry::preconditioner(
    "aggregation",
    Some(aggregation),
    "One V-cycle of smoothed aggregation",
    petsc::gamg,
);

/// CG needs a symmetric cycle, so there are as many sweeps after the correction as before. A Krylov method gains more
/// from a cheap cycle than from a strong one.
const SCHEDULE: Schedule = Schedule {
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
