//! A method and its stopping rule, as options for PETSc's KSP.

use super::catalogue;
use super::convergence_test::{ConvergenceTest, iteration_limit};
use super::counterpart::Context;
use super::dry_run::DryRun;
use crate::linalg::{Cancel, Norm};
use crate::methods::external::PetscMethod;
use crate::methods::precond::PRECOND;
use crate::methods::{Family, MethodSpec};
use crate::run::{Outcome, Stopping};
use crate::system::System;
use crate::text::{exact, significant};

/// PETSc squares and multiplies entries of A and b, and compares some results with fixed numbers such as 1e-50.
const SAFE_SIZES: std::ops::Range<f64> = 1e-20..1e50;

pub struct Options {
    pub text: String,
    /// A sentence for each way in which they differ from what residuum does.
    pub caveats: Vec<String>,
}

/// Tries the method briefly, since what PETSc needs depends on what it meets, and returns the options.
pub fn translate(
    system: &System,
    spec: &MethodSpec,
    stopping: &Stopping,
    cancel: &Cancel,
) -> Options {
    if let Some(method) = PetscMethod::of(spec) {
        return of_petscs_own(method, stopping);
    }
    options_for(system, &DryRun::run(system, spec, *stopping, cancel))
}

/// As [`translate`], for a named method whose run has had this outcome.
pub fn translate_run(
    system: &System,
    spec: &MethodSpec,
    stopping: &Stopping,
    outcome: &Outcome,
) -> Options {
    options_for(system, &DryRun::of(spec, *stopping, outcome))
}

/// Nothing is tried, and the norm is left open, since PETSc's solvers differ in the norms that they allow.
fn of_petscs_own(method: PetscMethod, stopping: &Stopping) -> Options {
    let mut text = format!("-ksp_type {}", method.ksp);
    if let Some(pc) = method.pc {
        text += &format!(" -pc_type {pc}");
    }
    text += &format!(
        " -ksp_rtol {} -ksp_max_it {}",
        exact(stopping.tolerance),
        iteration_limit(stopping)
    );
    let caveat = "These options stop on the relative residual in the solver's default norm, which is often the preconditioned one.";
    Options {
        text,
        caveats: vec![caveat.to_owned()],
    }
}

fn options_for(system: &System, dry_run: &DryRun) -> Options {
    let spec = &dry_run.spec;
    let rule = ConvergenceTest::new(system, dry_run);
    let context = Context {
        settings: spec,
        system,
        omega: dry_run.omega(),
        status: dry_run.halt.status,
        notes: &dry_run.notes,
        side: rule.side(),
        preconditioner: None,
    };
    let precond = spec.find(&PRECOND).filter(|entry| !entry.is_identity());
    let preconditioner = precond.map(|entry| catalogue::of_preconditioner(entry, &context));
    let method = catalogue::of_method(
        spec,
        &Context {
            preconditioner: preconditioner.as_ref(),
            ..context
        },
    );

    let mut caveats = dry_run.caveats(system);
    caveats.extend_from_slice(&method.caveats);
    let own = &method.options;
    let text = match spec.family() {
        // Without a monitor, PETSc hands all the iterations to SOR or multigrid and never tests for convergence.
        Family::Stationary => format!(
            "-ksp_type richardson -pc_type {own} -ksp_monitor ascii:/dev/null {}",
            rule.options(&method, true, &mut caveats)
        ),
        Family::Krylov => {
            let mut pc_type = "none";
            if let Some(preconditioner) = &preconditioner {
                pc_type = &preconditioner.options;
                caveats.extend_from_slice(&preconditioner.caveats);
            }
            let rule = rule.options(&method, preconditioner.is_some(), &mut caveats);
            format!("-ksp_type {own} -pc_type {pc_type} {rule}")
        }
        _ => format!("-ksp_type preonly -pc_type {own}"),
    };
    caveats.extend(extreme_size("A", system.a.arrays().2));
    caveats.extend(extreme_size("b", &system.b));
    Options { text, caveats }
}

fn extreme_size(name: &str, entries: &[f64]) -> Option<String> {
    let largest = Norm::Inf.of(entries);
    (largest > 0.0 && !SAFE_SIZES.contains(&largest)).then(|| {
        format!(
            "The largest entry of {name} is {}. PETSc does not rescale it as residuum does, \
             so it may stop at once or overflow. Change the units.",
            significant(largest, 2)
        )
    })
}
