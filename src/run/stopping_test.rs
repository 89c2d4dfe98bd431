//! Whether an iteration goes on, and if not, why: for single runs, batches and sweeps. The judge then looks at its x.

use std::borrow::Cow;
use std::ops::ControlFlow::{self, Break, Continue};

use super::huge_rows::HugeRows;
use super::monitor::Monitor;
use super::problem::Problem;
use super::residual_norm::ResidualNorm;
use super::stopping::{Criterion, Stopping, ratio};
use crate::advice::Advice;
use crate::linalg::Norm;
use crate::linalg::vector::max_or_nan;
use crate::methods::Family;
use crate::status::{Halt, Status};
use crate::text::significant;

/// A stable elimination has a backward error of a few ε√n. This is the most that is accepted.
const BACKWARD_ERROR_LIMIT: f64 = 64.0 * f64::EPSILON;
/// How far a single row's backward error may exceed the whole system's limit. Rows of very different size cost a few
/// digits under partial pivoting; a row that was lost altogether costs them all.
const ROW_ALLOWANCE: f64 = 1e4;
/// A residual means nothing once its own rounding errors pass this fraction of ‖b‖.
const MEANINGLESS_NOISE: f64 = 0.1;
/// With huge rows set aside, a residual this many times the tolerance has not met it,
const SCALED_ALLOWANCE: f64 = 1e3;
/// and one this large meets no sensible tolerance.
const LARGE_SCALED_RESIDUAL: f64 = 0.1;
/// A verdict is overturned for huge rows only if x is proved to be at least this wrong.
const PROVED_ERROR: f64 = 1e-5;

/// The figures of one iterate.
#[derive(Debug, Clone, Copy)]
pub struct Reading {
    pub iteration: u64,
    /// ‖r‖ in the stopping rule's norm, on the scaled problem.
    pub residual: f64,
    /// The value that the stopping rule compares with its tolerance.
    pub criterion: f64,
}

/// The most that a direct method may leave on `n` unknowns.
pub fn backward_error_limit(n: usize) -> f64 {
    BACKWARD_ERROR_LIMIT * (n as f64).sqrt()
}

/// Returns the verdict on a met criterion if the residual's own rounding errors, of size `noise`, make it meaningless.
pub fn lost_in_rounding(noise: f64, reference: f64) -> Option<Halt> {
    let is_meaningful = noise <= MEANINGLESS_NOISE * reference;
    (!is_meaningful).then(|| {
        Status::Stagnated.because("x is so large that its residual is lost in rounding errors.")
    })
}

/// Follows one method from its start to its end.
#[derive(Clone)]
pub struct StoppingTest {
    problem: Problem,
    stopping: Stopping,
    residual_norm: ResidualNorm,
    family: Family,
    /// ‖b‖, or ‖r₀‖ if b = 0.
    reference: f64,
    monitor: Monitor,
}

impl StoppingTest {
    pub fn new(
        problem: &Problem,
        stopping: Stopping,
        family: Family,
        reference: f64,
        initial_residual: f64,
    ) -> Self {
        let monitor = Monitor::new(problem.a.n(), family, initial_residual);
        Self {
            problem: problem.clone(),
            residual_norm: ResidualNorm::new(problem, &stopping),
            stopping,
            family,
            reference,
            monitor,
        }
    }

