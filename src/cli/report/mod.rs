//! The results of a set of runs: the comparison on stdout, and the files asked for.

mod entry;
mod heat;
mod json;
mod singular;
mod solution;
mod text;
mod understood;

use entry::NamedOutcome;
pub use json::run_json;
use solution::SolutionFile;

use super::files::Files;
use super::options::OutputOptions;
use super::print::Printout;
use crate::error::Result;
use crate::formats::output::OutputFile;
use crate::formats::results::text_field;
use crate::load::Request;
use crate::run::{Outcome, Sample, Stopping, WorstRows};
use crate::system::Subject;

pub struct Report {
    as_json: bool,
    solution: Option<SolutionFile>,
    history: Option<OutputFile>,
    runs: Vec<NamedOutcome>,
    pub warnings: Vec<String>,
}

impl Report {
    /// Creates the output files now, so that a bad path is reported before any work is done.
    pub fn open(options: &OutputOptions, request: &Request) -> Result<Self> {
        let mut files = Files::default().reading_system(request);
        let history = options.history.as_deref();
        history.map_or(Ok(()), |path| files.write(path))?;
        let solution = options
            .out
            .as_deref()
            .map(|path| SolutionFile::open(path, &mut files));
        Ok(Self {
            as_json: options.json,
            solution: solution.transpose()?,
            history: history.map(OutputFile::create).transpose()?,
            runs: Vec::new(),
            warnings: Vec::new(),
        })
    }

    /// Heads the history file, if there is one, with a further column for each of `unknowns`.
    pub fn begin_history(&mut self, unknowns: &[String]) -> Result<()> {
        let Some(file) = &mut self.history else {
            return Ok(());
        };
        let mut headings = vec![Sample::CSV_HEADER.to_owned()];
        headings.extend(unknowns.iter().map(|name| text_field(name)));
        file.write(|out| writeln!(out, "{}", headings.join(",")))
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
    pub fn finish(
        mut self,
        request: &Request,
        subject: &Subject,
        stopping: &Stopping,
        is_limit_given: bool,
    ) -> Result<()> {
        let saved = match (self.solution, self.runs.first()) {
            (Some(file), Some(first)) => file
                .save(&first.method, &first.outcome, subject, is_limit_given)
                .map(|warning| self.warnings.extend(warning)),
            _ => Ok(()),
        };
        let recorded = self.history.map_or(Ok(()), OutputFile::commit);
        let mut printout = Printout {
            text: subject
                .loaded()
                .map(understood::to_text)
                .unwrap_or_default()
                + &text::to_text(&self.runs, subject, stopping),
            json: json::to_json(&self.runs, subject),
            warnings: self.warnings,
        };
        // Units can make a matrix look singular that the judge has shown to have one solution.
        let is_shown_regular = |run: &NamedOutcome| {
            run.outcome.status.is_success() && run.outcome.error_estimate.is_some()
        };
        let in_doubt = subject
            .loaded()
            .filter(|_| !self.runs.iter().any(is_shown_regular));
        singular::add_verdict(in_doubt, &mut printout.text, &mut printout.json);
        if let Some((problem, system)) = request.conduction().zip(subject.loaded()) {
            heat::add(
                &problem,
                system,
                &self.runs,
                &mut printout.text,
                &mut printout.json,
            )?;
        }
        let printed = match subject {
            Subject::Loaded(system) => printout.print_for(system, self.as_json),
            Subject::Stored(stored) => printout.print_for_stored(stored, self.as_json),
        };
        printed.and(saved).and(recorded)
    }
}
