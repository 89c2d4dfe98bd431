//! The results of a set of runs: the comparison on stdout, and the files asked for.

mod entry;
mod json;
mod singular;
mod text;
mod understood;

use std::path::Path;

use entry::NamedOutcome;
pub use json::run_json;

use super::options::OutputOptions;
use super::print::Printout;
use crate::error::Result;
use crate::formats::output::{OutputFile, refuse_overwriting};
use crate::formats::results::{VectorFile, text_field};
use crate::load::Request;
use crate::run::{Outcome, Sample, Stopping, WorstRows};
use crate::system::Subject;

pub struct Report {
    as_json: bool,
    solution: Option<VectorFile>,
    history: Option<OutputFile>,
    runs: Vec<NamedOutcome>,
    pub warnings: Vec<String>,
}

impl Report {
    /// Creates the output files now, so that a bad path is reported before any work is done.
    /// The history gets a further column for each of `unknowns`.
    pub fn open(options: &OutputOptions, request: &Request, unknowns: &[String]) -> Result<Self> {
        // x0 is left out: writing x over it is how a long run is resumed.
        let mut taken = vec![Path::new(&request.source)];
        if let Some(rhs) = &request.rhs {
            taken.push(Path::new(rhs));
        }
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
            let mut headings = vec![Sample::CSV_HEADER.to_owned()];
            headings.extend(unknowns.iter().map(|name| text_field(name)));
            file.write(|out| writeln!(out, "{}", headings.join(",")))?;
        }
        Ok(Self {
            as_json: options.json,
            solution,
            history,
            runs: Vec::new(),
            warnings: Vec::new(),
        })
    }

    /// Adds a row to the history file, if there is one.
    pub fn record(&mut self, method: &str, sample: &Sample, x: &[f64]) -> Result<()> {
        match &mut self.history {
            Some(file) => file.write(|out| sample.write_csv_with(method, x, out)),
            None => Ok(()),
        }
    }

    pub fn add(
        &mut self,
        method: String,
        mut outcome: Outcome,
        subject: &Subject,
        stopping: &Stopping,
    ) {
        for warning in &outcome.warnings {
            self.warnings.push(format!("{method}: {warning}"));
        }
        let is_first = self.runs.is_empty();
        if is_first && outcome.x.is_empty() && self.solution.take().is_some() {
            self.warnings.push(format!(
                "{method} handed over no x, so --out was not written."
            ));
        }
        if is_first && self.solution.is_some() && !outcome.status.is_success() {
            let status = outcome.status;
            self.warnings.push(format!(
                "{method} ended as {status}, so --out holds its last iterate, not a solution."
            ));
        }
        let has_failed_to_converge = !outcome.status.is_success() && outcome.iterations > 0;
        let worst_rows = subject
            .loaded()
            .filter(|_| has_failed_to_converge)
            .and_then(|system| WorstRows::of(system, &outcome.x, stopping.criterion));
        // Only the first run's x is saved, so a later one that is too long to print can be freed.
        if !is_first && subject.users_n() > json::MAX_UNKNOWNS_LISTED {
            outcome.x = Vec::new();
        }
        self.runs.push(NamedOutcome {
            method,
            outcome,
            worst_rows,
        });
    }

    pub fn all_succeeded(&self) -> bool {
        self.runs.iter().all(|run| run.outcome.status.is_success())
    }

    /// Prints the comparison and completes the files. Each is attempted even if another fails, so
    /// that a full disk does not cost the results.
    pub fn finish(self, subject: &Subject, stopping: &Stopping) -> Result<()> {
        let mut printout = Printout {
            text: subject
                .loaded()
                .map(understood::to_text)
                .unwrap_or_default()
                + &text::to_text(&self.runs, subject, stopping),
            json: json::to_json(&self.runs, subject),
            warnings: self.warnings,
        };
        singular::add_verdict(subject.loaded(), &mut printout.text, &mut printout.json);
        let printed = match subject {
            Subject::Loaded(system) => printout.print_for(system, self.as_json),
            Subject::Stored(stored) => printout.print_for_stored(stored, self.as_json),
        };
        let saved = match (self.solution, self.runs.first()) {
            (Some(file), Some(first)) => file.save(subject, &first.outcome.x),
            _ => Ok(()),
        };
        let recorded = self.history.map_or(Ok(()), OutputFile::commit);
        printed.and(saved).and(recorded)
    }
}
