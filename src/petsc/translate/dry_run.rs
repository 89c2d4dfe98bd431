//! A short run of a method on the system that PETSc is to be given, and what it shows PETSc would do otherwise.

use std::sync::Arc;
use std::time::Duration;

use crate::linalg::Cancel;
use crate::methods::{Family, MethodSpec, Notes};
use crate::run::{Criterion, Detail, Outcome, Problem, Stopping};
use crate::search::Domain;
use crate::select;
use crate::status::{Halt, Status};
use crate::structure::null_space::NullSpace;
use crate::structure::row_sizes::has_uneven_rows;
use crate::system::System;
use crate::text::{count, counted};

/// A system is often exported because it takes too long here, so its run is given up after this.
const BUDGET: Duration = Duration::from_secs(3);
/// The runs that test its sensitivity to rounding get this long in all.
const NUDGE_BUDGET: Duration = Duration::from_secs(1);

/// Multiplying b by these changes nothing but the rounding errors.
const NUDGES: [f64; 3] = [1.000_001, 0.999_997, 1.000_007];
/// Two counts are about the same if they differ by at most this fraction, and one more.
const COUNT_SLACK: f64 = 0.05;

pub struct DryRun {
    /// A named method, never `auto`.
    pub spec: MethodSpec,
    pub stopping: Stopping,
    pub halt: Halt,
    pub notes: Notes,
    pub relative_residual: f64,
    iterations: u64,
    /// A count far from that one, which rounding alone has brought about.
    nudged_iterations: Option<u64>,
    /// How the named method falls short of the `auto` that it stands for, if it does.
    doubt_about_auto: Option<String>,
}

impl DryRun {
    pub fn of(spec: &MethodSpec, stopping: Stopping, outcome: &Outcome) -> Self {
        Self {
            spec: spec.clone(),
            stopping,
            halt: outcome.halt.clone(),
            notes: outcome.notes.clone(),
            relative_residual: outcome.relative_residual,
            iterations: outcome.iterations,
            nudged_iterations: None,
            doubt_about_auto: None,
        }
    }

    pub fn run(system: &System, spec: &MethodSpec, stopping: Stopping, cancel: &Cancel) -> Self {
        if spec.family() == Family::Automatic {
            return Self::of_automatic(system, spec, stopping, cancel);
        }
        let outcome = run_from_zeros(system, spec, stopping, &cancel.within(BUDGET));
        let mut dry_run = Self::of(spec, stopping, &outcome);
        if outcome.status == Status::Cancelled && dry_run.lacks_omega() {
            // The options need ω however long it takes to find. Only the notes of this set-up are wanted.
            let _ = Problem::new(system).build(spec, cancel, &mut dry_run.notes);
        }
        if spec.family() == Family::Krylov && outcome.status.is_success() {
            dry_run.nudged_iterations = dry_run.count_under_other_rounding(system, cancel);
        }
        dry_run
    }

    /// Returns the iterations of a run that differs only in its rounding errors, if they are far from this one's.
    fn count_under_other_rounding(&self, system: &System, cancel: &Cancel) -> Option<u64> {
        let cancel = cancel.within(NUDGE_BUDGET);
        let slack = 1.0 + COUNT_SLACK * self.iterations as f64;
        let nudged_run = |factor: &f64| {
            let nudged = System {
                b: Arc::new(system.b.iter().map(|entry| factor * entry).collect()),
                given: None,
                ..system.clone()
            };
            run_from_zeros(&nudged, &self.spec, self.stopping, &cancel)
        };
        NUDGES
            .iter()
            .map(nudged_run)
            .take_while(|outcome| outcome.status != Status::Cancelled)
            .map(|outcome| outcome.iterations)
            .find(|count| count.abs_diff(self.iterations) as f64 > slack)
    }

