//! The counterpart of each method and preconditioner. One that is not listed gets a stand-in, and a caveat says so.

use super::counterpart::{Context, Counterpart};
use super::{blocks, krylov, multigrid, shared};
use crate::methods::multilevel::{STRENGTH, Smoother};
use crate::methods::precond::multigrid::SCHEDULE;
use crate::methods::precond::{PreconditionerEntry, relaxed};
use crate::methods::stationary::{block, line};
use crate::methods::{Family, MethodSpec};
use crate::text::exact;

const GEOMETRIC: &str = "geometric multigrid for a matrix alone";
const ALGEBRAIC: &str = "exact amg";

pub fn of_method(spec: &MethodSpec, context: &Context) -> Counterpart {
    match spec.name() {
        "cholesky" | "ldl" => shared::cholesky(context),
        "jacobi" => Counterpart::new(format!(
            "jacobi -ksp_richardson_scale {}",
            exact(context.omega)
        )),
        "gauss-seidel" | "sor" => shared::forward_sor(context),
        "ssor" => shared::symmetric_sor(context, context.omega),
        "line" => blocks::grid_lines(context, spec.get(&line::AXIS) as usize),
        "block-jacobi" => blocks::block_jacobi(context, spec.get(&block::SIZE)),
        "block-gauss-seidel" => blocks::block_gauss_seidel(context, spec.get(&block::SIZE)),
        "multigrid" => multigrid::cycles(context, GEOMETRIC, None),
        "amg" => multigrid::cycles(context, ALGEBRAIC, Some(spec.get(&STRENGTH))),
        // Flexible CG that keeps no earlier direction.
        "steepest-descent" => {
            Counterpart::new("fcg -ksp_fcg_mmax 0 -ksp_fcg_truncation_type standard")
        }
        "cg" => krylov::conjugate_gradients(context),
        "minres" => krylov::minres(context),
        "bicg" => krylov::bicg(context),
        "bicgstab" => krylov::bicgstab(context),
        "gmres" => krylov::gmres(context),
        _ => match spec.family() {
            Family::Direct | Family::Automatic => shared::lu(context),
            Family::Stationary => shared::sor_standing_in(context),
            Family::Krylov | Family::External => krylov::gmres_standing_in(context),
        },
    }
}

pub fn of_preconditioner(entry: &PreconditionerEntry, context: &Context) -> Counterpart {
    let settings = context.settings;
    let v_cycle = |ours, strength| {
        multigrid::boomer_amg(context, ours, SCHEDULE, Smoother::GaussSeidel, strength)
    };
    match entry.name {
        "jacobi" => Counterpart::new("jacobi"),
        "ssor" => shared::symmetric_sor(context, settings.get(&relaxed::OMEGA)),
        "ic0" => shared::ic0(context),
        "ilu0" => shared::incomplete(context, "ilu"),
        "ilut" => shared::incomplete(context, "ilu -sub_pc_factor_levels 3").standing_in(
            "ilut",
            "ILU(3), which keeps fill by its level and ignores drop",
        ),
        "multigrid" => v_cycle(GEOMETRIC, None),
        "amg" => v_cycle(ALGEBRAIC, Some(settings.get(&STRENGTH))),
        "aggregation" => multigrid::gamg(context),
        "schur" => blocks::field_split(context),
        _ => Counterpart::new("none").standing_in("this preconditioner", "none"),
    }
}
