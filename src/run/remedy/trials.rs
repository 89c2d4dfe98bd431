//! Trying remedies under a budget. Work is counted in matrix entries visited, so results repeat exactly.

use std::sync::Arc;

use super::candidate::Remedy;
use crate::advice::Evidence;
use crate::linalg::{Cancel, Cancelled, Matrix, memory};
use crate::methods::{Family, MethodSpec, Notes, Status, Working};
use crate::run::stopping::Stopping;
use crate::run::{Detail, Run};
use crate::system::System;

/// However small A is, a pass over it costs as much as this many entries.
const OVERHEAD: f64 = 200.0;
// The rough cost of each part of a run, in passes over A.
const SET_UP_PASSES: f64 = 100.0;
const KRYLOV_PASSES: f64 = 2.0;
const CYCLE_PASSES: f64 = 8.0;
/// A factorisation works on dense blocks, and does this many operations in the time of one entry.
const OPERATIONS_PER_ENTRY: f64 = 16.0;
/// An iteration that goes nowhere may use up this share of the budget, which leaves some for the others.
const SHARE_PER_TRIAL: f64 = 0.5;

/// How a trial ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// The run succeeded, and its audit found no reason to doubt x.
    Works(Evidence),
    /// The method found A singular to working precision.
    Singular,
    Fails,
    /// The budget did not reach to a verdict.
    TooCostly,
}

/// A series of trials that share one budget.
pub struct Trials<'a> {
    system: &'a System,
    method: &'a MethodSpec,
    stopping: Stopping,
    cancel: &'a Cancel,
    work_left: f64,
    most_per_trial: f64,
}

impl<'a> Trials<'a> {
    /// `method` and `stopping` apply wherever a remedy leaves them alone.
    pub fn new(
        system: &'a System,
        method: &'a MethodSpec,
        stopping: Stopping,
        budget: f64,
        cancel: &'a Cancel,
    ) -> Self {
        Self {
            system,
            method,
            stopping,
            cancel,
            work_left: budget,
            most_per_trial: SHARE_PER_TRIAL * budget,
        }
    }

    /// Returns the first remedy that works, or `None` if none does within the budget.
    pub fn first_that_works(
        &mut self,
        remedies: Vec<Remedy>,
    ) -> Result<Option<(Remedy, Evidence)>, Cancelled> {
        for (place, remedy) in remedies.iter().enumerate() {
            if !remedies[..place].contains(remedy)
                && let Verdict::Works(evidence) = self.attempt(remedy)?
            {
                return Ok(Some((remedy.clone(), evidence)));
            }
        }
        Ok(None)
    }

    /// Makes the run that the user would get by applying `remedy`.
    pub fn attempt(&mut self, remedy: &Remedy) -> Result<Verdict, Cancelled> {
        let verdict = self.run(remedy);
        self.cancel.check()?;
        Ok(verdict)
    }

    fn run(&mut self, remedy: &Remedy) -> Verdict {
        let method = remedy.method.as_ref().unwrap_or(self.method);
        let mut set_up = SET_UP_PASSES * pass_work(&self.system.a);
        let factorises = matches!(method.family(), Family::Direct | Family::Automatic);
        // The first test spares a large matrix the reordering that the estimate needs.
        if set_up < self.work_left && factorises {
            set_up += factorisation_work(&self.system.a, method);
        }
        if set_up >= self.work_left {
            return Verdict::TooCostly;
        }
        self.work_left -= set_up;

        let mut system = self.system.clone();
        if factorises {
            // A copy keeps the factors out of the user's cache, where they would flatter a later run's time.
            system.a = Arc::new(system.a.map(|_, _, value| value));
        }
        if let Some(transform) = remedy.transform {
            match transform.apply(system, self.cancel) {
                Ok(changed) => system = changed,
                Err(_) => return Verdict::Fails,
            }
        }
        let stopping = remedy.stopping(self.stopping);
        let mut run = Run::new(&system, method, stopping, Detail::Verdict, self.cancel);
        let step = step_work(&system.a, method, run.notes());
        let mut allowance = self.most_per_trial.min(self.work_left);
        while run.end().is_none() {
            if allowance < step {
                return Verdict::TooCostly;
            }
            allowance -= step;
            self.work_left -= step;
            run.step();
        }
        let outcome = run.finish();
        match outcome.status {
            Status::Singular => Verdict::Singular,
            Status::Solved => Verdict::Works(Evidence::Solved),
            Status::Converged => Verdict::Works(Evidence::Converged {
                iterations: outcome.iterations,
            }),
            _ => Verdict::Fails,
        }
    }
}

fn pass_work(a: &Matrix) -> f64 {
    a.nnz() as f64 + OVERHEAD
}

/// Returns the rough cost of one iteration of a method that has been set up.
pub(super) fn step_work(a: &Matrix, method: &MethodSpec, notes: &Notes) -> f64 {
    let passes = if !notes.levels.is_empty() {
        CYCLE_PASSES
    } else if method.family() == Family::Stationary {
        1.0
    } else {
        KRYLOV_PASSES
    };
    passes * pass_work(a)
}

/// Returns the cost of eliminating within the narrowest band that is easy to find.
fn factorisation_work(a: &Matrix, method: &MethodSpec) -> f64 {
    let n = a.n() as f64;
    let dense = n.powi(3) / 3.0;
    if matches!(
        method.working(),
        Some(Working::Gauss | Working::GaussJordan | Working::Doolittle | Working::Crout)
    ) {
        // These eliminate an entry at a time, as by hand.
        return dense;
    }
    let in_band = |[lower, upper]: [usize; 2]| n * lower as f64 * upper as f64;
    let as_given = in_band(a.bandwidth());
    if memory::ensure_copies(a).is_err() {
        return dense.min(as_given) / OPERATIONS_PER_ENTRY;
    }
    let reordered = in_band(a.reordered(&a.rcm_order()).bandwidth());
    dense.min(as_given).min(reordered) / OPERATIONS_PER_ENTRY
}
