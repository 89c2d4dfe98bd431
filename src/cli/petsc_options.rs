//! A method and its stopping rule, as options for PETSc's KSP.

use crate::linalg::{Cancel, Norm};
use crate::methods::{Family, MethodSpec, Notes, auto};
use crate::run::{Criterion, Problem, Stopping};
use crate::system::System;
use crate::text::exact;

const PER_RANK: &str =
    "On several ranks PETSc does this within each rank's own rows, so it takes more iterations.";

/// The options, and where they differ from what residuum does.
pub fn translate(
    system: &System,
    spec: &MethodSpec,
    stopping: &Stopping,
    cancel: &Cancel,
) -> (String, Vec<String>) {
    let (problem, mut caveats) = (Problem::new(system), Vec::new());
    let spec = match spec.family() {
        Family::Automatic => {
            auto::plan(&problem.a, &problem.b, || problem.any_grid())
                .remove(0)
                .spec
        }
        _ => spec.clone(),
    };
    if spec.family() == Family::Direct {
        let is_definite = spec.name() == "cholesky";
        let options = format!(
            "-ksp_type preonly -pc_type {} -pc_factor_mat_solver_type mumps",
            if is_definite { "cholesky" } else { "lu" }
        );
        return (
            options,
            vec!["This needs a PETSc built with MUMPS, which does the factorisation.".to_owned()],
        );
    }
    let mut notes = Notes::default();
    if spec.word("omega") == "auto" {
        let _ = problem.build(&spec, cancel, &mut notes);
    }
    let omega = exact(spec.number("omega").or(notes.relaxation).unwrap_or(1.0));
    let method = match spec.family() {
        Family::Krylov => krylov(&spec, &omega, &mut caveats),
        _ => stationary(&spec, &omega, system.n(), &mut caveats),
    };
    let tolerances = match (stopping.criterion, exact(stopping.tolerance)) {
        (Criterion::Absolute, tolerance) => format!("-ksp_rtol 0 -ksp_atol {tolerance}"),
        (_, tolerance) => format!("-ksp_rtol {tolerance}"),
    };
    if stopping.norm != Norm::Two
        || ![Criterion::Relative, Criterion::Absolute].contains(&stopping.criterion)
    {
        caveats.push(
            "PETSc stops on the residual's 2-norm, so its rule differs from the one given."
                .to_owned(),
        );
    }
    let limit = stopping.max_iterations.min(i32::MAX as u64);
    (
        format!("{method} -ksp_norm_type unpreconditioned {tolerances} -ksp_max_it {limit}"),
        caveats,
    )
}

fn nearest(name: &str, stand_in: &str) -> String {
    format!(
        "PETSc has no {name} for a matrix read from a file; these options give {stand_in}, the nearest."
    )
}

fn stationary(spec: &MethodSpec, omega: &str, n: usize, caveats: &mut Vec<String>) -> String {
    let name = spec.name();
    let preconditioner = match name {
        "jacobi" => format!("jacobi -ksp_richardson_scale {omega}"),
        "block-jacobi" | "block-gauss-seidel" => {
            caveats.extend((name != "block-jacobi").then(|| nearest(name, "block Jacobi")));
            format!(
                "bjacobi -pc_bjacobi_blocks {} -sub_ksp_type preonly -sub_pc_type lu",
                n.div_ceil(spec.count("size"))
            )
        }
        "multigrid" | "amg" => {
            caveats.push(nearest(name, "its own algebraic multigrid"));
            "gamg".to_owned()
        }
        _ => {
            caveats.extend(
                (!["gauss-seidel", "sor", "ssor"].contains(&name)).then(|| nearest(name, "SOR")),
            );
            caveats.push(PER_RANK.to_owned());
            format!(
                "sor -pc_sor_omega {omega} -pc_sor_local_{}",
                if name == "ssor" {
                    "symmetric"
                } else {
                    "forward"
                }
            )
        }
    };
    // Without a monitor, PETSc hands all the iterations to SOR or multigrid and never tests for convergence.
    format!("-ksp_type richardson -pc_type {preconditioner} -ksp_monitor ascii:/dev/null")
}

fn krylov(spec: &MethodSpec, omega: &str, caveats: &mut Vec<String>) -> String {
    let method = match spec.name() {
        "gmres" => format!(
            "gmres -ksp_gmres_restart {} -ksp_gmres_modifiedgramschmidt -ksp_pc_side right",
            spec.word("restart")
        ),
        "bicgstab" => "bcgs -ksp_pc_side right".to_owned(),
        "steepest-descent" => {
            caveats.push(nearest("steepest descent", "minimal-residual Richardson"));
            "richardson -ksp_richardson_self_scale".to_owned()
        }
        name => name.to_owned(),
    };
    let precond = spec.word("precond");
    let preconditioner = match precond {
        "ssor" => format!("sor -pc_sor_omega {omega} -pc_sor_local_symmetric"),
        "ic0" => "bjacobi -sub_pc_type icc".to_owned(),
        "ilu0" => "bjacobi -sub_pc_type ilu".to_owned(),
        "ilut" => "bjacobi -sub_pc_type ilu -sub_pc_factor_levels 3".to_owned(),
        "multigrid" | "amg" => "gamg".to_owned(),
        name => name.to_owned(),
    };
    caveats.extend((precond == "ilut").then(|| nearest("ilut", "ILU(3)")));
    caveats.extend(
        (preconditioner == "gamg").then(|| nearest(precond, "its own algebraic multigrid")),
    );
    caveats.extend(
        ["ssor", "ic0", "ilu0", "ilut"]
            .contains(&precond)
            .then(|| PER_RANK.to_owned()),
    );
    format!("-ksp_type {method} -pc_type {preconditioner}")
}
