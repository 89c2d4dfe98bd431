//! PETSc's Krylov methods.

use super::counterpart::{Context, Counterpart, Transpose};
use crate::methods::krylov::gmres::RESTART;
use crate::status::Status;
use crate::structure::row_sums::seems_shifted_past_zero;

/// CG with its sums in another order. Unlike `cg`, it does not stop when pᵀAp or rᵀM⁻¹r changes sign.
const UNCHECKED_CG: &str = "groppcg";

/// PETSc allocates for a whole cycle, even one of more than n steps. Up to this length that does no harm.
const CHEAP_RESTART: usize = 100;

pub fn gmres(context: &Context) -> Counterpart {
    let longest = context.system.n().max(CHEAP_RESTART);
    let restart = context.settings.get(&RESTART).min(longest);
    let side = context.side;
    Counterpart::new(format!(
        "gmres -ksp_gmres_restart {restart} -ksp_gmres_modifiedgramschmidt -ksp_pc_side {side}"
    ))
}

pub fn bicg(context: &Context) -> Counterpart {
    let transpose = context
        .preconditioner
        .map_or(Transpose::Available, |m| m.transpose);
    match transpose {
        Transpose::Available => Counterpart::new("bicg"),
        // The shadow then equals r, which makes BiCG into CG.
        Transpose::SameIfSymmetric if context.is_symmetric() => conjugate_gradients(context),
        _ => bicgstab(context).standing_in(
            "transpose of this preconditioner, which bicg needs",
            "BiCGSTAB",
        ),
    }
}

pub fn bicgstab(context: &Context) -> Counterpart {
    Counterpart::new(format!("bcgs -ksp_pc_side {}", context.side))
}

pub fn minres(context: &Context) -> Counterpart {
    let minres = Counterpart {
        lacks_plain_residual: true,
        ..Counterpart::new("minres")
    };
    if context.preconditioner.is_none() {
        return minres;
    }
    // A preconditioner takes its sign from the diagonal.
    if context
        .system
        .a
        .diagonal()
        .iter()
        .all(|&entry| entry <= 0.0)
    {
        return Counterpart::new(UNCHECKED_CG)
            .standing_in("MINRES with a negative definite preconditioner", "CG");
    }
    minres.caveat(
        "PETSc's MINRES stops on the preconditioned residual, so it may stop at another step, with a larger true residual.",
    )
}

/// PETSc's `cg`, unless that would give up where ours goes on.
pub fn conjugate_gradients(context: &Context) -> Counterpart {
    let a = &context.system.a;
    let is_untried = context.status == Status::Cancelled;
    let keeps_its_signs = context.is_symmetric()
        && !context.notes.has_changed_sign
        && a.basics()
            .diagonal_sign
            .is_some_and(|sign| !(is_untried && seems_shifted_past_zero(a, sign)));
    Counterpart::new(if keeps_its_signs { "cg" } else { UNCHECKED_CG })
}

pub fn gmres_standing_in(context: &Context) -> Counterpart {
    Counterpart::new("gmres").standing_in(context.settings.name(), "GMRES")
}
