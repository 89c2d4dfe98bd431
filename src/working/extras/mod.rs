//! What is worked out besides x: the determinant, the inverse, κ and the splitting.

mod condition;
mod splitting;

use super::direct::{determinant, inverse};
use super::document::{Step, Working};
use super::exercise::{Assignment, Exercise, Extra};
use super::limits::Limits;
use super::math::Math;
use crate::error::Result;

/// κ comes after the inverse that it uses.
const ORDER: [Extra; 4] = [
    Extra::Determinant,
    Extra::Inverse,
    Extra::Condition,
    Extra::Splitting,
];

pub fn append(
    exercise: &Exercise,
    assignment: &Assignment,
    limits: &Limits,
    working: &mut Working,
) -> Result<()> {
    for extra in ORDER {
        if !assignment.extras.contains(&extra) {
            continue;
        }
        let first = working.steps.len();
        if exercise.is_square() {
            work(extra, exercise, assignment, limits, working)?;
        } else {
            let text = format!(
                "A is {} × {}, and only a square matrix has {}.",
                exercise.equations(),
                exercise.unknowns.len(),
                noun(extra)
            );
            working
                .steps
                .push(Step::saying(Math::prose(text)).failing());
        }
        if let Some(step) = working.steps.get_mut(first) {
            step.section = Some(heading(extra).to_owned());
        }
    }
    Ok(())
}

fn work(
    extra: Extra,
    exercise: &Exercise,
    assignment: &Assignment,
    limits: &Limits,
    working: &mut Working,
) -> Result<()> {
    let Working { steps, result, .. } = working;
    let (a, as_typed) = (&exercise.a, &exercise.as_typed().a);
    match extra {
        Extra::Determinant => result.determinant = Some(determinant(a, as_typed, limits, steps)?),
        Extra::Inverse => {
            result.inverse = inverse(a, as_typed, limits, steps)?;
            if let Some(inverse) = &result.inverse {
                let formula = Math::new()
                    .scripted("A", "", "-1")
                    .sign("=")
                    .matrix(inverse);
                steps.push(
                    Step::saying(Math::prose("The right half is the inverse.")).showing(formula),
                );
            }
        }
        Extra::Condition => condition::append(exercise, limits, working)?,
        Extra::Splitting => splitting::append(exercise, assignment, limits, working)?,
    }
    Ok(())
}

fn heading(extra: Extra) -> &'static str {
    match extra {
        Extra::Determinant => "The determinant",
        Extra::Inverse => "The inverse",
        Extra::Condition => "The condition number",
        Extra::Splitting => "The splitting",
    }
}

fn noun(extra: Extra) -> &'static str {
    match extra {
        Extra::Determinant => "a determinant",
        Extra::Inverse => "an inverse",
        Extra::Condition => "an inverse to take the norm of",
        Extra::Splitting => "an iteration matrix",
    }
}
