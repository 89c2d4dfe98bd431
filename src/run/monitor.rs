//! Telling divergence from a spike, and stagnation from slow progress.

use std::ops::ControlFlow::{self, Break, Continue};

use crate::methods::Family;
use crate::status::{Halt, Status};
use crate::text::{counted, near_one, significant};

/// Growth that is divergence once it outlasts any transient.
const LASTING_GROWTH: f64 = 1e10;
/// Growth that is divergence at once.
pub const HOPELESS_GROWTH: f64 = 1e60;
/// A Krylov method's residual can stay above `LASTING_GROWTH` for this many iterations and still recover.
const LONGEST_SPIKE: u64 = 5;
/// A sweep may carry information only one unknown further, so its residual can stand still for n iterations. A Krylov
/// method's that stands still for this many is stuck.
const LONGEST_KRYLOV_PLATEAU: usize = 2000;
/// Iterations added to a plateau, so that a tiny system gets a fair run too.
const PLATEAU_MARGIN: u64 = 50;
/// Transient growth may last this many plateaus, up to `LONGEST_TRANSIENT` iterations.
const PLATEAUS_PER_TRANSIENT: u64 = 10;
const LONGEST_TRANSIENT: u64 = 5000;
/// A residual that stays within this fraction of one value has not moved.
const FLAT: f64 = 1e-12;
/// Over-relaxation amplifies rounding errors, so the floor can lie this far above one evaluation's noise.
pub const FLOOR_ABOVE_NOISE: f64 = 100.0;
/// A residual that met its floor below this fraction of the initial one had made real progress.
const REAL_PROGRESS: f64 = 1e-3;
/// A restart is useful if the true residual has fallen to this fraction since the ones before.
const USEFUL_RESTART: f64 = 0.9;
/// Restarts in a row that may fail to be useful.
const FUTILE_RESTARTS: u32 = 5;

/// The iterations without a new lowest residual after which the rounding floor is checked for. Slow runs get longer.
fn wait_at(iteration: u64) -> u64 {
    30 + iteration / 10
}

/// An iteration, and the residual it had.
#[derive(Debug, Clone, Copy)]
struct Mark {
    iteration: u64,
    residual: f64,
}

/// Watches the residual norms of one run. Every threshold is a ratio.
#[derive(Debug, Clone)]
pub struct Monitor {
    /// The iterations for which a healthy run's residual may stand still.
    plateau: u64,
    family: Family,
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
    pub fn new(n: usize, family: Family, initial: f64) -> Self {
        let start = Mark {
            iteration: 0,
            residual: initial,
        };
        Self {
            plateau: match family {
                Family::Krylov => n.min(LONGEST_KRYLOV_PLATEAU) as u64,
                _ => n as u64,
            },
            family,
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
    ) -> ControlFlow<Halt> {
        let now = Mark {
            iteration,
            residual,
        };
        self.check_growth(now)?;
        self.check_movement(now)?;
        self.check_floor(now, noise)
    }

    /// Notes that the method had to be restarted, because its own residual had drifted below the true one.
    pub fn restarted(&mut self, true_residual: f64) -> ControlFlow<Halt> {
        self.best.residual = self.best.residual.max(true_residual);
        if true_residual < USEFUL_RESTART * self.best_at_restart {
            self.futile_restarts = 0;
        } else {
            self.futile_restarts += 1;
        }
        self.best_at_restart = self.best_at_restart.min(true_residual);
        if self.futile_restarts < FUTILE_RESTARTS {
            Continue(())
        } else {
            Break(self.at_floor(true_residual))
        }
    }

    pub fn check_limit(&self, iteration: u64, limit: u64, residual: f64) -> ControlFlow<Halt> {
        if iteration < limit {
            return Continue(());
        }
        Break(self.at_limit(iteration, residual))
    }

    pub fn at_limit(&self, iteration: u64, residual: f64) -> Halt {
        let mut message = format!("Reached the limit of {}.", counted(iteration, "iteration"));
        if iteration > 0 {
            message = format!("{message} {}", self.trend(iteration, residual));
        }
        Status::MaxIterations.because(message)
    }

    /// What can be said of a run that was stopped early.
    fn trend(&self, iteration: u64, residual: f64) -> String {
        let best_is_in_last_quarter = self.best.iteration + iteration / 4 >= iteration;
        if residual < self.initial && best_is_in_last_quarter {
            "The residual is still falling.".to_owned()
        } else if self.family == Family::Krylov {
            "The residual of such a method can rise or pause for long before it falls, so it may yet converge.".to_owned()
        } else {
            format!(
                "The residual has made no new low for {}.",
                counted(iteration - self.best.iteration, "iteration")
            )
        }
    }

    fn check_growth(&mut self, now: Mark) -> ControlFlow<Halt> {
        if !now.residual.is_finite() {
            return Break(Status::Diverged.because("The iterates overflowed."));
        }
        let growth = now.residual / self.initial;
        let is_record = now.residual > self.highest;
        self.highest = self.highest.max(now.residual);
        if growth < LASTING_GROWTH {
            self.last_modest = now;
            return Continue(());
        }
        let span = now.iteration - self.last_modest.iteration;
        let transient = (PLATEAUS_PER_TRANSIENT * self.plateau).min(LONGEST_TRANSIENT);
        let is_lasting = is_record && span > LONGEST_SPIKE && now.iteration > transient;
        if growth < HOPELESS_GROWTH && !is_lasting {
            return Continue(());
        }
        let rate = (now.residual / self.last_modest.residual).powf(1.0 / span as f64);
        Break(Status::Diverged.because(format!(
            "The residual grew {}-fold, lately by {} a step.",
            significant(growth, 1),
            if rate < 1.01 {
                near_one(rate)
            } else {
                significant(rate, 3)
            }
        )))
    }

    fn check_movement(&mut self, now: Mark) -> ControlFlow<Halt> {
        if (now.residual - self.flat_since.residual).abs() > FLAT * now.residual {
            self.flat_since = now;
        }
        let span = now.iteration - self.flat_since.iteration;
        if span <= self.plateau + PLATEAU_MARGIN {
            return Continue(());
        }
        Break(Status::Stagnated.because(format!(
            "The residual has not moved for {}.",
            counted(span, "iteration")
        )))
    }

    fn check_floor(&mut self, now: Mark, noise: impl FnOnce() -> f64) -> ControlFlow<Halt> {
        if now.residual < self.best.residual {
            self.best = now;
            return Continue(());
        }
        let wait = wait_at(now.iteration);
        if now.iteration >= self.next_floor_check.max(self.best.iteration + wait) {
            self.next_floor_check = now.iteration + wait;
            if now.residual <= FLOOR_ABOVE_NOISE * noise() {
                return Break(self.at_floor(now.residual));
            }
        }
        Continue(())
    }

    fn at_floor(&self, residual: f64) -> Halt {
        Status::Stagnated.because(if residual < REAL_PROGRESS * self.initial {
            "The residual has reached the level of rounding errors, so the tolerance is out of reach."
        } else if residual > FLOOR_ABOVE_NOISE * self.initial {
            "The residual has grown until it is lost in rounding errors."
        } else {
            "The residual is lost in rounding errors: x is huge, or x0 was already as good as it can be."
        })
    }
}