    /// Runs `auto`, and then its choice alone.
    fn of_automatic(
        system: &System,
        spec: &MethodSpec,
        mut stopping: Stopping,
        cancel: &Cancel,
    ) -> Self {
        let outcome = run_from_zeros(system, spec, stopping, &cancel.within(BUDGET));
        let is_finished = outcome.status != Status::Cancelled;
        let chosen = match &outcome.notes.chosen {
            Some(chosen) if is_finished => MethodSpec::known(chosen),
            _ => select::first_choice(system),
        };
        if stopping.criterion == Criterion::Relative && has_uneven_rows(&system.a) {
            // auto does not let a few huge rows meet the rule alone.
            stopping.criterion = Criterion::Scaled;
        }
        if !is_finished {
            return Self {
                doubt_about_auto: Some(format!(
                    "The options are those of {chosen}, the first in auto's plan. A full run of auto may choose otherwise."
                )),
                ..Self::of(&chosen, stopping, &outcome)
            };
        }
        let alone = Self::run(system, &chosen, stopping, cancel);
        let is_the_same = alone.halt.status == outcome.status
            && (chosen.family() == Family::Direct || alone.iterations == outcome.iterations);
        Self {
            doubt_about_auto: (!is_the_same).then(|| {
                format!("The options are those of {chosen} alone, without the checks and changes that auto adds to it.")
            }),
            ..alone
        }
    }

    fn has_omega(&self) -> bool {
        let relaxation = self.spec.relaxation();
        relaxation.is_some_and(|relaxation| relaxation.kind == Domain::Factor)
    }

    fn found_omega(&self) -> Option<f64> {
        self.spec.relaxation_value().or(self.notes.relaxation)
    }

    fn lacks_omega(&self) -> bool {
        self.has_omega() && self.found_omega().is_none()
    }

    /// The method's ω; 1 if it has none, or if its set-up failed to find one.
    pub fn omega(&self) -> f64 {
        let omega = self.found_omega().filter(|_| self.has_omega());
        omega.unwrap_or(1.0)
    }

    pub fn caveats(&self, system: &System) -> Vec<String> {
        let mut caveats = Vec::from_iter(self.doubt_about_auto.clone());
        let status = self.halt.status;
        if status == Status::Cancelled && NullSpace::of_constants(&system.a).is_some() {
            caveats.push(
                "A is singular, which PETSc is not told, so check the residual of any x that it calls converged."
                    .to_owned(),
            );
        }
        if status != Status::Cancelled && !status.is_success() {
            caveats.push(self.failure());
            return caveats;
        }
        if self.notes.has_drifted {
            caveats.push(format!(
                "Here {} had to start afresh, because its own residual drifted from the true one. \
                 PETSc does not check, so it may report convergence with a larger residual.",
                self.spec
            ));
        }
        if self.notes.has_renewed_shadow {
            caveats.push(format!(
                "Here {} had to take a fresh shadow residual. PETSc does not, so it may break down or take other steps.",
                self.spec
            ));
        }
        if let Some(other) = self.nudged_iterations {
            caveats.push(format!(
                "Rounding alone takes {} from {} to {} here, so PETSc's count may differ too.",
                self.spec,
                count(self.iterations),
                counted(other, "iteration")
            ));
        }
        caveats
    }

    fn failure(&self) -> String {
        let when = match self.iterations {
            steps if steps == 0 || self.spec.family() == Family::Direct => String::new(),
            steps => format!(" after {}", counted(steps, "iteration")),
        };
        format!(
            "Here {} ends as {}{when}. {} PETSc makes fewer checks, so check the residual of any x that it calls converged.",
            self.spec, self.halt.status, self.halt.message
        )
    }
}

/// PETSc is given no x₀.
fn run_from_zeros(
    system: &System,
    spec: &MethodSpec,
    stopping: Stopping,
    cancel: &Cancel,
) -> Outcome {
    let from_zeros = System {
        x0: Arc::new(vec![0.0; system.n()]),
        ..system.clone()
    };
    // Only auto acts on an audit.
    let detail = match spec.family() {
        Family::Automatic => Detail::Verdict,
        _ => Detail::Count,
    };
    select::start(&from_zeros, spec, stopping, detail, cancel).finish()
}
