//! Telling divergence from a spike, and stagnation from slow progress.

use crate::methods::{Halt, Status};
use crate::text::{counted, near_one, significant};

/// Growth that is divergence once it outlasts any transient.
const LASTING_GROWTH: f64 = 1e10;
/// Growth that is divergence at once.
const HOPELESS_GROWTH: f64 = 1e60;
/// A residual that stays within this fraction of one value has not moved.
const FLAT: f64 = 1e-12;
/// Restarts in a row that may fail to lower the true residual.
const FUTILE_RESTARTS: u32 = 5;

/// An iteration, and the residual it had.
#[derive(Debug, Clone, Copy)]
struct Mark {
    iteration: u64,
    residual: f64,
}

/// Watches the residual norms of one run. Every threshold is a ratio.
#[derive(Debug, Clone)]
pub struct Monitor {
    /// The unknowns, up to a cap: a plateau can last that many iterations, and a spike several times as many.
    transient: u64,
    initial: f64,
    best: Mark,
    highest: f64,
    flat_since: Mark,
    /// When the residual was last below `LASTING_GROWTH` times the initial one.
    last_modest: Mark,
    next_floor_check: u64,
    best_at_restart: f64,
    futile_restarts: u32,
}

impl Monitor {
    pub fn new(n: usize, initial: f64) -> Self {
        let start = Mark {
            iteration: 0,
            residual: initial,
        };
        Self {
            transient: n.min(2000) as u64,
            initial,
            best: start,
            highest: initial,
            flat_since: start,
            last_modest: start,
            next_floor_check: 0,
            best_at_restart: f64::INFINITY,
            futile_restarts: 0,
        }
    }

    /// `noise` gives the size of the rounding errors in the residual; it is costly and seldom called.
    pub fn observe(
        &mut self,
        iteration: u64,
        residual: f64,
        noise: impl FnOnce() -> f64,
    ) -> Result<(), Halt> {
        let now = Mark {
            iteration,
            residual,
        };
        self.check_growth(now)?;
        if (residual - self.flat_since.residual).abs() > FLAT * residual {
            self.flat_since = now;
        } else if iteration - self.flat_since.iteration > self.transient + 50 {
            let span = counted(iteration - self.flat_since.iteration, "iteration");
            return Err(stagnated(&format!(
                "has not moved for {span}. Try a preconditioner, a longer restart, or lu, which tells if A is singular."
            )));
        }
        let patience = 30 + iteration / 10;
        if residual < self.best.residual {
            self.best = now;
        } else if iteration >= self.next_floor_check.max(self.best.iteration + patience) {
            self.next_floor_check = iteration + patience;
            // Over-relaxation amplifies rounding errors, so the floor can lie well above one evaluation's noise.
            if residual <= 100.0 * noise() {
                return Err(self.at_floor(residual));
            }
        }
        Ok(())
    }

    /// Notes that the method had to be restarted, because its own residual had drifted below the true one.
    pub fn restarted(&mut self, true_residual: f64) -> Result<(), Halt> {
        self.best.residual = self.best.residual.max(true_residual);
        self.futile_restarts = if true_residual < 0.9 * self.best_at_restart {
            0
        } else {
            self.futile_restarts + 1
        };
        self.best_at_restart = self.best_at_restart.min(true_residual);
        if self.futile_restarts < FUTILE_RESTARTS {
            Ok(())
        } else {
            Err(self.at_floor(true_residual))
        }
    }

    pub fn check_limit(&self, iteration: u64, limit: u64, residual: f64) -> Result<(), Halt> {
        if iteration < limit {
            return Ok(());
        }
        let advice = if iteration == 0
            || residual < self.initial && self.best.iteration + iteration / 4 >= iteration
        {
            "Raise the limit or try a faster method."
        } else {
            "The residual is not falling; try another method."
        };
        Err(Status::MaxIterations.because(format!(
            "Reached the limit of {}. {advice}",
            counted(iteration, "iteration")
        )))
    }

    fn check_growth(&mut self, now: Mark) -> Result<(), Halt> {
        if !now.residual.is_finite() {
            return Err(Status::Diverged
                .because("The iterates overflowed. Try gmres or lu; analyze says why."));
        }
        let growth = now.residual / self.initial;
        let record = now.residual > self.highest;
        self.highest = self.highest.max(now.residual);
        if growth < LASTING_GROWTH {
            self.last_modest = now;
            return Ok(());
        }
        let span = now.iteration - self.last_modest.iteration;
        if growth < HOPELESS_GROWTH
            && !(record && span > 5 && now.iteration > (10 * self.transient).min(5000))
        {
            return Ok(());
        }
        let rate = (now.residual / self.last_modest.residual).powf(1.0 / span as f64);
        Err(Status::Diverged.because(format!(
            "The residual grew {}-fold, lately by {} a step. Try gmres or lu; analyze says why.",
            significant(growth, 1),
            if rate < 1.01 {
                near_one(rate)
            } else {
                significant(rate, 3)
            }
        )))
    }

    fn at_floor(&self, residual: f64) -> Halt {
        stagnated(if residual < 1e-3 * self.initial {
            "has reached the level of rounding errors. Loosen the tolerance."
        } else {
            "is lost in rounding errors. A may be singular, or x0 already as good as it can be."
        })
    }
}

fn stagnated(how: &str) -> Halt {
    Status::Stagnated.because(format!("The residual {how}"))
}
