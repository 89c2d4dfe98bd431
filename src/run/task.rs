//! What a run was asked to do.

use super::gauge::Gauge;
use super::problem::Problem;
use super::stopping::Stopping;

use crate::linalg::{Cancel, Norm};
use crate::system::System;

/// How much is measured. A named method's iterates and status do not depend on it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Only the status and the iterations, for studies of many runs.
    Count,
    /// Also an audit of the final x.
    Verdict,
    /// Also change, error and x at each iteration, kept in a history.
    Full,
}

pub struct Task {
    pub system: System,

    pub problem: Problem,
    pub stopping: Stopping,
    pub detail: Detail,
    pub cancel: Cancel,
}

impl Task {
    pub fn new(system: System, stopping: Stopping, detail: Detail, cancel: &Cancel) -> Self {
        Self {
            problem: Problem::new(&system),
            system,
            stopping,
            detail,
            cancel: cancel.clone(),
        }
    }

    /// Returns the stopping rule's value for an x in the user's units, or `None` if it depends on earlier iterates.
    pub fn criterion_at(&self, x: &[f64]) -> Option<f64> {
        let gauge = Gauge::new(
            &self.problem,
            self.stopping,
            &self.problem.scaled(&self.system.x0),
            false,
        );
        let x = self.problem.scaled(x);
        self.stopping
            .criterion
            .needs_only_x()
            .then(|| gauge.reading(0, gauge.true_residual(&x), &x).criterion)
    }

    /// ‖b − Ax‖₂/‖b‖₂ for an x in the user's units, or ‖b − Ax‖₂ if b = 0.
    pub fn relative_residual(&self, x: &[f64]) -> f64 {
        let problem = &self.problem;
        let residual = problem
            .a
            .residual_norm(&problem.b, &problem.scaled(x), Norm::Two);
        let b_size = Norm::Two.of(&problem.b);
        if b_size > 0.0 {
            residual / b_size
        } else {
            problem.user_residual(residual)
        }
    }
}
