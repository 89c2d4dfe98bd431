//! Which attempt is at work, whether it should give way, and which comes next.

use crate::linalg::{Cancel, Matrix};
use crate::methods::auto::{Attempt, Outlook, Plan, rank, work};
use crate::methods::direct::affordable::predicted_cost;

/// A Krylov method gathers speed, so it may look this many times costlier than its rival and still go on.
const BENEFIT_OF_DOUBT: f64 = 1.5;
/// Whatever slows an attempt beyond expectation will probably slow another iteration too, up to this many times.
const SHARED_DIFFICULTY: f64 = 3.0;

/// An attempt on a plateau is taken to need at most this many times the iterations that it has had.
const PLATEAU_FACTOR: f64 = 4.0;

pub struct Schedule {
    pub current: Attempt,
    /// Whether the current attempt is only a trial.
    is_trial: bool,
    trials: Vec<Attempt>,
    /// The cheapest first.
    later: Vec<Attempt>,
    /// The lowest value of the criterion after each iteration of the current attempt.
    lowest: Vec<f64>,
}

impl Schedule {
    pub fn new(plan: Plan, a: &Matrix, cancel: &Cancel) -> Self {
        let mut schedule = Self {
            current: plan.attempts[0].clone(),
            is_trial: false,
            trials: plan.trials,
            later: plan.attempts,
            lowest: Vec::new(),
        };
        schedule.advance(a, cancel);
        schedule
    }

    pub fn has_next(&self) -> bool {
        !self.later.is_empty()
    }

    pub fn is_trial(&self) -> bool {
        self.is_trial
    }

    /// Moves on to the next trial, or else to the cheapest attempt that is left.
    pub fn advance(&mut self, a: &Matrix, cancel: &Cancel) {
        self.lowest.clear();
        self.is_trial = !self.trials.is_empty();
        if self.is_trial {
            self.current = self.trials.remove(0);
        } else {
            self.confirm_rival(a, cancel);
            self.current = self.later.remove(0);
        }
    }

    /// Notes the criterion after an iteration.
    pub fn note(&mut self, criterion: f64) {
        let lowest = self
            .lowest
            .last()
            .map_or(criterion, |&low| criterion.min(low));
        self.lowest.push(lowest);
    }

    /// Returns whether, at its present rate, the attempt should give way. It may price a factorisation to tell.
    pub fn is_losing(&mut self, tolerance: f64, a: &Matrix, cancel: &Cancel) -> bool {
        let Outlook::Iterative {
            step_work, grace, ..
        } = self.current.outlook
        else {
            return false;
        };
        let done = self.lowest.len() as u64;
        if done < grace {
            return false;
        }
        let remaining = self.remaining_iterations(tolerance);
        if self.is_trial && done as f64 + remaining > self.current.patience as f64 {
            return true;
        }
        // On a plateau there is no rate to go by, and the work so far is the best guess of what is left.
        let remaining = if self.is_trial {
            remaining
        } else {
            remaining.min(PLATEAU_FACTOR * done as f64)
        };
        let work_left = remaining * step_work / BENEFIT_OF_DOUBT;
        if !self.has_rival_below(work_left) {
            return false;
        }
        self.confirm_rival(a, cancel);
        self.has_rival_below(work_left)
    }

    fn has_rival_below(&self, work: f64) -> bool {
        self.later.first().is_some_and(|rival| match rival.outlook {
            Outlook::Iterative { .. } if !self.is_trial => SHARED_DIFFICULTY * rival.work() < work,
            _ => rival.work() < work,
        })
    }

    /// Extrapolates the rate over the second half of the attempt so far. A rate of 1 gives infinity.
    fn remaining_iterations(&self, tolerance: f64) -> f64 {
        let last = self.lowest.len() - 1;
        let middle = last / 2;
        let gain_per_step = (self.lowest[middle] / self.lowest[last]).ln() / (last - middle) as f64;
        let gain_needed = (self.lowest[last] / tolerance.max(f64::EPSILON)).ln();
        gain_needed / gain_per_step
    }

    /// If a factorisation is next on a guess, prices it by a symbolic factorisation, and ranks the attempts again.
    fn confirm_rival(&mut self, a: &Matrix, cancel: &Cancel) {
        let Outlook::Direct {
            is_confirmed: false,
            ..
        } = self.later[0].outlook
        else {
            return;
        };
        // Whatever stops the analysis will stop the factorisation too, which then says why.
        let work = predicted_cost(a, cancel).map_or(f64::MAX, |cost| work::of_factors(a, cost));
        for attempt in &mut self.later {
            if matches!(attempt.outlook, Outlook::Direct { .. }) {
                attempt.outlook = Outlook::Direct {
                    work,
                    is_confirmed: true,
                };
            }
        }
        rank(&mut self.later);
    }
}
