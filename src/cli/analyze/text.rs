//! An analysis as a report to read.

use nalgebra::DMatrix;

use crate::analysis::Analysis;
use crate::analysis::findings::Finding;
use crate::analysis::forecast::Forecast;
use crate::analysis::splitting::SplittingMatrices;
use crate::cli::table::{Align, Table};
use crate::cli::wording::with_arguments;
use crate::run::Stopping;
use crate::text::{significant, wrap};

const LINE_WIDTH: usize = 96;
/// Up to this size, the three matrices of a splitting fit side by side on a line.
const MAX_SPLITTING_UNKNOWNS: usize = 4;
const SPLITTING_DIGITS: usize = 4;

pub fn to_text(
    analysis: &Analysis,
    forecasts: &[Forecast],
    findings: &[String],
    stopping: &Stopping,
) -> String {
    let mut text = format!(
        "\n{}\nIterations until {} (≈ marks an estimate)\n{}\n",
        facts_table(analysis),
        stopping.describe(),
        forecast_table(forecasts)
    );
    text += &forecast_notes(forecasts);
    if analysis.facts.n <= MAX_SPLITTING_UNKNOWNS {
        for forecast in forecasts {
            if let Some(splitting) = &forecast.splitting {
                text += &format!("{}\n{}\n", forecast.spec, splitting_table(splitting));
            }
        }
    }
    for finding in findings {
        let lines = wrap(finding, LINE_WIDTH, usize::MAX);
        text += &format!("- {}\n", lines.join("\n  "));
    }
    text
}

/// Returns the finding's text, followed by its remedy and the arguments that apply it.
pub fn with_remedy(finding: &Finding) -> String {
    match &finding.cure {
        Some(cure) => format!("{} {}", finding.text, with_arguments(&cure.offer())),
        None => finding.text.clone(),
    }
}

fn facts_table(analysis: &Analysis) -> Table {
    let mut table = Table::new(&[Align::Left, Align::Left]);
    for (label, value) in analysis.summary() {
        table.push([label.to_owned(), value]);
    }
    table
}

fn forecast_table(forecasts: &[Forecast]) -> Table {
    let mut columns = vec![("method", Align::Left)];
    columns.extend(Forecast::HEADINGS.map(|heading| (heading, Align::Right)));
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
