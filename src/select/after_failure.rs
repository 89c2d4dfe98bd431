//! Finding the least change that turns a failed run into one that works.

use std::time::Duration;

use super::auto::ROUNDING_IMBALANCE;
use super::budget::Budget;
use super::cost::{Price, SECOND};
use super::trial::Trials;
use super::{candidates, recommend};
use crate::advice::Advice;
use crate::linalg::{Cancel, Norm};
use crate::methods::auto::AUTO;
use crate::methods::{Family, MethodSpec, Notes, Working};
use crate::run::Problem;
use crate::run::outcome::Outcome;
use crate::run::remedy::{Cure, Evidence, Remedy};
use crate::run::stopping::{Criterion, Stopping};
use crate::run::transform::Transform;
use crate::search::Domain;
use crate::status::{Halt, Status};
use crate::structure::Profile;
use crate::structure::null_space::{NullSpace, is_pure_neumann};
use crate::system::System;

/// The budgets count work, and underrate some set-ups. This bounds the wait in those cases.
const LONGEST_SEARCH: Duration = Duration::from_secs(4);
/// A run that stalls below this has met rounding errors, so a looser tolerance is worth a trial.
const NEARLY_CONVERGED: f64 = 1e-7;
/// No budget lets a trial get this far.
const NO_LIMIT: u64 = 1 << 40;
/// The failed method is tried with this many of the strongest preconditioners.
const MOST_PRECONDITIONERS: usize = 2;
/// The ω to fall back on, the mildest change first.
const SMALLER_OMEGAS: [f64; 3] = [1.0, 0.6, 0.3];

/// Who is waiting for the remedy, which decides the work that may go into it however short the run was.
#[derive(Debug, Clone, Copy)]
pub enum Caller {
    /// Will not notice a few tenths of a second, and has waited for the run itself.
    Person,
    /// May cut runs short on purpose, in a loop, and so gets a few milliseconds.
    Program,
}

impl Caller {
    /// The work for each series of trials, after a run that took `run_work`.
    fn allowance(self, run_work: f64) -> f64 {
        match self {
            Self::Person => 0.8 * SECOND + 2.0 * run_work,
            Self::Program => 0.006 * SECOND + 0.1 * run_work,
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
        caller: Caller,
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
        (self.halt, self.cure) = failure.advised(caller, cancel);
        self.message = self.worded(crate::advice::plain, None);
        self
    }
}

impl Failure {
    /// Returns the verdict as the trials leave it, and a remedy that worked. A success stays as it was.
    pub fn advised(&self, caller: Caller, cancel: &Cancel) -> (Halt, Option<Cure>) {
        let mut halt = self.halt.clone();
        // A method that took a singular system would only hide that it lacks an equation.
        let is_answered = halt.status == Status::Singular && !is_pure_neumann(&self.system.a);
        // Each trial of one of PETSc's methods would be a job of its own, perhaps in a queue.
        let is_external = self.method.family() == Family::External;
        if halt.status.is_success()
            || halt.status == Status::Cancelled
            || is_answered
            || is_external
        {
            return (halt, None);
        }
        // This advice stands only if the trials find that it works, and then they offer it.
        halt.advice
            .take_if(|advice| *advice == Advice::ScaledCriterion);

        let problem = Problem::new(&self.system);
        let profile = problem.profile();
        let run_work = Price::of(&self.method, &profile).step * self.iterations as f64;
        let work = caller.allowance(run_work);
        let time = Budget::starting_now(LONGEST_SEARCH, cancel);
        let cancel = &cancel.within(LONGEST_SEARCH);
        let mut trials = Trials::new(&self.system, self.method.clone(), self.stopping, time);
        let mut first_cure =
            |remedies: Vec<Remedy>| trials.first_cure(remedies, work).unwrap_or(None);

        if let Some((cause, imbalance)) = self.imbalance(caller, cancel) {
            // `auto` has said so itself.
            if self.method.family() != Family::Automatic {
                halt.message = cause;
            }
            return (halt, first_cure(self.looser_rules(imbalance)));
        }
        let cure = first_cure(self.small_changes(&profile))
            .or_else(|| first_cure(self.other_methods(&profile, cancel)));
        if cure.is_none()
            && halt.status != Status::Singular
            && let Some(witness) = trials.witness_of_singularity()
        {
            halt.message += &format!(
                " No remedy that was tried works: {witness} finds A singular to working precision."
            );
        }
        (halt, cure.map(with_limit_needed))
    }

