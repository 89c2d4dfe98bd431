//! Starting a run in this process, of a named method or of `auto`.

use std::time::Instant;

use super::auto::{Automatic, Plan};
use crate::linalg::Cancel;
use crate::methods::{Family, MethodSpec};
use crate::run::driver::Supervisor;
use crate::run::task::Task;
use crate::run::{Detail, Driver, Problem, Stopping, locality};
use crate::system::System;

/// Sets the method up. If it does not apply, the run is over at once and says why.
pub fn start(
    system: &System,
    spec: &MethodSpec,
    stopping: Stopping,
    detail: Detail,
    cancel: &Cancel,
) -> Driver {
    let clock = Instant::now();
    let start_on = |system: System| {
        let task = task(system, stopping, detail, cancel);
        let supervisor = (spec.family() == Family::Automatic)
            .then(|| Box::new(Automatic::new(&task)) as Box<dyn Supervisor>);
        Driver::start(task, spec, supervisor, clock)
    };
    if let Some(renumbered) = locality::suitable_order(system, spec) {
        let run = start_on(locality::apply(&renumbered, system));
        // A failed set-up names a row, and that must be in the caller's numbering.
        if run.end().is_none() {
            return run;
        }
    }
    start_on(system.clone())
}

/// Returns a task whose judge, if it needs a solver of its own, takes those that `auto` would.
pub fn task(system: System, stopping: Stopping, detail: Detail, cancel: &Cancel) -> Task {
    Task::new(system, stopping, detail, planned_methods, cancel)
}

/// Returns the method that `auto` expects to use.
pub fn first_choice(system: &System) -> MethodSpec {
    planned_methods(&Problem::new(system)).remove(0)
}

fn planned_methods(problem: &Problem) -> Vec<MethodSpec> {
    let plan = Plan::new(&problem.profile());
    let candidates = plan.attempts.into_iter().chain([plan.last_resort]);
    candidates.map(|candidate| candidate.spec).collect()
}
