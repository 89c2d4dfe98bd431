//! The command line's search for the best value, by whole runs.
//!
//! A long run is stopped once it is far behind the best, and has the status `Cancelled`. The limits are
//! fixed before each round, so the result does not depend on which thread ends first.

use super::candidates::{far_values, values_near_best};
use super::curve::{SweepCurve, Trial};
use super::estimate::Estimate;
use super::explore::{REFINEMENTS, estimated_curve};
use super::sweep::{Measurement, Sweep};
use crate::linalg::Cancel;
use crate::methods::Status;
use crate::methods::stationary::digits::{GREATEST_FACTOR, round_factor};

/// Values that are run together cut the gaps beside the best point into this many parts.
const PARTS_TOGETHER: usize = 5;
/// A run is far behind once it has taken this many times the best count.
const FAR_BEHIND: u64 = 2;
/// No run is stopped before it has swept over this many matrix entries.
const LEAST_WORK: u64 = 20_000_000;
/// The even steps show the shape of the curve, so one is stopped only if it should need over this part
/// of the iteration limit.
const LONG_RUN_SHARE: f64 = 0.25;
/// Values far from the even steps are first tried for this part of the iteration limit.
const FIRST_LOOK_SHARE: f64 = 0.03;

/// What a search by whole runs found.
pub struct Search {
    /// In order of ω.
    pub points: Vec<Measurement>,
    /// The best value, if every run ended short of the tolerance and one would reach it in time.
    pub beyond_limit: Option<Estimate>,
    /// Whether that estimate rests on too short a look to be sure of its ω.
    pub is_estimate_in_doubt: bool,
}

struct Searcher<'a> {
    sweep: &'a Sweep,
    cancel: &'a Cancel,
    done: &'a (dyn Fn() + Sync),
    curve: SweepCurve,
}

/// Runs `first_values`, goes on past their ends and refines the minimum. Calls `done` after each run.
pub fn search(
    sweep: &Sweep,
    first_values: &[f64],
    cancel: &Cancel,
    done: &(dyn Fn() + Sync),
) -> Search {
    let mut searcher = Searcher {
        sweep,
        cancel,
        done,
        curve: SweepCurve::default(),
    };
    searcher.try_young_above(first_values);
    let (long, short): (Vec<f64>, Vec<f64>) = first_values
        .iter()
        .partition(|&&omega| searcher.should_take_long(omega));
    searcher.run(&short, u64::MAX);
    searcher.run_unless_far_behind(&long);
    if searcher.curve.best().is_none() && !cancel.is_cancelled() && sweep.refusal(cancel).is_none()
    {
        searcher.try_far_values();
    }
    let mut beyond_limit = None;
    let mut is_estimate_in_doubt = false;
    if searcher.curve.best().is_none()
        && let Ok(estimated) = estimated_curve(sweep, &searcher.curve, cancel)
        && let Some(&Trial::Estimated(estimate)) = estimated.best()
    {
        searcher.run(&[estimate.omega], u64::MAX);
        let is_past_limit = estimate.iterations > sweep.stopping.max_iterations;
        beyond_limit = Some(estimate).filter(|_| is_past_limit && searcher.curve.best().is_none());
        is_estimate_in_doubt = estimated.is_best_in_doubt;
    }
    searcher.refine();
    Search {
        points: searcher.curve.measurements(),
        beyond_limit,
        is_estimate_in_doubt,
    }
}

impl Searcher<'_> {
    /// Runs Young's ω if it lies above all of `values`, and keeps it if it converges soon.
    fn try_young_above(&mut self, values: &[f64]) {
        let Ok(Some(theory)) = self.sweep.theory(self.cancel) else {
            return;
        };
        let young = round_factor(theory.omega).min(GREATEST_FACTOR);
        if values.iter().all(|&omega| omega < young) {
            self.run(&[young], self.part_of_limit(LONG_RUN_SHARE).max(1));
            self.curve.trials.retain(Trial::converges);
        }
    }

    /// Predicts from the best run so far. Well below Young's ω, the count is about half of the best one
    /// times the ratio of their values of 2/ω − 1.
    fn should_take_long(&self, omega: f64) -> bool {
        self.curve.best().is_some_and(|best| {
            let ratio = (2.0 / omega - 1.0) / (2.0 / best.omega() - 1.0);
            best.iterations() as f64 * ratio / 2.0 > self.part_of_limit(LONG_RUN_SHARE) as f64
        })
    }

    fn try_far_values(&mut self) {
        let mut omegas = far_values(&self.curve, self.sweep.kind);
        let least = self.least_iterations();
        self.run(&omegas, least.max(self.part_of_limit(FIRST_LOOK_SHARE)));
        if self.curve.best().is_none() && !self.cancel.is_cancelled() {
            omegas.retain(|&omega| {
                matches!(self.curve.at(omega), Some(Trial::Measured(run)) if run.status == Status::Cancelled)
            });
            self.run(&omegas, u64::MAX);
        }
    }

    fn refine(&mut self) {
        for _ in 0..REFINEMENTS {
            let omegas = values_near_best(&self.curve, self.sweep.kind, PARTS_TOGETHER);
            if omegas.is_empty() || self.cancel.is_cancelled() {
                break;
            }
            self.run_unless_far_behind(&omegas);
        }
    }

    fn run_unless_far_behind(&mut self, omegas: &[f64]) {
        let best = self.curve.best().map_or(u64::MAX, Trial::iterations);
        let limit = best.saturating_mul(FAR_BEHIND);
        self.run(omegas, limit.max(self.least_iterations()));
    }

    /// Runs each value, and stops those that reach `limit` before the user's own limit.
    fn run(&mut self, omegas: &[f64], limit: u64) {
        let own_limit = self.sweep.stopping.max_iterations;
        let mut sweep = self.sweep.clone();
        sweep.stopping.max_iterations = limit.min(own_limit);
        for mut run in sweep.measure(omegas, self.cancel, self.done) {
            if limit < own_limit && run.iterations >= limit && !run.converged() {
                run.status = Status::Cancelled;
            }
            self.curve.insert(Trial::Measured(run));
        }
    }

    fn least_iterations(&self) -> u64 {
        (LEAST_WORK / self.sweep.system.a.nnz().max(1) as u64).max(1)
    }

    fn part_of_limit(&self, share: f64) -> u64 {
        (self.sweep.stopping.max_iterations as f64 * share) as u64
    }
}
