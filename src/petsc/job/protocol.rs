//! The reports of `driver.py`: a mark and a JSON object on a line. A figure that is not finite arrives as NaN.

use serde_json::Value;

use crate::methods::Family;
use crate::text::printable;

/// A launcher may put a label before it, so it need not start the line.
const MARK: &str = "@residuum ";

pub enum Event {
    /// petsc4py could not be imported, for this reason.
    Missing(String),
    /// MPI is up, with this many ranks.
    Started(usize),
    Ready(Ready),
    Iteration(Progress),
    Finished(Finished),
    Error(String),
}

/// The solver is set up.
pub struct Ready {
    pub version: String,
    pub ranks: usize,
    /// PETSc's names for what runs, after the user's options.
    pub ksp: String,
    pub pc: String,
    /// The figures of x₀.
    pub start: Progress,
}

impl Ready {
    pub fn family(&self) -> Family {
        match (self.ksp.as_str(), self.pc.as_str()) {
            ("preonly", "lu" | "cholesky") => Family::Direct,
            ("richardson", _) => Family::Stationary,
            _ => Family::Krylov,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Progress {
    pub iteration: u64,
    /// ‖r‖/‖b‖ in the rule's norm.
    pub residual: f64,
    pub criterion: f64,
    /// Since the set-up began.
    pub seconds: f64,
    /// The rounding errors in that residual are at least this large. It is measured only now and then.
    pub noise: Option<f64>,
}

/// The solver has ended. The residuals are recomputed from x.
pub struct Finished {
    pub reason: Reason,
    /// PETSc's own name for it, such as `DIVERGED_INDEFINITE_PC`.
    pub reason_name: String,
    pub seconds: f64,
    pub criterion: f64,
    /// ‖b − Ax‖₂/‖b‖₂
    pub relative_residual: f64,
    /// The same with each row divided by its diagonal entry.
    pub scaled_residual: f64,
    pub noise: f64,
    /// ‖r‖∞/(‖A‖∞‖x‖∞ + ‖b‖∞)
    pub backward_error: f64,
    pub is_rhs_zero: bool,
}

/// Why PETSc ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    Converged,
    /// Its own residual met the tolerance, the true one did not, and starting again did not help.
    Drifted,
    IterationLimit,
    Growth,
    NotFinite,
    IndefiniteMatrix,
    IndefinitePreconditioner,
    PreconditionerFailed,
    Breakdown,
}

impl Event {
    /// Returns `None` for a line that is no report.
    pub fn in_line(line: &str) -> Option<Self> {
        let (_, object) = line.split_once(MARK)?;
        let report = Report(serde_json::from_str(object).ok()?);
        Some(match report.0["event"].as_str()? {
            "missing" => Self::Missing(report.text("message")),
            "error" => Self::Error(report.text("message")),
            "started" => Self::Started(report.count("ranks")? as usize),
            "ready" => Self::Ready(Ready {
                version: report.text("version"),
                ranks: report.count("ranks")? as usize,
                ksp: report.text("ksp"),
                pc: report.text("pc"),
                start: report.progress()?,
            }),
            "iteration" => Self::Iteration(report.progress()?),
            "finished" => Self::Finished(report.finished()),
            _ => return None,
        })
    }
}

struct Report(Value);

impl Report {
    fn text(&self, key: &str) -> String {
        printable(self.0[key].as_str().unwrap_or_default())
    }

    fn count(&self, key: &str) -> Option<u64> {
        self.0[key].as_u64()
    }

    fn figure(&self, key: &str) -> f64 {
        self.0[key].as_f64().unwrap_or(f64::NAN)
    }

    fn progress(&self) -> Option<Progress> {
        Some(Progress {
            iteration: self.count("iteration")?,
            residual: self.figure("residual"),
            criterion: self.figure("criterion"),
            seconds: self.figure("seconds"),
            noise: self.0["noise"].as_f64(),
        })
    }

    fn finished(&self) -> Finished {
        let failure = self.text("preconditioner_failure");
        let name = self.text("reason");
        let reason = match name.as_str() {
            _ if !failure.is_empty() => Reason::PreconditionerFailed,
            _ if self.0["has_drifted"] == true => Reason::Drifted,
            _ if name.starts_with("CONVERGED") => Reason::Converged,
            "DIVERGED_MAX_IT" => Reason::IterationLimit,
            "DIVERGED_DTOL" => Reason::Growth,
            "DIVERGED_NANORINF" => Reason::NotFinite,
            "DIVERGED_INDEFINITE_MAT" => Reason::IndefiniteMatrix,
            "DIVERGED_INDEFINITE_PC" => Reason::IndefinitePreconditioner,
            "DIVERGED_PCSETUP_FAILED" => Reason::PreconditionerFailed,
            _ => Reason::Breakdown,
        };
        Finished {
            reason,
            reason_name: if failure.is_empty() { name } else { failure },
            seconds: self.figure("seconds"),
            criterion: self.figure("criterion"),
            relative_residual: self.figure("relative_residual"),
            scaled_residual: self.figure("scaled_residual"),
            noise: self.figure("noise"),
            backward_error: self.figure("backward_error"),
            is_rhs_zero: self.0["is_rhs_zero"] == true,
        }
    }
}
