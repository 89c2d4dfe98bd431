//! A method and its stopping rule, as options for PETSc's KSP.

use crate::linalg::{Cancel, Norm};
use crate::methods::petsc::{Context, Counterpart, StandIn};
use crate::methods::precond::PRECOND;
use crate::methods::{Family, MethodSpec, Notes, RelaxationKind, auto};
use crate::run::{Criterion, Problem, Stopping};
use crate::system::System;
use crate::text::exact;

/// Returns the options, and a caveat for each way in which they differ from what residuum does.
pub fn translate(
    system: &System,
    spec: &MethodSpec,
    stopping: &Stopping,
    cancel: &Cancel,
) -> (String, Vec<String>) {
    let problem = Problem::new(system);
    let spec = match spec.family() {
        Family::Automatic => {
            auto::plan(&problem.a, &problem.b, || problem.any_grid())
                .remove(0)
                .spec
        }
        _ => spec.clone(),
    };
    let context = Context {
        settings: &spec,
        omega: omega_in_use(&problem, &spec, cancel),
        unknowns: system.n(),
    };
    let mut caveats = Vec::new();
    let own = options_of((spec.entry.details.petsc)(&context), &mut caveats);
    let method = match spec.family() {
        Family::Direct | Family::Automatic => {
            caveats.push(
                "These options need a PETSc built with MUMPS, which does the factorisation."
                    .to_owned(),
            );
            return (
                format!("-ksp_type preonly -pc_type {own} -pc_factor_mat_solver_type mumps"),
                caveats,
            );
        }
        // Without a monitor, PETSc hands all the iterations to SOR or multigrid and never tests for convergence.
        Family::Stationary => {
            format!("-ksp_type richardson -pc_type {own} -ksp_monitor ascii:/dev/null")
        }
        Family::Krylov | Family::External => {
            let preconditioner = match spec.find(&PRECOND) {
                Some(entry) => options_of((entry.details.petsc)(&context), &mut caveats),
                None => "none".to_owned(),
            };
            format!("-ksp_type {own} -pc_type {preconditioner}")
        }
    };
    let rule = stopping_options(stopping, &mut caveats);
    (format!("{method} {rule}"), caveats)
}

/// The method's ω, set up on the matrix if it is automatic; 1 if it has none.
fn omega_in_use(problem: &Problem, spec: &MethodSpec, cancel: &Cancel) -> f64 {
    if spec
        .relaxation()
        .is_none_or(|relaxation| relaxation.kind != RelaxationKind::Factor)
    {
        return 1.0;
    }
    spec.relaxation_value().unwrap_or_else(|| {
        let mut notes = Notes::default();
        // Only the notes are wanted, and a set-up that fails leaves ω at 1.
        let _ = problem.build(spec, cancel, &mut notes);
        notes.relaxation.unwrap_or(1.0)
    })
}

fn options_of(counterpart: Counterpart, caveats: &mut Vec<String>) -> String {
    if let Some(StandIn { ours, theirs }) = counterpart.stand_in {
        caveats.push(format!(
            "PETSc has no {ours} for a matrix read from a file; these options give {theirs}, the nearest."
        ));
    }
    if counterpart.is_per_rank {
        caveats.push(
            "On several ranks PETSc does this within each rank's own rows, so it takes more iterations.".to_owned(),
        );
    }
    counterpart.options
}

fn stopping_options(stopping: &Stopping, caveats: &mut Vec<String>) -> String {
    let tolerance = exact(stopping.tolerance);
    let tolerances = match stopping.criterion {
        Criterion::Absolute => format!("-ksp_rtol 0 -ksp_atol {tolerance}"),
        _ => format!("-ksp_rtol {tolerance}"),
    };
    let has_same_rule = stopping.norm == Norm::Two
        && matches!(
            stopping.criterion,
            Criterion::Relative | Criterion::Absolute
        );
    let mut residual = "unpreconditioned";
    if stopping.criterion == Criterion::Scaled {
        // A preconditioner divides each row by about its size, so huge rows do not fill this norm either.
        residual = "preconditioned";
        caveats.push("PETSc has no scaled criterion; these options stop on the preconditioned residual, the nearest.".to_owned());
    } else if !has_same_rule {
        caveats.push(
            "PETSc stops on the residual's 2-norm, so its rule differs from the one given."
                .to_owned(),
        );
    }
    // PETSc counts iterations in 32 bits.
    let limit = stopping.max_iterations.min(i32::MAX as u64);
    format!("-ksp_norm_type {residual} {tolerances} -ksp_max_it {limit}")
}
