//! An exercise as it is set, without its working.

use super::document::{Step, Table, Working};
use super::exercise::{Assignment, Exercise, Extra};
use super::heat;
use super::math::{Array, Cell, Math};
use crate::methods::Family;
use crate::text::counted;

/// `method` is the title of the working that answers it.
pub fn question(exercise: &Exercise, assignment: &Assignment, method: &str) -> Working {
    let mut steps = Vec::new();
    let mut task = Math::prose(format!("Method: {method}."));
    if assignment.method.relaxation().is_some() && assignment.omega != 1.0 {
        task = task
            .words(" Take ")
            .symbol("ω")
            .giving(&exercise.number(assignment.omega))
            .words(".");
    }
    match &exercise.conduction {
        Some(problem) => {
            let text = heat::description(problem)
                + " Write the heat balance of each cell, and solve for T.";
            steps.push(Step::saying(Math::prose(text)));
        }
        None => steps
            .push(Step::saying(Math::prose("Solve Ax = b.")).showing(system(exercise.as_typed()))),
    }
    let mut step = Step::saying(task);
    if assignment.method.family() != Family::Direct {
        let end = match assignment.until {
            Some(rule) => format!(" Iterate until {}, from", rule.describe()),
            None => format!(" Do {}, from", counted(assignment.iterations, "iteration")),
        };
        step.text = step.text.words(end);
        step = step.showing(
            Math::new()
                .scripted("x", "", "(0)")
                .sign("=")
                .column(&exercise.x0),
        );
    }
    steps.push(step);
    if assignment.refinements > 0 {
        let text = format!(
            "Then do {} of iterative refinement.",
            counted(assignment.refinements, "round")
        );
        steps.push(Step::saying(Math::prose(text)));
    }
    if let Some(second_b) = &exercise.as_typed().second_b {
        let formula = Math::new().symbol("b").sign("=").column(second_b);
        steps.push(
            Step::saying(Math::prose("With the same factors, solve also for")).showing(formula),
        );
    }
    for &extra in &assignment.extras {
        steps.push(Step::saying(Math::prose(format!(
            "Find {}.",
            sought(extra)
        ))));
    }
    Working {
        title: "Exercise".to_owned(),
        steps,
        ..Working::default()
    }
}

/// Returns the equations as a table, for a format that holds nothing else.
pub fn as_table(exercise: &Exercise) -> Step {
    let names = exercise
        .unknowns
        .iter()
        .map(|name| Math::new().unknown(name, ""));
    let row = |(row, b): (&Vec<_>, _)| row.iter().chain([b]).map(Cell::of).collect();
    Step::default().tabulating(Table {
        headings: names.chain([Math::new().symbol("b")]).collect(),
        rows: exercise.a.iter().zip(&exercise.b).map(row).collect(),
    })
}

fn system(exercise: &Exercise) -> Math {
    let mut unknowns = Array::default();
    for name in &exercise.unknowns {
        unknowns
            .rows
            .push(vec![Math::new().unknown(name, "").into()]);
    }
    Math::new()
        .matrix(&exercise.a)
        .array(unknowns)
        .sign("=")
        .column(&exercise.b)
}

fn sought(extra: Extra) -> &'static str {
    match extra {
        Extra::Determinant => "the determinant of A",
        Extra::Inverse => "the inverse of A",
        Extra::Condition => "the condition number of A",
        Extra::Splitting => "the iteration matrix and its spectral radius",
    }
}
