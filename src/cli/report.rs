//! The results of a set of runs: the comparison on stdout, and the files asked for.

use std::path::Path;

use serde_json::{Value, json};

use super::args::OutputOptions;
use super::print;
use crate::error::Result;
use crate::formats::output::{OutputFile, refuse_overwriting};
use crate::formats::results::VectorFile;
use crate::linalg::Norm;
use crate::load::Request;
use crate::run::{Criterion, Outcome, Sample, Stopping};
use crate::system::System;
use crate::text::{count, duration, scientific, significant};

/// x is printed for systems up to these sizes.
const X_IN_JSON: usize = 100;
const X_IN_TABLE: usize = 25;

pub struct Report {
    json: bool,
    solution: Option<VectorFile>,
    history: Option<OutputFile>,
    runs: Vec<(String, Outcome)>,
    pub warnings: Vec<String>,
}

impl Report {
    pub fn open(options: &OutputOptions, request: &Request) -> Result<Self> {
        // x0 is left out: writing x over it is how a long run is resumed.
        let mut taken: Vec<&Path> = [&request.source]
            .into_iter()
            .chain(&request.rhs)
            .map(Path::new)
            .collect();
        for path in options.out.iter().chain(&options.history) {
            refuse_overwriting(path, &taken)?;
            taken.push(path);
        }
        let solution = options.out.as_deref().map(VectorFile::create).transpose()?;
        let mut history = options
            .history
            .as_deref()
            .map(OutputFile::create)
            .transpose()?;
        if let Some(file) = &mut history {
            file.write(|out| writeln!(out, "{}", Sample::CSV_HEADER))?;
        }
        Ok(Self {
            json: options.json,
            solution,
            history,
            runs: Vec::new(),
            warnings: Vec::new(),
        })
    }

    pub fn record(&mut self, method: &str, sample: &Sample) -> Result<()> {
        self.history.as_mut().map_or(Ok(()), |file| {
            file.write(|out| sample.write_csv(method, out))
        })
    }

    pub fn add(&mut self, method: String, mut outcome: Outcome) {
        self.warnings.extend(
            outcome
                .warnings
                .iter()
                .map(|warning| format!("{method}: {warning}")),
        );
        if self.runs.is_empty() && self.solution.is_some() && !outcome.status.is_success() {
            let status = outcome.status;
            self.warnings.push(format!(
                "{method} ended as {status}, so --out holds its last iterate, not a solution."
            ));
        }
        if !self.runs.is_empty() && outcome.x.len() > X_IN_JSON {
            outcome.x = Vec::new();
        }
        self.runs.push((method, outcome));
    }

    pub fn all_succeeded(&self) -> bool {
        self.runs
            .iter()
            .all(|(_, outcome)| outcome.status.is_success())
    }

    /// Each output is attempted even if another fails, so that a full disk does not cost the results.
    pub fn finish(self, system: &System, stopping: &Stopping) -> Result<()> {
        let runs: Value = self
            .runs
            .iter()
            .map(|(method, outcome)| run_json(method, outcome, system.n()))
            .collect();
        let zero_b = if system.b.iter().all(|&value| value == 0.0) {
            "; b = 0, so ‖r₀‖ stands in for ‖b‖"
        } else {
            ""
        };
        let text = format!(
            "Stop at {}{zero_b}\n\n{}",
            stopping.describe(),
            self.comparison(system, stopping)
        );
        let printed = print::result(
            system,
            &self.warnings,
            self.json,
            json!({"runs": runs}),
            &text,
        );
        let saved = self
            .solution
            .zip(self.runs.first())
            .map_or(Ok(()), |(file, (_, first))| file.save(&first.x));
        let recorded = self.history.map_or(Ok(()), OutputFile::commit);
        printed.and(saved).and(recorded)
    }

    fn comparison(&self, system: &System, stopping: &Stopping) -> String {
        let has_b = system.b.iter().any(|&value| value != 0.0);
        let has_own_measure =
            stopping.criterion != Criterion::Relative || stopping.norm != Norm::Two || !has_b;
        let residual = if has_b {
            "‖r‖₂/‖b‖₂"
        } else {
            "‖r‖₂"
        };
        let shown = [
            true,
            true,
            true,
            true,
            has_own_measure,
            system.exact.is_some(),
            true,
            true,
        ];
        let formula = stopping.criterion.formula();
        let mut rows = vec![print::headings(&[
            "method",
            "status",
            "iterations",
            residual,
            formula,
            "error",
            "set-up",
            "solve",
        ])];
        rows.extend(self.runs.iter().map(|(method, run)| {
            let figures = [run.relative_residual, run.criterion_value, run.error].map(scientific);
            let times = [run.setup_seconds, run.solve_seconds].map(duration);
            [
                &[
                    method.clone(),
                    run.status.to_string(),
                    count(run.iterations),
                ][..],
                &figures,
                &times,
            ]
            .concat()
        }));
        for row in &mut rows {
            let mut keep = shown.iter();
            row.retain(|_| keep.next() == Some(&true));
        }
        let explained = self.runs.iter().filter(|(_, run)| !run.message.is_empty());
        let messages: String = explained
            .map(|(method, run)| format!("{method}: {}\n", run.message))
            .collect();
        let parts = [
            print::table("<<>>>>>>", &rows),
            messages,
            self.solutions(system),
        ];
        parts
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// x of each run that got somewhere, side by side.
    fn solutions(&self, system: &System) -> String {
        let runs = self
            .runs
            .iter()
            .filter(|(_, run)| run.status.is_success() || run.iterations > 0);
        if system.n() > X_IN_TABLE || runs.clone().next().is_none() {
            return String::new();
        }
        let heading = |(method, run): &(String, Outcome)| match run.status.is_success() {
            true => method.clone(),
            false => format!("{method} ({})", run.status),
        };
        let mut rows = vec![
            [String::new()]
                .into_iter()
                .chain(runs.clone().map(heading))
                .collect::<Vec<_>>(),
        ];
        for i in 0..system.n() {
            rows.push(
                [system.unknown(i)]
                    .into_iter()
                    .chain(runs.clone().map(|run| significant(run.1.x[i], 10)))
                    .collect(),
            );
        }
        print::table(&format!("<{}", ">".repeat(rows[0].len() - 1)), &rows)
    }
}

fn run_json(method: &str, run: &Outcome, n: usize) -> Value {
    let mut object = json!({
        "method": method,
        "status": run.status.to_string(),
        "message": run.message,
        "iterations": run.iterations,
        "relative_residual": run.relative_residual,
        "criterion_value": run.criterion_value,
        "error": run.error,
        "setup_seconds": run.setup_seconds,
        "solve_seconds": run.solve_seconds,
        "relaxation": run.notes.relaxation,
        "factor_entries": run.notes.factor_entries,
        "operations": run.notes.operations,
        "costs_are_bounds": run.notes.operations.map(|_| run.notes.costs_are_bounds),
        "chosen": run.notes.chosen,
        "levels": (!run.notes.levels.is_empty()).then_some(&run.notes.levels),
    });
    if n <= X_IN_JSON {
        object["x"] = json!(run.x);
    }
    object
}
