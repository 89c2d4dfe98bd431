//! What the x that PETSc hands back is worth, whatever PETSc says of it.

use std::borrow::Cow;

use crate::error::Result;
use crate::linalg::Norm;
use crate::methods::{Family, Notes};
use crate::petsc::job::Finished;
use crate::run::history::Sample;
use crate::run::judge::{Aim, Audit, limit_of_doubt};
use crate::run::measure::Measurer;
use crate::run::stopping::{Criterion, Stopping};
use crate::run::stopping_test::{self, StoppingTest};
use crate::run::task::{Detail, Task};
use crate::status::{Halt, Status};
use crate::text::significant;

/// Without A, a few huge rows show only in a residual that is this large once each row is divided by its diagonal,
const SUSPECT_SCALED_RESIDUAL: f64 = 1e-3;
/// and this many times the plain one.
const SUSPECT_RATIO: f64 = 1e3;

/// The figures of the final x. NaN stands for unknown.
pub struct Checked {
    /// In the user's order and units. Empty if none came back.
    pub x: Vec<f64>,
    pub criterion: f64,
    pub relative_residual: f64,
    /// ‖x − x*‖∞
    pub error: f64,
    /// `None` if x does not meet the rule.
    pub verdict: Option<Halt>,
    pub audit: Audit,
    /// A reason to doubt a success that the audit does not give.
    doubt: Option<String>,
    warning: Option<String>,
    remark: Option<String>,
}

impl Checked {
    pub fn nothing() -> Self {
        Self {
            x: Vec::new(),
            criterion: f64::NAN,
            relative_residual: f64::NAN,
            error: f64::NAN,
            verdict: None,
            audit: Audit::Unknown,
            doubt: None,
            warning: None,
            remark: None,
        }
    }

    /// Measures, judges and audits x with the matrix that is loaded here.
    pub fn here(task: &Task, x: Vec<f64>, family: Family) -> Self {
        let Task {
            system, problem, ..
        } = task;
        let stopping = task.stopping;
        let measurer = Measurer::new(problem, stopping, &problem.scaled(&system.x0), false);
        let scaled_x = problem.scaled(&x);
        let reading = measurer.reading(0, measurer.true_residual(&scaled_x), &scaled_x);
        let mut checked = Self {
            criterion: reading.criterion,
            relative_residual: task.relative_residual(&x),
            x: system.restore(&x),
            ..Self::nothing()
        };
        if let Some(exact) = system.users_exact() {
            checked.error = Norm::Inf.of_pairs(&checked.x, &exact, |x, exact| x - exact);
        }
        let mut test = StoppingTest::new(
            problem,
            stopping,
            Family::External,
            measurer.reference,
            measurer.initial_residual,
        );
        if reading.criterion <= stopping.tolerance {
            let verdict = test.assess(reading, || Cow::Borrowed(&scaled_x));
            checked.verdict = verdict.break_value();
        } else if family == Family::Direct {
            checked.verdict =
                Some(test.of_direct(&scaled_x)).filter(|halt| halt.status.is_success());
        }
        if task.detail != Detail::Count && checked.verdict.as_ref().is_some_and(Halt::has_an_answer)
        {
            let limit = limit_of_doubt(&stopping);
            match task.examine(scaled_x.into_owned(), None, Aim::within(limit)) {
                Ok(finding) => checked.audit = finding.into_audit(limit),
                Err(cancelled) => checked.verdict = Some(cancelled.into()),
            }
        }
        checked
    }

    /// Judges by the residual that the ranks have recomputed from x, since only they hold A. `is_solved` says that
    /// a direct method has left a backward error at rounding level.
    pub fn by_the_ranks(
        finished: &Finished,
        x: Result<Vec<f64>>,
        stopping: Stopping,
        is_solved: bool,
    ) -> Self {
        let mut checked = Self {
            criterion: finished.criterion,
            relative_residual: finished.relative_residual,
            ..Self::nothing()
        };
        match x {
            Ok(x) => checked.x = x,
            Err(error) => checked.warning = Some(format!("x was not read back: {error}.")),
        }
        if finished.criterion <= stopping.tolerance {
            let verdict = stopping_test::lost_in_rounding(finished.noise, 1.0);
            checked.verdict = Some(verdict.unwrap_or(Status::Converged.because("")));
        } else if is_solved {
            checked.verdict = Some(Status::Solved.because(""));
        }
        let remark = if finished.is_rhs_zero {
            "b is zero, so x = 0 solves the system whatever A is."
        } else {
            "A is too large to load here, so the error of x is not estimated."
        };
        checked.remark = Some(remark.to_owned());
        let limit = SUSPECT_SCALED_RESIDUAL.max(SUSPECT_RATIO * finished.relative_residual);
        if stopping.criterion != Criterion::Scaled && finished.scaled_residual > limit {
            checked.doubt = Some(format!(
                "x may be far off: with each row divided by its diagonal entry, the relative residual is {}. \
                 The scaled criterion counts every row alike.",
                significant(finished.scaled_residual, 2)
            ));
        }
        checked
    }

    /// Returns the final verdict on a run that ended with `halt`, and notes what is to be said of x.
    pub fn verdict_after(&self, halt: Halt, stopping: &Stopping, notes: &mut Notes) -> Halt {
        notes.warnings.extend(self.warning.clone());
        if halt.status.is_success() {
            notes.remarks.extend(self.remark.clone());
            if let Some(doubt) = &self.doubt {
                notes.is_suspect = true;
                return Status::Inaccurate.because(doubt);
            }
        }
        self.audit.verdict(halt, stopping, notes)
    }

    /// Fills in what the last iteration's report could not say.
    pub fn describe_in(&self, sample: &mut Sample) {
        sample.criterion = self.criterion;
        sample.error = self.error;
        for (shown, &value) in sample.x.iter_mut().zip(&self.x) {
            *shown = value;
        }
    }
}
