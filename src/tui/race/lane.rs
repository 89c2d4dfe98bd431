//! One racing method, as the screen shows and describes it.

use std::sync::Arc;

use crate::analysis::field::Field;
use crate::methods::external::PetscMethod;
use crate::methods::precond::PRECOND;
use crate::methods::{MethodSpec, Notes};
use crate::run::remedy::{Cure, with_cure};
use crate::run::{History, Sample, Stopping, WorstRows};
use crate::search::Domain;
use crate::spec::{Param, Value};
use crate::status::Halt;
use crate::text::{counted, near_one, omega_text, roughly, significant};
use crate::tui::wording::{keys, wording};

/// With fewer iterations, a quarter of the run is one step, which cannot show a steady rate.
const MIN_STEADY_ITERATIONS: u64 = 8;
/// A rate is steady when its logarithm changes by less than this share between two quarters.
const STEADY_RATE_CHANGE: f64 = 0.05;

/// A factor this near to 1 differs from it only by rounding.
const STANDSTILL: f64 = 1e-12;

/// The convergence factor over the last quarter of a run.
struct RecentRate {
    /// The geometric mean of ‖r‖ over the ‖r‖ of the step before.
    factor: f64,
    /// Whether the quarter before agrees. Early on it seldom does, and a forecast from the factor
    /// would be far too hopeful.
    is_steady: bool,
}

/// One method's state, as the screen needs it.
#[derive(Debug, Clone)]
pub struct Lane {
    pub spec: MethodSpec,
    /// Empty while the method is being set up.
    pub history: History,
    pub notes: Notes,
    pub end: Option<Halt>,
    /// What trials have found to work, after a failure.
    pub cure: Option<Cure>,
    /// Where the residual lives, if the run crawls or has failed.
    pub worst_rows: Option<WorstRows>,
    pub field: Option<Arc<Field>>,
    /// Drawn behind the field for comparison: the solution if the field is x, and otherwise the
    /// field at x0.
    pub backdrop: Option<Arc<Field>>,
}

impl Lane {
    /// Returns the lane of a method that is still being set up.
    pub(super) fn waiting(spec: &MethodSpec) -> Self {
        Self {
            spec: spec.clone(),
            history: History::default(),
            notes: Notes::default(),
            end: None,
            cure: None,
            worst_rows: None,
            field: None,
            backdrop: None,
        }
    }

    /// Returns the relaxation parameter, whether it was given or chosen during set-up.
    pub fn relaxation(&self) -> Option<f64> {
        self.spec.relaxation()?;
        self.spec.relaxation_value().or(self.notes.relaxation)
    }

    /// Returns a short name, such as `sor ω=1.821` or `cg+amg`.
    pub fn label(&self) -> String {
        if let Some(method) = PetscMethod::of(&self.spec) {
            return method.label();
        }
        let mut label = self.spec.name().to_owned();
        if let Some(chosen) = &self.notes.chosen {
            label += &format!("→{}", chosen.replace(":precond=", "+"));
        }
        for param in self.spec.entry.params {
            if let Some(suffix) = self.label_suffix(param) {
                label += &suffix;
            }
        }
        label
    }

    /// Returns what a parameter adds to the label, or `None` if it is at a fixed default or its
    /// automatic value is not known yet.
    fn label_suffix(&self, param: &Param) -> Option<String> {
        let is_automatic = self.spec.value(param) == Some(Value::Word("auto"));
        if !self.spec.is_set(param) && !is_automatic {
            return None;
        }
        if let Some(relaxation) = self.spec.relaxation()
            && relaxation.param.key == param.key
            && let Some(value) = self.relaxation()
        {
            return Some(match relaxation.kind {
                Domain::Factor => format!(" ω={}", omega_text(value)),
                Domain::Shift => format!(" ρ={}", significant(value, 3)),
            });
        }
        let value = self.spec.text(param);
        if param.key == PRECOND.param.key {
            Some(format!("+{value}"))
        } else if is_automatic {
            None
        } else if self.spec.relaxation().is_some_and(|relaxation| {
            relaxation.param.key == param.key && relaxation.kind == Domain::Shift
        }) {
            Some(format!(" ρ={value}"))
        } else {
            Some(format!(" {}={value}", param.key))
        }
    }

    /// Returns why the lane has no x to show, if waiting a moment will not bring one.
    pub fn lack_of_x(&self) -> Option<&'static str> {
        PetscMethod::of(&self.spec)?;
        Some("PETSc hands over x only when its run has finished.")
    }

    /// Returns `None` if the run is too short to have a rate.
    fn recent_rate(&self) -> Option<RecentRate> {
        let outline = self.history.outline();
        let last = self.history.last()?;
        let after_quarters = |quarters: u64| {
            outline
                .iter()
                .rfind(|sample| 4 * sample.iteration <= quarters * last.iteration)
        };
        let log_rate = |from: &Sample, to: &Sample| {
            (to.residual / from.residual).ln() / (to.iteration - from.iteration) as f64
        };
        let third_quarter = log_rate(after_quarters(2)?, after_quarters(3)?);
        let last_quarter = log_rate(after_quarters(3)?, last);
        let factor = last_quarter.exp();
        let change = (third_quarter / last_quarter - 1.0).abs();
        let is_steady = last.iteration >= MIN_STEADY_ITERATIONS && change < STEADY_RATE_CHANGE;
        factor
            .is_finite()
            .then_some(RecentRate { factor, is_steady })
    }

    /// Returns the message of the lane's verdict, with its advice and its remedy as keys.
    pub fn explain(&self, end: &Halt) -> String {
        with_cure(end.worded(wording), self.cure.as_ref(), Some(keys))
    }

    /// Returns what the run is doing or how it ended, in sentences.
    pub fn story(&self, stopping: &Stopping) -> String {
        let news = match &self.end {
            Some(end) if end.status.is_success() => {
                let iterations = self.history.last().map_or(0, |last| last.iteration);
                format!("{} in {}.", end.status, counted(iterations, "iteration"))
            }
            Some(end) => format!("{}. {}", end.status, self.explain(end)),
            None => self.progress(stopping),
        };
        let warnings = self.notes.warnings.join(" ");
        self.notes
            .after(format!("{}: {news} {warnings}", self.label()).trim())
    }

    /// Describes an unfinished run, with a forecast once its rate is steady.
    fn progress(&self, stopping: &Stopping) -> String {
        let Some(last) = self.history.last() else {
            return "setting up.".to_owned();
        };
        let Some(RecentRate { factor, is_steady }) = self.recent_rate() else {
            return format!("at iteration {}.", last.iteration);
        };
        let rate = near_one(factor);
        // Until the residual has halved at this rate, a much slower mode may be hiding in it.
        let is_too_early = factor.powf(last.iteration as f64 / 2.0) > 0.5;
        if (factor - 1.0).abs() < STANDSTILL {
            "for now the residual stands still.".to_owned()
        } else if factor < 1.0 && is_too_early {
            format!("for now the residual shrinks by {rate} a step, but may yet slow.")
        } else if is_steady
            && factor < 1.0
            && last.criterion.is_finite()
            && stopping.tolerance > 0.0
        {
            let remaining = (stopping.tolerance / last.criterion).ln() / factor.ln();
            let total = roughly(last.iteration as f64 + remaining);
            format!("the residual shrinks by {rate} a step, so an estimated {total} steps in all.")
        } else {
            let trend = if factor > 1.0 { "grows" } else { "shrinks" };
            format!("for now the residual {trend} by {rate} a step.")
        }
    }
}
