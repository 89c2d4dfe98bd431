//! Measuring an iterate as the stopping rule asks, with as few products with A as can be trusted.

use super::problem::Problem;
use super::residual_norm::ResidualNorm;
use super::stopping::{Criterion, Stopping, ratio};
use super::stopping_test::Reading;
use crate::linalg::Norm;
use crate::methods::Method;

/// A tracked residual is checked against the true one each time it has fallen by this factor.
const TRUST_FACTOR: f64 = 1e-3;
/// A tracked residual has drifted if the true one is this many times larger.
const DRIFT_FACTOR: f64 = 2.0;

pub struct Measurer {
    problem: Problem,
    stopping: Stopping,
    residual_norm: ResidualNorm,
    /// ‖b‖ without scaling of rows, or ‖r₀‖ if b = 0.
    plain_reference: f64,
    /// x before the latest step. Empty unless the change is measured.
    x_before: Vec<f64>,
    /// Empty unless the criterion divides by ‖Dx‖.
    diagonal: Vec<f64>,
    /// The size of b by the residual_norm, or of r₀ if b = 0.
    pub reference: f64,
    pub initial_residual: f64,
    /// ‖r₁‖
    first_residual: f64,
    /// The latest residual that was recomputed from x.
    verified_residual: f64,
}

pub struct Measurement {
    pub reading: Reading,
    /// ‖r‖/‖b‖ for the history, whatever the rule.
    pub relative_residual: f64,
    /// Whether the method's own residual proved wrong, so that it should restart.
    pub has_drifted: bool,
}

impl Measurer {
    /// `wants_change` asks for ‖Δx‖ even if the stopping rule does not need it.
    pub fn new(problem: &Problem, stopping: Stopping, x0: &[f64], wants_change: bool) -> Self {
        let residual_norm = ResidualNorm::new(problem, &stopping);
        let b_size = residual_norm.rhs();
        let initial_residual = if x0.iter().all(|&start| start == 0.0) {
            b_size
        } else {
            residual_norm.residual(x0)
        };
        let reference = if b_size > 0.0 {
            b_size
        } else {
            initial_residual
        };
        let plain_reference = if !residual_norm.scales_rows() {
            reference
        } else if b_size > 0.0 {
            stopping.norm.of(&problem.b)
        } else {
            problem.a.residual_norm(&problem.b, x0, stopping.norm)
        };
        let keeps_x_before = wants_change || stopping.criterion.watches_change();
        Self {
            problem: problem.clone(),
            stopping,
            x_before: if keeps_x_before {
                x0.to_vec()
            } else {
                Vec::new()
            },
            diagonal: if stopping.criterion == Criterion::Diagonal {
                problem.a.diagonal()
            } else {
                Vec::new()
            },
            reference,
            plain_reference,
            residual_norm,
            initial_residual,
            first_residual: f64::NAN,
            verified_residual: initial_residual,
        }
    }

    pub fn at_start(&self, x0: &[f64]) -> Measurement {
        self.measurement(self.reading(0, self.initial_residual, x0), x0)
    }

    /// A reading that gives no reason to restart.
    fn measurement(&self, reading: Reading, x: &[f64]) -> Measurement {
        let Problem { a, b, .. } = &self.problem;
        let plain_residual = if self.residual_norm.scales_rows() {
            a.residual_norm(b, x, self.stopping.norm)
        } else {
            reading.residual
        };
        Measurement {
            reading,
            relative_residual: ratio(plain_residual, self.plain_reference),
            has_drifted: false,
        }
    }

    pub fn before_step(&mut self, x: &[f64]) {
        if !self.x_before.is_empty() {
            self.x_before.copy_from_slice(x);
        }
    }

    /// Takes the method's own residual while that is safely above the tolerance, and otherwise recomputes it.
    pub fn after_step(
        &mut self,
        iteration: u64,
        method: &mut dyn Method,
        x: &mut [f64],
    ) -> Measurement {
        let Stopping {
            criterion,
            norm,
            tolerance,
            ..
        } = self.stopping;
        if criterion == Criterion::Diagonal || criterion.watches_change() {
            method.flush(x);
        }
        // A method knows only its unscaled residual.
        let tracked_two_norm = method
            .tracked_residual()
            .filter(|_| !self.residual_norm.scales_rows());
        let tracked = tracked_two_norm.and_then(|two| norm.given_two(two, x.len()));
        if let Some(tracked) = tracked
            && iteration > 1
            && tracked > TRUST_FACTOR * self.verified_residual
        {
            let reading = self.reading(iteration, tracked, x);
            if reading.criterion > tolerance && reading.criterion.is_finite() {
                return self.measurement(reading, x);
            }
        }

        method.flush(x);
        let reading = self.afresh(iteration, x);
        let residual = reading.residual;
        let has_drifted = match (tracked, tracked_two_norm) {
            (Some(tracked), _) => residual > DRIFT_FACTOR * tracked,
            // ‖r‖₂ is at least ‖r‖₁/√n and at least ‖r‖∞, which is enough to catch drift in those norms too.
            (None, Some(two)) if norm == Norm::One => {
                residual / (x.len() as f64).sqrt() > DRIFT_FACTOR * two
            }
            (None, Some(two)) => residual > DRIFT_FACTOR * two,
            (None, None) => false,
        };
        Measurement {
            has_drifted,
            ..self.measurement(reading, x)
        }
    }

    /// Reads an iterate by its true residual.
    pub fn afresh(&mut self, iteration: u64, x: &[f64]) -> Reading {
        let residual = self.true_residual(x);
        self.verified_residual = residual;
        if iteration == 1 {
            self.first_residual = residual;
        }
        self.reading(iteration, residual, x)
    }

    /// Frees the vectors. Nothing may be measured after this.
    pub fn release(&mut self) {
        self.x_before = Vec::new();
        self.diagonal = Vec::new();
    }

    pub fn true_residual(&self, x: &[f64]) -> f64 {
        self.residual_norm.residual(x)
    }

    /// ‖Δx‖ of the latest step, on the scaled problem.
    pub fn change(&self, x: &[f64]) -> f64 {
        self.stopping
            .norm
            .of_pairs(x, &self.x_before, |now, before| now - before)
    }

    /// The figures of an iterate whose residual is known.
    pub fn reading(&self, iteration: u64, residual: f64, x: &[f64]) -> Reading {
        let norm = self.stopping.norm;
        let criterion = match self.stopping.criterion {
            // An exact x has nowhere to go: the next change would be zero.
            _ if residual == 0.0 => 0.0,
            Criterion::Relative | Criterion::Scaled => ratio(residual, self.reference),
            Criterion::Absolute => self.problem.user_residual(residual),
            Criterion::Diagonal => ratio(residual, norm.of_pairs(&self.diagonal, x, |d, x| d * x)),
            // The others compare with an earlier iterate.
            _ if iteration == 0 => f64::NAN,
            Criterion::First => ratio(residual, self.first_residual),
            Criterion::Change => self.problem.user_x(self.change(x)),
            Criterion::RelativeChange => ratio(self.change(x), norm.of(&self.x_before)),
            Criterion::PercentChange => {
                100.0
                    * Norm::Inf.of_pairs(x, &self.x_before, |now, before| ratio(now - before, now))
            }
        };
        Reading {
            iteration,
            residual,
            criterion,
        }
    }
}
