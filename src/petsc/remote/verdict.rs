//! The verdict on a run of PETSc's whose x does not meet the stopping rule.

use super::check::Checked;
use crate::methods::Family;
use crate::petsc::job::{Finished, Reason};
use crate::run::history::Sample;
use crate::run::monitor::Monitor;
use crate::run::stopping::Stopping;
use crate::status::{Halt, Status};
use crate::text::{exact, scientific};

/// Looks for divergence and stagnation in the residuals, as in any other run.
pub struct Watch {
    pub family: Family,
    pub monitor: Monitor,
    pub noise: f64,
    /// Why the job was asked to stop, if it was.
    pub complaint: Option<Halt>,
}

pub fn of_unmet_rule(
    finished: &Finished,
    watch: Watch,
    latest: &Sample,
    checked: &Checked,
    stopping: Stopping,
) -> Halt {
    let name = &finished.reason_name;
    let recomputed = format!(
        "{} recomputed from x is {}, not {} or less",
        stopping.criterion.formula(),
        scientific(checked.criterion),
        exact(stopping.tolerance)
    );
    let is_finite = checked.criterion.is_finite();
    match (finished.reason, watch.complaint) {
        (Reason::PreconditionerFailed, _) => Status::Breakdown.because(format!(
            "PETSc could not set up its preconditioner ({name}). A zero pivot is the usual cause."
        )),
        (Reason::Converged | Reason::NotFinite, _) if !is_finite && latest.iteration <= 1 => {
            Status::Breakdown.because(format!(
                "PETSc's first step gave values that are not finite ({name})."
            ))
        }
        (Reason::Converged | Reason::NotFinite, None) if !is_finite => {
            Status::Diverged.because(format!("The iterates overflowed ({name})."))
        }
        (Reason::Converged, None) => {
            Status::Inaccurate.because(format!("PETSc reports {name}, but {recomputed}."))
        }
        (Reason::Drifted, _) => Status::Stagnated.because(format!(
            "PETSc's own residual met the tolerance, but {recomputed}, and starting again from x did not help."
        )),
        (_, Some(complaint)) => complaint,
        (Reason::IterationLimit, None) => watch.monitor.at_limit(latest.iteration, latest.residual),
        (Reason::Growth, None) => {
            Status::Diverged.because(format!("The residual grew past PETSc's limit ({name})."))
        }
        (Reason::IndefiniteMatrix, None) => Status::Breakdown.because(format!(
            "PETSc's solver needs a definite A, and met a sign that says otherwise ({name})."
        )),
        (Reason::IndefinitePreconditioner, None) => Status::Breakdown.because(format!(
            "PETSc's solver needs a definite preconditioner, and met a sign that says otherwise ({name})."
        )),
        (Reason::NotFinite | Reason::Breakdown, None) => {
            Status::Breakdown.because(format!("PETSc's solver broke down ({name})."))
        }
    }
}