    /// If no x can meet the rule, returns a sentence on why, and the least relative residual.
    fn imbalance(&self, caller: Caller, cancel: &Cancel) -> Option<(String, f64)> {
        let System { a, b, .. } = &self.system;
        let has_run = self.iterations > 0 && self.halt.status != Status::Singular;
        if !has_run
            || self.stopping.criterion != Criterion::Relative
            || self.stopping.norm != Norm::Two
        {
            return None;
        }
        let null_space = match caller {
            Caller::Person => NullSpace::if_evident(a, cancel).ok()??,
            Caller::Program => NullSpace::of_constants(a)?,
        };
        let imbalance = null_space.imbalance(b);
        (imbalance > self.stopping.tolerance.max(ROUNDING_IMBALANCE))
            .then(|| (null_space.describe_imbalance(imbalance), imbalance))
    }

    /// Returns a tolerance that a slight imbalance allows, with the same method and with `auto`.
    fn looser_rules(&self, imbalance: f64) -> Vec<Remedy> {
        let Some(looser) = self.stopping.allowing_imbalance(imbalance) else {
            return Vec::new();
        };
        let with = |method| Remedy {
            method,
            tolerance: Some(looser.tolerance),
            ..Remedy::default()
        };
        vec![with(None), with(Some(MethodSpec::of(&AUTO)))]
    }

    /// Returns the remedies that keep the method or move to its nearest relation, the likeliest first.
    fn small_changes(&self, profile: &Profile) -> Vec<Remedy> {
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
        for sibling in self.siblings(profile) {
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

    /// Returns the method with other settings or another preconditioner, and then its sturdier relation.
    fn siblings(&self, profile: &Profile) -> Vec<MethodSpec> {
        let method = &self.method;
        let mut siblings = candidates::alternatives(method);
        if let Some(relaxation) = method.relaxation()
            && relaxation.kind == Domain::Factor
        {
            let in_use = method.relaxation_value().or(self.notes.relaxation);
            for omega in SMALLER_OMEGAS {
                if in_use.is_some_and(|in_use| omega < in_use) {
                    siblings.extend(method.with(relaxation.param.key, &omega.to_string()));
                }
            }
        }
        if method.family() == Family::Krylov {
            siblings.extend(candidates::with_sturdier_preconditioner(method));
            let mut table = candidates::all(profile);
            table.retain(|other| other.spec.name() == method.name());
            table.retain(|other| !other.is_plain_krylov());
            table.sort_by(|one, other| one.price.iterating().total_cmp(&other.price.iterating()));
            siblings.extend(
                table
                    .into_iter()
                    .map(|other| other.spec)
                    .take(MOST_PRECONDITIONERS),
            );
        }
        // A relation takes the place of a method that has failed, or lacks a grid, but not of one for another matrix.
        let is_for_other_shape =
            method.family() == Family::Direct && self.halt.status == Status::NotApplicable;
        if !is_for_other_shape {
            siblings.extend(method.merits().sturdier.map(MethodSpec::known));
        }
        siblings
    }

    fn other_methods(&self, profile: &Profile, cancel: &Cancel) -> Vec<Remedy> {
        let advised = recommend::in_general(profile, cancel).into_iter();
        let others = advised
            .map(|one| one.spec)
            .filter(|spec| *spec != self.method);
        others.map(Remedy::using).collect()
    }
}

/// A remedy that lifted the limit names the count that it turned out to need.
fn with_limit_needed(mut cure: Cure) -> Cure {
    if let (Some(NO_LIMIT), Evidence::Converged { iterations }) =
        (cure.remedy.max_iterations, cure.evidence)
    {
        cure.remedy.max_iterations = Some(iterations);
    }
    cure
}
