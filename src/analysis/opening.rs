//! The first part of a run, which shows whether the spectral radius governs it.

use crate::dispatch::Run;

/// By this iteration every criterion has a value, if it ever will.
const LATEST_ORIGIN: u64 = 2;
/// The recent rate is taken over this last share of the trial.
const RECENT_SHARE: f64 = 0.3;

/// Where a prediction starts: an iteration, and the criterion's value there.
#[derive(Debug, Clone, Copy)]
pub struct Origin {
    pub iteration: u64,
    pub criterion: f64,
}

impl Origin {
    fn latest_of(run: &Run) -> Self {
        Self {
            iteration: run.latest().iteration,
            criterion: run.latest().criterion,
        }
    }

    /// Steps until the criterion has a value. One that measures the change in x has none at the start.
    pub fn first_of(run: &mut Run) -> Self {
        while !run.latest().criterion.is_finite() && run.latest().iteration < LATEST_ORIGIN {
            if !run.step() {
                break;
            }
        }
        Self::latest_of(run)
    }

    /// Returns the iteration at which the criterion reaches `tolerance` if it shrinks by `rate` a
    /// step, which is infinite if it never does.
    pub fn count_at(self, rate: f64, tolerance: f64) -> f64 {
        let steps = if self.criterion <= tolerance {
            0.0
        } else if rate < 1.0 && self.criterion.is_finite() {
            ((tolerance / self.criterion).ln() / rate.ln())
                .ceil()
                .max(1.0)
        } else {
            f64::INFINITY
        };
        self.iteration as f64 + steps
    }
}

pub struct Opening {
    pub end: Origin,
    /// The factor by which the criterion shrank a step, towards the end.
    pub recent_rate: f64,
    /// Whether it gained half of the digits asked for before its steps ran out.
    pub is_complete: bool,
}

impl Opening {
    /// Steps `run` until it has gained half of the digits, or has reached `last_iteration`.
    pub fn of(run: &mut Run, tolerance: f64, last_iteration: u64) -> Self {
        let mut criteria = vec![run.latest().criterion];
        let halfway = run.latest().criterion.sqrt() * tolerance.sqrt();
        while run.latest().criterion > halfway && run.latest().iteration < last_iteration {
            if !run.step() {
                break;
            }
            criteria.push(run.latest().criterion);
        }
        let end = Origin::latest_of(run);
        let steps = criteria.len() - 1;
        // An even number of steps evens out the see-saw that a ± pair of eigenvalues makes.
        let recent = ((RECENT_SHARE * steps as f64).ceil() as usize)
            .next_multiple_of(2)
            .min(steps);
        Self {
            end,
            recent_rate: (end.criterion / criteria[steps - recent]).powf(1.0 / recent as f64),
            is_complete: end.criterion <= halfway,
        }
    }
}