    /// Decides whether the run goes on after this iterate. `x` is seldom called, so it may be costly.
    pub fn assess<'a>(
        &mut self,
        reading: Reading,
        x: impl Fn() -> Cow<'a, [f64]>,
    ) -> ControlFlow<Halt> {
        let Reading {
            iteration,
            residual,
            criterion,
        } = reading;
        if self.family == Family::Direct {
            if iteration == 0 && residual != 0.0 {
                return Continue(());
            }
            return Break(self.of_direct(&x()));
        }
        if criterion <= self.stopping.tolerance && residual.is_finite() {
            return Break(self.of_met_criterion(&x()));
        }
        let noise = || self.residual_norm.noise(&x());
        self.monitor.observe(iteration, residual, noise)?;
        self.monitor
            .check_limit(iteration, self.stopping.max_iterations, residual)
    }

    /// The size of the rounding errors in the residual of x.
    pub fn noise(&self, x: &[f64]) -> f64 {
        self.residual_norm.noise(x)
    }

    /// Decides whether the run goes on after a restart, made because the method's own residual had drifted.
    pub fn assess_restart(&mut self, true_residual: f64) -> ControlFlow<Halt> {
        self.monitor.restarted(true_residual)
    }

    /// Withdraws a success if x, in the user's own units, overflows or underflows.
    pub fn confirm(&self, halt: Halt, x: &[f64]) -> Halt {
        if !halt.status.is_success() {
            return halt;
        }
        let lost = Norm::Inf.of_pairs(x, x, |x, _| self.problem.as_the_user_gets(x) - x);
        if lost <= f64::EPSILON * Norm::Inf.of(x) {
            return halt;
        }
        let status = if halt.status == Status::Solved {
            Status::Inaccurate
        } else {
            Status::Breakdown
        };
        status.because(
            "The solution lies outside the range of 64-bit numbers. Change the units of A or b.",
        )
    }

    /// Judges a direct method by its backward error, and by that of each row, so that a badly scaled one cannot hide.
    pub fn of_direct(&self, x: &[f64]) -> Halt {
        let Problem { a, b, .. } = &self.problem;
        let x_size = Norm::Inf.of(x);
        let mut largest_residual = 0.0;
        let mut largest_scale = 0.0;
        let mut worst_row_error = 0.0;
        for i in 0..a.n() {
            let residual = (b[i] - a.row_product(i, x)).abs();
            let scale = a.row(i).map(|(_, value)| value.abs()).sum::<f64>() * x_size + b[i].abs();
            largest_residual = max_or_nan(largest_residual, residual);
            largest_scale = max_or_nan(largest_scale, scale);
            worst_row_error = max_or_nan(worst_row_error, ratio(residual, scale));
        }
        let limit = backward_error_limit(a.n());
        if ratio(largest_residual, largest_scale) <= limit
            && worst_row_error <= ROW_ALLOWANCE * limit
        {
            Status::Solved.because("")
        } else if worst_row_error.is_finite() {
            Status::Inaccurate.because(format!(
                "The backward error is {}, far above rounding: entries grew too large during elimination (pivot growth).",
                significant(worst_row_error, 2)
            ))
        } else {
            Status::Inaccurate.because("The elimination overflowed.")
        }
    }

    /// Accepts a met criterion, unless x is so large that its residual means nothing, or huge rows have met it alone.
    fn of_met_criterion(&self, x: &[f64]) -> Halt {
        if self.reference == 0.0 {
            return Status::Converged.because("");
        }
        if let Some(halt) = lost_in_rounding(self.residual_norm.noise(x), self.reference) {
            return halt;
        }
        match self.rows_that_hide_the_rest(x) {
            Some(huge) => {
                let message = format!(
                    "The rule was met only because the norm is filled by {}, far larger than the others. \
                     With every row at one size, the relative residual is {}.",
                    huge.named(),
                    significant(huge.scaled_residual, 2)
                );
                Status::Inaccurate
                    .because(message)
                    .with_advice(Advice::ScaledCriterion)
            }
            None => Status::Converged.because(""),
        }
    }

    fn rows_that_hide_the_rest(&self, x: &[f64]) -> Option<HugeRows> {
        let Stopping {
            criterion,
            tolerance,
            ..
        } = self.stopping;
        // Only these rules divide by a norm that huge rows can fill.
        if !matches!(criterion, Criterion::Relative | Criterion::Diagonal) {
            return None;
        }
        let limit = (SCALED_ALLOWANCE * tolerance)
            .min(LARGE_SCALED_RESIDUAL)
            .max(tolerance);
        HugeRows::find(&self.problem, x)
            .filter(|huge| huge.scaled_residual > limit && huge.least_error > PROVED_ERROR)
    }
}
