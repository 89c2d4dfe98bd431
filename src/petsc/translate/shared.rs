//! PETSc's factorisations and sweeps.

use super::counterpart::{Context, Counterpart, Transpose};
use crate::linalg::{Matrix, Norm};
use crate::methods::precond::incomplete::{OnBadPivot, SHIFT};
use crate::status::Status;
use crate::text::exact;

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
    if context.system.a.basics().diagonal_sign.is_none() {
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
    if context.system.a.basics().zero_diagonals > 0 {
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

/// By default PETSc shifts the diagonal until every pivot is positive, which ruins the factors of a negative definite A.
pub fn ic0(context: &Context) -> Counterpart {
    let is_untried = context.status == Status::Cancelled && context.notes.factor_entries.is_none();
    let may_shift = matches!(context.settings.get(&SHIFT), OnBadPivot::Shift);
    let unshifted = incomplete(context, "icc -sub_pc_factor_shift_type none");
    if !(context.notes.is_shifted || (may_shift && is_untried)) {
        return unshifted;
    }
    if context.system.a.basics().diagonal_sign == Some(-1.0) {
        return unshifted.caveat(
            "PETSc shifts only towards positive pivots, so with this negative diagonal it goes without shift=auto, and may fail.",
        );
    }
    incomplete(context, "icc -sub_pc_factor_shift_type positive_definite").caveat(
        "PETSc mends a bad pivot with another shift than shift=auto does, so the iterations may differ.",
    )
}
