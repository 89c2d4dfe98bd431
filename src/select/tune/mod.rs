//! Finding the method that gets a right answer soonest, by trying those that suit the matrix.

mod meter;
mod standings;
mod timing;
mod watch;

use std::sync::Arc;
use std::time::{Duration, Instant};

use self::watch::watched;
use super::candidates;
use super::cost::{self, SECOND};
use super::start::first_choice;
use super::trial::Allowance;
use crate::linalg::{Cancel, Cancelled};
use crate::methods::auto::AUTO;
use crate::methods::{Family, MethodSpec};
use crate::run::{Criterion, Problem, Stopping};
use crate::structure::null_space::NullSpace;
use crate::structure::row_sizes::has_uneven_rows;
use crate::system::System;
pub use standings::{SkipReason, Skipped, Standings};
pub use timing::Timing;

pub const DEFAULT_BUDGET_SECONDS: u64 = 30;

/// A fast core does this many times the usual work in a second, so factors that are skipped would have been too slow.
const FAST_CORE: f64 = 2.0;
/// `auto` makes several attempts, so it comes after this many methods have had their turn.
const PLACE_OF_AUTO: usize = 4;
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
        copy: Arc::new(system.without_cache()),
        standings: Standings::default(),
    };
    post(&tuner.standings);
    let copy = tuner.copy.clone();
    let specs = watched(&tuner.deadline, |_| {}, move |_| entrants(&copy));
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
    /// A copy to keep what choosing learns about A, which would flatter the trials.
    copy: Arc<System>,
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
        if spec.family() == Family::Direct && !self.may_factorise_in_time()? {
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

    fn run(&self, spec: &MethodSpec, stopping: Stopping) -> Result<Timing, Cancelled> {
        self.deadline.check()?;
        Timing::run(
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
    fn stricter_rule(&self, trial: &Timing) -> Option<Stopping> {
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

    fn may_factorise_in_time(&self) -> Result<bool, Cancelled> {
        let cores = rayon::current_num_threads() as f64;
        let work = self.allowance().most * SECOND * FAST_CORE * cores;
        let copy = self.copy.clone();
        watched(
            &self.deadline,
            |_| {},
            move |stop| cost::are_factors_within(work, &Problem::new(&copy).profile(), stop),
        )
    }
}

/// Returns `auto`'s first choice, the whole table, and then the other settings of each preconditioner's best method.
fn entrants(system: &System) -> Vec<MethodSpec> {
    let problem = Problem::new(system);
    let profile = problem.profile();
    let table = candidates::all(&profile).into_iter().map(|one| one.spec);
    let best = candidates::krylov(&profile);
    let alternatives = best
        .iter()
        .flat_map(|one| candidates::alternatives(&one.spec));
    let mut specs = vec![first_choice(system)];
    for spec in table.chain(alternatives) {
        if !specs.contains(&spec) {
            specs.push(spec);
        }
    }
    specs.insert(PLACE_OF_AUTO.min(specs.len()), MethodSpec::of(&AUTO));
    specs
}
