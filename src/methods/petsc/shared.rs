//! PETSc's factorisations, sweeps and Krylov methods.

use super::counterpart::{Context, Counterpart, Transpose};
use crate::linalg::{Matrix, Norm};
use crate::methods::Status;
use crate::methods::auto::seems_shifted_past_zero;
use crate::text::exact;

/// CG with its sums in another order. Unlike `cg`, it does not stop when pᵀAp or rᵀM⁻¹r changes sign.
pub const UNCHECKED_CG: &str = "groppcg";

/// Dividing by this fraction of a row's largest entry loses half of the digits.
const TINY_PIVOT: f64 = 1e-8;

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
    sor(context, context.omega, "forward")
}

pub fn symmetric_sor(context: &Context, omega: f64) -> Counterpart {
    sor(context, omega, "symmetric").transpose(Transpose::SameIfSymmetric)
}

/// Left to itself, PETSc takes neighbouring rows with one pattern as an "inode", and relaxes them as a block.
fn sor(context: &Context, omega: f64, sweep: &str) -> Counterpart {
    let omega = exact(omega);
    let mut options = format!("sor -pc_sor_omega {omega} -pc_sor_local_{sweep} -mat_no_inode");
    if context.system.a.structure().zero_diagonals > 0 {
        // With any shift at all, a zero on the diagonal ends the solve and not the whole program.
        options += " -pc_sor_diagonal_shift 1e-300";
    }
    Counterpart::new(options).per_rank("the sweep")
}

pub fn sor_standing_in(context: &Context) -> Counterpart {
    forward_sor(context).standing_in(
        &context.settings.to_string(),
        "SOR on single unknowns in their own order",
    )
}

/// `icc` or `ilu` on each rank's diagonal block. By default PETSc takes any pivot below 2e-14 for zero, in any units.
pub fn incomplete(context: &Context, factorisation: &str) -> Counterpart {
    let options = format!("bjacobi -sub_pc_type {factorisation} -sub_pc_factor_zeropivot 0");
    let counterpart = Counterpart::new(options).per_rank("the incomplete factorisation");
    let a = &context.system.a;
    match (0..a.n()).find(|&i| starts_with_tiny_pivot(a, i)) {
        Some(i) => counterpart.caveat(format!(
            "The pivot in row {} is tiny, so rounding decides the outcome. Check the residual of PETSc's x.",
            i + 1
        )),
        None => counterpart,
    }
}

/// Whether the diagonal entry is tiny for its row, with nothing to its left whose elimination could change it.
fn starts_with_tiny_pivot(a: &Matrix, i: usize) -> bool {
    let (columns, values) = a.row_slices(i);
    columns.first() == Some(&(i as u32)) && values[0].abs() < TINY_PIVOT * Norm::Inf.of(values)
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
