//! Finding the least change that turns a failed run into one that works.

use std::time::Duration;

use super::candidate::Remedy;
use super::trials::{Trials, Verdict, step_work};
use crate::advice::{Advice, Evidence, Offer};
use crate::linalg::{Cancel, Cancelled, Norm};
use crate::methods::null_space::NullSpace;
use crate::methods::{Family, Halt, MethodSpec, Notes, RelaxationKind, Status, Working};
use crate::run::automatic::{HOMEWORK_SIZE, ROUNDING_IMBALANCE};
use crate::run::outcome::Outcome;
use crate::run::stopping::{Criterion, Stopping};
use crate::run::transform::Transform;
use crate::system::System;

/// Beyond its fixed allowance, each series of trials may cost this share of the failed run.
const SHARE_OF_RUN: f64 = 0.1;
/// The budgets count work, and underrate some set-ups. This bounds the wait in those cases.
const LONGEST_SEARCH: Duration = Duration::from_secs(4);
/// A run that stalls below this has met rounding errors, so a looser tolerance is worth a trial.
const NEARLY_CONVERGED: f64 = 1e-7;
/// No budget lets a trial get this far.
const NO_LIMIT: u64 = 1 << 40;
/// The ω to fall back on, the mildest change first.
const SMALLER_OMEGAS: [f64; 3] = [1.0, 0.6, 0.3];

/// Who is waiting for the remedy, which decides the work that may go into it however short the run was.
#[derive(Debug, Clone, Copy)]
pub enum Patience {
    /// Will not notice a few tenths of a second.
    Person,
    /// May cut runs short on purpose, in a loop, and so gets a few milliseconds.
    Program,
}

impl Patience {
    fn allowance(self) -> f64 {
        match self {
            Self::Person => 4e8,
            Self::Program => 3e6,
        }
    }
}

/// A run that has ended, as far as the search for a remedy needs it.
pub struct Failure {
    pub system: System,
    pub method: MethodSpec,
    pub stopping: Stopping,
    pub halt: Halt,
    pub notes: Notes,
    pub iterations: u64,
    pub criterion_value: f64,
}

impl Outcome {
    /// Adds to the message of a failed run a remedy that was tried, or the reason why there is none.
    pub(crate) fn with_remedy(
        mut self,
        system: &System,
        method: &MethodSpec,
        stopping: Stopping,
        patience: Patience,
        cancel: &Cancel,
    ) -> Self {
        let failure = Failure {
            system: system.clone(),
            method: method.clone(),
            stopping,
            halt: self.halt.clone(),
            notes: self.notes.clone(),
            iterations: self.iterations,
            criterion_value: self.criterion_value,
        };
        self.halt = failure.advised(patience, cancel);
        self.message = self.worded(crate::advice::plain);
        self
    }
}

impl Failure {
    /// Returns the verdict with what the trials found. A success or a cancelled search leaves it as it was.
    pub fn advised(&self, patience: Patience, cancel: &Cancel) -> Halt {
        let mut halt = self.halt.clone();
        // On a small singular system, the rank and the verdict on its solutions are the answer.
        let is_answered = halt.status == Status::Singular && self.system.n() <= HOMEWORK_SIZE;
        // Each trial of one of PETSc's methods would be a job of its own, perhaps in a queue.
        let is_external = self.method.family() == Family::External;
        if halt.status.is_success()
            || halt.status == Status::Cancelled
            || is_answered
            || is_external
        {
            return halt;
        }
        let cancel = &cancel.within(LONGEST_SEARCH);
        if let Some(explained) = self.blamed_on_imbalance(patience, cancel) {
            return explained;
        }
        halt.remedy = self.search(patience, cancel).unwrap_or(None);
        // This advice stands only if the trials have found that it works, and then they offer it.
        if halt.advice == Some(Advice::ScaledCriterion) {
            halt.advice = None;
        }
        halt
    }

    /// If no x can meet the rule, returns the verdict with that cause, and with a tolerance that can be met.
    fn blamed_on_imbalance(&self, patience: Patience, cancel: &Cancel) -> Option<Halt> {
        let System { a, b, .. } = &self.system;
        let has_run = self.iterations > 0 && self.halt.status != Status::Singular;
        if !has_run
            || self.stopping.criterion != Criterion::Relative
            || self.stopping.norm != Norm::Two
        {
            return None;
        }
        let null_space = match patience {
            Patience::Person => NullSpace::if_evident(a, cancel).ok()??,
            Patience::Program => NullSpace::of_constants(a)?,
        };
        let imbalance = null_space.imbalance(b);
        if imbalance <= self.stopping.tolerance.max(ROUNDING_IMBALANCE) {
            return None;
        }
        let mut halt = self.halt.clone();
        // `auto` has said so itself.
        if self.method.family() != Family::Automatic {
            halt.message = null_space.describe_imbalance(imbalance);
        }
        if let Some(looser) = self.stopping.allowing_imbalance(imbalance) {
            let remedies = [Remedy::default(), Remedy::named("auto")].map(|remedy| Remedy {
                tolerance: Some(looser.tolerance),
                ..remedy
            });
            let found = self
                .trials(patience, cancel)
                .first_that_works(remedies.into())
                .ok()?;
            halt.remedy = found.map(|(remedy, evidence)| offer(remedy, evidence));
        }
        Some(halt)
    }

