//! What a report adds for the `heat` example: the heat through each wall, and on a uniform rod the two errors.

use serde_json::{Value, json};

use super::entry::NamedOutcome;
use crate::cli::table::{Align, Table};
use crate::error::Result;
use crate::gallery::heat::problem::Conduction;
use crate::linalg::{Cancel, Norm};
use crate::load::reference;
use crate::system::System;
use crate::text::{scientific, significant};

const DIGITS: usize = 6;

/// Describes the x of the first run that succeeded, if any did.
pub fn add(
    problem: &Conduction,
    system: &System,
    runs: &[NamedOutcome],
    text: &mut String,
    json: &mut Value,
) -> Result<()> {
    json["heat"] = Value::Null;
    let Some(NamedOutcome {
        method, outcome, ..
    }) = runs
        .iter()
        .find(|run| run.outcome.status.is_success() && !run.outcome.x.is_empty())
    else {
        return Ok(());
    };
    let budget = problem.budget(&outcome.x)?;
    let mut table = Table::new(&[Align::Left, Align::Left, Align::Right]);
    let mut heat = json!({"method": method});
    let walls = problem.walls_in_use().into_iter();
    let walls = walls.map(|side| {
        (
            side.name(),
            problem.describe(side),
            budget.walls[side.index()],
        )
    });
    let inside = [("source", budget.source), ("loss", budget.loss)];
    for (name, about, value) in
        walls.chain(inside.map(|(name, value)| (name, String::new(), value)))
    {
        heat[name] = json!(value);
        if value != 0.0 || !about.is_empty() {
            table.push([name.to_owned(), about, significant(value, DIGITS)]);
        }
    }
    table.push([
        "balance".to_owned(),
        String::new(),
        significant(budget.net(), 2),
    ]);
    heat["balance"] = json!(budget.net());
    *text += &format!("\nHeat coming in, at the T of {method}\n{table}");
    if problem.exact().is_some()
        && let Ok(solution) = reference::solution(system, &Cancel::default())
        && let Some(of_grid) = problem.distance_from_exact(&solution)
    {
        let of_method = Norm::Inf.of_pairs(&outcome.x, &solution, |x, solution| x - solution);
        *text += &format!(
            "\nThe largest error in T is {} from the grid, against the exact solution, and {} from {method}.\n",
            scientific(of_grid),
            scientific(of_method)
        );
        heat["discretisation_error"] = json!(of_grid);
        heat["iteration_error"] = json!(of_method);
    }
    json["heat"] = heat;
    Ok(())
}
