//! A set of runs as JSON.

use serde_json::{Value, json};

use super::entry::NamedOutcome;
use crate::cli::wording;
use crate::run::{Outcome, WorstRows};
use crate::system::Subject;

/// x is included for systems up to this size.
pub const MAX_UNKNOWNS_LISTED: usize = 100;

pub fn to_json(runs: &[NamedOutcome], subject: &Subject) -> Value {
    let mut objects = Vec::new();
    for run in runs {
        let mut object = run_json(&run.method, &run.outcome, subject);
        object["worst_rows"] = json!(run.worst_rows.as_ref().map(row_numbers));
        object["residual_spread"] = json!(run.worst_rows.as_ref().map(spread_json));
        objects.push(object);
    }
    json!({"runs": objects})
}

fn row_numbers(worst: &WorstRows) -> Vec<usize> {
    worst.rows.iter().map(|row| row.number).collect()
}

fn spread_json(worst: &WorstRows) -> Value {
    let shares: Vec<f64> = worst.rows.iter().map(|row| row.share).collect();
    json!({
        "concentrated": worst.is_concentrated(),
        "bulk_rows": worst.bulk_rows,
        "shares": shares,
    })
}

pub fn run_json(method: &str, run: &Outcome, subject: &Subject) -> Value {
    let mut object = json!({
        "method": method,
        "status": run.status.to_string(),
        "message": wording::message(run),
        "iterations": run.iterations,
        "relative_residual": run.relative_residual,
        "criterion_value": run.criterion_value,
        "error": run.error,
        "error_estimate": run.error_estimate,
        "error_is_lower_bound": run.error_estimate.map(|_| run.audit.is_lower_bound()),
        "suspect": run.suspect,
        "setup_seconds": run.setup_seconds,
        "solve_seconds": run.solve_seconds,
        "audit_seconds": run.audit_seconds,
        "relaxation": run.notes.relaxation,
        "factor_entries": run.notes.factor_entries,
        "operations": run.notes.operations,
        "costs_are_bounds": run.notes.operations.map(|_| run.notes.costs_are_bounds),
        "chosen": run.notes.chosen,
        "levels": (!run.notes.levels.is_empty()).then_some(&run.notes.levels),
        "operator_complexity": run.notes.operator_complexity,
    });
    if !run.notes.output.is_empty() {
        object["petsc_output"] = json!(run.notes.output);
    }
    if subject.users_n() > MAX_UNKNOWNS_LISTED {
        return object;
    }
    if run.x.is_empty() {
        object["x"] = Value::Null;
    } else if let Some(x) = subject.complex_solution(&run.x) {
        object["x"] = x.iter().map(|value| value.re).collect();
        object["x_imag"] = x.iter().map(|value| value.im).collect();
    } else {
        object["x"] = json!(run.x);
    }
    object
}