    fn trials<'a>(&'a self, patience: Patience, cancel: &'a Cancel) -> Trials<'a> {
        let step = step_work(&self.system.a, &self.method, &self.notes);
        let budget = patience.allowance() + SHARE_OF_RUN * self.iterations as f64 * step;
        Trials::new(&self.system, &self.method, self.stopping, budget, cancel)
    }

    fn search(&self, patience: Patience, cancel: &Cancel) -> Result<Option<Advice>, Cancelled> {
        let trials = || self.trials(patience, cancel);

        let mut found = trials().first_that_works(self.small_changes())?;
        if found.is_none() {
            let mut others = trials();
            let lu = Remedy::named("lu");
            let by_lu = others.attempt(&lu)?;
            found = match by_lu {
                Verdict::Works(evidence) => Some((lu, evidence)),
                _ => others.first_that_works(self.other_methods())?,
            };
            if found.is_none() && by_lu == Verdict::Singular && self.halt.status != Status::Singular
            {
                return Ok(Some(Advice::Singular));
            }
        }
        Ok(found.map(|(remedy, evidence)| offer(remedy, evidence)))
    }

    /// Returns the remedies that keep the method or move to its nearest relation, the likeliest first.
    fn small_changes(&self) -> Vec<Remedy> {
        let same = Remedy::default;
        let mut remedies = Vec::new();
        if self.halt.advice == Some(Advice::ScaledCriterion) {
            remedies.push(Remedy {
                criterion: Some(Criterion::Scaled),
                ..same()
            });
        }
        if self.halt.status == Status::MaxIterations {
            // The limit steers auto's choices, so it is tried with the very limit that would be offered.
            let limit = match self.method.family() {
                Family::Automatic => Stopping::default().max_iterations,
                _ => NO_LIMIT,
            };
            remedies.push(Remedy {
                max_iterations: Some(limit),
                ..same()
            });
        }
        let reached = self.criterion_value;
        if self.halt.status == Status::Stagnated && reached > 0.0 && reached < NEARLY_CONVERGED {
            // A power of ten, with a margin for the noise in the residual.
            let exponent = reached.log10().ceil() as i32 + 1;
            remedies.push(Remedy {
                tolerance: format!("1e{exponent}").parse().ok(),
                ..same()
            });
        }
        if matches!(self.method.family(), Family::Stationary | Family::Krylov) {
            if !self.scaling_is_futile() {
                remedies.push(same().after(Transform::Equilibrate));
            }
            let a = &self.system.a;
            if (0..a.n()).any(|row| a.dominance_ratio(row) > 1.0) {
                remedies.push(same().after(Transform::SwapRows));
            }
        }
        for sibling in self.siblings() {
            if sibling != self.method {
                remedies.push(Remedy::using(sibling));
            }
        }
        remedies
    }

    /// Scaling changes only how a point method's residual is measured, which cures no divergence.
    fn scaling_is_futile(&self) -> bool {
        self.method.working() == Some(Working::PointSweep) && self.halt.status != Status::Inaccurate
    }

    /// Returns the method with safer parameters, and the methods that differ from it only in being safer.
    fn siblings(&self) -> Vec<MethodSpec> {
        let method = &self.method;
        let mut siblings = Vec::new();
        if matches!(method.working(), Some(Working::Tdma | Working::Pdma))
            && self.halt.status != Status::NotApplicable
        {
            siblings.push(MethodSpec::known("band-lu"));
        }
        // A method that lacks the parameter refuses it.
        siblings.extend(method.with("pivot", "partial"));
        if self.halt.advice == Some(Advice::GiveGrid) {
            siblings.extend(method.with("precond", "amg"));
            siblings.push(MethodSpec::known("amg"));
        }
        if let Some(relaxation) = method.relaxation()
            && relaxation.kind == RelaxationKind::Factor
        {
            let in_use = method.relaxation_value().or(self.notes.relaxation);
            for omega in SMALLER_OMEGAS {
                if in_use.is_some_and(|in_use| omega < in_use) {
                    siblings.extend(method.with(relaxation.param.key, &omega.to_string()));
                }
            }
        }
        if method.family() == Family::Krylov {
            siblings.extend(method.with("precond", "ilu0"));
            siblings.push(MethodSpec::known("gmres"));
        }
        siblings
    }

    /// Returns what is left to try where `lu` fails or costs too much.
    fn other_methods(&self) -> Vec<Remedy> {
        let iterative = if self.system.a.structure().symmetric {
            "cg:precond=amg"
        } else {
            "bicgstab:precond=ilu0"
        };
        let mut remedies = vec![Remedy::named("auto"), Remedy::named(iterative)];
        remedies.retain(|remedy| remedy.method.as_ref() != Some(&self.method));
        remedies
    }
}

/// Words a remedy that worked. One that lifted the limit names the count that it turned out to need.
fn offer(mut remedy: Remedy, evidence: Evidence) -> Advice {
    if let (Some(NO_LIMIT), Evidence::Converged { iterations }) = (remedy.max_iterations, evidence)
    {
        remedy.max_iterations = Some(iterations);
    }
    Advice::Remedy(Box::new(Offer {
        changes: remedy.changes(),
        evidence,
    }))
}
