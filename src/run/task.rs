//! What a run was asked to do.

use super::judge::{Aim, Corrector, Finding, Judge, Solvers};
use super::measure::Measurer;
use super::problem::Problem;
use super::residual_norm::ResidualNorm;
use super::restatement::{Restatement, Substituted};
use super::stopping::Stopping;
use crate::linalg::{Cancel, Cancelled, Norm};
use crate::system::System;

/// A residual within this many times its own rounding errors cannot be counted on to fall further.
const NEAR_NOISE: f64 = 4.0;

/// How much is measured. A named method's iterates do not depend on it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Only the iterations and how they ended, for studies of many runs that hand out no x.
    Count,
    /// Also the judge's verdict on the final x.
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
    judge: Judge,
    /// How `problem` follows from the judge's, which is the system before any remedy.
    pub remedies: Restatement,
}

impl Task {
    pub fn new(
        system: System,
        stopping: Stopping,
        detail: Detail,
        solvers: Solvers,
        cancel: &Cancel,
    ) -> Self {
        let problem = Problem::new(&system);
        let mut remedies = Restatement::default();
        let judged = match &system.given {
            None => problem.clone(),
            Some(given) => {
                let judged = Problem::new(&given.system);
                remedies.push(Substituted {
                    equations: given.equations.clone(),
                    unknowns: system.substitution_so_far().into(),
                });
                remedies.push(problem.shift_from(&judged));
                judged
            }
        };
        let judge = Judge::new(judged, solvers, cancel);
        // A dashboard's runs have the other threads' work to compete with.
        if detail == Detail::Verdict {
            judge.prepare();
        }
        Self {
            judge,
            remedies,
            problem,
            system,
            stopping,
            detail,
            cancel: cancel.clone(),
        }
    }

    /// x₀ as an x of the problem.
    pub fn start(&self) -> Vec<f64> {
        self.problem.scaled(&self.system.x0).into_owned()
    }

    /// Has an x of the problem judged. `own` is the method that gave it, if that is at hand.
    pub fn examine(
        &self,
        x: Vec<f64>,
        own: Option<Corrector>,
        aim: Aim,
    ) -> Result<Finding, Cancelled> {
        self.judge.examine(&self.remedies.solution(x), own, aim)
    }

    /// Returns the stopping rule's value for an x of the problem, or `None` if it depends on earlier iterates.
    pub fn criterion_at(&self, x: &[f64]) -> Option<f64> {
        let start = self.problem.scaled(&self.system.x0);
        let measurer = Measurer::new(&self.problem, self.stopping, &start, false);
        self.stopping
            .criterion
            .needs_only_x()
            .then(|| measurer.reading(0, measurer.true_residual(x), x).criterion)
    }

    /// Returns how many times too large the residual of x is for the stopping rule, as far as rounding lets it fall.
    pub fn excess_over_rule(&self, x: &[f64]) -> f64 {
        let excess = self.criterion_at(x).unwrap_or(0.0) / self.stopping.tolerance;
        if excess <= 1.0 || excess.is_nan() {
            return 0.0;
        }
        let residual_norm = ResidualNorm::new(&self.problem, &self.stopping);
        excess.min(residual_norm.residual(x) / (NEAR_NOISE * residual_norm.noise(x)))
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
