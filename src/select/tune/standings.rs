//! The trials so far, ranked.

use super::timing::Timing;
use crate::methods::MethodSpec;
use crate::run::{Criterion, Stopping};
use crate::select::trial::Allowance;

/// The number of leaders.
const PLACES: usize = 3;
/// A method that takes this many times as long as the fastest is of no interest, even if a place is open.
const OUT_OF_THE_RUNNING: f64 = 5.0;
/// Every trial may take this many seconds, since shorter times are too noisy to drop a method for.
const LEAST_SECONDS: f64 = 0.03;
// Until a method is right, a trial gets these shares of the time left, which leaves some for the others.
const ASSURED_SHARE: f64 = 0.1;
const GREATEST_SHARE: f64 = 0.7;

/// A method that has no trial to show.
#[derive(Debug, Clone)]
pub struct Skipped {
    pub spec: MethodSpec,
    pub reason: SkipReason,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SkipReason {
    /// The predicted cost of its factors is beyond the time that it had.
    TooMuchFill,
    OutOfTime,
}

#[derive(Debug, Clone, Default)]
pub struct Standings {
    /// The right answers by their time, then those that needed a stricter rule, and then the rest in the order tried.
    pub trials: Vec<Timing>,
    pub skipped: Vec<Skipped>,
    /// The method being tried.
    pub current: Option<MethodSpec>,
    /// The number of methods still to try, that one included.
    pub waiting: usize,
}

impl Standings {
    pub(super) fn add(&mut self, trial: Timing) {
        if self.trials.iter().any(|earlier| trial.repeats(earlier)) {
            return;
        }
        let is_ahead = |other: &Timing| {
            let rank = |trial: &Timing| (trial.needs_stricter_rule, trial.seconds());
            !trial.is_right() || (other.is_right() && rank(other) <= rank(&trial))
        };
        let place = self.trials.partition_point(is_ahead);
        self.trials.insert(place, trial);
    }

    /// The fastest few trials with a right answer.
    pub fn leaders(&self) -> &[Timing] {
        let right = self.trials.partition_point(Timing::is_right);
        &self.trials[..right.min(PLACES)]
    }

    pub fn winner(&self) -> Option<&Timing> {
        self.leaders().first()
    }

    /// Returns one rule that is as strict as that of each leader, or `None` if there are no leaders.
    pub fn common_rule(&self) -> Option<Stopping> {
        let mut rule = self.winner()?.stopping;
        for leader in self.leaders() {
            rule.tolerance = rule.tolerance.min(leader.stopping.tolerance);
            if leader.stopping.criterion == Criterion::Scaled {
                rule.criterion = Criterion::Scaled;
            }
        }
        Some(rule)
    }

    /// Such as `trying cg (3 of 12)`.
    pub fn progress(&self) -> String {
        let Some(current) = &self.current else {
            return "choosing the methods to try".to_owned();
        };
        let done = self.trials.len() + self.skipped.len();
        format!("trying {current} ({} of {})", done + 1, done + self.waiting)
    }

    /// Returns the time within which the next trial could still take a place.
    pub(super) fn allowance(&self, seconds_left: f64) -> Allowance {
        let Some(winner) = self.winner() else {
            return Allowance {
                assured: ASSURED_SHARE * seconds_left,
                most: GREATEST_SHARE * seconds_left,
            };
        };
        let last_place = self.leaders().get(PLACES - 1);
        let to_beat = last_place.map_or(f64::INFINITY, Timing::seconds);
        let most = to_beat.min(OUT_OF_THE_RUNNING * winner.seconds());
        Allowance {
            assured: winner.seconds().max(LEAST_SECONDS),
            most: most.max(LEAST_SECONDS),
        }
    }
}
