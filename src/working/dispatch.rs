//! Hands an exercise to its method's working.

use super::document::{Step, Working};
use super::exercise::{Assignment, Exercise};
use super::limits::{Limits, MAX_REFINEMENTS, check_size_for};
use super::math::Math;
use super::{banded, cramer, direct, extras, heat, iterative};
use crate::error::{Result, bail};
use crate::linalg::Cancel;
use crate::methods::{METHODS, Working as Procedure};
use crate::text::counted;

/// Works through an exercise. A method that breaks down is no error: its last step says why.
pub fn work_out(exercise: &Exercise, assignment: &Assignment, cancel: &Cancel) -> Result<Working> {
    let Some(procedure) = assignment.method.working() else {
        bail!(
            "{} has no working to show; these methods have: {}",
            assignment.method.name(),
            methods_with_working().join(", ")
        );
    };
    // The extras are worked on the full matrix, as elimination is.
    let widest = if assignment.extras.is_empty() {
        procedure
    } else {
        Procedure::Gauss
    };
    check_size_for(widest, exercise.equations(), exercise.unknowns.len())?;
    check_shape(exercise, assignment, procedure)?;
    check_refinements(assignment, procedure)?;
    let limits = Limits::new(cancel);
    limits.check(exercise.a.iter().flatten().chain(&exercise.b))?;
    limits.check(exercise.second_b.iter().flatten())?;

    let work = match procedure {
        Procedure::Gauss => direct::gauss,
        Procedure::GaussJordan => direct::gauss_jordan,
        Procedure::Lu => direct::lu,
        Procedure::Doolittle => direct::doolittle,
        Procedure::Crout => direct::crout,
        Procedure::Cholesky => direct::cholesky,
        Procedure::Ldl => direct::ldl,
        Procedure::Cramer => cramer::work,
        Procedure::Tdma => banded::tdma,
        Procedure::Pdma => banded::pdma,
        Procedure::PointSweep => iterative::sweeps,
        Procedure::GroupSweep => iterative::group_sweeps,
        Procedure::SteepestDescent => iterative::steepest_descent,
        Procedure::ConjugateGradient => iterative::conjugate_gradients,
    };
    let mut working = work(exercise, assignment, &limits)?;
    let result = &working.result;
    if exercise.second_b.is_some() && result.x.is_some() && result.second_x.is_none() {
        let text = Math::prose("Only the first right-hand side has been worked.");
        working.steps.push(Step::saying(text));
    }
    if let Some(problem) = &exercise.conduction {
        working.steps.splice(..0, heat::steps(problem));
    }
    extras::append(exercise, assignment, &limits, &mut working)?;
    Ok(working)
}

pub fn methods_with_working() -> Vec<&'static str> {
    let entries = METHODS.iter();
    let worked = entries.filter(|entry| entry.details.working.is_some());
    worked.map(|entry| entry.name).collect()
}

fn check_shape(exercise: &Exercise, assignment: &Assignment, procedure: Procedure) -> Result<()> {
    let takes_any_shape = matches!(
        procedure,
        Procedure::Gauss | Procedure::GaussJordan | Procedure::Lu
    );
    if !takes_any_shape && !exercise.is_square() {
        bail!(
            "{} needs a square matrix, and this system has {} in {}; gauss, gauss-jordan and lu take any shape",
            assignment.method.name(),
            counted(exercise.equations(), "equation"),
            counted(exercise.unknowns.len(), "unknown")
        );
    }
    Ok(())
}

fn check_refinements(assignment: &Assignment, procedure: Procedure) -> Result<()> {
    let keeps_factors = matches!(
        procedure,
        Procedure::Gauss
            | Procedure::Lu
            | Procedure::Doolittle
            | Procedure::Crout
            | Procedure::Cholesky
            | Procedure::Ldl
    );
    if assignment.refinements > 0 && !keeps_factors {
        bail!(
            "refinement reuses the factors of A, which {} does not keep; use gauss, lu, doolittle, crout, cholesky or ldl",
            assignment.method.name()
        );
    }
    if assignment.refinements > MAX_REFINEMENTS {
        bail!(
            "refinement is shown for up to {MAX_REFINEMENTS} rounds, not {}",
            assignment.refinements
        );
    }
    Ok(())
}
