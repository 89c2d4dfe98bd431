//! The multigrids that PETSc can build from a matrix alone. None makes the same levels as ours.

use super::counterpart::{Context, Counterpart, Transpose};
use crate::methods::multilevel::{
    Cycle, JACOBI_OMEGA, SMOOTHER, Schedule, Smoother, SmootherName, chosen_schedule,
};
use crate::structure::nodes::Nodes;
use crate::structure::null_space::NullSpace;
use crate::text::exact;

/// hypre's classical algebraic multigrid, with our schedule and its nearest smoother.
pub fn boomer_amg(
    context: &Context,
    ours: &str,
    schedule: Schedule,
    smoother: Smoother,
    strength: Option<f64>,
) -> Counterpart {
    let mut settings = vec!["no_CF".to_owned()];
    if matches!(smoother, Smoother::Jacobi) {
        settings.push("relax_type_down Jacobi".to_owned());
        settings.push("relax_type_up Jacobi".to_owned());
        settings.push(format!("relax_weight_all {JACOBI_OMEGA}"));
    } else {
        settings.push("relax_type_down SOR/Jacobi".to_owned());
        settings.push("relax_type_up backward-SOR/Jacobi".to_owned());
    }
    if (schedule.pre_sweeps, schedule.post_sweeps) != (1, 1) {
        settings.push(format!("grid_sweeps_down {}", schedule.pre_sweeps));
        settings.push(format!("grid_sweeps_up {}", schedule.post_sweeps));
    }
    if schedule.cycle != Cycle::V {
        settings.push("cycle_type W".to_owned());
    }
    if let Some(strength) = strength {
        settings.push(format!("strong_threshold {}", exact(strength)));
    }
    if is_singular(context) {
        settings.push("relax_type_coarse symmetric-SOR/Jacobi".to_owned());
    }
    let prefix = " -pc_hypre_boomeramg_";
    let theirs = match schedule.cycle {
        Cycle::F => "hypre's BoomerAMG with W-cycles and levels of its own",
        Cycle::V | Cycle::W => "hypre's BoomerAMG, which makes levels of its own",
    };
    Counterpart::new(format!("hypre{prefix}{}", settings.join(prefix)))
        .standing_in(ours, theirs)
        .transpose(Transpose::SameIfSymmetric)
}

/// PETSc's smoothed aggregation. Its default smoother, Chebyshev's, needs real eigenvalues of one sign.
pub fn gamg(context: &Context) -> Counterpart {
    if context.system.a.basics().zero_diagonals > 0 {
        return Counterpart::new("none").standing_in(
            "aggregation with zeros on the diagonal",
            "no preconditioner",
        );
    }
    let mut options =
        "gamg -mg_levels_ksp_type richardson -mg_levels_pc_type sor -mg_levels_ksp_max_it 1"
            .to_owned();
    if is_singular(context) {
        options += " -mg_coarse_pc_type svd";
    }
    let mut caveat = "PETSc's GAMG makes other aggregates than aggregation does, so the iterations and even the outcome may differ.".to_owned();
    let nodes = context.system.any_nodes();
    if let Some(nodes) = nodes.filter(|nodes| nodes.components() > 1) {
        if is_interleaved(&nodes, context.system.n()) {
            options += &format!(" -matload_block_size {}", nodes.components());
        }
        caveat += " No option gives it rigid-body modes: use MatSetNearNullSpace.";
    }
    Counterpart::new(options)
        .caveat(caveat)
        .transpose(Transpose::SameIfSymmetric)
}

/// Whether elimination on the coarsest level would divide by a rounding error.
fn is_singular(context: &Context) -> bool {
    NullSpace::known(&context.system.a).is_some()
}

/// Whether the unknowns come a whole node at a time.
fn is_interleaved(nodes: &Nodes, n: usize) -> bool {
    let size = nodes.components();
    nodes.count() * size == n && (0..n).all(|i| nodes.node(i) == nodes.node(i - i % size))
}

/// Multigrid as a method of its own, with the cycle and the smoother that its settings name.
pub fn cycles(context: &Context, ours: &str, strength: Option<f64>) -> Counterpart {
    let schedule = chosen_schedule(context.settings);
    let with = |smoother| boomer_amg(context, ours, schedule, smoother, strength);
    match context.settings.get(&SMOOTHER) {
        SmootherName::GaussSeidel => with(Smoother::GaussSeidel),
        SmootherName::Jacobi => with(Smoother::Jacobi),
        _ => with(Smoother::GaussSeidel)
            .caveat("BoomerAMG lacks this smoother, so it is given plain Gauss-Seidel."),
    }
}
