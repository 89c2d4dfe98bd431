//! PETSc's factorisations, sweeps and Krylov methods.

use super::counterpart::{Context, Counterpart, Transpose};
use crate::methods::Status;
use crate::methods::auto::seems_shifted_past_zero;
use crate::text::exact;

/// CG with its sums in another order. Unlike `cg`, it does not stop when pᵀAp or rᵀM⁻¹r changes sign.
pub const UNCHECKED_CG: &str = "groppcg";

pub fn lu(context: &Context) -> Counterpart {
    by_mumps("lu", context)
}

/// MUMPS pivots, so this is LDLᵀ on an indefinite matrix.
pub fn cholesky(context: &Context) -> Counterpart {
    if context.is_symmetric() {
        return by_mumps("cholesky", context);
    }
    lu(context).caveat(
        "PETSc's Cholesky would read one triangle and solve another system, so these options give LU.",
    )
}

/// PETSc's own factorisations neither pivot nor run on several ranks.
fn by_mumps(factorisation: &str, context: &Context) -> Counterpart {
    let mut options = format!("{factorisation} -pc_factor_mat_solver_type mumps");
    if context.system.a.structure().diagonal_sign.is_none() {
        // Delayed pivots outgrow the 20% that MUMPS adds to its estimate of the workspace.
        options += " -mat_mumps_icntl_14 200";
    }
    Counterpart::new(options)
}

pub fn forward_sor(context: &Context) -> Counterpart {
    sor(context.omega, "forward")
}

pub fn symmetric_sor(omega: f64) -> Counterpart {
    sor(omega, "symmetric").transpose(Transpose::SameIfSymmetric)
}

/// Left to itself, PETSc takes neighbouring rows with one pattern as an "inode", and relaxes them as a block.
fn sor(omega: f64, sweep: &str) -> Counterpart {
    let omega = exact(omega);
    Counterpart::new(format!(
        "sor -pc_sor_omega {omega} -pc_sor_local_{sweep} -mat_no_inode"
    ))
    .per_rank("the sweep")
}

pub fn sor_standing_in(context: &Context) -> Counterpart {
    forward_sor(context).standing_in(
        &context.settings.to_string(),
        "SOR on single unknowns in their own order",
    )
}

/// `icc` or `ilu` on each rank's diagonal block. By default PETSc takes any pivot below 2e-14 for zero, in any units.
pub fn incomplete(factorisation: &str) -> Counterpart {
    Counterpart::new(format!(
        "bjacobi -sub_pc_type {factorisation} -sub_pc_factor_zeropivot 0"
    ))
    .per_rank("the incomplete factorisation")
}

/// PETSc's `cg`, unless that would give up where ours goes on.
pub fn conjugate_gradients(context: &Context) -> Counterpart {
    let a = &context.system.a;
    let is_untried = context.status == Status::Cancelled;
    let keeps_its_signs = context.is_symmetric()
        && !context.notes.has_changed_sign
        && a.structure()
            .diagonal_sign
            .is_some_and(|sign| !(is_untried && seems_shifted_past_zero(a, sign)));
    Counterpart::new(if keeps_its_signs { "cg" } else { UNCHECKED_CG })
}

pub fn gmres_standing_in(context: &Context) -> Counterpart {
    Counterpart::new("gmres").standing_in(context.settings.name(), "GMRES")
}
