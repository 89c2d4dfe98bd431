//! Finding the method that gets a right answer soonest, by trying those that suit the matrix.

mod candidates;
mod meter;
mod standings;
mod trial;
mod watch;

use std::time::{Duration, Instant};

pub use standings::{SkipReason, Skipped, Standings};
use trial::Allowance;
pub use trial::Trial;
use watch::watched;

use crate::linalg::{Cancel, Cancelled};
use crate::methods::direct::affordable::predicted_cost;
use crate::methods::null_space::NullSpace;
use crate::methods::{Family, MethodSpec};
use crate::run::{Criterion, Stopping, has_uneven_rows};
use crate::system::System;

pub const DEFAULT_BUDGET_SECONDS: u64 = 30;

/// Few cores factorise faster, so a method that is skipped on this figure would have been too slow.
const OPERATIONS_PER_SECOND: f64 = 4e10;
/// A trial this quick is run again, since a first run also pays for loading the method's code.
const QUICK_SECONDS: f64 = 0.01;
/// A tolerance that lets a wrong x pass is tightened to the next of these.
const TIGHTER_TOLERANCES: [f64; 4] = [1e-8, 1e-10, 1e-12, 1e-14];

/// Tries methods until all have had their turn, the budget is spent or `cancel` is raised. `post` gets the standings
/// before each trial.
pub fn tune(
    system: &System,
    stopping: Stopping,
    budget: Duration,
    cancel: &Cancel,
    post: &dyn Fn(&Standings),
) -> Standings {
    let imbalance = NullSpace::of_constants(&system.a).map(|found| found.imbalance(&system.b));
    let mut tuner = Tuner {
        system,
        stopping: imbalance
            .and_then(|share| stopping.allowing_imbalance(share))
            .unwrap_or(stopping),
        budget,
        started: Instant::now(),
        deadline: cancel.within(budget),
        factor_operations: None,
        standings: Standings::default(),
    };
    post(&tuner.standings);
    let copy = system.without_cache();
    let specs = watched(
        &tuner.deadline,
        |_| {},
        move |_| candidates::candidates(&copy),
    );
    let specs = specs.unwrap_or_default();
    for (done, spec) in specs.iter().enumerate() {
        tuner.standings.current = Some(spec.clone());
        tuner.standings.waiting = specs.len() - done;
        post(&tuner.standings);
        if tuner.attempt(spec).is_err() {
            tuner.skip(spec, SkipReason::OutOfTime);
        }
    }
    Standings {
        current: None,
        waiting: 0,
        ..tuner.standings
    }
}

struct Tuner<'a> {
    system: &'a System,
    stopping: Stopping,
    budget: Duration,
    started: Instant,
    deadline: Cancel,
    /// What a factorisation is predicted to take, once a direct method has asked.
    factor_operations: Option<f64>,
    standings: Standings,
}

impl Tuner<'_> {
    fn attempt(&mut self, spec: &MethodSpec) -> Result<(), Cancelled> {
        // `auto` is the last resort, since it says nothing of which method to use elsewhere.
        // Where the user's rule misleads other methods, though, it may be the quickest that needs no flag.
        let rule_misleads = self
            .standings
            .trials
            .iter()
            .any(|trial| trial.needs_stricter_rule);
        if spec.family() == Family::Automatic && self.standings.winner().is_some() && !rule_misleads
        {
            return Ok(());
        }
        self.deadline.check()?;
        if spec.family() == Family::Direct
            && self.least_time_to_factorise()? > self.allowance().most
        {
            self.skip(spec, SkipReason::TooMuchFill);
            return Ok(());
        }
        let mut trial = self.run(spec, self.stopping)?;
        while let Some(stricter) = self.stricter_rule(&trial)
            && let Ok(again) = self.run(spec, stricter)
        {
            trial = again;
        }
        if trial.is_right()
            && trial.seconds() < QUICK_SECONDS
            && let Ok(again) = self.run(spec, trial.stopping)
            && again.is_right()
            && again.seconds() < trial.seconds()
        {
            trial = again;
        }
        trial.needs_stricter_rule = trial.stopping != self.stopping;
        self.standings.add(trial);
        Ok(())
    }

    fn run(&self, spec: &MethodSpec, stopping: Stopping) -> Result<Trial, Cancelled> {
        self.deadline.check()?;
        Trial::run(
            self.system,
            spec,
            stopping,
            self.allowance(),
            &self.deadline,
        )
    }

    fn skip(&mut self, spec: &MethodSpec, reason: SkipReason) {
        let spec = spec.clone();
        self.standings.skipped.push(Skipped { spec, reason });
    }

    fn allowance(&self) -> Allowance {
        let left = self.budget.saturating_sub(self.started.elapsed());
        self.standings.allowance(left.as_secs_f64())
    }

    /// Returns the next rule to try, if an iteration met its rule with an x that is not right.
    fn stricter_rule(&self, trial: &Trial) -> Option<Stopping> {
        let iterates = matches!(trial.spec.family(), Family::Stationary | Family::Krylov);
        if !iterates || trial.is_right() || !trial.outcome.halt.has_an_answer() {
            return None;
        }
        let mut rule = trial.stopping;
        if rule.criterion != Criterion::Scaled && has_uneven_rows(&self.system.a) {
            rule.criterion = Criterion::Scaled;
        } else {
            let mut tighter = TIGHTER_TOLERANCES.into_iter();
            rule.tolerance = tighter.find(|&tolerance| tolerance < rule.tolerance)?;
        }
        Some(rule)
    }

    /// In seconds. It is 0 if there is no prediction, so that the method itself says what is wrong.
    fn least_time_to_factorise(&mut self) -> Result<f64, Cancelled> {
        let operations = match self.factor_operations {
            Some(operations) => operations,
            None => {
                let a = self.system.without_cache().a;
                let cost = watched(&self.deadline, |_| {}, move |stop| predicted_cost(&a, stop))?;
                cost.map_or(0.0, |cost| cost.operations)
            }
        };
        self.factor_operations = Some(operations);
        Ok(operations / (OPERATIONS_PER_SECOND * rayon::current_num_threads() as f64))
    }
}
