//! Following where the residual of a stagnating or failed run lives.

use crate::dispatch::Run;
use crate::run::{Criterion, WorstRows};
use crate::system::System;

/// A run is not called slow before this iteration.
const EARLIEST_ITERATION: u64 = 100;
/// A run stagnates if its residual shrinks by no more than this factor a step.
const STAGNATION_RATE: f64 = 0.99;
/// Finding the rows takes a sort, so they are looked at again only when the run is this much longer.
const GROWTH_BETWEEN_CHECKS: f64 = 1.25;

#[derive(Default)]
pub struct Stall {
    /// `None` while the run is doing well, and after a success.
    pub worst_rows: Option<WorstRows>,
    checkpoint: Option<Checkpoint>,
    has_seen_the_end: bool,
}

#[derive(Clone, Copy)]
struct Checkpoint {
    iteration: f64,
    residual: f64,
}

impl Stall {
    pub fn update(&mut self, run: &mut Run, system: &System, criterion: Criterion) {
        let latest = *run.latest();
        let is_stalled = match run.end() {
            Some(_) if self.has_seen_the_end => return,
            Some(end) => {
                self.has_seen_the_end = true;
                !end.status.is_success() && latest.iteration > 0
            }
            None => {
                let now = Checkpoint {
                    iteration: latest.iteration as f64,
                    residual: latest.residual,
                };
                // `auto` counts afresh with each method that it tries.
                if self
                    .checkpoint
                    .is_some_and(|last| last.iteration > now.iteration)
                {
                    *self = Self::default();
                }
                let last = *self.checkpoint.get_or_insert(now);
                let is_due = now.iteration > GROWTH_BETWEEN_CHECKS * last.iteration;
                if !is_due || latest.iteration < EARLIEST_ITERATION {
                    return;
                }
                self.checkpoint = Some(now);
                let steps = now.iteration - last.iteration;
                (now.residual / last.residual).powf(1.0 / steps) >= STAGNATION_RATE
            }
        };
        self.worst_rows = if is_stalled {
            WorstRows::of(system, &run.x(), criterion)
        } else {
            None
        };
    }
}
