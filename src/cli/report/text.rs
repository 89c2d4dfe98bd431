//! A set of runs as tables.

use super::entry::NamedOutcome;
use crate::cli::table::{Align, Table};
use crate::cli::wording;
use crate::formats::complex::{self, Complex};
use crate::linalg::Norm;
use crate::run::{Criterion, Outcome, Stopping};
use crate::system::Subject;
use crate::text::{count, duration, scientific, significant};

/// x is shown for systems up to this size, which fits on a screen.
const MAX_UNKNOWNS_SHOWN: usize = 25;
const SOLUTION_DIGITS: usize = 10;

pub fn to_text(runs: &[NamedOutcome], subject: &Subject, stopping: &Stopping) -> String {
    let note = if b_is_zero(subject) {
        "; b = 0, so ‖r₀‖ stands in for ‖b‖"
    } else {
        ""
    };
    let mut parts = vec![
        requested_output(runs),
        comparison(runs, subject, stopping),
        messages(runs),
        solutions(runs, subject),
    ];
    parts.retain(|part| !part.is_empty());
    format!(
        "Stop at {}{note}\n\n{}",
        stopping.describe(),
        parts.join("\n")
    )
}

fn b_is_zero(subject: &Subject) -> bool {
    subject
        .loaded()
        .is_some_and(|system| system.b.iter().all(|&value| value == 0.0))
}

fn comparison(runs: &[NamedOutcome], subject: &Subject, stopping: &Stopping) -> String {
    let residual_heading = if b_is_zero(subject) {
        "‖r‖₂"
    } else {
        "‖r‖₂/‖b‖₂"
    };
    // The default criterion would only repeat the residual's column.
    let shows_criterion = stopping.criterion != Criterion::Relative
        || stopping.norm != Norm::Two
        || b_is_zero(subject);
    let shows_error = subject.is_solution_known();

    let mut columns = vec![
        ("method", Align::Left),
        ("status", Align::Left),
        ("iterations", Align::Right),
        (residual_heading, Align::Right),
    ];
    if shows_criterion {
        columns.push((stopping.criterion.formula(), Align::Right));
    }
    if shows_error {
        columns.push(("error", Align::Right));
    }
    columns.push(("≈ rel. error", Align::Right));
    columns.extend(["set-up", "solve", "audit"].map(|time| (time, Align::Right)));

    let mut table = Table::with_headings(&columns);
    for NamedOutcome {
        method, outcome, ..
    } in runs
    {
        let mut row = vec![
            method.clone(),
            outcome.status.to_string(),
            count(outcome.iterations),
            scientific(outcome.relative_residual),
        ];
        if shows_criterion {
            row.push(scientific(outcome.criterion_value));
        }
        if shows_error {
            row.push(scientific(outcome.error));
        }
        row.push(error_estimate(outcome));
        row.push(duration(outcome.setup_seconds));
        row.push(duration(outcome.solve_seconds));
        row.push(duration(outcome.audit_seconds));
        table.push(row);
    }
    table.to_string()
}

/// Returns what `--petsc-options` such as `-ksp_view` made PETSc print.
fn requested_output(runs: &[NamedOutcome]) -> String {
    let mut text = String::new();
    for run in runs
        .iter()
        .filter(|run| !run.outcome.notes.output.is_empty())
    {
        let lines = run.outcome.notes.output.join("\n");
        text += &format!("{} printed:\n{lines}\n", run.method);
    }
    text
}

fn error_estimate(outcome: &Outcome) -> String {
    match outcome.error_estimate {
        Some(error) if outcome.audit.is_lower_bound() => format!("≥ {error:.0e}"),
        Some(error) => format!("{error:.0e}"),
        None => "-".to_owned(),
    }
}

fn messages(runs: &[NamedOutcome]) -> String {
    let mut text = String::new();
    for NamedOutcome {
        method,
        outcome,
        worst_rows,
    } in runs
    {
        let message = wording::message(outcome);
        if !message.is_empty() {
            text += &format!("{method}: {message}\n");
        }
        if let Some(worst_rows) = worst_rows {
            text += &format!("{method}: {}\n", worst_rows.sentence());
        }
    }
    text
}

/// Returns x of each run side by side, leaving out the runs that failed before their first iteration.
fn solutions(runs: &[NamedOutcome], subject: &Subject) -> String {
    let shown: Vec<&NamedOutcome> = runs
        .iter()
        .filter(|run| run.outcome.status.is_success() || run.outcome.iterations > 0)
        .filter(|run| !run.outcome.x.is_empty())
        .collect();
    if subject.users_n() > MAX_UNKNOWNS_SHOWN || shown.is_empty() {
        return String::new();
    }
    let mut columns = vec![Align::Left];
    let mut headings = vec![String::new()];
    for NamedOutcome {
        method, outcome, ..
    } in &shown
    {
        columns.push(Align::Right);
        if outcome.status.is_success() {
            headings.push(method.clone());
        } else {
            headings.push(format!("{method} ({})", outcome.status));
        }
    }
    let mut table = Table::new(&columns);
    table.push(headings);
    for i in 0..subject.users_n() {
        let mut row = vec![subject.users_unknown(i)];
        for run in &shown {
            row.push(match subject.complex_solution(&run.outcome.x) {
                Some(x) => complex_value(x[i]),
                None => significant(run.outcome.x[i], SOLUTION_DIGITS),
            });
        }
        table.push(row);
    }
    table.to_string()
}

/// Writes a number to the digits of its larger part, so that rounding noise in the other is left out.
fn complex_value(value: Complex) -> String {
    let last_digit = value.re.abs().max(value.im.abs()) / 10_f64.powi(SOLUTION_DIGITS as i32);
    let shown = |part: f64| if part.abs() < last_digit { 0.0 } else { part };
    let value = Complex::new(shown(value.re), shown(value.im));
    complex::to_text(value, |part| significant(part, SOLUTION_DIGITS), 'i')
}
