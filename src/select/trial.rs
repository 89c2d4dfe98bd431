//! Trying a method on the user's own system, for no longer than it is worth.

use super::budget::Budget;
use super::candidates;
use super::cost::{self, Price};
use super::progress::Progress;
use super::start::start;
use crate::linalg::{Cancel, Cancelled};
use crate::methods::{Family, MethodSpec};
use crate::run::remedy::{Cure, Evidence, Remedy};
use crate::run::{Detail, Driver, Outcome, Problem, Sample, Stopping};
use crate::status::Status;
use crate::system::System;

/// One trial may use this share of the work of a series, which leaves some for the others.
const WORK_SHARE: f64 = 0.5;
/// It may take this share of the time that is left.
const TIME_SHARE: f64 = 0.85;

/// What a trial may spend, in work or in seconds.
#[derive(Debug, Clone, Copy)]
pub struct Allowance {
    /// Once its iterations have taken this much, it goes on only while its rate would end it within `most`.
    pub assured: f64,
    /// This includes the set-up.
    pub most: f64,
}

/// Steps `run` to its end, or abandons it as cancelled. `spent` gives the cost up to an iteration, in the units of the
/// allowance. The judge, who follows the last step, is not limited.
pub fn finish_within(
    mut run: Driver,
    tolerance: f64,
    allowance: Allowance,
    spent: impl Fn(&Sample) -> f64,
) -> Outcome {
    let set_up = spent(run.latest());
    let mut progress = Progress::default();
    while run.step() && run.end().is_none() {
        // `auto` counts afresh when it changes method.
        if run.latest().iteration <= 1 {
            progress = Progress::default();
        }
        progress.note(run.latest().criterion);
        let so_far = spent(run.latest());
        let iterating = so_far - set_up;
        let to_go = || iterating / progress.iterations() * progress.remaining_iterations(tolerance);
        if so_far > allowance.most
            || (iterating > allowance.assured && so_far + to_go() > allowance.most)
        {
            run.abandon();
        }
    }
    run.finish()
}

/// How the trial of a remedy ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// The run succeeded, and the judge found no reason to doubt x.
    Works(Evidence),
    /// The method found A singular to working precision.
    Singular,
    Fails,
    /// The work or the time did not reach to a verdict.
    TooCostly,
}

/// Trials of remedies on one system. They are limited by counted work, so that they end alike on any machine, and by
/// the clock only where the count is far off.
pub struct Trials<'a> {
    system: &'a System,
    /// This and `stopping` apply wherever a remedy leaves them alone.
    method: MethodSpec,
    stopping: Stopping,
    time: Budget,
    /// No trial is made twice.
    verdicts: Vec<(Remedy, Verdict)>,
    /// Whether the time ran out on some trial.
    pub was_cut_short: bool,
}

impl<'a> Trials<'a> {
    pub fn new(system: &'a System, method: MethodSpec, stopping: Stopping, time: Budget) -> Self {
        Self {
            system,
            method,
            stopping,
            time,
            verdicts: Vec::new(),
            was_cut_short: false,
        }
    }

    /// Returns the first of `remedies` that works, if one does before they have used up `work`.
    pub fn first_cure(
        &mut self,
        remedies: impl IntoIterator<Item = Remedy>,
        work: f64,
    ) -> Result<Option<Cure>, Cancelled> {
        let mut work_left = work;
        for remedy in remedies {
            let most = work_left.min(WORK_SHARE * work);
            let (verdict, spent) = self.verdict(&remedy, most)?;
            if let Verdict::Works(evidence) = verdict {
                return Ok(Some(Cure { remedy, evidence }));
            }
            work_left -= spent;
        }
        Ok(None)
    }

    pub fn has_worked(&self, remedy: &Remedy) -> bool {
        let mut verdicts = self.verdicts.iter();
        verdicts.any(|(tried, verdict)| tried == remedy && matches!(verdict, Verdict::Works(_)))
    }

    /// Returns a method that has found A singular in a trial on the system as it stands.
    pub fn witness_of_singularity(&self) -> Option<&MethodSpec> {
        let (remedy, _) = self.verdicts.iter().find(|(remedy, verdict)| {
            *verdict == Verdict::Singular && remedy.transform.is_none()
        })?;
        remedy.method.as_ref()
    }

    /// Returns the verdict, and the work that it took.
    fn verdict(&mut self, remedy: &Remedy, most: f64) -> Result<(Verdict, f64), Cancelled> {
        if let Some((_, known)) = self.verdicts.iter().find(|(tried, _)| tried == remedy) {
            return Ok((*known, 0.0));
        }
        let in_time = self.time.share(TIME_SHARE).spend(|cancel| {
            let result = self.run(remedy, most, cancel);
            cancel.check().map(|()| result)
        })?;
        let Some((verdict, spent)) = in_time else {
            self.was_cut_short = true;
            self.verdicts.push((remedy.clone(), Verdict::TooCostly));
            return Ok((Verdict::TooCostly, 0.0));
        };
        // A later series may allow more work.
        if verdict != Verdict::TooCostly {
            self.verdicts.push((remedy.clone(), verdict));
        }
        Ok((verdict, spent))
    }

    /// Makes the run that the user would get by applying `remedy`.
    fn run(&self, remedy: &Remedy, most: f64, cancel: &Cancel) -> (Verdict, f64) {
        /// Copying or transforming A, and judging x, take about this many passes.
        const OVERHEAD_PASSES: f64 = 30.0;
        let overhead = OVERHEAD_PASSES * cost::of_pass(&self.system.a);
        if overhead > most {
            return (Verdict::TooCostly, 0.0);
        }
        let method = remedy.method.as_ref().unwrap_or(&self.method);
        let mut system = self.system.clone();
        if let Some(transform) = remedy.transform {
            match transform.apply(system, cancel) {
                Ok(changed) => system = changed,
                Err(_) => return (Verdict::Fails, overhead),
            }
        }
        let Some(price) = price_within(most - overhead, method, &system, cancel) else {
            return (Verdict::TooCostly, overhead);
        };
        if matches!(method.family(), Family::Direct | Family::Automatic) {
            // A copy keeps the factors out of the user's cache, where they would flatter a later run's time.
            system = system.without_cache();
        }
        let spent = |iterations: u64| overhead + price.after(iterations as f64);
        let stopping = remedy.stopping(self.stopping);
        let run = start(&system, method, stopping, Detail::Verdict, cancel);
        let allowance = Allowance {
            assured: most,
            most,
        };
        let outcome = finish_within(run, stopping.tolerance, allowance, |sample| {
            spent(sample.iteration)
        });
        let iterations = outcome.iterations;
        let verdict = match outcome.status {
            Status::Solved => Verdict::Works(Evidence::Solved),
            Status::Converged => Verdict::Works(Evidence::Converged { iterations }),
            Status::Singular => Verdict::Singular,
            Status::Cancelled => Verdict::TooCostly,
            _ => Verdict::Fails,
        };
        (verdict, spent(iterations))
    }
}

/// Returns the price of a method, unless its set-up alone would take more than `work`.
fn price_within(work: f64, method: &MethodSpec, system: &System, cancel: &Cancel) -> Option<Price> {
    let problem = Problem::new(system);
    let profile = problem.profile();
    let mut price = match method.family() {
        Family::Automatic => candidates::all(&profile)[0].price,
        _ => Price::of(method, &profile),
    };
    if price.guessed.is_some() && cost::are_factors_within(work, &profile, cancel) {
        price.confirm(&problem.a, cancel);
    }
    (price.set_up <= work).then_some(price)
}
