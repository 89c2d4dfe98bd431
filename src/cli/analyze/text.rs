//! An analysis as a report to read.

use std::time::Duration;

use nalgebra::DMatrix;

use crate::analysis::Analysis;
use crate::analysis::diagnosis::Diagnosis;
use crate::analysis::forecast::Forecast;
use crate::analysis::splitting::SplittingMatrices;
use crate::cli::table::{Align, Table};
use crate::cli::wording::arguments;
use crate::run::remedy::with_cure;
use crate::text::{duration, significant, wrap};

const LINE_WIDTH: usize = 96;
/// Up to this size, the three matrices of a splitting fit side by side on a line.
const MAX_SPLITTING_UNKNOWNS: usize = 4;
const SPLITTING_DIGITS: usize = 4;
const NEW_LEADER: &str = "A closer look found something that matters more than the above:\n";

/// Returns what is printed while the slow stages are still at work.
pub fn opening(analysis: &Analysis) -> String {
    format!(
        "\n{}{}\n",
        bullets(&analysis.troubles()),
        facts_table(analysis.facts.summary())
    )
}

/// Returns the report, less what `opening` has said of the `early` analysis.
pub fn to_text(analysis: &Analysis, early: Option<&Analysis>, forecasts: &[Forecast]) -> String {
    let diagnoses = analysis.diagnoses(forecasts);
    let (leading, others) =
        diagnoses.split_at(diagnoses.partition_point(|one| one.kind().is_some()));
    let mut text = match early {
        None => format!(
            "\n{}{}\n",
            bullets(leading),
            facts_table(analysis.summary())
        ),
        Some(early) => format!(
            "{}{}{}\n",
            if has_new_leader(analysis, early) {
                NEW_LEADER
            } else {
                ""
            },
            bullets(&news(analysis, early)),
            facts_table(analysis.condition_summary())
        ),
    };
    if !forecasts.is_empty() {
        text += &format!(
            "Iterations until {} (≈ marks an estimate)\n{}\n",
            analysis.stopping.describe(),
            forecast_table(forecasts)
        );
    }
    text += &forecast_notes(forecasts);
    if analysis.facts.n <= MAX_SPLITTING_UNKNOWNS {
        for forecast in forecasts {
            if let Some(splitting) = &forecast.splitting {
                text += &format!("{}\n{}\n", forecast.spec, splitting_table(splitting));
            }
        }
    }
    text.extend(
        others
            .iter()
            .map(|diagnosis| bullet(&with_remedy(diagnosis))),
    );
    text
}

/// Returns whether the most important diagnosis is of a kind that `early` lacked, and displaces another.
fn has_new_leader(analysis: &Analysis, early: &Analysis) -> bool {
    let said = early.troubles();
    let leader = analysis.troubles().into_iter().next();
    !said.is_empty() && leader.is_some_and(|new| said.iter().all(|old| old.topic != new.topic))
}

/// Returns the diagnoses that `early` lacked, and the remedies found since for those that it had.
fn news(analysis: &Analysis, early: &Analysis) -> Vec<Diagnosis> {
    let said = early.troubles();
    let mut news = Vec::new();
    for diagnosis in analysis.troubles() {
        match said.iter().find(|old| old.text == diagnosis.text) {
            None => news.push(diagnosis),
            Some(old) if old.cure != diagnosis.cure => news.push(Diagnosis {
                text: diagnosis.headline(),
                rows: Vec::new(),
                ..diagnosis
            }),
            Some(_) => {}
        }
    }
    news
}

/// Says what was left out, if anything. `budget` is `None` if Ctrl-C ended the work.
pub fn omissions(left_out: &[String], budget: Option<Duration>) -> String {
    let list = left_out.join("; ");
    match budget {
        _ if left_out.is_empty() => String::new(),
        Some(budget) => bullet(&format!(
            "Left out to keep within {}: {list}. Raise --budget to get them.",
            duration(budget.as_secs_f64())
        )),
        None => bullet(&format!(
            "Left out, as the command was interrupted: {list}."
        )),
    }
}

/// Returns a list with a blank line after it, or nothing.
fn bullets(diagnoses: &[Diagnosis]) -> String {
    let list: String = diagnoses
        .iter()
        .map(|diagnosis| bullet(&with_remedy(diagnosis)))
        .collect();
    if list.is_empty() { list } else { list + "\n" }
}

fn bullet(paragraph: &str) -> String {
    format!(
        "- {}\n",
        wrap(paragraph, LINE_WIDTH, usize::MAX).join("\n  ")
    )
}

/// Returns the text with its example rows, followed by its remedy and the arguments that apply it.
pub fn with_remedy(diagnosis: &Diagnosis) -> String {
    with_cure(
        diagnosis.with_examples(),
        diagnosis.cure.as_ref(),
        Some(arguments),
    )
}

fn facts_table(rows: Vec<(&str, String)>) -> Table {
    let mut table = Table::new(&[Align::Left, Align::Left]);
    for (label, value) in rows {
        table.push([label.to_owned(), value]);
    }
    table
}

fn forecast_table(forecasts: &[Forecast]) -> Table {
    let mut columns = vec![("method", Align::Left)];
    columns.extend(Forecast::headings(forecasts).map(|heading| (heading, Align::Right)));
    let mut table = Table::with_headings(&columns);
    for forecast in forecasts {
        let mut row = vec![forecast.spec.to_string()];
        row.extend(forecast.cells());
        table.push(row);
    }
    table
}

/// Returns a paragraph on each method whose run ρ does not explain.
fn forecast_notes(forecasts: &[Forecast]) -> String {
    let mut text = String::new();
    for forecast in forecasts {
        if let Some(note) = forecast.note() {
            let lines = wrap(
                &format!("{}: {note}", forecast.spec),
                LINE_WIDTH,
                usize::MAX,
            );
            text += &format!("{}\n", lines.join("\n  "));
        }
    }
    if !text.is_empty() {
        text.push('\n');
    }
    text
}

/// Sets M, N and G side by side.
fn splitting_table(splitting: &SplittingMatrices) -> Table {
    let [m, n, g] = splitting.matrices.each_ref().map(matrix_lines);
    let mut table = Table::new(&[Align::Left; 3]);
    table.push(SplittingMatrices::NAMES.map(|name| format!("  {name}")));
    for i in 0..m.len() {
        table.push([&m[i], &n[i], &g[i]].map(|line| format!("  [ {line} ]")));
    }
    table
}

fn matrix_lines(matrix: &DMatrix<f64>) -> Vec<String> {
    let mut table = Table::new(&vec![Align::Right; matrix.ncols()]);
    for row in matrix.row_iter() {
        table.push(
            row.iter()
                .map(|&value| significant(value, SPLITTING_DIGITS)),
        );
    }
    table.lines()
}
